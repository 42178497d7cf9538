//! The options, prices and rules that were read, on their way to a problem.

pub mod given_rule;
pub mod resolve;
pub mod rollout;
mod rules;
mod trips;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use self::given_rule::GivenRule;
use self::rollout::{CasePrice, CaseRequirement, Rollout};
use crate::input::asking::fault::{Fault, InputError};
use crate::input::reading::account::{FileReading, Note, Unmeasured};
use crate::model::saved::Saved;
use crate::model::{Price, Problem, Samples, Segment, limits};
use crate::numeric::order::SharedSort;

/// An option as it was read. It may still lack a segment or a cost.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry<S = Arc<Samples>> {
    pub segment: Option<String>,
    pub option: String,
    /// The one case that its samples are for. An option has an entry for each.
    #[serde(default)]
    pub case: Option<String>,
    /// The same in all of an option's entries.
    pub cost: Option<Price>,
    /// The page holds only their summary.
    pub samples: S,
}

impl<S> Entry<S> {
    pub fn with<T>(&self, samples: T) -> Entry<T> {
        let Self { segment, option, case, cost, .. } = self;
        Entry {
            segment: segment.clone(),
            option: option.clone(),
            case: case.clone(),
            cost: *cost,
            samples,
        }
    }

    pub fn is_same_option<T>(&self, other: &Entry<T>) -> bool {
        self.segment == other.segment && self.option == other.option
    }

    pub fn label(&self) -> String {
        self.segment
            .as_ref()
            .map_or(self.option.clone(), |segment| format!("{segment}/{}", self.option))
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct OptionName {
    pub segment: Option<String>,
    pub option: String,
}

impl<S> From<&Entry<S>> for OptionName {
    fn from(entry: &Entry<S>) -> Self {
        Self { segment: entry.segment.clone(), option: entry.option.clone() }
    }
}

impl OptionName {
    pub fn names<S>(&self, entry: &Entry<S>) -> bool {
        self.segment == entry.segment && self.option == entry.option
    }
}

impl std::fmt::Display for OptionName {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.segment.iter().try_for_each(|segment| write!(out, "{segment}/"))?;
        out.write_str(&self.option)
    }
}

/// Where a measured option was read from.
#[derive(Debug, Clone, PartialEq)]
pub struct Origin {
    pub name: OptionName,
    pub case: Option<String>,
    pub files: Vec<String>,
    /// A table names its segment, which is otherwise only a folder's or a file's name.
    pub has_segment: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Dataset<S = Arc<Samples>> {
    pub entries: Vec<Entry<S>>,
    pub rules: Vec<GivenRule>,
    pub rollout: Rollout,
    pub notes: Vec<Note>,
    pub files: Vec<FileReading>,
    pub unmeasured: Vec<Unmeasured>,
    /// The settings, if a project file was among the input.
    pub saved: Option<Saved>,
    /// The work's name, if a link gave one.
    pub name: Option<String>,
    pub origins: Vec<Origin>,
    /// Options that a price list names, and that have no delays here.
    pub spare_prices: Vec<Entry<()>>,
}

impl<S> Default for Dataset<S> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
            rules: Vec::new(),
            rollout: Rollout::default(),
            notes: Vec::new(),
            files: Vec::new(),
            unmeasured: Vec::new(),
            saved: None,
            name: None,
            origins: Vec::new(),
            spare_prices: Vec::new(),
        }
    }
}

impl<S> Dataset<S> {
    pub fn check_counts(&self) -> Result<(), Fault> {
        let groups = || self.entries.chunk_by(|a, b| a.segment == b.segment);
        limits::SEGMENTS.check(groups().count() as u64)?;
        let mut segments = groups().filter(|group| group[0].segment.is_some());
        segments.try_for_each(|group| {
            limits::OPTIONS.check(group.chunk_by(Entry::is_same_option).count() as u64)
        })?;
        Ok(limits::CASES.check(self.cases().len() as u64)?)
    }

