//! Tables in which each row belongs to one option: long, rows, price lists and histograms.

use std::collections::HashMap;
use std::sync::Arc;

use super::cells::{Cells, Kind};
use super::schema::{Schema, truth};
use super::{Context, Price, Reading, Refusal, Series, histogram};
use crate::input::fault::{listed, quoted};
use crate::input::header::Role;
use crate::input::table::{Row, Table};
use crate::input::text::tidy_name;
use crate::input::{DecimalMark, Fault, Unit, number};
use crate::model::{Samples, limits};
use crate::words::counted;

#[derive(Default)]
struct Gathered {
    segment: Option<String>,
    option: Option<String>,
    cost: Option<f64>,
    /// As it was last written, to spare parsing it on every row.
    cost_text: String,
    delays: Vec<f64>,
    amounts: Vec<f64>,
}

struct Reader<'a> {
    schema: &'a Schema,
    cells: Cells<'a>,
    gathered: Vec<Gathered>,
    /// By the names as written, and as tidied, with a line break between them.
    index: HashMap<String, usize>,
    options_per_segment: HashMap<Option<String>, u64>,
    /// The names in force, which later rows may leave blank.
    segment: String,
    option: String,
    current: Option<usize>,
    has_ranges: bool,
}

fn first_mark(table: Table, schema: &Schema, kind: Kind) -> Option<DecimalMark> {
    let mut rows = table.rows(schema.start);
    while let Some(row) = rows.next() {
        let delays = schema.delays.start..schema.delays.end.min(row.width());
        let mark = |column: usize| {
            Some(row.cell(column))
                .filter(|cell| cell.contains(['.', ',']))
                .and_then(number::mark_of)
        };
        let found = match kind {
            Kind::Cost => mark(schema.cost?),
            Kind::Measured => delays
                .filter(|column| !schema.skipped.contains(column))
                .chain(schema.binning.map(|binning| binning.column))
                .find_map(mark),
        };
        if found.is_some() && !table.is_remark(row) {
            return found;
        }
    }
    None
}

pub fn read(table: Table, mut schema: Schema, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new(layout_name(&schema));
    reading.notes = std::mem::take(&mut schema.notes);
    let find_mark = |kind| first_mark(table, &schema, kind);
    let mut reader = Reader {
        schema: &schema,
        cells: Cells::new(table, context, &find_mark),
        gathered: Vec::new(),
        index: HashMap::new(),
        options_per_segment: HashMap::new(),
        segment: String::new(),
        option: String::new(),
        current: None,
        has_ranges: false,
    };
    let (mut rows, mut remarks) = (table.rows(schema.start), 0);
    while let Some(row) = rows.next().filter(|row| reader.cells.proceed(row)) {
        if table.is_remark(row) {
            // HdrHistogram's footer ends the table, whatever a load tool prints after it.
            if row.cell(0).starts_with("#[") && schema.binning.is_some() {
                break;
            }
            remarks += u64::from(
                crate::input::header::holds_data(row) && row.width() > schema.delays.start,
            );
        } else if !reader.is_header(row) {
            reader.read_row(row);
        }
    }
    if remarks > 0 {
        reading
            .notes
            .push(format!("Skipped {} with numbers in them.", counted(remarks, "commented line")));
    }
    reader.finish(reading, context)
}

fn layout_name(schema: &Schema) -> &'static str {
    match (schema.delays.len(), schema.binning, schema.option) {
        (0, ..) => "a price list",
        (_, Some(_), _) => "a histogram",
        (_, _, None) => "one option's measurements",
        (1, ..) => "a row per sample",
        _ => "a row per option",
    }
}

