//! What the audio thread shows the editor: its faults, and its sound while the window is open.

use super::bus::MOST_CHANNELS;
use super::test_noise::SpeakerTest;
use crate::fault::{self, Line};
use crate::lock::lock;
use atomic_float::AtomicF32;
use gyre_dsp::engine::{CurveId, Readout};
use rtrb::{Consumer, Producer, RingBuffer};
use std::fmt::Display;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::*};
use triple_buffer::{Input, Output, triple_buffer};

/// A few of the editor's frames at any sample rate.
const AUDIO_FRAMES: usize = 1 << 14;

type Feeds = (Output<Readout>, Consumer<[f32; 2]>, Consumer<f32>);

/// Why no sound comes out.
#[derive(Clone, Copy)]
enum Silence {
    Panic(Line),
    Refusal(Line),
}

/// The editor's end.
pub(crate) struct Monitor {
    /// Whether anything that the window shows has changed since it last looked.
    news: AtomicBool,
    /// Whether the window is open.
    pub watched: AtomicBool,
    /// Whether the engine has panicked.
    pub stopped: AtomicBool,
    /// The audio thread only ever tries this lock, and only after a panic.
    silence: Mutex<Option<Silence>>,
    non_finite_outputs: AtomicUsize,
    /// The channel that gets test noise, or 0, and its gain.
    test: (AtomicUsize, AtomicF32),
    peaks: [AtomicF32; MOST_CHANNELS],
    feeds: Mutex<Option<Feeds>>,
}

/// The audio thread's end.
pub(super) struct Probe {
    readouts: Input<Readout>,
    shown: Readout,
    audio: Producer<[f32; 2]>,
    sidechain: Producer<f32>,
}

impl Default for Monitor {
    fn default() -> Self {
        Self {
            news: AtomicBool::new(false),
            watched: AtomicBool::new(false),
            stopped: AtomicBool::new(false),
            silence: Mutex::new(None),
            non_finite_outputs: AtomicUsize::new(0),
            test: Default::default(),
            peaks: [const { AtomicF32::new(0.0) }; MOST_CHANNELS],
            feeds: Mutex::new(None),
        }
    }
}

impl Monitor {
    pub(super) fn attach(&self, first: Readout) -> Probe {
        let ((readouts, readout_feed), (audio, audio_feed)) =
            (triple_buffer(&first), RingBuffer::new(AUDIO_FRAMES));
        let (sidechain, sidechain_feed) = RingBuffer::new(AUDIO_FRAMES);
        *lock(&self.feeds) = Some((readout_feed, audio_feed, sidechain_feed));
        *lock(&self.silence) = None;
        self.stopped.store(false, Relaxed);
        Probe { readouts, shown: first, audio, sidechain }
    }

    pub fn repaint(&self) {
        self.news.store(true, Relaxed);
    }

    pub fn repaint_if(&self, changed: bool) {
        changed.then(|| self.repaint());
    }

    pub fn take_news(&self) -> bool {
        self.news.swap(false, Relaxed)
    }

    /// Silences the plugin until its next activation, for the panic that this thread just caught.
    pub fn stop(&self) {
        if !self.stopped.swap(true, Relaxed) {
            fault::note("The sound was stopped after a panic.");
        }
        if let Ok(mut silence) = self.silence.try_lock() {
            silence.get_or_insert(Silence::Panic(fault::last_panic()));
        }
        self.repaint();
    }

    /// Says why the plugin would not be activated, until it is. Not for the audio thread.
    pub fn refuse_to_play(&self, reason: impl Display) {
        fault::note(format_args!("Refused to play: {reason}."));
        *lock(&self.silence) = Some(Silence::Refusal(fault::line(reason)));
        self.repaint();
    }

    /// For a block that was silenced, and an engine that was reset. It is real-time safe.
    pub fn report_non_finite_output(&self) {
        if self.non_finite_outputs.fetch_add(1, Relaxed) == 0 {
            fault::note("The output was not finite, so it was silenced and the engine was reset.");
        }
        self.repaint();
    }

    /// What has gone wrong with the sound, in the user's words.
    pub fn problems(&self) -> Vec<String> {
        let silence = *lock(&self.silence);
        let cause = || self.stopped.load(Relaxed).then_some(Silence::Panic(fault::line("unknown")));
        let silence = silence.or_else(cause).map(|silence| match silence {
            Silence::Panic(cause) => format!(
                "Gyre hit a fault and has gone silent. Your settings are safe: switch the plugin \
                 off and on, or reopen the song. The fault was: {cause}. {}",
                fault::where_to_look()
            ),
            Silence::Refusal(reason) => format!("Gyre is not playing: {reason}."),
        });
        let times = match self.non_finite_outputs.load(Relaxed) {
            0 => None,
            1 => Some("once".to_owned()),
            count => Some(format!("{count} times")),
        };
        let dropouts = times.map(|times| {
            format!(
                "Gyre's output was not a finite number, so it was silenced for a moment and the \
                 engine was reset. This has happened {times}. {}",
                fault::where_to_look()
            )
        });
        silence.into_iter().chain(dropouts).collect()
    }

