//! WAV files with a channel mask, which become RF64 past 4 GiB.

use gyre_dsp::engine::{Layout, SpeakerLayout};
use std::io::{self, Seek, Write};
use std::ops::Range;

const BUFFER_BYTES: usize = 1 << 18;
/// What follows the format tag in the identifier of an extensible file's format.
const GUID_TAIL: [u8; 14] = [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];

/// How a WAV file's samples are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bits {
    /// Integer, with dither.
    Int16 = 16,
    /// Integer.
    Int24 = 24,
    /// Float, which cannot clip.
    Float32 = 32,
}

/// Writes a WAV file, which is whole only after [`Self::finish`].
pub struct WavWriter<W> {
    sink: W,
    channels: u16,
    /// A bit for each channel's speaker, or 0 if WAV has no name for them.
    mask: u32,
    /// Whether it is ITU-R BS.2088's form, which has plain PCM and its own name for a long file.
    is_bw64: bool,
    /// The length of the chunks that follow the samples.
    trailer_bytes: u64,
    rate_hz: u32,
    bits: Bits,
    buffer: Vec<u8>,
    frames: u64,
    peak: f32,
    noise: u64,
}

impl<W: Write + Seek> WavWriter<W> {
    /// For the channels of `layout`.
    pub fn new(sink: W, layout: Layout, rate_hz: u32, bits: Bits) -> Self {
        let named = if layout == Layout::Binaural { Layout::Stereo } else { layout };
        let mask = named.speakers().iter().map(|speaker| speaker.wav_mask).sum();
        Self::with_channels(sink, (layout.channels(), mask), rate_hz, bits)
    }

    /// For the channels of `speakers`.
    pub fn for_speakers(sink: W, speakers: &SpeakerLayout, rate_hz: u32, bits: Bits) -> Self {
        let is_named =
            |(name, _): &(&str, u32)| SpeakerLayout::named(name).as_ref() == Some(speakers);
        let named = [("5.1.2", 0x503F), ("5.1.4", 0x2_D03F)].into_iter().find(is_named);
        Self::with_channels(
            sink,
            (speakers.channels(), named.map_or(0, |(_, mask)| mask)),
            rate_hz,
            bits,
        )
    }

    /// For tracks that an ADM document describes.
    pub(crate) fn for_objects(sink: W, tracks: usize, rate_hz: u32) -> Self {
        let mut writer = Self::with_channels(sink, (tracks, 0), rate_hz, Bits::Int24);
        writer.is_bw64 = true;
        writer.buffer = writer.header();
        writer
    }

    fn with_channels(sink: W, (channels, mask): (usize, u32), rate_hz: u32, bits: Bits) -> Self {
        let mut writer = Self {
            sink,
            channels: channels as u16,
            mask,
            is_bw64: false,
            trailer_bytes: 0,
            rate_hz,
            bits,
            buffer: Vec::new(),
            frames: 0,
            peak: 0.0,
            noise: 0,
        };
        writer.buffer = writer.header();
        writer
    }

    /// How many it has been given.
    pub fn frames(&self) -> u64 {
        self.frames
    }

    /// The greatest size of any sample, before clipping.
    pub fn peak(&self) -> f32 {
        self.peak
    }

