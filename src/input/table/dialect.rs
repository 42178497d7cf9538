//! Which delimiter a text uses.

use super::grid::{Delimiter, Row, Table};
use super::header;
use super::heading::Heading;
use crate::input::asking::overrides::DecimalMark;
use crate::input::values::clock;
use crate::input::values::list;
use crate::input::values::number;
use crate::input::values::unit::Unit;

/// How much of a text's start is looked at for its delimiter and its headings.
pub const SNIFFED_ROWS: usize = 120;
/// A row with this many numbers is no accident of a wrong delimiter.
pub const LONG_ROW: usize = 20;
const MOST_CELLS: usize = 50;
const SNIFFED_BYTES: usize = 1 << 18;

/// In order of preference. The comma comes late, since it may be a decimal mark.
const CANDIDATES: [Delimiter; 6] = [
    Delimiter::Byte(b'\t'),
    Delimiter::Byte(b';'),
    Delimiter::Byte(b'|'),
    Delimiter::Gap,
    Delimiter::Space,
    Delimiter::Byte(b','),
];

/// The table in a text, and the offset of its first row.
pub fn sniff(text: &str, decimal: Option<DecimalMark>) -> (Table<'_>, usize) {
    let first_line = text.split_inclusive('\n').next().unwrap_or_default();
    if let [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', byte, ..] =
        first_line.trim_start_matches('"').as_bytes()
        && byte.is_ascii()
        && !matches!(byte, b'"' | b'\n')
    {
        return (Table { text, delimiter: Delimiter::Byte(*byte) }, first_line.len());
    }
    let end = (0..=SNIFFED_BYTES.min(text.len()))
        .rev()
        .find(|&end| text.is_char_boundary(end))
        .unwrap_or(0);
    let fit = |&delimiter: &Delimiter| {
        let table = Table { text: &text[..end], delimiter };
        Fit::of(table, &table.rows(0).first_within(SNIFFED_ROWS), decimal)
    };
    // Where tabs part the cells, single spaces belong to the names.
    let lines = text[..end].lines().filter(|line| !line.is_empty());
    let is_tabbed =
        2 * lines.clone().filter(|line| line.trim().contains('\t')).count() > lines.count();
    let is_one_column = decimal != Some(DecimalMark::Point) && has_unit_after_comma(&text[..end]);
    let occurs = |delimiter: &Delimiter| match *delimiter {
        Delimiter::Byte(b',') | Delimiter::Space if is_one_column => false,
        Delimiter::Byte(byte) => text.as_bytes()[..end].contains(&byte),
        Delimiter::Space if is_tabbed => false,
        _ => text[..end].contains([' ', '\t']),
    };
    let best = CANDIDATES
        .into_iter()
        .filter(occurs)
        .rev()
        .map(|own| (fit(&own), own))
        .max_by(|a, b| a.0.cmp(&b.0));
    // Whole lines win a tie, and can't beat a row of several known headings.
    let delimiter = best
        .filter(|own| own.0.headings > 0 || own.0 > fit(&Delimiter::None))
        .map_or(Delimiter::None, |own| own.1);
    (Table { text, delimiter }, 0)
}

/// Whether it is one column of decimals such as `12,45`, under a heading such as `Latency, ms`.
fn has_unit_after_comma(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.is_empty()).take(SNIFFED_ROWS);
    let is_heading = |(name, unit): (&str, &str)| {
        Unit::from_word(unit.trim()).is_some()
            && (unit.starts_with(' ') || Heading::new(name).is_sure_delay())
    };
    let is_digits = |part: &str| part.len() < 9 && part.parse::<u32>().is_ok();
    lines.next().and_then(|line| line.split_once(',')).is_some_and(is_heading)
        && lines.all(|line| line.splitn(2, ',').all(is_digits))
}

/// How well a delimiter explains a text; earlier fields weigh more.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// Several known headings in one row leave no doubt.
    headings: usize,
    /// Rows with a number, and without a cell that looks like several run together.
    clean_rows: usize,
    has_long_row: bool,
    one_heading: bool,
    /// The first row has a word for each cell of the next, as `wifi,lte` has over `12,45`.
    heads_each: bool,
}

impl Fit {
    fn of(table: Table, rows: &[Row], decimal: Option<DecimalMark>) -> Self {
        let is_number = |cell: &str| {
            // Before a comma, nine digits are a timestamp and not a delay.
            let splits = decimal == Some(DecimalMark::Point) || cell.find(',') > Some(8);
            number::looks_numeric(cell)
                && !(splits && number::mark_of(cell) == Some(DecimalMark::Comma))
        };
        let spaced = matches!(table.delimiter, Delimiter::Space | Delimiter::Gap);
        let runs_together = |row: &Row| {
            let joined = |cell: &str| {
                let is_list = cell.contains(',')
                    || cell.contains(' ')
                        && cell.split(' ').all(|word| number::plain(word).is_some());
                cell.contains(['\t', ';', '|'])
                    || spaced && is_list && (!is_number(cell) || cell.ends_with(','))
            };
            row.cells().take(MOST_CELLS).any(joined)
        };
        // In prose a space follows a comma; between headings none does.
        let lists_headings =
            |row: &Row| row.len() == 1 && row.cell(0).replace(", ", "").contains(',');
        let is_plausible = |row: &Row| !runs_together(row) && !lists_headings(row);
        let header = header::find(table, rows).filter(|header| is_plausible(&rows[header.index]));
        let width =
            header.as_ref().filter(|_| spaced).map_or(usize::MAX, |header| header.headings.len());
        let overflows = |row: &Row| row.width() > width && !is_number(row.cell(width));
        let has_list = |row: &Row| {
            header.as_ref().is_some_and(|own| own.headings.len() == row.len() && row.len() > 1)
                && row.cells().take(MOST_CELLS).any(list::is_long)
        };
        let is_clean = |row: &&Row| {
            let is_value = |cell: &str| {
                is_number(cell) || row.len() > 1 && !spaced && clock::instant(cell, None).is_some()
            };
            has_list(row)
                || row.cells().take(MOST_CELLS).any(is_value)
                    && !runs_together(row)
                    && !overflows(row)
        };
        let clean_rows = rows.iter().filter(|row| !table.is_remark(row)).filter(is_clean).count();
        let headings = header.map_or(0, |header| header.distinct_roles());
        let is_split =
            table.delimiter == Delimiter::Byte(b',') && decimal != Some(DecimalMark::Comma);
        let heads_each = matches!(rows, [first, next, ..] if is_split
            && first.width() > 1
            && first.len() == next.len()
            && !header::holds_data(first)
            && !table.is_remark(first)
            && !table.text[first.start..first.end].contains(", "));
        Self {
            heads_each,
            headings: if headings > 1 { headings } else { 0 },
            clean_rows,
            has_long_row: rows
                .iter()
                .any(|row| row.len() >= LONG_ROW && row.cells().take(LONG_ROW).all(is_number)),
            one_heading: headings == 1,
        }
    }
}
