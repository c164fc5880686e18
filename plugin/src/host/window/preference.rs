//! The size and the zoom that the user last chose, for every new window on this computer.

use crate::editor::{DEFAULT_SIZE, ZOOMS};
use gyre_formats::UserSettings;
use serde_json::json;

const KEY: &str = "window";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Preference {
    /// Before the zoom and the screen's own scale.
    pub size: [u16; 2],
    pub zoom: f32,
}

impl Preference {
    pub fn load() -> Self {
        let stored = UserSettings::usual().map(|settings| settings.get(KEY)).unwrap_or_default();
        let side = |name: &str, usual: f32| stored[name].as_f64().unwrap_or(usual.into()) as u16;
        let zoom = ZOOMS.into_iter().find(|zoom| stored["zoom"].as_f64() == Some((*zoom).into()));
        Self {
            size: [side("width", DEFAULT_SIZE.0), side("height", DEFAULT_SIZE.1)],
            zoom: zoom.unwrap_or(1.0),
        }
    }

    /// Failing that, the next window opens as the last one did, which needs no message.
    pub fn save(self) {
        let value = json!({ "width": self.size[0], "height": self.size[1], "zoom": self.zoom });
        UserSettings::usual().map(|settings| settings.set(KEY, value));
    }
}
