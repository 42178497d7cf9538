//! What the workers have found for the present data and settings, and nothing older.

use std::collections::HashMap;
use std::rc::Rc;

use super::Purpose;
use super::cases::Viewed;
use super::proposal::Forecast;
use crate::analysis::CertifiedPlan;
use crate::analysis::crossover::Crossovers;

use crate::analysis::assess::Assessment;
use crate::analysis::break_even::Rival;

use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::swaps::Swap;
use crate::analysis::time_split::TimeSplit;

use crate::input::InputError;
use crate::job::{Job, Remedies, SafePlan, Solution, Stairs, Tally, Task, TraceStep, Trial};
use crate::model::saved::Scenario;
use crate::model::settings::Settings;
use crate::model::{Requirement, SegmentIndex, Selection, SolveError};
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

/// A solve beside the main one.
#[derive(Default)]
pub struct SideSolve {
    pub(super) tally: Tally,
    /// Once it is settled.
    pub solution: Option<Solution>,
}

#[derive(Default)]
pub struct Results {
    pub(super) inputs: Option<Inputs>,
    pub(super) tally: Option<Tally>,
    /// The reader's quick questions, so that none is asked twice.
    pub(super) asked: Vec<Purpose>,
    /// The solvers' task after the solve itself, and those that have run to their end.
    pub(super) running: Option<Purpose>,
    pub(super) ended: Vec<Purpose>,
    /// The timer that runs while other work waits for the proof.
    pub(super) head_start: Option<u32>,
    pub solution: Option<Solution>,
    /// Without pins and exclusions.
    pub free: SideSolve,
    /// With the margin.
    pub safe: SideSolve,
    pub safest: Option<SafePlan>,
    pub stopped: bool,
    /// Stop came before the search had ended.
    pub cut_short: bool,
    /// Why the solve could not be run, and why other tasks could not.
    pub refused: Option<SolveError>,
    pub(super) refusals: Vec<(Purpose, SolveError)>,
    pub remedies: Remedies,
    /// The user has asked for these.
    pub(super) wants_prices: bool,
    pub(super) wants_comparison: bool,
    /// By `Traffic`: for the cheapest plan, and for the safe one.
    pub(super) rivals: [Vec<Rival>; 2],
    pub(super) crossovers: [Option<Crossovers>; 2],
    /// They outlast a change of settings.
    pub(super) reviews: Vec<Review>,
    pub frontier: Stairs,
    pub trials: Vec<Trial>,
    pub trace: Rc<[TraceStep]>,
    pub assessments: HashMap<Selection, Assessment>,
    /// The shortlist, DDALS's other outputs, and an adopted plan.
    pub certified: HashMap<Selection, CertifiedPlan>,
    pub(super) detail: Option<(Viewed, PlanDetail)>,
    pub(super) split: Option<(Viewed, Option<TimeSplit>)>,
    pub(super) swaps: Option<(Selection, HashMap<SegmentIndex, Vec<Swap>>)>,
    pub(super) check: Option<Check>,
    pub(super) forecast: Option<Forecast>,
}
