//! The progress bar on a terminal, and stopping cleanly when asked to.

use anyhow::{Result, ensure};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub struct Progress(ProgressBar);

impl Progress {
    pub fn start(frames: Option<u64>) -> Result<Self> {
        catch_interrupts()?;
        let (bar, template) = match frames {
            Some(frames) => (ProgressBar::new(frames), "{wide_bar} {percent:>3} %, {eta} left "),
            None => (ProgressBar::no_length(), "{spinner} {elapsed}"),
        };
        let bar = bar.with_style(ProgressStyle::with_template(template)?);
        Ok(Self(bar.with_finish(ProgressFinish::AndClear)))
    }

    /// Fails once the user has interrupted, so that the unfinished files are dropped.
    pub fn reach(&self, frame: u64) -> Result<()> {
        ensure!(!INTERRUPTED.load(Relaxed), "interrupted; nothing was written");
        self.0.set_position(frame);
        Ok(())
    }
}

fn catch_interrupts() -> Result<()> {
    let interrupt = || INTERRUPTED.store(true, Relaxed);
    // This refuses if the command was started with a signal ignored, as `nohup` starts it. The
    // handler that is then forced takes hang-ups too, so those are held back.
    if ctrlc::try_set_handler(interrupt).is_err() {
        #[cfg(unix)]
        nix::sys::signal::SigSet::from(nix::sys::signal::Signal::SIGHUP).thread_block()?;
        ctrlc::set_handler(interrupt)?;
    }
    Ok(())
}
