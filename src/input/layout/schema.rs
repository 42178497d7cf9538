//! Which column holds what, from a table's headings.

use std::ops::Range;

use super::Refusal;
use crate::input::fault::{listed, quoted};
use crate::input::header::{self, Edge, Header, Heading, Match, Role};
use crate::input::table::{Row, Table};
use crate::input::{Fault, Overrides, Question, Shape, Unit, number};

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
const MOST_CANDIDATES: usize = 200;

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

pub fn from_header(
    table: Table,
    rows: &[Row],
    mut header: Header,
    overrides: &Overrides,
) -> Result<Schema, Refusal> {
    let header_row = &rows[header.index];
    // A commented header that is split at spaces has its # as a cell.
    if header_row.cell(0) == "#"
        && rows.get(header.index + 1).is_some_and(|row| row.width() < header.headings.len())
    {
        header.headings.remove(0);
    }
    let mut schema = Schema {
        start: header_row.end,
        header: Some(header_row.clone()),
        width: header_row.len(),
        ..Schema::default()
    };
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
    let data_above = rows[..header.index].iter().filter(|row| {
        header::holds_data(row)
            && row.cells().all(|cell| cell.is_empty() || number::looks_numeric(cell))
    });
    if let Some(row) = data_above.clone().next().filter(|_| data_above.count() > 1) {
        let message = format!(
            "Numbers start here, above the headings on line {}. Move the headings to the top.",
            table.line_at(header_row.start)
        );
        return Err(Fault::new(message).on_line(table.line_at(row.start)).into());
    }
    if data.is_empty() && header.known() > 0 && header.known() * 2 >= header.headings.len() {
        return Err(Fault::new(
            "This file is empty below its headings. Add a row for each sample.",
        )
        .into());
    }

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
    if let Some(series) = sample_series(&header, &data, &schema).filter(|_| chosen.is_none()) {
        (schema.delays, schema.skipped) = (series.columns, series.skipped);
        schema.candidates.clear();
    } else {
        if let Some(fault) = missing_column(overrides, &schema.candidates)
            .filter(|_| chosen.is_none() && free.len() > 1)
        {
            return Err(fault.into());
        }
        let Some(delay) = delay_column(&header, &data, &free, chosen, overrides, &mut schema)?
        else {
            return Ok(schema);
        };
        schema.delays = delay..delay + 1;
        schema.chosen = Some(name(delay));
        if free.len() > 1 + usize::from(schema.binning.is_some())
            && chosen.is_none()
            && schema.binning.is_none()
        {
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
        refuse_if_cut_off(table, schema.start, column)?;
    }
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

/// Running counts that stop short of the last percentile would hide the slowest packets.
fn refuse_if_cut_off(table: Table, start: usize, percentiles: usize) -> Result<(), Fault> {
    let mut rows = table.rows(start);
    let mut highest = 0.0_f64;
    while let Some(row) = rows.next().filter(|row| !row.cell(0).starts_with("#[")) {
        let cell = row.cell(percentiles).trim_end_matches('%').replace(',', ".");
        highest = highest.max(cell.parse().unwrap_or(0.0));
    }
    if highest == 1.0 || highest == 100.0 {
        Ok(())
    } else {
        Err(Fault::new(format!(
            "This table is cut off at the percentile {highest}, so its slowest packets are missing. Export all of it."
        )))
    }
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

struct SampleColumns {
    columns: Range<usize>,
    skipped: Vec<usize>,
}

/// Columns whose headings count up, as `sample_1` and `sample_2` do but `p50` and `p99` don't, or
/// that all say "delay".
fn numbered_columns(headings: &[Heading]) -> Option<Vec<usize>> {
    let stem = |heading: &Heading| -> String {
        heading.words.iter().filter(|word| word.parse::<u64>().is_err()).cloned().collect()
    };
    let stems: Vec<String> = headings.iter().map(stem).collect();
    let group = |first: usize| {
        let is_numbered = headings[first].ordinal.is_some();
        let alike = |&column: &usize| {
            stems[column] == stems[first] && headings[column].ordinal.is_some() == is_numbered
        };
        let columns: Vec<usize> = (0..headings.len()).filter(alike).collect();
        let has_successor = |column: &usize| {
            let next = headings[*column].ordinal.and_then(|ordinal| ordinal.checked_add(1));
            columns.iter().any(|&other| next.is_some() && headings[other].ordinal == next)
        };
        let repeats = columns.len() > 1
            && !is_numbered
            && headings[first].sureness(Role::Delay).is_some()
            && headings[columns[1]].text == headings[first].text;
        (repeats || columns.iter().take(3).any(has_successor)).then_some(columns)
    };
    (0..headings.len().min(MOST_CANDIDATES)).find_map(group)
}

/// The columns of a table that has a row of samples per option.
fn sample_series(header: &Header, data: &[&Row], schema: &Schema) -> Option<SampleColumns> {
    schema.option?;
    let (headings, last) = (&header.headings, header.headings.len() - 1);
    if let Some(numbered) = numbered_columns(headings) {
        let is_other = |column: &usize| numbered.binary_search(column).is_err();
        let has_own_delay = (0..=last)
            .filter(is_other)
            .any(|column| headings[column].sureness(Role::Delay) == Some(Match::Exact));
        let trails_off = |heading: &Heading| ["...", "…"].contains(&heading.text.as_str());
        let end = numbered[numbered.len() - 1] + 1;
        let skipped = (numbered[0]..end)
            .filter(|column| is_other(column) && !trails_off(&headings[*column]))
            .collect();
        let end = if headings[end..].iter().all(trails_off) { usize::MAX } else { end };
        return (!has_own_delay).then(|| SampleColumns { columns: numbered[0]..end, skipped });
    }
    // One heading, or none, over a run of samples. Two extra cells may be stray decimal commas.
    let heading = &headings[last];
    let extra =
        data.iter().map(|row| row.width()).max().unwrap_or(0).saturating_sub(headings.len());
    let first = if [schema.segment, schema.option, schema.cost].contains(&Some(last)) {
        (extra > 1 && header.column(Role::Delay).is_none()).then_some(last + 1)
    } else if heading.ordinal == Some(1) {
        header.column(Role::Delay).is_none_or(|column| column == last).then_some(last)
    } else {
        let plural = heading.words.last().is_some_and(|word| word.ends_with('s'));
        (heading.sureness(Role::Delay).is_some() && (extra > 2 || plural && extra > 0))
            .then_some(last)
    };
    first.map(|first| SampleColumns { columns: first..usize::MAX, skipped: Vec::new() })
}

/// `None` for a price list.
fn delay_column(
    header: &Header,
    data: &[&Row],
    free: &[usize],
    chosen: Option<usize>,
    overrides: &Overrides,
    schema: &mut Schema,
) -> Result<Option<usize>, Refusal> {
    let heading = |column: usize| &header.headings[column];
    let value = |row: &Row, column: usize| number::plain(row.cell(column)).map(|(value, _)| value);
    // Timestamps and row numbers, which vague headings such as "time" and "sample" often mean.
    let only_rises = |column: usize| {
        data.len() > 1
            && data.windows(2).all(|pair| {
                value(pair[0], column).zip(value(pair[1], column)).is_some_and(|(a, b)| a < b)
            })
    };
    let sure_delays = header
        .best(Role::Delay)
        .filter(|(_, sureness)| *sureness > Match::Vague)
        .map(|(columns, _)| columns);
    let bin = [Edge::Upper, Edge::Centre, Edge::Lower]
        .into_iter()
        .find_map(|edge| Some((header.column(Role::Bin(edge))?, edge)));
    let bin = bin.filter(|(column, _)| {
        chosen.or(sure_delays.as_ref().map(|c| c[0])).is_none_or(|delay| {
            heading(delay).sureness(Role::Delay) != Some(Match::Exact) || delay == *column
        })
    });
    let amount = [
        Role::Count,
        Role::CumulativeCount,
        Role::Fraction,
        Role::Density,
        Role::CumulativeFraction,
    ]
    .into_iter()
    .find_map(|role| {
        let (columns, sureness) = header.best(role)?;
        let column =
            columns.into_iter().find(|column| free.contains(column) && Some(*column) != chosen)?;
        let counts_rows = data.len() > 2
            && data.iter().zip(0..).all(|(row, index)| {
                value(row, column) == value(data[0], column).map(|first| first + f64::from(index))
            });
        let in_hertz =
            heading(column).words[..].first().is_some_and(|word| word.starts_with("freq"))
                && free.len() > 2
                && bin.is_none();
        let doubtful = sureness == Match::Vague
            && (sure_delays.is_none() && bin.is_none() || counts_rows)
            || counts_rows && column == 0
            || in_hertz;
        (!doubtful || overrides.read_as == Some(Shape::Histogram)).then_some((column, role))
    });
    schema.has_two_shapes = amount.is_some() || overrides.read_as.is_some();
    let amount = amount.filter(|_| overrides.read_as != Some(Shape::Samples));
    let others: Vec<usize> = free
        .iter()
        .copied()
        .filter(|&column| amount.is_none_or(|amount| amount.0 != column))
        .collect();

    let is_jmeter = header.headings.iter().any(|h| h.is("elapsed"))
        && header.headings.iter().any(|h| h.is("success") || h.is("responsecode"));
    let candidates = if let Some(column) =
        chosen.or(bin.filter(|_| amount.is_some()).map(|bin| bin.0))
    {
        vec![column]
    } else if is_jmeter {
        schema.notes.push("JMeter results: “elapsed” is the delay in ms, a failed request is a lost packet, and all labels are pooled.".into());
        schema.units = vec![Some(Unit::Ms)];
        (0..header.headings.len()).filter(|&column| heading(column).is("elapsed")).collect()
    } else if let Some(mut columns) = sure_delays.clone() {
        // Beside "rtt", an "elapsed" is the time since the start.
        if columns.len() > 1 {
            columns.retain(|&column| !heading(column).is("elapsed"));
        }
        columns
    } else {
        let vague = header.best(Role::Delay).map_or(Vec::new(), |(columns, _)| columns);
        let plausible =
            |column: &usize| amount.is_some() || others.len() == 1 || !only_rises(*column);
        let vague: Vec<usize> = vague
            .into_iter()
            .filter(|column| others.contains(column) || free.is_empty())
            .filter(plausible)
            .collect();
        match (schema.cost, vague.is_empty()) {
            (Some(_), true) if schema.option.is_some() && amount.is_none() => return Ok(None),
            (_, true) => others.iter().copied().filter(plausible).collect(),
            (_, false) => vague,
        }
    };
    let delay = match candidates[..] {
        [column] => column,
        [] if others.is_empty() => return Err(Refusal::NoData("has no column of delays")),
        _ => {
            let message = format!(
                "Several columns could hold the delays: {}. Choose one.",
                listed(&schema.candidates)
            );
            return Err(Fault::new(message)
                .asking(Question::Column(schema.candidates.clone()))
                .into());
        }
    };
    let edge = bin.filter(|bin| bin.0 == delay).map(|bin| bin.1);
    let amount = amount.or_else(|| {
        let other = others.iter().find(|&&column| column != delay).filter(|_| others.len() == 2);
        other
            .filter(|_| {
                overrides.read_as == Some(Shape::Histogram)
                    || edge.is_some() && overrides.read_as.is_none()
            })
            .map(|&column| (column, Role::Count))
    });
    let count_column = header
        .best(Role::Count)
        .filter(|(columns, sureness)| *sureness == Match::Exact && !free.contains(&columns[0]));
    if count_column.is_some() && amount.is_none() && overrides.read_as.is_none() {
        return Err(Fault::new("The column of counts holds no numbers. Fill it in, or remove it if each row is one packet.").into());
    }
    let is_edge = header.headings.get(delay).is_some_and(|h| {
        h.words.iter().any(|word| ["bin", "bucket", "edge"].contains(&word.as_str()))
    });
    if amount.is_none()
        && (is_edge && overrides.read_as.is_none()
            || overrides.read_as == Some(Shape::Histogram) && others.len() > 1)
    {
        return Err(Fault::new("This looks like a histogram, but no column is headed “count” or “fraction”. Head one so.").into());
    }
    schema.binning = amount.map(|(column, amount)| {
        // Prometheus counts everything up to each bound.
        let up_to = header.headings.get(delay).is_some_and(|h| h.is("le")) && amount == Role::Count;
        Binning { column, amount: if up_to { Role::CumulativeCount } else { amount }, edge }
    });
    Ok(Some(delay))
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
