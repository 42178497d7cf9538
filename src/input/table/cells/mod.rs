//! Reads a table's numeric cells, and keeps track of faults and assumptions.

mod delays;
mod figures;
mod numbers;

use super::grid::{Row, Table};
use crate::input::asking::fault::{Fault, MOST_FAULTS};
use crate::input::asking::overrides::DecimalMark;
use crate::input::reading::account::Account;
use crate::input::reading::clocks::Clocks;
use crate::input::reading::packets::LOST;
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::values::unit::Unit;
use crate::model::limits;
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

    pub fn caution(&mut self, text: &str) {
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
