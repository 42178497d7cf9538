use std::collections::HashMap;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fault::listed;
use super::project::Saved;
use super::{DecimalMark, Fault, InputError, Unit};
use crate::model::{Choice, Problem, Samples, Segment};
use crate::order::SortByNumber;
use crate::words::counted;

/// An option as it was read. It may still lack a segment or a cost.
#[derive(Debug, Clone, PartialEq)]
pub struct Entry {
    pub segment: Option<String>,
    pub option: String,
    pub cost: Option<f64>,
    pub samples: Arc<Samples>,
}

impl Entry {
    pub fn label(&self) -> String {
        self.segment
            .as_ref()
            .map_or(self.option.clone(), |segment| format!("{segment}/{}", self.option))
    }
}

/// Something that was assumed or left out, in plain words.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub file: String,
    pub text: String,
}

impl Note {
    pub fn new(file: &str, text: impl Into<String>) -> Self {
        Self { file: file.to_owned(), text: text.into() }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}: {}", self.file, self.text)
    }
}

/// Says once what holds for several files.
pub fn condensed(notes: &[Note]) -> Vec<Note> {
    let (mut groups, mut places): (Vec<(&Note, u64)>, _) = (Vec::new(), HashMap::new());
    for note in notes {
        let place = *places.entry(&note.text).or_insert(groups.len());
        match groups.get_mut(place) {
            Some((first, others)) => *others += u64::from(first.file != note.file),
            None => groups.push((note, 0)),
        }
    }
    let joined = |(note, others): (&Note, u64)| match others {
        0 => note.clone(),
        _ => Note::new(&format!("{} and {}", note.file, counted(others, "other file")), &note.text),
    };
    groups.into_iter().map(joined).collect()
}

/// How one file was understood, for the user to confirm or overrule.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FileReading {
    pub path: String,
    pub layout: String,
    /// The columns that could hold the delays, and the one that was taken.
    pub columns: Vec<String>,
    pub column: Option<String>,
    /// `None` where the choice doesn't apply.
    pub unit: Option<Unit>,
    pub decimal: Option<DecimalMark>,
    /// It has shares of packets, and no counts.
    pub has_fractions: bool,
    /// It could be read as samples or as a histogram.
    pub has_two_shapes: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Dataset {
    pub entries: Vec<Entry>,
    pub notes: Vec<Note>,
    pub files: Vec<FileReading>,
    /// The settings, if a project file was among the input.
    pub saved: Option<Saved>,
}

impl Dataset {
    /// Fails, naming them, while options lack a segment or a cost.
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
        InputError::unless_empty(faults.into_iter().flatten().collect())?;

        let mut segments = Vec::new();
        for group in self.entries.chunk_by(|a, b| a.segment == b.segment) {
            let choice = |entry: &Entry| {
                Choice::new(&entry.option, entry.cost.unwrap_or_default(), entry.samples.clone())
            };
            let options = group.iter().map(choice).collect::<Result<_, _>>()?;
            segments.push(Segment::new(group[0].segment.clone().unwrap_or_default(), options)?);
        }
        Ok(Problem::new(segments)?)
    }

    /// Brings each segment's options together, in the order in which they first appear.
    pub(super) fn group(&mut self) {
        let mut places = HashMap::new();
        self.entries.sort_by_number(|entry| {
            let next = places.len() as f64;
            *places.entry(entry.segment.clone()).or_insert(next)
        });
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
        Self { entries: entries.collect(), ..Self::default() }
    }
}
