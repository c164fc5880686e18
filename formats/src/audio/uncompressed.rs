//! The samples that a [`Header`] points to.

use super::encoding::Encoding;
use super::header::{Bytes, Header};
use super::ima4;
use super::packets::{Packets, Source, Spec, unreadable};
use crate::Error;
use std::io::{Read, Seek, SeekFrom, Take};

const PACKET_BYTES: usize = 1 << 16;

pub(super) struct Uncompressed {
    data: Take<Source>,
    spec: Spec,
    encoding: Encoding,
    /// Of all channels together.
    block_bytes: usize,
    decoders: Vec<ima4::Decoder>,
    bytes: Vec<u8>,
    fault: Option<String>,
}

impl Uncompressed {
    pub fn new(header: Header, Bytes { mut source, length }: Bytes) -> Result<Self, Error> {
        let Header { rate_hz, channels, encoding, data, stated_frames, fault } = header;
        if !(1..=usize::from(u16::MAX)).contains(&channels) {
            return Err(Error::new(format!("its header is damaged: it has {channels} channels")));
        }
        let (bytes, frames) = encoding.block()?;
        let (block_bytes, data_bytes) = (bytes * channels, data.end.saturating_sub(data.start));
        let held_frames = (data_bytes / block_bytes as u64).saturating_mul(frames as u64);
        let frames = stated_frames.or(Some(held_frames));
        let rounded = ((rate_hz - rate_hz.round()).abs() > 1e-3)
            .then(|| format!("its sample rate, {rate_hz:.3} Hz, is rounded to a whole number"));
        source.seek(SeekFrom::Start(data.start.min(length))).map_err(unreadable)?;
        Ok(Self {
            data: source.take(data_bytes),
            spec: Spec { rate_hz: rate_hz.round() as u32, channels, frames },
            encoding,
            block_bytes,
            decoders: vec![ima4::Decoder::default(); channels],
            bytes: Vec::new(),
            fault: fault.map(String::from).or(rounded),
        })
    }
}

impl Packets for Uncompressed {
    fn spec(&self) -> Spec {
        self.spec
    }

    fn next(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let mut packet =
            self.data.by_ref().take(PACKET_BYTES.next_multiple_of(self.block_bytes) as u64);
        self.bytes.clear();
        let read = packet.read_to_end(&mut self.bytes).map_err(unreadable)?;
        samples.clear();
        let blocks = &mut self.bytes[..read - read % self.block_bytes];
        self.encoding.decode(blocks, &mut self.decoders, samples);
        Ok(!samples.is_empty())
    }

    fn fault(&self) -> Option<String> {
        self.fault.clone()
    }
}
