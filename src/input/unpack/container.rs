//! Which kind of binary table a file is.

use super::source::Source;
use crate::input::decode::{Container, Failure, Formulas};
use crate::model::limits;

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

/// For a zip with these members.
pub fn by_members(members: &[Source]) -> Result<Option<Container>, Failure> {
    let member = |name: &str| members.iter().find(|member| member.path.eq_ignore_ascii_case(name));
    let mentions = |member: &Source, parts: [&str; 2]| {
        let text = String::from_utf8_lossy(&member.bytes);
        parts.iter().any(|part| text.contains(part))
    };
    if let Some(workbook) = member("xl/workbook.xml") {
        let formulas = if !members.iter().any(|member| mentions(member, ["</f>", ":f>"])) {
            Formulas::Absent
        } else if mentions(workbook, ["fullCalcOnLoad=\"1\"", "fullCalcOnLoad=\"true\""]) {
            Formulas::Doubtful
        } else {
            Formulas::Saved
        };
        return Ok(Some(Container::Xlsx(formulas)));
    }
    let is_ods = member("mimetype").is_some_and(|kind| kind.bytes.ends_with(b".spreadsheet"));
    let Some(content) = member("content.xml").filter(|_| is_ods) else { return Ok(None) };
    limits::SAMPLES.check(ods_cells(&String::from_utf8_lossy(&content.bytes)))?;
    Ok(Some(Container::Ods))
}

/// The cells in the rectangles that an ods file's values span. A few bytes can repeat a cell
/// billions of times, and the library holds every one in memory.
fn ods_cells(xml: &str) -> u64 {
    let repeats = |element: &str, attribute: &str| {
        let tag = element.split('>').next().unwrap_or_default();
        tag.split_once(attribute)
            .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1)?.parse().ok())
            .unwrap_or(1)
    };
    let extent = |elements: std::str::Split<&str>, attribute: &str| {
        let (mut passed, mut last_filled) = (0_u64, 0);
        for element in elements.skip(1) {
            passed = passed.saturating_add(repeats(element, attribute));
            last_filled = if element.contains("value-type") { passed } else { last_filled };
        }
        last_filled
    };
    let area = |table: &str| {
        let rows = table.split("<table:table-row");
        let widths = rows
            .clone()
            .map(|row| extent(row.split("<table:table-cell"), "number-columns-repeated"));
        extent(rows, "number-rows-repeated").saturating_mul(widths.max().unwrap_or(0))
    };
    xml.split("<table:table ").map(area).fold(0, u64::saturating_add)
}
