//! The laws. Each holds a take with changes against takes in which nothing changes.

use crate::case::{Case, Patch, SongMove};
use crate::host::{Host, Input, Take};
use crate::levels::*;
use gyre_dsp::engine::*;
use std::f64::consts::TAU;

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
    Law { name: "No click", measure: click_db, limit_db: -50.0 },
    Law { name: "One take", measure: stray_from_fresh_render_db, limit_db: -40.0 },
    Law { name: "No blocks", measure: live_against_bounce_db, limit_db: -120.0 },
];

const NOTHING_DB: f64 = f64::NEG_INFINITY;
/// Levels are judged against at least this, so that silence is not compared with silence.
const FAINTEST: f64 = 1e-4;

/// The sound before the first moment and after each, with no change in it.
fn steady_sounds(take: &Take<'_>, input: Input<'_>) -> Vec<Audio> {
    (0..take.patches.len()).map(|moment| take.steady_as(moment).play(input)).collect()
}

/// How much louder noise gets than in any steady take.
fn overshoot_db(take: &Take<'_>) -> f64 {
    let loudest = |audio: &Audio| loudness(audio, take.case.rate_hz);
    let steady = greatest(steady_sounds(take, &noise).iter().map(loudest));
    db(loudest(&take.play(&noise)) / steady.max(FAINTEST))
}

/// The treble that the changes add to a 300 Hz tone, beside the tone's level. Hard gates and fast
/// motion make treble of their own, and a change may meet that at its worst: twice it is allowed.
fn click_db(take: &Take<'_>) -> f64 {
    let rate_hz = take.case.rate_hz;
    let tone =
        |channel, frame| (TAU * 300.0 * frame as f64 / rate_hz + channel as f64).sin() as f32;
    let treble = |audio: &Audio| treble_peak(audio, take.moment_frames[1] - 100, rate_hz);
    let steady = steady_sounds(take, &tone);
    let own_treble = greatest(steady.iter().map(treble));
    let level = greatest(steady.iter().map(peak)).max(FAINTEST);
    db((treble(&take.play(&tone)) - 2.0 * own_treble).max(0.0) / level)
}

/// Whether the manual lists `patch` among those whose sound depends on what came before.
fn has_a_past(patch: &Patch) -> bool {
    let oscillator: OscillatorMode = patch.settings.choice(Param::Oscillator);
    patch.settings.choice::<ClockMode>(Param::Clock) == ClockMode::Free
        || patch.settings.get(Param::Room) > 0.0
        || oscillator == OscillatorMode::Tone
        || (oscillator != OscillatorMode::Off && patch.draws(CurveId::Pitch))
}

/// How long after a seek the sound is that of a fresh render. Filters and delays take longest.
fn landing_s(case: &Case, patches: &[Patch]) -> f64 {
    let is_filtered = |patch: &Patch| {
        patch.draws(CurveId::Eq)
            || patch.settings.is_on(Param::Doppler)
            || patch.settings.choice::<Layout>(Param::Layout) == Layout::Binaural
            || patch.settings.is_on(Param::LookAhead)
            || patch.settings.is_on(Param::Eq)
    };
    let is_alone = case.moments.last().is_some_and(|last| last.after_s > 0.02);
    if is_alone && !patches.iter().any(is_filtered) { 0.005 } else { 0.1 }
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
    let silent_until = first_frame + take.case.frames(landing_s(take.case, &take.patches));
    let sought = Take { silent_until, ..take.clone() };
    let fresh = Take { first_frame, ..sought.steady_as(last) }.play(&|_, _| 1.0);
    db(difference(&sought.play(&|_, _| 1.0), &fresh, first_frame) / peak(&fresh).max(1.0))
}

fn live_against_bounce_db(take: &Take<'_>) -> f64 {
    let bounce = Take { host: Host::Bounce, ..take.clone() }.play(&noise);
    db(difference(&take.play(&noise), &bounce, 0) / peak(&bounce).max(1.0))
}
