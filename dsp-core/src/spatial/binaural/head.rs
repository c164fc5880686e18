use super::HeadTable;
use super::sinc::windowed_sinc;
use crate::Direction;
use glam::Vec3;
use std::fmt;
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError, Weak};

/// The rates that a head may be measured at. It plays at any rate.
const MEASURED_RATES_HZ: RangeInclusive<f64> = 8000.0..=384_000.0;
/// Onsets are found to this fraction of a sample.
pub(super) const SUBSAMPLES: usize = 8;
/// A response starts where it first reaches this share of its peak. The far ear's first arrival is
/// weak, and neighbours that missed it by turns would comb.
const ONSET_LEVEL: f32 = 0.07;

/// What each ear hears of a click from one direction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// Where the click came from.
    pub direction: Direction,
    /// The left and the right ear's impulse responses.
    pub responses: [Vec<f32>; 2],
    /// Samples of delay that were taken out of each response.
    pub delay_samples: [f32; 2],
}

impl Measurement {
    /// Responses that still hold their delays.
    pub fn new(direction: Direction, responses: [Vec<f32>; 2]) -> Self {
        Self { direction, responses, delay_samples: [0.0; 2] }
    }
}

/// Why measurements do not make a head.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeadError {
    /// There are none, or those nearest the front are silent.
    Silent,
    /// The measurement with this index holds a value that is not a finite number.
    NotFinite(usize),
    /// The sample rate is not from 8 to 384 kHz.
    SampleRate,
}

impl fmt::Display for HeadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Silent => write!(formatter, "there is no sound in the response from the front"),
            Self::NotFinite(index) => {
                write!(formatter, "measurement {} is not all finite numbers", index + 1)
            }
            Self::SampleRate => write!(formatter, "the sample rate is not from 8 to 384 kHz"),
        }
    }
}

impl std::error::Error for HeadError {}

pub(super) struct Onsets {
    pub place: Vec3,
    pub responses: [Vec<f32>; 2],
    /// Where each response starts, in [`SUBSAMPLES`].
    pub onsets: [usize; 2],
    /// How much later the left ear hears it than the right.
    pub left_lag_s: f32,
}

/// A measured head, for any sample rate.
///
/// It plays as much of its responses as keeps every third octave from 100 Hz to 16 kHz within 1 dB
/// at the measured directions: from 2.7 to 32 ms. The longer that is, the more it costs.
///
/// Engines that are given the same `Head` share its tables.
pub struct Head {
    pub(super) sample_rate_hz: f64,
    pub(super) measurements: Vec<Onsets>,
    pub(super) smoothed: bool,
    tables: Mutex<Vec<Weak<HeadTable>>>,
}

impl Head {
    /// From measurements in any number of directions. Gaps between them are filled in.
    pub fn new(sample_rate_hz: f64, measurements: Vec<Measurement>) -> Result<Self, HeadError> {
        if !MEASURED_RATES_HZ.contains(&sample_rate_hz) {
            return Err(HeadError::SampleRate);
        }
        let kernels: [[f32; 8]; SUBSAMPLES] = std::array::from_fn(|part| {
            std::array::from_fn(|tap| {
                windowed_sinc(tap as f64 - 3.0 - part as f64 / SUBSAMPLES as f64, 4.0) as f32
            })
        });
        let analyse = |(index, measurement): (usize, Measurement)| {
            let Measurement { direction, responses, delay_samples } = measurement;
            let place = direction.vector().as_vec3();
            let mut values = responses.iter().flatten().chain(&delay_samples);
            if !place.is_finite() || !values.all(|value| value.abs() < 1e12) {
                return Err(HeadError::NotFinite(index));
            }
            let onsets = responses.each_ref().map(|response| onset(response, &kernels));
            let [left, right] =
                [0, 1].map(|ear| onsets[ear] as f32 / SUBSAMPLES as f32 + delay_samples[ear]);
            Ok(Onsets {
                place,
                responses,
                onsets,
                left_lag_s: (left - right) / sample_rate_hz as f32,
            })
        };
        let measurements =
            measurements.into_iter().enumerate().map(analyse).collect::<Result<_, _>>()?;
        let head = Self { sample_rate_hz, measurements, smoothed: false, tables: Mutex::default() };
        let heard =
            |front: &Onsets| front.responses.iter().flatten().any(|sample| sample.abs() > 1e-12);
        if head.front().is_some_and(|front| heard(&head.measurements[front])) {
            Ok(head)
        } else {
            Err(HeadError::Silent)
        }
    }

    /// The cheapest form of it: the first 2.7 ms of each response, smoothed over about 5°.
    #[must_use]
    pub fn smoothed(self) -> Self {
        Self { smoothed: true, tables: Mutex::default(), ..self }
    }

    /// If its responses are too long to play whole at this rate, as with a room in them: the most
    /// that cutting them moves a third octave. None for a [smoothed](Self::smoothed) head.
    ///
    /// This builds the head's table, unless a material for that rate already holds it.
    pub fn truncation_db(&self, sample_rate_hz: f64) -> Option<f32> {
        self.table(sample_rate_hz).error_db
    }

    pub(super) fn front(&self) -> Option<usize> {
        let frontness = |index: &usize| self.measurements[*index].place.x;
        (0..self.measurements.len()).max_by(|a, b| frontness(a).total_cmp(&frontness(b)))
    }

    pub(crate) fn table(&self, sample_rate_hz: f64) -> Arc<HeadTable> {
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        tables.retain(|table| table.strong_count() > 0);
        let known =
            tables.iter().filter_map(Weak::upgrade).find(|table| table.rate_hz == sample_rate_hz);
        known.unwrap_or_else(|| {
            let table = Arc::new(HeadTable::new(self, sample_rate_hz));
            tables.push(Arc::downgrade(&table));
            table
        })
    }
}

impl fmt::Debug for Head {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "Head({} directions at {} Hz)",
            self.measurements.len(),
            self.sample_rate_hz
        )
    }
}

fn onset(response: &[f32], kernels: &[[f32; 8]; SUBSAMPLES]) -> usize {
    let level = ONSET_LEVEL * response.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    let first = response.iter().position(|sample| sample.abs() >= level).unwrap_or(0);
    let between = |at: usize| -> f32 {
        let sample =
            |tap: usize| response.get((at / SUBSAMPLES + tap).wrapping_sub(3)).unwrap_or(&0.0);
        kernels[at % SUBSAMPLES].iter().enumerate().map(|(tap, weight)| weight * sample(tap)).sum()
    };
    let mut candidates = first.saturating_sub(1) * SUBSAMPLES..first * SUBSAMPLES;
    candidates.find(|&at| between(at).abs() >= level).unwrap_or(first * SUBSAMPLES)
}
