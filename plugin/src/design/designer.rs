//! One instance's filters and tables.

use crate::audio::{Bus, Delivery, LATENCY_PARAMS, Monitor};
use crate::lock::lock;
use crate::song::Song;
use gyre_dsp::Curve;
use gyre_dsp::engine::{self, CurveId, Head, Param, Settings, Shapes};
use gyre_formats::head;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard};
use triple_buffer::{Input, Output, triple_buffer};

/// When the latency may change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Latency {
    AtAnyTime,
    /// Until then, a setting with another latency waits.
    OnActivation,
}

/// What the last design came to. Its lock is held only for moments, so the editor may wait for it.
#[derive(Default)]
pub(crate) struct Outcome {
    pub bus: Bus,
    pub latency_frames: usize,
    /// Whether a change is waiting for the next activation.
    pub needs_restart: bool,
    pub head_problem: Option<String>,
    pub eq_response: Arc<[(f32, f32)]>,
}

struct Activation {
    designer: engine::Designer,
    deliveries: Input<Option<Delivery>>,
    latency: Latency,
    /// The latency, and the settings and the EQ curve that it comes from.
    playing: Option<(usize, Settings, Curve)>,
}

/// Its lock is held for as long as a design or a SOFA file takes.
#[derive(Default)]
struct Work {
    activation: Option<Activation>,
    user_head: Option<UserHead>,
}

struct UserHead {
    path: PathBuf,
    head: Arc<Head>,
    /// How many presets had been loaded when it was read. Each reads it again, as it may be new.
    presets: u32,
}

pub(crate) struct Designer {
    song: Arc<Song>,
    monitor: Arc<Monitor>,
    /// Called after each design, on any thread.
    on_outcome: Box<dyn Fn() + Send + Sync>,
    outcome: Mutex<Outcome>,
    work: Mutex<Work>,
    /// Whether the worker has been asked for a design.
    pub(super) wanted: AtomicBool,
}

impl Designer {
    pub fn new(
        song: Arc<Song>,
        monitor: Arc<Monitor>,
        on_outcome: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let (outcome, work, wanted) = Default::default();
        Self { song, monitor, on_outcome: Box::new(on_outcome), outcome, work, wanted }
    }

    pub fn outcome(&self) -> MutexGuard<'_, Outcome> {
        lock(&self.outcome)
    }

    /// Starts designing for a bus. The first delivery is ready on return.
    pub fn activate(&self, bus: Bus, latency: Latency) -> Output<Option<Delivery>> {
        let (deliveries, output) = triple_buffer(&None);
        let mut work = lock(&self.work);
        let old_rate_hz = std::mem::replace(&mut self.outcome().bus, bus).sample_rate_hz;
        // At the same rate, what was designed before still serves.
        let old = work.activation.take().filter(|_| old_rate_hz == bus.sample_rate_hz);
        let designer =
            old.map_or_else(|| engine::Designer::new(bus.sample_rate_hz), |old| old.designer);
        work.activation = Some(Activation { designer, deliveries, latency, playing: None });
        drop(work);
        self.design_quietly();
        output
    }

    /// Makes the present document ready to play, and hands it to the audio thread.
    pub fn design(&self) {
        self.design_quietly();
        (self.on_outcome)();
    }

    /// [`Self::design`], without calling on the host.
    pub fn design_quietly(&self) {
        // Hosts call this too, and a panic that reached one would abort it.
        if catch_unwind(AssertUnwindSafe(|| self.deliver())).is_err() {
            self.monitor.stop();
        }
        self.monitor.repaint();
    }

    fn deliver(&self) {
        let Work { activation, user_head } = &mut *lock(&self.work);
        // Before the document and the settings, so that those are at least this new.
        let presets = self.song.presets.whole();
        let document = self.song.document();
        // While the old head is held, a file that has not changed gives that very head again.
        let _old_head = user_head
            .take_if(|own| document.sofa.as_ref() != Some(&own.path) || own.presets != presets);
        let mut head_problem = None;
        if let Some(path) = document.sofa.as_ref().filter(|_| user_head.is_none()) {
            match head::read_sofa(path) {
                Ok(head) => *user_head = Some(UserHead { path: path.clone(), head, presets }),
                Err(error) => {
                    head_problem = Some(format!("{error}. The built-in head plays instead."))
                }
            }
        }
        self.outcome().head_problem = head_problem;
        let Some(activation) = activation else { return };

        let settings = self.song.parameters.settings();
        let head = user_head.as_ref().map_or_else(head::built_in, |own| own.head.clone());
        let (mut shapes, bus) = (document.shapes.clone(), self.outcome().bus);
        shapes.speakers = bus.speakers(shapes.speakers.as_ref());
        let mut design = |settings: Settings, eq: &Curve| {
            shapes[CurveId::Eq].curve = eq.clone();
            let material = activation.designer.design_for(&shapes, &settings, Some(&head));
            let frames = material.latency_frames() + settings.look_ahead_frames(bus.sample_rate_hz);
            (material, (frames, settings, eq.clone()))
        };
        let eq = &document.shapes[CurveId::Eq].curve;
        let (mut material, mut playing) = design(settings, eq);
        let held = activation.playing.take().filter(|(frames, ..)| {
            activation.latency == Latency::OnActivation && *frames != playing.0
        });
        // Until the restart the old settings play, with the new curve if their latency allows.
        if let Some((frames, settings, old_eq)) = &held {
            (material, playing) = design(*settings, eq);
            if playing.0 != *frames {
                (material, playing) = design(*settings, old_eq);
            }
        }
        let (latency_frames, playing, _) = activation.playing.insert(playing);

        let mut outcome = self.outcome();
        (outcome.eq_response, outcome.latency_frames) = (material.eq_response(), *latency_frames);
        outcome.needs_restart = held.is_some();
        let has_envelope = has_envelope(&document.shapes);
        let answers = LATENCY_PARAMS.map(|param| settings.get(param));
        let look_ahead_ms = playing.get(Param::LookAhead);
        let delivery = Delivery { material, presets, answers, look_ahead_ms, has_envelope };
        activation.deliveries.write(Some(delivery));
        *activation.deliveries.input_buffer_mut() = None;
    }
}

fn has_envelope(shapes: &Shapes) -> bool {
    let envelopes = CurveId::EVERY.iter().filter(|id| id.envelope().is_some());
    let mut curves = envelopes.map(|&id| shapes[id].curve.points());
    curves.any(|points| points.iter().any(|point| point.y != points[0].y))
}
