//! A made-up head, with a delay and a shadow between its ears.

use gyre_dsp::Direction;
use gyre_dsp::engine::{Designer, EqMode, Head, Measurement, Shapes};
use std::sync::{Arc, LazyLock};

pub fn head() -> &'static Arc<Head> {
    static HEAD: LazyLock<Arc<Head>> = LazyLock::new(|| {
        const COUNT: usize = 60;
        let measure = |index: usize| {
            let height = 1.0 - (2 * index + 1) as f64 / COUNT as f64;
            let direction = Direction::degrees(137.508 * index as f64, height.asin().to_degrees());
            let response = |side: f64| {
                let nearness = side * direction.to_vector()[1];
                let mut taps = vec![0.0; 96];
                taps[(30.0 - 15.0 * nearness) as usize] =
                    ((1.0 + 0.7 * nearness) / 2.0).sqrt() as f32;
                taps
            };
            Measurement::new(direction, [1.0, -1.0].map(response))
        };
        let head = Arc::new(Head::new(48_000.0, (0..COUNT).map(measure).collect()).unwrap());
        // A head keeps its table for a rate only while some material holds that.
        for rate_hz in [44_100.0, 48_000.0, 96_000.0] {
            std::mem::forget(Designer::new(rate_hz).design(
                &Shapes::default(),
                EqMode::Off,
                Some(&head),
            ));
        }
        head
    });
    &HEAD
}
