//! MP3, Ogg, MP4, Apple Lossless and WAV's ADPCM, through Symphonia.

use super::flac;
use super::mpeg::Mpeg;
use super::packets::{
    CHANGES, DAMAGED_END, DAMAGED_PARTS, Packets, Source, Spec, lacks_codec, unreadable,
};
use crate::Error;
use std::io::{ErrorKind, Seek};
use symphonia::core::codecs::audio::{AudioDecoder, well_known as codecs};
use symphonia::core::errors::Error as Fault;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;

const KNOWN: &str =
    "Gyre reads WAV, Wave64, AIFF, CAF, FLAC, Apple Lossless, MP3, Ogg Vorbis and MIDI";
/// No packet of these formats is longer.
const MOST_PACKET_FRAMES: u64 = 1 << 16;

pub(super) struct Compressed {
    reader: Box<dyn FormatReader>,
    stream: Stream,
    /// The first stream's. Ogg may chain others to it.
    spec: Spec,
    mpeg: Option<Mpeg>,
    fault: Option<&'static str>,
}

struct Stream {
    codec: Codec,
    track_id: u32,
    spec: Spec,
}

enum Codec {
    /// Symphonia turns its 32-bit stereo into noise.
    Flac {
        depth: u32,
    },
    Other(Box<dyn AudioDecoder>),
}

impl Compressed {
    pub fn open(mut source: Source) -> Result<Self, Error> {
        source.rewind().map_err(unreadable)?;
        let source = MediaSourceStream::new(source, Default::default());
        let reader = symphonia::default::get_probe()
            .probe(&Default::default(), source, Default::default(), Default::default())
            .map_err(|error| match error {
                Fault::Unsupported(why) if why.starts_with("core") => {
                    Error::new(format!("its format is unknown; {KNOWN}"))
                }
                Fault::Unsupported(why) => {
                    Error::new(format!("Gyre does not read its form ({why})"))
                }
                error => Error::new(format!("it is damaged or not audio ({error}); {KNOWN}")),
            })?;
        let stream = Stream::of(&*reader)?;
        let padding_frames = reader.tracks().first().and_then(|track| track.padding);
        let is_mpeg = ["mp2", "mp3"].contains(&reader.format_info().short_name);
        let mpeg = is_mpeg.then(|| Mpeg::new(padding_frames));
        Ok(Self { reader, spec: stream.spec, stream, mpeg, fault: None })
    }

    fn packet(&mut self) -> Result<Option<Packet>, Error> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.stream.track_id => {}
                Ok(Some(mut packet)) => {
                    if self.mpeg.as_mut().map_or(Ok(true), |mpeg| mpeg.admits(&mut packet))? {
                        return Ok(Some(packet));
                    }
                }
                Ok(None) => return Ok(None),
                Err(Fault::IoError(error)) if error.kind() != ErrorKind::UnexpectedEof => {
                    return Err(unreadable(error));
                }
                Err(Fault::ResetRequired) => {
                    self.stream = Stream::of(&*self.reader)?;
                    self.spec.frames = None;
                }
                Err(_) => {
                    self.fault = Some(DAMAGED_END);
                    return Ok(None);
                }
            }
        }
    }
}

impl Packets for Compressed {
    fn spec(&self) -> Spec {
        self.spec
    }

    fn next(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let Some(packet) = self.packet()? else {
            let is_guess =
                |stated: &u64| self.mpeg.as_ref().is_some_and(|mpeg| mpeg.is_fair_guess(*stated));
            self.spec.frames = self.spec.frames.filter(|stated| !is_guess(stated));
            return Ok(false);
        };
        let Spec { rate_hz, channels, .. } = self.spec;
        match self.stream.decode(&packet, samples) {
            Some(found) if found == (rate_hz, channels) => {}
            Some(_) => return Err(Error::new(CHANGES)),
            // Silence keeps what follows in time.
            None => {
                self.fault = Some(DAMAGED_PARTS);
                samples.clear();
                samples.resize(packet.dur.get().min(MOST_PACKET_FRAMES) as usize * channels, 0.0);
            }
        }
        if let Some(mpeg) = &mut self.mpeg {
            mpeg.hold_padding(samples, self.spec);
        }
        Ok(true)
    }

    fn fault(&self) -> Option<String> {
        self.fault.map(String::from)
    }
}

impl Stream {
    fn of(reader: &dyn FormatReader) -> Result<Self, Error> {
        let track = reader.default_track(TrackType::Audio);
        let (track, params) = (track
            .and_then(|own| Some((own, own.codec_params.as_ref()?.audio()?))))
        .ok_or_else(|| Error::new(format!("it holds no audio of a known codec; {KNOWN}")))?;
        let codec = match params.codec {
            codecs::CODEC_ID_FLAC => Codec::Flac { depth: params.bits_per_sample.unwrap_or(0) },
            codecs::CODEC_ID_AAC => return Err(lacks_codec("AAC")),
            codecs::CODEC_ID_OPUS => return Err(lacks_codec("Opus")),
            codecs::CODEC_ID_AC3 | codecs::CODEC_ID_EAC3 => return Err(lacks_codec("AC-3")),
            _ => Codec::Other(
                (symphonia::default::get_codecs().make_audio_decoder(params, &Default::default()))
                    .map_err(|error| Error::new(format!("its codec cannot be read ({error})")))?,
            ),
        };
        // A codec's own header knows better than the container's.
        let params =
            if let Codec::Other(decoder) = &codec { decoder.codec_params() } else { params };
        let spec = Spec {
            rate_hz: params.sample_rate.ok_or_else(|| Error::new("it gives no sample rate"))?,
            channels: params.channels.as_ref().map_or(0, |channels| channels.count()),
            // ffmpeg counts a CAF file's last packet as a whole one.
            frames: track.num_frames.filter(|_| reader.format_info().short_name != "caf"),
        };
        Ok(Self { codec, track_id: track.id, spec })
    }

    /// Gives the packet's rate and channels, or none if it is damaged.
    fn decode(&mut self, packet: &Packet, samples: &mut Vec<f32>) -> Option<(u32, usize)> {
        match &mut self.codec {
            Codec::Flac { depth } => {
                let frame = flac::frame::decode(&packet.data, *depth, samples)?;
                Some((frame.rate_hz.unwrap_or(self.spec.rate_hz), frame.channels))
            }
            Codec::Other(decoder) => {
                let audio = decoder.decode(packet).ok()?;
                audio.copy_to_vec_interleaved(samples);
                Some((audio.spec().rate(), audio.num_planes()))
            }
        }
    }
}
