use crate::host::*;
use crate::measure::*;
use crate::take::Take;
use clack_extensions::ambisonic::*;
use clack_extensions::audio_ports::{AudioPortInfoBuffer, AudioPortType, PluginAudioPorts};
use clack_extensions::configurable_audio_ports::*;
use clack_extensions::render::RenderMode;
use clack_extensions::surround::{
    PluginSurround, SurroundChannel, SurroundChannel::*, SurroundConfig,
};
use gyre_dsp::Choice;
use gyre_dsp::engine::{Layout, Param, Source};
use gyre_formats::Preset;

#[test]
fn the_bundle_lists_three_plugins_with_their_first_buses() {
    let listed: Vec<_> = ENTRY
        .get_plugin_factory()
        .unwrap()
        .plugin_descriptors()
        .map(|plugin| (plugin.id().unwrap(), plugin.name().unwrap()))
        .collect();
    assert_eq!(listed, [(EFFECT, c"Gyre"), (SPATIAL, c"Gyre Spatial"), (SYNTH, c"Gyre Synth")]);
    assert_eq!(
        [EFFECT, SPATIAL, SYNTH].map(|id| Plugin::new(id).buses()[0]),
        [(2, 2), (2, 16), (0, 2)]
    );
}

#[test]
fn at_its_defaults_the_output_is_the_input_with_no_latency() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio = plugin.start_live((2, 2));
    // Some hosts send every default before they start.
    plugin
        .ids
        .keys()
        .for_each(|param| audio.events.push(&plugin.event(0, *param, param.info().default)));
    let output = audio.render(0.2, noise);
    assert!(
        (0..9600)
            .all(|frame| (0..2).all(|channel| output[channel][frame] == noise(channel, frame)))
    );
    assert_eq!(plugin.latency(), 0);
}

#[test]
fn every_layout_on_every_bus_gives_the_engines_samples() {
    // The later ones have names of their own.
    for (inputs, outputs) in Plugin::new(SPATIAL).buses().into_iter().take(32) {
        for layout in Layout::ALL
            .iter()
            .filter(|layout| layout.channels() == outputs || **layout == Layout::Auto)
        {
            let source = if inputs == 1 { Source::Mono } else { Source::Stereo };
            let mut take = Take {
                outputs,
                head: Some(gyre_formats::head::built_in()),
                ..Take::new(source, "azimuth=70 elevation=20 spin=9")
            };
            take.settings.set(Param::Layout, layout.index() as f32);
            let mut plugin =
                Plugin::with(SPATIAL, &Preset { settings: take.settings, ..Preset::default() });
            let output = plugin.start_live((inputs, outputs)).render(0.03, noise);
            assert!(output == take.render(0.03, noise), "{layout:?} from {inputs} inputs");
            assert!(peak(&output.concat()) > 0.1);
        }
    }
}

fn ask_for<'a>(plugin: &mut Plugin, output: impl Into<AudioPortRequestDetails<'a>>) -> bool {
    let ports = plugin.extension::<PluginConfigurableAudioPorts>();
    let mono = AudioPortRequest::new(true, 0, AudioPortRequestDetails::mono());
    let requests = [mono, AudioPortRequest::new(false, 0, output)];
    let mut handle = plugin.instance.inactive_plugin_handle().unwrap();
    let possible = ports.can_apply_configuration(&mut handle, &requests);
    assert_eq!(ports.apply_configuration(&mut handle, &requests), possible);
    possible
}

fn assert_output_type(plugin: &mut Plugin, expected: AudioPortType<'_>) {
    let (ports, mut buffer) = (plugin.extension::<PluginAudioPorts>(), AudioPortInfoBuffer::new());
    let info = ports.get(&plugin.instance.plugin_handle(), 0, false, &mut buffer).unwrap();
    assert_eq!(info.port_type, Some(expected));
}

fn gains(plugin: &mut Plugin, outputs: usize, azimuth: f32, elevation: f32) -> Vec<Vec<f32>> {
    let mut audio = plugin.activate((1, outputs), 48_000.0, RenderMode::Realtime);
    audio.events.push(&plugin.event(0, Param::Azimuth, azimuth));
    audio.events.push(&plugin.event(0, Param::Elevation, elevation));
    let gains = audio.render(0.001, |_, _| 1.0);
    plugin.stop(audio);
    gains
}

