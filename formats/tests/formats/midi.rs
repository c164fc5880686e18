use crate::assert_refused;
use gyre_dsp::engine::Event;
use gyre_formats::midi::from_bytes;

const END: &[u8] = &[0, 0xFF, 0x2F, 0];
const NOTE: &[u8] = &[0, 0x90, 60, 100, 100, 60, 0];

fn chunk(id: &[u8], stated_bytes: usize, body: &[u8]) -> Vec<u8> {
    [id, &(stated_bytes as u32).to_be_bytes(), body].concat()
}

fn track(events: &[&[u8]]) -> Vec<u8> {
    chunk(b"MTrk", events.concat().len(), &events.concat())
}

/// At 100 ticks to a beat, which is 200 to a second.
fn file(tracks: u8, chunks: &[Vec<u8>]) -> Vec<u8> {
    [chunk(b"MThd", 6, &[0, 1, 0, tracks, 0, 100]), chunks.concat()].concat()
}

/// When each key goes down, and the notes for the user.
fn played(file: &[u8]) -> (Vec<(f64, u8)>, String) {
    let score = from_bytes(file, None).unwrap();
    let key = |(seconds, event): &(f64, Event)| match event {
        Event::NoteOn(note, _) => Some((*seconds, note.key?)),
        _ => None,
    };
    (score.events.iter().filter_map(key).collect(), score.notes.join("\n"))
}

#[test]
fn running_status_outlasts_every_other_kind_of_event() {
    let between: [&[u8]; 6] = [
        &[0, 0xFF, 6, 2, b'h', b'i'],
        &[0, 0xFF, 0x51, 3, 0x07, 0xA1, 0x20],
        &[0, 0xF0, 3, 0x7D, 1, 0xF7],
        &[0, 0xF7, 1, 0xFA],
        &[0, 0xF8],
        &[0, 0xF2, 0, 0],
    ];
    for event in between {
        let song = file(1, &[track(&[NOTE, event, &[100, 69, 100], END])]);
        assert_eq!(played(&song), (vec![(0.0, 60), (1.0, 69)], String::new()), "{event:?}");
    }
}

#[test]
fn wrong_lengths_and_foreign_chunks_lose_no_track() {
    let (first, second) = ([NOTE, END].concat(), track(&[&[100, 0x91, 64, 1], END]));
    for first in [
        chunk(b"MTrk", 3, &first),
        chunk(b"MTrk", 5000, &first),
        [track(&[&first]), chunk(b"XFIH", 3, b"abc")].concat(),
        track(&[&[0, 0xFF, 1, 4], b"MTrk", &first, &[0, 0]]),
    ] {
        let song = file(2, &[first, second.clone()]);
        let wrapped = [b"RIFF\0\0\0\0RMIDdata\0\0\0\0", &song[..]].concat();
        for song in [song, wrapped] {
            assert_eq!(played(&song), (vec![(0.0, 60), (0.5, 64)], String::new()));
        }
    }
}

#[test]
fn whatever_does_not_play_is_named_by_its_track() {
    let whole = track(&[NOTE, END]);
    let faults: [(&[&[u8]], &str); 7] = [
        (&[NOTE], "track 2 is cut off at byte 48"),
        (&[&[0, 60, 100], END], "track 2 has data with no status at byte 41"),
        (&[NOTE, &[0, 0xFF, 1, 99], END], "track 2 is cut off at byte 48"),
        (&[&[0xFF; 5], END], "track 2 has a number that is too long"),
        (&[END, NOTE], "track 2 goes on after its end mark"),
        (&[&[0, 0x90, 60, 200], END], "track 2 has values above 127"),
        (&[&[0, 0xF0, 7, 0x7F, 0x7F, 4, 4, 0, 0x42, 0xF7], END], "track 2 retunes"),
    ];
    for (events, expected) in faults {
        let (keys, notes) = played(&file(3, &[whole.clone(), track(events), whole.clone()]));
        assert!(keys.len() >= 2 && notes.starts_with(expected), "{notes}");
    }
    assert!(played(&file(3, &[whole])).1.contains("only 1 of its 3 tracks"));
}

#[test]
fn a_file_with_no_usable_time_is_refused() {
    let with = |division: [u8; 2]| {
        let header = chunk(b"MThd", 6, &[0, 0, 0, 1, division[0], division[1]]);
        from_bytes(&[header, track(&[NOTE, END])].concat(), None)
    };
    assert_refused(with([0, 0]), &["no length"]);
    assert_refused(with([0x80, 4]), &["frame rate"]);
    assert_refused(from_bytes(b"MThd\0\0\0\x06\0", None), &["header is cut off"]);
}
