//! A console on the same computer, and the plugins that it steers.

use crate::host::{Audio, Plugin, SPATIAL};
use crate::measure::direction;
use gyre_dsp::Direction;
use gyre_dsp::engine::{Param, Settings};
use gyre_formats::Preset;
use rosc::{OscMessage, OscPacket, OscType};
use serde_json::{Value, json};
use std::net::UdpSocket;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(10);

/// The threads, the head and the user's settings belong to the process, so tests take turns.
static TURN: LazyLock<Mutex<()>> = LazyLock::new(|| {
    for name in ["HOME", "XDG_DATA_HOME", "APPDATA"] {
        // SAFETY: every test that could read it is waiting for this lock.
        unsafe { std::env::set_var(name, concat!(env!("CARGO_TARGET_TMPDIR"), "/remote")) };
    }
    Mutex::default()
});

pub struct Console {
    /// Where the plugins listen.
    pub port: u16,
    pub socket: UdpSocket,
    _turn: MutexGuard<'static, ()>,
}

pub fn open_port() -> (UdpSocket, u16) {
    let socket = UdpSocket::bind("127.0.0.1:0").unwrap();
    socket.set_read_timeout(Some(PATIENCE)).unwrap();
    let port = socket.local_addr().unwrap().port();
    (socket, port)
}

pub fn is_free(port: u16) -> bool {
    UdpSocket::bind(("127.0.0.1", port)).is_ok()
}

#[track_caller]
pub fn eventually(mut holds: impl FnMut() -> bool) {
    let began = Instant::now();
    while !holds() {
        assert!(began.elapsed() < PATIENCE, "it never happened");
        std::thread::sleep(Duration::from_millis(2));
    }
}

pub fn packet(address: &str, numbers: &[f32]) -> Vec<u8> {
    let args = numbers.iter().copied().map(OscType::Float).collect();
    rosc::encoder::encode(&OscPacket::Message(OscMessage { addr: address.into(), args })).unwrap()
}

pub fn bundle(elements: &[Vec<u8>]) -> Vec<u8> {
    let sized = |element: &Vec<u8>| [&(element.len() as u32).to_be_bytes(), &element[..]].concat();
    b"#bundle\0\0\0\0\0\0\0\0\x01".iter().copied().chain(elements.iter().flat_map(sized)).collect()
}

/// The address and the numbers of the next message.
pub fn receive(socket: &UdpSocket) -> std::io::Result<(String, Vec<f32>)> {
    let mut bytes = [0; 256];
    let length = socket.recv(&mut bytes)?;
    let Ok((_, OscPacket::Message(message))) = rosc::decoder::decode_udp(&bytes[..length]) else {
        panic!("not a message");
    };
    Ok((message.addr, message.args.into_iter().filter_map(OscType::float).collect()))
}

/// Sets one of the user's preferences for OSC, and clears the rest.
pub fn prefer(preferences: Value) {
    gyre_formats::UserSettings::usual().unwrap().set("osc", preferences).unwrap();
}

impl Console {
    pub fn new() -> Self {
        let turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        prefer(json!({}));
        let socket = open_port().0;
        Self { port: open_port().1, socket, _turn: turn }
    }

    /// A song that listens on the console's port and replies to it.
    pub fn song(&self, mut parameters: Value, mut options: Value) -> Vec<u8> {
        parameters["osc_port"] = self.port.into();
        options["reply"] = self.socket.local_addr().unwrap().port().into();
        let preset = json!({"format": 2, "parameters": parameters}).to_string();
        json!({"fields": {"preset": preset, "osc": options.to_string()}}).to_string().into()
    }

    pub fn plugin(&self, id: &std::ffi::CStr, parameters: Value, options: Value) -> Plugin {
        let (mut plugin, song) = (Plugin::new(id), self.song(parameters, options));
        assert!(plugin.load(&[&(song.len() as u64).to_le_bytes(), &song[..]].concat()));
        plugin
    }

    /// A mono source in first-order ambisonics.
    pub fn source(&self, parameters: Value) -> (Plugin, Audio) {
        let mut plugin = self.plugin(SPATIAL, parameters, json!({}));
        let audio = plugin.start_live((1, 4));
        (plugin, audio)
    }

    pub fn post(&self, packet: &[u8]) {
        self.socket.send_to(packet, ("127.0.0.1", self.port)).unwrap();
    }

    pub fn ask(&self, address: &str) -> Vec<f32> {
        self.post(&packet(address, &[]));
        let (replied, numbers) = receive(&self.socket).unwrap();
        assert_eq!(replied, address);
        numbers
    }

    /// Returns once the plugins have taken it, as the reply to a later query shows.
    pub fn deliver(&self, packet: &[u8]) {
        self.post(packet);
        self.ask("/adm/lis/ypr");
    }

    pub fn say(&self, address: &str, numbers: &[f32]) {
        self.deliver(&packet(address, numbers));
    }
}

/// Each channel's gain, once everything has arrived. A step that continues a line may take four
/// buffers of 8,192 frames.
pub fn gains(audio: &mut Audio) -> Vec<Vec<f32>> {
    audio.render(0.7, |_, _| 1.0).into_iter().map(|all| vec![all[all.len() - 1]]).collect()
}

pub fn heard(audio: &mut Audio) -> Direction {
    direction(&gains(audio), 0)
}

pub fn saved<const N: usize>(plugin: &mut Plugin, params: [Param; N]) -> [f32; N] {
    let settings: Settings = Preset::from_json(&plugin.document()).unwrap().settings;
    params.map(|param| settings.get(param))
}
