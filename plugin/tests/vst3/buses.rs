use crate::host::*;
use crate::measure::*;
use gyre_dsp::engine::Param;
use vst3::Steinberg::Vst::SpeakerArr::*;
use vst3::Steinberg::Vst::*;

const AMBISONIC: [u64; 7] = [
    kAmbi1stOrderACN,
    kAmbi2cdOrderACN,
    kAmbi3rdOrderACN,
    kAmbi4thOrderACN,
    kAmbi5thOrderACN,
    kAmbi6thOrderACN,
    kAmbi7thOrderACN,
];

fn gains(output: u64, azimuth: f32, elevation: f32) -> Vec<f32> {
    let mut plugin =
        Plugin::with(EFFECT, &format!(r#""azimuth": {azimuth}, "elevation": {elevation}"#));
    assert!(plugin.ask_for(kMono, output));
    assert_eq!(plugin.arrangements(), [kMono, output]);
    plugin.start();
    plugin.block(1, |_, _| 1.0).concat()
}

#[test]
fn a_source_aimed_at_a_speaker_comes_out_of_the_channel_with_its_name() {
    let front = [(kSpeakerL, kSpeakerR, 30.0, 0.0), (kSpeakerC, kSpeakerC, 0.0, 0.0)];
    let round = [(kSpeakerSl, kSpeakerSr, 90.0, 0.0), (kSpeakerLs, kSpeakerRs, 135.0, 0.0)];
    let top = [(kSpeakerTfl, kSpeakerTfr, 45.0, 30.0), (kSpeakerTrl, kSpeakerTrr, 135.0, 30.0)];
    let surround = [(kSpeakerLs, kSpeakerRs, 110.0, 0.0), (kSpeakerTfl, kSpeakerTfr, 30.0, 30.0)];
    let middle = (kSpeakerTsl, kSpeakerTsr, 90.0, 45.0);
    let system_h = [
        front[1],
        (kSpeakerL, kSpeakerR, 60.0, 0.0),
        (kSpeakerLc, kSpeakerRc, 30.0, 0.0),
        (kSpeakerCs, kSpeakerCs, 180.0, 0.0),
        (kSpeakerTc, kSpeakerTc, 0.0, 90.0),
        (kSpeakerTfc, kSpeakerTfc, 0.0, 30.0),
        (kSpeakerTrc, kSpeakerTrc, 180.0, 30.0),
        (kSpeakerTsl, kSpeakerTsr, 90.0, 30.0),
        (kSpeakerBfl, kSpeakerBfr, 45.0, -30.0),
        (kSpeakerBfc, kSpeakerBfc, 0.0, -30.0),
    ];
    for (arrangement, pairs) in [
        (kStereo, vec![(kSpeakerL, kSpeakerR, 90.0, 0.0)]),
        (k40Music, vec![(kSpeakerL, kSpeakerR, 45.0, 0.0), round[1]]),
        (k51, vec![front[0], front[1], (kSpeakerLs, kSpeakerRs, 110.0, 0.0)]),
        (k71Music, [front, round].concat()),
        (k71_4, [front, round, top].concat()),
        (k51_2, [front, surround].concat()),
        (k51_4, [&front[..], &surround, &[(kSpeakerTrl, kSpeakerTrr, 110.0, 30.0)]].concat()),
        (k71_2, [&front[..], &round, &[middle]].concat()),
        (k91_6, [front, round, top, [middle, (kSpeakerLc, kSpeakerRc, 60.0, 0.0)]].concat()),
        (k91_6_W, [front, round, top, [middle, (kSpeakerLw, kSpeakerRw, 60.0, 0.0)]].concat()),
        (k222, [&round[..], &top, &system_h].concat()),
    ] {
        for (left, right, azimuth, elevation) in pairs {
            for (speaker, azimuth) in [(left, -azimuth), (right, azimuth)] {
                let channel = (arrangement & (speaker - 1)).count_ones() as usize;
                let gain = gains(arrangement, azimuth, elevation)[channel];
                assert!(gain > 0.9999, "{arrangement:#x} at {azimuth}°: {gain}");
            }
        }
    }
}

#[test]
fn every_ambisonic_arrangement_gets_ambix_of_its_order() {
    for (order, arrangement) in (1..).zip(AMBISONIC) {
        let gains = gains(arrangement, 70.0, 25.0);
        let channels: Vec<_> = gains.iter().map(|gain| vec![*gain]).collect();
        below(degrees_off(direction(&channels, 0), 70.0, 25.0), 1e-3, "direction");
        // In SN3D the squares of each degree add up to 1.
        let power: f32 = gains[order * order..].iter().map(|gain| gain * gain).sum();
        below(f64::from(power - 1.0).abs(), 1e-5, "the highest degree");
    }
}

#[test]
fn what_cannot_be_served_is_refused_and_the_nearest_is_offered() {
    let plugin = Plugin::new(EFFECT);
    for (asked, offered) in [
        ([kStereo, k71Cine], [kStereo, k71Music]),
        ([kStereo, k31Cine], [kStereo, kAmbi1stOrderACN]),
        ([kMono, kMono], [kMono, kStereo]),
        ([k50, k50], [k51, k51]),
        ([k51, kStereo], [kStereo, kStereo]),
        ([k40Music, kAmbi1stOrderACN], [kAmbi1stOrderACN; 2]),
    ] {
        assert!(!plugin.ask_for(asked[0], asked[1]));
        assert_eq!(plugin.arrangements(), offered);
        assert!(plugin.ask_for(offered[0], offered[1]));
    }
    assert_eq!(Plugin::new(SPATIAL).arrangements(), [kStereo, kAmbi3rdOrderACN]);
    assert!(Plugin::new(SYNTH).ask_for(0, kAmbi7thOrderACN));
}

#[test]
fn a_bus_with_no_name_plays_by_its_width_as_released() {
    assert_eq!(gains(0xFFFF, 70.0, 25.0), gains(kAmbi3rdOrderACN, 70.0, 25.0));
    assert_eq!(gains(0xFFF, 70.0, 25.0), gains(k71_4, 70.0, 25.0));
}

#[test]
fn the_songs_speakers_take_a_wider_bus_by_number_and_a_narrower_one_loses_no_sound() {
    let ring = r#"{"format": 2, "speakers": "ring-7", "parameters": {"azimuth": -51.42857}}"#;
    for (arrangement, loudest) in [(k71Music, 6), (k222, 6), (kStereo, 0)] {
        let mut plugin = Plugin::new(EFFECT);
        assert!(plugin.load(&state_holding(ring)) && plugin.ask_for(kMono, arrangement));
        plugin.start();
        let gains = plugin.block(1, |_, _| 1.0).concat();
        let power: f32 = gains.iter().map(|gain| gain * gain).sum();
        assert!(gains[loudest] > 0.95 && (power - 1.0).abs() < 1e-3, "{gains:?}");
        assert!(gains.iter().skip(7).all(|gain| *gain == 0.0));
    }
}

#[test]
fn bypass_passes_every_channel() {
    for arrangement in [k40Music, k71Music, kAmbi7thOrderACN] {
        let mut plugin = Plugin::new(EFFECT);
        assert!(plugin.ask_for(arrangement, arrangement));
        plugin.start();
        plugin.automate(Param::Bypass, &[(0, 1.0)]);
        for (channel, samples) in plugin.block(100, noise).iter().enumerate() {
            assert!((0..100).all(|frame| samples[frame] == noise(channel, frame)));
        }
    }
}

#[test]
fn a_mono_sidechain_ducks_on_time_even_if_it_shares_a_buffer_with_an_output() {
    let mut plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&state_holding(
        r#"{"format": 2, "parameters": {"volume_trigger": "transient", "trigger_source": "sidechain", "look_ahead": 5},
        "curves": {"volume": {"points": [[0, 0, "corner"], [0.5, 0, "corner"], [1, 1, "corner"]]}}}"#
    )));
    let ask = |mut inputs: [u64; 2]| unsafe {
        plugin.processor.setBusArrangements(inputs.as_mut_ptr(), 2, &mut { kStereo }, 1) == 0
    };
    assert!(!ask([kStereo, k51]) && ask([kStereo, kMono]));
    plugin.start();
    assert_eq!(plugin.latency(), 240);
    plugin.sidechain = Some((0..2000).map(|frame| f32::from(frame >= 1000)).collect());
    let output = plugin.block(2000, |_, _| 1.0);
    assert_eq!([239, 240, 999, 1240].map(|frame| output[1][frame]), [0.0, 1.0, 1.0, 0.0]);
}
