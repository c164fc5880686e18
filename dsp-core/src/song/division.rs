use super::Pace;
use crate::choice::choice;

choice! {
    /// The length in the song of one pass, from short to long.
    #[non_exhaustive]
    pub enum Division {
        Off = "off",
        SixtyFourthTriplet = "1/64-triplet",
        SixtyFourth = "1/64",
        ThirtySecondTriplet = "1/32-triplet",
        SixtyFourthDotted = "1/64-dotted",
        ThirtySecond = "1/32",
        SixteenthTriplet = "1/16-triplet",
        ThirtySecondDotted = "1/32-dotted",
        Sixteenth = "1/16",
        EighthTriplet = "1/8-triplet",
        SixteenthDotted = "1/16-dotted",
        Eighth = "1/8",
        QuarterTriplet = "1/4-triplet",
        EighthDotted = "1/8-dotted",
        Quarter = "1/4",
        HalfTriplet = "1/2-triplet",
        QuarterDotted = "1/4-dotted",
        Half = "1/2",
        WholeTriplet = "1/1-triplet",
        HalfDotted = "1/2-dotted",
        Whole = "1/1",
        WholeDotted = "1/1-dotted",
        Bar = "1-bar",
        TwoBars = "2-bars",
        ThreeBars = "3-bars",
        FourBars = "4-bars",
        EightBars = "8-bars",
        SixteenBars = "16-bars",
        ThirtyTwoBars = "32-bars",
    }
}

impl Division {
    /// The length in quarter notes, or none if sync is off.
    pub fn beats(self, beats_per_bar: f64) -> Option<f64> {
        /// The note values, in ninety-sixths of a quarter note.
        const NOTES: [u16; 21] =
            [4, 6, 8, 9, 12, 16, 18, 24, 32, 36, 48, 64, 72, 96, 128, 144, 192, 256, 288, 384, 576];
        const BARS: [u16; 7] = [1, 2, 3, 4, 8, 16, 32];
        let index = (self as usize).checked_sub(1)?;
        Some(match NOTES.get(index) {
            Some(&ticks) => f64::from(ticks) / 96.0,
            None => f64::from(BARS[index - NOTES.len()]) * beats_per_bar,
        })
    }

    /// The pace of one pass in this length, or none if sync is off.
    pub(crate) fn pace(self) -> Option<Pace> {
        let in_bars = self as usize >= Self::Bar as usize;
        self.beats(1.0).map(f64::recip).map(if in_bars { Pace::PerBar } else { Pace::PerBeat })
    }
}
