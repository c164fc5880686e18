//! The time to lay out and tessellate one frame of the whole editor, with sound passing.
//!
//! Its peers, in the same run: the same frame with two points, and plain egui drawing nothing but
//! the same curve as a line with a dot on each point.

#[path = "../tests/editor/fake_host.rs"]
mod fake_host;
#[expect(dead_code, reason = "the other benchmarks use the rest")]
#[path = "../../dsp-core/benches/speed/race.rs"]
mod race;

use egui::{Color32, Context, Event, PointerButton, Pos2, RawInput, Rect, Stroke, Ui, pos2};
use gyre_dsp::engine::{CurveId, Drawing, Scope};
use gyre_dsp::{Choice, Curve, Point};
use gyre_plugin::editor::{DEFAULT_SIZE, Editor};
use std::hint::black_box;
use std::sync::Arc;
use std::time::Instant;

const WARM_UP_FRAMES: u32 = 60;
const FRAMES: u32 = 600;
/// Inside the graph, clear of the curve.
const POINTER: Pos2 = pos2(0.7 * DEFAULT_SIZE.0, 0.25 * DEFAULT_SIZE.1);

fn curve(points: u32) -> Curve {
    let point = |index: u32| {
        let x = f64::from(index) / f64::from(points - 1);
        Point::smooth(x, 0.4 + 0.2 * (40.0 * x).sin() + 0.05 * (900.0 * x).sin())
    };
    Curve::new((0..points).map(point)).expect("the points are finite")
}

/// Prints the medians, and the slowest frame but one in a hundred.
fn measure(name: &str, mut events: impl FnMut(u32) -> Vec<Event>, mut paint: impl FnMut(&mut Ui)) {
    let ctx = Context::default();
    let frame = |frame: u32| {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, DEFAULT_SIZE.into())),
            time: Some(f64::from(frame) / 60.0),
            events: events(frame),
            ..RawInput::default()
        };
        let began = Instant::now();
        let mut output = ctx.run_ui(input, &mut paint);
        let laid_out = began.elapsed();
        black_box(ctx.tessellate(std::mem::take(&mut output.shapes), 1.0));
        let whole = began.elapsed();
        output.textures_delta.clear();
        [laid_out, whole - laid_out, whole].map(|time| time.as_secs_f64() * 1000.0)
    };
    let times: Vec<[f64; 3]> = (0..WARM_UP_FRAMES + FRAMES).map(frame).collect();
    let percentile = |part: usize, percent: f64| {
        let mut times: Vec<f64> =
            times[WARM_UP_FRAMES as usize..].iter().map(|time| time[part]).collect();
        race::percentile(&mut times, percent)
    };
    let [layout, tessellation, whole] = [0, 1, 2].map(|part| percentile(part, 50.0));
    println!(
        "| {name} | {layout:.3} | {tessellation:.3} | {whole:.3} | {:.3} |",
        percentile(2, 99.0)
    );
}

fn editor(name: &str, points: u32, dragging: bool) {
    let host = fake_host::FakeHost::new(Scope::Effect);
    Arc::make_mut(&mut host.plugin().document).shapes[CurveId::Volume] =
        Drawing::new(curve(points));
    let first = host.plugin().document.clone();
    let mut editor = Editor::new(Box::new(host.clone()));
    let events = |frame: u32| {
        let mut plugin = host.plugin();
        (plugin.peaks, plugin.audio) = (vec![0.5; 2], vec![[0.5, 0.25]; 800]);
        plugin.readout.playheads[CurveId::Volume.index()] = Some(f64::from(frame % 120) / 120.0);
        let pos =
            POINTER + egui::vec2(0.0, if dragging { 85.0 + (frame % 30) as f32 } else { 0.0 });
        let press = Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed: true,
            modifiers: Default::default(),
        };
        [Event::PointerMoved(pos)]
            .into_iter()
            .chain((dragging && frame == 10).then_some(press))
            .collect()
    };
    measure(name, events, |ui| editor.ui(ui));
    assert_eq!(host.plugin().document != first, dragging, "the pointer must take hold of a point");
}

fn main() {
    println!("| One frame, in ms | Layout | Tessellation | Both | Both, 99th percentile |");
    println!("|---|---|---|---|---|");
    editor("The editor, 1,000 points", 1000, false);
    editor("The editor, dragging one of 1,000 points", 1000, true);
    editor("The editor, 2 points", 2, false);
    let curve = curve(1000);
    measure(
        "Plain egui, only a line and 1,000 dots",
        |_| Vec::new(),
        |ui| {
            let place = |point: &Point| ui.max_rect().lerp_inside([point.x as f32, point.y as f32]);
            let line: Vec<Pos2> = curve.points().iter().map(place).collect();
            for &at in &line {
                ui.painter().circle(at, 4.0, Color32::BLACK, Stroke::new(2.0, Color32::WHITE));
            }
            ui.painter().line(line, Stroke::new(2.0, Color32::WHITE));
        },
    );
}
