//! Reads the rows of a table whose schema is known.

mod costs;
mod packets;

use std::collections::BTreeSet;

use super::cells::{Cells, Kind};
use super::footer::{FOOTERS, is_footer};
use super::grid::{Delimiter, Row, Table};
use super::harvest::{Harvest, harvest};
use super::header::holds_data;
use super::owners::{Gathered, MOST_GROUPS, Owners, Unowned};
use super::price_columns::Pricing;
use super::quote_columns;
use super::remarks::{remark_on_columns, remark_on_labels};
use super::schema::{Profile, Schema};
use super::status::Statuses;
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::{DecimalMark, Grouping};
use crate::input::asking::question::Question;
use crate::input::reading::packets::UNTIMED;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::name::tidy_name;
use crate::input::values::{clock, list, number};

struct Reader<'a> {
    schema: &'a Schema,
    cells: Cells<'a>,
    owners: Owners<'a>,
    statuses: Statuses<'a>,
    has_ranges: bool,
    /// For each option that is a column: the rows that ended before it, since its last value.
    short_rows: Vec<u64>,
    /// Cells past the last heading can't be parts of earlier ones.
    may_run_on: bool,
    /// What was taken for the only option's cost changes from row to row.
    has_varying_cost: bool,
    /// One option's rows differ in the column that looks like cases.
    mixes_cases: bool,
    /// The same for each of the schema's other labels.
    mixes_labels: Vec<bool>,
    /// In a price list: the columns that nothing uses, and that have figures.
    unused_figures: BTreeSet<usize>,
    /// The last row's option and sequence number.
    previous: Option<(usize, i64)>,
    /// How often the option changed, and how often the numbers ran on across the change.
    changes: u64,
    continuations: u64,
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
            Kind::Cost => schema.pricing.columns.iter().find_map(|own| mark(own.0)),
            Kind::Measured => delays
                .filter(|column| !schema.skipped.contains(column))
                .chain(schema.binning.map(|binning| binning.column))
                .chain(schema.quotes.iter().map(|quote| quote.column))
                .find_map(mark),
        };
        if found.is_some() && !table.is_remark(row) {
            return found;
        }
    }
    None
}

pub fn read(
    table: Table,
    mut schema: Schema,
    profile: Profile,
    context: Context,
    mut reading: Reading,
) -> Result<Reading, Refusal> {
    let find_mark = |kind| first_mark(table, &schema, kind);
    let mut reader = Reader::new(&schema, Cells::new(table, context, &find_mark), context);
    // Tabs stand in no name or number.
    reader.may_run_on |= table.delimiter == Delimiter::Byte(b'\t')
        && schema.option.is_none()
        && schema.header.is_some();
    let most_groups = if schema.groups.is_empty() || context.overrides.group.is_some() {
        usize::MAX
    } else {
        MOST_GROUPS
    };
    let mut rows = table.rows(schema.start);
    while let Some(row) = rows.next().filter(|row| reader.cells.proceed(row)) {
        if table.is_remark(row) {
            // HdrHistogram's footer ends the table, whatever a load tool prints after it.
            if row.cell(0).starts_with("#[") && schema.binning.is_some() {
                break;
            }
            let has_numbers = holds_data(row) && row.width() > schema.delays.start;
            reader.cells.leave_out(if has_numbers {
                "commented lines with numbers in them"
            } else {
                "comments and ruled lines"
            });
        } else if let Some(reason) = reader.reason_to_skip(row).or_else(|| profile.left_out?(row)) {
            reader.cells.leave_out(reason);
        } else {
            reader.read_row(row);
        }
        if reader.owners.gathered.len() > most_groups && reader.owners.option_count() > most_groups
        {
            reading.caution(format!("The rows fall into more than {MOST_GROUPS} groups, and were pooled. If those are options, choose the column to group by."));
            reading.file.grouping = Some(Grouping::Pooled);
            schema.groups.clear();
            return read(table, schema, profile, context, reading);
        }
    }
    if reader.has_varying_cost && context.overrides.column.is_some() {
        reading.note("Its prices change from row to row, and were left out.");
        schema.pricing = Pricing::default();
        return read(table, schema, profile, context, reading);
    }
    let Reader {
        mut cells,
        owners,
        statuses,
        has_ranges,
        changes,
        continuations,
        mixes_cases,
        mixes_labels,
        unused_figures,
        ..
    } = reader;
    cells.faults.extend(statuses.questions(|offset| table.line_at(offset)));
    if cells.faults.is_empty() && cells.clocks.fault().is_none() {
        let shares_numbers = changes > 2 && 4 * continuations > 3 * changes;
        let found = Harvest { gathered: owners.gathered, has_ranges, shares_numbers };
        harvest(found, &schema, context, &mut reading)?;
        if schema.clock.is_some()
            && schema.delays.len() == 1
            && schema.metric.is_none()
            && profile.layout.is_none()
        {
            reading.assumptions.empty_attempts = cells.empty;
        }
        statuses.tell(&mut reading);
        remark_on_labels(&schema, &mixes_labels, &mut reading);
        remark_on_columns(&schema, mixes_cases, &unused_figures, &mut reading);
    }
    cells.finish(reading)
}

