//! Rows that sum up a table, and are no samples.

use super::grid::Row;
use super::schema::Schema;
use super::vocabulary::STATISTICS;
use crate::input::values::name::has_word;
use crate::input::values::number::SUMMARY_FORMULA;

pub const FOOTERS: &str = "rows of totals and averages";

/// "Average", "Grand total:", "P99" or "95th percentile".
pub fn is_summary_label(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    let mut words = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    let is_percentile = |word: &str| {
        word.strip_prefix('p').is_some_and(|rest| {
            rest.len() > 1
                && rest.starts_with(['5', '7', '9'])
                && rest.bytes().all(|byte| byte.is_ascii_digit())
        })
    };
    cell.len() < 40
        && words.clone().count() <= 4
        && words
            .any(|word| has_word(STATISTICS, word) || is_percentile(word) || word == "deviation")
}

/// A sum in a cell of its own: a workbook's formula, "Average: 12.5", or a database's "(20 rows)".
pub fn is_summary_cell(cell: &str) -> bool {
    let counts_rows = cell.starts_with('(')
        && [" rows)", " row)", " rows affected)"].iter().any(|end| cell.ends_with(end));
    let is_labelled = cell
        .split_once([':', '='])
        .is_some_and(|(label, figure)| is_summary_label(label) && !figure.is_empty());
    cell == SUMMARY_FORMULA || counts_rows || is_labelled
}

#[inline]
pub fn is_footer(row: &Row, schema: &Schema) -> bool {
    let is_worded = |cell: &&str| {
        cell.as_bytes().first().is_some_and(|byte| !byte.is_ascii_digit()) || cell.ends_with("ile")
    };
    let first = row.cell(0);
    schema
        .footer_labels
        .iter()
        .map(|&column| row.cell(column))
        .filter(is_worded)
        .any(is_summary_label)
        || (first.starts_with('(') || row.len() == 1 && is_worded(&first)) && is_summary_cell(first)
        || schema.width == 1 && is_worded(&first) && row.width() > 1 && is_summary_label(first)
        || schema.delays.len() == 1 && row.cell(schema.delays.start) == SUMMARY_FORMULA
}
