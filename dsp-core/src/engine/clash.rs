//! Tells when a change would be louder on its way than at either end.
//!
//! The level is a product of stages. If one rises while another falls, and each fades by itself,
//! the product bulges: a gain that goes up 24 dB as a gate goes down 24 dB is 13 dB up halfway.
//! Such a change is made in a dip instead.

use super::patch::Patch;
use super::space::MAX_DISTANCE_M;
use super::{CurveId, Division, EqMode, OscillatorMode, Param, Source, Trigger};
use crate::song::Clock;
use crate::spatial::{NEAR_M, SOUND_M_PER_S};

/// A rise of this much is safe against any fall that keeps step with it, and the other way round:
/// `(1 + 3x) (1 − x)` peaks 2.5 dB up.
const IN_STEP_DB: f64 = 12.0;
/// The same for a fall that lags, and so may not have begun when the rise is complete.
const LAGGING_DB: f64 = 2.0;
/// A fall may still be under way for this long.
const FALL_S: f64 = 0.05;
/// Clashes that follow each other within this time are the steps of a line, and only the first dips.
const STREAM_S: f64 = 0.2;
/// An envelope that loops within this time is as loud as its peak.
const BRISK_S: f64 = 2.0;
/// What air takes from 8 kHz, in dB a metre.
const AIR_DB_PER_M: f64 = 0.1;
/// The air's filter keeps step with a change of up to this much.
const PROMPT_AIR_M: f64 = 80.0;
/// Silence counts as this level.
const FAINTEST: f64 = 1e-6;

/// How one stage's level may move in a change. It can do both, at different times or frequencies.
#[derive(Clone, Copy, Default)]
struct Swing {
    rise_db: f64,
    fall_db: f64,
    /// Whether it takes longer than the usual 20 ms.
    lags: bool,
}

impl Swing {
    /// From each level of `before` to the same one of `after`.
    fn between<const N: usize>(before: [f64; N], after: [f64; N]) -> Self {
        let (mut rise, mut fall) = (1.0_f64, 1.0_f64);
        for (before, after) in before.into_iter().zip(after) {
            let ratio = after.max(FAINTEST) / before.max(FAINTEST);
            (rise, fall) = (rise.max(ratio), fall.max(ratio.recip()));
        }
        Self { rise_db: 20.0 * rise.log10(), fall_db: 20.0 * fall.log10(), lags: false }
    }

    /// The same, where the stage may also leap from one of its two extremes to the other.
    fn across([least, most]: [f64; 2], [new_least, new_most]: [f64; 2]) -> Self {
        Self::between([least, most], [new_most, new_least])
    }

    fn lagging_if(self, lags: bool) -> Self {
        Self { lags, ..self }
    }
}

/// The oscillator, the volume envelope, Gain, the EQ, distance, air, the room and Bypass.
const STAGES: usize = 8;
const EQ_STAGE: usize = 3;
const ROOM_STAGE: usize = 6;

#[derive(Default)]
pub(super) struct ClashDetector {
    /// Each stage's latest fall, with the frame by which it is over.
    falls: [(Swing, i64); STAGES],
    stream_ends: i64,
}

impl ClashDetector {
    /// Takes a change, and says whether it needs a dip.
    pub fn clashes(
        &mut self,
        before: &Patch,
        after: &Patch,
        source: Source,
        clock: &Clock,
    ) -> bool {
        let now = clock.now();
        let after_s = |seconds: f64| now + (seconds * clock.rate_hz()) as i64;
        let swings = Comparison { patches: [before, after], source, clock }.swings();
        let mut danger = 0.0;
        for (stage, (fall, ends)) in self.falls.iter_mut().enumerate() {
            if swings[stage].fall_db >= fall.fall_db || now >= *ends {
                (*fall, *ends) = (swings[stage], after_s(FALL_S));
            }
            // The EQ rises only after a prompt fall is over.
            let meets = |other: usize| other != stage && (fall.lags || other != EQ_STAGE);
            let rise_db: f64 =
                (0..STAGES).filter(|other| meets(*other)).map(|other| swings[other].rise_db).sum();
            danger += rise_db.min(fall.fall_db) / if fall.lags { LAGGING_DB } else { IN_STEP_DB };
        }
        // A livelier room raises the old sound that is in it, which no fall before the room reaches.
        let falls_db: f64 = self.falls[..ROOM_STAGE].iter().map(|(fall, _)| fall.fall_db).sum();
        danger += swings[ROOM_STAGE].rise_db.min(falls_db) / LAGGING_DB;
        if danger <= 1.0 {
            return false;
        }
        self.falls = Default::default();
        std::mem::replace(&mut self.stream_ends, after_s(STREAM_S)) <= now
    }
}

