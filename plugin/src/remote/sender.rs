//! Sends packets to one address, at a steady rate.

use super::RemotePreferences;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, UdpSocket};
use std::time::{Duration, Instant};

pub(super) struct Sender {
    pub destination: SocketAddr,
    /// The address that its packets come from.
    pub origin: SocketAddr,
    pub due: Instant,
    socket: UdpSocket,
}

impl Sender {
    /// The error is a sentence for the user.
    pub fn open(destination: SocketAddr, preferences: &RemotePreferences) -> Result<Self, String> {
        let own: IpAddr = match destination.ip() {
            ip if !preferences.allows(ip) => {
                return Err(format!("Nothing is sent to {ip} until you allow it."));
            }
            // A socket on the network would have the firewall ask.
            IpAddr::V4(ip) if ip.is_loopback() => Ipv4Addr::LOCALHOST.into(),
            IpAddr::V6(ip) if ip.is_loopback() => ip.into(),
            IpAddr::V4(_) => Ipv4Addr::UNSPECIFIED.into(),
            IpAddr::V6(_) => Ipv6Addr::UNSPECIFIED.into(),
        };
        let open = || {
            let socket = UdpSocket::bind((own, 0))?;
            socket.set_nonblocking(true)?;
            socket.connect(destination)?;
            Ok(Self { destination, origin: socket.local_addr()?, due: Instant::now(), socket })
        };
        open().map_err(|error: std::io::Error| format!("{destination} cannot be reached: {error}."))
    }

    /// Sends a packet if its time has come. A renderer that is not running yet is no fault.
    pub fn tick(&mut self, now: Instant, rate_hz: f64, packet: impl FnOnce() -> Option<Vec<u8>>) {
        if now >= self.due {
            let period = Duration::from_secs_f64(rate_hz.recip());
            self.due = Some(self.due + period).filter(|due| *due > now).unwrap_or(now + period);
            packet().map(|packet| self.socket.send(&packet));
        }
    }
}