    /// In the order in which its entries, and then its prices, first name them.
    pub fn cases(&self) -> Vec<&String> {
        let priced = self.rollout.prices.iter().map(|own| &own.case);
        let mut seen = HashSet::new();
        self.entries
            .iter()
            .filter_map(|own| own.case.as_ref())
            .chain(priced)
            .filter(|&name| seen.insert(name))
            .collect()
    }

    /// A price for a case that names no segment is for the one option that has its name.
    pub fn place_case_prices(&mut self) {
        for own in self.rollout.prices.iter_mut().filter(|own| own.of.segment.is_none()) {
            let entry = self.entries.iter().find(|entry| entry.option == own.of.option);
            own.of.segment = entry.and_then(|entry| entry.segment.clone());
        }
    }

    /// Takes from the unmeasured whatever an entry has delays for.
    pub fn forget_those_with(&mut self, has_delays: impl Fn(&S) -> bool) {
        let entries = &self.entries;
        self.unmeasured.retain(|Unmeasured { segment, option, .. }| {
            !entries.iter().filter(|entry| has_delays(&entry.samples)).any(|entry| {
                entry.segment.as_ref() == Some(segment)
                    && option.as_ref().is_none_or(|option| *option == entry.option)
            })
        });
    }

    /// Brings each segment's options together, and each option's cases, in the order in which they
    /// first appear.
    pub fn group(&mut self) {
        let mut options = HashMap::new();
        self.entries.sort_by_number(|entry| {
            let next = options.len() as f64;
            *options.entry(OptionName::from(entry)).or_insert(next)
        });
        let mut places = HashMap::new();
        self.entries.sort_by_number(|entry| {
            let next = places.len() as f64;
            *places.entry(entry.segment.clone()).or_insert(next)
        });
    }
}

impl Dataset {
    /// Fails while something that the input names has no samples, and has not been removed.
    pub fn check_whole(&self) -> Result<(), InputError> {
        InputError::unless_empty(
            self.unmeasured.iter().map(Fault::from).chain(self.rule_faults()).collect(),
        )
    }

    pub fn forget_measured(&mut self) {
        self.forget_those_with(|_| true);
    }
}

impl From<&Problem> for Dataset {
    fn from(problem: &Problem) -> Self {
        let mut rollout = Rollout {
            term_months: problem.billing.term_months,
            currency: problem.billing.currency.clone(),
            ..Rollout::default()
        };
        let required = problem
            .cases
            .iter()
            .filter_map(|own| Some(CaseRequirement::new(own.name.clone(), own.requirement?)));
        rollout.requirements.extend(required);
        let is_uniform = |all: &&[Segment]| {
            let same = |[a, b]: [&Segment; 2]| {
                a.options
                    .iter()
                    .map(|own| (&own.name, own.price))
                    .eq(b.options.iter().map(|own| (&own.name, own.price)))
            };
            all[0].buyer.is_some() && all.iter().all(|own| same([own, &all[0]]))
        };
        let groups = problem.segments.chunk_by(|a, b| a.name == b.name);
        rollout.each = groups.filter(is_uniform).map(|all| all[0].name.clone()).collect();
        let mut entries = Vec::new();
        for (segment, option) in problem
            .segments
            .iter()
            .flat_map(|own| own.options.iter().map(move |option| (own, option)))
        {
            let cost = (segment.buyer.is_none() || rollout.each.contains(&segment.name))
                .then_some(option.price);
            let named = Entry {
                segment: Some(segment.name.clone()),
                option: option.name.clone(),
                case: segment.buyer.clone(),
                cost,
                samples: (),
            };
            rollout.prices.extend(
                named.case.clone().filter(|_| cost.is_none()).map(|case| CasePrice {
                    of: (&named).into(),
                    case,
                    cost: option.price,
                }),
            );
            entries.extend(option.general.clone().map(|samples| named.with(samples)));
            entries.extend(option.by_case.iter().map(|own| Entry {
                case: Some(own.case.clone()),
                ..named.with(own.samples.clone())
            }));
        }
        let rules = problem.rules.iter().cloned().map(Into::into).collect();
        let mut dataset = Self { entries, rules, rollout, ..Self::default() };
        dataset.group();
        dataset
    }
}
