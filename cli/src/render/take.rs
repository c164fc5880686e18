//! Playing the input through the engine, block by block, as a host would.

use super::ending::Ending;
use super::patch::frame_of;
use super::{Feed, Options, Patch, Progress, Sidechain, Sink, Trace, warnings};
use anyhow::{Context, Result};
use gyre_dsp::engine::Engine;
use std::fs::File;
use std::path::Path;

pub struct Take<'a> {
    pub engine: Engine,
    pub sink: Sink<'a>,
    pub trace: Option<Trace<&'a File>>,
    pub sidechain: Option<Sidechain>,
    pub progress: Progress,
}

impl Take<'_> {
    pub fn play(&mut self, feed: &mut Feed, patch: &Patch, options: &Options) -> Result<()> {
        let (rate_hz, latency) = (f64::from(feed.rate_hz), self.engine.latency_frames() as u64);
        let mut buffers = vec![vec![0.0; options.block as usize]; self.sink.channels(patch)];
        let mut ending = Ending::new(feed.source(), options.tail, rate_hz);
        let mut settings = patch.preset.settings;
        let mut changes = patch.changes.iter().peekable();
        let (mut now, mut events_played) = (0, 0);
        loop {
            let (block_start, block_end) = (now, now + u64::from(options.block));
            let in_block = |frame: u64| (frame - block_start) as usize;
            feed.fill(now, &mut buffers)?;
            self.sidechain.as_mut().map(Sidechain::advance).transpose()?;
            while now < block_end {
                let horizon = ending.horizon(now, feed.end_frame, &self.engine);
                if horizon == Some(now) {
                    break;
                }
                while let Some(change) = changes.next_if(|change| frame_of(change, rate_hz) <= now)
                {
                    settings.set(change.param, change.value);
                }
                self.engine.set(&settings);
                let (transport, next_tempo) = feed.tempo.at(now, rate_hz, options.start);
                let next_change = changes.peek().map(|change| frame_of(change, rate_hz));
                let next_row = self.trace.as_ref().map(Trace::due_after);
                let stops = [horizon, next_tempo, next_change, next_row];
                let end = stops.into_iter().flatten().fold(block_end, u64::min);

                let waiting = &feed.events[events_played..];
                let events = &waiting[..waiting.partition_point(|&(frame, _)| frame < end)];
                let span = in_block(now)..in_block(end);
                let mut channels: Vec<_> =
                    buffers.iter_mut().map(|buffer| &mut buffer[span.clone()]).collect();
                let timed = events.iter().map(|&(frame, event)| ((frame - now) as usize, event));
                let key = self.sidechain.as_ref().map_or(Vec::new(), |own| own.channels(span));
                self.engine.process_with_sidechain(&mut channels, &key, &transport, timed, None);
                (now, events_played) = (end, events_played + events.len());

                if let Some(trace) = self.trace.as_mut().filter(|_| next_row == Some(now)) {
                    trace.pass(ending.covers(now - 1).then(|| self.engine.readout().position))?;
                }
            }
            let heard = in_block(latency.clamp(block_start, now))..in_block(now);
            self.sink.write(&buffers, heard).with_context(|| unwritable(&options.output))?;
            self.progress.reach(now)?;
            if now < block_end {
                return Ok(());
            }
        }
    }

    /// Completes the files, and gives the output's frames and its peak.
    pub fn finish(self, output: &Path) -> Result<(u64, f32)> {
        warnings::of_faults(self.engine.faults());
        let measures = self.sink.finish().with_context(|| unwritable(output))?;
        self.trace.map(Trace::finish).transpose()?;
        self.sidechain.into_iter().for_each(Sidechain::finish);
        Ok(measures)
    }
}

fn unwritable(path: &Path) -> String {
    format!("{}: it cannot be written", path.display())
}
