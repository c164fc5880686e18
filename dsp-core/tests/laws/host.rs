//! Plays a case as a host would.

use crate::case::{Case, Patch, SongMove};
use crate::head::head;
use crate::levels::Audio;
use gyre_dsp::engine::*;

/// The sample of an input channel at a frame.
pub type Input<'a> = &'a dyn Fn(usize, usize) -> f32;

/// How long a take goes on after the last moment, besides the latency.
const ENDING_S: f64 = 0.7;
/// The synth holds this key, but for the rests.
const HELD: Note = Note::midi(0, 62);

/// One way of playing a case. Each list has an entry for the start, and one for each moment.
#[derive(Clone)]
pub struct Take<'a> {
    pub case: &'a Case,
    pub patches: Vec<Patch>,
    pub materials: Vec<Material>,
    pub moment_frames: Vec<usize>,
    /// The moment from which on nothing changes, if the take is to be a steady one.
    pub steady_as: Option<usize>,
    /// The frame at which the engine is made.
    pub first_frame: usize,
    /// Nothing is played to it before this frame.
    pub silent_until: usize,
    pub frames: usize,
    pub host: Host,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    /// It has the case's blocks, wraps loops inside them, and lets a resting engine sleep.
    Live,
    /// It has blocks of 4,096 that end with each loop, and an analyser, so nothing is skipped.
    Bounce,
}

impl<'a> Take<'a> {
    pub fn new(case: &'a Case) -> Self {
        let (patches, moment_frames) = (case.patches(), case.moment_frames());
        let mut designer = Designer::new(case.rate_hz);
        let materials: Vec<_> = (patches.iter())
            .map(|patch| designer.design_for(&patch.shapes, &patch.settings, Some(head())))
            .collect();
        let latency_frames = materials.iter().map(Material::latency_frames).max().unwrap();
        let frames = moment_frames[patches.len() - 1] + latency_frames + case.frames(ENDING_S);
        Self {
            case,
            patches,
            materials,
            moment_frames,
            steady_as: None,
            first_frame: 0,
            silent_until: 0,
            frames,
            host: Host::Live,
        }
    }

    /// The same notes and input, with the patch and the song's time that follow `moment` throughout.
    pub fn steady_as(&self, moment: usize) -> Self {
        Self { steady_as: Some(moment), ..self.clone() }
    }

    /// Where the song is at `frame`, by the moments up to `last`.
    fn transport(&self, last: usize, frame: usize) -> Transport {
        let roll = |mut transport: Transport, from: usize, to: usize| {
            let seconds = (to as f64 - from as f64) / self.case.rate_hz;
            if transport.playing {
                let beats = seconds * transport.tempo_bpm.unwrap() / 60.0;
                transport.seconds = transport.seconds.map(|then| then + seconds);
                transport.beats = transport.beats.map(|then| then + beats);
            }
            transport
        };
        let mut transport = Transport::rolling(self.case.start_s, 120.0);
        for (moment, frames) in self.case.moments[..last].iter().zip(self.moment_frames.windows(2))
        {
            transport = roll(transport, frames[0], frames[1]);
            match moment.song {
                Some(SongMove::Stop) => transport.playing = false,
                Some(SongMove::Seek(seconds)) => {
                    transport = Transport::rolling(seconds, transport.tempo_bpm.unwrap())
                }
                Some(SongMove::Loop(back_s)) => {
                    transport = roll(transport, self.case.frames(back_s), 0)
                }
                Some(SongMove::Tempo(bpm)) => transport.tempo_bpm = Some(bpm),
                None => {}
            }
        }
        roll(transport, self.moment_frames[last], frame)
    }

    /// The notes and controllers, with their frames.
    fn events(&self) -> Vec<(usize, Event)> {
        let mut events = Vec::new();
        let mut is_held = false;
        for (index, &frame) in self.moment_frames.iter().enumerate() {
            let rests = self.case.moments.get(index).is_some_and(|next| next.after_rest);
            let is_last = index == self.case.moments.len();
            if rests {
                events.push((frame, Event::Control(0, 123, 0)));
                is_held = false;
            } else if !is_held && (frame >= self.silent_until || is_last) {
                events.push((frame.max(self.silent_until), Event::NoteOn(HELD, 1.0)));
                is_held = true;
            }
            if index > 0 && frame >= self.silent_until {
                events.extend(self.case.moments[index - 1].events.iter().map(|own| (frame, *own)));
            }
        }
        events
    }