impl Reader<'_> {
    #[inline]
    fn is_header(&self, row: &Row) -> bool {
        let column = self.schema.option.unwrap_or(self.schema.delays.start);
        self.schema.header.as_ref().is_some_and(|header| {
            row.cell(column).eq_ignore_ascii_case(header.cell(column))
                && row.cells().zip(header.cells()).take(8).all(|(a, b)| a.eq_ignore_ascii_case(b))
        })
    }

    fn read_row(&mut self, row: &Row) {
        let schema = self.schema;
        let width = row.width();
        if schema.delays.end != usize::MAX
            && width > schema.width
            && number::looks_numeric(row.cell(width - 1))
        {
            let message = format!(
                "This row has more cells than the table has columns, ending in {}. If a name or number holds the delimiter, put it in quotes.",
                quoted(row.cell(width - 1))
            );
            return self.cells.fault(row, Fault::new(message));
        }
        let Some(index) = self.owner(row) else { return };
        if let Some(text) = schema
            .cost
            .map(|column| row.cell(column))
            .filter(|text| *text != self.gathered[index].cost_text)
        {
            self.read_cost(row, text, index);
        }
        let row_unit = schema.unit_column.and_then(|column| Unit::from_word(row.cell(column)));
        let failed = schema.outcome.is_some_and(|(column, role)| match role {
            Role::Status => number::means_failure(row.cell(column)),
            _ => truth(row.cell(column)) == Some(role == Role::Loss),
        });
        let end = if schema.delays.len() == 1 {
            schema.delays.end
        } else {
            row.last_filled(schema.delays.end)
        };
        for column in (schema.delays.start..end).filter(|column| !schema.skipped.contains(column)) {
            let unit = row_unit
                .or(schema.units[(column - schema.delays.start).min(schema.units.len() - 1)]);
            let mut cell = if failed { "lost" } else { row.cell(column) };
            if let Some(upper) = schema.binning.and_then(|_| histogram::upper_end(cell)) {
                (cell, self.has_ranges) = (upper, true);
            }
            if schema.binning.is_some_and(|binning| {
                number::means_missing(cell) && !number::means_missing(row.cell(binning.column))
            }) {
                self.cells.fault(
                    row,
                    Fault::new("This row has a count but no delay. Fill it in, or write “lost”."),
                );
            }
            let Some(delay) = self.cells.delay(row, cell, unit) else { continue };
            if let Some(binning) = schema.binning {
                let Some(amount) = self.cells.amount(row, row.cell(binning.column)) else {
                    continue;
                };
                self.gathered[index].amounts.push(amount);
            }
            self.gathered[index].delays.push(delay);
        }
    }

    /// The option that a row belongs to.
    #[inline]
    fn owner(&mut self, row: &Row) -> Option<usize> {
        let [segment, option] = [self.schema.segment, self.schema.option]
            .map(|column| column.map_or("", |column| row.cell(column)));
        let same_segment = segment.is_empty() || segment == self.segment;
        if let Some(current) =
            self.current.filter(|_| same_segment && (option.is_empty() || option == self.option))
        {
            return Some(current);
        }
        if !same_segment {
            segment.clone_into(&mut self.segment);
        }
        option.clone_into(&mut self.option);
        self.current = None;
        for (column, name, what) in [
            (self.schema.segment, &self.segment, "segment"),
            (self.schema.option, &self.option, "option"),
        ] {
            // A segment's name alone on a row heads the rows below it.
            if column.is_some() && name.is_empty() {
                if row.cells().filter(|cell| !cell.is_empty()).count() > usize::from(!same_segment)
                {
                    self.cells.fault(row, Fault::new(format!("This row names no {what}, and none carries over from the row above. Fill it in.")));
                }
                return None;
            }
        }
        let written = [self.segment.as_str(), self.option.as_str()].join("\n");
        self.current = self.index.get(&written).copied().or_else(|| self.add_option(row, written));
        self.current
    }

    fn add_option(&mut self, row: &Row, written: String) -> Option<usize> {
        let names = [&self.segment, &self.option].map(|name| tidy_name(name));
        let index = *self.index.entry(names.join("\n")).or_insert(self.gathered.len());
        self.index.insert(written, index);
        if index == self.gathered.len() {
            let [segment, option] = names.map(|name| Some(name).filter(|name| !name.is_empty()));
            let options = self.options_per_segment.entry(segment.clone()).or_default();
            *options += 1;
            if let Err(refusal) = limits::OPTIONS
                .check(*options)
                .and(limits::SEGMENTS.check(self.options_per_segment.len() as u64))
            {
                self.cells.stop(row, refusal);
                return None;
            }
            self.gathered.push(Gathered { segment, option, ..Gathered::default() });
        }
        Some(index)
    }

    fn read_cost(&mut self, row: &Row, text: &str, index: usize) {
        let gathered = &mut self.gathered[index];
        text.clone_into(&mut gathered.cost_text);
        let Some(cost) = self.cells.cost(row, text) else { return };
        let first = *gathered.cost.get_or_insert(cost);
        if first != cost {
            let option = gathered
                .option
                .as_deref()
                .map_or("With no column headed “option”, this is one option. It".into(), quoted);
            self.cells.fault(row, Fault::new(format!("{option} has the cost {text} here, but {first} above. Give each option one cost.")));
        }
    }

    fn finish(mut self, mut reading: Reading, context: Context) -> Result<Reading, Refusal> {
        let schema = self.schema;
        let mut unmeasured = Vec::new();
        let all = if self.cells.faults.is_empty() { self.gathered } else { Vec::new() };
        for Gathered { segment, option, cost, delays, amounts, .. } in all {
            if schema.delays.is_empty() {
                reading.prices.extend(option.zip(cost).map(|(option, cost)| Price {
                    segment,
                    option,
                    cost,
                }));
                continue;
            }
            if delays.is_empty()
                || schema.binning.is_some() && amounts.iter().all(|&amount| amount == 0.0)
            {
                unmeasured.extend(option);
                continue;
            }
            let samples = match schema.binning {
                Some(mut binning) => {
                    binning.edge = if self.has_ranges {
                        Some(crate::input::header::Edge::Upper)
                    } else {
                        binning.edge
                    };
                    histogram::samples(
                        delays,
                        amounts,
                        binning,
                        context.overrides.sample_count,
                        &mut reading,
                    )?
                }
                None => Samples::new(delays)?,
            };
            reading.series.push(Series { segment, option, cost, samples: Arc::new(samples) });
        }
        if !unmeasured.is_empty() {
            self.cells.faults.push(Fault::new(format!(
                "There are no samples for {}. Add some, or remove the rows.",
                listed(&unmeasured)
            )));
        } else if reading.series.is_empty()
            && reading.prices.is_empty()
            && self.cells.faults.is_empty()
        {
            self.cells.faults.push(Fault::new("Every cell that should hold a number is empty. Fill them in, or leave this file out."));
        }
        reading.file.columns.clone_from(&schema.candidates);
        reading.file.column.clone_from(&schema.chosen);
        reading.file.has_two_shapes = schema.has_two_shapes;
        self.cells.finish(reading)
    }
}
