use std::collections::HashMap;
use std::sync::Arc;

use super::account::{FileReading, Note, Unmeasured};
use super::fault::{Fault, InputError, listed};
use super::given_rule::GivenRule;
use super::saved::Saved;
use crate::model::{Choice, Problem, Samples, Segment};
use crate::numeric::order::SharedSort;

/// An option as it was read. It may still lack a segment or a cost.
#[derive(Debug, Clone, PartialEq)]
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

#[derive(Debug, Clone, PartialEq)]
pub struct Dataset<S = Arc<Samples>> {
    pub entries: Vec<Entry<S>>,
    pub rules: Vec<GivenRule>,
    pub notes: Vec<Note>,
    pub files: Vec<FileReading>,
    pub unmeasured: Vec<Unmeasured>,
    /// The settings, if a project file was among the input.
    pub saved: Option<Saved>,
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
        }
    }
}

impl<S> Dataset<S> {
    /// Brings each segment's options together, in the order in which they first appear.
    pub(super) fn group(&mut self) {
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

    pub fn without_timestamps(&self) -> Self {
        let untimed = |entry: &Entry| Entry {
            samples: Arc::new(Samples::clone(&entry.samples).with_timeline(None)),
            ..entry.clone()
        };
        Self { entries: self.entries.iter().map(untimed).collect(), ..self.clone() }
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
