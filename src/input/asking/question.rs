//! Choices that only the user can make, and the overrides that answer them.

use serde::{Deserialize, Serialize};

use super::overrides::{DecimalMark, Grouping, NEGATIVE_MARKER, Setting, Shape, TimePair};
use crate::input::values::unit::Unit;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Question {
    /// Which of these columns or metrics holds the delays?
    Column(Vec<String>),
    /// The same, unless each is an option of its own, or a part of the delay.
    ColumnOrAll(Vec<String>),
    /// Between which two times does the delay lie, unless it is in one of these columns?
    Times {
        pairs: Vec<TimePair>,
        columns: Vec<String>,
    },
    /// How far are the two clocks apart? They are by at least this many ms.
    ClockOffset(f64),
    /// Are the gaps in the packets' numbers losses?
    Gaps,
    /// Is this to be taken as it stands?
    AsRead,
    DecimalMark,
    Unit,
    /// Samples or a histogram?
    Shape,
    /// Does this status or value stand for a lost packet, or for one that arrived?
    Outcome(String),
    /// The same for a number, which may also be no measurement at all.
    StandIn(String),
    /// Does this value, which is no delay, stand for a lost packet?
    LossMarker(String),
    /// Are the cells with this value to be left out?
    Ignoring(String),
    /// Which of these formats is it?
    Format(Vec<String>),
    /// Does this column name cases?
    Cases(String),
    /// Over how many months are one-off and recurring prices added up?
    Term,
    /// Where are the measurements for this price list?
    Measurements,
    /// Is this segment, or this option of it, to be removed for want of samples?
    Removal {
        segment: String,
        option: Option<String>,
    },
}

pub struct Answer {
    pub label: String,
    pub setting: Setting,
}

impl Question {
    pub fn answers(&self) -> Vec<Answer> {
        let answer = |label: &str, setting| Answer { label: label.to_owned(), setting };
        let each = |names: &[String], setting: fn(String) -> Setting| -> Vec<Answer> {
            names.iter().map(|name| answer(name, setting(name.clone()))).collect()
        };
        let lost = |word: &String| answer("It marks a lost packet", Setting::Lost(word.clone()));
        let ignored =
            |word: &String| answer("Leave those cells out", Setting::Ignored(word.clone()));
        match self {
            Self::Column(names) => each(names, Setting::Column),
            Self::ColumnOrAll(names) => {
                let all = answer("Each column is an option", Setting::Group(Grouping::Columns));
                let sum = answer("Add them up as parts of one delay", Setting::SamePackets);
                each(names, Setting::Column).into_iter().chain([all, sum]).collect()
            }
            Self::Times { pairs, columns } => {
                let between = |pair: &TimePair| {
                    answer(
                        &format!("From {} to {}", pair.sent, pair.received),
                        Setting::Times(pair.clone()),
                    )
                };
                pairs.iter().map(between).chain(each(columns, Setting::Column)).collect()
            }
            Self::ClockOffset(ms) => vec![
                answer(&format!("Add {ms} ms, the least that fits"), Setting::ClockOffset(*ms)),
                answer("Count them as lost", Setting::Lost(NEGATIVE_MARKER.into())),
            ],
            Self::Gaps => vec![
                answer("The gaps are no losses", Setting::NoSequence),
                answer("They are lost packets", Setting::AsRead),
            ],
            Self::AsRead => vec![answer("Take it as it stands", Setting::AsRead)],
            Self::DecimalMark => vec![
                answer("The comma marks decimals", Setting::Decimal(DecimalMark::Comma)),
                answer("The point marks decimals", Setting::Decimal(DecimalMark::Point)),
            ],
            Self::Unit => Unit::ALL.map(|unit| answer(unit.symbol(), Setting::Unit(unit))).into(),
            Self::Shape => vec![
                answer("Numbered samples", Setting::ReadAs(Shape::Samples)),
                answer("A histogram", Setting::ReadAs(Shape::Histogram)),
            ],
            Self::Outcome(word) => {
                vec![lost(word), answer("The packet arrived", Setting::Arrived(word.clone()))]
            }
            Self::StandIn(word) => vec![
                lost(word),
                answer("The packet arrived", Setting::Arrived(word.clone())),
                ignored(word),
            ],
            Self::LossMarker(word) => vec![lost(word), ignored(word)],
            Self::Ignoring(word) => vec![ignored(word)],
            Self::Format(names) => each(names, Setting::Format),
            Self::Cases(column) => {
                vec![answer(&format!("Treat “{column}” as cases"), Setting::Cases(column.clone()))]
            }
            Self::Measurements | Self::Term | Self::Removal { .. } => Vec::new(),
        }
    }
}
