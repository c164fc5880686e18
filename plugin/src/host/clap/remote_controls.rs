//! Pages of eight knobs each, for a hardware controller.

use super::MainThread;
use crate::host::products::param_number;
use clack_extensions::remote_controls::*;
use clack_plugin::prelude::ClapId;
use gyre_dsp::engine::Param::{self, *};
use gyre_dsp::engine::Scope;

const PAGES: &[(&str, &[Param])] = &[
    ("Position", &[Azimuth, Elevation, Turns, Width, Spread, Glide, Spin, SpinSync, Gain]),
    ("Walk", &[Walk, WalkMin, WalkMax, WalkRange, WalkSeed, Route, Travel, MaxSpeed]),
    ("Path", &[Path, PathMode, PathPosition, PathTime, PathSync, PathEnds, Clock, Layout]),
    (
        "Volume and Pitch",
        &[
            VolumeDepth,
            VolumeTime,
            VolumeSync,
            VolumeTrigger,
            PitchDepth,
            PitchTime,
            PitchSync,
            PitchTrigger,
        ],
    ),
    (
        "Angle Envelopes",
        &[
            AzimuthDepth,
            AzimuthTime,
            AzimuthSync,
            AzimuthTrigger,
            ElevationDepth,
            ElevationTime,
            ElevationSync,
            ElevationTrigger,
        ],
    ),
    ("Tone", &[Oscillator, Frequency, OscillatorMix, FmRatio, FmDepth, FmTime, FmSync, EqAmount]),
    ("Voices", &[Release, Velocity, SpreadBy, BendRange, Mpe]),
    ("Tuning", &[Tuning, ReferencePitch, FitBase, FitSpan]),
    ("Output", &[Mute]),
    ("Space", &[Size, Distance, Rolloff, Air, Doppler, Room, RoomSize, RoomDecay]),
    ("Distance Motion", &[DistanceDepth, DistanceTime, DistanceSync, DistanceTrigger, PathSpace]),
    ("Ducking", &[TriggerSource, Threshold, TriggerVelocity, VolumeBand, Crossover]),
    (
        "Phase",
        &[VolumePhase, AzimuthPhase, ElevationPhase, DistancePhase, PitchPhase, FmPhase, PathPhase],
    ),
];

/// Each with the parameters that this plugin has.
fn pages(scope: Scope) -> impl Iterator<Item = RemoteControlsPage<'static>> {
    (0..).zip(PAGES.iter().copied()).filter_map(move |(index, (name, params))| {
        let own = params.iter().filter(|param| param.info().scope.includes(scope));
        let mut ids = own.map(|param| ClapId::new(param_number(*param)));
        let param_ids = std::array::from_fn(|_| ids.next());
        param_ids[0].map(|_| RemoteControlsPage {
            section_name: b"Gyre",
            page_id: ClapId::new(index),
            page_name: name.as_bytes(),
            param_ids,
            is_for_preset: false,
        })
    })
}

impl PluginRemoteControlsImpl for MainThread<'_> {
    fn count(&self) -> u32 {
        pages(self.instance.song.scope).count() as u32
    }

    fn get(&self, index: u32, writer: &mut RemoteControlsPageWriter<'_>) {
        pages(self.instance.song.scope).nth(index as usize).inspect(|page| writer.set(page));
    }
}
