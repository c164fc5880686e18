//! Every public item of version 0.1, with its type. Never edit a line: a program may rely on it.

use gyre_dsp::engine::*;
use gyre_dsp::*;
use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::ops::{Add, Index, IndexMut, Mul, Neg, RangeInclusive, Sub};
use std::sync::Arc;

/// A user's own choice needs no more than this.
#[derive(Clone, Copy, PartialEq)]
struct Own;
impl Choice for Own {
    const ALL: &'static [Self] = &[Self];
    const IDS: &'static [&'static str] = &["own"];
    fn index(self) -> usize { 0 }
}
const _: fn(Own) -> &'static str = Own::id;
const _: fn(&str) -> Option<Own> = Own::from_id;
const _: fn(Tap<'_>) -> &mut dyn FnMut(&[f32], &[f32]) = |tap| tap;
const _: fn(num_bigint::BigInt) -> BigInt = |number| number;

implements!(CurveError: Clone + Debug + Display + Error + PartialEq + Copy + Eq + Send + Sync);
variants!(CurveError: Empty NotFinite NoSuchPoint ..);

implements!(Gradient: Choice + Clone + Debug + Default + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Gradient: Quadratic Average YWeighted ..);

implements!(PathEnds: Clone + Debug + PartialEq + Copy + Eq + Send + Sync);
variants!(PathEnds: Open Closed);

implements!(PathKind: Clone + Debug + PartialEq + Copy + Eq + Send + Sync);
variants!(PathKind: Linear Uniform Centripetal Chordal ..);
const _: fn(PathKind, [[f64; 3]; 4], f64) -> [f64; 3] = PathKind::interpolate;

implements!(Route: Choice + Clone + Debug + Default + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Route: Shortest Clockwise CounterClockwise);

implements!(Sense: Choice + Clone + Debug + Default + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Sense: CounterClockwise Clockwise);
const _: fn(f64, f64, f64) -> f64 = cycle;
const _: fn(f64, f64) -> f64 = equal_tempered_hz;

implements!(Angle: Add + Clone + Debug + Default + Mul<f64> + Neg + PartialEq + PartialOrd + Sub + Copy + Send + Sync);
const _: Angle = Angle::ZERO;
const fn angle_degrees(a: f64) -> Angle { Angle::degrees(a) }
const fn angle_radians(a: f64) -> Angle { Angle::radians(a) }
const fn angle_turns(a: f64) -> Angle { Angle::turns(a) }
const fn angle_as_degrees(a: Angle) -> f64 { Angle::as_degrees(a) }
const fn angle_as_radians(a: Angle) -> f64 { Angle::as_radians(a) }
const fn angle_as_turns(a: Angle) -> f64 { Angle::as_turns(a) }
const _: fn(Angle) -> Angle = Angle::wrapped;
const _: fn(Angle) -> Angle = Angle::signed;
const _: fn(Angle, Angle, Sense) -> Angle = Angle::shortest_to;
const _: fn(Angle, Angle, Route, Sense) -> Angle = Angle::turn_to;
const _: fn(Angle, Angle, Angle, Sense) -> Angle = Angle::rotate_toward;

implements!(CircleWalker: Clone + Debug + Send + Sync);
const _: fn(u64, WalkLimits) -> CircleWalker = CircleWalker::new;
const _: fn(&mut CircleWalker, f64) -> Angle = CircleWalker::advance;
const _: fn(&mut CircleWalker) = CircleWalker::stop;
const _: fn(&mut CircleWalker) = CircleWalker::resume;
const _: fn(&mut CircleWalker, WalkLimits) = CircleWalker::set_limits;

implements!(CircularWave: Clone + Debug + Send + Sync);
const _: fn(f64) -> CircularWave = CircularWave::new;
const _: fn(&mut CircularWave, f64) = CircularWave::set_frequency;
const _: fn(&mut CircularWave, Rotation) = CircularWave::set_rotation;
const _: fn(&CircularWave) -> Rotation = CircularWave::rotation;
const _: fn(&mut CircularWave, Rotation) = CircularWave::set_phase;
const _: fn(&CircularWave) -> Rotation = CircularWave::phase;
const _: fn(&mut CircularWave) -> (f64, f64) = CircularWave::step;
const _: fn(&mut CircularWave, Rotation) -> (f64, f64) = CircularWave::step_by;
const _: fn(&mut CircularWave, &mut [f32], &mut [f32]) = CircularWave::render;
const _: fn(&mut CircularWave, &[f32], &mut [f32], &mut [f32]) = CircularWave::render_modulated;

implements!(Curve: Clone + Debug + PartialEq + Send + Sync);
const _: fn(&mut Curve, Point) -> Result<usize, CurveError> = Curve::add;
const _: fn(&mut Curve, usize, f64, f64) -> Result<(), CurveError> = Curve::move_point;
const _: fn(&mut Curve, usize) -> Result<Point, CurveError> = Curve::remove;
const _: fn(&mut Curve, usize) -> Result<(), CurveError> = Curve::toggle_corner;
fn curve_fit(a: impl IntoIterator<Item = (f64, f64)>, b: f64) -> Result<Curve, CurveError> { Curve::fit(a, b) }
fn curve_new(a: impl IntoIterator<Item = Point>) -> Result<Curve, CurveError> { Curve::new(a) }
const _: fn(Curve, Gradient) -> Curve = Curve::with_gradient;
const _: fn(Curve, bool) -> Curve = Curve::with_monotonic;
const _: fn(&Curve) -> &[Point] = Curve::points;
const _: fn(&Curve) -> Gradient = Curve::gradient;
const _: fn(&Curve) -> bool = Curve::is_monotonic;
const _: fn(&Curve, f64) -> f64 = Curve::value_at;
const _: fn(&Curve, f64, f64, &mut [f64]) = Curve::render;

implements!(Direction: Clone + Debug + Default + PartialEq + Copy + Send + Sync);
const _: Direction = Direction::FRONT;
const _: fn(Angle, Angle) -> Direction = Direction::new;
const _: fn(f64, f64) -> Direction = Direction::degrees;
const _: fn(Angle, Angle) -> Direction = Direction::from_counter_clockwise;
const _: fn([f64; 3]) -> Direction = Direction::from_vector;
const _: fn(Direction) -> Angle = Direction::azimuth;
const _: fn(Direction) -> Angle = Direction::counter_clockwise_azimuth;
const _: fn(Direction) -> Angle = Direction::elevation;
const _: fn(Direction) -> [f64; 3] = Direction::to_vector;
const _: fn(Direction, Direction) -> Angle = Direction::distance_to;
const _: fn(Direction, Direction, f64, Sense) -> Direction = Direction::toward;

implements!(IntegerOrbit: Clone + Debug + Iterator + Send + Sync);
fn integerorbit_new(a: impl Into<BigInt>, b: impl Into<BigInt>) -> Option<IntegerOrbit> { IntegerOrbit::new(a, b) }

implements!(Keymap: Clone + Debug + Default + PartialEq + Send + Sync);
fields!(Keymap: name: String, first_key: i32, last_key: i32, middle_key: i32, reference_key: i32, reference_hz: f64, octave_degree: i32, degrees: Vec<Option<i32>>);

implements!(Path: Clone + Debug + Send + Sync);
const _: fn(&[Direction], PathKind, PathEnds) -> Path = Path::new;
const _: fn(&Path, f64) -> Direction = Path::direction_at;
const _: fn(&Path) -> Angle = Path::length;

implements!(Point: Clone + Debug + PartialEq + Copy + Send + Sync);
fields!(Point: x: f64, y: f64, corner: bool);
const fn point_smooth(a: f64, b: f64) -> Point { Point::smooth(a, b) }
const fn point_corner(a: f64, b: f64) -> Point { Point::corner(a, b) }

implements!(PolynomialTuning: Clone + Debug + PartialEq + Copy + Send + Sync);
const _: fn([f64; 3]) -> PolynomialTuning = PolynomialTuning::new;
const _: fn([f64; 3]) -> Option<PolynomialTuning> = PolynomialTuning::fit;
const _: fn(PolynomialTuning) -> [f64; 3] = PolynomialTuning::coefficients;
const _: fn(PolynomialTuning, f64) -> f64 = PolynomialTuning::frequency_hz;
const _: fn(PolynomialTuning, f64) -> f64 = PolynomialTuning::cents_off;

implements!(Ramp: Clone + Debug + Copy + Send + Sync);
const _: fn(Angle) -> Ramp = Ramp::new;
const _: fn(Ramp, Route, Sense) -> Ramp = Ramp::with_route;
const _: fn(&mut Ramp, Angle, f64) = Ramp::go_to;
const _: fn(&mut Ramp, f64) -> Angle = Ramp::advance;
const _: fn(&Ramp) -> Angle = Ramp::angle;
const _: fn(&Ramp) -> bool = Ramp::is_moving;

implements!(RampList: Clone + Debug + Send + Sync);
fn ramplist_new(a: Ramp, b: impl IntoIterator<Item = (Angle, f64)>) -> RampList { RampList::new(a, b) }
const _: fn(&mut RampList, f64) -> Angle = RampList::advance;
const _: fn(&RampList) -> bool = RampList::is_moving;

implements!(Rotation: Clone + Debug + PartialEq + Copy + Send + Sync);
const _: Rotation = Rotation::NONE;
const _: fn(f64) -> Rotation = Rotation::new;
const _: fn(f64, f64) -> Rotation = Rotation::from_frequency;
const _: fn(Rotation) -> f64 = Rotation::r;
const _: fn(Rotation, f64) -> f64 = Rotation::frequency_hz;
const _: fn(Rotation) -> (f64, f64) = Rotation::point;
const _: fn(Rotation, Rotation) -> Rotation = Rotation::then;

implements!(Scale: Clone + Debug + Default + PartialEq + Send + Sync);
fields!(Scale: name: String, cents: Vec<f64>);
fn scale_new(a: impl Into<String>, b: Vec<f64>) -> Scale { Scale::new(a, b) }
const _: fn(&Scale, &Keymap, i32) -> Option<f64> = Scale::frequency_hz;

implements!(SphereWalker: Clone + Debug + Send + Sync);
const _: fn(u64, WalkLimits) -> SphereWalker = SphereWalker::new;
const _: fn(&mut SphereWalker, f64) -> Direction = SphereWalker::advance;
const _: fn(&mut SphereWalker) = SphereWalker::stop;
const _: fn(&mut SphereWalker) = SphereWalker::resume;
const _: fn(&mut SphereWalker, WalkLimits) = SphereWalker::set_limits;

implements!(WalkLimits: Clone + Debug + Default + PartialEq + Copy + Send + Sync);
const _: fn(f64, f64, Angle) -> WalkLimits = WalkLimits::new;
const _: [(); 64] = [(); MAX_VOICES];
const _: RangeInclusive<f64> = SAMPLE_RATES_HZ;

implements!(ClockMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(ClockMode: Song Free ..);

implements!(CurveId: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(CurveId: Volume Azimuth Elevation Pitch Fm Eq ..);
const _: fn(CurveId) -> RangeInclusive<f64> = CurveId::x_range;
const _: fn(CurveId) -> RangeInclusive<f64> = CurveId::y_range;
const _: fn(CurveId) -> f64 = CurveId::neutral;
const _: fn(CurveId) -> Scope = CurveId::scope;
const _: fn(CurveId) -> Option<EnvelopeParams> = CurveId::envelope;

implements!(Division: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Division: Off SixtyFourthTriplet SixtyFourth ThirtySecondTriplet SixtyFourthDotted
    ThirtySecond SixteenthTriplet ThirtySecondDotted Sixteenth EighthTriplet SixteenthDotted Eighth
    QuarterTriplet EighthDotted Quarter HalfTriplet QuarterDotted Half WholeTriplet HalfDotted Whole
    WholeDotted Bar TwoBars ThreeBars FourBars EightBars SixteenBars ThirtyTwoBars ..);
const _: fn(Division, f64) -> Option<f64> = Division::beats;

implements!(EqMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(EqMode: MinimumPhase LinearPhase Off ..);

implements!(Event: Clone + Debug + PartialEq + Copy + Send + Sync);
const _: fn(Note, f32) -> Event = Event::NoteOn;
const _: fn(Note) -> Event = Event::NoteOff;
const _: fn(Note) -> Event = Event::Choke;
const _: fn(Note, f32) -> Event = Event::NoteTuning;
const _: fn(Note, f32) -> Event = Event::NotePan;
const _: fn(Note, f32) -> Event = Event::NoteVolume;
const _: fn(u8, f32) -> Event = Event::Bend;
const _: fn(u8, f32) -> Event = Event::Pressure;
const _: fn(u8, u8, u8) -> Event = Event::Control;

implements!(HeadError: Clone + Debug + Display + Error + PartialEq + Copy + Eq + Send + Sync);
const _: fn(usize) -> HeadError = HeadError::NotFinite;
variants!(HeadError: Silent SampleRate ..);

implements!(Kind: Clone + Debug + PartialEq + Copy + Send + Sync);
const _: fn(&'static [&'static str]) -> Kind = Kind::Choice;
const _: fn(f32, f32, Unit, f32) -> Kind = |min, max, unit, taper| Kind::Number { min, max, unit, taper };
const _: fn(u16) -> Kind = |max| Kind::Count { max };
variants!(Kind: Switch ..);

implements!(Layout: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Layout: Auto Stereo Binaural Quad Surround51 Surround71 Surround714 Ambi1 Ambi2 Ambi3
    Ambi4 Ambi5 Ambi6 Ambi7 ..);
const _: fn(Layout) -> usize = Layout::channels;
const _: fn(Layout) -> Option<usize> = Layout::ambisonic_order;
const _: fn(Layout) -> &'static [Speaker] = Layout::speakers;
const _: fn(Layout, usize) -> Layout = Layout::on_bus;

implements!(OscillatorMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(OscillatorMode: Off Tone Ring Shift ..);

implements!(Param: Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Param: Azimuth Elevation Turns Width Glide MaxSpeed Route Tie Travel Spin SpinSync Walk
    WalkMin WalkMax WalkRange WalkSeed Path PathTime PathSync PathMode PathPosition PathEnds
    VolumeDepth VolumeTime VolumeSync VolumeTrigger AzimuthDepth AzimuthTime AzimuthSync
    AzimuthTrigger ElevationDepth ElevationTime ElevationSync ElevationTrigger PitchDepth PitchTime
    PitchSync PitchTrigger Clock Threshold Oscillator Frequency OscillatorMix FmRatio FmDepth FmTime
    FmSync Release Velocity Spread SpreadBy BendRange Mpe Tuning ReferencePitch FitBase FitSpan Eq
    EqAmount Layout Gain Bypass ..);
const _: &[Param] = Param::ALL;
const _: fn(Param) -> &'static ParamInfo = Param::info;
const _: fn(&str) -> Option<Param> = Param::from_id;
const _: fn(Param) -> (f32, f32) = Param::range;
const _: fn(Param) -> bool = Param::is_automatable;
const _: fn(Param, f32) -> f32 = Param::constrain;

implements!(PathClosure: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(PathClosure: Auto Open Closed ..);

implements!(PathMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(PathMode: Loop PingPong Once Manual ..);

implements!(PathShape: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(PathShape: Off Linear Uniform Centripetal Chordal ..);

implements!(Scope: Clone + Debug + PartialEq + Copy + Eq + Send + Sync);
variants!(Scope: All Effect Synth ..);
const _: fn(Scope, Scope) -> bool = Scope::includes;

implements!(Source: Clone + Debug + PartialEq + Copy + Eq + Send + Sync);
variants!(Source: Mono Stereo Notes ..);

implements!(SpreadMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(SpreadMode: Pitch Random ..);

implements!(Travel: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Travel: PerAxis GreatCircle ..);

implements!(Trigger: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(Trigger: Song Note Transient ..);

implements!(TuningMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(TuningMode: Equal Polynomial Scala ..);

implements!(Unit: Clone + Debug + PartialEq + Copy + Eq + Send + Sync);
variants!(Unit: Bearing Degrees DegreesPerSecond Turns Milliseconds Hertz Percent Decibels Semitones
    Octaves Plain ..);

implements!(WalkMode: Choice + Clone + Debug + Hash + PartialEq + Copy + Eq + Send + Sync);
variants!(WalkMode: Off Circle Sphere ..);

implements!(Designer: Send + Sync);
const _: fn(f64) -> Designer = Designer::new;
const _: fn(&mut Designer, &Shapes, EqMode, Option<&Arc<Head>>) -> Material = Designer::design;

implements!(Drawing: Clone + Debug + PartialEq + Send + Sync);
fields!(Drawing: curve: Curve, sustain: Option<f64>, linked_ends: bool);
const _: fn(Curve) -> Drawing = Drawing::new;
const _: fn(CurveId) -> Drawing = Drawing::flat;

implements!(Engine: Send + Sync);
const _: fn(Setup, &Settings, Material) -> Engine = Engine::new;
const _: fn(&mut Engine, &Settings) = Engine::set;
const _: fn(&mut Engine, &Material) = Engine::load;
const _: fn(&mut Engine) = Engine::reset;
const _: fn(&Engine) -> usize = Engine::latency_frames;
const _: fn(&Engine) -> Option<usize> = Engine::tail_frames;
const _: fn(&Engine) -> Readout = Engine::readout;
fn engine_process(a: &mut Engine, b: &mut [&mut [f32]], c: &Transport, d: impl IntoIterator<Item = (usize, Event)>) { Engine::process(a, b, c, d) }
fn engine_process_tapped(a: &mut Engine, b: &mut [&mut [f32]], c: &Transport, d: impl IntoIterator<Item = (usize, Event)>, e: Tap<'_>) { Engine::process_tapped(a, b, c, d, e) }

implements!(EnvelopeParams: Clone + Debug + PartialEq + Copy + Eq + Send + Sync);
fields!(EnvelopeParams: depth: Param, time: Param, sync: Param, trigger: Option<Param>);

implements!(Head: Debug + Send + Sync);
const _: fn(f64, Vec<Measurement>) -> Result<Head, HeadError> = Head::new;

implements!(Material: Clone + Send + Sync);
const _: fn(&Material) -> EqMode = Material::eq_mode;
const _: fn(&Material) -> usize = Material::latency_frames;
const _: fn(&Material) -> Arc<[(f32, f32)]> = Material::eq_response;

implements!(Measurement: Clone + Debug + PartialEq + Send + Sync);
fields!(Measurement: direction: Direction, responses: [Vec<f32>; 2], delay_samples: [f32; 2]);
const _: fn(Direction, [Vec<f32>; 2]) -> Measurement = Measurement::new;

implements!(Note: Clone + Debug + Default + PartialEq + Copy + Eq + Send + Sync);
const _: fn(Option<u8>, Option<u8>, Option<i32>) -> Note = |channel, key, id| Note { channel, key, id };
const fn note_midi(a: u8, b: u8) -> Note { Note::midi(a, b) }

implements!(ParamInfo: Clone + Debug + Copy + Send + Sync);
fields!(ParamInfo: id: &'static str, name: &'static str, group: &'static str, scope: Scope, kind: Kind, default: f32, help: &'static str);

implements!(Readout: Clone + Debug + Default + PartialEq + Copy + Send + Sync);
fields!(Readout: position: Direction, sides: Option<[Direction; 2]>, voices: [Option<([f32; 3], f32)>; 64], wave_phase: Option<Rotation>, wave_rotation: Rotation, layout: Layout, tempo_bpm: f64, beats_per_bar: f64, playheads: [Option<f64>; 6]);

implements!(Settings: Clone + Debug + Default + PartialEq + Copy + Send + Sync);
const _: fn(&Settings, Param) -> f32 = Settings::get;
const _: fn(&mut Settings, Param, f32) = Settings::set;
fn settings_choice<C: Choice>(a: &Settings, b: Param) -> C { Settings::choice(a, b) }
const _: fn(&Settings, Param) -> bool = Settings::is_on;
const _: fn(&Settings) -> Option<(PathKind, PathEnds)> = Settings::path_form;

implements!(Setup: Clone + Debug + PartialEq + Copy + Send + Sync);
const _: fn(f64, Source, usize) -> Setup = Setup::new;
const _: fn(Setup, bool) -> Setup = Setup::offline;

implements!(Shapes: Clone + Debug + Default + Index<CurveId> + IndexMut<CurveId> + PartialEq + Send + Sync);
fields!(Shapes: path: Vec<Direction>, scale: Option<Scale>, keymap: Option<Keymap>);

implements!(Speaker: Clone + Debug + PartialEq + Copy + Send + Sync);
fields!(Speaker: label: &'static str, wav_mask: u32);
const _: fn(&Speaker) -> Option<Direction> = Speaker::direction;

implements!(Transport: Clone + Debug + Default + PartialEq + Copy + Send + Sync);
fields!(Transport: playing: bool, seconds: Option<f64>, beats: Option<f64>, tempo_bpm: Option<f64>, beats_per_bar: Option<f64>, bar_start_beats: Option<f64>);
const _: fn(f64, f64) -> Transport = Transport::rolling;
