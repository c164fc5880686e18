//! Files as other programs write them, with wrong headers too.

use crate::audio_files::fixture;
use crate::signal::{difference_db, peak, pitch_hz, sine};
use crate::studio::Studio;
use crate::wav;

/// The output's channels, and the warnings.
fn rendered(file: impl AsRef<[u8]>) -> (Vec<Vec<f32>>, String) {
    let studio = Studio::new();
    studio.write("sound", file);
    let (output, warnings) = studio.render_warned("sound", "");
    (output.channels, warnings)
}

fn refusal(file: impl AsRef<[u8]>) -> String {
    let studio = Studio::new();
    studio.write("sound", file);
    let run = studio.run("render sound out.wav");
    assert!(run.status == Some(1) && studio.file_count() == 1 && run.stderr.contains("sound"));
    run.stderr
}

fn tones(frames: usize) -> [Vec<f32>; 2] {
    [sine(440.0, 0.5, 16_000.0, frames), sine(660.0, 0.25, 16_000.0, frames)]
}

/// One stereo frame at 48 kHz. Its sound comes before its format, and starts after a gap.
fn aiff(codec: &[u8; 4], bits: u8, frame: &[u8]) -> Vec<u8> {
    let chunk = |id: &[u8], body: &[u8]| {
        [id, &(body.len() as u32).to_be_bytes(), body, &[0][..body.len() % 2]].concat()
    };
    let rate = [0x40, 0x0E, 0xBB, 0x80, 0, 0, 0, 0, 0, 0];
    let common =
        chunk(b"COMM", &[&[0, 2, 0, 0, 0, 1, 0, bits][..], &rate, codec, &[0, 0]].concat());
    let sound = chunk(b"SSND", &[&[0, 0, 0, 3, 0, 0, 0, 0, 9, 9, 9], frame].concat());
    chunk(b"FORM", &[&b"AIFC"[..], &chunk(b"NAME", b"\xE9t\xE9"), &sound, &common].concat())
}

/// One stereo frame at 48 kHz, in a data chunk of no stated size.
fn caf(codec: &[u8; 4], flags: u32, frame: &[u8]) -> Vec<u8> {
    let words = [flags, frame.len() as u32, 1, 2, 4 * frame.len() as u32].map(u32::to_be_bytes);
    let description = [&48_000_f64.to_be_bytes(), &codec[..], words.as_flattened()].concat();
    let data = [&b"data"[..], &[0xFF; 8], &[0; 4], frame].concat();
    [&b"caff\0\x01\0\0desc"[..], &32_u64.to_be_bytes(), &description, &data].concat()
}

#[test]
fn aiff_and_caf_hold_every_size_and_order_of_sample() {
    for file in [
        aiff(b"NONE", 5, &[0x40, 0xE0]),
        aiff(b"twos", 12, &[0x40, 0, 0xE0, 0]),
        aiff(b"NONE", 20, &[0x40, 0, 0, 0xE0, 0, 0]),
        aiff(b"sowt", 16, &[0, 0x40, 0, 0xE0]),
        aiff(b"raw ", 8, &[0xC0, 0x60]),
        aiff(b"in24", 16, &[0x40, 0, 0, 0xE0, 0, 0]),
        aiff(b"23ni", 32, &[0, 0, 0, 0x40, 0, 0, 0, 0xE0]),
        aiff(b"FL32", 32, [0.5, -0.25].map(f32::to_be_bytes).as_flattened()),
        aiff(b"fl64", 64, [0.5, -0.25].map(f64::to_be_bytes).as_flattened()),
        caf(b"lpcm", 0, &[0x40, 0xE0]),
        caf(b"lpcm", 0, &[0x40, 0, 0, 0xE0, 0, 0]),
        caf(b"lpcm", 2, &[0, 0x40, 0, 0xE0]),
        caf(b"lpcm", 3, [0.5, -0.25].map(f32::to_le_bytes).as_flattened()),
    ] {
        let (channels, warnings) = rendered(&file);
        assert!(difference_db(&channels, &[vec![0.5], vec![-0.25]]) < -120.0, "{file:?}");
        assert_eq!(warnings, "");
    }
}

#[test]
fn other_codecs_give_their_tones_in_time() {
    for (name, most_error_db) in [
        ("tones-alac.caf", -85.0),
        ("tones-alac.m4a", -85.0),
        ("tones-alaw.w64", -35.0),
        ("tones-ima4.aifc", -30.0),
        ("tones-adpcm.wav", -30.0),
    ] {
        let (channels, warnings) = rendered(fixture(name));
        // ADPCM takes a moment to adapt, and fills its last block.
        let middle = |channel: &Vec<f32>| channel[100..4000].to_vec();
        let heard: Vec<_> = channels.iter().map(middle).collect();
        let error_db = difference_db(&heard, &tones(4000).each_ref().map(middle));
        assert!(error_db < most_error_db && warnings.is_empty(), "{name}: {error_db} {warnings}");
    }
}

