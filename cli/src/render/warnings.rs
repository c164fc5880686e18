//! Telling the user where the result may not be what they meant.

use super::{Options, Patch};
use crate::warn;
use gyre_dsp::Choice;
use gyre_dsp::engine::{
    CurveId, EqMode, Kind, Layout, Material, Param, Scope, Source, Trigger, TriggerSource,
};
use gyre_formats::audio::Bits;
use std::path::Path;

pub fn on_file(path: &Path, note: &str) {
    warn(format_args!("{}: {note}", path.display()));
}

pub fn of_idle_settings(options: &Options, patch: &Patch, source: Source) {
    let settings = &patch.preset.settings;
    let (scope, other) = match source {
        Source::Notes => (Scope::Synth, "audio input"),
        _ => (Scope::Effect, "MIDI input"),
    };
    let idle = Param::ALL
        .iter()
        .filter(|&&param| !param.info().scope.includes(scope) && patch.sets(param));
    let idle: Vec<&str> = idle.map(|param| param.info().id).collect();
    if !idle.is_empty() {
        warn(format_args!("these apply only to {other}, and do nothing here: {}", idle.join(", ")));
    }
    let is_transient = |param: &Param| {
        param.info().kind == Kind::Choice(Trigger::IDS)
            && settings.choice::<Trigger>(*param) == Trigger::Transient
    };
    let waits = source != Source::Notes && Param::ALL.iter().any(is_transient);
    let is_keyed =
        settings.choice::<TriggerSource>(Param::TriggerSource) == TriggerSource::Sidechain;
    match &options.sidechain {
        Some(path) if !waits => {
            on_file(path, "no envelope waits for its hits; try --set volume_trigger=transient")
        }
        None if waits && is_keyed => {
            warn("the envelopes wait for a sidechain; give one with --sidechain")
        }
        _ => {}
    }
    if Param::ALL.iter().any(|&param| param.is_connection() && patch.sets(param)) {
        warn("OSC and head tracking work only in the plugin, and do nothing here");
    }
    if let Some(path) =
        options.sofa.as_ref().filter(|_| patch.layout() != Layout::Binaural && !options.adm)
    {
        on_file(path, "a head is heard only with --layout binaural");
    }
    if let Some(path) =
        options.eq.as_ref().filter(|_| settings.choice::<EqMode>(Param::Eq) == EqMode::Off)
    {
        on_file(path, "the EQ is off; hear it with --set eq=minimum-phase");
    }
}

pub fn of_missed_eq(patch: &Patch, material: &Material) {
    const AUDIBLE_MISS_DB: f64 = 0.5;
    /// Below this, a few decibels more or less are not heard.
    const FLOOR_DB: f64 = -40.0;
    let curve = &patch.preset.shapes[CurveId::Eq].curve;
    let ceiling_db = *CurveId::Eq.y_range().end();
    let response = material.eq_response();
    let misses: Vec<(f32, f64)> =
        (response.iter().filter(|(hz, _)| (20.0..=20_000.0).contains(hz)))
            .map(|&(hz, db)| {
                let drawn_db = curve.value_at(f64::from(hz).log2()).clamp(FLOOR_DB, ceiling_db);
                (hz, (f64::from(db).max(FLOOR_DB) - drawn_db).abs())
            })
            .filter(|&(_, miss_db)| miss_db > AUDIBLE_MISS_DB)
            .collect();
    if let Some((worst_hz, worst_db)) = misses.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        let (low_hz, high_hz) = (misses[0].0, misses[misses.len() - 1].0);
        warn(format_args!(
            "between {low_hz:.0} and {high_hz:.0} Hz the EQ curve is narrower than the filter can resolve; \
             it misses by up to {worst_db:.1} dB, at {worst_hz:.0} Hz"
        ));
    }
}

pub fn of_cut_head(patch: &Patch, rate_hz: f64) {
    let missed_db = patch.head.as_ref().and_then(|head| head.truncation_db(rate_hz));
    if let Some((path, db)) = patch.preset.sofa.as_ref().zip(missed_db) {
        let cause = "its responses are too long to play whole, as with a room in them";
        on_file(path, &format!("{cause}; that moves a third octave by up to {db:.1} dB"));
    }
}

pub fn of_result(options: &Options, patch: &Patch, length_s: f64, peak_db: f32) {
    let late = patch.changes.iter().find(|change| change.seconds > length_s);
    if let Some((path, late)) = options.automation.as_ref().zip(late) {
        on_file(path, &format!("the rows from {} s on come after the sound's end", late.seconds));
    }
    if peak_db > 0.0 {
        let fate =
            if options.bits == Bits::Float32 { "will clip when played" } else { "is clipped" };
        let over_db = (peak_db * 10.0).ceil() / 10.0;
        let gain_db = patch.preset.settings.get(Param::Gain) - over_db;
        on_file(
            &options.output,
            &format!("it peaks at +{over_db:.1} dBFS and {fate}; try --set gain={gain_db:.1}"),
        );
    }
}

pub fn of_faults(count: u32) {
    if count > 0 {
        warn(format_args!(
            "the sound was not finite {count} time(s), and is silent there; this is a fault in Gyre, \
             so please report it with the command that you ran"
        ));
    }
}
