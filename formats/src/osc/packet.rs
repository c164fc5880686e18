//! From a UDP packet to its messages, and back.

use super::pattern;
use crate::Error;
use crate::error::quoted;
use rosc::{OscMessage, OscPacket, OscType};
use std::fmt;

/// The longest that Gyre has a use for is a name of 128 characters. This also bounds how deep
/// arrays can nest, which are freed by recursion.
const MOST_MESSAGE_BYTES: usize = 1024;
const BUNDLE: &[u8] = b"#bundle\0";
const TIME_TAG_BYTES: usize = 8;

/// An address and its arguments. It displays as one short line.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    /// In lower case: versions of ADM-OSC differ on `dMax` and `dmax`.
    address: String,
    arguments: Vec<OscType>,
}

/// The messages of a packet, in order. Time tags are not waited for.
///
/// Bundles are opened here in a loop, since `rosc` would recurse as deep as a sender nests them.
pub fn messages(packet: &[u8]) -> impl Iterator<Item = Result<Message, Error>> {
    let (mut next, mut bundles) = (Some(packet), Vec::<&[u8]>::new());
    std::iter::from_fn(move || {
        loop {
            let element = match next.take() {
                Some(packet) => Some(packet),
                None => match bundles.pop()? {
                    [] => continue,
                    elements => first_element(elements).map(|(first, rest)| {
                        bundles.push(rest);
                        first
                    }),
                },
            };
            let elements = match element.map(|element| (element, element.strip_prefix(BUNDLE))) {
                Some((message, None)) => return Some(Message::decode(message)),
                Some((_, Some(bundle))) => bundle.get(TIME_TAG_BYTES..),
                None => None,
            };
            match elements {
                Some(elements) => bundles.push(elements),
                None => return Some(Err(Error::new("a bundle is cut short"))),
            }
        }
    })
}

fn first_element(elements: &[u8]) -> Option<(&[u8], &[u8])> {
    let (size, rest) = elements.split_first_chunk()?;
    rest.split_at_checked(u32::from_be_bytes(*size) as usize)
}

impl Message {
    pub(super) fn new(address: String, arguments: Vec<OscType>) -> Self {
        Self { address, arguments }
    }

    fn decode(bytes: &[u8]) -> Result<Self, Error> {
        if bytes.len() > MOST_MESSAGE_BYTES {
            return Err(Error::new(format!("a message is over {MOST_MESSAGE_BYTES} bytes long")));
        }
        match rosc::decoder::decode_udp(bytes) {
            Ok((_, OscPacket::Message(OscMessage { mut addr, args }))) => {
                addr.make_ascii_lowercase();
                Ok(Self::new(addr, args))
            }
            _ => Err(Error::new("a packet is not valid OSC")),
        }
    }

    /// A packet that holds just this.
    pub fn into_packet(self) -> Vec<u8> {
        let message = OscMessage { addr: self.address, args: self.arguments };
        rosc::encoder::encode(&OscPacket::Message(message)).unwrap_or_default()
    }

    /// Whether it asks for a value, by having none.
    pub fn is_query(&self) -> bool {
        self.arguments.is_empty()
    }

    /// Whether its address, which may be a pattern, matches the one with these parts.
    pub fn is_for(&self, address: &[&str]) -> bool {
        self.is_under(address) && self.address.matches('/').count() == address.len()
    }

    /// [`Self::is_for`], for the address's first parts.
    pub(super) fn is_under(&self, address: &[&str]) -> bool {
        let mut parts = self.address.split('/').skip(1);
        address.iter().all(|name| parts.next().is_some_and(|part| pattern::matches(part, name)))
    }

    /// Its arguments, if they are `count` finite numbers of any type.
    pub(super) fn numbers(&self, count: usize) -> Result<Vec<f64>, Error> {
        let numbers: Option<Vec<f64>> = self.arguments.iter().map(number).collect();
        let usable = |all: &Vec<f64>| all.len() == count && all.iter().all(|one| one.is_finite());
        let plural = if count == 1 { "" } else { "s" };
        numbers.filter(usable).ok_or_else(|| Error::new(format!("it needs {count} number{plural}")))
    }

    pub(super) fn text(&self) -> Result<&str, Error> {
        match &self.arguments[..] {
            [OscType::String(text)] => Ok(text),
            _ => Err(Error::new("it needs one text")),
        }
    }
}

fn number(argument: &OscType) -> Option<f64> {
    match *argument {
        OscType::Float(number) => Some(number.into()),
        OscType::Double(number) => Some(number),
        OscType::Int(number) => Some(number.into()),
        OscType::Long(number) => Some(number as f64),
        OscType::Bool(on) => Some(on.into()),
        _ => None,
    }
}

impl fmt::Display for Message {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 4;
        formatter.write_str(quoted(&self.address).trim_matches('"'))?;
        for argument in self.arguments.iter().take(MOST_SHOWN) {
            match (number(argument), argument) {
                (Some(number), _) if number.abs() >= 1e9 => write!(formatter, " {number:.1e}")?,
                (Some(number), _) => write!(formatter, " {}", (number * 1e3).round() / 1e3 + 0.0)?,
                (_, OscType::String(text)) => write!(formatter, " {}", quoted(text))?,
                _ => formatter.write_str(" ?")?,
            }
        }
        formatter.write_str(if self.arguments.len() > MOST_SHOWN { " …" } else { "" })
    }
}
