//! Reads a table's numeric cells, and keeps track of faults and assumptions.

use super::footer::FOOTERS;
use super::grid::{Delimiter, Row, Table};
use crate::input::asking::fault::{Fault, MOST_FAULTS, quoted};
use crate::input::asking::overrides::DecimalMark;
use crate::input::asking::question::Question;
use crate::input::reading::account::Account;
use crate::input::reading::clocks::Clocks;
use crate::input::reading::packets::LOST;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::charge::{Amount, Charge, amounts, is_same_currency, usual_sign};
use crate::input::values::clock;
use crate::input::values::number::{self, NO_RESULT, Parts, SUMMARY_FORMULA, Unreadable};
use crate::input::values::outcome::{means_lost, means_missing, tells_of_failure};
use crate::input::values::unit::Unit;
use crate::model::{Price, limits};
use crate::numeric::display::counted;

/// Costs often come from another source than delays, so each kind has its own decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Measured,
    Cost,
}

/// Finds the first cell of a kind that gives its decimal mark away.
pub type MarkFinder<'a> = &'a dyn Fn(Kind) -> Option<DecimalMark>;

pub struct Cells<'a> {
    table: Table<'a>,
    context: Context<'a>,
    find_mark: MarkFinder<'a>,
    marks: [Option<DecimalMark>; 2],
    currency: Option<String>,
    pub unit: Option<Unit>,
    assumed_ms: bool,
    /// The delays are in µs or ns, which run into thousands and seldom have decimals.
    has_fine_unit: bool,
    pub clocks: Clocks,
    /// A probe wrote it, so a negative delay means something. In a table that someone typed, it may be a slip.
    pub is_probed: bool,
    first_negative: Option<f64>,
    pub samples: u64,
    pub empty: u64,
    pub faults: Vec<Fault>,
    notes: Vec<String>,
    cautions: Vec<String>,
    account: Account,
    /// Reading on would be pointless.
    stopped: bool,
    reported_offset: usize,
}

impl<'a> Cells<'a> {
    pub fn new(table: Table<'a>, context: Context<'a>, find_mark: MarkFinder<'a>) -> Self {
        Self {
            table,
            context,
            find_mark,
            marks: [context.overrides.decimal; 2],
            currency: None,
            unit: None,
            assumed_ms: false,
            has_fine_unit: false,
            clocks: Clocks::new(context.overrides),
            samples: 0,
            empty: 0,
            faults: Vec::new(),
            notes: Vec::new(),
            cautions: Vec::new(),
            account: Account::default(),
            is_probed: false,
            first_negative: None,
            stopped: false,
            reported_offset: 0,
        }
    }

    pub fn fault(&mut self, row: &Row, fault: impl Into<Fault>) {
        if !self.stopped {
            self.faults.push(fault.into().on_line(self.table.line_at(row.start)));
            self.stopped = self.faults.len() >= MOST_FAULTS;
        }
    }

    pub fn stop(&mut self, row: &Row, fault: impl Into<Fault>) {
        self.fault(row, fault);
        self.stopped = true;
    }

    pub fn leave_out(&mut self, reason: &str) {
        self.account.leave_out(reason, 1);
    }

    fn caution(&mut self, text: &str) {
        if !self.cautions.iter().any(|known| known == text) {
            self.cautions.push(text.into());
        }
    }

    pub fn presume_lost(&mut self, reason: &str) -> f64 {
        self.caution(reason);
        self.samples += 1;
        LOST
    }

    /// Reports progress, and says whether to read this row.
    #[inline]
    pub fn proceed(&mut self, row: &Row) -> bool {
        if row.start - self.reported_offset > 1 << 21 {
            self.reported_offset = row.start;
            (self.context.progress)(row.start as f64 / self.table.text.len() as f64);
        }
        if let Err(refusal) = limits::SAMPLES.check(self.context.samples_before + self.samples) {
            self.stop(row, refusal);
        }
        if row.end == self.table.text.len() {
            let text = &self.table.text[row.start..];
            if text.trim_end().contains('\n') && text.matches('"').count() % 2 == 1 {
                self.stop(
                    row,
                    Fault::new(
                        "A quotation mark opens here and never closes. Close it or remove it.",
                    ),
                );
            }
        }
        !self.stopped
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
        }
        self.has_fine_unit = matches!(
            unit.or(self.context.overrides.unit).or(column_unit),
            Some(Unit::Us | Unit::Ns)
        );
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

