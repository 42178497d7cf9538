//! The packets of one row.

use super::Reader;
use crate::input::asking::fault::Fault;
use crate::input::reading::identities::fingerprint;
use crate::input::reading::packets::{LOST, Packet, UNTIMED};
use crate::input::table::grid::Row;
use crate::input::table::histogram;
use crate::input::values::outcome::means_missing;
use crate::input::values::unit::Unit;
use crate::numeric::decimal;

impl Reader<'_> {
    #[inline]
    fn unit(&self, row: &Row, column: usize) -> Option<Unit> {
        self.schema
            .unit_column
            .and_then(|units| Unit::from_word(row.cell(units)))
            .or(self.schema.unit(column))
    }

    /// A row that is one packet.
    #[inline]
    pub(super) fn read_packet(&mut self, row: &Row, time: f64, index: usize) {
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

    fn sum_of_parts(&mut self, row: &Row) -> f64 {
        let schema = self.schema;
        let parts = schema.delays.clone().filter(|&column| schema.holds_delays(column));
        let part = |column: usize| match row.cell(column) {
            cell if means_missing(cell) => self
                .cells
                .presume_lost("A packet with no delay for one of its parts counts as lost."),
            cell => self.cells.delay(row, cell, self.unit(row, column)).unwrap_or(LOST),
        };
        decimal::tidy(parts.map(part).sum())
    }

    /// A cell with a run of packets. The row's time is not theirs.
    pub(super) fn read_list<'c>(
        &mut self,
        row: &Row,
        items: impl Iterator<Item = &'c str>,
        index: usize,
    ) {
        let column = self.schema.delays.start;
        let (has_failed, unit) = (self.statuses.is_lost(row, column), self.unit(row, column));
        let packets = &mut self.owners.gathered[index].packets;
        let before = packets.len();
        let delays = items.filter_map(|item| self.cells.delay(row, item, unit));
        packets.extend(delays.map(|delay| Packet { delay, time: UNTIMED }));
        if has_failed && packets.delays[before..].iter().all(|delay| delay.is_finite()) {
            let delay = self
                .cells
                .presume_lost("A failed run that lists no loss counts as one lost packet.");
            packets.push(Packet { delay, time: UNTIMED });
        }
    }

    /// A row of samples, or a histogram's bin. `owner` gives each column's option.
    pub(super) fn read_delays(&mut self, row: &Row, time: f64, owner: impl Fn(usize) -> usize) {
        let schema = self.schema;
        let has_failed = self.statuses.is_lost(row, schema.delays.start);
        let are_gaps_lost = !schema.column_options.is_empty() && self.cells.loses_empty_cells();
        let is_whole =
            schema.delays.len() == 1 || schema.clock.is_some() || has_failed || are_gaps_lost;
        let end = if is_whole { schema.delays.end } else { row.last_filled(schema.delays.end) };
        // A column may be shorter than others, so its blanks count only once it goes on.
        for (column, blanks) in schema.delays.clone().zip(&mut self.short_rows) {
            match column < end {
                true => self.cells.empty += std::mem::take(blanks),
                false => *blanks += u64::from(schema.holds_delays(column)),
            }
        }
        for column in (schema.delays.start..end).filter(|column| !schema.skipped.contains(column)) {
            // Of several options, a row's status doesn't say which one failed.
            let has_own_delay =
                !schema.column_options.is_empty() && !means_missing(row.cell(column));
            if has_failed && has_own_delay {
                self.cells.caution("Some rows tell of a failure, but not of whose. Only their empty cells count as lost.");
            }
            let mut cell = if has_failed && !has_own_delay { "lost" } else { row.cell(column) };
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
}

/// Wireshark writes `7/1792`, in both byte orders.
fn sequence_number(cell: &str) -> Option<i64> {
    cell.split(['/', '.']).next()?.parse().ok().filter(|number| (0..1 << 53).contains(number))
}
