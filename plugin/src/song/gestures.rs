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
    /// The same two for OSC, which may have the parameter at the same time as the editor.
    held_from_afar: AtomicBool,
    moved_from_afar: AtomicBool,
    /// Whether the host has had a `Begin` and no `End`.
    begun: AtomicBool,
}

pub(crate) struct Gestures {
    hands: [Hand; Param::ALL.len()],
    any_news: AtomicBool,
    any_moved_from_afar: AtomicBool,
}

impl Gestures {
    pub fn new() -> Self {
        let hands = std::array::from_fn(|_| Hand::default());
        Self { hands, any_news: false.into(), any_moved_from_afar: false.into() }
    }

    pub fn hold(&self, param: Param, held: bool) {
        self.hands[param as usize].held.store(held, SeqCst);
        self.any_news.store(true, SeqCst);
    }

    pub fn moved(&self, param: Param) {
        self.hands[param as usize].moved.store(true, SeqCst);
        self.any_news.store(true, SeqCst);
    }

    pub fn hold_from_afar(&self, param: Param, held: bool) {
        if self.hands[param as usize].held_from_afar.swap(held, SeqCst) != held {
            self.any_news.store(true, SeqCst);
        }
    }

    pub fn moved_from_afar(&self, param: Param) {
        self.hands[param as usize].moved_from_afar.store(true, SeqCst);
        self.any_moved_from_afar.store(true, SeqCst);
        self.any_news.store(true, SeqCst);
    }

    /// While a hand is on a parameter, the host's values for it are echoes or old automation.
    pub fn is_in_hand(&self, param: Param) -> bool {
        let Hand { held, moved, held_from_afar, moved_from_afar, .. } = &self.hands[param as usize];
        [held, moved, held_from_afar, moved_from_afar].iter().any(|flag| flag.load(SeqCst))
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
            let held = hand.held.load(SeqCst) || hand.held_from_afar.load(SeqCst);
            let moved = hand.moved.swap(false, SeqCst) | hand.moved_from_afar.swap(false, SeqCst);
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

    /// Calls `tell` with what OSC has moved, ahead of [`Self::take`]. Any thread may.
    pub fn take_moves_from_afar(&self, mut tell: impl FnMut(Param)) {
        if self.any_moved_from_afar.load(SeqCst) && self.any_moved_from_afar.swap(false, SeqCst) {
            let hands = Param::ALL.iter().zip(&self.hands);
            hands
                .filter(|(_, hand)| hand.moved_from_afar.swap(false, SeqCst))
                .for_each(|(param, _)| tell(*param));
        }
    }

    /// Ends every gesture that the host knows of, for when it may not be told again.
    pub fn end_all(&self, mut tell: impl FnMut(Param, Gesture)) {
        let hands = Param::ALL.iter().zip(&self.hands);
        hands
            .filter(|(_, hand)| hand.begun.swap(false, SeqCst))
            .for_each(|(param, _)| tell(*param, Gesture::End));
    }
}