    pub fn test_speaker(&self, test: Option<SpeakerTest>) {
        let (channel, gain) = &self.test;
        channel.store(0, Relaxed);
        if let Some(test) = test {
            gain.store(test.gain, Relaxed);
            channel.store(test.channel, Release);
        }
    }

    pub fn speaker_test(&self) -> Option<SpeakerTest> {
        let channel = self.test.0.load(Acquire);
        (channel > 0).then(|| SpeakerTest { channel, gain: self.test.1.load(Relaxed) })
    }

    pub fn readout(&self) -> Readout {
        lock(&self.feeds).as_mut().map_or_else(Readout::default, |(readouts, ..)| *readouts.read())
    }

    pub fn take_audio(&self) -> Vec<[f32; 2]> {
        lock(&self.feeds).as_mut().map_or(Vec::new(), |(_, audio, _)| drain(audio))
    }

    pub fn take_sidechain(&self) -> Vec<f32> {
        lock(&self.feeds).as_mut().map_or(Vec::new(), |(.., sidechain)| drain(sidechain))
    }

    pub fn take_peaks(&self, channels: usize) -> Vec<f32> {
        self.peaks.iter().take(channels).map(|peak| peak.swap(0.0, Relaxed)).collect()
    }
}

fn drain<T>(ring: &mut Consumer<T>) -> Vec<T> {
    ring.read_chunk(ring.slots()).into_iter().flatten().collect()
}

impl Probe {
    /// What does not fit is dropped: the editor is not looking.
    pub fn hear(&mut self, monitor: &Monitor, before: &[f32], after: &[f32]) {
        let frames = before.iter().zip(after).map(|(before, after)| [*before, *after]);
        monitor.repaint_if(before.iter().any(|sample| *sample != 0.0));
        for frame in frames {
            // Silence asks for no repaint, so it must not fill the ring and hold up the next sound.
            if frame != [0.0; 2] || self.audio.slots() > AUDIO_FRAMES / 2 {
                let _ = self.audio.push(frame);
            }
        }
    }

    pub fn hear_sidechain(&mut self, monitor: &Monitor, sides: &[&[f32]]) {
        let mut sounds = false;
        for frame in 0..sides.first().map_or(0, |side| side.len()) {
            let level = sides.iter().fold(0.0, |level: f32, side| level.max(side[frame].abs()));
            sounds |= level > 0.0;
            if level > 0.0 || self.sidechain.slots() > AUDIO_FRAMES / 2 {
                let _ = self.sidechain.push(level);
            }
        }
        monitor.repaint_if(sounds);
    }

    pub fn show(
        &mut self,
        monitor: &Monitor,
        readout: Readout,
        has_envelope: bool,
        outputs: &[&mut [f32]],
    ) {
        for (peak, channel) in monitor.peaks.iter().zip(outputs) {
            let level = channel.iter().fold(0.0, |level: f32, sample| level.max(sample.abs()));
            peak.fetch_max(level, Relaxed);
            monitor.repaint_if(level > 0.0);
        }
        if !has_envelope {
            CurveId::EVERY.iter().for_each(|&id| self.shown.set_playhead(id, readout.playhead(id)));
        }
        monitor.repaint_if(readout != self.shown);
        self.shown = readout;
        self.readouts.write(readout);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_editor_is_told_why_the_sound_stopped_until_the_next_activation() {
        let monitor = Monitor::default();
        for cause in ["the first fault", "what followed from it"] {
            fault::guard("a test", || panic!("{cause}"));
            monitor.stop();
        }
        let [problem] = &monitor.problems()[..] else { panic!("not one problem") };
        assert!(problem.contains("gone silent") && problem.contains("the first fault"));
        monitor.attach(Readout::default());
        assert_eq!(monitor.problems(), [""; 0]);
        monitor.refuse_to_play("the rate is too low");
        assert_eq!(monitor.problems(), ["Gyre is not playing: the rate is too low."]);
    }

    #[test]
    fn output_that_was_not_finite_is_counted_and_does_not_stop_the_sound() {
        let monitor = Monitor::default();
        (0..3).for_each(|_| monitor.report_non_finite_output());
        assert!(monitor.take_news() && !monitor.stopped.load(Relaxed));
        assert!(monitor.problems()[0].contains("3 times"));
    }
}
