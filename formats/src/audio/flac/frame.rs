//! One frame: each channel is a prediction from its past samples, plus a Rice-coded residual.

use super::bits::{Bits, FRAME_CRC, HEADER_CRC};

const LEFT_SIDE: u64 = 8;
const SIDE_RIGHT: u64 = 9;
const MID_SIDE: u64 = 10;
/// The fixed predictors of orders 0 to 4, which continue a polynomial.
const FIXED: [&[i64]; 5] = [&[], &[1], &[2, -1], &[3, -3, 1], &[4, -6, 4, -1]];
const RATES_HZ: [u32; 12] =
    [0, 88_200, 176_400, 192_000, 8000, 16_000, 22_050, 24_000, 32_000, 44_100, 48_000, 96_000];

pub(in crate::audio) struct Frame {
    pub bytes: usize,
    pub channels: usize,
    /// None if it is the stream's.
    pub rate_hz: Option<u32>,
    pub position: Position,
}

/// Where a frame comes in its stream.
pub(in crate::audio) enum Position {
    /// Counted in blocks, which are all of one size but the last.
    Block(u64),
    Sample(u64),
}

/// Decodes the frame that starts `bytes` into `samples`, interleaved. None if it is damaged.
///
/// It works in 64 bits, since the difference of two 32-bit channels needs 33.
pub(in crate::audio) fn decode(
    bytes: &[u8],
    stream_depth: u32,
    samples: &mut Vec<f32>,
) -> Option<Frame> {
    let bits = &mut Bits::new(bytes);
    (bits.unsigned(15)? == 0x7FFC).then_some(())?;
    let counts_samples = bits.unsigned(1)? == 1;
    let (size_code, rate_code, stereo) = (bits.unsigned(4)?, bits.unsigned(4)?, bits.unsigned(4)?);
    let depth = [stream_depth, 8, 12, 0, 16, 20, 24, 32][bits.unsigned(4)? as usize / 2];
    let number = coded_number(bits)?;
    let length = match size_code {
        0 => return None,
        1 => 192,
        2..=5 => 144 << size_code,
        6 => bits.unsigned(8)? + 1,
        7 => bits.unsigned(16)? + 1,
        _ => 1 << size_code,
    } as usize;
    let rate_hz = match rate_code {
        12 => 1000 * bits.unsigned(8)? as u32,
        13 => bits.unsigned(16)? as u32,
        14 => 10 * bits.unsigned(16)? as u32,
        _ => *RATES_HZ.get(rate_code as usize)?,
    };
    bits.unsigned(8)?;
    (HEADER_CRC.holds(bits.align()) && (1..=32).contains(&depth) && stereo <= MID_SIDE)
        .then_some(())?;

    let channels = if stereo < LEFT_SIDE { stereo as usize + 1 } else { 2 };
    let mut planes = vec![0; channels * length];
    for (channel, plane) in planes.chunks_exact_mut(length).enumerate() {
        let is_side = matches!((stereo, channel), (LEFT_SIDE | MID_SIDE, 1) | (SIDE_RIGHT, 0));
        subframe(bits, depth + u32::from(is_side), plane)?;
    }
    bits.align();
    bits.unsigned(16)?;
    FRAME_CRC.holds(bits.align()).then_some(())?;

    let (first, second) = planes.split_at_mut(length);
    for (a, b) in first.iter_mut().zip(second).filter(|_| stereo >= LEFT_SIDE) {
        (*a, *b) = match stereo {
            LEFT_SIDE => (*a, *a - *b),
            SIDE_RIGHT => (*a + *b, *b),
            // The mid lost its lowest bit, which is the same as the side's.
            _ => ((2 * *a + (*b & 1) + *b) >> 1, (2 * *a + (*b & 1) - *b) >> 1),
        };
    }
    let scale = (1.0 - depth as f32).exp2();
    samples.resize(planes.len(), 0.0);
    for (channel, plane) in planes.chunks_exact(length).enumerate() {
        for (slot, value) in samples[channel..].iter_mut().step_by(channels).zip(plane) {
            *slot = *value as f32 * scale;
        }
    }
    let position = if counts_samples { Position::Sample(number) } else { Position::Block(number) };
    let rate_hz = Some(rate_hz).filter(|rate_hz| *rate_hz > 0);
    Some(Frame { bytes: bits.align().len(), channels, rate_hz, position })
}

