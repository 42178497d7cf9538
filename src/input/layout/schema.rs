//! Which column holds what, from a table's headings.

use std::ops::Range;

use super::delay_column::Evidence;
use super::{Refusal, sample_columns};
use crate::input::fault::{listed, quoted};
use crate::input::header::{self, Edge, Header, Heading, Match, Role};
use crate::input::table::{Delimiter, Row, Table};
use crate::input::{Fault, Overrides, Question, Unit, number};

#[derive(Clone, Copy)]
pub struct Binning {
    pub column: usize,
    /// One of the roles of counts and fractions.
    pub amount: Role,
    /// `None` when the delay is the packets' own.
    pub edge: Option<Edge>,
}

#[derive(Default)]
pub struct Schema {
    /// Where the data starts in the text.
    pub start: usize,
    /// To know it when it is repeated.
    pub header: Option<Row>,
    /// How many cells a row should have.
    pub width: usize,
    pub segment: Option<usize>,
    pub option: Option<usize>,
    pub cost: Option<usize>,
    /// Empty in a price list. It may reach past any row's end.
    pub delays: Range<usize>,
    /// Columns within `delays` that hold something else.
    pub skipped: Vec<usize>,
    /// For the first columns of `delays`; the last holds for the rest.
    pub units: Vec<Option<Unit>>,
    pub unit_column: Option<usize>,
    /// A column that may mark a packet as lost, and its role.
    pub outcome: Option<(usize, Role)>,
    pub binning: Option<Binning>,
    /// The columns that could hold the delays, and the one that does.
    pub candidates: Vec<String>,
    pub chosen: Option<String>,
    pub has_two_shapes: bool,
    pub notes: Vec<String>,
}

/// A delay column is looked for among this many.
pub const MOST_CANDIDATES: usize = 200;

/// The columns that mostly hold numbers.
pub fn numeric_columns(data: &[&Row]) -> Vec<usize> {
    let width = data.iter().map(|row| row.width()).max().unwrap_or(0).min(MOST_CANDIDATES);
    let is_numeric = |&column: &usize| {
        let filled =
            data.iter().map(|row| row.cell(column)).filter(|cell| !number::means_missing(cell));
        let numbers = filled
            .clone()
            .filter(|cell| number::looks_numeric(cell) || number::means_lost(cell))
            .count();
        numbers > 0 && 2 * numbers >= filled.count()
    };
    (0..width).filter(is_numeric).collect()
}

/// The column that the user named, by heading or by number.
pub fn chosen_column(headings: &[Heading], width: usize, overrides: &Overrides) -> Option<usize> {
    let wanted = overrides.column.as_deref()?.trim().to_lowercase();
    let by_heading = headings.iter().position(|heading| heading.text.to_lowercase() == wanted);
    by_heading.or_else(|| {
        wanted
            .parse::<usize>()
            .ok()
            .filter(|number| (1..=width).contains(number))
            .map(|number| number - 1)
    })
}

pub fn missing_column(overrides: &Overrides, candidates: &[String]) -> Option<Fault> {
    let message = format!(
        "There is no column {}. Choose one of {}.",
        quoted(overrides.column.as_ref()?),
        listed(candidates)
    );
    Some(Fault::new(message).asking(Question::Column(candidates.to_vec())))
}

/// A unit that a title or comment gives, as in "Latency in microseconds".
pub fn unit_in_title(table: Table, end: usize, notes: &mut Vec<String>) -> Option<Unit> {
    let about_delay = |line: &&str| {
        ["unit", "latenc", "delay", "rtt"].iter().any(|word| line.to_lowercase().contains(word))
    };
    let unit_of = |line: &str| {
        let words: Vec<&str> =
            line.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let introduced = |pair: &&[&str]| {
            ["in", "unit", "units"].contains(&pair[0].to_lowercase().as_str()) && pair[1] != "US"
                || [('(', ')'), ('[', ']')].iter().any(|(open, close)| {
                    line.contains(&format!(" {open}{}{close}", pair[1])) && pair[1] != "US"
                })
        };
        words.windows(2).filter(introduced).find_map(|pair| Unit::from_word(pair[1]))
    };
    let unit = table.text[..end].lines().filter(about_delay).find_map(unit_of)?;
    notes.push(format!("The unit, {}, was taken from the text above the table.", unit.symbol()));
    Some(unit)
}

