//! The `chna` and `axml` chunks: one programme, with one object for each track.

use super::motion::Place;
use std::fmt::Write;

const NANOSECONDS: u128 = 1_000_000_000;
const MOST_NAME_CHARS: usize = 58;

/// The ids of one track's elements. Those below `1001` are the standard's own.
struct Ids {
    object: String,
    pack: String,
    /// What its channel, blocks, stream and track format share. `0003` is the type Objects.
    format: String,
    uid: String,
}

impl Ids {
    fn of(track: u16) -> Self {
        let format = format!("0003{:04X}", 0x1000 + track);
        let (object, uid) = (format!("AO_{:04X}", 0x1000 + track), format!("ATU_{track:08X}"));
        Self { object, pack: format!("AP_{format}"), format, uid }
    }
}

pub(super) fn chna(tracks: u16) -> Vec<u8> {
    let entry = |track: u16| {
        let Ids { pack, format, uid, .. } = Ids::of(track);
        [&track.to_le_bytes(), format!("{uid}AT_{format}_01{pack}\0").as_bytes()].concat()
    };
    [tracks; 2].into_iter().flat_map(u16::to_le_bytes).chain((1..=tracks).flat_map(entry)).collect()
}

/// Each of `motions` has the first frame's place, and then each block's.
pub(super) fn axml(name: &str, motions: &[Vec<Place>], frames: u64, rate_hz: u32) -> String {
    let name = escaped(name);
    let at = |frame: u64| u128::from(frame) * NANOSECONDS / u128::from(rate_hz);
    let (zero, length) = (time(0), time(at(frames)));
    let objects: String = (1..=motions.len() as u16)
        .map(|track| format!("  <audioObjectIDRef>{}</audioObjectIDRef>\n", Ids::of(track).object))
        .collect();
    let mut xml = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<ebuCoreMain xmlns="urn:ebu:metadata-schema:ebuCore_2017" xml:lang="en">
<coreMetadata><format><audioFormatExtended version="ITU-R_BS.2076-2">
<audioProgramme audioProgrammeID="APR_1001" audioProgrammeName="{name}" start="{zero}" end="{length}">
  <audioContentIDRef>ACO_1001</audioContentIDRef>
</audioProgramme>
<audioContent audioContentID="ACO_1001" audioContentName="{name}">
{objects}</audioContent>
"#
    );
    let sides: &[&str] = if motions.len() == 2 { &[" left", " right"] } else { &[""] };
    for ((track, side), places) in (1..).zip(sides).zip(motions) {
        let Ids { object, pack, format, uid } = Ids::of(track);
        _ = write!(
            xml,
            r#"<audioObject audioObjectID="{object}" audioObjectName="{name}{side}" start="{zero}" duration="{length}">
  <audioPackFormatIDRef>{pack}</audioPackFormatIDRef>
  <audioTrackUIDRef>{uid}</audioTrackUIDRef>
</audioObject>
<audioPackFormat audioPackFormatID="{pack}" audioPackFormatName="{name}{side}" typeLabel="0003" typeDefinition="Objects">
  <audioChannelFormatIDRef>AC_{format}</audioChannelFormatIDRef>
</audioPackFormat>
<audioChannelFormat audioChannelFormatID="AC_{format}" audioChannelFormatName="{name}{side}" typeLabel="0003" typeDefinition="Objects">
"#
        );
        // The first block does not move, so it lasts one frame, unless none does.
        let is_still = places.iter().all(|place| place.apart(&places[0]) < 0.001);
        let places = &places[..if is_still { places.len().min(1) } else { places.len() }];
        let mut start = 0;
        for (number, place) in (1..).zip(places) {
            let end = at(if number == places.len() { frames } else { place.frame.max(1) });
            let times = format!(r#"rtime="{}" duration="{}""#, time(start), time(end - start));
            _ = writeln!(
                xml,
                r#"  <audioBlockFormat audioBlockFormatID="AB_{format}_{number:08X}" {times}>{}</audioBlockFormat>"#,
                position(place)
            );
            start = end;
        }
        _ = write!(
            xml,
            r#"</audioChannelFormat>
<audioStreamFormat audioStreamFormatID="AS_{format}" audioStreamFormatName="{name}{side}" formatLabel="0001" formatDefinition="PCM">
  <audioChannelFormatIDRef>AC_{format}</audioChannelFormatIDRef>
  <audioTrackFormatIDRef>AT_{format}_01</audioTrackFormatIDRef>
</audioStreamFormat>
<audioTrackFormat audioTrackFormatID="AT_{format}_01" audioTrackFormatName="{name}{side}" formatLabel="0001" formatDefinition="PCM">
  <audioStreamFormatIDRef>AS_{format}</audioStreamFormatIDRef>
</audioTrackFormat>
<audioTrackUID UID="{uid}" sampleRate="{rate_hz}" bitDepth="24">
  <audioTrackFormatIDRef>AT_{format}_01</audioTrackFormatIDRef>
  <audioPackFormatIDRef>{pack}</audioPackFormatIDRef>
</audioTrackUID>
"#
        );
    }
    xml + "</audioFormatExtended></format></coreMetadata>\n</ebuCoreMain>\n"
}

fn position(Place { direction, extent, .. }: &Place) -> String {
    let angles = [direction.counter_clockwise_azimuth(), direction.elevation()];
    let rounded = |degrees: f64| (degrees * 1e3).round() / 1e3 + 0.0;
    let [azimuth, elevation] = angles.map(|angle| rounded(angle.as_degrees()));
    let size = match rounded(*extent) {
        0.0 => String::new(),
        extent => format!("<width>{extent}</width><height>{extent}</height>"),
    };
    let coordinates = [("azimuth", azimuth), ("elevation", elevation), ("distance", 1.0)];
    let element = |(name, value)| format!(r#"<position coordinate="{name}">{value}</position>"#);
    coordinates.map(element).concat() + &size
}

fn time(nanoseconds: u128) -> String {
    let (seconds, fraction) = (nanoseconds / NANOSECONDS, nanoseconds % NANOSECONDS);
    format!("{:02}:{:02}:{:02}.{fraction:09}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// With its side, a name stays within the 64 characters that delivery profiles allow.
fn escaped(name: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' => format!("&#{};", u32::from(c)),
        // XML has no way to write most of these.
        _ if c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}') => " ".into(),
        _ => c.to_string(),
    };
    name.chars().take(MOST_NAME_CHARS).map(escape).collect()
}
