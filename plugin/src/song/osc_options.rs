use gyre_formats::osc::RANGES_M;
use serde_json::{Value, json};
use std::net::SocketAddr;
use std::ops::RangeInclusive;

/// What a song holds of OSC beside its parameters. No preset has it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OscOptions {
    /// The metres at an ADM distance of 1.
    pub range_m: f64,
    /// Where the reply to a query goes, at the address that asked.
    pub reply_port: u16,
    /// Where the position is sent. It is never a name, which a song could have Gyre look up.
    pub destination: Option<SocketAddr>,
    /// How often it is sent.
    pub rate_hz: f64,
}

impl Default for OscOptions {
    fn default() -> Self {
        Self { range_m: 1.0, reply_port: 4002, destination: None, rate_hz: 50.0 }
    }
}

impl OscOptions {
    pub(crate) const RATES_HZ: RangeInclusive<f64> = 1.0..=200.0;
    pub(crate) const REPLY_PORTS: RangeInclusive<f64> = 1024.0..=65_535.0;

    /// What cannot be read takes its default.
    pub(super) fn from_text(text: &str) -> Self {
        let (all, usual) = (serde_json::from_str(text).unwrap_or(Value::Null), Self::default());
        let number = |key: &str, range: RangeInclusive<f64>| {
            all[key].as_f64().filter(|number| range.contains(number))
        };
        Self {
            range_m: number("range", RANGES_M).unwrap_or(usual.range_m),
            reply_port: number("reply", Self::REPLY_PORTS).map_or(usual.reply_port, |at| at as u16),
            destination: all["send"].as_str().and_then(|text| text.parse().ok()),
            rate_hz: number("rate", Self::RATES_HZ).unwrap_or(usual.rate_hz),
        }
    }

    pub(super) fn to_text(self) -> String {
        let send = self.destination.map(|address| address.to_string());
        json!({"range": self.range_m, "reply": self.reply_port, "send": send, "rate": self.rate_hz})
            .to_string()
    }
}
