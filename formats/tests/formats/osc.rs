use crate::{assert_refused, seeded};
use gyre_dsp::engine::{Param, Param::*, Settings};
use gyre_formats::osc::{Message, Object, Tracker, messages};
use proptest::prelude::*;
use rosc::{OscMessage, OscPacket, OscType};

fn packet(address: &str, args: Vec<OscType>) -> Vec<u8> {
    rosc::encoder::encode(&OscPacket::Message(OscMessage { addr: address.into(), args })).unwrap()
}

fn message(address: &str, numbers: &[f32]) -> Message {
    let bytes = packet(address, numbers.iter().copied().map(OscType::Float).collect());
    messages(&bytes).next().unwrap().unwrap()
}

struct Source(Object, Settings);

impl Source {
    fn new() -> Self {
        Self(Object::new(1, 1.0), Settings::default())
    }

    fn take(&mut self, message: &Message) -> Result<Vec<Param>, gyre_formats::Error> {
        let mut touched = Vec::new();
        for property in self.0.properties(message) {
            for (param, value) in self.0.set(property, message, &self.1)? {
                self.1.set(param, value);
                touched.push(param);
            }
        }
        Ok(touched)
    }

    /// Returns the azimuth, elevation and distance.
    fn say(&mut self, name: &str, numbers: &[f32]) -> [f32; 3] {
        self.take(&message(&format!("/adm/obj/1/{name}"), numbers)).unwrap();
        [Azimuth, Elevation, Distance].map(|param| (self.1.get(param) * 100.0).round() / 100.0)
    }

    fn ask(&self, name: &str) -> String {
        let address = format!("/adm/obj/1/{name}");
        let reply = self.0.get(self.0.properties(&message(&address, &[]))[0], &self.1);
        reply.to_string().strip_prefix(&address).unwrap().trim().into()
    }
}

#[test]
fn patterns_match_as_osc_says() {
    for (pattern, matched) in [
        ("*", "1 2 12 21 128"),
        ("?", "1 2"),
        ("1*", "1 12 128"),
        ("*1", "1 21"),
        ("*2*", "2 12 21 128"),
        ("[1-4]", "1 2"),
        ("[!1]*", "2 21"),
        ("{1,12}", "1 12"),
        ("{1,12}8", "128"),
        ("[12", ""),
        ("1/1", ""),
    ] {
        let message = message(&format!("/adm/obj/{pattern}/azim"), &[]);
        let is_matched = |number: &&str| message.is_for(&["adm", "obj", number, "azim"]);
        let found: Vec<_> = ["1", "2", "12", "21", "128"].into_iter().filter(is_matched).collect();
        assert_eq!(found.join(" "), matched, "{pattern}");
    }
}

#[test]
fn coordinates_that_come_one_by_one_find_the_others_as_they_were_sent() {
    let mut source = Source::new();
    assert_eq!(source.say("y", &[0.0]), [0.0, 0.0, 0.0]);
    assert_eq!(source.say("x", &[0.6]), [90.0, 0.0, 0.6]);
    assert_eq!(source.say("xyz", &[0.0, 0.0, 2.0]), [90.0, 90.0, 1.0]);
    assert_eq!(source.say("y", &[-1.0]), [180.0, 45.0, 1.41]);
    assert_eq!(source.ask("xyz"), "0 -1 1");
    source.1.set(Azimuth, 90.0);
    assert_eq!(source.ask("xyz"), "1 0 1");
}

#[test]
fn distance_is_a_share_of_the_range_whichever_comes_first() {
    let mut source = Source::new();
    assert_eq!(source.say("dmax", &[20.0])[2], 1.0);
    assert_eq!(source.say("dist", &[0.5])[2], 10.0);
    assert_eq!(source.say("azim", &[30.0]), [-30.0, 0.0, 10.0]);
    assert_eq!(source.say("dmax", &[8.0])[2], 4.0);
    assert_eq!(["dist", "dmax", "dref"].map(|name| source.ask(name)), ["0.5", "8", "0.125"]);
}

#[test]
fn a_message_touches_only_what_it_names_unless_the_source_is_over_the_pole() {
    let mut source = Source::new();
    let azimuth = message("/adm/obj/1/azim", &[10.0]);
    assert_eq!(source.take(&azimuth), Ok(vec![Azimuth]));
    source.1.set(Elevation, 150.0);
    assert_eq!(source.ask("aed"), "-170 30 1");
    assert_eq!(source.say("azim", &[10.0]), [-10.0, 30.0, 1.0]);
}

