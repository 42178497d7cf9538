//! Which column holds what, in a table without known headings.

use super::dialect::LONG_ROW;
use super::grid::{Delimiter, Row, Table};
use super::header::{self, Header};
use super::preview::Preview;
use super::price_columns::Billed;
use super::schema::{Binning, Profile, Schema};
use super::title::unit_in_title;
use super::vocabulary::Match;
use super::vocabulary::{Edge, Role};
use super::{sides, sketch, time_pairs};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::{DecimalMark, Grouping, Overrides, Shape};
use crate::input::asking::question::Question;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::clock;
use crate::input::values::number;
use crate::input::values::outcome::{means_lost, means_missing};
use crate::numeric::order::SharedSort;

/// Rising numbers beyond this are timestamps.
const LONGEST_PLAUSIBLE: f64 = 1e8;
const FEWEST_TELLING_ROWS: usize = 20;

struct Column(Vec<f64>);

impl Column {
    fn of(data: &[&Row], column: usize) -> Self {
        let value = |row: &&Row| {
            let cell = row.cell(column);
            number::parts(cell)?.value(number::mark_of(cell).unwrap_or(DecimalMark::Point)).ok()
        };
        Self(data.iter().filter_map(value).collect())
    }

    fn rises(&self) -> bool {
        self.0.len() > 1 && self.0.windows(2).all(|pair| pair[0] < pair[1])
    }

    fn counts_rows(&self) -> bool {
        self.0.len() > 1
            && self.0[0] <= 1.0
            && self.is_whole()
            && self.0.windows(2).all(|pair| pair[1] - pair[0] == 1.0)
    }

    fn is_clock(&self) -> bool {
        self.0.first().is_some_and(|&first| first > LONGEST_PLAUSIBLE)
    }

    fn is_whole(&self) -> bool {
        self.0.iter().all(|value| value.fract() == 0.0)
    }

    /// `whole` says that the column was seen to its end.
    fn could_be_shares(&self, whole: bool) -> bool {
        let sum: f64 = self.0.iter().sum();
        !self.is_whole()
            && [1.0, 100.0].iter().any(|all| (sum / all - 1.0).abs() < 0.01 || !whole && sum < 1.0)
    }
}

