//! `gyre render`

mod adm;
mod destination;
mod ending;
mod feed;
mod options;
mod patch;
mod progress;
mod sidechain;
mod sink;
mod take;
mod trace;
mod warnings;

pub use options::Options;

use anyhow::Result;
use feed::Feed;
use gyre_dsp::Choice;
use gyre_dsp::engine::{Designer, Engine, SpeakerLayout};
use gyre_formats::PendingFile;
use patch::Patch;
use progress::Progress;
use sidechain::Sidechain;
use sink::Sink;
use std::io::Write;
use take::Take;
use trace::Trace;

pub fn run(options: &Options, out: &mut impl Write) -> Result<()> {
    let mut feed = Feed::open(options)?;
    let rate_hz = f64::from(feed.rate_hz);
    let patch = Patch::assemble(options, rate_hz)?;
    let (layout, settings) = (patch.layout(), &patch.preset.settings);
    let material =
        Designer::new(rate_hz).design_for(&patch.preset.shapes, settings, patch.head.as_ref());
    if options.adm {
        adm::check(options, &patch, feed.source())?;
    }
    warnings::of_idle_settings(options, &patch, feed.source());
    warnings::of_missed_eq(&patch, &material);
    warnings::of_cut_head(&patch, rate_hz);

    let open = |path| Sidechain::open(path, feed.rate_hz, options.block as usize);
    let sidechain = options.sidechain.as_deref().map(open).transpose()?;

    destination::check(options, patch.preset.sofa.as_deref())?;
    // Before any file is begun, so that an interrupt at any moment clears it away.
    let progress = Progress::start(feed.stated_frames())?;
    let wav_file = PendingFile::create(&options.output)?;
    let trace_file = options.trace.as_deref().map(PendingFile::create).transpose()?;
    let (sink, setup) = Sink::new(wav_file.file(), options, &patch, &feed);
    let mut take = Take {
        engine: Engine::new(setup, settings, material),
        sink,
        trace: trace_file.as_ref().map(|file| Trace::new(file.file(), rate_hz)).transpose()?,
        sidechain,
        progress,
    };
    take.play(&mut feed, &patch, options)?;
    let (frames, peak) = take.finish(&options.output)?;
    wav_file.commit()?;
    trace_file.map(PendingFile::commit).transpose()?;

    let (seconds, peak_db) = (frames as f64 / rate_hz, 20.0 * peak.log10());
    feed.notes().iter().for_each(|note| warnings::on_file(&options.input, note));
    warnings::of_result(options, &patch, seconds, peak_db);
    let layout = patch.speakers().map_or(layout.id(), SpeakerLayout::name);
    let (name, layout) = (options.output.display(), if options.adm { "ADM" } else { layout });
    Ok(writeln!(out, "{name}: {seconds:.3} s, {layout}, {rate_hz} Hz, peak {peak_db:.1} dBFS")?)
}
