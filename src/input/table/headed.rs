//! Which column holds what, from a table's headings.

use super::delay_column::{Finding, Search};
use super::grid::{Delimiter, Row, Table};
use super::header::{self, Header};
use super::heading::Heading;
use super::preview::Preview;
use super::schema::{Binning, Profile, Schema};
use super::title::unit_in_title;
use super::vocabulary::{Match, Role};
use super::{case_columns, metrics, price_columns, quote_columns, sample_columns, sides, sketch};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::Overrides;
use crate::input::asking::question::Question;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::number;
use crate::input::values::unit::Unit;

pub fn schema(
    table: Table,
    rows: &[Row],
    mut header: Header,
    profile: Profile,
    context: Context,
    reading: &mut Reading,
) -> Result<Schema, Refusal> {
    let overrides = context.overrides;
    let (header_row, mut schema) = (&rows[header.index], Schema::default());
    let data = data_below(table, rows, &mut header, &mut schema)?;
    let preview = Preview::new(&header.headings, data);
    schema.has_whole_rows = profile.has_whole_rows;
    find_keys(&header, &preview, &mut schema)?;
    sketch::leave(&preview, &schema, context);
    case_columns::find(&preview, overrides, &mut schema, reading)?;
    schema.pricing.note(&preview).into_iter().for_each(|text| reading.note(text));
    schema.quotes = quote_columns::find(&preview, &schema);
    if !schema.quotes.is_empty() && preview.chosen(overrides).is_none() {
        return Ok(schema);
    }
    schema.quotes.clear();
    let free: Vec<usize> =
        preview.numeric.iter().copied().filter(|&column| !schema.is_key(column)).collect();
    let chosen = preview.chosen(overrides).filter(|&column| !schema.is_key(column));
    let metrics = metrics::column(&header, &preview, &schema);

    let mut unit_by_times = None;
    if let Some(series) =
        sample_columns::find(&header, &preview.rows, &schema).filter(|_| chosen.is_none())
    {
        (schema.delays, schema.skipped) = (series.columns, series.skipped);
    } else {
        reading.file.columns = preview.names(&free);
        if chosen.is_none() && free.len() > 1 && metrics.is_none() {
            preview.refuse_missing_column(overrides, &free)?;
        }
        let search = Search {
            header: &header,
            preview: &preview,
            free: &free,
            chosen: chosen.or(profile.delay),
            overrides,
            is_bundled: context.bundled,
        };
        match search.find(&mut schema, reading)? {
            Finding::Prices => return Ok(schema),
            Finding::Options(columns) => {
                preview.take_as_options(&columns, &mut schema, reading);
                if !schema.cases.is_empty() {
                    reading.caution("Cases can't be told apart in a table with a column per option, so they were pooled. Give it a row per sample.");
                }
            }
            Finding::Parts(columns) => preview.take_as_parts(&columns, &mut schema, reading),
            Finding::Column(column) => {
                schema.take_delays(&[column]);
                schema.has_lists = schema.binning.is_none() && preview.has_lists(column);
                line_up(&preview, chosen.is_some(), &mut schema, reading)?;
                let is_open =
                    overrides.unit.or(profile.unit).or(preview.heading(column).unit).is_none()
                        && schema.sent.is_none();
                unit_by_times = is_open.then(|| search.unit_by_times(column)).flatten();
                if let Some(unit) = unit_by_times {
                    reading.note(format!(
                        "The timestamps show that the delays are in {}.",
                        unit.symbol()
                    ));
                }
                reading.file.column = Some(preview.name(column));
                if let Some(wanted) = overrides.column.as_ref().filter(|_| {
                    search.chosen.is_none() && metrics.is_none() && schema.is_one_option()
                }) {
                    reading.note(format!(
                        "There is no column {} here, so its only one was taken.",
                        quoted(wanted)
                    ));
                }
                if free.len() > 1
                    && search.chosen.is_none()
                    && schema.binning.is_none()
                    && schema.sent.is_none()
                {
                    reading.note(format!(
                        "Delays were taken from the column {}.",
                        quoted(&preview.name(column))
                    ));
                }
            }
        }
    }
    let mut subject = preview.heading(schema.delays.start).clone();
    if let Some(column) = metrics.filter(|_| schema.delays.len() == 1) {
        let chosen = Overrides {
            column: overrides.column.clone().filter(|_| chosen.is_none()),
            ..Overrides::default()
        };
        let metric = metrics::among_rows(table, &schema, column, &chosen, reading)?;
        subject = Heading::new(&metric.name);
        schema.metric = Some(metric);
    }
    describe(&subject, overrides, &mut schema, reading)?;
    find_units(&header, profile.unit.or(subject.unit).or(unit_by_times), &mut schema, || {
        unit_in_title(table, header_row.start, reading)
    });
    if let (Some(Binning { amount: Role::CumulativeCount, .. }), Some(column)) =
        (schema.binning, header.column(Role::CumulativeFraction))
    {
        refuse_unless_one_whole_table(table, header_row, column)?;
    }
    sides::find(&preview, profile, overrides, &mut schema, reading)?;
    sketch::leave(&preview, &schema, context);
    Ok(schema)
}