    /// Appends these frames of each channel.
    pub fn write(&mut self, channels: &[Vec<f32>], frames: Range<usize>) -> io::Result<()> {
        self.frames += frames.len() as u64;
        for frame in frames {
            for channel in channels {
                let sample = channel[frame];
                self.peak = self.peak.max(sample.abs());
                match self.bits {
                    Bits::Float32 => self.buffer.extend(sample.to_le_bytes()),
                    Bits::Int24 => {
                        let steps = (sample * 8_388_608.0).round().clamp(-8_388_608.0, 8_388_607.0);
                        self.buffer.extend(&(steps as i32).to_le_bytes()[..3]);
                    }
                    Bits::Int16 => {
                        let steps = self.dithered(sample * 32_768.0);
                        self.buffer.extend((steps as i16).to_le_bytes());
                    }
                }
            }
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.sink.write_all(&self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }

    /// Writes what is left, and the header's sizes.
    pub fn finish(self) -> io::Result<()> {
        self.finish_with(&[])
    }

    /// [`Self::finish`], with more chunks after the samples.
    pub(crate) fn finish_with(mut self, chunks: &[(&[u8; 4], &[u8])]) -> io::Result<()> {
        let padding = |bytes: u64| &[0][..bytes as usize % 2];
        self.buffer.extend(padding(self.data_bytes()));
        self.sink.write_all(&self.buffer)?;
        for &(id, body) in chunks {
            let bytes = u32::try_from(body.len()).map_err(|_| io::ErrorKind::FileTooLarge)?;
            for part in [id, &bytes.to_le_bytes(), body, padding(bytes.into())] {
                self.sink.write_all(part)?;
                self.trailer_bytes += part.len() as u64;
            }
        }
        self.sink.rewind()?;
        self.sink.write_all(&self.header())
    }

    /// Rounds with triangular noise. Silence, and whatever else needs no rounding, stays exact.
    fn dithered(&mut self, steps: f32) -> f32 {
        self.noise = self.noise.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let uniform = |shift: u32| f32::from((self.noise >> shift) as u16) / 65_536.0;
        if steps.fract() == 0.0 { steps } else { (steps + uniform(48) - uniform(32)).round() }
    }

    fn frame_bytes(&self) -> u16 {
        self.channels * self.bits as u16 / 8
    }

    fn data_bytes(&self) -> u64 {
        self.frames * u64::from(self.frame_bytes())
    }

    fn format(&self) -> Vec<u8> {
        let (channels, mask, bits) = (self.channels, self.mask, self.bits as u16);
        let tag: u16 = if self.bits == Bits::Float32 { 3 } else { 1 };
        // The oldest programs read only this, the plainest form.
        let is_plain = (channels == 2 && self.bits == Bits::Int16) || self.is_bw64;
        let fields: [&[u8]; 11] = [
            &if is_plain { tag } else { 0xFFFE }.to_le_bytes(),
            &channels.to_le_bytes(),
            &self.rate_hz.to_le_bytes(),
            &(self.rate_hz * u32::from(self.frame_bytes())).to_le_bytes(),
            &self.frame_bytes().to_le_bytes(),
            &bits.to_le_bytes(),
            &22_u16.to_le_bytes(),
            &bits.to_le_bytes(),
            &mask.to_le_bytes(),
            &tag.to_le_bytes(),
            &GUID_TAIL,
        ];
        fields[..if is_plain { 6 } else { fields.len() }].concat()
    }

    /// Always of one length, with room kept for RF64's long sizes as EBU Tech 3306 advises.
    fn header(&self) -> Vec<u8> {
        const LONG_SIZES_BYTES: usize = 28;
        let (format, data_bytes) = (self.format(), self.data_bytes());
        let chunk_bytes =
            [LONG_SIZES_BYTES, format.len(), 4, 0].iter().map(|size| 8 + size).sum::<usize>();
        let riff_bytes =
            4 + chunk_bytes as u64 + data_bytes.next_multiple_of(2) + self.trailer_bytes;
        let is_long = riff_bytes >= u64::from(u32::MAX);
        let short = |size: u64| if is_long { u32::MAX } else { size as u32 }.to_le_bytes();
        let chunk =
            |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
        let long_sizes = [riff_bytes, data_bytes, self.frames, 0].map(u64::to_le_bytes).concat();
        let (id, first_chunk) = match is_long {
            true => (
                if self.is_bw64 { b"BW64" } else { b"RF64" },
                chunk(b"ds64", &long_sizes[..LONG_SIZES_BYTES]),
            ),
            false => (b"RIFF", chunk(b"JUNK", &[0; LONG_SIZES_BYTES])),
        };
        let (format, fact) = (chunk(b"fmt ", &format), chunk(b"fact", &short(self.frames)));
        [
            &id[..],
            &short(riff_bytes),
            b"WAVE",
            &first_chunk,
            &format,
            &fact,
            b"data",
            &short(data_bytes),
        ]
        .concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::audio::AudioInput;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use std::io::Cursor;

    #[test]
    fn past_four_gigabytes_the_header_is_rf64_and_no_longer() {
        let mut writer =
            WavWriter::new(Cursor::new(Vec::new()), Layout::Ambi7, 48_000, Bits::Float32);
        let short = writer.header();
        writer.frames = 20_000_000;
        let long = writer.header();
        assert!(
            short.starts_with(b"RIFF") && long.starts_with(b"RF64") && long.len() == short.len()
        );
        let file_bytes = long.len() as u64 + writer.data_bytes();
        assert_eq!(long[20..28], (file_bytes - 8).to_le_bytes());
        let reader = AudioInput::from_bytes(long).unwrap();
        assert_eq!(reader.spec().frames, Some(20_000_000));
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_damaged_file_is_refused_or_gives_no_more_than_it_holds(
            edits in proptest::collection::vec((0..120_usize, prop_oneof![Just(0), Just(255), any::<u8>()]), 1..6),
            length in 0..600_usize,
        ) {
            let mut bytes = Vec::new();
            let mut writer = WavWriter::new(Cursor::new(&mut bytes), Layout::Stereo, 48_000, Bits::Int24);
            writer.write(&[vec![0.5; 40], vec![0.25; 40]], 0..40).unwrap();
            writer.finish().unwrap();
            edits.into_iter().for_each(|(place, byte)| bytes[place] = byte);
            bytes.truncate(length);
            if let Ok(mut input) = AudioInput::from_bytes(bytes) {
                prop_assert!(input.read(&mut [vec![0.0; 600]]).unwrap() < length);
            }
        }
    }
}
