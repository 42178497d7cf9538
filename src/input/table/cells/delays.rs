//! A delay from one cell, or from two times.

use super::{Cells, Kind};
use crate::input::asking::fault::{Fault, quoted};
use crate::input::asking::overrides::DecimalMark;
use crate::input::reading::packets::LOST;
use crate::input::table::footer::FOOTERS;
use crate::input::table::grid::Row;
use crate::input::values::clock;
use crate::input::values::number::{self, SUMMARY_FORMULA};
use crate::input::values::outcome::{means_lost, means_missing, tells_of_failure};
use crate::input::values::unit::Unit;
use crate::model::limits;

impl Cells<'_> {
    pub fn loses_empty_cells(&self) -> bool {
        self.context.overrides.marks_loss("")
    }

    /// In ms; infinite for a lost packet; `None` for an empty or faulty cell.
    #[inline]
    pub fn delay(&mut self, row: &Row, cell: &str, column_unit: Option<Unit>) -> Option<f64> {
        let (value, own_unit) = match number::plain(cell) {
            _ if self.context.overrides.marks_loss(cell) => (LOST, None),
            _ if self.context.overrides.ignores(cell) => {
                self.caution("Some cells were left out as you chose. If they hide slow or lost packets, the confidence is too high.");
                self.leave_out("values that you ignore");
                return None;
            }
            Some((value, point)) if !point || self.marks[0] == Some(DecimalMark::Point) => {
                (value, None)
            }
            _ => self.unusual_delay(row, cell, column_unit)?,
        };
        let unit = own_unit.or(self.context.overrides.unit).or(column_unit);
        self.assumed_ms |= unit.is_none() && value.is_finite();
        self.unit = self.unit.or(unit);
        let delay = unit.map_or(value, |unit| unit.to_ms(value.abs()).copysign(value));
        if delay > limits::LONGEST_DELAY_MS && value.is_finite() {
            let message = format!(
                "The delay {} is over 30 years. If this column holds timestamps, choose another.",
                quoted(cell)
            );
            self.stop(row, Fault::new(message));
            return None;
        }
        self.corrected(row, delay)
    }

    #[inline]
    fn corrected(&mut self, row: &Row, delay: f64) -> Option<f64> {
        self.samples += 1;
        self.clocks.corrected(delay, || Some(self.table.line_at(row.start)))
    }

    fn unusual_delay(
        &mut self,
        row: &Row,
        cell: &str,
        column_unit: Option<Unit>,
    ) -> Option<(f64, Option<Unit>)> {
        if means_missing(cell) {
            self.empty += 1;
            return None;
        }
        if means_lost(cell) || cell.len() > 8 && tells_of_failure(cell) {
            return Some((LOST, None));
        }
        if cell == SUMMARY_FORMULA {
            self.leave_out(FOOTERS);
            return None;
        }
        let parts = number::parts(cell).filter(|parts| parts.prefix.is_empty());
        let unit = parts.as_ref().and_then(|parts| Unit::from_word(parts.suffix));
        let parts = parts.filter(|parts| parts.suffix.is_empty() || unit.is_some());
        if let Some(delay) = parts.is_none().then(|| clock::duration(cell)).flatten() {
            return Some((delay, Some(Unit::Ms)));
        }
        let taken_in = unit.or(self.context.overrides.unit).or(column_unit);
        if let Some(value) =
            parts.as_ref().filter(|own| own.negative && self.is_probed).and(number::value(cell))
        {
            if value == -1.0 && !self.clocks.is_settled() {
                self.caution("A delay of -1 counts as a lost packet.");
                return Some((LOST, None));
            }
            // A whole number may be a logger's mark for a loss, until there are others unlike it.
            if value.fract() != 0.0
                || self.clocks.is_settled()
                || *self.first_negative.get_or_insert(value) != value
            {
                return Some((value, unit));
            }
            let ms = -taken_in.unwrap_or(Unit::Ms).to_ms(-value);
            self.clocks.count_negative(ms, || Some(self.table.line_at(row.start)));
        }
        self.has_fine_unit = matches!(taken_in, Some(Unit::Us | Unit::Ns));
        let advice = "Write a number such as 7.5, or “lost” for a packet that never arrived.";
        Some((self.number(row, cell, parts, Kind::Measured, "delay", advice)?, unit))
    }

    /// The delay from the time of sending to that of arrival, which a lost packet has as 0 or -1.
    pub fn difference(
        &mut self,
        row: &Row,
        sent: &str,
        received: &str,
        unit: Option<Unit>,
    ) -> Option<f64> {
        if means_missing(sent) {
            self.caution("Rows with no time of sending were left out.");
            self.leave_out("rows with no time of sending");
            return None;
        }
        let is_marker = means_lost(received) || self.context.overrides.marks_loss(received);
        if is_marker || number::value(received).is_some_and(|time| time <= 0.0) {
            return Some(self.presume_lost("A packet with no time of arrival counts as lost."));
        }
        let Some((sent, received)) = clock::instant(sent, unit).zip(clock::instant(received, unit))
        else {
            let message = format!(
                "{} and {} are not two times. Correct them, or remove the row.",
                quoted(sent),
                quoted(received)
            );
            self.fault(row, Fault::new(message));
            return None;
        };
        self.unit = unit;
        let delay = Unit::Ns.to_ms((received - sent).abs() as f64);
        self.corrected(row, if received < sent { -delay } else { delay })
    }
}
