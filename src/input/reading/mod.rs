//! What a format makes of one file.

pub mod account;
pub mod clocks;
pub mod identities;
mod markers;
mod outline;
pub mod packets;
pub mod plausibility;
pub mod sequence;

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use self::account::{FileReading, Note, Trip, Unmeasured};
use self::identities::Identities;
use crate::input::asking::fault::Fault;
use crate::input::asking::glimpse::SketchedColumn;
use crate::input::asking::overrides::Overrides;
use crate::input::dataset::given_rule::GivenRule;
use crate::input::dataset::rollout::Rollout;
use crate::model::saved::Saved;
use crate::model::{Price, Samples, SamplesFields};

pub const ROUND_TRIPS: &str = "These times are round trips, and were taken as they are. 5QI budgets are one-way: to compare with one, halve the round trips, which assumes a symmetric path.";

/// One option's samples. Names that the file doesn't give come from its path.
#[derive(Serialize, Deserialize)]
pub struct Series {
    pub segment: Option<String>,
    pub option: Option<String>,
    pub case: Option<String>,
    pub cost: Option<Price>,
    #[serde(with = "SamplesFields")]
    pub samples: Samples,
    pub identities: Identities,
}

impl Series {
    pub fn new(option: Option<String>, samples: Samples) -> Self {
        Self {
            segment: None,
            option,
            case: None,
            cost: None,
            samples,
            identities: Identities::default(),
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct PriceRow {
    pub segment: Option<String>,
    pub option: String,
    pub case: Option<String>,
    /// A row with no cost still names its segment.
    pub cost: Option<Price>,
    #[serde(with = "as_quote")]
    pub quote: Option<Samples>,
}

/// A quote's samples follow from the quote.
mod as_quote {
    use serde::de::Error;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::model::Samples;

    pub fn serialize<S: Serializer>(own: &Option<Samples>, out: S) -> Result<S::Ok, S::Error> {
        own.as_ref().and_then(Samples::quote).serialize(out)
    }

    pub fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Option<Samples>, D::Error> {
        Option::deserialize(from)?.map(Samples::quoted).transpose().map_err(D::Error::custom)
    }
}

/// What the reader took for granted, for the test of plausibility to weigh.
#[derive(Default, Serialize, Deserialize)]
pub struct Assumptions {
    /// Nothing gave the unit, so it was taken as ms.
    pub is_unit_assumed: bool,
    /// Losses that only gaps in a column of numbers show.
    pub inferred_losses: u64,
    /// Rows that have a time and no delay, and were skipped.
    pub empty_attempts: u64,
    /// A column that was taken for counts, though its rows look like single packets.
    pub doubtful_counts: Option<String>,
    /// Columns that are headed as delays too, and were not used.
    pub unread_delays: Vec<String>,
    /// The table names its options, as one does that a person has put together and looked over.
    pub is_curated: bool,
}

/// Its serial form has what a tool's output can give.
#[derive(Default, Serialize, Deserialize)]
pub struct Reading {
    pub file: FileReading,
    pub series: Vec<Series>,
    pub assumptions: Assumptions,
    pub prices: Vec<PriceRow>,
    #[serde(skip)]
    pub rules: Vec<GivenRule>,
    pub rollout: Rollout,
    /// Those with no file's name are about this file.
    pub notes: Vec<Note>,
    #[serde(skip)]
    pub unmeasured: Vec<Unmeasured>,
    #[serde(skip)]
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
    pub fn settle_trip(&mut self, &Overrides { halve, trip: stated, .. }: &Overrides) {
        if self.series.is_empty() || self.saved.is_some() {
            return;
        }
        let trip = stated.unwrap_or(self.file.account.trip);
        self.file.can_halve = self.file.account.trip != Trip::OneWay;
        self.file.trip = if halve { Trip::OneWay } else { trip };
        match (trip, halve) {
            (Trip::OneWay, true) => self.note("These delays are one-way, and were not halved."),
            (_, true) => {
                for series in &mut self.series {
                    series.samples.halve();
                    series.identities.packets.delays.iter_mut().for_each(|delay| *delay /= 2.0);
                }
                self.caution("Round trips were halved to give one-way delays, as 5QI budgets are. That assumes a symmetric path, and a 5G uplink is often slower than its downlink. A loss in either direction counts.");
            }
            (Trip::Round, false) => self.caution(ROUND_TRIPS),
            (_, false) => {}
        }
    }
}

#[derive(Serialize, Deserialize)]
pub enum Refusal {
    /// Something other than measurements; the reason completes "This file …".
    NoData(String),
    /// Not a kind of file that holds any, though its name may promise some.
    Foreign(String),
    Faults(Vec<Fault>),
}

impl Refusal {
    pub fn into_faults(self, path: &str) -> Vec<Fault> {
        let faults = match self {
            Self::NoData(reason) | Self::Foreign(reason) => {
                vec![Fault::new(format!("This file {reason}."))]
            }
            Self::Faults(faults) => faults,
        };
        faults.into_iter().map(|fault| fault.in_file(path)).collect()
    }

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
    /// Where a table's first rows are to be left, if they are wanted.
    pub sketch: Option<&'a RefCell<Vec<SketchedColumn>>>,
}