#[test]
fn a_source_aimed_at_a_speaker_comes_out_of_the_channel_with_its_name() {
    let front =
        [(FrontLeft, -30.0), (FrontRight, 30.0), (FrontCenter, 0.0), (LowFrequency, f32::NAN)];
    let round = [(BackLeft, -135.0), (BackRight, 135.0), (SideLeft, -90.0), (SideRight, 90.0)];
    let top = [
        (TopFrontLeft, -45.0),
        (TopFrontRight, 45.0),
        (TopBackLeft, -135.0),
        (TopBackRight, 135.0),
    ];
    let surround =
        [(BackLeft, -110.0), (BackRight, 110.0), (TopFrontLeft, -30.0), (TopFrontRight, 30.0)];
    for speakers in [
        vec![(FrontLeft, -45.0), (FrontRight, 45.0), round[0], round[1]],
        [&front[..], &[(BackLeft, -110.0), (BackRight, 110.0)]].concat(),
        [front, round].concat(),
        [front, round, top].concat(),
        [&front[..], &surround, &[(TopBackLeft, -110.0), (TopBackRight, 110.0)]].concat(),
        [&front[..], &round, &[(TopSideLeft, -90.0), (TopSideRight, 90.0)]].concat(),
    ] {
        let map: Vec<SurroundChannel> = speakers.iter().map(|(name, _)| *name).collect();
        let mut plugin = Plugin::new(EFFECT);
        assert!(ask_for(&mut plugin, SurroundConfig::new(&map)));
        assert_output_type(&mut plugin, AudioPortType::SURROUND);
        let (surround, mut buffer) = (plugin.extension::<PluginSurround>(), [0; 64]);
        let told =
            surround.get_channel_map(&plugin.instance.plugin_handle(), false, 0, &mut buffer);
        assert!(told.into_iter().eq(map.iter().copied().map(Some)));
        for (channel, &(name, azimuth)) in
            speakers.iter().enumerate().filter(|(_, own)| own.0 != LowFrequency)
        {
            let elevation = match name {
                TopSideLeft | TopSideRight => 45.0,
                TopFrontLeft | TopFrontRight | TopBackLeft | TopBackRight => 30.0,
                _ => 0.0,
            };
            assert!(
                gains(&mut plugin, map.len(), azimuth, elevation)[channel][0] > 0.9999,
                "{name:?}"
            );
        }
    }
}

#[test]
fn an_ambisonic_port_of_any_order_gets_ambix_and_no_other_form_is_taken() {
    let [ambix, n3d] = [AmbisonicNormalization::SN3D, AmbisonicNormalization::N3D]
        .map(|scale| AmbisonicConfig::new(AmbisonicOrdering::ACN, scale));
    for channel_count in (2..=8).map(|side| side * side) {
        let mut plugin = Plugin::new(EFFECT);
        assert!(!ask_for(&mut plugin, AmbisonicLayout { config: &n3d, channel_count }));
        assert!(ask_for(&mut plugin, AmbisonicLayout { config: &ambix, channel_count }));
        assert_output_type(&mut plugin, AudioPortType::AMBISONIC);
        let told = plugin.extension::<PluginAmbisonic>().get_config(
            &plugin.instance.plugin_handle(),
            false,
            0,
        );
        assert_eq!(told, Some(ambix));
        let gains = gains(&mut plugin, channel_count as usize, 70.0, 25.0);
        below(degrees_off(direction(&gains, 0), 70.0, 25.0), 1e-3, "direction");
        assert!(gains[gains.len() - 1][0] != 0.0);
    }
}

#[test]
fn a_port_that_cannot_be_served_is_refused_and_one_with_no_name_plays_as_released() {
    let mut plugin = Plugin::new(EFFECT);
    assert!(!ask_for(
        &mut plugin,
        SurroundConfig::new(&[FrontLeft, FrontRight, FrontCenter, BackCenter])
    ));
    assert!(!ask_for(
        &mut plugin,
        SurroundConfig::new(&[FrontRight, FrontLeft, BackLeft, BackRight])
    ));
    assert!(!ask_for(&mut plugin, AudioPortRequestDetails::untyped(65)));
    assert_output_type(&mut plugin, AudioPortType::STEREO);
    assert!(ask_for(&mut plugin, AudioPortRequestDetails::untyped(4)));
    below(degrees_off(direction(&gains(&mut plugin, 4, 70.0, 25.0), 0), 70.0, 25.0), 1e-3, "AmbiX");
}

/// Songs store a place in this list.
#[test]
fn the_released_buses_keep_their_places() {
    let wide = [4, 6, 8, 9, 12, 16, 25, 36, 49, 64];
    for (id, first) in [(EFFECT, 2), (SPATIAL, 16)] {
        let others = || [2].into_iter().chain(wide).filter(|width| *width != first);
        let mut released = vec![(2, first), (1, first)];
        released.extend(others().map(|width| (2, width)).chain(others().map(|width| (1, width))));
        released.extend(wide.map(|width| (width, width)));
        assert!(Plugin::new(id).buses().starts_with(&released));
    }
    assert!(Plugin::new(SYNTH).buses()[1..].starts_with(&wide.map(|width| (0, width))));
}

#[test]
fn mono_to_mono_is_offered_and_passes_its_input_wherever_the_source_is() {
    let mut plugin = Plugin::new(EFFECT);
    assert!(ask_for(&mut plugin, AudioPortRequestDetails::mono()));
    assert_output_type(&mut plugin, AudioPortType::MONO);
    below(f64::from(gains(&mut plugin, 1, 90.0, 0.0)[0][0] - 1.0).abs(), 1e-6, "on the right");
    assert!(plugin.buses().contains(&(1, 1)));
}
