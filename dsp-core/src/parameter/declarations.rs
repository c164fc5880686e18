//! Every parameter, declared once. Ids, ranges, tapers and the order of choices are stored in
//! users' songs, so none of them may change.

use super::info::{Kind, ParamInfo, Scope, Unit, Unit::*};
use super::options::*;
use crate::envelope::{Band, Trigger, TriggerSource};
use crate::eq::{EqLatency, EqMode};
use crate::motion::{PathMode, Travel, WalkMode};
use crate::oscillator::OscillatorMode;
use crate::song::{ClockMode, Division};
use crate::spatial::Layout;
use crate::{Choice, Route, Sense};

/// A kind with its default.
type Values = (Kind, f32);

const fn tapered(min: f32, max: f32, unit: Unit, taper: f32, default: f32) -> Values {
    (Kind::Number { min, max, unit, taper }, default)
}

const fn number(min: f32, max: f32, unit: Unit, default: f32) -> Values {
    tapered(min, max, unit, 1.0, default)
}

/// The first option is the default.
const fn one_of<C: Choice>() -> Values {
    (Kind::Choice(C::IDS), 0.0)
}

const SWITCH: Values = (Kind::Switch, 0.0);
const PASS_TIME: Values = tapered(1.0, 600_000.0, Milliseconds, 8.0, 2000.0);

macro_rules! parameters {
    ($($group:literal { $($variant:ident $id:literal $name:literal $scope:ident, $values:expr, $help:literal;)+ })+) => {
        /// A parameter of the engine.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Param {
            $($(#[doc = $help] $variant,)+)+
        }

        impl Param {
            /// Every parameter, group by group.
            pub const ALL: &'static [Self] = &[$($(Self::$variant,)+)+];

            /// Its declaration.
            pub fn info(self) -> &'static ParamInfo {
                static DECLARATIONS: [ParamInfo; Param::ALL.len()] = [$($(ParamInfo {
                    id: $id,
                    name: $name,
                    group: $group,
                    scope: Scope::$scope,
                    kind: $values.0,
                    default: $values.1,
                    help: $help,
                },)+)+];
                &DECLARATIONS[self as usize]
            }
        }
    };
}

