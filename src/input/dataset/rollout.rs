//! What a data set says of its cases, its term and its later files, besides its options' own rows.

use serde::{Deserialize, Serialize};

use super::OptionName;
use crate::input::asking::fault::Fault;
use crate::input::asking::file_shape::StandingAnswer;
use crate::input::values::charge::is_same_currency;
use crate::model::{Billing, ModelError, Price, Requirement};

/// What an option costs where one case buys it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CasePrice {
    pub of: OptionName,
    pub case: String,
    pub cost: Price,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CaseRequirement {
    pub case: String,
    pub limit_ms: f64,
    pub target: f64,
}

impl CaseRequirement {
    pub fn new(case: String, requirement: Requirement) -> Self {
        Self { case, limit_ms: requirement.limit, target: requirement.target }
    }

    pub fn requirement(&self) -> Result<Requirement, ModelError> {
        Requirement::new(self.limit_ms, self.target)
    }
}

/// A measurement whose own name doesn't say all that it passed through.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Passage {
    pub named: OptionName,
    pub means: OptionName,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rollout {
    /// A segment that has any is bought for each case.
    pub prices: Vec<CasePrice>,
    /// So are these, at their options' own prices.
    pub each: Vec<String>,
    pub requirements: Vec<CaseRequirement>,
    pub term_months: Option<f64>,
    pub currency: Option<String>,
    /// The column that was chosen to name the cases, which later files are read by too.
    pub case_column: Option<String>,
    /// How later files of the same shapes are to be read.
    pub answers: Vec<StandingAnswer>,
    /// What later measurements of the same names pass through.
    pub passages: Vec<Passage>,
    /// No plan may rest on a combination that was worked out from others.
    pub is_measured_only: bool,
}

impl Rollout {
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub fn check(&self) -> Result<(), ModelError> {
        self.prices.iter().try_for_each(|own| own.cost.checked().map(drop))?;
        self.requirements.iter().try_for_each(|own| own.requirement().map(drop))?;
        self.term_months.map(Billing::checked_term).transpose().map(drop)
    }

    pub fn has_case_prices(&self, segment: &Option<String>) -> bool {
        self.prices.iter().any(|own| own.of.segment == *segment)
    }

    pub fn is_bought_for_each(&self, segment: &Option<String>) -> bool {
        segment.as_ref().is_some_and(|name| self.each.contains(name))
            || self.has_case_prices(segment)
    }

    /// What it says that `other` doesn't.
    pub fn without(&self, other: &Self) -> Self {
        fn only<T: Clone + PartialEq>(own: &[T], other: &[T]) -> Vec<T> {
            // A file that is read again mostly gives the same, in the same order.
            own.iter()
                .enumerate()
                .filter(|&(at, one)| other.get(at) != Some(one) && !other.contains(one))
                .map(|own| own.1.clone())
                .collect()
        }
        Self {
            prices: only(&self.prices, &other.prices),
            each: only(&self.each, &other.each),
            passages: only(&self.passages, &other.passages),
            answers: only(&self.answers, &other.answers),
            requirements: only(&self.requirements, &other.requirements),
            term_months: self.term_months.filter(|_| self.term_months != other.term_months),
            currency: self.currency.clone().filter(|_| self.currency != other.currency),
            case_column: self.case_column.clone().filter(|_| self.case_column != other.case_column),
            is_measured_only: self.is_measured_only && !other.is_measured_only,
        }
    }

    pub fn remember_passage(&mut self, new: Passage) {
        self.passages.extend((!self.passages.contains(&new)).then_some(new));
    }

    pub fn require(&mut self, new: CaseRequirement) {
        self.requirements.retain(|own| own.case != new.case);
        self.requirements.push(new);
    }

    pub fn take_currency(&mut self, new: Option<&String>) -> Result<(), Fault> {
        match (&self.currency, new) {
            (Some(own), Some(new)) if !is_same_currency(own, new) => Err(Fault::new(format!(
                "These prices are in {new}, but others are in {own}. Use one currency."
            ))),
            (None, new) => {
                self.currency = new.cloned();
                Ok(())
            }
            _ => Ok(()),
        }
    }
}
