//! The live sound behind the curve: a waveform under an envelope, a spectrum under the EQ.

use super::scene::Scene;
use super::trace;
use crate::editor::live::{Live, Spectrum};
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Painter, Pos2, Shape, Stroke, pos2};
use gyre_dsp::engine::{Scope, Trigger};

const COLUMNS: usize = 256;
/// The spectrum's levels at the foot and the top of the graph.
const SPECTRUM_DB: std::ops::RangeInclusive<f32> = -78.0..=12.0;

/// The peak of the input and of the output in each column of one pass.
#[derive(Default)]
pub struct Waveform {
    peaks: Vec<[f32; 2]>,
    column: usize,
    playhead: f64,
}

impl Waveform {
    /// Writes this frame's sound into the columns that the playhead has just crossed.
    pub fn follow(&mut self, scene: &Scene, session: &Session, live: &Live) {
        let playhead = session.readout.playhead(scene.id);
        if live.presence() == 0.0 {
            self.peaks.clear();
        }
        let Some(playhead) = playhead.filter(|_| !live.audio().is_empty()) else { return };
        self.peaks.resize(COLUMNS, [0.0; 2]);
        let waiting = std::mem::replace(&mut self.playhead, playhead) == playhead;
        let step = if waiting {
            0.0
        } else {
            (scene.units.pass_seconds * session.bus.sample_rate_hz).recip()
        };
        let trigger = scene.id.envelope().and_then(|params| params.trigger);
        let follows_song = |trigger| session.settings.choice::<Trigger>(trigger) == Trigger::Song;
        let loops = session.scope == Scope::Effect && trigger.is_some_and(follows_song);
        // The sound and the playhead arrive a block apart, so the columns may step back a little.
        let behind =
            |from: usize, to: usize| (1..COLUMNS / 16).contains(&((from + COLUMNS - to) % COLUMNS));
        for (age, frame) in (0..live.audio().len()).rev().zip(live.audio()) {
            let x = playhead.min(1.0 - 1e-9) - age as f64 * step;
            if x < 0.0 && !loops {
                continue;
            }
            let x = x.rem_euclid(1.0);
            let column = ((x * COLUMNS as f64) as usize).min(COLUMNS - 1);
            if column != self.column && !behind(self.column, column) {
                // A short pass has fewer frames than columns.
                let skipped = (column + COLUMNS - self.column) % COLUMNS;
                let fresh = if skipped < COLUMNS / 8 { skipped } else { 1 };
                let level = frame.map(f32::abs);
                (0..fresh).for_each(|back| self.peaks[(column + COLUMNS - back) % COLUMNS] = level);
                self.column = column;
            }
            let peak = &mut self.peaks[column];
            *peak = [0, 1].map(|side| peak[side].max(frame[side].abs()));
        }
    }

    pub fn paint(&self, painter: &Painter, scene: &Scene, opacity: f32) {
        let mapping = &scene.mapping;
        // Scaled to the loudest moment, so that quiet tracks show too.
        let top = self.peaks.iter().flatten().fold(0.02, |top: f32, &peak| top.max(peak)) * 1.08;
        let bipolar = *scene.id.y_range().start() < 0.0;
        for (side, strength) in [(0, 0.04), (1, 0.12)] {
            let ink = |strength: f32| theme::DIM_TEXT.gamma_multiply(strength * opacity);
            for &sign in if bipolar { [0.8, -0.8].as_slice() } else { &[1.0] } {
                let at = |column: usize| {
                    // A column may be shorter than one cycle of a bass note.
                    let around = self.peaks.iter().take(column + 2).skip(column.saturating_sub(1));
                    let peak = around.fold(0.0, |peak: f32, peaks| peak.max(peaks[side]));
                    let level = sign * peak.midpoint(self.peaks[column][side]) / top;
                    mapping.screen([column as f64 / (COLUMNS - 1) as f64, level.into()])
                };
                let line: Vec<Pos2> = (0..self.peaks.len()).map(at).collect();
                painter.add(trace::shading(&line, mapping.screen_y(0.0), |_| ink(strength)));
                painter.add(Shape::line(line, Stroke::new(1.0, ink(strength * 1.6))));
            }
        }
    }
}

/// The input is a grey area and the output a line, so that they differ by more than colour.
pub fn spectrum(painter: &Painter, scene: &Scene, spectrum: &Spectrum) {
    let rect = scene.mapping.rect;
    let line = |side: usize| -> Vec<Pos2> {
        let height = |db: f32| egui::remap_clamp(db, SPECTRUM_DB, rect.bottom()..=rect.top());
        spectrum
            .bands()
            .map(|(octave, db)| pos2(scene.mapping.screen_x(octave), height(db[side])))
            .collect()
    };
    let (before, after) = (line(0), line(1));
    if before.iter().chain(&after).all(|at| at.y >= rect.bottom()) {
        return;
    }
    let grey = |y: f32| {
        theme::DIM_TEXT.gamma_multiply(egui::remap(y, rect.bottom()..=rect.top(), 0.05..=0.22))
    };
    painter.add(trace::shading(&before, rect.bottom(), grey));
    painter.add(Shape::line(
        after,
        Stroke::new(1.0, scene.colour.lerp_to_gamma(theme::TEXT, 0.5).gamma_multiply(0.4)),
    ));
}
