//! Odd hosts. `cargo xtask stress` runs this for long.

use crate::host::*;
use clack_extensions::render::RenderMode;
use clack_host::events::event_types::*;
use clack_host::prelude::Pckn;
use gyre_dsp::engine::{CurveId, Kind, Param};
use gyre_dsp::{Curve, Direction, Point};
use gyre_formats::Preset;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use std::ffi::CStr;

/// Gain and the EQ can add 72 dB between them, to 64 voices at their loudest.
const LOUDEST: f32 = 1e7;

/// The rest would open ports that are not this test's.
fn harmless() -> impl Iterator<Item = Param> {
    Param::ALL.iter().copied().filter(|param| !param.is_connection())
}

struct Dice(Pcg32);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.next_u32() as usize % count
    }

    /// From 0 to 1, and often at an end.
    fn fraction(&mut self) -> f64 {
        (f64::from(self.0.next_u32()) / f64::from(u32::MAX) * 1.2 - 0.1).clamp(0.0, 1.0)
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())]
    }

    fn value(&mut self, param: Param) -> f32 {
        let value = gyre_plugin::taper::value(param, self.fraction());
        if matches!(param.info().kind, Kind::Number { .. }) { value } else { value.round() }
    }

    fn preset(&mut self) -> Preset {
        let mut preset = Preset::default();
        for param in harmless().filter(|param| *param != Param::Bypass) {
            if self.below(2) == 0 {
                preset.settings.set(param, self.value(param));
            }
        }
        for &id in CurveId::EVERY {
            let within = |range: std::ops::RangeInclusive<f64>, fraction: f64| {
                range.start() + (range.end() - range.start()) * fraction
            };
            let count = self.pick(&[1, 2, 5, 40]);
            let point = |_| {
                let make = self.pick(&[Point::smooth, Point::corner]);
                make(within(id.x_range(), self.fraction()), within(id.y_range(), self.fraction()))
            };
            let curve = Curve::new((0..count).map(point)).unwrap();
            if id != CurveId::Eq || self.below(3) == 0 {
                preset.shapes[id].curve = curve.with_monotonic(self.below(3) > 0);
                preset.shapes[id].sustain =
                    (id != CurveId::Eq && self.below(2) == 0).then(|| self.fraction());
            }
        }
        preset.shapes.set_nodes((0..self.below(6)).map(|_| {
            let direction =
                Direction::degrees(90.0 * self.below(4) as f64, 180.0 * self.fraction() - 90.0);
            (direction, self.value(Param::Distance).into())
        }));
        preset
    }
}

fn add_events(dice: &mut Dice, plugin: &Plugin, audio: &mut Audio, frames: usize) {
    let params: Vec<Param> = harmless().filter(|param| plugin.ids.contains_key(param)).collect();
    let mut times: Vec<usize> =
        (0..dice.pick(&[0, 0, 1, 4, 30])).map(|_| dice.below(frames.max(1))).collect();
    times.sort();
    for frame in times {
        let (time, note) = (
            frame as u32,
            Pckn::new(0_u16, dice.below(3) as u16, dice.below(128) as u16, dice.below(9) as u32),
        );
        let (param, odd) = (dice.pick(&params), dice.pick(&[0.0, 0.3, -120.0, 1e30, f64::NAN]));
        let expression = dice.pick(&[
            NoteExpressionType::Tuning,
            NoteExpressionType::Pan,
            NoteExpressionType::Volume,
        ]);
        match dice.below(9) {
            0..=2 => audio.events.push(&plugin.event(frame, param, dice.value(param))),
            3 => audio.events.push(&ParamValueEvent::new(
                time,
                plugin.ids[&param],
                Pckn::match_all(),
                odd,
            )),
            4 | 5 => audio.events.push(&NoteOnEvent::new(time, note, dice.fraction())),
            6 => audio.events.push(&NoteOffEvent::new(
                time,
                dice.pick(&[note, Pckn::match_all()]),
                0.0,
            )),
            7 => audio.events.push(&NoteExpressionEvent::new(
                time,
                Pckn::match_all(),
                expression,
                odd,
            )),
            _ => audio.events.push(&MidiEvent::new(
                time,
                0,
                [0x80 + dice.below(0x70) as u8, dice.below(128) as u8, dice.below(128) as u8],
            )),
        }
    }
}

/// Returns how many blocks had sound in them.
fn run(id: &CStr, seed: u64) -> usize {
    let (mut dice, mut plugin, mut sounding) = (Dice(Pcg32::new(seed, 0)), Plugin::new(id), 0);
    for _ in 0..2 {
        let (bus, rate) = (
            dice.pick(&plugin.buses()),
            dice.pick(&[
                1234.5, 8000.0, 11_025.0, 44_100.0, 48_000.0, 48_000.0, 88_200.5, 192_000.0,
                768_000.0,
            ]),
        );
        let (mut audio, mut seconds, mut tempo) =
            (plugin.start(bus, rate, RenderMode::Realtime), 0.0, 120.0);
        for block in 0..60 {
            match dice.below(30) {
                0 => audio.processor.reset(),
                1 => assert!(plugin.load(&state_holding(&dice.preset().to_json()))),
                2 => seconds = dice.pick(&[0.0, -4.2, 36_000.0, 2e9, -2e9]),
                3 => {
                    tempo =
                        dice.pick(&[0.0, -60.0, 1.0, 133.3, 1999.0, 1e12, f64::NAN, f64::INFINITY])
                }
                _ => {}
            }
            let frames = dice.pick(&[0, 1, 2, 15, 64, 127, 129, 512, 1000, 8192]);
            for samples in &mut audio.inputs {
                let level = dice.pick(&[0.0, 1.0, 1.0, 1e-40]);
                samples[..frames]
                    .iter_mut()
                    .for_each(|sample| *sample = (dice.fraction() as f32 - 0.5) * level);
                samples[dice.below(2000)] =
                    dice.pick(&[f32::NAN, f32::NEG_INFINITY, f32::MAX, 0.0]);
            }
            add_events(&mut dice, &plugin, &mut audio, frames);
            let mut transport = rolling(seconds, tempo);
            if dice.below(8) == 0 {
                transport.flags = TransportFlags::from_bits_truncate(dice.0.next_u32());
                transport.time_signature_denominator = dice.pick(&[0, 8, 64]);
            }
            audio.block(frames, (dice.below(20) > 0).then_some(&transport));
            plugin.instance.call_on_main_thread_callback();
            seconds += frames as f64 / rate;
            let mut output = audio.outputs.iter().flat_map(|channel| &channel[..frames]);
            assert!(
                output.clone().all(|sample| sample.abs() < LOUDEST),
                "{id:?}, seed {seed}, block {block}"
            );
            sounding += usize::from(output.any(|sample| *sample != 0.0));
        }
        plugin.stop(audio);
    }
    sounding
}

/// A panic inside the engine would be caught, but it allocates, which the host notices.
#[test]
fn random_hosting_gives_finite_bounded_sound_and_allocates_nothing() {
    let runs = std::env::var("GYRE_STRESS_RUNS").map_or(8, |runs| runs.parse().unwrap());
    for id in [EFFECT, SPATIAL, SYNTH] {
        let sounding: usize = (0..runs).map(|seed| run(id, seed)).sum();
        assert!(sounding > 30 * runs as usize, "{id:?} was nearly silent");
    }
}
