use crate::host::*;
use crate::measure::*;
use crate::take::eq_curve;
use clack_extensions::render::RenderMode;
use clack_extensions::tail::{PluginTail, TailLength};
use gyre_dsp::engine::{CurveId, Param};
use gyre_formats::Preset;

fn drawn() -> Preset {
    let mut preset = Preset::default();
    preset.shapes[CurveId::Eq].curve = eq_curve(&[(40.0, 9.0), (300.0, -9.0), (3000.0, 3.0)]);
    preset
}

#[test]
fn a_flat_linear_phase_eq_is_the_input_after_the_reported_delay() {
    for rate in [44_100.0, 96_000.0] {
        let mut plugin = Plugin::with(
            EFFECT,
            &Preset::from_json(r#"{"format": 1, "parameters": {"eq": "linear-phase"}}"#).unwrap(),
        );
        let output = plugin.start((2, 2), rate, RenderMode::Realtime).render(0.6, noise);
        let input = [0, 1]
            .map(|channel| (0..10_000).map(|frame| noise(channel, frame)).collect::<Vec<_>>());
        below(difference_db(&from_frame(&output, plugin.latency()), &input), -120.0, rate);
        assert!(plugin.latency() > 0);
    }
}

#[test]
fn a_new_latency_asks_for_a_restart_and_comes_only_with_that() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio = plugin.start_live((2, 2));
    audio.events.push(&plugin.event(0, Param::Eq, 1.0));
    // The design comes from another thread, in its own time.
    while !plugin.asked(|host| &host.restart) {
        audio.block(64, None);
        std::thread::yield_now();
    }
    let delay = |audio: &mut Audio| {
        let output = audio.render(0.5, |_, frame| f32::from(frame == 0));
        output[0].iter().position(|sample| *sample != 0.0).unwrap()
    };
    assert_eq!((delay(&mut audio), plugin.latency()), (0, 0));
    plugin.stop(audio);
    assert_eq!((delay(&mut plugin.start_live((2, 2))), plugin.latency()), (16_384, 16_384));
    assert!(plugin.asked(|host| &host.latency_changed) && !plugin.asked(|host| &host.restart));
}

