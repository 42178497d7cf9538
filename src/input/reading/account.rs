//! What the reader tells the user: how each file was taken, and what became of its lines.

use std::collections::HashMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::file_shape::FileShape;
use crate::input::asking::overrides::{DecimalMark, Grouping};
use crate::input::asking::question::Question;
use crate::input::values::unit::Unit;
pub use crate::model::Trip;
use crate::numeric::display::{counted, grouped};

/// Something that was assumed or left out, in plain words.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub file: String,
    pub text: String,
    /// It changes what the answer means, and so belongs beside the answer.
    pub is_caution: bool,
}

impl Note {
    pub fn new(file: &str, text: impl Into<String>) -> Self {
        Self { file: file.to_owned(), text: text.into(), is_caution: false }
    }

    pub fn caution(file: &str, text: impl Into<String>) -> Self {
        Self { is_caution: true, ..Self::new(file, text) }
    }

    /// It says that what was pooled may be cases.
    pub fn offers_cases(&self) -> bool {
        self.is_caution && self.text.ends_with(AS_CASES)
    }

    /// Other files may have samples for those.
    pub fn is_about_spare_prices(&self) -> bool {
        self.text.starts_with(PRICED_ONLY)
    }
}

pub const AS_CASES: &str = "treat them as cases.";
const PRICED_ONLY: &str = "Priced, but left out for want of samples";

pub fn pooled_cases(column: &str) -> String {
    format!(
        "Rows that differ in {} were pooled, so some of them may miss the target. If each must meet it, {AS_CASES}",
        quoted(column)
    )
}

pub fn priced_only<T: AsRef<str>>(file: &str, options: impl IntoIterator<Item = T>) -> Note {
    Note::caution(file, format!("{PRICED_ONLY}: {}.", listed(options)))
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
        _ => Note {
            file: format!("{} and {}", note.file, counted(others, "other file")),
            ..note.clone()
        },
    };
    groups.into_iter().map(joined).collect()
}

/// The sentences that go beside an answer.
pub fn cautions(notes: &[Note]) -> Vec<String> {
    condensed(notes).iter().filter(|note| note.is_caution).map(Note::to_string).collect()
}

/// Lines of one kind that became neither samples nor losses.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
    /// A plural, such as "duplicate answers".
    pub reason: String,
    pub count: u64,
}

/// What became of a file's lines and columns.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Account {
    /// Packets that arrived, and those that didn't. Shares of an unknown number count as none.
    pub arrived: u64,
    pub lost: u64,
    pub prices: u64,
    pub quotes: u64,
    pub rules: u64,
    pub requirements: u64,
    pub left_out: Vec<LeftOut>,
    pub unused_columns: Vec<String>,
    pub has_timestamps: bool,
    pub trip: Trip,
}

impl Account {
    pub fn leave_out(&mut self, reason: &str, count: u64) {
        match self.left_out.iter_mut().find(|known| known.reason == reason) {
            Some(known) => known.count += count,
            None if count > 0 => self.left_out.push(LeftOut { reason: reason.into(), count }),
            None => {}
        }
    }
}

impl fmt::Display for Account {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut sentences = Vec::new();
        if self.arrived + self.lost > 0 {
            let timed = if self.has_timestamps { ", with timestamps" } else { "" };
            let (arrived, lost) =
                (counted(self.arrived, "delay"), counted(self.lost, "lost packet"));
            sentences.push(format!("{arrived} and {lost}{timed}."));
        }
        for (count, noun) in [
            (self.prices, "price"),
            (self.quotes, "quote"),
            (self.rules, "rule"),
            (self.requirements, "requirement"),
        ] {
            sentences.extend((count > 0).then(|| counted(count, noun) + "."));
        }
        if !self.left_out.is_empty() {
            let kind = |kind: &LeftOut| format!("{} ({})", kind.reason, grouped(kind.count));
            let kinds: Vec<String> = self.left_out.iter().map(kind).collect();
            sentences.push(format!("Left out: {}.", kinds.join(", ")));
        }
        if !self.unused_columns.is_empty() {
            sentences.push(format!("Columns not used: {}.", listed(&self.unused_columns)));
        }
        out.write_str(&sentences.join(" "))
    }
}

/// How one file was understood, for the user to confirm or overrule.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FileReading {
    pub path: String,
    /// Completes "Read as …".
    pub layout: String,
    pub account: Account,
    pub shape: FileShape,
    /// The columns or metrics that could hold the delays, and the one that was taken.
    pub columns: Vec<String>,
    pub column: Option<String>,
    /// The ways to split it into options, and the one that was taken.
    pub groupings: Vec<Grouping>,
    pub grouping: Option<Grouping>,
    /// What all rows have in a column that would have split them into options, such as their one target.
    pub fixed_labels: Vec<String>,
    /// A column that may name cases, and the one that was chosen to. Either may be [`BY_FILE`](crate::input::BY_FILE).
    pub offered_cases: Option<String>,
    pub cases: Option<String>,
    /// `None` where the choice doesn't apply.
    pub unit: Option<Unit>,
    pub decimal: Option<DecimalMark>,
    /// It has shares of packets, and no counts.
    pub has_fractions: bool,
    /// It could be read as samples or as a histogram.
    pub has_two_shapes: bool,
    /// It has measurements of its own, which could be round trips.
    pub can_halve: bool,
    /// What its delays are now, after any halving.
    pub trip: Trip,
    /// The user has said what its packets pass through.
    pub is_placed: bool,
    /// Its segments' rows have the same packet numbers.
    pub shares_packets: bool,
    /// The user has left it out.
    pub is_skipped: bool,
}

/// A segment, or an option of one, that the input names and gives no samples for.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Unmeasured {
    pub segment: String,
    pub option: Option<String>,
    /// A sentence.
    pub cause: String,
}

impl Unmeasured {
    pub fn label(&self) -> String {
        self.option
            .as_ref()
            .map_or(self.segment.clone(), |option| format!("{}/{option}", self.segment))
    }
}

impl From<&Unmeasured> for Fault {
    fn from(Unmeasured { segment, option, cause }: &Unmeasured) -> Self {
        let subject = match option {
            Some(option) => format!("The option {} of {}", quoted(option), quoted(segment)),
            None => format!("The segment {}", quoted(segment)),
        };
        Fault::new(format!("{subject} has no samples. {cause} Add its measurements, or remove it."))
            .asking(Question::Removal { segment: segment.clone(), option: option.clone() })
    }
}
