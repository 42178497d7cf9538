//! The columns of a price list that quote delays.

use super::cells::Cells;
use super::grid::Row;
use super::heading::Heading;
use super::preview::Preview;
use super::schema::{Figure, QuoteColumn, Schema};
use super::vocabulary::{Match, Role};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::values::outcome::means_missing;
use crate::model::{Quote, Samples};

/// More columns than this that look like percentiles are numbered samples.
const MOST_COLUMNS: usize = 20;

fn figure(heading: &Heading) -> Option<Figure> {
    let words = heading.words.iter().map(String::as_str);
    let words: Vec<&str> =
        words.filter(|word| !["delay", "latency", "quoted", "in"].contains(word)).collect();
    let is_digits = |word: &str| word.bytes().all(|byte| byte.is_ascii_digit());
    let percent = match words[..] {
        ["fixed" | "constant"] => return Some(Figure::Fixed),
        ["fibre" | "fiber", "km"] | ["fibre" | "fiber", "length", "km"] => {
            return Some(Figure::Fibre);
        }
        ["max" | "maximum"] => return Some(Figure::Max),
        // As in p999.
        ["p", nines] if nines.len() > 2 && nines.starts_with("99") => format!("99.{}", &nines[2..]),
        ["p", whole] => whole.into(),
        ["p", whole, fraction] if is_digits(fraction) => format!("{whole}.{fraction}"),
        _ => return None,
    };
    percent.parse().ok().filter(|_| is_digits(words[1])).map(Figure::Percentile)
}

/// Empty unless the table prices each option in one row, and measures nothing.
pub fn find(preview: &Preview, schema: &Schema) -> Vec<QuoteColumn> {
    let Some(option) = schema.option.filter(|_| schema.has_prices()) else { return Vec::new() };
    let (mut columns, mut is_measured) = (Vec::new(), false);
    for (column, heading) in preview.headings.iter().enumerate().filter(|at| !schema.is_key(at.0)) {
        match figure(heading) {
            Some(figure) => {
                is_measured |= figure == Figure::Percentile(1.0) && heading.unit.is_none();
                columns.push(QuoteColumn { column, figure, unit: heading.unit });
            }
            None => {
                let counts = [Role::Count, Role::Fraction]
                    .iter()
                    .any(|&role| heading.sureness(role) > Some(Match::Vague));
                let is_delay =
                    heading.sureness(Role::Delay).is_some() && !heading.names_statistic();
                is_measured |= (counts || is_delay) && preview.numeric.contains(&column);
            }
        }
    }
    let repeats = preview.rows.windows(2).any(|pair| {
        let segment = schema.segment.map_or("", |column| pair[1].cell(column));
        let same_segment = segment.is_empty()
            || schema.segment.map(|column| pair[0].cell(column)) == Some(segment);
        same_segment
            && !pair[0].cell(option).is_empty()
            && pair[0].cell(option) == pair[1].cell(option)
    });
    let is_histogram = repeats && columns.iter().all(|found| found.figure == Figure::Max);
    if is_measured || is_histogram || columns.len() > MOST_COLUMNS { Vec::new() } else { columns }
}

/// `None` for a row that quotes nothing, or is at fault.
#[inline]
pub fn read(columns: &[QuoteColumn], row: &Row, cells: &mut Cells) -> Option<Samples> {
    columns.first()?;
    let mut quote = Quote::default();
    for &QuoteColumn { column, figure, unit } in
        columns.iter().filter(|found| !means_missing(row.cell(found.column)))
    {
        let cell = row.cell(column);
        if figure == Figure::Fibre {
            quote.fibre_km = Some(cells.length(row, cell)?);
            continue;
        }
        let delay = cells.delay(row, cell, unit)?;
        match figure {
            _ if delay.is_infinite() => {
                cells.fault(
                    row,
                    Fault::new(format!(
                        "The quote {} is no delay. Write a number, or leave the cell empty.",
                        quoted(cell)
                    )),
                );
                return None;
            }
            Figure::Percentile(percent) => quote = quote.with_percentile(percent, delay),
            Figure::Max => quote.max_ms = Some(delay),
            _ => quote.fixed_ms = Some(delay),
        }
    }
    (quote != Quote::default())
        .then(|| Samples::quoted(quote))?
        .map_err(|error| cells.fault(row, error))
        .ok()
}