#[test]
fn a_thousand_instances_are_removed_just_after_a_change() {
    for round in 0..1000 {
        let (id, inputs) = if round % 50 == 0 { (SYNTH, 0) } else { (EFFECT, 2) };
        let mut plugin = Plugin::new(id);
        let mut audio = plugin.start_live((inputs, 2));
        audio.events.push(&plugin.event(0, Param::Azimuth, 33.0));
        audio.events.push(&plugin.event(0, Param::Eq, 1.0));
        audio.block(1, None);
        plugin.stop(audio);
        assert!(plugin.document().contains(r#""azimuth": 33,"#));
    }
}

#[test]
fn a_new_tail_is_announced() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio = plugin.start_live((2, 2));
    audio.block(64, None);
    assert!(!plugin.asked(|host| &host.tail_changed));
    audio.events.push(&plugin.event(0, Param::Oscillator, 1.0));
    audio.block(64, None);
    assert!(plugin.asked(|host| &host.tail_changed));
}

#[test]
fn removing_an_instance_that_awaits_a_design_harms_neither_the_host_nor_the_others() {
    let mut stays = Plugin::with(EFFECT, &drawn());
    let mut audio = stays.start_live((2, 2));
    for _ in 0..10 {
        let mut goes = Plugin::with(EFFECT, &drawn());
        let mut audio = goes.start_live((2, 2));
        for mode in [1.0, 0.0, 1.0] {
            audio.events.push(&goes.event(0, Param::Eq, mode));
            audio.block(1, None);
        }
        goes.stop(audio);
    }
    audio.events.push(&stays.event(0, Param::Eq, 1.0));
    assert!((0..30_000).any(|_| {
        audio.block(1, None);
        std::thread::sleep(std::time::Duration::from_millis(1));
        stays.asked(|host| &host.restart)
    }));
}

#[test]
fn two_bounces_with_amount_automated_are_identical_and_match_real_time() {
    let bounce = |mode| {
        let mut plugin = Plugin::with(EFFECT, &drawn());
        let mut audio = plugin.start((2, 2), 48_000.0, mode);
        let block = |block: usize| {
            audio.events.push(&plugin.event(
                block % 200,
                Param::EqAmount,
                200.0 - 2.3 * block as f32,
            ));
            (0..256).for_each(|frame| audio.inputs[0][frame] = noise(block, frame));
            audio.block(256, None);
            audio.outputs[0][..256].to_vec()
        };
        (0..170).flat_map(block).collect::<Vec<f32>>()
    };
    let first = bounce(RenderMode::Offline);
    assert!(first == bounce(RenderMode::Offline) && first == bounce(RenderMode::Realtime));
    let treble_db = |part: &[f32]| {
        db(part.windows(2).map(|pair| f64::from(pair[1] - pair[0]).powi(2)).sum()) / 2.0
    };
    // From about 160 % to about -180 % of a 3 dB shelf.
    let swing_db = treble_db(&first[4000..7000]) - treble_db(&first[40_000..43_000]);
    below((swing_db - 10.2).abs(), 1.0, "Amount is heard");
}

#[test]
fn the_reported_tail_covers_all_that_rings() {
    let tail = |preset: &Preset| {
        let mut plugin = Plugin::with(EFFECT, preset);
        let mut audio = plugin.start_live((2, 2));
        let output = audio.render(1.0, |_, frame| f32::from(frame == 0));
        let last_heard = output[0].iter().rposition(|sample| sample.abs() > 1e-7).unwrap() as u32;
        (plugin.extension::<PluginTail>().get(&audio.processor.plugin_handle()), last_heard)
    };
    assert_eq!(tail(&Preset::default()), (TailLength::Finite(0), 0));
    let mut preset = drawn();
    for param in [Param::EqAmount, Param::Eq, Param::Layout] {
        preset.settings.set(param, if param == Param::Eq { 1.0 } else { 2.0 });
        let (reported, last_heard) = tail(&preset);
        assert!(
            reported.is_finite() && (100..=reported.to_raw()).contains(&last_heard),
            "{param:?}"
        );
    }
    preset.settings.set(Param::Oscillator, 1.0);
    assert!(tail(&preset).0.is_infinite());
}

#[test]
fn look_ahead_waits_for_a_restart_and_the_sidechain_ducks_on_its_hit() {
    let json = r#"{"format": 2, "parameters": {"volume_trigger": "transient", "trigger_source": "sidechain"},
        "curves": {"volume": {"points": [[0, 0, "corner"], [0.5, 0, "corner"], [1, 1, "corner"]]}}}"#;
    let mut plugin = Plugin::with(EFFECT, &gyre_formats::Preset::from_json(json).unwrap());
    let mut audio = plugin.start_live((2, 2));
    audio.events.push(&plugin.event(0, Param::LookAhead, 5.0));
    let began = std::time::Instant::now();
    while !plugin.asked(|requests| &requests.restart) {
        assert!(audio.render(0.01, noise)[0][7] == noise(0, 7) && began.elapsed().as_secs() < 60);
    }
    assert_eq!(plugin.latency(), 0);
    plugin.stop(audio);
    let mut audio = plugin.start_live((2, 2));
    assert_eq!(plugin.latency(), 240);
    audio.inputs.iter_mut().for_each(|channel| channel.fill(1.0));
    audio.sidechain[1][1000..].fill(0.5);
    audio.block(2000, None);
    assert_eq!([239, 240, 999, 1240].map(|frame| audio.outputs[0][frame]), [0.0, 1.0, 1.0, 0.0]);
}

#[test]
fn a_curve_that_needs_a_longer_filter_waits_for_a_restart() {
    let json = r#"{"format": 2, "parameters": {"eq": "linear-phase", "eq_latency": "shortest"}}"#;
    let mut preset = Preset::from_json(json).unwrap();
    let mut plugin = Plugin::with(EFFECT, &preset);
    let delay = |audio: &mut Audio| {
        let output = audio.render(0.5, |_, frame| f32::from(frame == 0)).swap_remove(0);
        (0..output.len()).max_by(|a, b| output[*a].total_cmp(&output[*b])).unwrap()
    };
    let mut audio = plugin.start_live((2, 2));
    preset.shapes = drawn().shapes;
    assert!(plugin.load(&state_holding(&preset.to_json())) && plugin.asked(|host| &host.restart));
    assert_eq!((delay(&mut audio), plugin.latency()), (512, 512));
    plugin.stop(audio);
    let heard = delay(&mut plugin.start_live((2, 2)));
    assert!(heard == plugin.latency() && (1024..16_384).contains(&heard), "{heard}");
}
