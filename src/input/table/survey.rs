//! A first look at a text as a table: its delimiter, its first rows and its headings.

use super::dialect::{self, SNIFFED_ROWS};
use super::grid::{Delimiter, Row, Table};
use super::header::{self, Header};
use super::preview::Preview;
use super::stacked::{self, Labels};
use super::vocabulary::{Match, Role};
use crate::input::asking::overrides::DecimalMark;
use crate::input::unpack::source::Body;
use crate::model::{ModelError, limits};

pub enum Outline {
    /// Labels in one column, and a column per option.
    Stacked(Labels),
    Headed(Header),
    Headless,
    TooWide(ModelError),
}

pub struct Survey<'a> {
    pub table: Table<'a>,
    /// From the start, with as many again below any headings.
    pub rows: Vec<Row>,
    pub outline: Outline,
}

impl<'a> Survey<'a> {
    pub fn new(text: &'a str, body: Body, decimal: Option<DecimalMark>) -> Self {
        let (table, start) = match body {
            Body::File => dialect::sniff(text, decimal),
            Body::Sheet | Body::Records => (Table { text, delimiter: Delimiter::Byte(b'\t') }, 0),
        };
        if let Err(refusal) = check_width(table) {
            return Self { table, rows: Vec::new(), outline: Outline::TooWide(refusal) };
        }
        let mut rows = table.rows(start).first_within(SNIFFED_ROWS);
        if let Some(labels) = stacked::find(&rows).filter(|_| body != Body::Records) {
            return Self { table, rows, outline: Outline::Stacked(labels) };
        }
        let header = match body {
            Body::Records => rows.first().map(|row| Header::new(row, 0)),
            _ => header::find(table, &rows).or_else(|| header::find_by_sides(table, &rows)),
        };
        let Some(header) = header else { return Self { table, rows, outline: Outline::Headless } };
        let after = rows[header.index].end;
        rows.truncate(header.index + 1);
        rows.extend(table.rows(after).first_within(SNIFFED_ROWS));
        Self { table, rows, outline: Outline::Headed(header) }
    }

    pub fn header(&self) -> Option<&Header> {
        if let Outline::Headed(header) = &self.outline { Some(header) } else { None }
    }

    pub fn is_delimited(&self) -> bool {
        matches!(self.table.delimiter, Delimiter::Byte(_))
    }

    /// Whether it has regular rows, with numbers under a heading of delays or costs.
    pub fn is_plainly_a_table(&self) -> bool {
        let Some(header) = self.header() else {
            return matches!(self.outline, Outline::Stacked(_));
        };
        let below = self.rows[header.index + 1..].iter().filter(|row| !self.table.is_remark(row));
        let preview = Preview::new(&header.headings, below.collect());
        let is_measured = |&column: &usize| {
            [Role::Delay, Role::Cost]
                .iter()
                .any(|&role| preview.heading(column).sureness(role) > Some(Match::Vague))
        };
        let regular =
            preview.rows.iter().filter(|row| row.len() == self.rows[header.index].len()).count();
        let is_prose = matches!(self.table.delimiter, Delimiter::Space | Delimiter::Gap)
            && self.rows[header.index].cells().any(|cell| cell.contains('='));
        preview.numeric.iter().any(is_measured)
            && 4 * regular >= 3 * preview.rows.len()
            && !is_prose
    }
}

/// A row is held whole, so one with more cells than the limit must be caught before it is split.
fn check_width(table: Table) -> Result<(), ModelError> {
    let separator = if let Delimiter::Byte(byte) = table.delimiter { byte } else { b' ' };
    if table.text.len() as u64 <= limits::SAMPLES.most {
        return Ok(());
    }
    let long_lines = table.text.split('\n').filter(|line| line.len() as u64 > limits::SAMPLES.most);
    let most = long_lines.map(|line| line.bytes().filter(|&byte| byte == separator).count()).max();
    limits::SAMPLES.check(most.unwrap_or(0).saturating_sub(8) as u64)
}
