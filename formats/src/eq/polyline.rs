//! Listed gains, joined by lines that are straight over log frequency and level beyond the ends.

use crate::Error;
use crate::notes::Notes;
use crate::text::{Notation, split_number};
use crate::value::quantity;
use gyre_dsp::engine::{CurveId, Unit};

/// A list longer than this is a raw measurement, with more detail than anyone can edit.
const MOST_KNOTS: usize = 5_000;
const BANDS_PER_OCTAVE: f64 = 96.0;
/// No gain and no sound level comes near this.
const WILDEST_DB: f64 = 999.0;

/// A frequency and a gain as a file has them.
pub(super) struct Pair<'a> {
    pub line: usize,
    pub frequency: &'a str,
    pub gain: &'a str,
}

#[derive(Clone, Debug)]
pub(super) struct Polyline {
    /// (log2 Hz, dB), in order and never empty.
    knots: Vec<(f64, f64)>,
}

pub(super) fn read_gain(text: &str, notation: Notation) -> Result<f64, Error> {
    match quantity::read(Unit::Decibels, text, notation, "", -WILDEST_DB..=WILDEST_DB)? {
        db if db.abs() <= WILDEST_DB => Ok(db),
        db => Err(Error::new(format!("{db:?} dB is not a possible gain"))),
    }
}

impl Polyline {
    /// Bare frequencies are in `unit`, or in Hz if that is empty.
    pub fn read(
        pairs: &[Pair],
        unit: &str,
        known: Notation,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        Self::read_with(pairs, unit, known, read_gain, notes)
    }

    /// [`Self::read`], with another way from a gain's text to decibels.
    pub fn read_with(
        pairs: &[Pair],
        unit: &str,
        known: Notation,
        read_gain: impl Fn(&str, Notation) -> Result<f64, Error>,
        notes: &mut Notes,
    ) -> Result<Self, Error> {
        let hz = |pair: &Pair, notation| {
            quantity::read(Unit::Hertz, pair.frequency, notation, unit, 10.0..=200_000.0)
        };
        let mut notation = known;
        pairs
            .iter()
            .flat_map(|pair| [pair.frequency, pair.gain])
            .for_each(|cell| notation.learn(cell));
        // In 500, 1.000, 2.000 the order shows that the point groups thousands.
        let rises_into_hearing = |&notation: &Notation| {
            let mut list = pairs.iter().map(|pair| hz(pair, notation).unwrap_or(f64::NAN));
            list.clone().is_sorted()
                && list.next_back().is_some_and(|top| (30.0..=200_000.0).contains(&top))
        };
        let mut frequency_notation = notation;
        if !notation.is_settled()
            && pairs.iter().any(|p| split_number(p.frequency).0.contains(['.', ',']))
        {
            let mut sound =
                [Notation::POINT, Notation::COMMA].into_iter().filter(rises_into_hearing);
            if let (Some(only), None) = (sound.next(), sound.next()) {
                frequency_notation = only;
            }
        }
        let mut knots = Vec::with_capacity(pairs.len());
        for pair in pairs {
            let at_line = |error: Error| error.at_line(pair.line);
            let db = read_gain(pair.gain, notation).map_err(at_line)?;
            match hz(pair, frequency_notation).map_err(at_line)? {
                0.0 => notes.on_line(pair.line, "the point at 0 Hz is left out"),
                hz if hz < 0.0 => {
                    return Err(at_line(Error::new(format!("{hz} Hz is below zero"))));
                }
                hz => knots.push((hz.log2(), db)),
            }
        }
        knots.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { knots }.inside_range(notes)
    }

    fn inside_range(self, notes: &mut Notes) -> Result<Self, Error> {
        let range = CurveId::Eq.x_range();
        let (low, high) = range.clone().into_inner();
        let (Some(&(first, _)), Some(&(last, _))) = (self.knots.first(), self.knots.last()) else {
            return Err(Error::new("it has no points"));
        };
        if last < low || first > high {
            return Err(Error::new("none of its frequencies lies between 10 Hz and 24 kHz"));
        }
        let edge = |x: f64, is_cut: bool| is_cut.then(|| (x, self.db_at(x)));
        let inside = self.knots.iter().copied().filter(|(x, _)| range.contains(x));
        let outside = self.knots.len() - inside.clone().count();
        if outside > 0 {
            notes.add(format!("the EQ ends at 10 Hz and 24 kHz; points beyond that: {outside}"));
        }
        let edges = [edge(low, first < low), edge(high, last > high)];
        let mut knots: Vec<_> = edges[0].into_iter().chain(inside).chain(edges[1]).collect();
        knots.dedup();
        if knots.len() > MOST_KNOTS {
            notes.add(format!(
                "its {} points are averaged in bands of 1/{BANDS_PER_OCTAVE} octave",
                knots.len()
            ));
            let band = |knot: &(f64, f64)| (knot.0 * BANDS_PER_OCTAVE).floor();
            let mean = |band: &[(f64, f64)]| {
                let (x, db) =
                    band.iter().fold((0.0, 0.0), |sum, knot| (sum.0 + knot.0, sum.1 + knot.1));
                ((x / band.len() as f64).clamp(low, high), db / band.len() as f64)
            };
            knots = knots.chunk_by(|a, b| band(a) == band(b)).map(mean).collect();
        }
        Ok(Self { knots })
    }

    pub fn knots(&self) -> &[(f64, f64)] {
        &self.knots
    }

    pub fn db_at(&self, x: f64) -> f64 {
        self.between_knots(x, |x| x)
    }

    /// The gain at `x` if the lines were straight over linear frequency instead.
    pub fn db_over_hz_at(&self, x: f64) -> f64 {
        self.between_knots(x, f64::exp2)
    }

    fn between_knots(&self, x: f64, axis: fn(f64) -> f64) -> f64 {
        let after = self.knots.partition_point(|knot| knot.0 <= x);
        let (from, to) =
            (self.knots[after.saturating_sub(1)], self.knots[after.min(self.knots.len() - 1)]);
        match axis(to.0) - axis(from.0) {
            0.0 => from.1,
            width => from.1 + (to.1 - from.1) * (axis(x) - axis(from.0)) / width,
        }
    }

    /// The mean gain over the octaves that it covers between 20 Hz and 20 kHz.
    pub fn mean_db(&self) -> f64 {
        const STEPS: u16 = 1000;
        let [low, high] = [self.knots[0].0, self.knots[self.knots.len() - 1].0]
            .map(|x| x.clamp(20_f64.log2(), 20_000_f64.log2()));
        let x = |step: u16| low + (high - low) * (f64::from(step) + 0.5) / f64::from(STEPS);
        (0..STEPS).map(|step| self.db_at(x(step))).sum::<f64>() / f64::from(STEPS)
    }
}
