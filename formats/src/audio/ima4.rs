//! Apple's IMA ADPCM: each channel's block is its decoder's state, then 64 steps of four bits.

pub(super) const BLOCK_BYTES: usize = 34;
pub(super) const BLOCK_FRAMES: usize = 64;

/// The standard's step sizes, each about 1.1 times the last.
const STEPS: [i32; 89] = [
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66,
    73, 80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449,
    494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272,
    2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493,
    10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];

/// One channel's state.
#[derive(Clone, Copy, Default)]
pub(super) struct Decoder {
    level: i32,
    step_index: usize,
}

impl Decoder {
    fn start_block(&mut self, state: i16) {
        let (level, step_index) = (i32::from(state & !0x7F), (state as usize & 0x7F).min(88));
        // The block has only the level's top nine bits, so the running one stays while they agree.
        if step_index != self.step_index || (level - self.level).abs() > 0x7F {
            *self = Self { level, step_index };
        }
    }

    fn step(&mut self, code: u8) -> f32 {
        let (step, size) = (STEPS[self.step_index], i32::from(code & 7));
        let change = (step >> 3)
            + (size & 1) * (step >> 2)
            + (size >> 1 & 1) * (step >> 1)
            + (size >> 2) * step;
        self.level =
            (self.level + if code & 8 == 0 { change } else { -change }).clamp(-32_768, 32_767);
        let growth = if size < 4 { -1 } else { 2 * (size as isize - 3) };
        self.step_index = self.step_index.saturating_add_signed(growth).min(88);
        self.level as f32 / 32_768.0
    }
}

pub(super) fn decode(data: &[u8], decoders: &mut [Decoder], out: &mut Vec<f32>) {
    let channels = decoders.len();
    for blocks in data.as_chunks::<BLOCK_BYTES>().0.chunks_exact(channels) {
        let start = out.len();
        out.resize(start + channels * BLOCK_FRAMES, 0.0);
        for (channel, [high, low, codes @ ..]) in blocks.iter().enumerate() {
            let decoder = &mut decoders[channel];
            decoder.start_block(i16::from_be_bytes([*high, *low]));
            let codes = codes.iter().flat_map(|byte| [byte & 15, byte >> 4]);
            for (slot, code) in out[start + channel..].iter_mut().step_by(channels).zip(codes) {
                *slot = decoder.step(code);
            }
        }
    }
}