/// Where every row has more cells than there are headings, those may stand over the wrong columns.
fn line_up(
    preview: &Preview,
    is_chosen: bool,
    schema: &mut Schema,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let width = preview.width;
    let is_wider = width > schema.width && preview.rows.iter().all(|row| row.width() == width);
    let has_shifted = (0..schema.width)
        .any(|column| preview.heading(column).is_sure_delay() && preview.has_stamps(column));
    if !is_wider || !has_shifted {
        return Ok(());
    }
    if is_chosen {
        schema.width = width;
        reading.caution("The rows have more cells than there are headings. Check the unit.");
        return Ok(());
    }
    let mut columns = preview.ranked(&preview.numeric);
    columns.retain(|&column| !preview.has_stamps(column));
    let message = format!(
        "The rows have more cells than there are headings, so those don't line up. Choose the delays: {}.",
        preview.shown(&columns)
    );
    Err(Fault::new(message).asking(Question::Column(preview.names(&columns))))
}

/// Takes in what the name of the delays says about them.
fn describe(
    subject: &Heading,
    overrides: &Overrides,
    schema: &mut Schema,
    reading: &mut Reading,
) -> Result<(), Fault> {
    if subject.has_odd_unit() && overrides.unit.is_none() {
        let message = format!(
            "The unit in the heading {} is not ns, µs, ms or s. Choose the unit, or convert the delays.",
            quoted(&subject.text)
        );
        return Err(Fault::new(message).asking(Question::Unit));
    }
    reading.file.account.trip = subject.trip();
    schema.has_statistics =
        subject.names_statistic() && schema.binning.is_none() && schema.delays.len() == 1;
    if schema.has_statistics {
        reading.caution(sides::statistics_caution(&subject.text));
    }
    Ok(())
}

fn gives_units(row: &Row) -> bool {
    !header::holds_data(row)
        && (row.cells().any(|cell| Unit::from_word(cell).is_some() || cell.starts_with(['(', '[']))
            || row.len() > 1 && row.cells().all(|cell| ["", "-", "–", "—"].contains(&cell)))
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
    // Among units, a # stands for "number".
    let is_remark = |row: &Row| {
        table.is_remark(row)
            && !(row.start == rows[header.index + 1].start
                && row.cell(0) == "#"
                && row.len() == header_row.len()
                && gives_units(row))
    };
    let mut data: Vec<&Row> =
        rows[header.index + 1..].iter().filter(|row| !is_remark(row)).collect();
    if let Some(units) = data.first().filter(|row| gives_units(row)) {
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
    // A drawn table may lack its frame around the headings.
    let is_framed = |row: &&Row| row.cell(0).is_empty() && row.width() == header_row.len() + 1;
    if data.len() > 1
        && header_row.cell(0) != "#"
        && table.delimiter != Delimiter::Byte(b',')
        && (data.iter().zip(0..).all(numbers_rows)
            || table.delimiter == Delimiter::Byte(b'|') && data.iter().all(is_framed))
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

fn find_keys(header: &Header, preview: &Preview, schema: &mut Schema) -> Result<(), Fault> {
    let sure = |role| {
        header
            .best(role)
            .filter(|(_, sureness)| *sureness > Match::Vague)
            .map(|(columns, _)| columns)
    };
    // Of `segment_id` and `segment_name`, the name says more.
    let named = |columns: Vec<usize>| {
        columns
            .iter()
            .copied()
            .find(|column| !preview.numeric.contains(column))
            .unwrap_or(columns[0])
    };
    schema.pricing = price_columns::find(preview, header.column(Role::Option).is_some())?;

    (schema.segment, schema.option) =
        (sure(Role::Segment).map(named), sure(Role::Option).map(named));
    // Without items or costs beside it, a class is one of traffic.
    let is_alone = schema.option.is_none() && !schema.has_prices();
    schema.segment.take_if(|column| is_alone && preview.heading(*column).is("class"));
    // A log may number its packets under either heading.
    let has_one_key = schema.segment.is_none() || schema.option.is_none();
    if has_one_key
        && !schema.has_prices()
        && sample_columns::find(header, &preview.rows, schema).is_none()
    {
        schema.segment.take_if(|column| preview.numbers_packets(*column));
        schema.option.take_if(|column| preview.numbers_packets(*column));
    }
    if schema.has_prices() || schema.segment.is_some() || schema.option.is_some() {
        schema.segment = schema.segment.or(header.column(Role::Segment));
        schema.option = schema.option.or(header.column(Role::Option));
    }
    Ok(())
}

fn find_units(
    header: &Header,
    known: Option<Unit>,
    schema: &mut Schema,
    in_title: impl FnOnce() -> Option<Unit>,
) {
    schema.unit_column = header.column(Role::Unit);
    let headings = header.headings.iter().take(schema.delays.end).skip(schema.delays.start);
    let units: Vec<Option<Unit>> = headings.map(|heading| heading.unit).collect();
    // A bin's two edges share a unit, which often only one of them names.
    let has_edges = schema.binning.is_some_and(|binning| binning.edge.is_some());
    let of_edges = || header.headings.iter().find_map(|heading| heading.unit).filter(|_| has_edges);
    let shared = known.or(units.iter().find_map(|&unit| unit)).or_else(of_edges).or_else(in_title);
    schema.units = units.into_iter().map(|unit| unit.or(shared)).chain([shared]).collect();
}