impl<'a> Reader<'a> {
    fn new(schema: &'a Schema, mut cells: Cells<'a>, context: Context<'a>) -> Self {
        cells.is_probed =
            schema.binning.is_none() && (schema.option.is_none() || cells.clocks.is_settled());
        let mut owners = Owners::new(schema);
        let named =
            |name: &String| Gathered { option: Some(tidy_name(name)), ..Gathered::default() };
        owners.gathered.extend(schema.column_options.iter().map(named));
        let statuses = Statuses::new(&schema.outcomes, context.overrides);
        Self {
            schema,
            cells,
            owners,
            statuses,
            has_ranges: false,
            short_rows: vec![0; schema.column_options.len()],
            may_run_on: context.overrides.as_read,
            has_varying_cost: false,
            mixes_cases: false,
            mixes_labels: vec![false; schema.labels.len()],
            unused_figures: BTreeSet::new(),
            previous: None,
            changes: 0,
            continuations: 0,
        }
    }

    #[inline]
    fn reason_to_skip(&self, row: &Row) -> Option<&'static str> {
        let schema = self.schema;
        let column = schema.option.unwrap_or(schema.delays.start);
        let is_header = schema.header.as_ref().is_some_and(|header| {
            row.cell(column).eq_ignore_ascii_case(header.cell(column))
                && row.cells().zip(header.cells()).take(8).all(|(a, b)| a.eq_ignore_ascii_case(b))
        });
        if is_header {
            Some("repeated headings")
        } else if schema
            .metric
            .as_ref()
            .is_some_and(|metric| row.cell(metric.column) != metric.name)
        {
            Some("rows of other metrics")
        } else if self.statuses.is_ignored(row) {
            Some("rows with a status that you ignore")
        } else if schema.option.is_none()
            && schema.delays.end == usize::MAX
            && row.width() == 1
            && !holds_data(row)
        {
            Some("titles of runs")
        } else {
            is_footer(row, schema).then_some(FOOTERS)
        }
    }

    fn read_row(&mut self, row: &Row) {
        let schema = self.schema;
        if schema.delays.end != usize::MAX && row.len() > schema.width && !self.may_run_on {
            let last = row.cell(row.width() - 1);
            if row.width() > schema.width && number::looks_numeric(last) {
                let message = format!(
                    "This row has more cells than the table has columns, ending in {}. If a name or number holds the delimiter, put it in quotes.",
                    quoted(last)
                );
                let question = schema.option.is_none().then_some(Question::AsRead);
                return self.cells.stop(row, Fault { question, ..Fault::new(message) });
            }
        }
        let time = schema
            .clock
            .and_then(|clock| clock::instant(row.cell(clock.column), clock.unit))
            .map_or(UNTIMED, clock::seconds);
        if !schema.column_options.is_empty() {
            return self.read_delays(row, time, |column| column - schema.delays.start);
        }
        let index = match self.owners.of(row) {
            Ok(index) => index,
            Err(Unowned::Title) => return,
            Err(Unowned::Footer) => return self.cells.leave_out(FOOTERS),
            Err(Unowned::Nameless(fault)) => return self.cells.fault(row, fault),
            Err(Unowned::TooMany(refusal)) => return self.cells.stop(row, refusal),
        };
        if let Some((column, _)) = schema.likely_case {
            let (first, cell) = (&mut self.owners.gathered[index].likely_case, row.cell(column));
            self.mixes_cases |=
                !cell.is_empty() && first.get_or_insert_with(|| cell.into()) != cell;
        }
        let firsts = &mut self.owners.gathered[index].labels;
        firsts.resize(schema.labels.len(), String::new());
        for ((first, mixes), (column, _)) in
            firsts.iter_mut().zip(&mut self.mixes_labels).zip(&schema.labels)
        {
            let cell = row.cell(*column);
            if first.is_empty() {
                cell.clone_into(first);
            }
            *mixes |= !cell.is_empty() && first != cell;
        }
        if schema.has_prices() {
            self.read_cost(row, index);
        }
        if let Some(quote) = quote_columns::read(&schema.quotes, row, &mut self.cells) {
            if self.owners.gathered[index].quote.get_or_insert_with(|| quote.clone()).quote()
                != quote.quote()
            {
                self.cells.fault(
                    row,
                    Fault::new("This option has another quote above. Give each option one."),
                );
            }
        } else if let Some(items) =
            schema.has_lists.then(|| list::items(row.cell(schema.delays.start))).flatten()
        {
            self.read_list(row, items, index);
        } else if schema.delays.len() == 1 && schema.binning.is_none() || schema.is_sum {
            self.read_packet(row, time, index);
        } else {
            self.read_delays(row, time, |_| index);
        }
    }
}
