use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::account::{FileReading, Note, Unmeasured};
use super::fault::{Fault, InputError, listed};
use super::given_rule::GivenRule;
use super::saved::Saved;
use crate::model::{Choice, Problem, Samples, Segment, limits};
use crate::numeric::order::SharedSort;

/// An option as it was read. It may still lack a segment or a cost.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Entry<S = Arc<Samples>> {
    pub segment: Option<String>,
    pub option: String,
    pub cost: Option<f64>,
    /// The page holds only their summary.
    pub samples: S,
}

impl<S> Entry<S> {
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
    pub files: Vec<String>,
    /// A table names its segment, which is otherwise only a folder's or a file's name.
    pub has_segment: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Dataset<S = Arc<Samples>> {
    pub entries: Vec<Entry<S>>,
    pub rules: Vec<GivenRule>,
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
        Ok(segments.try_for_each(|group| limits::OPTIONS.check(group.len() as u64))?)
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

    /// Brings each segment's options together, in the order in which they first appear.
    pub fn group(&mut self) {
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

    /// Fails, naming them, while options lack samples, a segment or a cost.
    pub fn problem(&self) -> Result<Problem, InputError> {
        let lacking = |lacks: fn(&Entry) -> bool, what: &str| {
            let labels: Vec<String> =
                self.entries.iter().filter(|entry| lacks(entry)).map(Entry::label).collect();
            let message = format!(
                "No {what} is given for {}. Add a price list with the columns segment, option and cost.",
                listed(&labels)
            );
            (!labels.is_empty()).then(|| Fault::new(message))
        };
        let faults = [
            lacking(|entry| entry.segment.is_none(), "segment"),
            lacking(|entry| entry.cost.is_none(), "cost"),
        ];
        let unmeasured = self.unmeasured.iter().map(Fault::from);
        InputError::unless_empty(unmeasured.chain(faults.into_iter().flatten()).collect())?;

        let mut segments = Vec::new();
        for group in self.entries.chunk_by(|a, b| a.segment == b.segment) {
            let choice = |entry: &Entry| {
                Choice::new(&entry.option, entry.cost.unwrap_or_default(), entry.samples.clone())
            };
            let options = group.iter().map(choice).collect::<Result<_, _>>()?;
            segments.push(Segment::new(group[0].segment.clone().unwrap_or_default(), options)?);
        }
        InputError::unless_empty(self.rule_faults())?;
        Ok(Problem::new(segments)?.with_rules(self.plain_rules())?)
    }

    pub fn forget_measured(&mut self) {
        self.forget_those_with(|_| true);
    }
}

impl From<&Problem> for Dataset {
    fn from(problem: &Problem) -> Self {
        let entries = problem.segments.iter().flat_map(|segment| {
            segment.options.iter().map(|option| Entry {
                segment: Some(segment.name.clone()),
                option: option.name.clone(),
                cost: Some(option.cost),
                samples: option.samples.clone(),
            })
        });
        Self {
            entries: entries.collect(),
            rules: problem.rules.iter().cloned().map(Into::into).collect(),
            ..Self::default()
        }
    }
}
