//! A MIDI file's header, and where its tracks lie.

use crate::Error;
use crate::notes::Notes;

#[derive(Clone, Copy)]
pub(super) enum Division {
    TicksPerBeat(f64),
    TicksPerSecond(f64),
}

pub(super) struct Chunks<'a> {
    /// Whether the tracks play one after another.
    pub sequential: bool,
    pub division: Division,
    pub tracks: Vec<TrackChunk<'a>>,
}

#[derive(Clone, Copy)]
pub(super) struct TrackChunk<'a> {
    /// Up to the next track, so another kind of chunk may end them.
    pub bytes: &'a [u8],
    pub stated_bytes: usize,
    /// Where `bytes` start in the file.
    pub offset: usize,
}

impl<'a> Chunks<'a> {
    pub fn of(file: &'a [u8], notes: &mut Notes) -> Result<Self, Error> {
        let invalid = |why: &str| Error::new(format!("it is not a valid MIDI file: {why}"));
        let find = |id: &[u8], from: usize| {
            file.get(from..)?.windows(4).position(|word| word == id).map(|at| from + at)
        };
        let start = find(b"MThd", 0).ok_or_else(|| invalid("it has no header"))?;
        let Some(&[_, format, count_high, count_low, high, low]) = file.get(start + 8..start + 14)
        else {
            return Err(invalid("its header is cut off"));
        };
        let division = match high as i8 {
            0 if low == 0 => return Err(invalid("its ticks have no length")),
            0.. => Division::TicksPerBeat(u16::from_be_bytes([high, low]).into()),
            _ if low == 0 => return Err(invalid("its ticks have no length")),
            -29 => Division::TicksPerSecond(f64::from(low) * 30_000.0 / 1001.0),
            frames @ (-24 | -25 | -30) => {
                Division::TicksPerSecond(f64::from(low) * -f64::from(frames))
            }
            _ => return Err(invalid("its frame rate is impossible")),
        };
        if format > 2 {
            return Err(invalid(&format!("its format, {format}, is not 0, 1 or 2")));
        }

        let (mut tracks, mut next) = (Vec::new(), find(b"MTrk", start + 14));
        while let Some(at) = next {
            let Some((size, rest)) = file[at + 4..].split_first_chunk() else { break };
            let (stated_bytes, offset) = (u32::from_be_bytes(*size) as usize, at + 8);
            // Sequencers get the length wrong, so it counts only if a track or the end follows.
            let is_right = (rest.get(stated_bytes..))
                .is_some_and(|after| after.is_empty() || after.starts_with(b"MTrk"));
            next = find(b"MTrk", offset + if is_right { stated_bytes } else { 0 });
            let bytes = &file[offset..next.unwrap_or(file.len())];
            tracks.push(TrackChunk { bytes, stated_bytes, offset });
        }
        let (found, stated) = (tracks.len(), u16::from_be_bytes([count_high, count_low]));
        if found == 0 {
            return Err(Error::new("it has no tracks"));
        }
        if found < stated.into() {
            notes.add(format!(
                "it is cut off or damaged: only {found} of its {stated} tracks are there"
            ));
        }
        Ok(Self { sequential: format == 2, division, tracks })
    }
}
