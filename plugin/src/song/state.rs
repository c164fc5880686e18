//! What a host stores: `{"version": …, "params": {}, "fields": {"preset": …, "window": "WxH", "osc": …}}`.
//!
//! The preset is the whole sound. `params` is never read, but the first release needs it there.

use super::{Document, OscOptions};
use gyre_dsp::engine::Settings;
use gyre_formats::{Error, Preset, UnknownParts};
use serde_json::{Value, json};
use std::sync::Arc;

#[derive(Default)]
pub(super) struct State {
    pub document: Arc<Document>,
    pub window_size: Option<[u16; 2]>,
    pub osc: OscOptions,
    /// Whether state was loaded or the document edited.
    pub in_use: bool,
    /// Bytes that could not be read, and why.
    pub unreadable: Option<(Vec<u8>, String)>,
    /// Why the last load was refused.
    pub refusal: Option<String>,
    /// What a later Gyre wrote inside the preset…
    pub unknown: UnknownParts,
    /// …and all that was loaded round it.
    pub envelope: Value,
}

impl State {
    pub fn from_bytes(bytes: &[u8]) -> Result<(Self, Settings), Error> {
        let mut envelope: Value = serde_json::from_slice(bytes)
            .map_err(|error| Error::new(format!("it is not valid JSON: {error}")))?;
        let text = envelope.pointer_mut("/fields/preset").map(Value::take).unwrap_or_default();
        let text = text.as_str().ok_or_else(|| Error::new("it holds no preset"))?;
        let (Preset { name, settings, shapes, sofa }, unknown) = Preset::from_song(text)?;
        let state = Self {
            document: Arc::new(Document { name, shapes, sofa }),
            window_size: envelope["fields"]["window"].as_str().and_then(window_size),
            osc: OscOptions::from_text(envelope["fields"]["osc"].as_str().unwrap_or_default()),
            in_use: true,
            unknown,
            envelope,
            ..Self::default()
        };
        Ok((state, settings))
    }

    pub fn to_bytes(&self, settings: Settings) -> Vec<u8> {
        let Document { name, shapes, sofa } = Document::clone(&self.document);
        let mut envelope = self.envelope.clone();
        envelope["version"] = env!("CARGO_PKG_VERSION").into();
        envelope["params"] = json!({});
        envelope["fields"]["preset"] =
            Preset { name, settings, shapes, sofa }.to_song(&self.unknown).into();
        if let Some([width, height]) = self.window_size {
            envelope["fields"]["window"] = format!("{width}x{height}").into();
        }
        if self.osc != OscOptions::default() || envelope["fields"].get("osc").is_some() {
            envelope["fields"]["osc"] = self.osc.to_text().into();
        }
        envelope.to_string().into_bytes()
    }

    pub fn is_blank(&self) -> bool {
        *self.document == Document::default() && self.unknown.is_empty()
    }

    pub fn problem(&self) -> Option<String> {
        if let Some(cause) = &self.refusal {
            return Some(format!("Those settings are damaged: {cause}. Nothing was changed."));
        }
        (!self.unknown.is_empty()).then(|| {
            format!(
                "This Gyre does not know {}, so the song plays without. That stays in the song \
                 when you save; a newer Gyre may play it.",
                self.unknown
            )
        })
    }
}

fn window_size(text: &str) -> Option<[u16; 2]> {
    let (width, height) = text.split_once('x')?;
    Some([width.parse().ok()?, height.parse().ok()?])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Not through a host, where this state would open a port.
    #[test]
    fn format_2_state_loads_whole() {
        let stored = include_bytes!("../../tests/clap/stored/format-2.state");
        let (state, settings) = State::from_bytes(stored).unwrap();
        let preset = include_str!("../../../formats/tests/stored/format-2.gyre");
        let preset = Preset::from_json(preset).unwrap();
        assert!(settings == preset.settings && state.document.shapes == preset.shapes);
        let destination = "127.0.0.1:9124".parse().ok();
        let osc = OscOptions { range_m: 12.0, reply_port: 9125, destination, rate_hz: 30.0 };
        assert_eq!((state.osc, state.window_size), (osc, Some([1300, 800])));
        assert_eq!(state.problem(), None);
    }
}
