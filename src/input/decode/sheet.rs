//! A sheet's cells as tab-separated text with one line per row.

use super::{Failure, Sheet, damaged};
use crate::input::table::builder::{unambiguous, write_quoted};
use crate::input::unpack::source::Body;
use crate::input::values::number;
use crate::input::values::unit::Unit;
use crate::model::limits;

const SHORTEST_TRANSCRIPT: usize = 5;

pub enum Cell {
    Number(f64, Option<Unit>),
    Words(String),
    /// As it is to be written.
    Plain(String),
}

#[derive(Default)]
pub struct SheetWriter {
    text: String,
    row: u64,
    column: u64,
    /// The same as lines of a file, while every cell is text in the first column.
    lines: Option<String>,
    /// The cells that each hold a tool's whole output, and whether any other holds a number.
    transcripts: String,
    has_numbers: bool,
}

impl SheetWriter {
    pub fn new() -> Self {
        Self { lines: Some(String::new()), ..Self::default() }
    }

    pub fn put(&mut self, row: u64, column: u64, cell: Cell, room: u64) -> Result<(), Failure> {
        if (row, column) < (self.row, self.column) {
            return Err(damaged("its cells are out of order"));
        }
        let (breaks, tabs) =
            (row - self.row, column - if row > self.row { 0 } else { self.column });
        if self.text.len() as u64 + breaks + tabs > room {
            return Err(limits::BYTES.refusal().into());
        }
        let breaks = std::iter::repeat_n('\n', breaks as usize);
        self.text.extend(breaks.clone().chain(std::iter::repeat_n('\t', tabs as usize)));
        (self.row, self.column) = (row, column);
        match (&cell, &mut self.lines) {
            (Cell::Words(words), Some(lines)) if column == 0 => {
                lines.extend(breaks.chain(words.chars()))
            }
            _ => self.lines = None,
        }
        match &cell {
            Cell::Words(words) if words.lines().count() >= SHORTEST_TRANSCRIPT => {
                self.transcripts.extend([words, "\n"])
            }
            Cell::Words(words) => self.has_numbers |= number::looks_numeric(words),
            _ => self.has_numbers = true,
        }
        match cell {
            Cell::Number(number, unit) => {
                // To the 15 digits that a spreadsheet shows.
                self.text
                    .push_str(&unambiguous(format!("{number:.14e}").parse().unwrap_or(number)));
                self.text.extend(unit.into_iter().flat_map(|unit| [" ", unit.symbol()]));
            }
            Cell::Words(words) => write_quoted(&mut self.text, &words),
            Cell::Plain(text) => self.text.push_str(&text),
        }
        Ok(())
    }

    /// A log or a CSV file that was pasted into one column, or into single cells, reads as that file would.
    pub fn finish(self, name: &str) -> Sheet {
        let has_digits = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
        let lines = self
            .lines
            .or((!self.has_numbers).then_some(self.transcripts))
            .filter(|lines| 2 * lines.lines().filter(has_digits).count() > lines.lines().count());
        let (text, body) = lines.map_or((self.text, Body::Sheet), |lines| (lines, Body::File));
        Sheet { name: name.to_owned(), text, body, is_hidden: false }
    }
}
