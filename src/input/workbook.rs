//! Sheets of xlsx and ods workbooks, written as tab-separated text with one line per row.

use std::fmt::Write;
use std::io::Cursor;

use calamine::{Data, Ods, Reader, Xlsx};

use super::Source;
use super::unpack::{Failure, damaged};
use crate::model::limits;

pub struct Sheet {
    pub name: String,
    pub text: String,
}

#[derive(Clone, Copy)]
pub enum Format {
    Xlsx,
    Ods,
}

impl Format {
    /// Which kind of workbook a zip with these members is, if any.
    pub fn of(members: &[Source]) -> Result<Option<Self>, Failure> {
        let member =
            |name: &str| members.iter().find(|member| member.path.eq_ignore_ascii_case(name));
        if member("xl/workbook.xml").is_some() {
            return Ok(Some(Self::Xlsx));
        }
        let is_ods = member("mimetype").is_some_and(|kind| kind.bytes.ends_with(b".spreadsheet"));
        let Some(content) = member("content.xml").filter(|_| is_ods) else { return Ok(None) };
        limits::SAMPLES.check(ods_cells(&String::from_utf8_lossy(&content.bytes)))?;
        Ok(Some(Self::Ods))
    }

    /// The sheets that hold anything, in at most `room` bytes of text.
    pub fn sheets(self, bytes: &[u8], room: u64) -> Result<Vec<Sheet>, Failure> {
        let mut writer = Writer { sheets: Vec::new(), row: 0, column: 0, room };
        match self {
            Self::Xlsx => {
                let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
                let sheets = book
                    .sheets_metadata()
                    .iter()
                    .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet);
                for name in sheets.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
                    writer.start(&name);
                    let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
                    while let Some(cell) = cells.next_cell().map_err(damaged)? {
                        let (row, column) = cell.get_position();
                        writer.put(row.into(), column.into(), &cell.get_value().clone().into())?;
                    }
                }
            }
            Self::Ods => {
                let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
                for name in book.sheet_names() {
                    writer.start(&name);
                    let range = book.worksheet_range(&name).map_err(damaged)?;
                    let top = u64::from(range.start().unwrap_or_default().0);
                    for (row, column, value) in range.used_cells() {
                        writer.put(top + row as u64, column as u64, value)?;
                    }
                }
            }
        }
        writer.sheets.retain(|sheet| !sheet.text.is_empty());
        if writer.sheets.is_empty() {
            return Err(Failure::Unreadable("This workbook is empty.".into()));
        }
        Ok(writer.sheets)
    }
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

struct Writer {
    sheets: Vec<Sheet>,
    row: u64,
    column: u64,
    room: u64,
}

impl Writer {
    fn start(&mut self, name: &str) {
        self.sheets.push(Sheet { name: name.to_owned(), text: String::new() });
        (self.row, self.column) = (0, 0);
    }

    fn put(&mut self, row: u64, column: u64, value: &Data) -> Result<(), Failure> {
        let (Some(Sheet { text, .. }), false) = (self.sheets.last_mut(), *value == Data::Empty)
        else {
            return Ok(());
        };
        if (row, column) < (self.row, self.column) {
            return Err(damaged("its cells are out of order"));
        }
        let (before, tabs) = (text.len(), column - if row > self.row { 0 } else { self.column });
        if row - self.row + tabs > self.room {
            return Err(limits::BYTES.refusal().into());
        }
        text.extend(
            std::iter::repeat_n('\n', (row - self.row) as usize)
                .chain(std::iter::repeat_n('\t', tabs as usize)),
        );
        (self.row, self.column) = (row, column);
        let _ = match value {
            Data::Float(number) => write!(text, "{}", unambiguous(*number)),
            // A date where a delay belongs is a typing accident, which must not pass for a number.
            Data::DateTime(_) => write!(text, "(a date)"),
            Data::String(words) => {
                write!(text, "\"{}\"", words.replace('"', "\"\"").replace(['\n', '\r'], " "))
            }
            other => write!(text, "{other}"),
        };
        self.room =
            self.room.checked_sub((text.len() - before) as u64).ok_or(limits::BYTES.refusal())?;
        Ok(())
    }
}

/// To the 15 digits that a spreadsheet shows, and never with three decimals, which could pass for
/// thousands.
fn unambiguous(number: f64) -> String {
    let text = format!("{number:.14e}").parse().unwrap_or(number).to_string();
    if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) {
        text + "0"
    } else {
        text
    }
}
