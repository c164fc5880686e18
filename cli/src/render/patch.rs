//! The sound that the options ask for.

use super::{Options, warnings};
use crate::presets;
use anyhow::{Result, anyhow, bail};
use gyre_dsp::Choice;
use gyre_dsp::engine::{CurveId, Head, Layout, Param, SpeakerLayout, TriggerSource, TuningMode};
use gyre_formats::automation::{self, Change};
use gyre_formats::{Preset, eq, head, scala, speakers};
use std::path::Path;
use std::sync::Arc;

pub struct Patch {
    /// As it stands at the first frame.
    pub preset: Preset,
    /// What happens after the first frame.
    pub changes: Vec<Change>,
    pub head: Option<Arc<Head>>,
}

impl Patch {
    /// Later ones win: the preset, the files, `--set`, the automation's first values, `--layout`.
    pub fn assemble(options: &Options, rate_hz: f64) -> Result<Self> {
        let mut preset =
            options.preset.as_deref().map(presets::load).transpose()?.unwrap_or_default();
        if let Some(path) = &options.eq {
            let imported = eq::read(path)?;
            imported.notes.iter().for_each(|note| warnings::on_file(path, note));
            preset.shapes[CurveId::Eq].curve = imported.curve;
        }
        if let Some(path) = &options.scale {
            // The preset's key map was made for the preset's scale.
            (preset.shapes.scale, preset.shapes.keymap) = (Some(scala::read_scale(path)?), None);
        }
        if let Some(path) = &options.keymap {
            preset.shapes.keymap = Some(scala::read_keymap(path)?);
        }
        if options.scale.is_some() || options.keymap.is_some() {
            preset.settings.set(Param::Tuning, TuningMode::Scala.index() as f32);
        }
        if options.sidechain.is_some() {
            preset.settings.set(Param::TriggerSource, TriggerSource::Sidechain.index() as f32);
        }
        for &(param, value) in &options.set {
            preset.settings.set(param, value);
        }
        let mut patch = Self { preset, changes: Vec::new(), head: None };
        if let Some(path) = &options.automation {
            patch.automate(path, rate_hz)?;
        }
        if let Some(layout) = options.layout {
            patch.preset.settings.set(Param::Layout, layout);
        }
        if let Some(asked) = &options.speakers {
            let layout = speakers_of(asked)?;
            let layout = if options.mirror { speakers::mirrored(&layout) } else { layout };
            patch.preset.shapes.speakers = Some(layout);
            patch.preset.settings.set(Param::Layout, Layout::Auto.index() as f32);
        }
        patch.load_head(options.sofa.as_deref())?;
        Ok(patch)
    }

    pub fn layout(&self) -> Layout {
        let layout: Layout = self.preset.settings.choice(Param::Layout);
        layout.on_bus(layout.channels())
    }

    /// The speakers that play in place of [`Self::layout`].
    pub fn speakers(&self) -> Option<&SpeakerLayout> {
        let is_auto = self.preset.settings.choice::<Layout>(Param::Layout) == Layout::Auto;
        self.preset.shapes.speakers.as_ref().filter(|_| is_auto)
    }

    pub fn channels(&self) -> usize {
        self.speakers().map_or(self.layout().channels(), SpeakerLayout::channels)
    }

    /// Whether a parameter ever leaves its default.
    pub fn sets(&self, param: Param) -> bool {
        self.preset.settings.get(param) != param.info().default
            || self.changes.iter().any(|change| change.param == param)
    }

    fn automate(&mut self, path: &Path, rate_hz: f64) -> Result<()> {
        let settings = &mut self.preset.settings;
        self.changes = automation::read(path)?;
        let starting = self.changes.partition_point(|change| frame_of(change, rate_hz) == 0);
        self.changes.drain(..starting).for_each(|change| settings.set(change.param, change.value));
        // One file has one set of channels and one latency.
        let is_fixed =
            |change: &Change| change.param == Param::Layout || !change.param.is_automatable();
        let breaks =
            |change: &&Change| is_fixed(change) && change.value != settings.get(change.param);
        if let Some(Change { seconds, param, .. }) = self.changes.iter().find(breaks) {
            bail!(
                "{}, time {seconds} s: {} cannot change during a render",
                path.display(),
                param.info().id
            );
        }
        self.changes.retain(|change| !is_fixed(change));
        Ok(())
    }

    fn load_head(&mut self, asked: Option<&Path>) -> Result<()> {
        if let Some(path) = asked {
            (self.head, self.preset.sofa) = (Some(head::read_sofa(path)?), Some(path.into()));
        } else if self.layout() == Layout::Binaural {
            let stored = self.preset.sofa.as_deref().map(head::read_sofa).transpose();
            let stored = stored.inspect_err(|error| {
                crate::warn(format!("{error}; the built-in head plays instead"))
            });
            self.head = Some(stored.ok().flatten().unwrap_or_else(head::built_in));
        }
        Ok(())
    }
}

fn speakers_of(asked: &Path) -> Result<SpeakerLayout> {
    let name = asked.to_string_lossy().to_lowercase();
    if let Some(layout) = SpeakerLayout::named(&name) {
        return Ok(layout);
    }
    let imported = speakers::read(asked).map_err(|error| match asked.exists() {
        true => anyhow!(error),
        false => anyhow!(
            "{error} (the names are {} and ring-3 to ring-64)",
            SpeakerLayout::NAMES.join(", ")
        ),
    })?;
    imported.notes.iter().for_each(|note| warnings::on_file(asked, note));
    Ok(imported.layout)
}

pub fn frame_of(change: &Change, rate_hz: f64) -> u64 {
    (change.seconds * rate_hz).round() as u64
}
