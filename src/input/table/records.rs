//! Reads the rows of a table whose schema is known.

use super::remarks::{remark_on_columns, remark_on_labels};
use crate::input::asking::question::Question;
use crate::input::reading::identities::fingerprint;
use crate::numeric::decimal;

use crate::input::values::charge::amounts;
use std::collections::BTreeSet;

use super::cells::{Cells, Kind};
use super::footer::{FOOTERS, is_footer};
use super::grid::{Delimiter, Row, Table};
use super::harvest::{Harvest, harvest};
use super::header::holds_data;
use super::owners::{Gathered, MOST_GROUPS, Owners, Unowned};
use super::schema::{Profile, Schema};
use super::status::Statuses;
use super::{histogram, quote_columns};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::{DecimalMark, Grouping};
use crate::input::reading::packets::{LOST, Packet, UNTIMED};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::clock;
use crate::input::values::name::tidy_name;
use crate::input::values::number;
use crate::input::values::outcome::means_missing;
use crate::input::values::unit::Unit;

struct Reader<'a> {
    schema: &'a Schema,
    cells: Cells<'a>,
    owners: Owners<'a>,
    statuses: Statuses<'a>,
    has_ranges: bool,
    /// Cells past the last heading can't be parts of earlier ones.
    may_run_on: bool,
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
        if statuses.has_partial_losses {
            reading.caution("Some rows lost a share of their packets. Only a row that lost all counts as a loss, so the confidence is too high.");
        }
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
            may_run_on: context.overrides.as_read,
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
        } else if schema.delays.len() == 1 && schema.binning.is_none() || schema.is_sum {
            self.read_packet(row, time, index);
        } else {
            self.read_delays(row, time, |_| index);
        }
    }

    #[inline]
    fn unit(&self, row: &Row, column: usize) -> Option<Unit> {
        self.schema
            .unit_column
            .and_then(|units| Unit::from_word(row.cell(units)))
            .or(self.schema.unit(column))
    }

    /// A row that is one packet.
    #[inline]
    fn read_packet(&mut self, row: &Row, time: f64, index: usize) {
        let column = self.schema.delays.start;
        let cell = row.cell(column);
        let number = self.schema.sequence.and_then(|column| sequence_number(row.cell(column)));
        // A packet that has a number or a time of sending was sent.
        let was_sent = number.is_some()
            || self.schema.sent.is_some_and(|sent| !means_missing(row.cell(sent.column)));
        let delay = if self.statuses.is_lost(row, column) {
            self.cells.samples += 1;
            Some(LOST)
        } else if self.schema.is_sum {
            Some(self.sum_of_parts(row))
        } else if was_sent && means_missing(cell) {
            Some(self.cells.presume_lost("A packet that was sent and has no delay counts as lost."))
        } else if let Some(sent) = self.schema.sent {
            self.cells.difference(row, row.cell(sent.column), cell, sent.unit)
        } else {
            self.cells.delay(row, cell, self.unit(row, column))
        };
        let Some(delay) = delay else { return };
        let gathered = &mut self.owners.gathered[index];
        gathered.packets.push(Packet { delay, time });
        if let Some(number) = number {
            gathered.numbers.push(number);
            gathered.runs.extend(
                self.schema.run.map(|column| fingerprint(row.cell(column).bytes().map(i64::from))),
            );
            if let Some((_, before)) =
                self.previous.replace((index, number)).filter(|previous| previous.0 != index)
            {
                self.changes += 1;
                self.continuations += u64::from(number > before);
            }
        }
    }

    /// A packet with no delay for one part never got through it.
    fn sum_of_parts(&mut self, row: &Row) -> f64 {
        let schema = self.schema;
        let parts = schema.delays.clone().filter(|&column| schema.holds_delays(column));
        decimal::tidy(
            parts
                .map(|column| {
                    self.cells.delay(row, row.cell(column), self.unit(row, column)).unwrap_or(LOST)
                })
                .sum(),
        )
    }

    /// A row of samples, or a histogram's bin. `owner` gives each column's option.
    fn read_delays(&mut self, row: &Row, time: f64, owner: impl Fn(usize) -> usize) {
        let schema = self.schema;
        let is_lost = self.statuses.is_lost(row, schema.delays.start);
        let is_whole = schema.delays.len() == 1 || schema.clock.is_some();
        let end = if is_whole { schema.delays.end } else { row.last_filled(schema.delays.end) };
        for column in (schema.delays.start..end).filter(|column| !schema.skipped.contains(column)) {
            let mut cell = if is_lost { "lost" } else { row.cell(column) };
            if let Some(binning) = schema.binning {
                if let Some(upper) = histogram::upper_end(cell) {
                    (cell, self.has_ranges) = (upper, true);
                }
                if means_missing(cell) && !means_missing(row.cell(binning.column)) {
                    self.cells.fault(
                        row,
                        Fault::new(
                            "This row has a count but no delay. Fill it in, or write “lost”.",
                        ),
                    );
                }
            }
            let Some(delay) = self.cells.delay(row, cell, self.unit(row, column)) else { continue };
            let gathered = &mut self.owners.gathered[owner(column)];
            if let Some(binning) = schema.binning {
                let Some(amount) = self.cells.amount(row, row.cell(binning.column)) else {
                    continue;
                };
                gathered.amounts.push(amount);
            }
            gathered.packets.push(Packet { delay, time });
        }
    }

    #[inline]
    fn read_cost(&mut self, row: &Row, index: usize) {
        let (schema, gathered) = (self.schema, &mut self.owners.gathered[index]);
        if schema.delays.is_empty() {
            let is_figure = |cell: &str| amounts(cell).all(|own| number::looks_numeric(own.text));
            self.unused_figures.extend(
                (0..row.width())
                    .filter(|&column| !schema.uses(column) && is_figure(row.cell(column))),
            );
        }
        let cells = || schema.pricing.all_columns().map(|column| row.cell(column));
        if cells().eq(gathered.cost_cells.iter().map(String::as_str)) {
            return;
        }
        gathered.cost_cells = cells().map(Into::into).collect();
        let Some(cost) = schema.pricing.read(row, &mut self.cells) else { return };
        let first = *gathered.cost.get_or_insert(cost);
        if let Some(both) = first.merged(cost) {
            gathered.cost = Some(both);
            return;
        }
        let option = gathered
            .option
            .as_deref()
            .map_or("With no column headed “option”, this is one option. It".into(), quoted);
        let conflict = format!("{option} has the cost {cost} here, but {first} above.");
        match schema.likely_case.as_ref().filter(|_| self.mixes_cases && schema.case.is_none()) {
            Some((_, name)) => {
                let message = format!(
                    "{conflict} If it is bought for each {}, treat that column as cases.",
                    quoted(name)
                );
                self.cells.stop(row, Fault::new(message).asking(Question::Cases(name.clone())));
            }
            None => {
                self.cells.fault(row, Fault::new(format!("{conflict} Give each option one cost.")))
            }
        }
    }
}

/// Wireshark writes `7/1792`, in both byte orders.
fn sequence_number(cell: &str) -> Option<i64> {
    cell.split(['/', '.']).next()?.parse().ok().filter(|number| (0..1 << 53).contains(number))
}
