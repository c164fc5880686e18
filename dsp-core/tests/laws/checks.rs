//! The laws. Each holds a take with changes against takes in which nothing changes.

use crate::case::{Case, Patch, SongMove};
use crate::host::{Host, Input, Take};
use crate::levels::*;
use gyre_dsp::engine::*;
use std::f64::consts::TAU;
use std::sync::LazyLock;

pub struct Law {
    pub name: &'static str,
    /// What the case measures, in dB.
    pub measure: fn(&Take<'_>) -> f64,
    pub limit_db: f64,
}

/// "Together" has no entry of its own. Changes that reach the sound apart make it louder on the
/// way, or leave it unlike a fresh render when they should be over.
pub const LAWS: [Law; 4] = [
    Law { name: "Safe", measure: overshoot_db, limit_db: 3.0 },
    Law { name: "No click", measure: click_db, limit_db: CLICK_DB },
    Law { name: "One take", measure: stray_from_fresh_render_db, limit_db: -40.0 },
    Law { name: "No blocks", measure: live_against_bounce_db, limit_db: -120.0 },
];

const CLICK_DB: f64 = -50.0;
/// On surround speakers, a fast move makes a corner at each that it passes. That may be this much more.
const SPEAKER_CORNER_DB: f64 = 10.0;
/// Every eighth of an octave from 10 Hz.
static AUDIBLE_HZ: LazyLock<[f64; 91]> =
    LazyLock::new(|| std::array::from_fn(|step| 10.0 * (step as f64 / 8.0).exp2()));
const NOTHING_DB: f64 = f64::NEG_INFINITY;
/// Levels are judged against at least this, so that silence is not compared with silence.
const FAINTEST: f64 = 1e-4;

/// The sound before the first moment and after each, with no change in it.
fn steady_sounds(take: &Take<'_>, input: Input<'_>) -> Vec<Audio> {
    (0..take.patches.len()).map(|moment| take.steady_as(moment).play(input)).collect()
}

/// The most by which an EQ of the take raises one frequency over another, among those `from_hz`.
fn eq_slant_db(take: &Take<'_>, from_hz: &[f64]) -> f64 {
    greatest(take.patches.iter().map(|Patch { settings, shapes }| {
        let db_at = |hz: f64| {
            shapes[CurveId::Eq].curve.value_at(hz.log2()) * f64::from(settings.get(Param::EqAmount))
                / 100.0
        };
        let highest = AUDIBLE_HZ.iter().map(|hz| db_at(*hz)).fold(f64::MIN, f64::max);
        greatest(from_hz.iter().map(|hz| highest - db_at(*hz)))
    }))
}

/// How much louder noise gets than in any steady take.
///
/// A note or a tone whose pitch or timbre changes may pass over the EQ's highest point on its way.
fn overshoot_db(take: &Take<'_>) -> f64 {
    let loudest = |audio: &Audio| loudness(audio, take.case.rate_hz);
    let steady = greatest(steady_sounds(take, &noise).iter().map(loudest));
    let has_tone = |patch: &Patch| oscillator(patch) == OscillatorMode::Tone;
    let is_pitched = take.case.source == Source::Notes || take.patches.iter().any(has_tone);
    let passed_db = if is_pitched { eq_slant_db(take, &*AUDIBLE_HZ) } else { 0.0 };
    db(loudest(&take.play(&noise)) / steady.max(FAINTEST)) - passed_db
}

/// What the changes add above 3 kHz to a 300 Hz tone, beside the level that the EQ could give it.
///
/// Hard gates and fast motion make treble of their own, and a change may meet that at its worst:
/// twice it is allowed. So is a sixth of what they make from an octave above the tone, as a leap in
/// their speed bends the wave. A hard cut is far above both.
fn click_db(take: &Take<'_>) -> f64 {
    let (rate_hz, first_frame) = (take.case.rate_hz, take.moment_frames[1] - 100);
    let tone =
        |channel, frame| (TAU * 300.0 * frame as f64 / rate_hz + channel as f64).sin() as f32;
    let level = greatest(steady_sounds(take, &tone).iter().map(peak)).max(FAINTEST);
    let treble = peak_above(3000.0, &take.play(&tone), first_frame, rate_hz) / level;
    if db(treble) < CLICK_DB {
        return db(treble);
    }
    // A patch that ends up silenced, or with no direction, is still heard while it fades.
    let openings = {
        use Param::*;
        [(Bypass, 0.0), (Mute, 0.0), (Distance, 1.0), (Size, 0.0), (Width, 0.0), (VolumeDepth, 0.0)]
    };
    let own_treble = greatest([2, 5, 6].into_iter().flat_map(|count| {
        let mut open = take.clone();
        for patch in &mut open.patches {
            openings[..count].iter().for_each(|(param, value)| patch.settings.set(*param, *value));
        }
        steady_sounds(&open, &tone).into_iter().map(|audio| {
            let above = |hz| peak_above(hz, &audio, first_frame, rate_hz);
            (2.0 * above(3000.0) + above(600.0) / 6.0) / peak(&audio).max(1e-12)
        })
    }));
    let has_speakers = |Patch { settings, shapes }: &Patch| {
        let layout = settings.choice::<Layout>(Param::Layout).on_bus(take.case.outputs);
        shapes.speakers.is_some() || layout.speakers().len() > 2
    };
    let corner_db = if take.patches.iter().any(has_speakers) { SPEAKER_CORNER_DB } else { 0.0 };
    db((treble - own_treble).max(0.0)) - eq_slant_db(take, &[300.0]) - corner_db
}

fn oscillator(patch: &Patch) -> OscillatorMode {
    patch.settings.choice(Param::Oscillator)
}

/// Whether the manual lists `patch` among those whose sound depends on what came before.
fn has_a_past(patch: &Patch) -> bool {
    let oscillator = oscillator(patch);
    let buzzes = |time, sync| {
        let beats = patch.settings.choice::<Division>(sync).beats(4.0);
        beats.map_or(patch.settings.get(time) < 100.0, |beats| beats < 0.2)
    };
    patch.settings.choice::<ClockMode>(Param::Clock) == ClockMode::Free
        || patch.settings.get(Param::Room) > 0.0
        || (patch.draws(CurveId::Distance) && buzzes(Param::DistanceTime, Param::DistanceSync))
        || (patch.settings.has_room_path() && buzzes(Param::PathTime, Param::PathSync))
        || oscillator == OscillatorMode::Tone
        || (oscillator != OscillatorMode::Off && patch.draws(CurveId::Pitch))
}

/// How long after a seek the sound is that of a fresh render. Filters and delays take longest,
/// and the level that follows a fast distance is a filter too.
fn landing_s(case: &Case, patches: &[Patch]) -> f64 {
    let is_filtered = |patch: &Patch| {
        patch.draws(CurveId::Eq)
            || patch.draws(CurveId::Distance)
            || patch.settings.has_room_path()
            || patch.shapes.speakers.is_some()
            || patch.settings.is_on(Param::VolumeBand)
            || oscillator(patch) == OscillatorMode::Shift
            || patch.settings.is_on(Param::Doppler)
            || patch.settings.choice::<Layout>(Param::Layout) == Layout::Binaural
            || patch.settings.is_on(Param::LookAhead)
            || patch.settings.is_on(Param::Eq)
    };
    let is_alone = case.moments.last().is_some_and(|last| last.after_s > 0.02);
    let is_plain = case.source != Source::Notes && !patches.iter().any(is_filtered);
    if is_alone && is_plain { 0.005 } else { 0.3 }
}

/// How far gain and direction are from a render that starts where the last moment's seek lands.
/// Neither is played to before then, so that there are no tails.
fn stray_from_fresh_render_db(take: &Take<'_>) -> f64 {
    let last = take.case.moments.len();
    let rolled = take.case.moments.iter().all(|moment| moment.song != Some(SongMove::Stop));
    let has_leapt = match take.case.moments[last - 1].song {
        Some(SongMove::Seek(_)) => true,
        Some(SongMove::Loop(_)) => rolled,
        _ => false,
    };
    if !has_leapt || take.patches.iter().any(has_a_past) {
        return NOTHING_DB;
    }
    let first_frame = take.moment_frames[last];
    let landed = first_frame + take.case.frames(landing_s(take.case, &take.patches));
    // The air's filter, which is still on its way, is over the input's start by then.
    let silent_until = landed - take.case.frames(0.003);
    let sought = Take { silent_until, ..take.clone() };
    let fresh = Take { first_frame, ..sought.steady_as(last) }.play(&|_, _| 1.0);
    db(difference(&sought.play(&|_, _| 1.0), &fresh, landed) / peak(&fresh).max(1.0))
}

fn live_against_bounce_db(take: &Take<'_>) -> f64 {
    let bounce = Take { host: Host::Bounce, ..take.clone() }.play(&noise);
    // Gain raises the rounding of all that comes before it, even where the EQ has left little sound.
    let gain_db = greatest(take.patches.iter().map(|patch| patch.settings.get(Param::Gain).into()));
    // An hour into a song, an envelope at an audio rate has made millions of passes, and rounds more.
    let times = || CurveId::EVERY.iter().filter_map(|id| id.envelope()).map(|own| own.time);
    let hums = |patch: &Patch| times().any(|time| patch.settings.get(time) < 20.0);
    let rounding_db = if take.patches.iter().any(hums) { 20.0 } else { 0.0 };
    db(difference(&take.play(&noise), &bounce, 0)) - db(peak(&bounce)).max(gain_db) - rounding_db
}
