//! The DAWs whose habits Gyre must know, as it cannot find them out by asking.

/// The program that has loaded Gyre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Daw {
    /// And Mixbus, which is built on it.
    Ardour,
    Qtractor,
    #[default]
    Other,
}

impl Daw {
    pub fn named(name: &str) -> Self {
        match name.to_lowercase() {
            name if name.starts_with("ardour") || name.starts_with("mixbus") => Self::Ardour,
            name if name.starts_with("qtractor") => Self::Qtractor,
            _ => Self::Other,
        }
    }

    /// Ardour records nothing that leaves with a block, and has no timer without a window. It does
    /// take calls from any thread, as its own control surfaces need that.
    pub fn takes_calls_anywhere(self) -> bool {
        self == Self::Ardour
    }

    /// Ardour loads a preset under the lock that `restartComponent` takes, and would freeze.
    pub fn locks_while_loading(self) -> bool {
        self == Self::Ardour
    }

    /// Ardour's VST3 arrangements have a bit for each pin that is connected, and name no speaker.
    pub fn names_speakers(self) -> bool {
        self != Self::Ardour
    }

    /// Qtractor restarts a CLAP plugin by clearing its automation, and may then leave the track dry.
    /// It does so for a new latency too, though it asks for the latency anew before it plays.
    pub fn can_restart(self) -> bool {
        self != Self::Qtractor
    }

    /// Qtractor never answers CLAP's `request_callback`, and passes no value until a track
    /// first plays. It does run timers.
    pub fn needs_timer(self) -> bool {
        self == Self::Qtractor
    }

    /// CLAP's first bar is bar 0, but Qtractor's is bar 1.
    pub fn counts_bars_from_zero(self) -> bool {
        self != Self::Qtractor
    }

    /// What to do when a mono output hides the direction.
    pub fn way_out_of_mono(self) -> &'static str {
        match self {
            Self::Ardour => {
                "To hear it, right-click the track's name in the mixer and switch off Strict I/O."
            }
            _ => "To hear it, put Gyre on a stereo track, or insert it as mono to stereo.",
        }
    }
}
