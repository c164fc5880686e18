/// A signal's recent past, kept in a stretch of memory that many rings share.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ring {
    start: usize,
    length: usize,
    cursor: usize,
}

impl Ring {
    /// Takes the next `length` values of a memory, of which `used` are taken.
    pub fn new(used: &mut usize, length: usize) -> Self {
        Self { start: std::mem::replace(used, *used + length), length, cursor: 0 }
    }

    pub fn length(&self) -> usize {
        self.length
    }

    #[inline]
    pub fn write(&mut self, memory: &mut [f32], samples: &[f32]) {
        let ring = &mut memory[self.start..][..self.length];
        let (now, wrapped) = samples.split_at(samples.len().min(self.length - self.cursor));
        ring[self.cursor..][..now.len()].copy_from_slice(now);
        self.cursor += samples.len();
        if self.cursor >= self.length {
            self.cursor -= self.length;
            ring[..wrapped.len()].copy_from_slice(wrapped);
        }
    }

    /// Fills `output` from `age` frames ago, where the newest sample's age is 1.
    #[inline]
    pub fn read(&self, memory: &[f32], age: usize, output: &mut [f32]) {
        let (ring, age) = (&memory[self.start..][..self.length], age.min(self.length));
        let first = self.cursor + if age > self.cursor { self.length } else { 0 } - age;
        let (now, wrapped) = output.split_at_mut(output.len().min(self.length - first));
        now.copy_from_slice(&ring[first..][..now.len()]);
        if !wrapped.is_empty() {
            wrapped.copy_from_slice(&ring[..wrapped.len()]);
        }
    }
}
