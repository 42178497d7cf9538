//! Whether a zip is a workbook, and of which kind.

use super::archive::Member;
use super::{Container, Failure, Formulas};
use crate::model::limits;

/// For a zip with these members.
pub fn by_members(members: &[Member]) -> Result<Option<Container>, Failure> {
    let member = |name: &str| members.iter().find(|member| member.path.eq_ignore_ascii_case(name));
    let mentions = |member: &Member, parts: [&str; 2]| {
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
