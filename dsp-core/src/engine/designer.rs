use super::{CurveId, EqLatency, EqMode, Param, SAMPLE_RATES_HZ, Settings, Shapes};
use crate::eq::{Bank, Plan, shortest_latency_frames};
use crate::motion::PathSet;
use crate::signal::Holds;
use crate::spatial::{Head, HeadTable, SpeakerPanner};
use std::sync::Arc;

struct Parts {
    rate_hz: f64,
    shapes: Shapes,
    paths: Arc<PathSet>,
    eq_mode: EqMode,
    eq_latency: EqLatency,
    latency_frames: usize,
    bank: Option<Arc<Bank>>,
    head: Option<Arc<HeadTable>>,
    speakers: Option<Arc<SpeakerPanner>>,
}

/// [`Shapes`] and a [`Head`], made ready to play at one sample rate.
///
/// Cloning it allocates nothing. Nor does dropping it free anything, for as long as the
/// [`Designer`] that made it lives.
#[derive(Clone)]
pub struct Material(Arc<Parts>);

impl Material {
    /// The EQ mode that it was designed for.
    pub fn eq_mode(&self) -> EqMode {
        self.0.eq_mode
    }

    /// The delay of an engine that plays it.
    pub fn latency_frames(&self) -> usize {
        self.0.latency_frames
    }

    /// What the EQ's filter really does at 100 %, as rising (Hz, dB). Empty if it does nothing.
    pub fn eq_response(&self) -> Arc<[(f32, f32)]> {
        self.0.bank.as_ref().map_or_else(Arc::default, |bank| bank.response.clone())
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    pub(crate) fn rate_hz(&self) -> f64 {
        self.0.rate_hz
    }

    pub(crate) fn shapes(&self) -> &Shapes {
        &self.0.shapes
    }

    pub(crate) fn paths(&self) -> &PathSet {
        &self.0.paths
    }

    pub(crate) fn has_same_path(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0.paths, &other.0.paths)
            || self.shapes().nodes().eq(other.shapes().nodes())
    }

    pub(crate) fn has_eq(&self) -> bool {
        self.0.bank.is_some()
    }

    pub(crate) fn has_other_eq(&self, other: &Self) -> bool {
        self.0.bank.as_ref().map(Arc::as_ptr) != other.0.bank.as_ref().map(Arc::as_ptr)
    }

    /// Whether an envelope, the path or the tuning differs.
    pub(crate) fn differs_beyond_eq(&self, other: &Self) -> bool {
        let (own, others) = (self.shapes(), other.shapes());
        CurveId::EVERY.iter().any(|&id| id != CurveId::Eq && own[id] != others[id])
            || !self.has_same_path(other)
            || (&own.scale, &own.keymap) != (&others.scale, &others.keymap)
    }

    pub(crate) fn has_head(&self) -> bool {
        self.0.head.is_some()
    }
}

impl Holds<Bank> for Material {
    fn held(&self) -> Option<&Bank> {
        self.0.bank.as_deref()
    }
}

impl Holds<HeadTable> for Material {
    fn held(&self) -> Option<&HeadTable> {
        self.0.head.as_deref()
    }
}

impl Holds<SpeakerPanner> for Material {
    fn held(&self) -> Option<&SpeakerPanner> {
        self.0.speakers.as_deref()
    }
}

/// Makes [`Material`], away from the audio thread, and frees it there once no engine holds it.
pub struct Designer {
    plan: Plan,
    /// Oldest first.
    issued: Vec<Material>,
}

impl Designer {
    /// For engines at this sample rate, which is held to [`SAMPLE_RATES_HZ`].
    pub fn new(sample_rate_hz: f64) -> Self {
        Self { plan: Plan::new(playable_rate(sample_rate_hz)), issued: Vec::new() }
    }

    /// Redoes only what changed since the last call. With no head, binaural plays as stereo.
    pub fn design(
        &mut self,
        shapes: &Shapes,
        eq_mode: EqMode,
        head: Option<&Arc<Head>>,
    ) -> Material {
        self.design_with(shapes, (eq_mode, EqLatency::Full), head)
    }

    /// [`Self::design`], with the EQ's mode and latency from `settings`.
    pub fn design_for(
        &mut self,
        shapes: &Shapes,
        settings: &Settings,
        head: Option<&Arc<Head>>,
    ) -> Material {
        let eq = (settings.choice(Param::Eq), settings.choice(Param::EqLatency));
        self.design_with(shapes, eq, head)
    }

    fn design_with(
        &mut self,
        shapes: &Shapes,
        (eq_mode, eq_latency): (EqMode, EqLatency),
        head: Option<&Arc<Head>>,
    ) -> Material {
        let head = head.map(|head| head.table(self.plan.rate_hz));
        let is_the_same = |Material(last): &&Material| {
            (last.eq_mode, last.eq_latency, &last.shapes) == (eq_mode, eq_latency, shapes)
                && last.head.as_ref().map(Arc::as_ptr) == head.as_ref().map(Arc::as_ptr)
        };
        if let Some(last) = self.issued.last().filter(is_the_same).cloned() {
            self.issued.retain(|material| Arc::strong_count(&material.0) > 1);
            return last;
        }
        let last = self.issued.last().map(|material| &material.0);
        let paths = match last {
            Some(last) if last.shapes.nodes().eq(shapes.nodes()) => last.paths.clone(),
            _ => Arc::new(PathSet::new(shapes.nodes())),
        };
        let curve = &shapes[CurveId::Eq].curve;
        let same_eq = last.filter(|last| {
            (last.eq_mode, last.eq_latency) == (eq_mode, eq_latency)
                && last.shapes[CurveId::Eq].curve == *curve
        });
        let latency_frames = match (same_eq, eq_mode, eq_latency) {
            (Some(last), ..) => last.latency_frames,
            (_, EqMode::LinearPhase, EqLatency::Full) => self.plan.taps,
            (_, EqMode::LinearPhase, _) => shortest_latency_frames(curve, self.plan),
            _ => 0,
        };
        let bank = match same_eq {
            Some(last) => last.bank.clone(),
            None if eq_mode == EqMode::Off || curve.level() == Some(0.0) => None,
            None => Some(Arc::new(Bank::design(curve, self.plan, latency_frames))),
        };
        let (rate_hz, shapes) = (self.plan.rate_hz, shapes.clone());
        let speakers = match last {
            Some(last) if last.shapes.speakers == shapes.speakers => last.speakers.clone(),
            _ => {
                shapes.speakers.as_ref().map(|own| Arc::new(SpeakerPanner::of_layout(own, rate_hz)))
            }
        };
        let material = Material(Arc::new(Parts {
            rate_hz,
            shapes,
            paths,
            eq_mode,
            eq_latency,
            latency_frames,
            bank,
            head,
            speakers,
        }));
        self.issued.retain(|material| Arc::strong_count(&material.0) > 1);
        self.issued.push(material.clone());
        material
    }
}

pub(super) fn playable_rate(sample_rate_hz: f64) -> f64 {
    sample_rate_hz.max(*SAMPLE_RATES_HZ.start()).min(*SAMPLE_RATES_HZ.end())
}
