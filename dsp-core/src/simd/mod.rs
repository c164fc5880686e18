//! Picks the widest vector instructions that the processor has, at run time.

use fearless_simd::Level;

/// Runs `body` compiled for the chosen instructions. What it calls must be `#[inline(always)]`.
#[cfg(any(test, not(target_arch = "x86_64")))]
macro_rules! vectorized {
    ($simd:pat => $body:expr) => {
        fearless_simd::dispatch!($crate::simd::level(), $simd => $body)
    };
}

/// Each set compiles every kernel once more, so x86 has only those that people mix on: AVX2, the
/// SSE2 that every such processor has and, in a release build, AVX-512.
#[cfg(all(not(test), target_arch = "x86_64"))]
macro_rules! vectorized {
    ($simd:pat => $body:expr) => {
        match $crate::simd::level() {
            #[cfg(not(debug_assertions))]
            fearless_simd::Level::Avx512(set) => $crate::simd::vectorized!(@with set, $simd => $body),
            level => match (level.as_avx2(), level.as_sse2()) {
                (Some(set), _) => $crate::simd::vectorized!(@with set, $simd => $body),
                (None, Some(set)) => $crate::simd::vectorized!(@with set, $simd => $body),
                (None, None) => unreachable!("every x86-64 processor has SSE2"),
            },
        }
    };
    (@with $set:ident, $simd:pat => $body:expr) => {
        fearless_simd::Simd::vectorize($set, #[inline(always)] || {
            let $simd = $set;
            $body
        })
    };
}
pub(crate) use vectorized;

#[cfg(test)]
thread_local! {
    /// Lets a test run each set of instructions in turn.
    pub(crate) static FORCED: std::cell::Cell<Option<Level>> = const { std::cell::Cell::new(None) };
}

#[inline]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = FORCED.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
mod tests;