#[test]
fn any_type_of_number_will_do_and_anything_else_is_refused() {
    let mut source = Source::new();
    let mut take = |name: &str, argument| {
        let bytes = packet(&format!("/adm/obj/1/{name}"), vec![argument]);
        source.take(&messages(&bytes).next().unwrap().unwrap())
    };
    assert!(take("azim", OscType::Int(-45)).and(take("mute", OscType::Bool(true))).is_ok());
    assert!(take("gain", OscType::Double(0.0)).and(take("name", "<a\n>".into())).is_ok());
    assert_refused(take("azim", "left".into()), &["1 number"]);
    assert_refused(take("aed", OscType::Int(1)), &["3 numbers"]);
    let replies = ["azim", "mute", "gain", "name"].map(|name| source.ask(name));
    assert_eq!(replies, ["-45", "1", "0.001", "\"<a >\""]);
}

fn turned(tracker: &mut Tracker, address: &str, numbers: &[f32]) -> [f64; 3] {
    tracker.take(&message(address, numbers)).unwrap().unwrap();
    tracker.degrees().map(|degrees| (degrees * 1e3).round() / 1e3)
}

#[test]
fn each_trackers_signs_are_known_and_each_axis_can_be_flipped() {
    let (sine, cosine) = 10_f32.to_radians().sin_cos();
    for (address, numbers, head) in [
        ("/adm/lis/ypr", &[10.0, 20.0, 30.0][..], [10.0, 20.0, 30.0]),
        ("/ypr", &[370.0, 20.0, 30.0], [10.0, -20.0, 30.0]),
        ("/roll", &[30.0], [0.0, 0.0, 30.0]),
        ("/SceneRotator/yaw", &[10.0], [-10.0, 0.0, 0.0]),
        ("/SceneRotator/ypr", &[0.0, 20.0, 0.0], [0.0, 20.0, 0.0]),
        ("/SceneRotator/quaternions", &[cosine, sine, 0.0, 0.0], [0.0, 0.0, -20.0]),
        ("/SceneRotator/quaternions", &[cosine, 0.0, sine, 0.0], [0.0, 20.0, 0.0]),
        ("/SceneRotator/quaternions", &[cosine, 0.0, 0.0, sine], [-20.0, 0.0, 0.0]),
    ] {
        assert_eq!(turned(&mut Tracker::default(), address, numbers), head, "{address}");
        for axis in 0..3 {
            let (mut tracker, mut flipped) = (Tracker::default(), head);
            (tracker.flips[axis], flipped[axis]) = (true, -head[axis]);
            assert_eq!(turned(&mut tracker, address, numbers), flipped, "{address}, {axis}");
        }
    }
}

#[test]
fn after_recentring_a_crooked_tracker_a_turn_stays_level() {
    let mut tracker = Tracker::default();
    turned(&mut tracker, "/adm/lis/ypr", &[100.0, 25.0, -15.0]);
    assert_eq!(turned(&mut tracker, "/gyre/recentre", &[]), [0.0; 3]);
    assert_eq!(turned(&mut tracker, "/adm/lis/ypr", &[160.0, 25.0, -15.0]), [60.0, 0.0, 0.0]);
    assert_eq!(turned(&mut tracker, "/adm/lis/ypr", &[100.0, 35.0, -15.0]), [0.0, 10.0, 0.0]);
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_damaged_packet_is_refused_or_sets_values_in_range(
        edits in proptest::collection::vec((0..92_usize, any::<u8>()), 0..5),
        length in 0..140_usize,
    ) {
        let mut bytes = b"#bundle\0\0\0\0\0\0\0\0\x01".to_vec();
        for address in ["/adm/obj/*/{xyz,aed}", "/ypr"] {
            let element = packet(address, vec![OscType::Float(0.5); 3]);
            bytes.extend((element.len() as u32).to_be_bytes().into_iter().chain(element));
        }
        edits.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        bytes.truncate(length);
        let (mut object, mut tracker) = (Object::new(1, 10.0), Tracker::default());
        for message in messages(&bytes).flatten() {
            prop_assert!(!message.to_string().contains(char::is_control));
            tracker.take(&message);
            for property in object.properties(&message) {
                let values = object.set(property, &message, &Settings::default());
                prop_assert!(values.iter().flatten().all(|&(param, own)| param.constrain(own) == own));
            }
        }
        prop_assert!((tracker.head().iter().map(|part| part * part).sum::<f64>() - 1.0).abs() < 1e-9);
    }
}
