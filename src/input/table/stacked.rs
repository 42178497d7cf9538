//! A column per option, under rows labelled segment, option and cost.

use std::ops::Range;

use super::cells::{Cells, Kind};
use super::dialect::SNIFFED_ROWS;
use super::grid::{Row, Table};
use super::header;
use super::heading::Heading;
use super::price_columns::Billed;
use super::title::unit_in_title;
use super::vocabulary::{Match, Role};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::reading::{Context, Reading, Refusal, Series};
use crate::input::values::name::tidy_name;
use crate::input::values::number;
use crate::input::values::outcome::means_lost;
use crate::input::values::unit::Unit;
use crate::model::{Price, Samples};

pub struct Labels {
    /// The column that holds the labels.
    column: usize,
    options: Range<usize>,
    segment: Option<Row>,
    option: Row,
    cost: Option<Row>,
}

/// Labels stacked in the first column, or in the last, give this layout away.
pub fn find(rows: &[Row]) -> Option<Labels> {
    let rows = &rows[..rows.len().min(20)];
    let first = |row: &Row| row.cells().position(|cell| !cell.is_empty()).unwrap_or(0);
    labels_in(rows, first).or_else(|| labels_in(rows, |row| row.width().saturating_sub(1)))
}

fn labels_in(rows: &[Row], label_column: fn(&Row) -> usize) -> Option<Labels> {
    let has = |cell: &str, role: Role| Heading::sureness_of(cell, role) > Some(Match::Vague);
    let labelled = |role: Role| {
        let is_label = |row: &&Row| {
            has(row.cell(label_column(row)), role)
                && row.cells().filter(|cell| !cell.is_empty()).nth(1).is_some()
        };
        let is_header = |row: &&Row| {
            let others = [Role::Segment, Role::Option, Role::Cost]
                .into_iter()
                .filter(|&other| other != role);
            others.into_iter().any(|other| {
                row.cells()
                    .take(50)
                    .any(|cell| Heading::sureness_of(cell, other) == Some(Match::Exact))
            })
        };
        rows.iter().find(|row| is_label(row) && !is_header(row)).cloned()
    };
    let (segment, option, cost) =
        (labelled(Role::Segment), labelled(Role::Option)?, labelled(Role::Cost));
    let column = label_column(&option);
    let stacked = [&segment, &cost].into_iter().flatten().any(|row| label_column(row) == column);
    let options = if column + 1 < option.width() { column + 1..option.width() } else { 0..column };
    stacked.then_some(Labels { column, options, segment, option, cost })
}

/// "sample 3", "t3" and "delay" label samples; "mean", "P99" and "bandwidth" don't.
fn is_sample_label(label: &Heading) -> bool {
    let is_summary = label.names_statistic() || label.mentions("p total");
    !is_summary && (label.ordinal.is_some() || label.sureness(Role::Delay).is_some())
}