/// The first rows of data. Lines the headings up with them, and sets where they start.
fn data_below<'a>(
    table: Table,
    rows: &'a [Row],
    header: &mut Header,
    schema: &mut Schema,
) -> Result<Vec<&'a Row>, Fault> {
    let header_row = &rows[header.index];
    // A commented header that is split at spaces has its # as a cell.
    if header_row.cell(0) == "#"
        && rows.get(header.index + 1).is_some_and(|row| row.width() < header.headings.len())
    {
        header.headings.remove(0);
    }
    (schema.start, schema.header, schema.width) =
        (header_row.end, Some(header_row.clone()), header_row.len());
    let mut data: Vec<&Row> =
        rows[header.index + 1..].iter().filter(|row| !table.is_remark(row)).collect();
    if let Some(units) = data.first().filter(|row| !header::holds_data(row))
        && units.cells().any(|cell| Unit::from_word(cell).is_some() || cell.starts_with(['(', '[']))
    {
        header
            .headings
            .iter_mut()
            .zip(units.cells())
            .for_each(|(heading, cell)| heading.unit = heading.unit.or(Heading::new(cell).unit));
        schema.start = data.remove(0).end;
    }
    let is_bare_numbers =
        |row: &&Row| row.cells().all(|cell| cell.is_empty() || number::plain(cell).is_some());
    if let Some(row) = rows[..header.index].iter().filter(is_bare_numbers).nth(1) {
        let message = format!(
            "There are numbers here, above the headings on line {}. Move the headings to the top.",
            table.line_at(header_row.start)
        );
        return Err(Fault::new(message).on_line(table.line_at(row.start)));
    }
    // R and pandas write no heading over their row numbers.
    let numbers_rows = |(row, index): (&&Row, u64)| {
        row.width() == header_row.len() + 1
            && [index, index + 1].iter().any(|number| row.cell(0) == number.to_string())
    };
    if data.len() > 1
        && header_row.cell(0) != "#"
        && table.delimiter != Delimiter::Byte(b',')
        && data.iter().zip(0..).all(numbers_rows)
    {
        header.headings.insert(0, Heading::default());
        schema.width += 1;
    }
    if data.is_empty() && header.known() > 0 && header.known() * 2 >= header.headings.len() {
        return Err(Fault::new(
            "This file is empty below its headings. Add a row for each sample.",
        ));
    }

    Ok(data)
}

pub fn from_header(
    table: Table,
    rows: &[Row],
    mut header: Header,
    overrides: &Overrides,
) -> Result<Schema, Refusal> {
    let (header_row, mut schema) = (&rows[header.index], Schema::default());
    let data = data_below(table, rows, &mut header, &mut schema)?;
    let numeric = numeric_columns(&data);
    find_keys(&header, &numeric, &mut schema)?;
    let keys = [schema.segment, schema.option, schema.cost];
    let free: Vec<usize> =
        numeric.into_iter().filter(|&column| !keys.contains(&Some(column))).collect();
    let name = |column: usize| {
        header
            .headings
            .get(column)
            .map(|h| h.text.clone())
            .filter(|text| !text.is_empty())
            .unwrap_or((column + 1).to_string())
    };
    schema.candidates = free.iter().take(40).map(|&column| name(column)).collect();

    let chosen = chosen_column(&header.headings, header.headings.len(), overrides)
        .filter(|&column| !keys.contains(&Some(column)));
    if let Some(series) = sample_columns::find(&header, &data, &schema).filter(|_| chosen.is_none())
    {
        (schema.delays, schema.skipped) = (series.columns, series.skipped);
        schema.candidates.clear();
    } else {
        if let Some(fault) = missing_column(overrides, &schema.candidates)
            .filter(|_| chosen.is_none() && free.len() > 1)
        {
            return Err(fault.into());
        }
        let evidence = Evidence {
            header: &header,
            data: &data,
            free: &free,
            chosen,
            shape: overrides.read_as,
        };
        let Some(delay) = evidence.find(&mut schema)? else {
            return Ok(schema);
        };
        schema.delays = delay..delay + 1;
        schema.chosen = Some(name(delay));
        if free.len() > 1 && chosen.is_none() && schema.binning.is_none() {
            schema
                .notes
                .push(format!("Delays were taken from the column {}.", quoted(&name(delay))));
        }
    }
    if let Some(heading) = header
        .headings
        .get(schema.delays.start)
        .filter(|heading| heading.has_odd_unit() && overrides.unit.is_none())
    {
        let message = format!(
            "The unit in the heading {} is not ns, µs, ms or s. Choose the unit, or convert the delays.",
            quoted(&heading.text)
        );
        return Err(Fault::new(message).asking(Question::Unit).into());
    }
    find_units(table, &header, header_row, &mut schema);
    if let (Some(Binning { amount: Role::CumulativeCount, .. }), Some(column)) =
        (schema.binning, header.column(Role::CumulativeFraction))
    {
        refuse_unless_one_whole_table(table, header_row, column)?;
    }
    let response_codes = header
        .headings
        .iter()
        .position(|heading| heading.is("responsecode"))
        .map(|column| (column, Role::Status));
    let flags = |column: usize| {
        data.iter().all(|row| row.cell(column).is_empty() || truth(row.cell(column)).is_some())
    };
    let outcome = |role: Role| {
        header
            .column(role)
            .filter(|&column| role == Role::Status || flags(column))
            .map(|column| (column, role))
    };
    schema.outcome = [Role::Success, Role::Loss, Role::Status]
        .into_iter()
        .find_map(outcome)
        .or(response_codes)
        .filter(|_| schema.delays.len() == 1);
    if let Some(column) = header
        .column(Role::Loss)
        .filter(|_| schema.outcome.is_none_or(|(_, role)| role == Role::Status))
    {
        schema.notes.push(format!(
            "The column {} is not a yes or no for each packet, so its losses are not counted.",
            quoted(&name(column))
        ));
    }
    Ok(schema)
}

