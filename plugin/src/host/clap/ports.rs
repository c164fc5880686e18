//! Audio and note ports: their types, their channel maps, and the host's choice among them.

use super::{Activity, MainThread};
use crate::audio::Bus;
use crate::fault;
use crate::host::buses::{self, PortName};
use clack_extensions::ambisonic::*;
use clack_extensions::audio_ports::*;
use clack_extensions::audio_ports_config::*;
use clack_extensions::configurable_audio_ports::*;
use clack_extensions::note_ports::*;
use clack_extensions::surround::*;
use clack_plugin::prelude::*;
use gyre_dsp::engine::Scope;

const AMBIX: AmbisonicConfig =
    AmbisonicConfig::new(AmbisonicOrdering::ACN, AmbisonicNormalization::SN3D);

fn main_port(bus: &Bus, is_input: bool, index: u32) -> Option<PortName> {
    if is_input { PortName::of_input(bus) } else { Some(PortName::of_output(bus)) }
        .filter(|_| index == 0)
}

fn is_sidechain(bus: &Bus, is_input: bool, index: u32) -> bool {
    is_input && index == 1 && bus.inputs > 0
}

fn port_count(bus: &Bus, is_input: bool) -> u32 {
    u32::from(main_port(bus, is_input, 0).is_some()) + u32::from(is_sidechain(bus, is_input, 1))
}

fn port_type(name: PortName) -> Option<AudioPortType<'static>> {
    match name {
        PortName::Mono => Some(AudioPortType::MONO),
        PortName::STEREO => Some(AudioPortType::STEREO),
        PortName::Speakers(_) => Some(AudioPortType::SURROUND),
        PortName::Ambisonic(_) => Some(AudioPortType::AMBISONIC),
        PortName::Plain(_) => None,
    }
}

/// It leaves out the speakers that CLAP has no name for.
fn channel_map(name: PortName) -> impl Iterator<Item = SurroundChannel> {
    let mask = if let PortName::Speakers(mask) = name { mask } else { 0 };
    (0..64).filter(move |bit| mask >> bit & 1 == 1).filter_map(|bit| match bit {
        ..18 => SurroundChannel::from_raw(bit),
        24 => Some(SurroundChannel::TopSideLeft),
        25 => Some(SurroundChannel::TopSideRight),
        _ => None,
    })
}

/// Every name that CLAP can give an output.
fn names() -> impl Iterator<Item = PortName> {
    let is_mapped = |name: &PortName| channel_map(*name).count() == name.channels();
    PortName::known().filter(move |name| matches!(name, PortName::Ambisonic(_)) || is_mapped(name))
}

fn describe(bus: &Bus, index: u32, is_input: bool, writer: &mut AudioPortInfoWriter<'_>) {
    if is_sidechain(bus, is_input, index) {
        return writer.set(&AudioPortInfo {
            id: ClapId::new(2),
            name: b"Sidechain",
            channel_count: 2,
            flags: AudioPortFlags::empty(),
            port_type: Some(AudioPortType::STEREO),
            in_place_pair: None,
        });
    }
    let Some(name) = main_port(bus, is_input, index) else { return };
    let id = |is_input: bool| ClapId::new(u32::from(!is_input && bus.inputs > 0));
    writer.set(&AudioPortInfo {
        id: id(is_input),
        name: if is_input { b"Input" } else { b"Output" },
        channel_count: name.channels() as u32,
        flags: AudioPortFlags::IS_MAIN,
        port_type: port_type(name),
        in_place_pair: (bus.inputs == bus.outputs).then(|| id(!is_input)),
    });
}

impl PluginAudioPortsImpl for MainThread<'_> {
    fn count(&self, is_input: bool) -> u32 {
        port_count(&self.bus.get(), is_input)
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut AudioPortInfoWriter<'_>) {
        describe(&self.bus.get(), index, is_input, writer);
    }
}

impl MainThread<'_> {
    fn offered(&self, id: u32) -> Option<Bus> {
        buses::offered(self.instance.product).get(id as usize).copied()
    }

    fn take_bus(&self, bus: Option<Bus>) -> bool {
        let bus = bus.filter(|_| self.activity.get() == Activity::Inactive);
        match bus {
            Some(bus) => self.bus.set(bus),
            None => {
                fault::note("Refused CLAP ports that it lacks, or that came while it was active.")
            }
        }
        bus.is_some()
    }

    /// The bus that the requests come to, if Gyre can serve it.
    fn requested(&self, requests: &[AudioPortRequest<'_>]) -> Option<Bus> {
        let (mut bus, mut input_name) = (self.bus.get(), None);
        for request in requests {
            let details = request.details();
            let channels = details.channel_count() as usize;
            if is_sidechain(&bus, request.is_input(), request.port_index()) && channels == 2 {
                continue;
            }
            main_port(&bus, request.is_input(), request.port_index())?;
            let name = match details.port_type() {
                Some(_) if channels > 2 => requested_name(&details)?,
                _ => PortName::Plain(channels),
            };
            match request.is_input() {
                true => (bus.inputs, input_name) = (channels, Some(name)),
                false => bus = Bus { inputs: bus.inputs, ..name.bus()? },
            }
        }
        // A wide input passes through in bypass, so it is whatever the output is.
        let allowed = [PortName::Plain(bus.inputs), PortName::of_output(&bus)];
        let agree = input_name.is_none_or(|name| allowed.contains(&name));
        (agree && buses::serves(self.instance.product, bus.inputs, bus.outputs)).then_some(bus)
    }
}

