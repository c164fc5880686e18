//! Plays an engine as a host would.

use gyre_dsp::engine::*;
use gyre_dsp::{Curve, Direction, Point};
use std::f64::consts::TAU;
use std::sync::Arc;

#[derive(Clone)]
pub enum Action {
    Set(Param, f32),
    Draw(CurveId, Curve),
    Path(Vec<Direction>),
    Play(Event),
    Seek(f64),
    Tempo(f64),
    Roll(bool),
    Reset,
    /// A head tracker's quaternion.
    Face([f64; 4]),
}

#[derive(Clone)]
pub struct Take {
    pub settings: Settings,
    pub shapes: Shapes,
    pub head: Option<Arc<Head>>,
    pub source: Source,
    pub outputs: usize,
    pub bus_layout: Layout,
    pub bypassed_channels: usize,
    pub rate: f64,
    pub block: usize,
    pub transport: Transport,
    /// What the host says at each song position in seconds, in place of a steady tempo.
    pub tempo_map: Option<fn(f64) -> Transport>,
    pub offline: bool,
    pub sidechain: Vec<f32>,
    pub script: Vec<(f64, Action)>,
}

/// Reads `id=value id=value`.
fn assignments(text: &str) -> impl Iterator<Item = (Param, f32)> {
    text.split_whitespace().map(|pair| {
        let (id, value) = pair.split_once('=').unwrap();
        let param = Param::from_id(id).unwrap();
        match param.info().kind {
            Kind::Choice(ids) => (param, ids.iter().position(|id| *id == value).unwrap() as f32),
            _ => (param, value.parse().unwrap()),
        }
    })
}

pub fn curve(points: &[(f64, f64)]) -> Curve {
    Curve::new(points.iter().map(|&(x, y)| Point::smooth(x, y))).unwrap()
}

pub fn eq_curve(points: &[(f64, f64)]) -> Curve {
    Curve::new(points.iter().map(|&(hz, db)| Point::smooth(hz.log2(), db))).unwrap()
}

impl Take {
    /// On as many channels as the layout needs.
    pub fn new(source: Source, settings: &str) -> Self {
        let take = Self {
            settings: Settings::default(),
            shapes: Shapes::default(),
            head: None,
            source,
            outputs: 2,
            bus_layout: Layout::Auto,
            bypassed_channels: 0,
            rate: 48_000.0,
            block: 256,
            transport: Transport::rolling(0.0, 120.0),
            tempo_map: None,
            offline: false,
            sidechain: Vec::new(),
            script: Vec::new(),
        };
        take.set(settings)
    }

    pub fn set(mut self, settings: &str) -> Self {
        assignments(settings).for_each(|(param, value)| self.settings.set(param, value));
        self.outputs = self.outputs.max(self.settings.choice::<Layout>(Param::Layout).channels());
        self
    }

    pub fn draw(mut self, id: CurveId, curve: Curve) -> Self {
        self.shapes[id].curve = curve;
        self
    }

    pub fn from(self, seconds: f64) -> Self {
        Self { transport: Transport::rolling(seconds, 120.0), ..self }
    }

    pub fn at(mut self, seconds: f64, action: Action) -> Self {
        self.script.push((seconds, action));
        self
    }

    pub fn set_at(self, seconds: f64, settings: &str) -> Self {
        assignments(settings)
            .fold(self, |take, (param, value)| take.at(seconds, Action::Set(param, value)))
    }

    /// Automates `param` as a host does: with one value, from a 32-bit fraction, for each block.
    pub fn automate(self, param: Param, seconds: f64, lane: impl Fn(f64) -> f64) -> Self {
        let ((least, most), step_s) = (param.range(), self.block as f64 / self.rate);
        (0..(seconds / step_s).ceil() as usize).fold(self, |take, step| {
            let seconds = step as f64 * step_s;
            let fraction = ((lane(seconds) - f64::from(least)) / f64::from(most - least)) as f32;
            take.at(seconds, Action::Set(param, least + fraction * (most - least)))
        })
    }

