//! What the user's hand has done to the parameters, until the host is told.
//!
//! Flags stand in for a queue, so it never fills, however long a host stays away.

use gyre_dsp::engine::Param;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

/// What a host is told. Every `Move` lies between a `Begin` and an `End`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gesture {
    Begin,
    Move,
    End,
}

#[derive(Default)]
struct Hand {
    held: AtomicBool,
    moved: AtomicBool,
    /// Whether the host has had a `Begin` and no `End`.
    begun: AtomicBool,
}

pub(crate) struct Gestures {
    hands: [Hand; Param::ALL.len()],
    any_news: AtomicBool,
}

impl Gestures {
    pub fn new() -> Self {
        Self { hands: std::array::from_fn(|_| Hand::default()), any_news: false.into() }
    }

    pub fn hold(&self, param: Param, held: bool) {
        self.hands[param as usize].held.store(held, SeqCst);
        self.any_news.store(true, SeqCst);
    }

    pub fn moved(&self, param: Param) {
        self.hands[param as usize].moved.store(true, SeqCst);
        self.any_news.store(true, SeqCst);
    }

    /// While a hand is on a parameter, the host's values for it are echoes or old automation.
    pub fn is_in_hand(&self, param: Param) -> bool {
        let hand = &self.hands[param as usize];
        hand.held.load(SeqCst) || hand.moved.load(SeqCst)
    }

    pub fn has_news(&self) -> bool {
        self.any_news.load(SeqCst)
    }

    /// Calls `tell` with all that is new. One thread at a time may do so.
    pub fn take(&self, mut tell: impl FnMut(Param, Gesture)) {
        if !self.has_news() || !self.any_news.swap(false, SeqCst) {
            return;
        }
        for (&param, hand) in Param::ALL.iter().zip(&self.hands) {
            let (held, moved) = (hand.held.load(SeqCst), hand.moved.swap(false, SeqCst));
            let was_begun = hand.begun.swap(held, SeqCst);
            if !was_begun && (held || moved) {
                tell(param, Gesture::Begin);
            }
            if moved {
                tell(param, Gesture::Move);
            }
            if !held && (was_begun || moved) {
                tell(param, Gesture::End);
            }
        }
    }
}
