//! An engine with a rolling song and an input.

use gyre_dsp::engine::*;
use gyre_dsp::{Curve, Direction, Point};
use std::hint::black_box;
use std::sync::Arc;

pub const RATE_HZ: f64 = 48_000.0;

pub struct Player {
    pub engine: Engine,
    pub settings: Settings,
    pub designer: Designer,
    pub head: Arc<Head>,
    pub input: Vec<f32>,
    pub audio: Vec<Vec<f32>>,
    pub song_frame: usize,
    /// For the next block.
    pub events: Vec<(usize, Event)>,
}

impl Player {
    /// `assignments` reads `id=value id=value`.
    pub fn new(source: Source, assignments: &str, shapes: &Shapes, block_frames: usize) -> Self {
        let mut settings = Settings::default();
        for (id, text) in assignments.split_whitespace().filter_map(|pair| pair.split_once('=')) {
            let param = Param::from_id(id).expect("a parameter's id");
            let value = match param.info().kind {
                Kind::Choice(ids) => ids.iter().position(|id| *id == text).map(|at| at as f32),
                _ => text.parse().ok(),
            };
            settings.set(param, value.expect("one of its values"));
        }
        let outputs = settings.choice::<Layout>(Param::Layout).channels().max(2);
        let (mut designer, head) = (Designer::new(RATE_HZ), any_head());
        let material = designer.design(shapes, settings.choice(Param::Eq), Some(&head));
        Self {
            engine: Engine::new(Setup::new(RATE_HZ, source, outputs), &settings, material),
            settings,
            designer,
            head,
            input: (1..=block_frames).map(|frame| (frame.pow(2) as f32).sin() / 2.0).collect(),
            audio: vec![vec![0.0; block_frames]; outputs],
            song_frame: 0,
            events: Vec::new(),
        }
    }

    /// Holds 64 keys from 30 up.
    pub fn with_chord(mut self) -> Self {
        self.events = (30..94).map(|key| (0, Event::NoteOn(Note::midi(0, key), 1.0))).collect();
        self
    }

    pub fn with_input_gain(mut self, gain: f32) -> Self {
        self.input.iter_mut().for_each(|sample| *sample *= gain);
        self
    }

    pub fn block(&mut self) {
        let transport = Transport::rolling(self.song_frame as f64 / RATE_HZ, 120.0);
        self.audio[..2].iter_mut().for_each(|channel| channel.copy_from_slice(&self.input));
        let events = self.events.drain(..);
        match black_box(&mut self.audio[..]) {
            [left, right] => self.engine.process(&mut [left, right], &transport, events),
            wide => {
                let mut channels: Vec<&mut [f32]> =
                    wide.iter_mut().map(|own| &mut own[..]).collect();
                self.engine.process(&mut channels, &transport, events);
            }
        }
        self.song_frame += self.input.len();
    }
}

/// Every head becomes a table of the same size, so what it sounds like does not matter here.
fn any_head() -> Arc<Head> {
    let measure = |step: u8| {
        let direction = Direction::degrees(30.0 * f64::from(step), 0.0);
        let mut measurement = Measurement::new(direction, [(); 2].map(|()| vec![1.0, -0.3, 0.1]));
        let lag = -30.0 * direction.to_vector()[1] as f32;
        measurement.delay_samples = [lag.max(0.0), (-lag).max(0.0)];
        measurement
    };
    Arc::new(
        Head::new(RATE_HZ, (0..12).map(measure).collect()).expect("it is not silent").smoothed(),
    )
}

pub fn drawn_eq(middle_db: f64) -> Shapes {
    let mut shapes = Shapes::default();
    let points = [(30.0, 6.0), (200.0, -4.0), (1000.0, middle_db), (9000.0, -3.0)];
    shapes[CurveId::Eq].curve = Curve::new(points.map(|(hz, db)| Point::smooth(f64::log2(hz), db)))
        .expect("the points are finite");
    shapes
}