    /// The output for an input of 1, which is the gain of each channel.
    pub fn gains(&self, seconds: f64) -> Vec<Vec<f32>> {
        self.render(seconds, |_, _| 1.0)
    }

    pub fn tone(&self, seconds: f64, hz: f64) -> Vec<Vec<f32>> {
        self.render(seconds, |_, frame| (TAU * hz * frame as f64 / self.rate).sin() as f32)
    }

    /// A tone that takes a tenth of a second to rise, as a delay would make a click of its start.
    pub fn swell(&self, seconds: f64, hz: f64) -> Vec<Vec<f32>> {
        self.render(seconds, |_, frame| {
            let now = frame as f64 / self.rate;
            ((TAU * hz * now).sin() * (TAU * 2.5 * now.min(0.1)).sin().powi(2)) as f32
        })
    }

    pub fn impulse(&self, seconds: f64) -> Vec<Vec<f32>> {
        self.render(seconds, |_, frame| f32::from(frame == 0))
    }

    pub fn render(&self, seconds: f64, input: impl Fn(usize, usize) -> f32) -> Vec<Vec<f32>> {
        let frame_of = |seconds: f64| (seconds * self.rate).round() as usize;
        let Self { mut settings, mut shapes, mut transport, mut script, .. } = self.clone();
        script.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut script = script.into_iter().peekable();
        let mut designer = Designer::new(self.rate);
        let mut design = |shapes: &Shapes, settings: &Settings| {
            designer.design_for(shapes, settings, self.head.as_ref())
        };
        let setup = Setup::new(self.rate, self.source, self.outputs)
            .offline(self.offline)
            .bus_layout(self.bus_layout)
            .bypassed_channels(self.bypassed_channels);
        let mut engine = Engine::new(setup, &settings, design(&shapes, &settings));
        let frames = frame_of(seconds);
        let mut audio: Vec<Vec<f32>> = (0..self.outputs)
            .map(|channel| (0..frames).map(|frame| input(channel, frame)).collect())
            .collect();
        let mut start = 0;
        while start < frames {
            let (mut events, mut redrawn) = (Vec::new(), false);
            while let Some((_, action)) = script.next_if(|(seconds, _)| frame_of(*seconds) <= start)
            {
                redrawn |= matches!(
                    action,
                    Action::Draw(..)
                        | Action::Path(_)
                        | Action::Set(Param::Eq | Param::EqLatency, _)
                );
                match action {
                    Action::Set(param, value) => settings.set(param, value),
                    Action::Draw(id, curve) => shapes[id].curve = curve,
                    Action::Path(nodes) => shapes.path = nodes,
                    Action::Play(event) => events.push((0, event)),
                    Action::Seek(seconds) => {
                        transport = Transport::rolling(seconds, transport.tempo_bpm.unwrap())
                    }
                    Action::Tempo(bpm) => transport.tempo_bpm = Some(bpm),
                    Action::Roll(playing) => transport.playing = playing,
                    Action::Face(head) => engine.turn_head(head),
                    Action::Reset => engine.reset(),
                }
            }
            if redrawn {
                engine.load(&design(&shapes, &settings));
            }
            engine.set(&settings);
            let next_action = script.peek().map_or(frames, |(seconds, _)| frame_of(*seconds));
            let end = ((start / self.block + 1) * self.block).min(next_action).min(frames);
            let mut block: Vec<&mut [f32]> =
                audio.iter_mut().map(|channel| &mut channel[start..end]).collect();
            let said = self.tempo_map.map_or(transport, |map| map(transport.seconds.unwrap()));
            let key = self.sidechain.get(start..).unwrap_or_default();
            engine.process_with_sidechain(&mut block, &[key], &said, events, None);
            transport = transport.advanced(end - start, self.rate);
            start = end;
        }
        assert_eq!(engine.faults(), 0, "the last guard fired");
        audio
    }
}
