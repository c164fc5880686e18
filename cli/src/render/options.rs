//! The arguments of `gyre render`.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use gyre_dsp::engine::{Param, SAMPLE_RATES_HZ, Unit};
use gyre_formats::audio::Bits;
use gyre_formats::{Error, value};
use std::ops::RangeInclusive;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gyre render voice.wav orbit.wav --preset 'Slow Orbit' --layout binaural
  gyre render mix.flac out.wav --set azimuth=-30 --eq headphones.txt
  gyre render song.mid song.wav --preset 'Glass Bell' --layout ambi3")]
pub struct Options {
    /// Audio (WAV, AIFF, CAF, FLAC, MP3, Ogg) for the effect, or a MIDI file for the synth
    pub input: PathBuf,
    /// The WAV file to write
    #[arg(value_name = "OUTPUT.wav")]
    pub output: PathBuf,
    /// A .gyre file, or a name from `gyre presets`
    #[arg(long, value_name = "FILE|NAME")]
    pub preset: Option<PathBuf>,
    /// Sets a parameter from `gyre parameters`; may be repeated
    #[arg(long, value_name = "ID=VALUE", value_parser = setting)]
    pub set: Vec<(Param, f32)>,
    /// A table with a `time` column in seconds, and a column for each parameter
    #[arg(long, value_name = "FILE.csv")]
    pub automation: Option<PathBuf>,
    /// stereo, binaural, quad, 5.1, 7.1, 7.1.4, or ambi1 to ambi7 [default: the preset's, or stereo]
    #[arg(long, value_parser = |text: &str| value::parse(Param::Layout, text))]
    pub layout: Option<f32>,
    /// A speaker layout from IEM or SpatGRIS, a table, or 5.1.2, 5.1.4, 7.1.2, 9.1.6, 22.2, ring-3 to ring-64
    #[arg(long, value_name = "FILE|NAME", conflicts_with = "layout")]
    pub speakers: Option<PathBuf>,
    /// Swaps the speakers' left and right, for a table whose azimuth counts to the left
    #[arg(long, requires = "speakers")]
    pub mirror: bool,
    /// Audio whose hits start the envelopes with a transient trigger, from the input's first frame
    #[arg(long, value_name = "FILE")]
    pub sidechain: Option<PathBuf>,
    /// An EQ from AutoEq, Equalizer APO, REW or Audacity, or a table of Hz and dB
    #[arg(long, value_name = "FILE")]
    pub eq: Option<PathBuf>,
    /// A measured head for the binaural layout
    #[arg(long, value_name = "FILE")]
    pub sofa: Option<PathBuf>,
    /// A Scala scale for the synth
    #[arg(long, value_name = "FILE.scl")]
    pub scale: Option<PathBuf>,
    /// A Scala key map for the synth
    #[arg(long, value_name = "FILE.kbm")]
    pub keymap: Option<PathBuf>,
    /// The song's tempo [default: a MIDI file's own, or 120]
    #[arg(long, value_name = "BPM", value_parser = |text: &str| number(Unit::Plain, text, 1.0..=2000.0))]
    pub tempo: Option<f64>,
    /// The song position of the first frame
    #[arg(long, value_name = "SECONDS", default_value = "0", allow_hyphen_values = true, value_parser = position)]
    pub start: f64,
    /// The sample rate for a MIDI file [default: 48000]
    #[arg(long, value_name = "HZ", value_parser = |text: &str| number(Unit::Hertz, text, SAMPLE_RATES_HZ))]
    pub rate: Option<f64>,
    /// Writes an ADM file: the unpanned sound in 24 bits, and its motion as objects
    #[arg(long)]
    pub adm: bool,
    /// The size of the output's samples
    #[arg(long, default_value = "32", default_value_if("adm", "true", "24"), value_parser = bits())]
    pub bits: Bits,
    /// Lets the EQ and the head ring out after an audio input ends
    #[arg(long)]
    pub tail: bool,
    /// Frames to a block. The sound does not depend on it
    #[arg(long, value_name = "FRAMES", default_value_t = 1024, value_parser = clap::value_parser!(u32).range(1..=65_536))]
    pub block: u32,
    /// Writes the source's time, azimuth and elevation for every millisecond
    #[arg(long, value_name = "FILE.csv")]
    pub trace: Option<PathBuf>,
}

fn bits() -> impl TypedValueParser<Value = Bits> {
    let names = [
        PossibleValue::new("16").help("Integer, with dither"),
        PossibleValue::new("24").help("Integer"),
        PossibleValue::new("32").alias("float").help("Float, which cannot clip"),
    ];
    PossibleValuesParser::new(names).map(|name| match name.as_str() {
        "16" => Bits::Int16,
        "24" => Bits::Int24,
        _ => Bits::Float32,
    })
}

fn setting(text: &str) -> Result<(Param, f32), Error> {
    let (id, text) =
        text.split_once('=').ok_or(Error::new("expected ID=VALUE, such as azimuth=90"))?;
    let param = value::parameter(id)?;
    Ok((param, value::parse(param, text)?))
}

fn number(unit: Unit, text: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    (value::parse_number(unit, text).filter(|number| range.contains(number)))
        .ok_or_else(|| format!("expected a number from {} to {}", range.start(), range.end()))
}

fn position(text: &str) -> Result<f64, Error> {
    const FURTHEST_S: f64 = 240.0 * 3600.0;
    let seconds = value::parse_seconds(text)?;
    (seconds.abs() <= FURTHEST_S)
        .then_some(seconds)
        .ok_or(Error::new("expected a time within 240 hours of 0"))
}
