//! `--adm`. `hosts/test_adm.py` has the EBU's renderer read the same files.

use crate::studio::Studio;
use gyre_dsp::Direction;

/// The end of a block in seconds, its azimuth to the left, its elevation and its width.
type Block = [f64; 4];

fn axml(studio: &Studio) -> String {
    let file = studio.read("out.wav");
    let start = file.windows(4).position(|id| id == b"axml").unwrap() + 8;
    let length = u32::from_le_bytes(file[start - 4..start].try_into().unwrap()) as usize;
    assert_eq!(file.len(), (start + length).next_multiple_of(2));
    String::from_utf8(file[start..start + length].into()).unwrap()
}

fn objects(studio: &Studio) -> Vec<Vec<Block>> {
    let block = |line: &str| {
        let after =
            |key| line.split_once(key).map(|(_, rest)| rest.split(['"', '<']).next().unwrap());
        let number = |key| after(key).map_or(0.0, |text| text.parse::<f64>().unwrap());
        let seconds = |key| gyre_formats::value::parse_seconds(after(key).unwrap()).unwrap();
        let end_s = seconds("rtime=\"") + seconds("duration=\"");
        [end_s, number("azimuth\">"), number("elevation\">"), number("<width>")]
    };
    let blocks = |object: &str| object.split("<audioBlockFormat ").skip(1).map(block).collect();
    axml(studio).split("<audioChannelFormat ").skip(1).map(blocks).collect()
}

fn direction_at(blocks: &[Block], seconds: f64) -> Direction {
    let next = blocks.partition_point(|block| block[0] < seconds).clamp(1, blocks.len() - 1);
    let ([start_s, from, low, _], [end_s, to, high, _]) = (blocks[next - 1], blocks[next]);
    let (done, turn) =
        ((seconds - start_s) / (end_s - start_s), (to - from + 540.0) % 360.0 - 180.0);
    Direction::degrees(-(from + done * turn), low + done * (high - low))
}

#[test]
fn each_channel_is_an_unpanned_object_and_a_still_one_has_one_block() {
    let input = [tone(440.0), tone(1000.0)];
    let studio = Studio::with_input(&input);
    let options = "--adm --set azimuth=-70 --set width=40 --set gain=-20 --set size=25";
    for (written, input) in studio.render("in.wav", options).channels.iter().zip(&input) {
        assert_eq!(written.len(), input.len());
        assert!(
            written.iter().zip(input).all(|(written, input)| (written - 0.1 * input).abs() < 1e-7)
        );
    }
    assert_eq!(objects(&studio), [[[1.0, 90.0, 0.0, 90.0]], [[1.0, 50.0, 0.0, 90.0]]]);
}

#[test]
fn few_blocks_keep_within_half_a_degree_of_what_is_panned() {
    let studio = Studio::with_input(&[vec![0.5; 192_000]]);
    studio.write("jumps.csv", "time,azimuth,elevation\n0,170,0\n1,-100,80\n2,80,80\n3,0,-30");
    for (motion, most_blocks) in [
        ("--set spin=0.25", 63),
        ("--set spin=-2 --set elevation=75 --set eq=linear-phase", 130),
        ("--set walk=sphere --set walk_max=600", 80),
        ("--automation jumps.csv --set travel=great-circle", 50),
    ] {
        let panned = studio.render("in.wav", &format!("{motion} --layout ambi1")).channels;
        studio.render("in.wav", &format!("{motion} --adm"));
        let blocks = objects(&studio).remove(0);
        let miss = |frame: usize| {
            let heard = Direction::from_vector([3, 1, 2].map(|axis| panned[axis][frame].into()));
            heard.distance_to(direction_at(&blocks, frame as f64 / 48_000.0)).as_degrees()
        };
        let worst = (1..192_000).step_by(7).map(miss).fold(0.0, f64::max);
        println!("{motion}: {} blocks, {worst:.3}°", blocks.len());
        assert!(worst < 0.5 && blocks.len() <= most_blocks && blocks[blocks.len() - 1][0] == 4.0);
    }
}

#[test]
fn the_file_depends_neither_on_the_block_nor_on_silence() {
    let options = "--adm --set spin=1.3 --set walk=circle";
    let [first, second] = [(0.5, 1024), (0.0, 77)].map(|(level, block)| {
        let studio = Studio::with_input(&[vec![level; 48_000]]);
        studio.render("in.wav", &format!("{options} --block {block}"));
        axml(&studio)
    });
    assert_eq!(first, second);
}

#[test]
fn what_an_object_cannot_carry_is_named() {
    let studio = Studio::with_input(&[tone(440.0)]);
    let dry = studio.render("in.wav", "--adm --bits 24").channels;
    for (options, words) in [
        ("--set room=80 --tail", "cannot carry the room"),
        ("--layout binaural", "no layout"),
        ("--speakers 5.1.4", "no layout"),
        ("--set spin=400", "too fast"),
    ] {
        let (wav, warnings) = studio.render_warned("in.wav", &format!("--adm {options}"));
        assert!(warnings.contains(words) && wav.channels == dry, "{options}: {warnings}");
    }
    studio.write(
        "in.mid",
        b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk\0\0\0\x08\0\x90\x40\x40\x60\xFF\x2F\0",
    );
    for (arguments, words) in
        [("in.wav no.wav --bits 16", "24 bits"), ("in.mid no.wav", "MIDI file")]
    {
        let run = studio.run(&format!("render {arguments} --adm"));
        assert!(run.stderr.contains(words) && !studio.path("no.wav").exists(), "{}", run.stderr);
    }
}

fn tone(hz: f32) -> Vec<f32> {
    (0..48_000)
        .map(|frame| 0.5 * (frame as f32 * hz / 48_000.0 * std::f32::consts::TAU).sin())
        .collect()
}