    /// The input's gain, which fades round each rest.
    fn input_gain(&self, frame: usize) -> f32 {
        let rise_in = |seconds: f64, from: usize| {
            let x = ((frame as f64 - from as f64) / (seconds * self.case.rate_hz)).clamp(0.0, 1.0);
            (x * x * x * (10.0 + x * (6.0 * x - 15.0))) as f32
        };
        let rise = |from: usize| rise_in(0.05, from);
        let spans = self.case.moments.iter().zip(self.moment_frames.windows(2));
        let rests = spans.filter(|(moment, _)| moment.after_rest);
        let gain: f32 = rests.map(|(_, span)| 1.0 - rise(span[0]) + rise(span[1])).product();
        match self.silent_until {
            0 => gain * rise(0),
            first => rise_in(0.001, first),
        }
    }

    /// Whether the block may run on past `moment`, as that is nothing but the end of a loop.
    fn wraps_inside_block(&self, moment: usize) -> bool {
        self.case.moments.get(moment.wrapping_sub(1)).is_some_and(|own| {
            matches!(own.song, Some(SongMove::Loop(_)))
                && self.host == Host::Live
                && self.steady_as.is_none()
                && !own.is_preset
                && self.transport(moment - 1, 0).playing
                && !self.wraps_inside_block(moment - 1)
                && own.edits.is_empty()
        })
    }

    pub fn play(&self, input: Input<'_>) -> Audio {
        let case = self.case;
        let moment_at = |frame| self.moment_frames.partition_point(|own| *own <= frame) - 1;
        let playing = |frame| self.steady_as.unwrap_or_else(|| moment_at(frame));
        let first = playing(self.first_frame);
        // In real time a far walk takes its time to catch up, which the manual says.
        let walks = self.patches.iter().any(|patch| patch.settings.is_on(Param::Walk));
        let setup = Setup::new(case.rate_hz, case.source, case.outputs)
            .offline(self.host == Host::Bounce || walks);
        let mut engine =
            Engine::new(setup, &self.patches[first].settings, self.materials[first].clone());

        let mut audio = vec![vec![0.0; self.frames]; case.outputs];
        for (channel, samples) in audio.iter_mut().enumerate().take(2) {
            let played = samples.iter_mut().enumerate().skip(self.first_frame);
            for (frame, sample) in played.filter(|_| case.source != Source::Notes) {
                *sample = self.input_gain(frame) * input(channel, frame);
            }
        }
        let (events, key) = (self.events(), audio[1].clone());
        let block = if self.host == Host::Live { case.block } else { 4096 };
        let (mut start, mut slept_frames) = (self.first_frame, 0);
        while start < self.frames {
            let (moment, next) = (playing(start), moment_at(start) + 1);
            let wraps = self.wraps_inside_block(next);
            let change = self.moment_frames.get(next + usize::from(wraps));
            let end = ((start / block + 1) * block).min(*change.unwrap_or(&self.frames));
            let mut transport = self.transport(moment, start);
            if wraps {
                let beats =
                    |moment| self.transport(moment, self.moment_frames[next]).beats.unwrap();
                transport.loop_points = Some(LoopPoints::new(beats(next), beats(moment)));
            }
            let played = events.iter().filter(|(frame, _)| (start..end).contains(frame));
            let played: Vec<_> = played.map(|(frame, event)| (frame - start, *event)).collect();
            let is_quiet = audio[..2].iter().all(|own| own[start..end].iter().all(|x| *x == 0.0));
            let has_news = self.moment_frames.iter().any(|frame| (start..=end).contains(frame));
            if self.host == Host::Live
                && engine.is_at_rest()
                && is_quiet
                && !has_news
                && played.is_empty()
            {
                (start, slept_frames) = (end, slept_frames + end - start);
                continue;
            }
            if slept_frames > 0 {
                engine.skip(std::mem::take(&mut slept_frames));
            }

            let (settings, material) = (&self.patches[moment].settings, &self.materials[moment]);
            if moment > 0
                && start == self.moment_frames[moment]
                && case.moments[moment - 1].is_preset
            {
                engine.switch_to(settings, material);
            } else {
                engine.set(settings);
                engine.load(material);
            }
            let mut channels: Vec<_> = audio.iter_mut().map(|own| &mut own[start..end]).collect();
            let mut analyser = |_: &[f32], _: &[f32]| {};
            let tap = (self.host == Host::Bounce).then_some(&mut analyser as Tap<'_>);
            let sidechain = [&key[start..end]];
            engine.process_with_sidechain(&mut channels, &sidechain, &transport, played, tap);
            start = end;
        }
        assert_eq!(engine.faults(), 0, "the last guard fired");
        assert!(audio.iter().flatten().all(|sample| sample.is_finite()), "it is not finite");
        audio
    }
}
