//! Reading the headers of formats that are made of chunks.

use super::encoding::Encoding;
use super::packets::{Source, unreadable};
use crate::Error;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;

/// No file has so many before its audio, but a run of zeros would read as empty ones.
pub(super) const MOST_CHUNKS: usize = 100_000;

/// Where a file's uncompressed samples are, and how they are stored.
pub(super) struct Header {
    pub rate_hz: f64,
    pub channels: usize,
    pub encoding: Encoding,
    /// It may reach past the end of a file that is cut off.
    pub data: Range<u64>,
    pub stated_frames: Option<u64>,
    pub fault: Option<&'static str>,
}

/// A file that is read at any place.
pub(super) struct Bytes {
    pub source: Source,
    pub length: u64,
}

impl Bytes {
    /// Fewer than `most` only at the file's end.
    pub fn at(&mut self, offset: u64, most: u64) -> Result<Vec<u8>, Error> {
        let mut bytes = Vec::new();
        self.source.seek(SeekFrom::Start(offset.min(self.length))).map_err(unreadable)?;
        self.source.by_ref().take(most).read_to_end(&mut bytes).map_err(unreadable)?;
        Ok(bytes)
    }

    /// None if the file ends first.
    pub fn array<const N: usize>(&mut self, offset: u64) -> Result<Option<[u8; N]>, Error> {
        Ok(self.at(offset, N as u64)?.try_into().ok())
    }
}

pub(super) fn little_endian(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub(super) fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

pub(super) fn missing(chunk: &str) -> Error {
    Error::new(format!("it is cut off or damaged: it has no whole {chunk} chunk"))
}

/// The name of a codec that Apple's formats give by four letters.
pub(super) fn apple_codec(id: &[u8]) -> String {
    match id.to_ascii_lowercase().as_slice() {
        b"aac " | b"aach" | b"aacl" | b"aace" | b"aacp" => "AAC",
        b"mac3" | b"mac6" => "MACE",
        b"qdmc" | b"qdm2" => "QDesign Music",
        b"qclp" => "Qualcomm PureVoice",
        b"gsm " | b"agsm" => "GSM",
        b"opus" => "Opus",
        b"ac-3" => "AC-3",
        _ => return crate::error::quoted(&String::from_utf8_lossy(id)),
    }
    .into()
}