/// Up to 36 bits, laid out as in UTF-8.
fn coded_number(bits: &mut Bits<'_>) -> Option<u64> {
    let first = bits.unsigned(8)? as u8;
    let ones = Some(first.leading_ones()).filter(|ones| !matches!(ones, 1 | 8))?;
    (1..ones).try_fold(u64::from(first & 0x7F >> ones), |high, _| {
        Some(high << 6 | bits.unsigned(8)? & 0x3F)
    })
}

fn subframe(bits: &mut Bits<'_>, depth: u32, plane: &mut [i64]) -> Option<()> {
    let kind = bits.unsigned(7)? as usize;
    // Low bits that are 0 in every sample are not stored.
    let wasted = if bits.unsigned(1)? == 1 { u32::try_from(bits.unary()? + 1).ok()? } else { 0 };
    let depth = depth.checked_sub(wasted).filter(|depth| *depth > 0)?;
    match kind {
        0 => plane.fill(bits.signed(depth)?),
        1 => verbatim(bits, depth, plane)?,
        8..=12 => {
            verbatim(bits, depth, plane.get_mut(..kind - 8)?)?;
            residual(bits, kind - 8, plane)?;
            predict(FIXED[kind - 8], 0, depth, plane)?;
        }
        32..=63 => {
            let (order, mut weights) = (kind - 31, [0; 32]);
            verbatim(bits, depth, plane.get_mut(..order)?)?;
            let (precision, shift) = (bits.unsigned(4)? + 1, u32::try_from(bits.signed(5)?).ok()?);
            verbatim(bits, precision as u32, &mut weights[..order])?;
            residual(bits, order, plane)?;
            predict(&weights[..order], shift, depth, plane)?;
        }
        _ => return None,
    }
    plane.iter_mut().for_each(|value| *value <<= wasted);
    Some(())
}

fn verbatim(bits: &mut Bits<'_>, depth: u32, values: &mut [i64]) -> Option<()> {
    values.iter_mut().try_for_each(|slot| bits.signed(depth).map(|value| *slot = value))
}

/// Fills `plane` from `order` on. Each of its equal parts has a Rice parameter of its own.
fn residual(bits: &mut Bits<'_>, order: usize, plane: &mut [i64]) -> Option<()> {
    let parameter_bits = Some(4 + bits.unsigned(2)? as u32).filter(|count| *count <= 5)?;
    let parts = 1 << bits.unsigned(4)?;
    let part_length = plane.len().is_multiple_of(parts).then_some(plane.len() / parts)?;
    for (index, part) in plane.chunks_exact_mut(part_length).enumerate() {
        let part = part.get_mut(if index == 0 { order } else { 0 }..)?;
        let parameter = bits.unsigned(parameter_bits)? as u32;
        if parameter == (1 << parameter_bits) - 1 {
            let depth = bits.unsigned(5)? as u32;
            verbatim(bits, depth, part)?;
            continue;
        }
        for slot in part {
            // 0, 1, 2, 3 stand for 0, -1, 1, -2.
            let folded = (bits.unary()? << parameter | bits.unsigned(parameter)?) as i64;
            *slot = (folded >> 1) ^ -(folded & 1);
        }
    }
    Some(())
}

/// `x[n] += (Σ weights[k] · x[n - 1 - k]) >> shift`. None if a sample outgrows its bits.
fn predict(weights: &[i64], shift: u32, depth: u32, plane: &mut [i64]) -> Option<()> {
    for index in weights.len()..plane.len() {
        let past = plane[index - weights.len()..index].iter().rev();
        plane[index] +=
            past.zip(weights).map(|(value, weight)| value * weight).sum::<i64>() >> shift;
        matches!(plane[index] >> (depth - 1), 0 | -1).then_some(())?;
    }
    Some(())
}
