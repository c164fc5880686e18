//! AIFF and AIFF-C.

use super::encoding::{ByteOrder, Encoding};
use super::header::{Bytes, Header, MOST_CHUNKS, apple_codec, big_endian, missing};
use super::packets::lacks_codec;
use crate::Error;

pub(super) fn read_header(file: &mut Bytes) -> Result<Header, Error> {
    let has_codec = file.array(8)?.as_ref() == Some(b"AIFC");
    let (mut offset, mut common, mut sound) = (12, None, None);
    for _ in 0..MOST_CHUNKS {
        let Some(chunk) = file.array::<8>(offset)? else { break };
        let (start, size) = (offset + 8, big_endian(&chunk[4..]));
        match &chunk[..4] {
            b"COMM" => common = Some(file.at(start, size.min(22))?),
            b"SSND" => sound = Some((start, size)),
            _ => {}
        }
        if common.is_some() && sound.is_some() {
            break;
        }
        offset = start + size + size % 2;
    }
    let common = common.filter(|common| common.len() >= 18).ok_or_else(|| missing("COMM"))?;
    let [channels, frames, bits] = [0..2, 2..6, 6..8].map(|at| big_endian(&common[at]));
    let encoding = encoding(common.get(18..22).filter(|_| has_codec).unwrap_or(b"NONE"), bits)?;

    let (mut data, mut fault) = (0..0, None);
    if let Some((start, size)) = sound {
        let skipped = file.array::<4>(start)?.map_or(0, |skipped| big_endian(&skipped));
        data = start + 8 + skipped..start + size;
        // A program that wrote to a pipe could not come back to fill in the sizes.
        if (size < 8 || frames == 0 && size == 8 && file.array(4)? == Some([0; 4]))
            && data.start < file.length
        {
            data.end = file.length;
            fault = Some("its header gives no length, so it is read to its end");
        }
    } else if frames > 0 {
        return Err(missing("SSND"));
    }
    // For IMA4 some programs count frames and some count blocks.
    let stated_frames = Some(frames).filter(|_| frames > 0 && !matches!(encoding, Encoding::Ima4));
    let (rate_hz, channels) = (extended_float(&common[8..18]), channels as usize);
    Ok(Header { rate_hz, channels, encoding, data, stated_frames, fault })
}

fn encoding(codec: &[u8], bits: u64) -> Result<Encoding, Error> {
    let signed = |bytes, order| Encoding::Signed { bytes, order };
    let bytes = bits.div_ceil(8) as usize;
    Ok(match codec.to_ascii_lowercase().as_slice() {
        b"none" | b"twos" => signed(bytes, ByteOrder::Big),
        b"sowt" => signed(bytes, ByteOrder::Little),
        b"in24" => signed(3, ByteOrder::Big),
        b"in32" => signed(4, ByteOrder::Big),
        b"42ni" | b"42n1" => signed(3, ByteOrder::Little),
        b"23ni" => signed(4, ByteOrder::Little),
        b"raw " if bytes == 1 => Encoding::Unsigned8,
        b"fl32" => Encoding::Float { bytes: 4, order: ByteOrder::Big },
        b"fl64" => Encoding::Float { bytes: 8, order: ByteOrder::Big },
        b"alaw" => Encoding::ALaw,
        b"ulaw" => Encoding::MuLaw,
        b"ima4" => Encoding::Ima4,
        _ => return Err(lacks_codec(&apple_codec(codec))),
    })
}

/// An 80-bit float: a sign, 15 bits of exponent, and a mantissa of 64 with its leading 1.
fn extended_float(bytes: &[u8]) -> f64 {
    let exponent = (big_endian(&bytes[..2]) & 0x7FFF) as f64 - 16_383.0 - 63.0;
    let size = big_endian(&bytes[2..]) as f64 * exponent.exp2();
    if bytes[0] >= 0x80 { -size } else { size }
}
