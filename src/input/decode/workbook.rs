//! The sheets of xlsx and ods workbooks.

use std::collections::HashMap;
use std::io::Cursor;

use calamine::{Data, DataRef, Ods, Reader, SheetType, SheetVisible, Xlsx};

use super::sheet::{Cell, SheetWriter};
use super::{Decoded, Failure, Formulas, Sheet, damaged};
use crate::input::values::number::{NO_RESULT, SUMMARY_FORMULA};
use crate::input::values::unit::Unit;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

pub fn xlsx(bytes: &[u8], formulas: Formulas, room: u64) -> Decoded<Vec<Sheet>> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), room, |name, writer, room| {
        let stand_ins = if formulas == Formulas::Absent {
            HashMap::new()
        } else {
            stand_ins(&mut book, name, formulas)?
        };
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        let units: Vec<Option<Unit>> = cells
            .styles()
            .iter()
            .map(|style| unit_shown(&style.number_format.as_ref()?.format_code))
            .collect();
        while let Some((found, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = found.get_position();
            let stand_in = stand_ins.get(&(row, column)).map(|&text| Cell::Plain(text.into()));
            if let Some(cell) = stand_in.or_else(|| {
                cell(found.get_value().clone().into(), units.get(style).copied().flatten())
            }) {
                writer.put(row.into(), column.into(), cell, room)?;
            }
        }
        Ok(())
    })
}

pub fn ods(bytes: &[u8], room: u64) -> Decoded<Vec<Sheet>> {
    let mut book = Ods::new(Cursor::new(bytes)).map_err(damaged)?;
    each_sheet(book.sheets_metadata().to_vec(), room, |name, writer, room| {
        let range = book.worksheet_range(name).map_err(damaged)?;
        let top = u64::from(range.start().unwrap_or_default().0);
        let mut cells = range
            .used_cells()
            .filter_map(|(row, column, value)| Some((row, column, cell(value.clone(), None)?)));
        cells.try_for_each(|(row, column, cell)| {
            writer.put(top + row as u64, column as u64, cell, room)
        })
    })
}

fn each_sheet(
    listed: Vec<calamine::Sheet>,
    mut room: u64,
    mut write: impl FnMut(&str, &mut SheetWriter, u64) -> Result<(), Failure>,
) -> Decoded<Vec<Sheet>> {
    let mut sheets = Vec::new();
    for listing in listed.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let (mut writer, is_hidden) =
            (SheetWriter::new(), listing.visible != SheetVisible::Visible);
        if !is_hidden {
            write(&listing.name, &mut writer, room)?;
        }
        let sheet = Sheet { is_hidden, ..writer.finish(&listing.name) };
        room = room.saturating_sub(sheet.text.len() as u64);
        sheets.extend((is_hidden || !sheet.text.is_empty()).then_some(sheet));
    }
    if sheets.iter().all(|sheet| sheet.is_hidden) {
        return Err(Failure::Unreadable(
            "This workbook is empty, but for any hidden sheets.".into(),
        ));
    }
    Ok(sheets)
}

fn cell(value: Data, unit: Option<Unit>) -> Option<Cell> {
    Some(match value {
        Data::Empty => return None,
        Data::Float(number) => Cell::Number(number, unit),
        Data::Int(number) => Cell::Number(number as f64, unit),
        Data::String(words) => match unit.filter(|_| {
            words.trim_end().ends_with(char::is_numeric) && words.starts_with(char::is_numeric)
        }) {
            Some(unit) => Cell::Words(format!("{words} {}", unit.symbol())),
            None => Cell::Words(words),
        },
        // A day is 1, so this is a time of day or a duration.
        Data::DateTime(time) if (0.0..1.0).contains(&time.as_f64()) => {
            let micros = (time.as_f64() * 86_400e6).round() as u64;
            let seconds = micros / 1_000_000;
            Cell::Plain(format!(
                "{:02}:{:02}:{:02}.{:06}",
                seconds / 3600,
                seconds / 60 % 60,
                seconds % 60,
                micros % 1_000_000
            ))
        }
        Data::DateTime(time) if (1.0..1e6).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            Cell::Plain(format!(
                "{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}.{milli:03}Z"
            ))
        }
        Data::DateTime(_) => Cell::Plain("(a date)".into()),
        other => Cell::Plain(other.to_string()),
    })
}

/// The unit in a number format such as `0.0 "µs"`. A comma after the digits would scale the value.
fn unit_shown(format: &str) -> Option<Unit> {
    let first = format.split(';').next()?;
    let suffix = &first[first.rfind(['0', '#', 'l'])? + 1..];
    let is_literal =
        suffix.contains(['"', '\\']) && !suffix.starts_with([',', '%']) && !first.starts_with('[');
    Unit::from_word(suffix.replace(['"', '\\'], "").trim()).filter(|_| is_literal)
}

/// What to write in place of the formulas whose saved results are no measurements.
fn stand_ins(
    book: &mut Book,
    name: &str,
    formulas: Formulas,
) -> Result<HashMap<(u32, u32), &'static str>, Failure> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut found, mut zeros, mut has_results) = (HashMap::new(), Vec::new(), false);
    while let Some(cell) = cells.next_cell_with_formula().map_err(damaged)? {
        let Some(formula) = &cell.formula else { continue };
        if sums_up_its_column(formula, cell.pos.1) {
            found.insert(cell.pos, SUMMARY_FORMULA);
        } else if cell.value == DataRef::Empty {
            found.insert(cell.pos, NO_RESULT);
        } else if matches!(cell.value, DataRef::Float(0.0) | DataRef::Int(0)) {
            zeros.push(cell.pos);
        } else {
            has_results = true;
        }
    }
    if formulas == Formulas::Doubtful && !has_results {
        found.extend(zeros.into_iter().map(|position| (position, NO_RESULT)));
    }
    Ok(found)
}

/// As `AVERAGE(B2:B21)` does in column B.
fn sums_up_its_column(formula: &str, column: u32) -> bool {
    let column_of = |reference: &str| {
        let letters = reference.bytes().filter(u8::is_ascii_uppercase).take(3);
        letters.fold(0, |number, letter| number * 26 + u32::from(letter - b'A' + 1))
    };
    let mut ranges =
        formula.split(['(', ')', ',', ';']).filter_map(|argument| argument.split_once(':'));
    ranges.any(|(from, to)| !from.contains('!') && [from, to].map(column_of) == [column + 1; 2])
}
