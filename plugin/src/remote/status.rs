//! What the editor sees of OSC, and what it can ask of it.

use super::RemotePreferences;
use crate::song::OscOptions;

/// How listening or sending goes.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Activity {
    /// It is not wanted.
    #[default]
    Off,
    /// It works.
    On,
    /// Why it does not, in plain words. It is tried again.
    Failed(String),
}

/// One instance's OSC.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct RemoteStatus {
    /// The song's own.
    pub options: OscOptions,
    /// The user's, which are read only while OSC is on.
    pub preferences: RemotePreferences,
    /// Its port.
    pub listening: Activity,
    /// Its position.
    pub sending: Activity,
    /// The last message for it, or else the last on its port, with the cause if that did nothing.
    pub last_message: Option<String>,
    /// Yaw to the left, pitch up and roll to the right, once a tracker has been heard.
    pub head_degrees: Option<[f64; 3]>,
}

/// What the editor can do to OSC, beside setting parameters.
#[derive(Clone, Debug, PartialEq)]
pub enum RemoteCommand {
    /// Changes the song.
    SetOptions(OscOptions),
    /// Changes the user's settings file, and so every instance.
    SetPreferences(RemotePreferences),
    /// Makes the way that the head points now the front, for every instance.
    Recentre,
}
