//! Which kind of binary table a file is.

use crate::input::decode::Container;

pub fn by_signature(bytes: &[u8]) -> Option<Container> {
    let parquet = (bytes.starts_with(b"PAR1")
        && bytes.get(4).is_some_and(|byte| *byte < 0x20 && !byte.is_ascii_whitespace()))
    .then_some(Container::Parquet);
    parquet.or(bytes.starts_with(b"\x93NUMPY").then_some(Container::Npy))
}

pub const CAPTURE: &str = "This is a packet capture, and was not read. Convert its pings with: tshark -r FILE -Y icmp.resptime -T fields -E header=y -e frame.time_epoch -e ip.src -e icmp.seq -e icmp.resptime > delays.tsv. For TCP, filter by and export tcp.analysis.ack_rtt instead.";

/// pcap in either byte order and resolution, or pcapng.
pub fn is_capture(bytes: &[u8]) -> bool {
    let is_magic = |word: u32| [0xA1B2_C3D4, 0xA1B2_3C4D].contains(&word);
    let Some(&start) = bytes.first_chunk() else { return false };
    is_magic(u32::from_le_bytes(start))
        || is_magic(u32::from_be_bytes(start))
        || start == *b"\n\r\r\n"
            && matches!(bytes.get(8..12), Some(b"\x4d\x3c\x2b\x1a" | b"\x1a\x2b\x3c\x4d"))
}

/// What to do with a binary file that is not read as it is.
pub fn needs_conversion(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xD0, 0xCF, 0x11, 0xE0, ..] => Some(
            "This is an old .xls workbook, or one with a password. Save it as .xlsx or CSV, without a password.",
        ),
        [b'R', b'R', b'D', 0, ..] => Some(
            "This is a round-robin database, as SmokePing keeps. Convert it with: rrdtool fetch FILE AVERAGE > delays.txt",
        ),
        _ => None,
    }
}