#[test]
fn stereo_flac_of_32_bits_is_exact() {
    let opposed = [0.9, -0.9].map(|amplitude| sine(440.0, amplitude, 16_000.0, 1000));
    for name in ["opposed-32.flac", "opposed-32.oga"] {
        assert!(difference_db(&rendered(fixture(name)).0, &opposed) < -120.0, "{name}");
    }
}

#[test]
fn flac_opens_with_tags_and_whatever_sizes_its_header_gives() {
    let mut flac = fixture("tones.flac");
    flac[8..18].fill(0);
    let tagged = [&b"ID3\x04\0\0\0\0\0\x02hi"[..], &flac, b"TAG", &[0xFF; 125]].concat();
    let (channels, warnings) = rendered(tagged);
    assert!(difference_db(&channels, &tones(4000)) < -85.0 && warnings.is_empty(), "{warnings}");
}

#[test]
fn a_damaged_flac_frame_is_silent_and_the_rest_stays_in_time() {
    let mut flac = fixture("opposed-32.flac");
    let whole = rendered(&flac).0.remove(0);
    let middle = flac.len() / 2;
    flac[middle] ^= 0x10;
    let (channels, warnings) = rendered(flac);
    let changed: Vec<f32> =
        channels[0].iter().zip(&whole).filter(|(a, b)| a != b).map(|(a, _)| *a).collect();
    assert!(channels[0].len() == 1000 && (180..=192).contains(&changed.len()));
    assert!(peak(&changed) == 0.0 && warnings.contains("rendered as silence"), "{warnings}");
}

#[test]
fn audio_plays_to_the_end_of_its_data_and_says_if_that_was_not_expected() {
    let mut stale = wav::file(3, 1, 4, &[0; 400]);
    stale.extend(tones(48_000)[0].iter().flat_map(|sample| sample.to_le_bytes()));
    let cover = [&b"ID3\x03\0\0\0\0\x02\0"[..], &[0xFF, 0xFB, 0x10, 0].repeat(64)].concat();
    for (file, frames) in [
        (fixture("variable-rate.mp3"), 48_000..50_000),
        (fixture("tones.mp3").repeat(2), 8000..11_000),
        ([fixture("tones.mp3"), cover, fixture("tones.mp3")].concat(), 8000..11_000),
        (fixture("tones.flac").repeat(2), 8000..8001),
        (stale, 48_100..48_101),
    ] {
        let (channels, warnings) = rendered(file);
        let length = channels[0].len();
        assert!(frames.contains(&length) && warnings.contains("all of it"), "{length} {warnings}");
        let end = &channels[0][length - 3000..length - 1500];
        assert!((pitch_hz(end, 16_000.0) - 440.0).abs() < 1.0);
    }
    assert_eq!(rendered(fixture("tones.ogg").repeat(2)).0[0].len(), 8000);
}

#[test]
fn chunks_after_the_audio_are_not_played() {
    let tail = [&b"iXML"[..], &8000_u32.to_le_bytes(), &[b'x'; 8000]].concat();
    for data in [&[][..], &[0x80; 7]] {
        let (channels, warnings) = rendered([wav::file(1, 1, 1, data), tail.clone()].concat());
        assert_eq!((channels[0].len(), warnings.as_str()), (data.len(), ""));
    }
}

#[test]
fn a_refusal_names_the_codec_or_the_place() {
    for (file, words) in [
        (fixture("short.opus"), "codec is Opus"),
        (fixture("short-aac.m4a"), "codec is AAC"),
        (aiff(b"MAC3", 8, &[0; 4]), "codec is MACE"),
        (aiff(b"DWVW", 16, &[0; 4]), "codec is \"DWVW\""),
        (caf(b"aac ", 0, &[0; 4]), "codec is AAC"),
        (wav::file(0x31, 1, 1, &[0; 4]), "codec is GSM"),
        ([fixture("variable-rate.mp3"), fixture("tones.mp3").repeat(3)].concat(), "sound, 3."),
    ] {
        let message = refusal(file);
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_lowest_and_highest_sample_rates_are_played() {
    let studio = Studio::new();
    for rate_hz in [1000_u32, 1_536_000] {
        let mut file = wav::float(&[sine(100.0, 0.1, rate_hz.into(), 10_000)]);
        file[24..28].copy_from_slice(&rate_hz.to_le_bytes());
        studio.write("in.wav", file);
        let output = studio.render("in.wav", "--layout binaural --trace trace.csv");
        assert!(output.rate_hz == rate_hz && (0.03..0.15).contains(&peak(&output.channels[0])));
    }
}
