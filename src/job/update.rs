//! What a job reports as it goes.

use serde::{Deserialize, Serialize};

use super::proof_part::Proof;
use super::{Status, TraceStep};
use crate::analysis::advice::Advice;
use crate::analysis::assess::Assessment;
use crate::analysis::break_even::Rival;
use crate::analysis::crossover::Crossovers;
use crate::analysis::frontier::Point;
use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::swaps::Swap;
use crate::analysis::time_split::TimeSplit;
use crate::analysis::ways_out::WayOut;
use crate::analysis::{CertifiedPlan, Evaluated};
use crate::model::settings::Method;
use crate::model::{Condition, SegmentIndex, Selection, SolveError};
use crate::search::Milestone;

/// How far a solve has come.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Stage {
    /// Looking for a first plan.
    #[default]
    Searching,
    /// Making it cheaper.
    Improving,
    /// Proving it cheapest.
    Proving,
}

/// What a search saw besides its answer.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchLog {
    /// The cost that DDALS reached by itself.
    pub ddals_cost: Option<f64>,
    pub milestones: Vec<Milestone>,
    /// The cheapest plans seen, which the evaluator found feasible.
    pub shortlist: Vec<Selection>,
    /// DDALS's V1 and V2.
    pub enhanced: Vec<Selection>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Update {
    Progress {
        stage: Stage,
        evaluations: u64,
    },
    /// This share's best plan so far. The rank breaks ties between shares.
    Plan {
        certified: CertifiedPlan,
        rank: Vec<usize>,
    },
    /// No feasible plan costs less, apart from those reported. Infinite when there is none.
    /// Unless `whole`, it speaks for this share alone.
    Bound {
        cost: f64,
        whole: bool,
    },
    /// Under another goal than cost: no plan does better than the last one reported.
    Unbeaten,
    Searched(SearchLog),
    /// The proof is split into `count` shares, and all but the first need starting.
    Shared {
        proof: Proof,
        count: usize,
    },
    Advice(Advice),
    WaysOut(Vec<WayOut>),
    /// A smallest set that no plan meets.
    Conflict(Vec<Condition>),
    Rival(Rival),
    Crossovers(Crossovers),
    Point(Point),
    /// The share of an assessment that is done.
    Assessing(f64),
    Assessment(Assessment),
    Safest {
        certified: CertifiedPlan,
        assessment: Assessment,
    },
    Trial(Trial),
    Evaluated(Evaluated),
    Certified(Vec<CertifiedPlan>),
    Detail(PlanDetail),
    Split(Option<TimeSplit>),
    Swaps(SegmentIndex, Vec<Swap>),
    Trace(Vec<TraceStep>),
    /// Always the last. `complete` is false if time ran out first.
    Done {
        complete: bool,
    },
    /// In place of everything else, with the reason.
    Refused(SolveError),
}

/// One method's run in a comparison.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub method: Method,
    pub seconds: f64,
    /// Or why the method can't take this problem.
    pub outcome: Result<TrialResult, SolveError>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct TrialResult {
    pub status: Status,
    pub best: Option<CertifiedPlan>,
    pub evaluations: u64,
    pub milestones: Vec<Milestone>,
    pub timed_out: bool,
}
