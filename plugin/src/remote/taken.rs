//! Windows lets two programs share a port if one has it on all addresses and the other on one.
//! Packets then reach only one of them, and neither is told.
#![expect(unsafe_code, reason = "the system's table of sockets comes from a C function")]

use std::net::Ipv4Addr;
use windows_sys::Win32::Foundation::{ERROR_INSUFFICIENT_BUFFER, NO_ERROR};
use windows_sys::Win32::NetworkManagement::IpHelper::GetUdpTable;

/// Whether a socket has `port` on an address that overlaps `address`.
///
/// Binding all addresses would tell too, but would bring up the firewall's question.
pub(super) fn is_taken(address: Ipv4Addr, port: u16) -> bool {
    udp_sockets().into_iter().any(|(other, other_port)| {
        other_port == port
            && (other == address || other.is_unspecified() || address.is_unspecified())
    })
}

/// Empty if the system does not say.
fn udp_sockets() -> Vec<(Ipv4Addr, u16)> {
    // A count, and then an address and a port for each socket, both in network order.
    let mut table = vec![0_u32; 1024];
    loop {
        let mut bytes = size_of_val(&table[..]) as u32;
        // SAFETY: the table has that many bytes, and the alignment of the system's own.
        match unsafe { GetUdpTable(table.as_mut_ptr().cast(), &mut bytes, 0) } {
            NO_ERROR => break,
            ERROR_INSUFFICIENT_BUFFER => table.resize(2 * table.len(), 0),
            _ => return Vec::new(),
        }
    }
    let socket = |row: &[u32]| (row[0].to_ne_bytes().into(), u16::from_be(row[1] as u16));
    table[1..].chunks_exact(2).take(table[0] as usize).map(socket).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_port_on_all_addresses_is_taken_on_each_until_it_is_closed() {
        let socket = std::net::UdpSocket::bind((Ipv4Addr::UNSPECIFIED, 0)).unwrap();
        let port = socket.local_addr().unwrap().port();
        assert!(is_taken(Ipv4Addr::LOCALHOST, port));
        drop(socket);
        assert!(!is_taken(Ipv4Addr::LOCALHOST, port));
    }
}
