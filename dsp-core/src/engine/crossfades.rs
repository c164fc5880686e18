use super::dips::DIP_S;
use crate::eq::Plan;
use crate::signal::{Chunk, Delay, Fader, Lane, SMOOTHING_S, make_safe};
use crate::song::Onset;
use std::ops::Range;

/// Bypass, and the dip that hides a change of latency, which even the bypassed sound must take.
pub(super) struct Crossfades {
    /// Shuts for a change of latency.
    pub whole: Fader,
    /// Opens on emptied delays, whose first sound would otherwise come out abruptly after the dip.
    input: Fader,
    pub bypass: Fader,
    /// Opens while a bypassed mono input is on the right as well. None while none is heard.
    mono_copy: Option<Fader>,
    /// A copy of each input channel, as late as the output.
    dry: Vec<(Chunk, Delay)>,
    gain: Lane<f64>,
}

impl Crossfades {
    pub fn new(plan: Plan, dry_channels: usize) -> Self {
        let dip = Fader::new((DIP_S * plan.rate_hz) as usize, true);
        Self {
            whole: dip,
            input: dip,
            bypass: Fader::new((SMOOTHING_S * plan.rate_hz) as usize, false),
            mono_copy: None,
            dry: (0..dry_channels).map(|_| (Chunk::SILENT, Delay::new(plan.taps))).collect(),
            gain: Lane::new(1.0),
        }
    }

    pub fn restart(&mut self, latency_frames: usize, onset: Onset) {
        self.dry.iter_mut().for_each(|(_, delay)| delay.restart(latency_frames, 0.0));
        self.whole.snap(true);
        self.mono_copy = None;
        self.input = self.whole;
        if onset != Onset::Start {
            self.input.rise();
        }
    }

    pub fn is_transparent(&self) -> bool {
        let stereo_bypass = self.bypass.is_wide_open() && self.dry.len() <= 2;
        self.whole.is_wide_open()
            && self.input.is_wide_open()
            && (self.bypass.is_shut() || stereo_bypass)
    }

    /// Takes the effect's input into `signals`, and keeps a copy of every channel for bypass.
    pub fn enter(&mut self, channels: &[&mut [f32]], range: Range<usize>, signals: &mut [Chunk]) {
        let frames = range.len();
        self.input.render(&mut self.gain, frames);
        for (index, ((dry, delay), channel)) in self.dry.iter_mut().zip(channels).enumerate() {
            if index >= signals.len() && self.bypass.is_shut() && delay.length_frames() == 0 {
                break;
            }
            dry[..frames].copy_from_slice(&channel[range.clone()]);
            if index >= signals.len() {
                make_safe(&mut dry[..frames]);
            }
            dry.amplify(&self.gain, frames);
            if let Some(signal) = signals.get_mut(index) {
                *signal = *dry;
            }
            delay.process(&mut dry[..frames]);
        }
    }

    /// Finishes the first `used` channels of the output, and returns how many now carry sound. In
    /// bypass a mono input goes to both sides of a stereo bus.
    pub fn leave(&mut self, bus: &mut [Chunk], used: usize, frames: usize) -> usize {
        let wide = if self.bypass.is_shut() { used } else { used.max(self.dry.len()) };
        let bus = &mut bus[..wide];
        bus[used..].fill(Chunk::SILENT);
        if self.bypass.is_shut() {
            self.mono_copy = None;
        } else {
            let right = self.copy_of_mono(used == 2, frames);
            self.bypass.render(&mut self.gain, frames);
            for (index, channel) in bus.iter_mut().enumerate() {
                let missing = if index == 1 { &right } else { &Chunk::SILENT };
                channel.blend(
                    self.dry.get(index).map_or(missing, |(dry, _)| dry),
                    &self.gain,
                    frames,
                );
            }
        }
        self.whole.apply(bus, frames);
        wide
    }

    /// What a mono input puts on the right in bypass. It fades, as the layout may change meanwhile.
    fn copy_of_mono(&mut self, is_wanted: bool, frames: usize) -> Chunk {
        let [(mono, _)] = &self.dry[..] else { return Chunk::SILENT };
        let mut copy = [*mono];
        let fader = self.mono_copy.get_or_insert(Fader::new(self.whole.length_frames(), is_wanted));
        fader.open = is_wanted;
        fader.apply(&mut copy, frames);
        copy[0]
    }
}
