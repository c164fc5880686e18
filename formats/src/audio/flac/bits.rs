//! Bits, highest first, and FLAC's checksums.

/// Every read gives none once the bytes have run out.
pub(super) struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    /// The next 57 bits or more, at the top, with zeros past the end.
    #[inline]
    fn peek(&self) -> u64 {
        let rest = &self.bytes[self.position / 8..];
        let word = rest
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|index| rest.get(index).copied().unwrap_or(0)));
        u64::from_be_bytes(word) << (self.position % 8)
    }

    #[inline]
    fn skip(&mut self, count: u32) -> Option<()> {
        let position = self.position + count as usize;
        (position <= 8 * self.bytes.len()).then(|| self.position = position)
    }

    /// Up to 57 bits.
    #[inline]
    pub fn unsigned(&mut self, count: u32) -> Option<u64> {
        let value = self.peek().unbounded_shr(64 - count);
        self.skip(count).map(|()| value)
    }

    #[inline]
    pub fn signed(&mut self, count: u32) -> Option<i64> {
        Some((self.unsigned(count)? as i64).unbounded_shl(64 - count).unbounded_shr(64 - count))
    }

    /// Counts the zeros before the next one.
    #[inline]
    pub fn unary(&mut self) -> Option<u64> {
        let mut zeros = 0;
        loop {
            let run = self.peek().leading_zeros().min(56);
            zeros += u64::from(run);
            self.skip(run)?;
            if run < 56 {
                return self.skip(1).map(|()| zeros);
            }
        }
    }

    /// Moves on to a whole byte, and gives all that has been read.
    pub fn align(&mut self) -> &'a [u8] {
        self.position = self.position.next_multiple_of(8);
        &self.bytes[..self.position / 8]
    }
}

/// x⁸ + x² + x + 1, in the top byte.
pub(super) static HEADER_CRC: Crc = Crc::new(0x0700);
/// x¹⁶ + x¹⁵ + x² + 1.
pub(super) static FRAME_CRC: Crc = Crc::new(0x8005);

pub(super) struct Crc([u16; 256]);

impl Crc {
    const fn new(polynomial: u16) -> Self {
        let (mut table, mut step) = ([0_u16; 256], 0);
        while step < 256 * 8 {
            let byte = step / 8;
            let value = if step % 8 == 0 { (byte as u16) << 8 } else { table[byte] };
            table[byte] = (value << 1) ^ ((value >> 15) * polynomial);
            step += 1;
        }
        Self(table)
    }

    /// Whether `bytes` end in the checksum of the rest of them.
    pub fn holds(&self, bytes: &[u8]) -> bool {
        let step = |sum: u16, byte: &u8| (sum << 8) ^ self.0[usize::from((sum >> 8) as u8 ^ byte)];
        // A fuzzer could never get past a checksum.
        bytes.iter().fold(0, step) == 0 || cfg!(fuzzing)
    }
}