/// The patch before a change, and the patch after it.
struct Comparison<'a> {
    patches: [&'a Patch; 2],
    source: Source,
    clock: &'a Clock,
}

impl Comparison<'_> {
    fn swings(&self) -> [Swing; STAGES] {
        // Gain keeps exact step with the EQ, and with a move that only the inverse law answers.
        let (gains, ones) = (self.patches.map(|patch| patch.settings.gain()), [1.0; 2]);
        let [before, after] = self.patches;
        let new_eq = self.patches.into_iter().any(Patch::has_eq)
            && (self.changes(&[Param::EqAmount]) || before.material.has_other_eq(&after.material));
        let joins_distance = !new_eq && self.is_plain_move();
        [
            self.oscillator(),
            self.volume_envelope(),
            if new_eq || joins_distance {
                Swing::default()
            } else {
                Swing::between([gains[0]], [gains[1]])
            },
            if new_eq { self.eq(gains) } else { Swing::default() },
            self.distance(if joins_distance { gains } else { ones }),
            self.air(),
            self.room(),
            self.swing(|patch| [f64::from(!patch.settings.is_on(Param::Bypass))]),
        ]
    }

    fn changes(&self, params: &[Param]) -> bool {
        let [before, after] = self.patches;
        params.iter().any(|param| before.settings.get(*param) != after.settings.get(*param))
    }

    fn swing<const N: usize>(&self, levels: impl Fn(&Patch) -> [f64; N]) -> Swing {
        Swing::between(levels(self.patches[0]), levels(self.patches[1]))
    }

    /// Whether an envelope may leap to another value of its curve.
    fn leaps(&self, id: CurveId) -> bool {
        let [before, after] = self.patches.map(|patch| &patch.material);
        let is_redrawn = !before.is(after) && before.shapes()[id] != after.shapes()[id];
        id.envelope().is_some_and(|own| {
            let is_retimed = self.changes(&[own.sync, own.phase, Param::Clock]);
            is_redrawn || is_retimed || self.changes(own.trigger.as_slice())
        })
    }

    /// What is left of the input, and the level of the tone.
    fn oscillator(&self) -> Swing {
        self.swing(|Patch { settings, .. }| match settings.choice(Param::Oscillator) {
            OscillatorMode::Tone => {
                let mix = settings.plain(Param::OscillatorMix);
                [1.0 - mix, mix]
            }
            _ => [1.0, 0.0],
        })
    }

    fn volume_envelope(&self) -> Swing {
        let extremes = |patch: &Patch| {
            let [least, most] = patch.material.shapes()[CurveId::Volume].curve.clipped_extent(0.0);
            let depth = patch.settings.plain(Param::VolumeDepth);
            [if self.loops_briskly(patch) { most } else { least }, most]
                .map(|value| 1.0 - depth + value * depth)
        };
        let [before, after] = self.patches.map(extremes);
        if self.source == Source::Notes && self.changes(&[Param::Velocity]) {
            // A soft note may have any level.
            Swing::across([0.0, before[1]], [0.0, after[1]])
        } else if self.leaps(CurveId::Volume) {
            Swing::across(before, after)
        } else if self.changes(&[Param::VolumeBand, Param::TriggerVelocity]) {
            Swing::across([before[0], 1.0], [after[0], 1.0])
        } else if self.changes(&[Param::VolumeDepth]) {
            Swing::between(before, after)
        } else {
            Swing::default()
        }
    }

    fn loops_briskly(&self, Patch { settings, .. }: &Patch) -> bool {
        let beats =
            settings.choice::<Division>(Param::VolumeSync).beats(self.clock.beats_per_bar());
        let pass_s = beats.map_or(settings.plain(Param::VolumeTime), |beats| {
            beats * 60.0 / self.clock.tempo_bpm()
        });
        self.source != Source::Notes
            && settings.choice::<Trigger>(Param::VolumeTrigger) == Trigger::Song
            && pass_s <= BRISK_S
    }

    /// At each sixth of an octave from 20 Hz.
    fn eq(&self, gains: [f64; 2]) -> Swing {
        let [before, after] = [0, 1].map(|side| {
            let Patch { settings, material, .. } = self.patches[side];
            let is_on = material.eq_mode() != EqMode::Off;
            let amount = if is_on { settings.plain(Param::EqAmount) } else { 0.0 };
            std::array::from_fn::<_, 60, _>(|step| {
                let octaves = 20_f64.log2() + step as f64 / 6.0;
                let db = material.shapes()[CurveId::Eq].curve.value_at(octaves) * amount;
                gains[side] * 10_f64.powf(db.min(48.0) / 20.0)
            })
        });
        Swing::between(before, after).lagging_if(true)
    }

    /// The nearest and the furthest that the source comes, where within 1 m counts as 1 m.
    fn reach_m(Patch { settings, material, .. }: &Patch) -> [f64; 2] {
        let scales =
            if settings.has_room_path() { [0.0, material.paths().furthest_m] } else { [1.0; 2] };
        let added = material.shapes()[CurveId::Distance].curve.clipped_extent(0.0);
        [0, 1].map(|end| {
            let metres = settings.plain(Param::Distance) * scales[end]
                + settings.plain(Param::DistanceDepth) * added[end];
            metres.clamp(NEAR_M, MAX_DISTANCE_M)
        })
    }

    fn path_leaps(&self) -> bool {
        use Param::*;
        let [before, after] = self.patches;
        let params =
            [Path, PathSpace, PathEnds, PathMode, PathSync, PathPhase, PathPosition, Clock];
        (before.settings.has_room_path() || after.settings.has_room_path())
            && (self.changes(&params) || !before.material.has_same_path(&after.material))
    }

    /// Whether nothing but Distance moves the source, with a level that falls no faster than 1 / d.
    fn is_plain_move(&self) -> bool {
        use Param::*;
        self.patches[1].settings.plain(Rolloff) <= 1.0
            && !self.changes(&[Rolloff, Room, DistanceDepth])
            && !self.leaps(CurveId::Distance)
            && !self.path_leaps()
            && !self.gain_meets_old_sound()
            && self.changes(&[Distance])
    }

    /// The synth's Gain comes last, so it also raises what is still in the air or in the room.
    fn gain_meets_old_sound(&self) -> bool {
        let settings = &self.patches[0].settings;
        self.source == Source::Notes
            && (settings.is_on(Param::Doppler) || settings.is_on(Param::Room))
    }

    fn distance(&self, gains: [f64; 2]) -> Swing {
        let [before, after] = [0, 1].map(|side| {
            let settings = &self.patches[side].settings;
            let [near_m, far_m] = Self::reach_m(self.patches[side]);
            // The room's tail is about as loud at any distance.
            let tail = 0.7 * settings.plain(Param::Room);
            [far_m, near_m].map(|metres| {
                gains[side] * metres.powf(-settings.plain(Param::Rolloff)).hypot(tail)
            })
        });
        let leaps = self.path_leaps() || self.leaps(CurveId::Distance);
        let swing =
            if leaps { Swing::across(before, after) } else { Swing::between(before, after) };
        swing.lagging_if(self.path_leaps() || self.gain_meets_old_sound())
    }

    /// What the room's size and decay leave of its first sound and of its tail, beside the direct one.
    fn room(&self) -> Swing {
        let old = &self.patches[0].settings;
        let direct = Self::reach_m(self.patches[0])[1].powf(-old.plain(Param::Rolloff));
        let swing = self.swing(|Patch { settings, .. }| {
            let room = settings.room();
            let lost_db = 60.0 * room.size_m / SOUND_M_PER_S / room.decay_s;
            [0.3, 1.1].map(|detour| {
                direct.hypot(old.plain(Param::Room) * 10_f64.powf(-detour * lost_db / 20.0))
            })
        });
        swing.lagging_if(true)
    }

    fn air(&self) -> Swing {
        let [before, after] = self.patches.map(|patch| {
            let [near_m, far_m] = Self::reach_m(patch);
            [far_m, near_m].map(|metres| (metres - NEAR_M) * patch.settings.plain(Param::Air))
        });
        let treble =
            |air_m: [f64; 2]| air_m.map(|metres| 10_f64.powf(-AIR_DB_PER_M * metres / 20.0));
        let swing = match self.path_leaps() || self.leaps(CurveId::Distance) {
            true => Swing::across(treble(before), treble(after)),
            false => Swing::between(treble(before), treble(after)),
        };
        swing.lagging_if(swing.fall_db > PROMPT_AIR_M * AIR_DB_PER_M)
    }
}