pub fn schema(
    table: Table,
    rows: &[Row],
    context: Context,
    reading: &mut Reading,
) -> Result<Schema, Refusal> {
    let overrides = context.overrides;
    // A mistyped first number must not pass for a title.
    let is_data = |row: &Row| {
        let mistyped = row.width() == 1
            && row.cell(0).starts_with(|c: char| c.is_ascii_digit())
            && row.cell(0).len() < 8;
        !table.is_remark(row) && (header::holds_data(row) || mistyped)
    };
    let data: Vec<&Row> = rows.iter().filter(|row| is_data(row)).collect();
    if data.is_empty() || data.len() * 3 < rows.iter().filter(|row| !table.is_remark(row)).count() {
        return Err(Refusal::NoData("has no table of numbers".into()));
    }
    let numeric = Preview::new(&[], data).numeric;
    // A probe that failed has its time, and no number.
    let is_attempt = |row: &Row| {
        let is_blank = |&column: &usize| row.len() > column && means_missing(row.cell(column));
        clock::instant(row.cell(0), None).is_some() && numeric.last().is_some_and(is_blank)
    };
    let fits = |row: &Row| {
        is_attempt(row)
            || is_data(row)
                && numeric.first().is_none_or(|&column| {
                    row.width() > column && !row.cell(column).starts_with(char::is_alphabetic)
                        || means_lost(row.cell(0))
                })
    };
    // Pandas heads an unnamed series ",0".
    let is_numbered_heading = |row: &Row| {
        row.width() > 1
            && row.cell(0).is_empty()
            && row.cell(1) == "0"
            && numeric.first() == Some(&0)
    };
    let first = rows.iter().position(|row| fits(row) && !is_numbered_heading(row)).unwrap_or(0);
    let data: Vec<&Row> =
        rows[first..].iter().filter(|row| is_data(row) || is_attempt(row)).collect();
    let above = rows[..first]
        .last()
        .filter(|row| row.width() == rows[first].width() && !table.is_remark(row));
    let headings = above.map_or(Vec::new(), |row| Header::new(row, 0).headings);
    let preview = Preview::new(&headings, data.clone());
    let mut schema =
        Schema { start: rows[first].start, header: above.cloned(), ..Schema::default() };
    let mut widths: Vec<usize> = data.iter().map(|row| row.len()).collect();
    widths.sort_by_number(|&width| width as f64);
    schema.width = widths.get(widths.len() / 2).copied().unwrap_or(0);
    reading.file.columns = preview.names(&numeric);
    sketch::leave(&preview, &schema, context);
    let chosen = preview.chosen(overrides);
    if chosen.is_none() && numeric.len() > 1 {
        preview.refuse_missing_column(overrides, &numeric)?;
    }
    let whole = rows.last().is_some_and(|row| table.text[row.end..].trim().is_empty());
    let pair = match time_pairs::stated(&preview, overrides)? {
        None if chosen.is_none() => time_pairs::alone(&preview)?,
        stated => stated,
    };
    if let Some(pair) = pair {
        pair.take(&preview, overrides, &mut schema, reading)?;
    }
    let chosen = pair.map(|own| own.received).or(chosen);
    match (&numeric[..], chosen) {
        ([], None) => return Err(Refusal::NoData("has no column of numbers".into())),
        (_, Some(column)) if overrides.read_as != Some(Shape::Histogram) => {
            schema.delays = column..column + 1
        }
        ([2, rest @ ..], _)
            if above.is_none()
                && !preview.has_stamps(0)
                && !preview.has_stamps(1)
                && data.iter().all(|row| {
                    row.cell(0).starts_with(char::is_alphabetic) || row.cell(0).is_empty()
                }) =>
        {
            named_by_position(&data, rest.is_empty(), &mut schema, reading);
        }
        ([only], _) => schema.delays = *only..only + 1,
        (_, _) if above.is_none() && numeric.len() > 2 && (data.len() == 1 || are_runs(&data)) => {
            if data.len() > 1 {
                reading
                    .caution("Each line was taken for a run of packets, and the runs were pooled.");
            }
            schema.delays = numeric[0]..usize::MAX
        }
        _ => several_numbers(&preview, &numeric, whole, overrides, &mut schema, reading)?,
    }
    if table.delimiter == Delimiter::None && overrides.decimal.is_none() {
        refuse_if_two_columns(table, schema.start)?;
    }
    if schema.delays.len() == 1 {
        let name = preview.name(schema.delays.start);
        let is_alone = (0..preview.width).all(|column| {
            schema.uses(column) || preview.has_stamps(column) || preview.counts_rows(column)
        });
        let is_unexplained = chosen.is_none()
            && schema.binning.is_none()
            && schema.option.is_none()
            && !preview.has_units(schema.delays.start)
            && preview.heading(schema.delays.start).unit.is_none();
        if is_unexplained
            && table.delimiter == Delimiter::Space
            && !is_alone
            && preview.width > numeric.len() + 3
        {
            return Err(Refusal::NoData("is text in no known format".into()));
        }
        if is_unexplained && !is_alone {
            reading.caution(format!(
                "No heading names the delays, so they were taken from the column {}.",
                quoted(&name)
            ));
        } else if numeric.len() > 1 && chosen.is_none() && schema.binning.is_none() {
            reading.note(format!("Delays were taken from the column {}.", quoted(&name)));
        }
        reading.file.column = Some(name);
    }
    let in_title = unit_in_title(table, schema.start, reading);
    let columns = schema.delays.clone().take(preview.width.max(1));
    schema.units = columns.map(|column| preview.heading(column).unit.or(in_title)).collect();
    let titles = rows[..first].iter().filter(|row| !table.is_remark(row));
    reading.leave_out("titles and headings", titles.clone().count() as u64);
    if let Some(title) = titles.into_iter().next() {
        reading.note(format!(
            "{} was taken for a title or heading.",
            quoted(table.text[title.start..title.end].trim())
        ));
    }
    sides::find(&preview, Profile::default(), overrides, &mut schema, reading)?;
    sketch::leave(&preview, &schema, context);
    Ok(schema)
}

/// A few long lines of nothing but numbers, perhaps each under a title.
fn are_runs(rows: &[&Row]) -> bool {
    rows.iter().all(|row| {
        row.width() >= LONG_ROW.max(4 * rows.len()) && number::looks_numeric(row.cell(0))
    })
}

/// Two names, then a cost, delays, or both.
fn named_by_position(data: &[&Row], one_number: bool, schema: &mut Schema, reading: &mut Reading) {
    let repeats = data.iter().enumerate().any(|(index, row)| {
        row.cell(1).is_empty()
            || data[..index]
                .iter()
                .any(|other| other.cell(0) == row.cell(0) && other.cell(1) == row.cell(1))
    });
    let (cost, delays, last) = match (one_number, repeats) {
        (true, true) => (None, 2..3, "delay"),
        (true, false) => (Some(2), 0..0, "cost"),
        (false, true) => (Some(2), 3..4, "cost, delay"),
        (false, false) => (Some(2), 3..usize::MAX, "cost, samples"),
    };
    (schema.segment, schema.option, schema.delays) = (Some(0), Some(1), delays);
    schema.pricing.columns.extend(cost.map(|column| (column, Billed::Plain(Match::Exact))));
    reading.file.columns.clear();
    reading.note(format!(
        "There are no headings, so the columns were taken as segment, option, {last}."
    ));
}

