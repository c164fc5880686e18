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
        (k220, [&round[..], &top, &system_h].concat()),
        (k30Cine, front.into()),
        (k40Cine, vec![front[0], front[1], system_h[3]]),
        (k50, vec![front[0], front[1], surround[0]]),
        (k71Cine, vec![front[0], front[1], surround[0], (kSpeakerLc, kSpeakerRc, 15.0, 0.0)]),
        (k101Cine, [front, round, [system_h[3], (kSpeakerLc, kSpeakerRc, 15.0, 0.0)]].concat()),
        (k70_2, [&front[..], &round, &[middle]].concat()),
        (k71_6, [&front[..], &round, &top, &[middle]].concat()),
        (k91_4, [&front[..], &round, &top, &[(kSpeakerLc, kSpeakerRc, 60.0, 0.0)]].concat()),
        (k80Cube, [top, [(kSpeakerL, kSpeakerR, 45.0, 0.0), round[1]]].concat()),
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
fn every_arrangement_of_placed_speakers_is_served_at_one_power_with_a_silent_lfe() {
    #[rustfmt::skip]
    let all = [
        kStereoWide, kStereoSurround, kStereoCenter, kStereoSide, kStereoTF, kStereoTS, kStereoTR, kStereoBF,
        kCineFront, k30Cine, k31Cine, k30Music, k31Music, k40Cine, k41Cine, k41Music, k50, k60Cine, k61Cine,
        k60Music, k61Music, k70Cine, k71Cine, k70Music, k71CineFullRear, k80Cine, k81Cine, k80Music, k81Music,
        k90Cine, k91Cine, k100Cine, k101Cine, k80Cube, k71CineTopCenter, k71CineCenterHigh, k50_2, k50_2_TS,
        k51_2_TS, k41_4_1, k50_4, k50_4_1, k51_4_1, k70_2, k70_2_TF, k71_2_TF, k70_3, k72_3, k70_4, k70_6, k71_6,
        k90_4, k91_4, k90_6, k90_4_W, k91_4_W, k90_6_W, k50_5, k51_5, k52_5, k50_6, k51_6, k72_5, k130, k131,
        k60_4_4, k220, k50_5_3, k51_5_3, k50_2_2, k50_4_2, k70_4_2, k50_5_Sony, k40_2_2, k40_4_2, k50_3_2,
        k30_5_2, k40_4_4, k50_4_4,
    ];
    for arrangement in all {
        let mut plugin = Plugin::with(EFFECT, r#""spin": 50, "elevation": 20"#);
        assert!(plugin.ask_for(arrangement, arrangement), "{arrangement:#x}");
        assert!(plugin.ask_for(kMono, arrangement) && plugin.arrangements()[1] == arrangement);
        plugin.start();
        let gains = plugin.block(960, |_, _| 1.0);
        // Unlike speakers, ambisonics has negative gains, and more power than its source.
        for frame in 0..960 {
            let power: f32 = gains.iter().map(|own| own[frame].max(0.0).powi(2)).sum();
            assert!((power - 1.0).abs() < 1e-3, "{arrangement:#x} at frame {frame}: {power}");
        }
        for lfe in [kSpeakerLfe, kSpeakerLfe2].into_iter().filter(|lfe| arrangement & lfe != 0) {
            assert_eq!(peak(&gains[(arrangement & (lfe - 1)).count_ones() as usize]), 0.0);
        }
    }
}

#[test]
fn the_sidechain_is_reported_as_it_was_agreed_even_if_it_is_empty() {
    let mut plugin = Plugin::new(EFFECT);
    for sidechain in [kMono, kStereo, kEmpty] {
        assert!(plugin.ask_with_sidechain([kStereo, sidechain], kStereo));
        let (mut told, mut info) = (k51, unsafe { std::mem::zeroed::<BusInfo>() });
        unsafe {
            plugin.processor.getBusArrangement(0, 1, &mut told);
            plugin.component.getBusInfo(0, 0, 1, &mut info);
            assert_eq!(plugin.component.getBusCount(0, 0), 2);
        }
        assert_eq!((told, info.channelCount as u32), (sidechain, sidechain.count_ones()));
    }
    plugin.start();
    assert_eq!(plugin.block(1, |_, _| 0.5), [[0.5]; 2]);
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
        ([kStereo, k71Proximity], [kStereo, k71Music]),
        ([kStereo, kStereo | kSpeakerPl | kSpeakerPr], [kStereo, k40Music]),
        ([kStereo, k222 | kSpeakerPl], [kStereo, k222]),
        ([kStereo, kStereoCLfe], [kStereo, kStereo]),
        ([kStereo, kEmpty], [kStereo, kStereo]),
        ([kMono, kAmbi1stOrderACN | kSpeakerACN4 | kSpeakerACN8], [kMono, kAmbi2cdOrderACN]),
        ([k51, kMono], [kStereo, kMono]),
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
    let ask = |inputs| plugin.ask_with_sidechain(inputs, kStereo);
    assert!(!ask([kStereo, k51]) && ask([kStereo, kMono]));
    plugin.start();
    assert_eq!(plugin.latency(), 240);
    plugin.sidechain = Some((0..2000).map(|frame| f32::from(frame >= 1000)).collect());
    let output = plugin.block(2000, |_, _| 1.0);
    assert_eq!([239, 240, 999, 1240].map(|frame| output[1][frame]), [0.0, 1.0, 1.0, 0.0]);
}
