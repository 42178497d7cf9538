//! Writes typed records as a table's text, so that JSON, Parquet and NumPy read as CSV does.

use std::collections::HashMap;
use std::fmt::Write;

use crate::model::{ModelError, limits};

/// Fields past this many are left out.
pub const MOST_FIELDS: usize = 2000;

/// A number that can't pass for one with a thousands separator, as three decimals could.
pub fn unambiguous(number: impl std::fmt::Display) -> String {
    let text = number.to_string();
    let has_three_decimals = text
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3 && !decimals.contains(['e', 'E']));
    if has_three_decimals { text + "0" } else { text }
}

pub fn write_quoted(text: &mut String, words: &str) {
    let _ = write!(text, "\"{}\"", words.replace('"', "\"\"").replace(['\n', '\r'], " "));
}

#[derive(Default)]
pub struct Builder {
    names: Vec<String>,
    columns: HashMap<String, usize>,
    row: Vec<String>,
    rows: String,
    /// Bytes of the limit that other files have taken.
    spent: u64,
}

impl Builder {
    pub fn within(room: u64) -> Self {
        Self { spent: limits::BYTES.most - room, ..Self::default() }
    }

    fn cell(&mut self, name: &str) -> Option<&mut String> {
        if !self.columns.contains_key(name) && self.names.len() < MOST_FIELDS {
            self.columns.insert(name.to_owned(), self.names.len());
            self.names.push(name.to_owned());
            self.row.push(String::new());
        }
        let cell = &mut self.row[*self.columns.get(name)?];
        cell.clear();
        Some(cell)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.get(name).copied()
    }

    pub fn number(&mut self, name: &str, number: impl std::fmt::Display) {
        self.cell(name).into_iter().for_each(|cell| cell.push_str(&unambiguous(&number)));
    }

    pub fn text(&mut self, name: &str, words: &str) {
        self.cell(name).into_iter().for_each(|cell| write_quoted(cell, words));
    }

    /// Unlike an empty cell, it keeps a record of one field from passing for a blank line.
    pub fn null(&mut self, name: &str) {
        self.cell(name).into_iter().for_each(|cell| cell.push_str("null"));
    }

    pub fn end_record(&mut self) -> Result<(), ModelError> {
        for (index, cell) in self.row.iter_mut().enumerate() {
            self.rows.extend((index > 0).then_some('\t'));
            self.rows.push_str(cell);
            cell.clear();
        }
        self.rows.push('\n');
        limits::BYTES.check(self.spent + self.rows.len() as u64)
    }

    pub fn finish(mut self) -> String {
        let mut headings = String::new();
        for (index, name) in self.names.iter().enumerate() {
            headings.extend((index > 0).then_some('\t'));
            write_quoted(&mut headings, name);
        }
        self.rows.insert_str(0, &(headings + "\n"));
        self.rows
    }
}