    /// `charge` is how often it is paid, unless the cell says that itself.
    pub fn price(&mut self, row: &Row, cell: &str, charge: Option<Charge>) -> Option<Price> {
        if means_missing(cell) || cell == SUMMARY_FORMULA {
            return None;
        }
        let price =
            amounts(cell).try_fold(Price::default(), |sum, Amount { text, charge: own }| {
                let parts = number::parts(text).filter(|parts| parts.currency().is_some());
                parts
                    .as_ref()
                    .and_then(Parts::currency)
                    .into_iter()
                    .for_each(|sign| self.take_currency(row, sign));
                let amount = self.number(
                    row,
                    text,
                    parts,
                    Kind::Cost,
                    "cost",
                    "Write a number such as 4.50.",
                )?;
                Some(sum.plus(own.or(charge).unwrap_or(Charge::Once).price(amount)))
            })?;
        price.checked().map_err(|error| self.fault(row, error)).ok()
    }

    pub fn take_currency(&mut self, row: &Row, sign: &str) {
        match &self.currency {
            _ if sign.is_empty() => {}
            None => self.currency = Some(usual_sign(sign)),
            Some(first) if is_same_currency(first, sign) => {}
            Some(first) => {
                let message = format!(
                    "This cost is in {sign}, but an earlier one is in {first}. Use one currency."
                );
                self.fault(row, Fault::new(message));
            }
        }
    }

    pub fn quantity(&mut self, row: &Row, cell: &str) -> Option<f64> {
        let parts = number::parts(cell)
            .filter(|parts| parts.prefix.is_empty() && ["", "x", "×"].contains(&parts.suffix));
        self.number(row, cell, parts, Kind::Cost, "quantity", "Write how many are bought.")
    }

    /// In km.
    pub fn length(&mut self, row: &Row, cell: &str) -> Option<f64> {
        let parts = number::parts(cell)
            .filter(|parts| parts.prefix.is_empty() && ["", "km"].contains(&parts.suffix));
        self.number(
            row,
            cell,
            parts,
            Kind::Measured,
            "length",
            "Write a number of km, such as 120.",
        )
    }

    /// A histogram's count or share.
    pub fn amount(&mut self, row: &Row, cell: &str) -> Option<f64> {
        let parts = number::parts(cell)
            .filter(|parts| parts.prefix.is_empty() && ["", "%"].contains(&parts.suffix));
        // With no mark known yet, a count of "1,200" is in thousands.
        let is_grouped = self.marks[0].is_none()
            && number::mark_of(cell).is_none()
            && cell.contains(',')
            && self.table.delimiter == Delimiter::Byte(b',');
        let whole = parts
            .as_ref()
            .filter(|_| is_grouped)
            .and_then(|parts| parts.value(DecimalMark::Point).ok());
        if whole.is_some_and(|count| count >= 0.0) {
            return whole;
        }
        self.number(
            row,
            cell,
            parts,
            Kind::Measured,
            "count",
            "Write how many packets had this delay.",
        )
    }

    fn number(
        &mut self,
        row: &Row,
        cell: &str,
        parts: Option<Parts>,
        kind: Kind,
        what: &str,
        advice: &str,
    ) -> Option<f64> {
        if cell == NO_RESULT {
            let message = format!(
                "This {what} is a formula that was saved without its result. Open the workbook in a spreadsheet program, and save it again."
            );
            let question = (what == "delay").then(|| Question::Ignoring(NO_RESULT.into()));
            self.stop(row, Fault { question, ..Fault::new(message) });
            return None;
        }
        let mark = match &parts {
            Some(parts) if parts.has_separator() => self.mark(row, cell, parts, kind)?,
            _ => DecimalMark::Point,
        };
        let problem = match parts.ok_or(Unreadable::NotANumber).and_then(|parts| parts.value(mark))
        {
            Ok(value) if value >= 0.0 => return Some(value),
            Ok(_) if what == "delay" => {
                "is negative. Correct it, or write “lost” if it stands for a lost packet.".into()
            }
            Ok(_) => "is negative. It must be 0 or more.".into(),
            Err(Unreadable::NotANumber) => format!("is not a number. {advice}"),
            Err(Unreadable::WrongMark) => format!(
                "doesn't fit the decimal mark “{}” of the others. Use one mark throughout.",
                mark.character()
            ),
        };
        let mut fault = Fault::new(format!("The {what} {} {problem}", quoted(cell)));
        let could_mark_loss = !cell.contains(|c: char| c.is_ascii_digit())
            || cell.parse::<i64>().is_ok()
            || cell == "-1.0";
        fault.question =
            (what == "delay" && could_mark_loss).then(|| Question::LossMarker(cell.into()));
        // One answer settles every cell that holds the same.
        if fault.question.is_none()
            || self.faults.iter().all(|known| known.question != fault.question)
        {
            self.fault(row, fault);
        }
        None
    }

