use crate::midi_files;
use crate::signal::{db, difference_db, noise, peak, power_db, sine};
use crate::studio::Studio;
use gyre_dsp::engine::{Param, Scope};
use gyre_formats::library::factory;

/// A chord under hits of noise.
fn music() -> Vec<f32> {
    const FRAMES: usize = 4 * 48_000;
    let mut music = noise(1, FRAMES);
    music.iter_mut().zip(0..).for_each(|(sample, frame)| *sample *= 0.999_f32.powi(frame % 24_000));
    for hz in [55.0, 220.0, 330.0, 554.0, 1760.0] {
        music
            .iter_mut()
            .zip(sine(hz, 0.04, 48_000.0, FRAMES))
            .for_each(|(sample, tone)| *sample += tone);
    }
    music
}

#[test]
fn every_preset_is_finite_audible_and_at_most_six_decibels_louder() {
    // Like channels add up the most when a preset brings them together.
    let input = [music(), music()];
    let studio = Studio::with_input(&input);
    let chord = [0, 0x90, 48, 100, 0, 64, 100, 0, 67, 100, 0x83, 0x10, 0xB0, 123, 0];
    studio.write("song.mid", midi_files::file(0, [0, 100], &[&chord]));
    // What the synth has for an input is the notes, so it is held against its plain sine.
    let plain = studio.render("song.mid", "").channels;
    for entry in factory() {
        let (file, before) = if entry.scope == Scope::Synth {
            ("song.mid", &plain[..])
        } else {
            ("in.wav", &input[..])
        };
        let is_keyed = entry.preset.settings.get(Param::TriggerSource) != 0.0;
        let key = if is_keyed { " --sidechain in.wav" } else { "" };
        let options = format!("--preset {}{key}", entry.name.replace(' ', "-"));
        let mut after = studio.render(file, &options).channels;
        let peak_db = db(peak(&after.concat()) / peak(&before.concat()));
        after.iter_mut().for_each(|channel| channel.resize(before[0].len(), 0.0));
        let level_db = power_db(&after) - power_db(before);
        assert!(
            (-18.0..6.0).contains(&level_db) && peak_db < 6.0,
            "{}: {level_db:.1} dB, peak {peak_db:.1} dB",
            entry.name
        );
        assert!(difference_db(&after, before) > -40.0, "{} does nothing", entry.name);
    }
}
