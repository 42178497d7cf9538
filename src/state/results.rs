//! What the workers have found for the present data and settings, and nothing older.

use std::collections::HashMap;

use super::Purpose;
use crate::analysis::CertifiedPlan;
use crate::analysis::advice::Advice;
use crate::analysis::assess::Assessment;
use crate::analysis::break_even::Rival;
use crate::analysis::frontier::Point;
use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::swaps::Swap;
use crate::input::{InputError, Scenario};
use crate::job::{Job, Solution, Tally, Task, Trial};
use crate::model::settings::Settings;
use crate::model::{Condition, Requirement, Selection, SolveError};
use crate::worker::{Checked, ProblemId};

/// All that decides a solve.
#[derive(Clone, PartialEq)]
pub struct Inputs {
    pub problem: ProblemId,
    pub requirement: Requirement,
    pub settings: Settings,
}

impl Inputs {
    pub fn job(&self, task: Task) -> Job {
        Job::new(self.requirement, &self.settings, task)
    }

    pub fn unconstrained(&self) -> Self {
        let settings = Settings { constraints: Vec::new(), ..self.settings.clone() };
        Self { settings, ..*self }
    }
}

/// A scenario on the present data.
pub struct Review {
    pub scenario: Scenario,
    pub certified: CertifiedPlan,
    pub assessment: Option<Assessment>,
}

pub struct Check {
    pub plan: Selection,
    /// `None` while it is being read.
    pub outcome: Option<Result<Checked, InputError>>,
}

/// A pause before the frontier, while a large answer is drawn on few cores.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Breather {
    Due,
    /// With its timer's number.
    Running(u32),
    #[default]
    Over,
}

#[derive(Default)]
pub struct Results {
    pub(super) inputs: Option<Inputs>,
    pub(super) tally: Option<Tally>,
    pub(super) free_tally: Option<Tally>,
    /// What has been ordered, so that nothing is ordered twice.
    pub(super) ordered: Vec<Purpose>,
    /// The timer that runs while other work waits for the proof.
    pub(super) head_start: Option<u32>,
    pub(super) breather: Breather,
    pub solution: Option<Solution>,
    /// The answer without pins and exclusions.
    pub free: Option<Solution>,
    pub stopped: bool,
    /// Stop came before the search had ended.
    pub cut_short: bool,
    pub refused: Option<SolveError>,
    pub advice: Option<Advice>,
    pub conflict: Vec<Condition>,
    /// The user has asked for the break-even prices.
    pub wants_prices: bool,
    pub rivals: Vec<Rival>,
    /// They outlast a change of settings.
    pub reviews: Vec<Review>,
    pub frontier: Vec<Point>,
    /// Whether each share proved all its stairs.
    pub frontier_ends: Vec<bool>,
    pub trials: Vec<Trial>,
    pub assessments: HashMap<Selection, Assessment>,
    pub safest: Option<CertifiedPlan>,
    pub assessing: f64,
    /// The shortlist, DDALS's other outputs, and an adopted plan.
    pub certified: HashMap<Selection, CertifiedPlan>,
    pub detail: Option<(Selection, PlanDetail)>,
    pub swaps: Option<(Purpose, Vec<Swap>)>,
    pub check: Option<Check>,
}