pub fn read(table: Table, labels: &Labels, context: Context) -> Result<Reading, Refusal> {
    let label_rows = || {
        [labels.segment.as_ref(), Some(&labels.option), labels.cost.as_ref()].into_iter().flatten()
    };
    let start = label_rows().map(|row| row.start).min().unwrap_or(0);
    let is_label =
        |row: &Row| label_rows().any(|label| label.cell(labels.column) == row.cell(labels.column));
    let options = labels.options.clone();
    // A column of remarks has no number anywhere.
    let first_rows = table.rows(start).first_within(SNIFFED_ROWS);
    let is_remarks = |column: usize| {
        let is_word = |cell: &str| !number::looks_numeric(cell) && !means_lost(cell);
        labels.cost.as_ref().is_some_and(|row| is_word(row.cell(column)))
            && first_rows.iter().all(|row| is_word(row.cell(column)))
    };
    let remarks: Vec<usize> = options.clone().filter(|&column| is_remarks(column)).collect();
    let find_mark = |kind| {
        let mark = |row: &Row| row.cells().skip(options.start).find_map(number::mark_of);
        let mut rows = table.rows(start);
        while let Some(row) = rows.next().filter(|_| kind == Kind::Measured) {
            if let Some(mark) = mark(row).filter(|_| !is_label(row) && !table.is_remark(row)) {
                return Some(mark);
            }
        }
        labels.cost.as_ref().filter(|_| kind == Kind::Cost).and_then(mark)
    };
    let mut cells = Cells::new(table, context, &find_mark);
    let mut reading = Reading::new("a column per option");
    reading.assumptions.is_curated = true;

    let mut units = vec![unit_in_title(table, start, &mut reading); options.len()];
    let mut delays = vec![Vec::new(); options.len()];
    let mut gaps = vec![0; options.len()];
    let (mut rows, mut skipped) = (table.rows(start), 0);
    let charge_of =
        |row: &Row| Billed::of(&Heading::new(row.cell(labels.column))).and_then(Billed::charge);
    let mut prices = Vec::from_iter(labels.cost.iter().map(|row| (row.clone(), charge_of(row))));
    while let Some(row) = rows.next().filter(|row| cells.proceed(row)) {
        let label = row.cell(labels.column);
        if table.is_remark(row) || is_label(row) {
            continue;
        }
        if label.starts_with(char::is_alphabetic) || label.ends_with("ile") {
            let heading = Heading::new(label);
            if let Some(charge) = Billed::of(&heading).and_then(Billed::charge) {
                prices.push((row.clone(), Some(charge)));
                continue;
            }
            let gives_unit = is_sample_label(&heading) || heading.sureness(Role::Unit).is_some();
            for (unit, column) in units.iter_mut().zip(options.clone()).filter(|_| gives_unit) {
                *unit = Unit::from_word(row.cell(column)).or(heading.unit).or(*unit);
            }
            if !is_sample_label(&heading)
                || !header::holds_data(row) && delays.iter().all(Vec::is_empty)
            {
                reading
                    .note(format!("The row {} holds no samples, and was skipped.", quoted(label)));
                continue;
            }
        }
        for column in (options.start..row.width().max(options.end))
            .filter(|column| *column != labels.column && !remarks.contains(column))
        {
            let (cell, index) = (row.cell(column), column - options.start);
            if labels.option.cell(column).is_empty() {
                if number::looks_numeric(cell) {
                    cells.stop(row, Fault::new(format!("The value {} is in a column that names no option. Name it, or remove it.", quoted(cell))));
                }
            } else if let Some(delay) = cells.delay(row, cell, units[index]) {
                delays[index].push(delay);
                skipped += std::mem::take(&mut gaps[index]);
            } else {
                gaps[index] += 1;
            }
        }
    }
    // Blanks at the foot of a shorter column are no gaps.
    cells.empty = skipped;

    let mut segment = None;
    for (column, delays) in
        options.clone().zip(delays).filter(|&(column, _)| !labels.option.cell(column).is_empty())
    {
        if remarks.contains(&column) {
            reading.note(format!(
                "The column {} holds no numbers, and was left out.",
                quoted(labels.option.cell(column))
            ));
            continue;
        }
        let named = labels
            .segment
            .as_ref()
            .map(|row| tidy_name(row.cell(column)))
            .filter(|name| !name.is_empty());
        segment = named.or(segment);
        let option = tidy_name(labels.option.cell(column));
        let cost = prices
            .iter()
            .filter_map(|(row, charge)| cells.price(row, row.cell(column), *charge))
            .reduce(Price::plus);
        match Samples::new(delays) {
            Ok(samples) => reading.series.push(Series {
                segment: segment.clone(),
                cost,
                ..Series::new(Some(option), samples)
            }),
            Err(_) if !cells.faults.is_empty() => {}
            Err(_) => cells.fault(
                &labels.option,
                Fault::new(format!(
                    "There are no samples for {}. Add some, or remove its column.",
                    quoted(&option)
                )),
            ),
        }
    }
    cells.finish(reading)
}
