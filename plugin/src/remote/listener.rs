//! One open port, and the thread that waits on it.

use std::io::{self, ErrorKind};
use std::net::{Ipv4Addr, SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread::{self, JoinHandle};
use std::time::Duration;

const MOST_PACKET_BYTES: usize = 1 << 16;
/// In case the packet that wakes the thread to quit is lost.
const LONGEST_WAIT: Duration = Duration::from_millis(250);
const PAUSE_AFTER_FAULT: Duration = Duration::from_millis(10);

pub(super) struct Listener {
    pub other_devices: bool,
    port: u16,
    shared: Arc<(UdpSocket, AtomicBool)>,
    thread: Option<JoinHandle<()>>,
}

impl Listener {
    /// `hear` gets each packet, its sender, and the socket to reply on. Gyre queues nothing: what
    /// comes faster than it is heard, the system drops.
    pub fn open(
        port: u16,
        other_devices: bool,
        hear: impl Fn(&[u8], SocketAddr, &UdpSocket) + Send + 'static,
    ) -> io::Result<Self> {
        let reach = if other_devices { Ipv4Addr::UNSPECIFIED } else { Ipv4Addr::LOCALHOST };
        #[cfg(windows)]
        if super::taken::is_taken(reach, port) {
            return Err(ErrorKind::AddrInUse.into());
        }
        let socket = UdpSocket::bind((reach, port))?;
        socket.set_read_timeout(Some(LONGEST_WAIT))?;
        let shared = Arc::new((socket, AtomicBool::new(false)));
        let own = shared.clone();
        let listen = move || {
            let ((socket, quit), mut packet) = (&*own, vec![0; MOST_PACKET_BYTES]);
            loop {
                match socket.recv_from(&mut packet).map_err(|error| error.kind()) {
                    _ if quit.load(SeqCst) => return,
                    Ok((bytes, sender)) => hear(&packet[..bytes], sender, socket),
                    // The last is how Windows says that nobody took a reply.
                    Err(
                        ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::ConnectionReset,
                    ) => {}
                    Err(_) => thread::sleep(PAUSE_AFTER_FAULT),
                }
            }
        };
        let thread = thread::Builder::new().name("gyre-osc-in".into()).spawn(listen)?;
        Ok(Self { other_devices, port, shared, thread: Some(thread) })
    }
}

impl Drop for Listener {
    /// Waits for the thread, so that the port is free and the host may unload its code.
    fn drop(&mut self) {
        let (socket, quit) = &*self.shared;
        quit.store(true, SeqCst);
        let _ = socket.send_to(&[], (Ipv4Addr::LOCALHOST, self.port));
        self.thread.take().map(JoinHandle::join);
    }
}
