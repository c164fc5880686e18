//! Apple's Core Audio Format.

use super::encoding::{ByteOrder, Encoding};
use super::header::{Bytes, Header, MOST_CHUNKS, apple_codec, big_endian, missing};
use super::packets::lacks_codec;
use crate::Error;

const IS_FLOAT: u64 = 1;
const IS_LITTLE_ENDIAN: u64 = 2;

/// None if the codec is one for Symphonia.
pub(super) fn read_header(file: &mut Bytes) -> Result<Option<Header>, Error> {
    // The description always comes first.
    let description = file.array::<32>(20)?.ok_or_else(|| missing("desc"))?;
    let [rate, flags, packet_bytes, channels] =
        [0..8, 12..16, 16..20, 24..28].map(|at| big_endian(&description[at]));
    let order = if flags & IS_LITTLE_ENDIAN == 0 { ByteOrder::Big } else { ByteOrder::Little };
    let bytes = (packet_bytes / channels.max(1)) as usize;
    let encoding = match &description[8..12] {
        b"lpcm" if flags & IS_FLOAT == 0 => Encoding::Signed { bytes, order },
        b"lpcm" => Encoding::Float { bytes, order },
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        b"ima4" => Encoding::Ima4,
        b"alac" => return Ok(None),
        codec => return Err(lacks_codec(&apple_codec(codec))),
    };
    let mut offset = 8;
    for _ in 0..MOST_CHUNKS {
        let Some(chunk) = file.array::<12>(offset)? else { break };
        // A size of -1 says that the data runs to the file's end.
        let end = (offset + 12).checked_add(big_endian(&chunk[4..])).unwrap_or(file.length);
        if chunk.starts_with(b"data") {
            let (rate_hz, channels) = (f64::from_bits(rate), channels as usize);
            // It starts with a count of edits.
            let data = offset + 16..end;
            return Ok(Some(Header {
                rate_hz,
                channels,
                encoding,
                data,
                stated_frames: None,
                fault: None,
            }));
        }
        offset = end;
    }
    Err(missing("data"))
}
