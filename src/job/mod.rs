//! Requests and updates: the one door for the page's workers and the command line.
//!
//! A job may be split into shares. Each runs by itself from the same input and streams updates,
//! and a [`Tally`] joins them, so threads and workers need no shared memory.

mod compare;
mod constrain;
mod prove;
mod reporter;
mod solve;
mod tally;
#[cfg(not(target_arch = "wasm32"))]
pub mod threads;

use serde::{Deserialize, Serialize};

pub use compare::Trial;
pub use constrain::constrained;
pub use prove::Proof;
use reporter::Reporter;
pub use tally::{Solution, Status, Tally};

use crate::analysis::Rated;
use crate::analysis::advice::{self, Advice};
use crate::analysis::assess::safe::{self, Assessed};
use crate::analysis::assess::{Assessment, Assessor};
use crate::analysis::frontier::{self, Band, Point};
use crate::confidence::certify::Effort;
use crate::deadline::{Clock, Deadline};
use crate::model::{Instance, Plan, Problem, Requirement};
use crate::search::Milestone;
pub use crate::search::proof::Share;
use crate::settings::Settings;

/// More shares than this gain little, and each holds its own tables.
pub const MOST_SHARES: usize = 4;
const ADVICE_SECONDS: f64 = 4.0;
/// Each share of a problem with more segments than this needs some 60 MB.
pub const LONG_PATH: usize = 150;

pub fn shares_for(cores: usize, segments: usize) -> usize {
    cores.clamp(1, if segments > LONG_PATH { 2 } else { MOST_SHARES })
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Task {
    /// The first share alone starts on this, and calls for the others with [`Update::Shared`].
    Solve,
    Prove(Proof),
    /// For when no plan meets the requirement.
    Advise,
    /// Between the requirement's target and a higher one.
    Frontier {
        to: f64,
    },
    /// With `find_safe`, goes on to look for a safe plan.
    Assess {
        plan: Plan,
        find_safe: bool,
    },
    Compare,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Job {
    pub requirement: Requirement,
    pub settings: Settings,
    pub task: Task,
    pub share: Share,
}

impl Job {
    pub fn new(requirement: Requirement, settings: &Settings, task: Task) -> Self {
        Self { requirement, settings: settings.clone(), task, share: Share::WHOLE }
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

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
pub enum Stage {
    #[default]
    Searching,
    Improving,
    Proving,
}

/// What a search saw besides its answer.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct SearchLog {
    /// The cost that DDALS reached by itself.
    pub ddals_cost: Option<f64>,
    pub milestones: Vec<Milestone>,
    /// The cheapest plans seen, which the evaluator found feasible.
    pub shortlist: Vec<Plan>,
    /// DDALS's V1 and V2.
    pub enhanced: Vec<Plan>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Update {
    Progress {
        stage: Stage,
        evaluations: u64,
    },
    /// This share's best plan so far. The rank breaks ties between shares.
    Plan {
        rated: Rated,
        rank: Vec<usize>,
    },
    /// No feasible plan costs less, apart from those reported. Infinite when there is none.
    /// Unless `whole`, it speaks for this share alone.
    Bound {
        cost: f64,
        whole: bool,
    },
    Searched(SearchLog),
    /// The proof is split into `count` shares, and all but the first need starting.
    Shared {
        proof: Proof,
        count: usize,
    },
    Advice(Advice),
    Point(Point),
    /// The share of an assessment that is done.
    Assessing(f64),
    Assessment(Assessment),
    Safest {
        rated: Rated,
        assessment: Assessment,
    },
    Trial(Trial),
    /// Always the last. `complete` is false if time ran out first.
    Done {
        complete: bool,
    },
    /// In place of everything else, with the reason.
    Refused(String),
}

pub fn run(problem: &Problem, job: &Job, clock: Clock, emit: &mut dyn FnMut(Update)) {
    let outcome = attempt(problem, job, clock, emit);
    emit(outcome.map_or_else(Update::Refused, |complete| Update::Done { complete }));
}

fn attempt(
    problem: &Problem,
    job: &Job,
    clock: Clock,
    emit: &mut dyn FnMut(Update),
) -> Result<bool, String> {
    let settings = &job.settings;
    settings.check()?;
    let instance = constrained(problem, job.requirement, &settings.constraints)?;
    let deadline = Deadline::after(settings.time_limit, clock);
    match &job.task {
        Task::Solve => solve::run(&instance, settings, job.share.count, deadline, emit),
        Task::Prove(proof) => {
            let reporter = Reporter::new(&instance, Deadline::after(proof.seconds, clock), emit);
            Ok(proof.run(&solve::steering(&instance), job.share, &reporter))
        }
        Task::Advise => {
            let advice = advice::advise(
                &instance,
                Deadline::after(settings.time_limit.min(ADVICE_SECONDS), clock),
            );
            let proven = advice.proven;
            emit(Update::Advice(advice));
            Ok(proven)
        }
        Task::Frontier { .. } if !instance.dependence.is_independent() => {
            Err("the frontier takes the segments as independent, but this project asks for any dependence".into())
        }
        Task::Frontier { to } => {
            let tightest =
                Requirement::new(instance.limit, *to).map_err(|error| error.to_string())?.allowed();
            if tightest.exact > instance.allowed.exact {
                return Err(format!(
                    "the frontier must run upwards, but {to} is below {}",
                    job.requirement.target
                ));
            }
            let band = Band { loosest: instance.allowed, tightest }.part(job.share);
            Ok(frontier::trace(&instance, band, deadline, &mut |point| emit(Update::Point(point))))
        }
        Task::Assess { plan, find_safe } => {
            let plan =
                instance.locate(plan).ok_or("this plan takes an option that is ruled out")?;
            assess(&instance, plan, *find_safe, settings, clock, emit);
            Ok(true)
        }
        Task::Compare => {
            compare::run(&instance, settings, job.share, clock, &mut |trial| {
                emit(Update::Trial(trial))
            });
            Ok(true)
        }
    }
}

fn assess(
    instance: &Instance,
    plan: Plan,
    find_safe: bool,
    settings: &Settings,
    clock: Clock,
    emit: &mut dyn FnMut(Update),
) {
    let assessor = Assessor::new(instance, settings.seed);
    let deadline = || Deadline::after(settings.time_limit, clock);
    let assessment =
        assessor.assess(&plan, deadline().part(0.8), &mut |share| emit(Update::Assessing(share)));
    emit(Update::Assessment(assessment.clone()));
    if find_safe {
        let safest =
            safe::find(&assessor, Assessed { plan, assessment }, deadline(), &mut |share| {
                emit(Update::Assessing(share))
            });
        emit(Update::Safest {
            rated: Rated::new(instance, &safest.plan, Effort::Report),
            assessment: safest.assessment,
        });
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