/// Running counts that stop short of the last percentile would hide the slowest packets, and so
/// would a second table after the first one's footer.
fn refuse_unless_one_whole_table(
    table: Table,
    header_row: &Row,
    percentiles: usize,
) -> Result<(), Fault> {
    let (mut rows, mut highest, mut has_ended) = (table.rows(header_row.end), 0.0_f64, false);
    while let Some(row) = rows.next() {
        has_ended |= row.cell(0).starts_with("#[");
        if row.cell(percentiles) == header_row.cell(percentiles) {
            return Err(Fault::new(
                "A second table of percentiles starts here. Give each its own file.",
            )
            .on_line(table.line_at(row.start)));
        }
        let cell = row.cell(percentiles).trim_end_matches('%').replace(',', ".");
        highest = highest.max(cell.parse().ok().filter(|_| !has_ended).unwrap_or(0.0));
    }
    if highest == 1.0 || highest == 100.0 {
        return Ok(());
    }
    Err(Fault::new(format!(
        "This table is cut off at the percentile {highest}, so its slowest packets are missing. Export all of it."
    )))
}

pub fn truth(cell: &str) -> Option<bool> {
    let is = |words: [&str; 6]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let yes = is(["true", "yes", "y", "1", "ok", "wahr"]);
    (yes || is(["false", "no", "n", "0", "ko", "falsch"])).then_some(yes)
}

fn find_keys(header: &Header, numeric: &[usize], schema: &mut Schema) -> Result<(), Fault> {
    let sure = |role| {
        header
            .best(role)
            .filter(|(_, sureness)| *sureness > Match::Vague)
            .map(|(columns, _)| columns)
    };
    // Of `segment_id` and `segment_name`, the name says more.
    let named = |columns: Vec<usize>| {
        columns.iter().copied().find(|column| !numeric.contains(column)).unwrap_or(columns[0])
    };
    schema.cost = match sure(Role::Cost).as_deref() {
        Some([column]) => Some(*column),
        Some(columns) => {
            let names = listed(columns.iter().map(|&column| &header.headings[column].text));
            return Err(Fault::new(format!(
                "Several columns look like the cost: {names}. Head only one of them “cost”."
            )));
        }
        None => None,
    };
    (schema.segment, schema.option) =
        (sure(Role::Segment).map(named), sure(Role::Option).map(named));
    if schema.cost.is_some() || schema.segment.is_some() || schema.option.is_some() {
        schema.segment = schema.segment.or(header.column(Role::Segment));
        schema.option = schema.option.or(header.column(Role::Option));
    }
    Ok(())
}

fn find_units(table: Table, header: &Header, header_row: &Row, schema: &mut Schema) {
    schema.unit_column = header.column(Role::Unit);
    let headings = header.headings.iter().take(schema.delays.end).skip(schema.delays.start);
    let units: Vec<Option<Unit>> = headings.map(|heading| heading.unit).collect();
    // A bin's two edges share a unit, which often only one of them names.
    let of_edges = || {
        header
            .headings
            .iter()
            .find_map(|heading| heading.unit)
            .filter(|_| schema.binning.is_some_and(|b| b.edge.is_some()))
    };
    let shared = units
        .iter()
        .find_map(|&unit| unit)
        .or(schema.units.first().copied().flatten())
        .or_else(of_edges);
    let shared = shared.or_else(|| unit_in_title(table, header_row.start, &mut schema.notes));
    schema.units = units.into_iter().map(|unit| unit.or(shared)).chain([shared]).collect();
}