fn several_numbers(
    preview: &Preview,
    numeric: &[usize],
    whole: bool,
    overrides: &Overrides,
    schema: &mut Schema,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let data = &preview.rows[..];
    let columns: Vec<Column> =
        numeric.iter().take(40).map(|&column| Column::of(data, column)).collect();
    let (first, last) = (&columns[0], &columns[columns.len() - 1]);
    let has_both_edges = columns.len() == 3
        && columns[1].rises()
        && first.0.iter().skip(1).zip(&columns[1].0).all(|(from, to)| from == to);
    let has_edges = first.rises() && !first.is_clock() && (columns.len() == 2 || has_both_edges);
    let has_losses = data.iter().any(|row| means_lost(row.cell(numeric[numeric.len() - 1])));
    let could_be_bins =
        has_edges && !has_losses && (last.is_whole() || last.could_be_shares(whole));
    reading.file.has_two_shapes = could_be_bins || overrides.read_as.is_some();
    let shape = match overrides.read_as {
        Some(shape) => shape,
        None if could_be_bins && first.counts_rows() && last.is_whole() && !has_both_edges => {
            let message = "The first column counts up by one, so this may be numbered samples or a histogram with 1 ms bins. Choose which.";
            return Err(Fault::new(message).asking(Question::Shape));
        }
        None if could_be_bins => Shape::Histogram,
        None => Shape::Samples,
    };
    if shape == Shape::Histogram {
        let (delay, edge) =
            if has_both_edges { (numeric[1], Edge::Upper) } else { (numeric[0], Edge::Lower) };
        schema.delays = delay..delay + 1;
        schema.binning = Some(Binning {
            column: numeric[numeric.len() - 1],
            amount: Role::Count,
            edge: Some(edge),
        });
        reading
            .note("There are no headings; rising delays beside counts were taken for a histogram.");
        return Ok(());
    }
    // Delays neither stay the same nor rise throughout, over so many rows.
    let is_long = data.len() >= FEWEST_TELLING_ROWS;
    let is_axis = |index: usize| {
        columns[index].is_clock()
            || columns[index].rises() && (index == 0 || is_long)
            || columns[index].counts_rows() && index == 0
            || is_long && columns[index].0.windows(2).all(|pair| pair[0] == pair[1])
    };
    let measured: Vec<usize> = (0..numeric.len())
        .filter(|&index| index >= columns.len() || !is_axis(index))
        .map(|index| numeric[index])
        .collect();
    match measured[..] {
        [column] => schema.take_delays(&[column]),
        [_, _, ..] if overrides.same_packets => preview.take_as_parts(&measured, schema, reading),
        [_, _, ..] if overrides.group == Some(Grouping::Columns) => {
            preview.take_as_options(&measured, schema, reading)
        }
        _ => {
            let ranked = preview.ranked(numeric);
            let names = preview.names(&ranked);
            let message = format!(
                "No heading says which column holds the delays: {}. Choose one, or head it “delay_ms”.",
                preview.shown(&ranked)
            );
            return Err(Fault::new(message).asking(Question::ColumnOrAll(names)));
        }
    }
    Ok(())
}

/// `1,20` on every line may be one number or two. Sorted whole parts suggest two.
fn refuse_if_two_columns(table: Table, start: usize) -> Result<(), Fault> {
    let pair = |line: &str| {
        let (before, after) = line.trim().split_once(',')?;
        (after == "0" || !after.starts_with('0')).then_some(())?;
        after.parse::<u64>().ok().and(before.parse::<u64>().ok())
    };
    let wholes: Option<Vec<u64>> = table.text[start..]
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(200)
        .map(pair)
        .collect();
    if wholes
        .is_some_and(|wholes| wholes.len() > 2 && wholes.windows(2).all(|pair| pair[0] < pair[1]))
    {
        let message = "The comma may be a decimal mark, or may separate two columns. Choose the comma as the decimal mark for one column, or the point for two.";
        return Err(Fault::new(message)
            .on_line(table.line_at(start))
            .asking(Question::DecimalMark));
    }
    Ok(())
}
