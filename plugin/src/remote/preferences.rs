use gyre_formats::{Error, UserSettings};
use serde_json::{Value, json};
use std::net::IpAddr;

const KEY: &str = "osc";

/// What the user has set for OSC on this computer. No song or preset can change it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RemotePreferences {
    /// Whether Gyre listens to the network, and not just to this computer.
    pub other_devices: bool,
    /// Where it may send, beyond this computer.
    pub destinations: Vec<IpAddr>,
    /// Whether the tracker's yaw, pitch and roll each have the wrong sign.
    pub flips: [bool; 3],
}

impl RemotePreferences {
    /// Whether the position may be sent there.
    pub fn allows(&self, destination: IpAddr) -> bool {
        destination.is_loopback() || self.destinations.contains(&destination)
    }

    /// A file that is missing or damaged allows nothing.
    pub(super) fn load() -> Self {
        Self::from_json(&UserSettings::usual().map(|file| file.get(KEY)).unwrap_or_default())
    }

    pub(super) fn save(&self) -> Result<(), Error> {
        let file = UserSettings::usual()
            .ok_or_else(|| Error::new("this system has no folder for a user's data"))?;
        file.set(KEY, self.to_json())
    }

    fn from_json(all: &Value) -> Self {
        let listed = all["send_to"].as_array().into_iter().flatten();
        Self {
            other_devices: all["other_devices"] == true,
            destinations: listed.filter_map(|address| address.as_str()?.parse().ok()).collect(),
            flips: [0, 1, 2].map(|axis| all["flip"][axis] == true),
        }
    }

    fn to_json(&self) -> Value {
        json!({"other_devices": self.other_devices, "send_to": self.destinations, "flip": self.flips})
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_this_computer_and_the_listed_addresses_are_allowed() {
        let [own, hall, other] =
            ["127.0.0.1", "192.0.2.7", "192.0.2.8"].map(|ip| ip.parse().unwrap());
        for unset in [Value::Null, json!({"other_devices": "no", "send_to": "*", "flip": 1})] {
            assert_eq!(RemotePreferences::from_json(&unset), RemotePreferences::default());
        }
        let listening = RemotePreferences { other_devices: true, ..Default::default() };
        assert_eq!([own, hall].map(|ip| listening.allows(ip)), [true, false]);
        let set = RemotePreferences {
            destinations: vec![hall],
            flips: [false, true, false],
            ..listening
        };
        assert_eq!([own, hall, other].map(|ip| set.allows(ip)), [true, true, false]);
        assert_eq!(RemotePreferences::from_json(&set.to_json()), set);
    }
}
