//! The ways of storing samples in blocks of one size.

use super::ima4;
use crate::Error;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    /// Samples sit at the top of their bytes, so the number of valid bits does not matter.
    Signed {
        bytes: usize,
        order: ByteOrder,
    },
    Unsigned8,
    Float {
        bytes: usize,
        order: ByteOrder,
    },
    ALaw,
    MuLaw,
    Ima4,
}

impl Encoding {
    /// The bytes and the frames of one channel's block.
    pub fn block(self) -> Result<(usize, usize), Error> {
        match self {
            Self::Signed { bytes: bytes @ (1..=4 | 8), .. }
            | Self::Float { bytes: bytes @ (4 | 8), .. } => Ok((bytes, 1)),
            Self::Signed { bytes, .. } | Self::Float { bytes, .. } => Err(Error::new(format!(
                "Gyre does not read samples of this kind in {} bits",
                bytes as u64 * 8
            ))),
            Self::Unsigned8 | Self::ALaw | Self::MuLaw => Ok((1, 1)),
            Self::Ima4 => Ok((ima4::BLOCK_BYTES, ima4::BLOCK_FRAMES)),
        }
    }

    /// Appends the samples of whole blocks, interleaved. There is a decoder for each channel.
    pub fn decode(self, data: &mut [u8], decoders: &mut [ima4::Decoder], out: &mut Vec<f32>) {
        if let Self::Signed { bytes, order: ByteOrder::Big }
        | Self::Float { bytes, order: ByteOrder::Big } = self
        {
            data.chunks_exact_mut(bytes).for_each(<[u8]>::reverse);
        }
        match self {
            Self::Signed { bytes: 1, .. } => each(data, out, |[a]| fraction([0, 0, 0, a])),
            Self::Signed { bytes: 2, .. } => each(data, out, |[a, b]| fraction([0, 0, a, b])),
            Self::Signed { bytes: 3, .. } => each(data, out, |[a, b, c]| fraction([0, a, b, c])),
            Self::Signed { bytes: 4, .. } => each(data, out, fraction),
            Self::Signed { .. } => each(data, out, |[_, _, _, _, top @ ..]: [u8; 8]| fraction(top)),
            Self::Unsigned8 => each(data, out, |[a]| fraction([0, 0, 0, a ^ 0x80])),
            Self::Float { bytes: 4, .. } => each(data, out, f32::from_le_bytes),
            Self::Float { .. } => each(data, out, |sample| f64::from_le_bytes(sample) as f32),
            Self::ALaw => each(data, out, |[byte]| a_law(byte)),
            Self::MuLaw => each(data, out, |[byte]| mu_law(byte)),
            Self::Ima4 => ima4::decode(data, decoders, out),
        }
    }
}

fn each<const N: usize>(bytes: &[u8], out: &mut Vec<f32>, sample: impl Fn([u8; N]) -> f32) {
    out.extend(bytes.as_chunks().0.iter().copied().map(sample));
}

fn fraction(bytes: [u8; 4]) -> f32 {
    i32::from_le_bytes(bytes) as f32 / -(i32::MIN as f32)
}

/// ITU-T G.711: a sign, three bits of exponent and four of mantissa, with every other bit flipped.
fn a_law(byte: u8) -> f32 {
    let (exponent, mantissa) = ((byte ^ 0x55) >> 4 & 7, u16::from((byte ^ 0x55) & 15));
    let size = if exponent == 0 { 2 * mantissa + 1 } else { (2 * mantissa + 33) << (exponent - 1) };
    f32::from(size) / if byte >= 0x80 { 4096.0 } else { -4096.0 }
}

/// As [`a_law`], with every bit flipped and a bias of 33.
fn mu_law(byte: u8) -> f32 {
    let size = ((2 * u16::from(!byte & 15) + 33) << (!byte >> 4 & 7)) - 33;
    f32::from(size) / if byte >= 0x80 { 8192.0 } else { -8192.0 }
}
