//! The one curve editor, with a tab for each curve.

mod backdrop;
mod clipboard;
mod commands;
mod controls;
mod drag;
mod grid;
mod hits;
mod input;
mod paint;
mod scene;
mod selection;
mod tabs;
mod toolbar;
mod trace;
mod units;
mod viewport;

use super::Document;
use super::action::{Action, CurveAction};
use super::files::Files;
use super::live::Live;
use super::session::Session;
use super::theme;
use super::widgets::strip::Strip;
use egui::{Rect, Role, Sense, Ui, WidgetInfo, vec2};
use gyre_dsp::Choice;
use gyre_dsp::engine::{CurveId, TriggerSource};
use scene::Scene;
use viewport::Viewport;

#[derive(Clone, Copy, PartialEq)]
enum Tool {
    Select,
    Pencil,
    Steps,
}

pub(super) struct Plot {
    tab: CurveId,
    tool: Tool,
    snap: bool,
    spacing: grid::Spacing,
    /// The only axis along which points move, if the user chose one.
    lock: Option<usize>,
    /// For each curve, where the user has zoomed to.
    zooms: [Option<Viewport>; CurveId::EVERY.len()],
    /// Indices of the selected points, rising.
    chosen: Vec<usize>,
    /// The number of points when they were chosen. With another number they name other points.
    point_count: usize,
    drag: Option<drag::Drag>,
    /// Where on the curve the open menu was asked for.
    menu_place: Option<[f64; 2]>,
    waveform: backdrop::Waveform,
    hits: hits::Hits,
    /// Whether the second row of controls shows.
    more: bool,
    /// The name of the preset in the last frame.
    preset: Option<String>,
}

impl Default for Plot {
    fn default() -> Self {
        Self {
            tab: CurveId::Volume,
            tool: Tool::Select,
            snap: false,
            spacing: grid::Spacing::default(),
            lock: None,
            zooms: [None; CurveId::EVERY.len()],
            chosen: Vec::new(),
            point_count: 0,
            drag: None,
            menu_place: None,
            waveform: backdrop::Waveform::default(),
            hits: hits::Hits::default(),
            more: false,
            preset: None,
        }
    }
}

impl Plot {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        live: &mut Live,
        files: &mut Files,
        rect: Rect,
    ) {
        self.follow_preset(session);
        theme::panel(ui.painter(), rect);
        let mut place = Strip::new(rect.shrink(8.0), 8.0);
        tabs::show(ui, self, session, place.top(32.0));
        let toolbar = place.top(24.0);
        controls::show(ui, self, session, files, &mut place);
        self.forget_stale_choice(session);

        let well = place.rest;
        let response = ui.interact(well, ui.make_persistent_id("curve"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "Graph and rulers"));
        let scene = Scene::new(self, session, well);
        // Screen readers and tests are also given the graph alone.
        let graph = ui.interact(scene.mapping.rect, response.id.with("graph"), Sense::hover());
        graph.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Curve"));
        toolbar::show(ui, self, session, &scene, toolbar);
        input::respond(ui, self, session, &scene, &response);
        self.forget_stale_choice(session);

        let scene = Scene::new(self, session, well);
        let painter = ui.painter_at(well);
        paint::ground(&painter, &scene);
        let inside = painter.with_clip_rect(scene.mapping.rect.expand2(vec2(0.5, 8.0)));
        if self.tab == CurveId::Eq {
            backdrop::spectrum(&inside, &scene, live.spectrum(session.bus.sample_rate_hz));
        } else {
            self.waveform.follow(&scene, session, live);
            self.waveform.paint(&inside, &scene, live.presence());
        }
        let source = hits::source(self.tab, session);
        let now_s = ui.input(|input| input.time);
        if let Some(source) = source {
            self.hits.follow(&scene, session, live, source, now_s);
            self.hits.paint(&painter, scene.mapping.rect, live.presence());
        }
        paint::drawing(&inside, &scene, self, session);
        if source.is_some() {
            hits::threshold(ui, &painter, session, scene.mapping.rect);
        }
        let unconnected = source == Some(TriggerSource::Sidechain) && !self.hits.sounds(now_s);
        paint::handles(&painter, &scene, self, session, &response, unconnected);
    }

    pub fn has_selection(&self) -> bool {
        !self.chosen.is_empty()
    }

    /// Another preset shows whole, and on a tab where it has something drawn.
    fn follow_preset(&mut self, session: &Session) {
        let name = &session.document.name;
        if self.preset.replace(name.clone()).is_none_or(|before| before != *name) {
            let tabs = [self.tab].into_iter().chain(CurveId::EVERY.iter().copied());
            let drawn = |id: &CurveId| {
                id.scope().includes(session.scope) && !is_flat(&session.document, *id)
            };
            self.open_tab(tabs.into_iter().find(drawn).unwrap_or(self.tab));
            self.zooms.fill(None);
        }
    }

    fn open_tab(&mut self, id: CurveId) {
        (self.tab, self.drag, self.waveform) = (id, None, backdrop::Waveform::default());
        self.chosen.clear();
    }

    fn act(&self, session: &mut Session, action: CurveAction) {
        session.act(Action::Curve(self.tab, action));
    }

    fn choose(&mut self, session: &Session, chosen: Vec<usize>) {
        (self.chosen, self.point_count) =
            (chosen, session.document.shapes[self.tab].curve.points().len());
    }

    fn forget_stale_choice(&mut self, session: &Session) {
        if self.point_count != session.document.shapes[self.tab].curve.points().len() {
            self.choose(session, Vec::new());
        }
    }

    fn zoom(&mut self) -> &mut Option<Viewport> {
        &mut self.zooms[self.tab.index()]
    }
}

/// Whether a curve changes nothing.
fn is_flat(document: &Document, id: CurveId) -> bool {
    document.shapes[id].curve.points().iter().all(|point| point.y == id.neutral())
}
