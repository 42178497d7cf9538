//! What a format makes of one file.

pub mod account;
pub mod packets;
pub mod sequence;

use self::account::{FileReading, Note, Trip, Unmeasured};
use crate::input::asking::fault::Fault;
use crate::input::asking::overrides::Overrides;
use crate::input::dataset::given_rule::GivenRule;
use crate::input::dataset::rollout::Rollout;
use crate::model::saved::Saved;
use crate::model::{Price, Samples};

pub const ROUND_TRIPS: &str = "These times are round trips, and were taken as they are. 5QI budgets are one-way: to compare with one, halve the round trips, which assumes a symmetric path.";

/// One option's samples. Names that the file doesn't give come from its path.
pub struct Series {
    pub segment: Option<String>,
    pub option: Option<String>,
    pub case: Option<String>,
    pub cost: Option<Price>,
    pub samples: Samples,
}

impl Series {
    pub fn new(option: Option<String>, samples: Samples) -> Self {
        Self { segment: None, option, case: None, cost: None, samples }
    }
}

pub struct PriceRow {
    pub segment: Option<String>,
    pub option: String,
    pub case: Option<String>,
    /// A row with no cost still names its segment.
    pub cost: Option<Price>,
    pub quote: Option<Samples>,
}

#[derive(Default)]
pub struct Reading {
    pub file: FileReading,
    pub series: Vec<Series>,
    pub prices: Vec<PriceRow>,
    pub rules: Vec<GivenRule>,
    pub rollout: Rollout,
    /// Those with no file's name are about this file.
    pub notes: Vec<Note>,
    pub unmeasured: Vec<Unmeasured>,
    pub saved: Option<Saved>,
    pub name: Option<String>,
    /// The options in other segments that its packets passed through, as `SEGMENT/OPTION`.
    pub through: Vec<String>,
}

impl Reading {
    pub fn new(layout: &str) -> Self {
        Self {
            file: FileReading { layout: layout.into(), ..FileReading::default() },
            ..Self::default()
        }
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.add(Note::new("", text));
    }

    pub fn caution(&mut self, text: impl Into<String>) {
        self.add(Note::caution("", text));
    }

    fn add(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Takes over what was noted and offered before the file was read as a table.
    pub fn absorb(&mut self, earlier: Self) {
        earlier.notes.into_iter().for_each(|note| self.add(note));
        earlier
            .file
            .account
            .left_out
            .iter()
            .for_each(|kind| self.leave_out(&kind.reason, kind.count));
        (self.file.columns, self.file.column) = (earlier.file.columns, earlier.file.column);
    }

    pub fn leave_out(&mut self, reason: &str, count: u64) {
        self.file.account.leave_out(reason, count);
    }

    pub fn stored_samples(&self) -> u64 {
        self.series.iter().map(|series| series.samples.stored()).sum()
    }

    /// Enters what was read in the account.
    pub fn count_samples(&mut self) {
        let account = &mut self.file.account;
        for Series { samples, .. } in &self.series {
            let packets = samples.measured().unwrap_or(0);
            let lost = ((packets as f64 * samples.lost_share()).round() as u64).min(packets);
            account.arrived = account.arrived.saturating_add(packets - lost);
            account.lost = account.lost.saturating_add(lost);
            account.has_timestamps |= samples.timeline().is_some();
        }
        account.requirements = self.rollout.requirements.len() as u64;
        account.rules = self.rules.len() as u64;
        account.quotes = self.prices.iter().filter(|price| price.quote.is_some()).count() as u64;
        account.prices = self.prices.iter().filter(|price| price.cost.is_some()).count() as u64;
    }

    /// Halves round trips if the user says so, and either way says what the delays now are.
    pub fn settle_trip(&mut self, halve: bool) {
        if self.series.is_empty() || self.saved.is_some() {
            return;
        }
        let trip = self.file.account.trip;
        self.file.can_halve = trip != Trip::OneWay;
        self.file.trip = if halve { Trip::OneWay } else { trip };
        match (trip, halve) {
            (Trip::OneWay, true) => self.note("These delays are one-way, and were not halved."),
            (_, true) => {
                self.series.iter_mut().for_each(|series| series.samples.halve());
                self.caution("Round trips were halved to give one-way delays, as 5QI budgets are. That assumes a symmetric path, and a 5G uplink is often slower than its downlink. A loss in either direction counts.");
            }
            (Trip::Round, false) => self.caution(ROUND_TRIPS),
            (_, false) => {}
        }
    }
}

pub enum Refusal {
    /// Something other than measurements; the reason completes "This file …".
    NoData(String),
    /// Not a kind of file that holds any, though its name may promise some.
    Foreign(String),
    Faults(Vec<Fault>),
}

impl Refusal {
    /// For a file that was read in another form than it was written in.
    pub fn relocated(self, relocate: impl Fn(Fault) -> Fault) -> Self {
        match self {
            Self::Faults(faults) => Self::Faults(faults.into_iter().map(relocate).collect()),
            other => other,
        }
    }
}

impl<F: Into<Fault>> From<F> for Refusal {
    fn from(fault: F) -> Self {
        Self::Faults(vec![fault.into()])
    }
}

/// What reading a file needs besides the file.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub overrides: &'a Overrides,
    /// Samples in the files before this one.
    pub samples_before: u64,
    /// The file came with others, so it may be no data at all.
    pub bundled: bool,
    /// Its name calls it a summary or an overview.
    pub is_named_summary: bool,
    pub progress: &'a dyn Fn(f64),
}
