//! Every set of vector instructions that this processor has, against plain scalar code.

use super::FORCED;
use crate::engine::{CurveId, Event, Head, Measurement, Note, Source};
use crate::{CircularWave, Direction};
use fearless_simd::Level;
use std::sync::Arc;
use take::{Action, Take, curve, eq_curve};

#[expect(dead_code, reason = "the engine's tests use the rest")]
#[path = "../../tests/engine/take.rs"]
mod take;

fn levels() -> Vec<Level> {
    let best = Level::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let levels = [
        best.as_sse2().map(fearless_simd::Simd::level),
        best.as_sse4_2().map(fearless_simd::Simd::level),
        best.as_avx2().map(fearless_simd::Simd::level),
        best.as_avx512().map(fearless_simd::Simd::level),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let levels = [Some(best)];
    levels.into_iter().flatten().collect()
}

fn agree(what: &str, most_db: f32, render: impl Fn() -> Vec<f32>) {
    FORCED.set(Some(Level::fallback()));
    let plain = render();
    let peak = plain.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    assert!(peak > 0.05, "{what} is silent");
    for level in levels() {
        FORCED.set(Some(level));
        let strays = render().into_iter().zip(&plain).map(|(one, other)| (one - other).abs());
        let stray_db = 20.0 * (strays.max_by(f32::total_cmp).unwrap() / peak).log10();
        println!("{what}, {level:?}: {stray_db:.0} dB");
        assert!(stray_db < most_db, "{what} differs by {stray_db} dB with {level:?}");
    }
}

fn head() -> Arc<Head> {
    let measure = |step: u8| {
        let direction = Direction::degrees(30.0 * f64::from(step), 0.0);
        let left = direction.to_vector()[1] as f32;
        let ears = [left, -left].map(|near| vec![1.0 + near / 2.0, -0.3, near / 5.0]);
        let mut measurement = Measurement::new(direction, ears);
        measurement.delay_samples = [-left, left].map(|far| 20.0 * far.max(0.0));
        measurement
    };
    Arc::new(Head::new(48_000.0, (0..12).map(measure).collect()).unwrap())
}

fn busy(source: Source, layout: &str) -> Take {
    let motion = "spin=3 walk=sphere walk_min=20 path=centripetal elevation=20 volume_time=90";
    let sound = "oscillator=shift pitch_time=70 fm_depth=2 eq_amount=77";
    let take = Take { head: Some(head()), block: 61, ..Take::new(source, motion) };
    take.set(&format!("{sound} layout={layout}"))
        .draw(CurveId::Volume, curve(&[(0.0, 0.2), (0.4, 1.0), (1.0, 0.5)]))
        .draw(CurveId::Pitch, curve(&[(0.0, 0.0), (1.0, 0.5)]))
        .draw(CurveId::Eq, eq_curve(&[(50.0, 5.0), (900.0, -6.0), (8000.0, 3.0)]))
        .at(0.01, Action::Play(Event::NoteOn(Note::midi(0, 57), 1.0)))
        .set_at(0.1, "azimuth=100 gain=-3")
        .set_at(0.2, "bypass=1")
}

#[test]
fn the_engine_sounds_alike() {
    for source in [Source::Stereo, Source::Notes] {
        for layout in ["stereo", "7.1.4", "ambi7", "binaural"] {
            let what = format!("{source:?} in {layout}");
            agree(&what, -100.0, || busy(source, layout).tone(0.25, 997.0).concat());
            let far = busy(source, layout).set("distance=3 rolloff=30 doppler=100 room=100");
            let far = far.draw(CurveId::Distance, curve(&[(0.0, 0.5), (1.0, 0.0)]));
            agree(&format!("{what}, far off"), -80.0, || far.tone(0.25, 997.0).concat());
        }
    }
}

#[test]
fn waves_and_curves_are_alike() {
    agree("the wave", -120.0, || {
        let (mut wave, mut xs, mut ys) = (CircularWave::new(48_000.0), [0.0; 999], [0.0; 999]);
        wave.set_frequency(431.0);
        wave.render(&mut xs[..500], &mut ys);
        let sweep_hz: Vec<f32> = (-250..249).map(|step| 130.0 * step as f32).collect();
        wave.render_modulated(&sweep_hz, &mut xs[500..], &mut ys[500..]);
        [xs, ys].concat()
    });
    agree("a curve", -140.0, || {
        let mut values = [0.0; 999];
        curve(&[(0.0, 0.0), (0.3, 1.0), (0.31, 0.4), (0.9, 0.7)]).render(-0.01, 0.001, &mut values);
        values.map(|value| value as f32).into()
    });
}
