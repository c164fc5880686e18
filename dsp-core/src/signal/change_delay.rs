use std::collections::VecDeque;

/// Changes closer together than this become one, which bounds how many can be waiting.
const CLOSEST_FRAMES: i64 = 16;

/// Holds back the changes to a value, so that they meet sound that has been delayed as long.
pub(crate) struct ChangeDelay<T> {
    /// The value that is due now.
    pub value: T,
    waiting: VecDeque<(i64, T)>,
}

impl<T: Clone + PartialEq> ChangeDelay<T> {
    pub fn new(value: T, most_frames: usize) -> Self {
        Self { value, waiting: VecDeque::with_capacity(most_frames / CLOSEST_FRAMES as usize + 2) }
    }

    /// Takes a value at once, and forgets those that wait.
    pub fn snap(&mut self, value: T) {
        self.value = value;
        self.waiting.clear();
    }

    pub fn latest(&self) -> &T {
        self.waiting.back().map_or(&self.value, |(_, latest)| latest)
    }

    pub fn push(&mut self, value: T, due: i64) {
        let is_news = value != *self.latest();
        match self.waiting.back_mut() {
            _ if !is_news => {}
            Some(last) if due - last.0 < CLOSEST_FRAMES => last.1 = value,
            _ => self.waiting.push_back((due, value)),
        }
    }

    /// Takes what is due, and returns the value that it replaces.
    #[inline]
    pub fn advance_to(&mut self, now: i64) -> Option<T> {
        let (_, value) = self.waiting.pop_front_if(|(due, _)| *due <= now)?;
        Some(std::mem::replace(&mut self.value, value))
    }

    pub fn frames_to_next(&self, now: i64) -> usize {
        self.waiting.front().map_or(usize::MAX, |(due, _)| (due - now).max(1) as usize)
    }
}
