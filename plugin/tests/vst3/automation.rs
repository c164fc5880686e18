use crate::host::*;
use crate::measure::*;
use gyre_dsp::engine::Param;
use vst3::Steinberg::Vst::SpeakerArr::*;

/// The azimuth at each frame, when every block of 4096 frames has one point, on its last frame.
fn follow(ends: &[f32]) -> Vec<f64> {
    let mut plugin = Plugin::with(EFFECT, &format!(r#""glide": 0, "azimuth": {}"#, ends[0]));
    assert!(plugin.ask_for(kMono, kAmbi1stOrderACN));
    plugin.start();
    let block = |end: &f32| {
        plugin.automate(Param::Azimuth, &[(4095, *end)]);
        plugin.block(4096, |_, _| 1.0)
    };
    let gains = ends.iter().map(block).reduce(joined).unwrap();
    (0..gains[0].len()).map(|frame| direction(&gains, frame).azimuth().as_degrees()).collect()
}

#[test]
fn a_queue_is_heard_as_the_line_between_its_points() {
    let azimuths = follow(&[10.0, 50.0, 90.0, 90.0]);
    // The shortest glide is 240 frames, in which the line moves 2.3°. A staircase is up to 40° off.
    let drawn = |frame: usize| (10.0 + 40.0 * (frame as f64 / 4096.0 - 1.0)).clamp(10.0, 90.0);
    below(
        worst(azimuths.iter().enumerate().map(|(at, heard)| (heard - drawn(at)).abs())),
        3.0,
        "lag",
    );
    let speeds = azimuths[6000..12_000].windows(65).map(|part| (part[64] - part[0]) / 64.0);
    below(worst(speeds.map(|speed| (speed * 4096.0 / 40.0 - 1.0).abs())), 0.01, "unevenness");
}

#[test]
fn a_line_across_the_seam_stays_at_the_rear() {
    let azimuths = follow(&[170.0, -170.0, -170.0]);
    below(worst(azimuths.iter().map(|heard| (heard - 180.0).abs())), 10.01, "from the rear");
    below((azimuths[azimuths.len() - 1] - 190.0).abs(), 1e-3, "it arrives");
}

#[test]
fn queues_and_notes_are_merged_in_order_of_time() {
    let mut plugin = Plugin::new(SYNTH);
    plugin.start();
    plugin.automate(Param::Gain, &[(2000, 0.0), (2001, -60.0)]);
    plugin.automate(Param::Azimuth, &[(0, 90.0)]);
    plugin.play(0, 69, 0.0);
    plugin.notes[0].sampleOffset = 77;
    let [left, right] = &plugin.block(8192, noise)[..] else { panic!() };
    assert_eq!(right.iter().position(|sample| *sample != 0.0), Some(77));
    assert!(peak(left) < 1e-6 && peak(&right[1800..2000]) > 0.25 && peak(&right[7000..]) < 3e-4);
}

#[test]
fn a_block_of_no_frames_takes_its_parameters() {
    let mut plugin = Plugin::new(EFFECT);
    plugin.start();
    plugin.automate(Param::Gain, &[(0, -6.0)]);
    plugin.block(0, noise);
    assert_eq!(plugin.preset().settings.get(Param::Gain), -6.0);
    below((db(plugin.block(1, |_, _| 1.0)[0][0].into()) + 6.0).abs(), 1e-4, "gain");
}

#[test]
fn automation_is_not_sent_back_to_the_host() {
    let mut plugin = Plugin::new(EFFECT);
    plugin.start();
    plugin.automate(Param::Azimuth, &[(0, 90.0)]);
    plugin.block(64, |_, _| 1.0);
    assert_eq!(plugin.told.take(), []);
}

#[test]
fn the_angles_are_flagged_as_wrapping_and_the_choices_as_lists() {
    use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kIsList, kIsWrapAround};
    use vst3::Steinberg::Vst::{IEditControllerTrait, ParameterInfo};
    let plugin = Plugin::new(EFFECT);
    let flagged = |flag| -> Vec<_> {
        let info = |index| unsafe {
            let mut info: ParameterInfo = std::mem::zeroed();
            plugin.controller.getParameterInfo(index, &mut info);
            (info.flags & flag != 0).then_some(info.id)
        };
        (0..plugin.ids.len() as i32).filter_map(info).collect()
    };
    assert_eq!(
        flagged(kIsWrapAround),
        [Param::Azimuth, Param::Elevation].map(|own| plugin.id(own))
    );
    let is_list = |param| flagged(kIsList).contains(&plugin.id(param));
    assert!([Param::Layout, Param::Route, Param::Eq].into_iter().all(is_list));
    assert!(![Param::Gain, Param::WalkSeed, Param::Bypass].into_iter().any(is_list));
}