parameters! {
    "Position" {
        Azimuth "azimuth" "Azimuth" All, number(-180.0, 180.0, Bearing, 0.0),
            "Where the source is, clockwise from the front: 90° is right.";
        Elevation "elevation" "Elevation" All, number(-180.0, 180.0, Bearing, 0.0),
            "How high the source is. Past ±90° it goes over the pole.";
        Turns "turns" "Turns" All, number(-16.0, 16.0, Unit::Turns, 0.0),
            "Added to the azimuth and never wrapped: one straight automation line makes many laps.";
        Width "width" "Width" Effect, number(0.0, 360.0, Degrees, 60.0),
            "The angle between the two channels of a stereo input. On stereo speakers 60° is full width.";
    }
    "Glide" {
        Glide "glide" "Glide" All, tapered(0.0, 10_000.0, Milliseconds, 4.0, 30.0),
            "The time to reach a new azimuth or elevation. Even 0 does not click.";
        MaxSpeed "max_speed" "Max Speed" All, tapered(1.0, 36_000.0, DegreesPerSecond, 4.0, 1440.0),
            "Limits the glide, which swallows the sweep a host draws when recorded automation wraps.";
        Route "route" "Route" All, one_of::<Route>(),
            "Which way round the azimuth glides.";
        Tie "tie" "Tie" All, one_of::<Sense>(),
            "Which way a move of exactly 180° goes.";
        Travel "travel" "Travel" All, one_of::<Travel>(),
            "Glide each angle on its own, or along the shortest arc of the sphere.";
    }
    "Spin" {
        Spin "spin" "Spin" All, tapered(-2000.0, 2000.0, Hertz, 6.0, 0.0),
            "Laps a second, clockwise if positive. With sync on, only its sign counts.";
        SpinSync "spin_sync" "Spin Sync" All, one_of::<Division>(),
            "Makes one lap in this much of the song.";
    }
    "Walk" {
        Walk "walk" "Walk" All, one_of::<WalkMode>(),
            "Wanders at random round the circle or over the sphere. Switched off, it glides home.";
        WalkMin "walk_min" "Walk Min" All, tapered(10.0, 60_000.0, Milliseconds, 5.0, 500.0),
            "The shortest time that one leg of the walk takes.";
        WalkMax "walk_max" "Walk Max" All, tapered(10.0, 60_000.0, Milliseconds, 5.0, 2000.0),
            "The longest time that one leg of the walk takes.";
        WalkRange "walk_range" "Walk Range" All, number(0.0, 360.0, Degrees, 180.0),
            "The furthest that one leg of the walk goes.";
        WalkSeed "walk_seed" "Walk Seed" All, (Kind::Count { max: 9999 }, 0.0),
            "Picks the walk. One seed gives the same walk on every play.";
    }
    "Path" {
        Path "path" "Path" All, one_of::<PathShape>(),
            "Follows the nodes by straight arcs or a smooth curve. Centripetal never loops.";
        PathTime "path_time" "Path Time" All, PASS_TIME,
            "The time from one end of the path to the other, when its sync is off.";
        PathSync "path_sync" "Path Sync" All, one_of::<Division>(),
            "Travels the path once in this much of the song.";
        PathMode "path_mode" "Path Mode" All, one_of::<PathMode>(),
            "Round and round, there and back, once from the song's start, or by Path Position.";
        PathPosition "path_position" "Path Position" All, number(0.0, 100.0, Percent, 0.0),
            "How far along the path the source is, in manual mode.";
        PathEnds "path_ends" "Path Ends" All, one_of::<PathClosure>(),
            "Whether the path returns to its first node. Auto closes it in a loop.";
    }
    "Volume Envelope" {
        VolumeDepth "volume_depth" "Volume Depth" All, number(0.0, 100.0, Percent, 100.0),
            "How much of the volume curve is heard.";
        VolumeTime "volume_time" "Volume Time" All, PASS_TIME,
            "One pass of the volume curve, when its sync is off.";
        VolumeSync "volume_sync" "Volume Sync" All, one_of::<Division>(),
            "Fits one pass of the volume curve to this much of the song.";
        VolumeTrigger "volume_trigger" "Volume Trigger" Effect, one_of::<Trigger>(),
            "Loops the volume curve with the song, or runs it once from a MIDI note or a hit.";
    }
    "Azimuth Envelope" {
        AzimuthDepth "azimuth_depth" "Azimuth Depth" All, tapered(0.0, 1440.0, Degrees, 2.0, 180.0),
            "How far clockwise the top of the azimuth curve turns the source.";
        AzimuthTime "azimuth_time" "Azimuth Time" All, PASS_TIME,
            "One pass of the azimuth curve, when its sync is off.";
        AzimuthSync "azimuth_sync" "Azimuth Sync" All, one_of::<Division>(),
            "Fits one pass of the azimuth curve to this much of the song.";
        AzimuthTrigger "azimuth_trigger" "Azimuth Trigger" Effect, one_of::<Trigger>(),
            "Loops the azimuth curve with the song, or runs it once from a MIDI note or a hit.";
    }
    "Elevation Envelope" {
        ElevationDepth "elevation_depth" "Elevation Depth" All, number(0.0, 180.0, Degrees, 90.0),
            "How far the top of the elevation curve raises the source.";
        ElevationTime "elevation_time" "Elevation Time" All, PASS_TIME,
            "One pass of the elevation curve, when its sync is off.";
        ElevationSync "elevation_sync" "Elevation Sync" All, one_of::<Division>(),
            "Fits one pass of the elevation curve to this much of the song.";
        ElevationTrigger "elevation_trigger" "Elevation Trigger" Effect, one_of::<Trigger>(),
            "Loops the elevation curve with the song, or runs it once from a MIDI note or a hit.";
    }
    "Pitch Envelope" {
        PitchDepth "pitch_depth" "Pitch Depth" All, number(0.0, 48.0, Semitones, 12.0),
            "How far the top of the pitch curve raises the oscillator or the note.";
        PitchTime "pitch_time" "Pitch Time" All, PASS_TIME,
            "One pass of the pitch curve, when its sync is off.";
        PitchSync "pitch_sync" "Pitch Sync" All, one_of::<Division>(),
            "Fits one pass of the pitch curve to this much of the song.";
        PitchTrigger "pitch_trigger" "Pitch Trigger" Effect, one_of::<Trigger>(),
            "Loops the pitch curve with the song, or runs it once from a MIDI note or a hit.";
    }
    "Timing" {
        Clock "clock" "Clock" All, one_of::<ClockMode>(),
            "Free: motion and envelopes ignore the song position, and never restart.";
        Threshold "threshold" "Threshold" Effect, number(-60.0, 0.0, Decibels, -36.0),
            "How loud a hit must be to start an envelope whose trigger is transient.";
    }
    "Oscillator" {
        Oscillator "oscillator" "Oscillator" Effect, one_of::<OscillatorMode>(),
            "Adds the wave, multiplies by it, or shifts every frequency by it.";
        Frequency "frequency" "Frequency" Effect, tapered(-20_000.0, 20_000.0, Hertz, 4.0, 440.0),
            "The wave's frequency. A negative one runs backward, and shifts down.";
        OscillatorMix "oscillator_mix" "Oscillator Mix" Effect, number(0.0, 100.0, Percent, 50.0),
            "Between the input and the oscillator's result. At 100 % a tone peaks at -12 dBFS.";
    }
    "FM" {
        FmRatio "fm_ratio" "FM Ratio" Synth, tapered(0.0, 16.0, Plain, 2.0, 1.0),
            "The modulating wave's frequency over the note's. Whole numbers are harmonic.";
        FmDepth "fm_depth" "FM Depth" Synth, tapered(0.0, 20.0, Plain, 2.0, 0.0),
            "The modulation index at the top of the FM curve. 0 is a plain sine.";
        FmTime "fm_time" "FM Time" Synth, PASS_TIME,
            "One pass of the FM curve, when its sync is off.";
        FmSync "fm_sync" "FM Sync" Synth, one_of::<Division>(),
            "Fits one pass of the FM curve to this much of the song.";
    }
    "Voices" {
        Release "release" "Release" Synth, tapered(3.0, 20_000.0, Milliseconds, 5.0, 30.0),
            "The fade when a key is let go. With a volume sustain point, it follows the curve's end.";
        Velocity "velocity" "Velocity" Synth, number(0.0, 100.0, Percent, 100.0),
            "How much a note's velocity sets its level.";
        Spread "spread" "Spread" Synth, number(0.0, 360.0, Degrees, 0.0),
            "The arc over which the voices stand.";
        SpreadBy "spread_by" "Spread By" Synth, one_of::<SpreadMode>(),
            "Places the voices from low to high, or at random.";
        BendRange "bend_range" "Bend Range" Synth, number(0.0, 48.0, Semitones, 2.0),
            "How far the pitch wheel bends.";
        Mpe "mpe" "MPE" Synth, SWITCH,
            "Channel 1 steers every note; each other channel bends its own by up to 48 semitones.";
    }
    "Tuning" {
        Tuning "tuning" "Tuning" Synth, one_of::<TuningMode>(),
            "Equal temperament, the polynomial family, or the Scala scale that you loaded.";
        ReferencePitch "reference_pitch" "Reference Pitch" Synth, number(380.0, 500.0, Hertz, 440.0),
            "The pitch of A4. A Scala key map brings its own.";
        FitBase "fit_base" "Fit Base" Synth, tapered(8.0, 2000.0, Hertz, 4.0, 27.5),
            "The lowest of the three pitches that a polynomial tuning keeps true.";
        FitSpan "fit_span" "Fit Span" Synth, number(1.0, 10.0, Octaves, 8.0),
            "From there to the highest true pitch. The wider it is, the more the rest bend.";
    }
    "EQ" {
        Eq "eq" "EQ" All, one_of::<EqMode>(),
            "Minimum phase has no latency; linear phase delays every frequency alike.";
        EqAmount "eq_amount" "EQ Amount" All, number(-200.0, 200.0, Percent, 100.0),
            "Scales the EQ curve. Below 0 it turns it upside down.";
    }
    "Output" {
        Layout "layout" "Layout" All, one_of::<Layout>(),
            "What the output channels feed. Auto is the song's own speakers, or else the host's bus.";
        Gain "gain" "Gain" All, number(-60.0, 24.0, Decibels, 0.0),
            "The output level.";
        Bypass "bypass" "Bypass" All, SWITCH,
            "Passes the input through, with the same latency.";
    }
    // Some hosts store automation by a parameter's place in this list, so new ones go last.
    "Space" {
        Size "size" "Size" All, number(0.0, 100.0, Percent, 0.0),
            "From a point to sound on all sides, at constant power.";
        Distance "distance" "Distance" All, tapered(0.0, 200.0, Metres, 4.0, 1.0),
            "How far away the source is. Inside 1 m it widens, to no direction at 0.";
        Rolloff "rolloff" "Rolloff" All, number(0.0, 200.0, Percent, 100.0),
            "How fast the level falls beyond 1 m. At 100 % each doubling of distance takes 6 dB.";
        Air "air" "Air" All, tapered(0.0, 400.0, Percent, 2.0, 100.0),
            "How much treble is lost beyond 1 m. At 100 % it is what real air takes.";
        Doppler "doppler" "Doppler" All, number(0.0, 200.0, Percent, 0.0),
            "Delays the sound by its distance, so that motion bends its pitch. 100 % is real.";
        Room "room" "Room" All, number(0.0, 100.0, Percent, 0.0),
            "The level of the room's reflections and their tail.";
        RoomSize "room_size" "Room Size" All, tapered(3.0, 60.0, Metres, 3.0, 8.0),
            "The room's length from front to back. A larger room answers later.";
        RoomDecay "room_decay" "Room Decay" All, tapered(100.0, 10_000.0, Milliseconds, 3.0, 500.0),
            "The time that the room takes to fall by 60 dB at 1 kHz.";
        PathSpace "path_space" "Path Space" All, one_of::<PathSpace>(),
            "Keeps the path on the sphere, or gives its nodes a distance and joins them through the room.";
    }
    "Distance Envelope" {
        DistanceDepth "distance_depth" "Distance Depth" All, tapered(0.0, 200.0, Metres, 3.0, 20.0),
            "How much further away the top of the distance curve puts the source.";
        DistanceTime "distance_time" "Distance Time" All, PASS_TIME,
            "One pass of the distance curve, when its sync is off.";
        DistanceSync "distance_sync" "Distance Sync" All, one_of::<Division>(),
            "Fits one pass of the distance curve to this much of the song.";
        DistanceTrigger "distance_trigger" "Distance Trigger" Effect, one_of::<Trigger>(),
            "Loops the distance curve with the song, or runs it once from a MIDI note or a hit.";
    }
    "Remote" {
        OscObject "osc_object" "OSC Object" All, (Kind::Count { max: 128 }, 0.0),
            "The ADM-OSC object that this instance is. 0 is none.";
        OscPort "osc_port" "OSC Port" All, (Kind::Port, 4001.0),
            "The UDP port that it listens on. Any number of instances share one.";
        HeadTracking "head_tracking" "Head Tracking" All, SWITCH,
            "Keeps the scene in place while a tracked head turns. A bounce ignores it.";
        Mute "mute" "Mute" All, SWITCH,
            "Silences the source. ADM-OSC's mute sets it.";
    }
    "Trigger" {
        TriggerSource "trigger_source" "Trigger Source" Effect, one_of::<TriggerSource>(),
            "Whose hits start an envelope whose trigger is transient: this track's, or the sidechain's.";
        LookAhead "look_ahead" "Look-ahead" Effect, number(0.0, 20.0, Milliseconds, 0.0),
            "Delays the sound, so that a curve starts exactly on its hit or note. The host makes up for it.";
        TriggerVelocity "trigger_velocity" "Trigger Velocity" All, number(0.0, 100.0, Percent, 0.0),
            "How much a note's velocity or a hit's strength scales the envelopes that it starts.";
    }
    "Bands" {
        VolumeBand "volume_band" "Volume Band" Effect, one_of::<Band>(),
            "Lets the volume curve act only below or above the crossover.";
        Crossover "crossover" "Crossover" Effect, tapered(20.0, 20_000.0, Hertz, 5.0, 150.0),
            "Where the low band ends and the high band begins.";
    }
    "Phase" {
        VolumePhase "volume_phase" "Volume Phase" All, number(0.0, 100.0, Percent, 0.0),
            "Starts the volume curve this far into its pass.";
        AzimuthPhase "azimuth_phase" "Azimuth Phase" All, number(0.0, 100.0, Percent, 0.0),
            "Starts the azimuth curve this far into its pass.";
        ElevationPhase "elevation_phase" "Elevation Phase" All, number(0.0, 100.0, Percent, 0.0),
            "Starts the elevation curve this far into its pass.";
        DistancePhase "distance_phase" "Distance Phase" All, number(0.0, 100.0, Percent, 0.0),
            "Starts the distance curve this far into its pass.";
        PitchPhase "pitch_phase" "Pitch Phase" All, number(0.0, 100.0, Percent, 0.0),
            "Starts the pitch curve this far into its pass.";
        FmPhase "fm_phase" "FM Phase" Synth, number(0.0, 100.0, Percent, 0.0),
            "Starts the FM curve this far into its pass.";
        PathPhase "path_phase" "Path Phase" All, number(0.0, 100.0, Percent, 0.0),
            "Puts the source this far ahead on its path. 50 % is half a lap.";
    }
    "Linear Phase" {
        EqLatency "eq_latency" "EQ Latency" All, one_of::<EqLatency>(),
            "In linear phase: always 341 ms, or the least that the drawn curve allows.";
    }
}
