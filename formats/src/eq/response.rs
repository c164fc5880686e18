//! What a file describes, and the editable curve that follows it.

use super::filter::Filter;
use super::iir::Iir;
use super::polyline::Polyline;
use crate::notes::Notes;
use crate::{Error, limits};
use gyre_dsp::engine::CurveId;
use gyre_dsp::{Curve, Point};

/// A list this short keeps its own points, as corners.
const MOST_KEPT_POINTS: usize = 256;
const GRID_PER_OCTAVE: f64 = 96.0;
/// Well inside the promised 0.2 dB, which leaves room between samples and for the filter.
const TOLERANCE_DB: f64 = 0.05;

/// The sum of its parts.
#[derive(Debug, Default)]
pub(super) struct Response {
    pub level_db: f64,
    pub filters: Vec<Filter>,
    pub iirs: Vec<Iir>,
    pub lines: Vec<Polyline>,
    /// Whether `lines` are straight over Hz, not over octaves.
    pub straight_over_hz: bool,
}

impl Response {
    pub fn filter_count(&self) -> usize {
        self.filters.len() + self.iirs.len()
    }

    fn db_at(&self, x: f64) -> f64 {
        let line_db = if self.straight_over_hz { Polyline::db_over_hz_at } else { Polyline::db_at };
        let lines_db: f64 = self.lines.iter().map(|line| line_db(line, x)).sum();
        let iirs_db: f64 = self.iirs.iter().map(|iir| iir.db_at(x.exp2())).sum();
        self.level_db + lines_db + iirs_db + Filter::total_db(&self.filters, x.exp2())
    }

    pub fn into_curve(self, notes: &mut Notes) -> Result<Curve, Error> {
        let (floor_db, ceiling_db) = CurveId::Eq.y_range().into_inner();
        if let ([line], 0, false) = (&self.lines[..], self.filter_count(), self.straight_over_hz) {
            let points = line.knots().iter().map(|&(x, db)| Point::corner(x, db + self.level_db));
            let fits = |point: Point| (floor_db..=ceiling_db).contains(&point.y);
            if points.len() <= MOST_KEPT_POINTS && points.clone().all(fits) {
                return Curve::new(points).map_err(Error::new);
            }
        }
        let samples: Vec<_> =
            self.sample_places().into_iter().map(|x| (x, self.db_at(x))).collect();
        let audible = || samples.iter().filter(|(x, _)| (20.0..=20_000.0).contains(&x.exp2()));
        for (limit_db, sign) in [(ceiling_db, 1.0), (floor_db, -1.0)] {
            if let Some((x, _)) = audible().find(|(_, db)| (db - limit_db) * sign > TOLERANCE_DB) {
                let hz = x.exp2();
                notes.add(format!(
                    "the gain is held at the EQ's limit of {limit_db:+} dB, first at {hz:.0} Hz"
                ));
            }
        }
        let curve = self.fit(samples)?;
        limits::check(curve.points().len(), limits::MAX_POINTS, "points as a curve")?;
        Ok(curve)
    }

    /// Fits (log2 Hz, dB) samples, and takes more wherever the curve strays between two of them.
    fn fit(&self, mut samples: Vec<(f64, f64)>) -> Result<Curve, Error> {
        const MOST_ROUNDS: usize = 8;
        /// A curve with more points follows noise, and its own samples are all that matter.
        const MOST_REFINED_POINTS: usize = 2_000;
        let (floor_db, ceiling_db) = CurveId::Eq.y_range().into_inner();
        let held = |&(x, db): &(f64, f64)| (x, db.clamp(floor_db, ceiling_db));
        let fit =
            |samples: &[_]| Curve::fit(samples.iter().map(held), TOLERANCE_DB).map_err(Error::new);
        let mut curve = fit(&samples)?;
        for _ in 0..MOST_ROUNDS {
            let middles = samples.windows(2).map(|pair| pair[0].0.midpoint(pair[1].0));
            let strays: Vec<_> = (middles.map(|x| held(&(x, self.db_at(x)))))
                .filter(|&(x, db)| (curve.value_at(x) - db).abs() > 1.5 * TOLERANCE_DB)
                .collect();
            if strays.is_empty() || curve.points().len() > MOST_REFINED_POINTS {
                break;
            }
            samples.extend(strays);
            samples.sort_by(|a, b| a.0.total_cmp(&b.0));
            curve = fit(&samples)?;
        }
        Ok(curve)
    }

    /// An even grid, and more wherever the response turns sharply.
    fn sample_places(&self) -> Vec<f64> {
        const JUMP_OCTAVES: f64 = 1e-6;
        let range = CurveId::Eq.x_range();
        let (low, high) = range.clone().into_inner();
        let steps = ((high - low) * GRID_PER_OCTAVE).ceil() as u16;
        let grid = (0..steps).map(|step| low + f64::from(step) / GRID_PER_OCTAVE);
        let mut places: Vec<f64> = grid.chain([high]).collect();
        for knots in self.lines.iter().map(Polyline::knots) {
            places.extend(knots.iter().map(|knot| knot.0));
            let jumps = knots.windows(2).filter(|pair| pair[0].0 == pair[1].0);
            places.extend(jumps.map(|pair| pair[0].0 - JUMP_OCTAVES));
        }
        places.extend(self.filters.iter().flat_map(Filter::sharp_places));
        places.retain(|x| range.contains(x));
        places.sort_by(f64::total_cmp);
        places
    }
}
