//! Draws a case from a seed. Parameters and curves come from their tables, so new ones are covered.

use crate::case::{Case, Edit, Moment, Place, SongMove};
use gyre_dsp::Point;
use gyre_dsp::engine::*;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

/// These are drawn more often, as their changes are the ones that can add up to a burst.
const LEVELS: [Param; 10] = {
    use Param::*;
    [Gain, Gain, Mute, Bypass, EqAmount, VolumeDepth, Distance, Rolloff, Room, Doppler]
};

pub fn case(seed: u64) -> Case {
    let mut chance = Chance(Pcg32::new(seed, 0));
    let source = chance.pick(&[Source::Mono, Source::Stereo, Source::Stereo, Source::Notes]);
    let theme = chance.theme(source);
    Case {
        source,
        outputs: chance.pick(&[2, 2, 2, 4, 6, 12, 16]),
        rate_hz: chance.pick(&[48_000.0, 48_000.0, 44_100.0, 96_000.0]),
        block: chance.pick(&[32, 61, 256, 1000]),
        start_s: chance.song_position_s(),
        first: chance.edits(&theme, 0.6),
        moments: (0..chance.pick(&[1, 1, 2, 3])).map(|at| chance.moment(&theme, at)).collect(),
    }
}

/// What a case edits. Keeping to a few things makes them meet, and change more than once.
struct Theme {
    params: Vec<Param>,
    curves: Vec<CurveId>,
}

struct Chance(Pcg32);

impl Chance {
    fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / 2_f64.powi(32)
    }

    fn happens(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[(self.fraction() * options.len() as f64) as usize]
    }

    fn theme(&mut self, source: Source) -> Theme {
        let scope = if source == Source::Notes { Scope::Synth } else { Scope::Effect };
        let all: Vec<_> =
            Param::ALL.iter().copied().filter(|param| param.info().scope.includes(scope)).collect();
        let mut params: Vec<_> = (0..4).map(|_| self.pick(&LEVELS)).collect();
        params.extend((0..8).map(|_| self.pick(&all)));
        // Most parameters do nothing until another of their group is on.
        for _ in 0..3 {
            let group = self.pick(&all).info().group;
            params.extend(all.iter().filter(|param| param.info().group == group));
        }
        params.push(self.pick(&[Param::Eq, Param::Layout, Param::Layout]));
        let curves = CurveId::EVERY.iter().copied().filter(|_| self.happens(0.45)).collect();
        Theme { params, curves }
    }

    fn edits(&mut self, theme: &Theme, share: f64) -> Vec<Edit> {
        let mut edits = Vec::new();
        for (index, &param) in theme.params.iter().enumerate() {
            if !theme.params[..index].contains(&param) && self.happens(share) {
                edits.push(Edit::Set(param, self.value(param)));
            }
        }
        for &id in &theme.curves {
            if self.happens(share) {
                edits.push(Edit::Draw(id, self.points(id)));
            }
        }
        if self.happens(share / 2.0) {
            edits.push(Edit::Path(self.places(&[0.2, 1.0, 3.0, 40.0])));
        }
        if self.happens(share / 6.0) {
            edits.push(Edit::Speakers(self.places(&[3.0, 3.5, 4.0])));
        }
        edits
    }

    fn value(&mut self, param: Param) -> f32 {
        let (least, most) = param.range();
        let Kind::Number { taper, .. } = param.info().kind else {
            return (least + (most - least + 1.0) * self.fraction() as f32).floor();
        };
        if self.happens(0.4) {
            return self.pick(&[least, most, param.info().default]);
        }
        // As a knob does, it dwells near the least value, or near 0 if the range spans it.
        let (from, to) = match least < 0.0 && most > 0.0 {
            true => (0.0, self.pick(&[least, most])),
            false => (least, most),
        };
        ((from + (to - from) * (self.fraction() as f32).powf(taper)) * 100.0).round() / 100.0
    }

    fn points(&mut self, id: CurveId) -> Vec<Point> {
        let ((left, right), (low, high)) = (id.x_range().into_inner(), id.y_range().into_inner());
        let point = |chance: &mut Self| {
            // On a grid, so that some points make a jump.
            let x = left + (right - left) * (chance.fraction() * 17.0).floor() / 16.0;
            let between = low + (high - low) * chance.fraction();
            let y = chance.pick(&[low, high, id.neutral(), between, between]);
            if chance.happens(0.5) { Point::corner(x, y) } else { Point::smooth(x, y) }
        };
        (0..self.pick(&[1, 2, 3, 6])).map(|_| point(self)).collect()
    }

    fn places(&mut self, distances_m: &[f64]) -> Vec<Place> {
        let place = |chance: &mut Self| Place {
            azimuth: (360.0 * chance.fraction()).round() - 180.0,
            elevation: chance.pick(&[0.0, 0.0, 40.0, -20.0]),
            metres: chance.pick(distances_m),
        };
        (0..self.pick(&[2, 3, 4])).map(|_| place(self)).collect()
    }

    fn song_position_s(&mut self) -> f64 {
        self.pick(&[0.0, 2.0, 7.31, 64.0, 3600.0])
    }

    fn moment(&mut self, theme: &Theme, index: usize) -> Moment {
        let after_rest = self.happens(0.12);
        let after_s = match index {
            _ if after_rest => self.pick(&[1.6, 2.7]),
            0 => self.pick(&[0.6, 0.753]),
            _ => self.pick(&[0.001, 0.006, 0.015, 0.05, 0.3]),
        };
        let is_preset = self.happens(0.2);
        let share = if is_preset { 0.5 } else { self.pick(&[0.0, 0.1, 0.25, 0.5]) };
        let moves = [
            SongMove::Stop,
            SongMove::Seek(self.song_position_s()),
            SongMove::Seek(self.song_position_s()),
            SongMove::Loop(self.pick(&[0.5, 2.0])),
            SongMove::Tempo(self.pick(&[61.0, 174.0])),
        ];
        let note = Note::midi(0, self.pick(&[50, 55, 57]));
        let events = [Event::NoteOn(note, 0.5), Event::NoteOff(note), Event::Bend(0, 0.3)];
        Moment {
            after_s,
            after_rest,
            is_preset,
            edits: self.edits(theme, share),
            song: self.happens(0.5).then(|| self.pick(&moves)),
            events: self.happens(0.25).then(|| self.pick(&events)).into_iter().collect(),
        }
    }
}