fn requested_name(details: &AudioPortRequestDetails<'_>) -> Option<PortName> {
    let fits = |name: PortName| {
        let same_map = |asked: SurroundConfig<'_>| {
            channel_map(name).enumerate().all(|(index, own)| asked.get(index) == Some(own))
        };
        name.channels() == details.channel_count() as usize
            && details.port_type() == port_type(name)
            && (details.raw_details().is_null()
                || details.downcast().is_some_and(same_map)
                || details
                    .downcast()
                    .is_some_and(|asked: AmbisonicLayout<'_>| *asked.config == AMBIX))
    };
    names().find(|name| fits(*name))
}

impl PluginAudioPortsConfigImpl for MainThread<'_> {
    fn count(&self) -> u32 {
        buses::offered(self.instance.product).len() as u32
    }

    fn get(&self, index: u32, writer: &mut AudioPortConfigWriter<'_>) {
        let Some(bus) = self.offered(index) else { return };
        let (input, output) = (PortName::of_input(&bus), PortName::of_output(&bus));
        let info = |name: PortName| MainPortInfo {
            channel_count: name.channels() as u32,
            port_type: port_type(name),
        };
        let from = input.map_or("notes".into(), PortName::label);
        writer.write(&AudioPortsConfiguration {
            id: ClapId::new(index),
            name: format!("From {from} to {}", output.label()).as_bytes(),
            input_port_count: port_count(&bus, true),
            output_port_count: 1,
            main_input: input.map(info),
            main_output: Some(info(output)),
        });
    }

    fn select(&self, id: ClapId) -> Result<(), PluginError> {
        let taken = self.take_bus(self.offered(id.get()));
        taken.then_some(()).ok_or(PluginError::Message("no such bus, or the plugin is active"))
    }
}

impl PluginAudioPortsConfigInfoImpl for MainThread<'_> {
    fn current_config(&self) -> Option<ClapId> {
        let ports = |bus: &Bus| (bus.inputs, PortName::of_output(bus));
        let offered = buses::offered(self.instance.product);
        let place = offered.iter().position(|bus| ports(bus) == ports(&self.bus.get()))?;
        Some(ClapId::new(place as u32))
    }

    fn get(&self, id: ClapId, index: u32, is_input: bool, writer: &mut AudioPortInfoWriter<'_>) {
        self.offered(id.get()).inspect(|bus| describe(bus, index, is_input, writer));
    }
}

impl PluginConfigurableAudioPortsImpl for MainThread<'_> {
    fn can_apply_configuration(&self, requests: &[AudioPortRequest<'_>]) -> bool {
        self.requested(requests).is_some()
    }

    fn apply_configuration(&self, requests: &[AudioPortRequest<'_>]) -> bool {
        self.take_bus(self.requested(requests))
    }
}

impl PluginSurroundImpl for MainThread<'_> {
    fn is_channel_mask_supported(&self, mask: SurroundChannels) -> bool {
        let mask_of = |name| channel_map(name).map(|channel| 1_u64 << channel as u8).sum::<u64>();
        mask.bits() != 0 && names().any(|name| mask_of(name) == mask.bits())
    }

    fn get_channel_map(&self, is_input: bool, index: u32, writer: &mut SurroundMapWriter<'_>) {
        writer.set(main_port(&self.bus.get(), is_input, index).into_iter().flat_map(channel_map));
    }
}

impl PluginAmbisonicImpl for MainThread<'_> {
    fn is_config_supported(&self, config: AmbisonicConfig) -> bool {
        config == AMBIX
    }

    fn get_config(&self, is_input: bool, index: u32) -> Option<AmbisonicConfig> {
        let name = main_port(&self.bus.get(), is_input, index)?;
        matches!(name, PortName::Ambisonic(_)).then_some(AMBIX)
    }
}

impl PluginNotePortsImpl for MainThread<'_> {
    fn count(&self, is_input: bool) -> u32 {
        is_input.into()
    }

    fn get(&self, index: u32, is_input: bool, writer: &mut NotePortInfoWriter<'_>) {
        let mut dialects = NoteDialects::CLAP | NoteDialects::MIDI;
        dialects.set(NoteDialects::MIDI_MPE, self.instance.song.scope == Scope::Synth);
        if is_input && index == 0 {
            writer.set(&NotePortInfo {
                id: ClapId::new(0),
                name: b"Note Input",
                supported_dialects: dialects,
                preferred_dialect: Some(NoteDialect::Clap),
            });
        }
    }
}
