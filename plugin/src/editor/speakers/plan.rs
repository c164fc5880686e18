//! The speakers from above, to be dragged.

use super::{Draft, SpeakerPage};
use crate::editor::live::Live;
use crate::editor::session::Session;
use crate::editor::sphere::{Disc, room};
use crate::editor::theme;
use crate::editor::widgets::help::Explain;
use egui::{CursorIcon, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo};
use gyre_dsp::Direction;

pub fn show(
    ui: &Ui,
    page: &mut SpeakerPage,
    session: &mut Session,
    draft: &Draft,
    live: &Live,
    rect: Rect,
) {
    theme::panel(ui.painter(), rect);
    let well = rect.shrink(8.0);
    let painter = ui.painter_at(well);
    painter.rect_filled(well, 6, theme::WELL);
    let disc = Disc { middle: well.center(), radius: well.size().min_elem() / 2.0 - 44.0 };
    room::paint_dome(&painter, disc);
    room::paint(&painter, disc, &draft.speakers, false, &live.meters);
    for (index, speaker) in draft.speakers.iter().enumerate().filter(|(_, own)| !own.subwoofer) {
        let at = room::speaker_place(disc, speaker.direction);
        let handle = Rect::from_center_size(at, Vec2::splat(22.0));
        let response =
            ui.interact(handle, ui.make_persistent_id(("speaker", index)), Sense::drag());
        let name = format!("Speaker {}", index + 1);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));
        let response =
            response.explain("Drag the speaker round the listener, or inward to raise it.");
        let response = response.on_hover_and_drag_cursor(CursorIcon::Grab);
        if response.is_pointer_button_down_on() {
            page.selected = Some(index);
        }
        if let Some(to) =
            response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO)
        {
            let height = disc.height(to).round().min(90.0);
            let is_below = speaker.direction.elevation().as_degrees() < 0.0;
            let place = Direction::degrees(
                disc.azimuth(to).round(),
                if is_below { -height } else { height },
            );
            // A drag may pass over another speaker on its way.
            let is_taken = draft
                .speakers
                .iter()
                .any(|own| !own.subwoofer && own.direction.distance_to(place).as_degrees() < 0.2);
            if !is_taken {
                draft.edit(session, |speakers| speakers[index].direction = place);
            }
        }
        if page.selected == Some(index) || response.hovered() {
            painter.circle_stroke(at, 13.0, Stroke::new(1.5, theme::TEXT));
        }
    }
}
