use crate::Error;
use crate::audio::encoding::{ByteOrder, Encoding};
use crate::audio::header::{Bytes, Header, MOST_CHUNKS, big_endian, little_endian, missing};
use crate::audio::packets::lacks_codec;
use std::ops::Range;

const PCM: u64 = 1;
const MICROSOFT_ADPCM: u64 = 2;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const IMA_ADPCM: u64 = 0x11;
const EXTENSIBLE: u64 = 0xFFFE;

/// Its id, and where its body lies.
type Chunk = ([u8; 4], Range<u64>);

/// How a file's chunks are laid out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Riff(ByteOrder),
    /// Its ids have 16 bytes, and its sizes have 8 and count the chunk's own header.
    Wave64,
}

impl Form {
    fn order(self) -> ByteOrder {
        if let Self::Riff(order) = self { order } else { ByteOrder::Little }
    }

    fn number(self, bytes: &[u8]) -> u64 {
        if self.order() == ByteOrder::Big { big_endian(bytes) } else { little_endian(bytes) }
    }

    fn chunk(self, file: &mut Bytes, offset: u64) -> Result<Option<Chunk>, Error> {
        Ok(match self {
            Self::Riff(_) => file.array::<8>(offset)?.map(|[a, b, c, d, size @ ..]| {
                ([a, b, c, d], offset + 8..offset + 8 + self.number(&size))
            }),
            Self::Wave64 => file.array::<24>(offset)?.map(|[a, b, c, d, rest @ ..]| {
                let size = self.number(&rest[12..]).clamp(24, 1 << 62);
                ([a, b, c, d], offset + 24..offset + size)
            }),
        })
    }

    fn padded(self, end: u64) -> u64 {
        end.next_multiple_of(if self == Self::Wave64 { 8 } else { 2 })
    }
}

/// None if the codec is one for Symphonia.
pub(in crate::audio) fn read_header(file: &mut Bytes) -> Result<Option<Header>, Error> {
    let (form, mut offset) = match file.array(0)?.as_ref() {
        Some(b"riff") => (Form::Wave64, 40),
        Some(b"RIFX") => (Form::Riff(ByteOrder::Big), 12),
        _ => (Form::Riff(ByteOrder::Little), 12),
    };
    let (mut format, mut data, mut long_size) = (None, None, None);
    for _ in 0..MOST_CHUNKS {
        let Some((id, mut body)) = form.chunk(file, offset)? else { break };
        match &id {
            b"fmt " => format = Some(file.at(body.start, (body.end - body.start).min(40))?),
            b"ds64" => {
                long_size = file.array::<8>(body.start + 8)?.map(|size| little_endian(&size))
            }
            b"data" => {
                if let Some(size) = long_size.filter(|_| body.end - body.start == 0xFFFF_FFFF) {
                    body.end = body.start + size.min(1 << 62);
                }
                data = Some(body.clone());
            }
            _ => {}
        }
        if format.is_some() && data.is_some() {
            break;
        }
        offset = form.padded(body.end);
    }
    let format = format.filter(|format| format.len() >= 16).ok_or_else(|| missing("format"))?;
    let mut data = data.ok_or_else(|| missing("data"))?;
    let [channels, rate_hz, frame_bytes] = [2..4, 4..8, 12..14].map(|at| form.number(&format[at]));
    let Some(encoding) = encoding(form, &format, channels, frame_bytes)? else { return Ok(None) };

    // A recorder that crashed, or wrote to a pipe, never came back to fill in the sizes.
    let size = data.end - data.start;
    let (mut stated_frames, mut fault) = (None, None);
    if data.end > file.length && (size == 0xFFFF_FFFF || size > 1 << 61) {
        data.end = file.length;
    } else if audio_follows(form, file, &data)? {
        data.end = file.length;
        match size {
            0 => fault = Some("its header gives no length, so it is read to its end"),
            _ => stated_frames = size.checked_div(frame_bytes),
        }
    } else if file.array(form.padded(data.end))?.as_ref() == Some(b"RIFF") {
        fault = Some("another WAV file is joined to its end, and is left out");
    }
    let (rate_hz, channels) = (rate_hz as f64, channels as usize);
    Ok(Some(Header { rate_hz, channels, encoding, data, stated_frames, fault }))
}

/// Whether what comes after the data chunk is more audio, and not a chunk, a tag or padding.
fn audio_follows(form: Form, file: &mut Bytes, data: &Range<u64>) -> Result<bool, Error> {
    const TAGS: [&[u8]; 6] = [b"ID3", b"id3", b"TAG", b"APET", b"LIST", b"RIFF"];
    const MOST_PADDING_BYTES: u64 = 4096;
    if file.length.saturating_sub(data.end) <= if data.is_empty() { 0 } else { MOST_PADDING_BYTES }
    {
        return Ok(false);
    }
    // Some programs leave out the byte that pads a chunk of odd size.
    for offset in [form.padded(data.end), data.end] {
        if let Some((id, body)) = form.chunk(file, offset)? {
            let is_word = id.iter().all(|byte| byte.is_ascii_graphic() || *byte == b' ');
            if is_word && body.end <= file.length || TAGS.iter().any(|tag| id.starts_with(tag)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn encoding(
    form: Form,
    format: &[u8],
    channels: u64,
    frame_bytes: u64,
) -> Result<Option<Encoding>, Error> {
    let tag = match form.number(&format[..2]) {
        EXTENSIBLE => form.number(format.get(24..28).ok_or_else(|| missing("format"))?),
        tag => tag,
    };
    let least_bytes = form.number(&format[14..16]).div_ceil(8);
    let bytes = frame_bytes.checked_div(channels).filter(|bytes| bytes * channels == frame_bytes);
    let (order, bytes) = (form.order(), bytes.unwrap_or(0).max(least_bytes) as usize);
    Ok(Some(match tag {
        PCM if bytes == 1 => Encoding::Unsigned8,
        PCM => Encoding::Signed { bytes, order },
        FLOAT => Encoding::Float { bytes, order },
        A_LAW => Encoding::ALaw,
        MU_LAW => Encoding::MuLaw,
        MICROSOFT_ADPCM | IMA_ADPCM if form == Form::Riff(ByteOrder::Little) => return Ok(None),
        MICROSOFT_ADPCM | IMA_ADPCM => return Err(lacks_codec("ADPCM outside a plain WAV file")),
        0x31 => return Err(lacks_codec("GSM")),
        0x14 | 0x40 | 0x45 | 0x64 | 0x28F => return Err(lacks_codec("telephone ADPCM (G.72x)")),
        0x50 | 0x55 => return Err(lacks_codec("MPEG audio inside WAV")),
        0xFF | 0x1610 => return Err(lacks_codec("AAC")),
        0x160..=0x163 => return Err(lacks_codec("WMA")),
        0x92 | 0x2000 => return Err(lacks_codec("AC-3")),
        _ => return Err(lacks_codec(&format!("WAV's number {tag:#06X}"))),
    }))
}