    fn mark(&mut self, row: &Row, cell: &str, parts: &Parts, kind: Kind) -> Option<DecimalMark> {
        if let Some(mark) = self.marks[kind as usize] {
            return Some(mark);
        }
        let other = if kind == Kind::Cost { Kind::Measured } else { Kind::Cost };
        let shown = number::mark_of(cell).or_else(|| (self.find_mark)(kind));
        let mark = shown.or(self.marks[other as usize]).or_else(|| (self.find_mark)(other));
        self.marks[kind as usize] = mark.or_else(|| self.presumed_mark(row, cell, parts));
        self.marks[kind as usize]
    }

    /// For a file in which every number with a separator looks like `1,234`.
    fn presumed_mark(&mut self, row: &Row, cell: &str, parts: &Parts) -> Option<DecimalMark> {
        let has_comma = parts.digits.contains(',');
        let semicolons = self.table.delimiter == Delimiter::Byte(b';');
        let is_text = self.table.text[row.start..row.end].contains(&format!("\"{cell}\""));
        let mark = match parts.currency() {
            Some("$" | "£" | "¥") if has_comma => DecimalMark::Point,
            Some("€") if !has_comma && semicolons => DecimalMark::Comma,
            _ if parts.value(DecimalMark::Point).is_err() => DecimalMark::Point,
            _ if !(has_comma || semicolons || self.has_fine_unit && is_text) => DecimalMark::Point,
            _ if has_comma && semicolons => DecimalMark::Comma,
            _ => {
                let message = format!(
                    "The separator in {} may mark decimals or thousands, and no other number tells which. Choose the decimal mark.",
                    quoted(cell)
                );
                self.stop(row, Fault::new(message).asking(Question::DecimalMark));
                return None;
            }
        };
        if let Ok(value) = parts.value(mark) {
            let text = format!(
                "{} was read as {value}; no number in the file shows its decimal mark for certain.",
                quoted(cell)
            );
            // Three decimals after a point are common, and nearly always just that.
            if has_comma || mark == DecimalMark::Comma || self.has_fine_unit {
                self.caution(&text)
            } else {
                self.notes.push(text)
            }
        }
        Some(mark)
    }

    pub fn finish(mut self, mut reading: Reading) -> Result<Reading, Refusal> {
        if let Some(fault) = self.clocks.fault() {
            self.faults = vec![fault];
        }
        self.clocks.tell(&mut reading);
        if !self.faults.is_empty() {
            return Err(Refusal::Faults(self.faults));
        }
        self.notes.into_iter().for_each(|text| reading.note(text));
        self.cautions.into_iter().for_each(|text| reading.caution(text));
        reading.assumptions.is_unit_assumed = self.assumed_ms;
        if self.assumed_ms
            && (!reading.series.is_empty()
                || reading.prices.iter().any(|price| price.quote.is_some()))
        {
            reading.note("No unit is given, so delays were taken as ms.");
        }
        if let Some(unit) = self.unit.filter(|&unit| unit != Unit::Ms) {
            reading.note(format!("Delays in {} were converted to ms.", unit.symbol()));
        }
        if self.marks.contains(&Some(DecimalMark::Comma)) {
            reading.note("The comma was read as the decimal mark.");
        }
        if self.empty > 0 {
            reading.caution(format!(
                "Skipped {}: an empty cell is neither a sample nor a lost packet. If it stands for a loss, make “empty” the loss marker.",
                counted(self.empty, "empty delay")
            ));
        }
        reading.leave_out("empty delays", self.empty);
        self.account.left_out.iter().for_each(|kind| reading.leave_out(&kind.reason, kind.count));
        reading.file.unit = (!reading.series.is_empty()).then(|| self.unit.unwrap_or(Unit::Ms));
        reading.rollout.currency = self.currency;
        reading.file.decimal = Some(self.marks[0].or(self.marks[1]).unwrap_or(DecimalMark::Point));
        Ok(reading)
    }
}
