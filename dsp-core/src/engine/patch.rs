use super::{Material, Param, Settings};

/// All that decides the sound, but for the song's time and what is played.
#[derive(Clone)]
pub(super) struct Patch {
    pub settings: Settings,
    pub material: Material,
    /// A count of the presets so far, which tells one from an edit.
    pub presets: u32,
}

impl Patch {
    pub fn has_eq(&self) -> bool {
        self.material.has_eq() && self.settings.is_on(Param::EqAmount)
    }

    /// Whether more than the level and the EQ differ. A change of those alone is one crossfade.
    pub fn differs_beyond_tone(&self, other: &Self) -> bool {
        use Param::*;
        let ignored = [Gain, Mute, EqAmount, Eq, EqLatency, OscObject, OscPort, HeadTracking];
        self.settings.differs_beyond(&other.settings, &ignored)
            || self.material.differs_beyond_eq(&other.material)
    }
}

impl PartialEq for Patch {
    fn eq(&self, other: &Self) -> bool {
        self.material.is(&other.material)
            && self.presets == other.presets
            && self.settings == other.settings
    }
}
