//! Long delays that hold only the memory that they need at the time.

/// Values in a page.
const PAGE: usize = 512;

/// The pages that a set of queues share.
///
/// Its memory starts as zeros that the system has yet to map, and a used page is always given out
/// before a new one. So it occupies only as much as its queues have ever held at once.
pub(crate) struct PagePool {
    values: Vec<f32>,
    /// The page after each, in its queue or among the free ones.
    next: Vec<u32>,
    /// The first free page that has been used, and how many there are.
    free: (u32, usize),
    first_unused: u32,
}

impl PagePool {
    pub fn new(pages: usize) -> Self {
        Self {
            values: vec![0.0; pages * PAGE],
            next: vec![0; pages],
            free: (0, 0),
            first_unused: 0,
        }
    }

    /// The most pages that a queue of `values` lies across.
    pub fn pages_for(values: usize) -> usize {
        values.div_ceil(PAGE) + 1
    }

    fn take(&mut self) -> Option<u32> {
        let (page, count) = self.free;
        if count > 0 {
            self.free = (self.next[page as usize], count - 1);
            return Some(page);
        }
        let page = Some(self.first_unused).filter(|page| (*page as usize) < self.next.len())?;
        self.first_unused += 1;
        Some(page)
    }

    fn give_back(&mut self, first: u32, last: u32, count: usize) {
        self.next[last as usize] = self.free.0;
        self.free = (first, self.free.1 + count);
    }
}

/// Values numbered from 0 in the order that they were pushed.
#[derive(Default)]
pub(crate) struct PagedQueue {
    first_page: u32,
    last_page: u32,
    /// The number of the first value in the first page, and of the next to be pushed.
    start: usize,
    end: usize,
}

impl PagedQueue {
    pub fn clear(&mut self, pool: &mut PagePool) {
        let Self { first_page, last_page, start, end } = std::mem::take(self);
        if end > start {
            pool.give_back(first_page, last_page, (end - start).div_ceil(PAGE));
        }
    }

    pub fn push(&mut self, pool: &mut PagePool, mut values: &[f32]) {
        while !values.is_empty() {
            let used = self.end % PAGE;
            if used == 0 {
                let Some(page) = pool.take() else { return };
                match self.end == self.start {
                    true => self.first_page = page,
                    false => pool.next[self.last_page as usize] = page,
                }
                self.last_page = page;
            }
            let (now, later) = values.split_at(values.len().min(PAGE - used));
            pool.values[self.last_page as usize * PAGE + used..][..now.len()].copy_from_slice(now);
            (self.end, values) = (self.end + now.len(), later);
        }
    }

    /// Fills `output` from the value numbered `first`, and forgets all that came before it. What
    /// was never pushed is 0.
    pub fn read(&mut self, pool: &mut PagePool, first: i64, output: &mut [f32]) {
        let (before, mut rest) =
            output.split_at_mut(output.len().min(first.min(0).unsigned_abs() as usize));
        before.fill(0.0);
        let mut at = (first.max(0) as usize).max(self.start);
        while self.start + PAGE <= at.min(self.end) {
            let page = self.first_page;
            (self.first_page, self.start) = (pool.next[page as usize], self.start + PAGE);
            pool.give_back(page, page, 1);
        }
        let mut page = self.first_page as usize;
        while at < self.end && !rest.is_empty() {
            let count = rest.len().min(PAGE - at % PAGE).min(self.end - at);
            let (now, later) = rest.split_at_mut(count);
            now.copy_from_slice(&pool.values[page * PAGE + at % PAGE..][..count]);
            (at, page, rest) = (at + count, pool.next[page] as usize, later);
        }
        rest.fill(0.0);
    }
}
