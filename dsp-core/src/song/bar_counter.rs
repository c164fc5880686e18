use super::BEAT_BLUR;

/// The stretches of song that are remembered.
const SECTIONS: usize = 32;

/// A stretch of song that was heard in one time signature. All its numbers are quarter notes.
#[derive(Clone, Copy)]
struct Section {
    beats_per_bar: f64,
    /// Where bar 0 would start, if the whole song were in this signature.
    origin: f64,
    first: f64,
    last: f64,
}

impl Section {
    fn bars_at(&self, beats: f64) -> f64 {
        (beats - self.origin) / self.beats_per_bar
    }

    fn has_bar_line(&self, beats: f64) -> bool {
        let bars = self.bars_at(beats);
        (bars - bars.round()).abs() * self.beats_per_bar <= BEAT_BLUR
    }
}

/// Numbers the bars through changes of time signature.
///
/// Where the host gives no bar number, bars are counted as they are played, and a seek takes its
/// number from the stretches that were played before. Failing that, it assumes that every earlier
/// bar was as long as this one.
#[derive(Clone)]
pub(super) struct BarCounter {
    /// The present one first, and then the most recent.
    sections: [Section; SECTIONS],
}

impl BarCounter {
    pub fn new() -> Self {
        Self {
            sections: [Section { beats_per_bar: 4.0, origin: 0.0, first: 0.0, last: 0.0 };
                SECTIONS],
        }
    }

    pub fn beats_per_bar(&self) -> f64 {
        self.sections[0].beats_per_bar
    }

    pub fn bars_at(&self, beats: f64) -> f64 {
        self.sections[0].bars_at(beats)
    }

    /// How far the beats lie off the whole quarter notes, as they may after a bar of 7/8.
    pub fn beat_offset(&self) -> f64 {
        let Section { beats_per_bar, origin, .. } = self.sections[0];
        let pulse = [1.0, 0.5, 0.25].into_iter().find(|pulse| beats_per_bar % pulse == 0.0);
        let offset = pulse.map_or(0.0, |pulse| origin - (origin / pulse).round() * pulse);
        if offset.abs() > BEAT_BLUR { offset } else { 0.0 }
    }

    /// Takes the host's word on the bar at `beats`, and says whether it was news.
    pub fn follow(
        &mut self,
        beats: f64,
        beats_per_bar: f64,
        start: Option<f64>,
        number: Option<i32>,
        jumped: bool,
        in_song: bool,
    ) -> bool {
        let was = self.sections[0];
        // A host that does not count bars leaves their number at 0.
        let number =
            number.filter(|number| *number != 0 || start.is_some_and(|start| start <= BEAT_BLUR));
        let fits = |section: &Section| {
            section.beats_per_bar == beats_per_bar
                && start.is_none_or(|start| {
                    section.has_bar_line(start)
                        && number.is_none_or(|number| {
                            section.bars_at(start).round() == f64::from(number)
                        })
                })
        };
        if jumped || !fits(&was) {
            let earlier = (0..SECTIONS)
                .filter(|at| fits(&self.sections[*at]) && self.sections[*at].first <= beats);
            let gap = |at: &usize| (beats - self.sections[*at].last).max(0.0);
            let known = earlier.min_by(|a, b| gap(a).total_cmp(&gap(b))).filter(|_| jumped);
            self.sections[..=known.unwrap_or(SECTIONS - 1)].rotate_right(1);
            if known.is_none() {
                let nearest_line = was.origin + was.bars_at(beats).round() * was.beats_per_bar;
                let line = start.unwrap_or(if jumped { 0.0 } else { nearest_line });
                let counted = if jumped { line / beats_per_bar } else { was.bars_at(line) };
                let number = start.and(number).map_or(counted.round(), f64::from);
                let origin =
                    Some(line - number * beats_per_bar).filter(|origin| origin.abs() > BEAT_BLUR);
                // While the song is stopped the beats run on, and say nothing of where it is.
                let first = if in_song { line.min(beats) } else { f64::INFINITY };
                self.sections[0] =
                    Section { beats_per_bar, origin: origin.unwrap_or(0.0), first, last: beats };
            }
        }
        let now = &mut self.sections[0];
        if in_song {
            now.last = now.last.max(beats);
        }
        (now.beats_per_bar, now.origin) != (was.beats_per_bar, was.origin)
    }
}
