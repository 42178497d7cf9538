//! The results of tasks that report piece by piece.

use super::Update;
use crate::analysis::advice::Advice;
use crate::analysis::frontier::{self, Point};
use crate::analysis::ways_out::WayOut;
use crate::model::Condition;

/// What `Task::Advise` finds.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Remedies {
    /// A smallest set that no plan meets.
    pub conflict: Vec<Condition>,
    pub advice: Option<Advice>,
    pub ways_out: Vec<WayOut>,
}

impl Remedies {
    pub fn record(&mut self, update: Update) {
        match update {
            Update::Conflict(conditions) => self.conflict = conditions,
            Update::Advice(advice) => self.advice = Some(advice),
            Update::WaysOut(ways) => self.ways_out = ways,
            _ => {}
        }
    }
}

/// What `Task::Frontier` finds.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Stairs {
    pub points: Vec<Point>,
    /// For each share that has ended, whether it proved all its steps.
    pub ends: Vec<bool>,
}

impl Stairs {
    pub fn record(&mut self, update: Update) {
        match update {
            Update::Point(point) => frontier::merge(&mut self.points, point),
            Update::Done { complete } => self.ends.push(complete),
            _ => {}
        }
    }
}
