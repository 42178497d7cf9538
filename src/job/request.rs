//! What can be asked about a problem.

use serde::{Deserialize, Serialize};

use super::proof_part::Proof;
use crate::model::settings::Settings;
use crate::model::{CaseIndex, Requirement, SegmentIndex, Selection};
use crate::search::proof::Share;

/// More shares than this gain little, and each holds its own tables.
pub const MOST_SHARES: usize = 4;
/// Each share of a problem with more segments than this needs some 60 MB.
pub const LONG_PATH: usize = 150;

pub fn shares_for(cores: usize, segments: usize) -> usize {
    cores.clamp(1, if segments > LONG_PATH { 2 } else { MOST_SHARES })
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Task {
    /// The first share alone starts on this, and calls for the others with `Update::Shared`.
    Solve,
    Prove(Proof),
    /// For when no plan meets the requirement, with the closest that was found.
    Advise(Option<Selection>),
    /// Between the requirement's target and a higher one.
    Frontier {
        to: f64,
    },
    Assess(Selection),
    /// Settles on the safe plan, and assesses it. `solved` is from a solve with the margin.
    ChooseSafe {
        cheapest: Selection,
        solved: Option<Selection>,
    },
    Compare,
    /// DDALS's steps.
    Trace,
    /// What the cheapest plan with each option costs that this plan doesn't take.
    Rivals(Selection),
    /// The nearest terms over which another plan is cheaper than this one.
    Crossovers(Selection),
    /// By the settings' evaluator. This and those below take any plan, whatever is pinned.
    Evaluate(Selection),
    Certify(Vec<Selection>),
    /// Certifies it, and then assesses it.
    Review(Selection),
    Detail(Selection, CaseIndex),
    Split(Selection, CaseIndex),
    Swaps(Selection, Vec<SegmentIndex>),
}

/// What a solve, or break-even prices, hold plans against.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Traffic {
    AsMeasured,
    /// With the settings' stated margin, so that only safe plans are feasible.
    WithMargin,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub requirement: Requirement,
    pub settings: Settings,
    pub task: Task,
    pub traffic: Traffic,
    pub share: Share,
    /// How many an assessment may use.
    pub threads: usize,
}

impl Job {
    pub fn new(requirement: Requirement, settings: &Settings, task: Task) -> Self {
        Self {
            requirement,
            settings: settings.clone(),
            task,
            traffic: Traffic::AsMeasured,
            share: Share::WHOLE,
            threads: 1,
        }
    }

    pub fn on(self, traffic: Traffic) -> Self {
        Self { traffic, ..self }
    }

    /// The shares to start, out of `count`.
    pub fn shares(self, count: usize) -> impl Iterator<Item = Self> {
        let indices = match self.task {
            Task::Solve => 0..1,
            Task::Prove(_) => 1..count,
            _ => 0..count,
        };
        indices.map(move |index| Self { share: Share { index, count }, ..self.clone() })
    }
}
