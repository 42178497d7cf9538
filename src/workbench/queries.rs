//! What the page asks about a problem.

use serde::{Deserialize, Serialize};

use super::{Channel, Data, Reply, read_attached};
use crate::analysis::portrait::Portrait;
use crate::analysis::{Confidence, Rated};
use crate::confidence::certify::{Effort, certify};
use crate::confidence::{Convolution, Evaluator, union};
use crate::deadline::Clock;
use crate::input::{Entry, Fault, InputError, Note, condensed};
use crate::job::{self, Job};
use crate::model::{Instance, Plan, Problem, Requirement};
use crate::report::Names;

/// Beyond this many certified terms, a list of swaps is estimated instead.
const MOST_CERTIFIED_TERMS: usize = 1000;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Query {
    Job(Job),
    Portray {
        plan: Plan,
        requirement: Requirement,
    },
    /// The plan with each option of one segment in turn.
    Swaps {
        plan: Plan,
        segment: usize,
        requirement: Requirement,
    },
    Rate {
        plans: Vec<Plan>,
        requirement: Requirement,
    },
    /// The plan on other measurements.
    Check {
        plan: Plan,
        requirement: Requirement,
        data: Data,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Swap {
    pub cost: f64,
    pub confidence: f64,
    /// `None` where the confidence is only an estimate.
    pub feasible: Option<bool>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    pub confidence: Confidence,
    pub feasible: bool,
    /// Segments whose chosen option has no new samples, and kept its old ones.
    pub unmeasured: Vec<usize>,
    pub fewest_samples: Option<u64>,
    pub notes: Vec<Note>,
}

impl Query {
    pub(super) fn answer(
        self,
        problem: &Problem,
        channel: &dyn Channel,
        clock: Clock,
    ) -> Result<(), InputError> {
        let reply = match self {
            Self::Job(job) => {
                job::run(problem, &job, clock, &mut |update| channel.send(Reply::Update(update)));
                return Ok(());
            }
            Self::Portray { plan, requirement } => Reply::Portrait(Portrait::new(
                &problem.samples(&plan),
                requirement.limit,
                requirement.allowed().value,
            )),
            Self::Swaps { plan, segment, requirement } => {
                Reply::Swaps(swaps(problem, requirement, plan, segment))
            }
            Self::Rate { plans, requirement } => {
                let instance = Instance::new(problem, requirement);
                let effort = if plans.len() == 1 { Effort::Report } else { Effort::Estimate };
                Reply::Rated(plans.iter().map(|plan| Rated::new(&instance, plan, effort)).collect())
            }
            Self::Check { plan, requirement, data } => {
                Reply::Checked(check(problem, requirement, &plan, &data, channel)?)
            }
        };
        channel.send(reply);
        Ok(())
    }
}

fn swaps(problem: &Problem, requirement: Requirement, plan: Plan, segment: usize) -> Vec<Swap> {
    let instance = Instance::new(problem, requirement)
        .filtered(|other, item| other == segment || item.option == plan[other]);
    let count = instance.segments[segment].len();
    let mut estimator = (count * plan.len() > MOST_CERTIFIED_TERMS
        && instance.dependence.is_independent())
    .then(|| Convolution::new(&instance));
    let mut trial = vec![0; plan.len()];
    let swap = |option: usize| {
        trial[segment] = option;
        let cost = problem.cost(&instance.options(&trial));
        if let Some(estimator) = &mut estimator {
            return Swap {
                cost,
                confidence: 1.0 - estimator.risk(&trial, &[segment]),
                feasible: None,
            };
        }
        let rated = Rated::new(&instance, &trial, Effort::Estimate);
        Swap {
            cost,
            confidence: rated.assured(instance.dependence),
            feasible: Some(rated.feasible),
        }
    };
    (0..count).map(swap).collect()
}

fn check(
    problem: &Problem,
    requirement: Requirement,
    plan: &[usize],
    data: &Data,
    channel: &dyn Channel,
) -> Result<Checked, InputError> {
    let (fresh, picks) = (read_attached(data, 1, channel)?, problem.picks(plan));
    let mut parts = problem.samples(plan);
    let (mut unmeasured, mut counts) = (Vec::new(), Vec::new());
    for (segment, pick) in picks.iter().enumerate() {
        // A loose file belongs to the one chosen option that has its name.
        let is_unique = picks.iter().filter(|other| other.option == pick.option).count() == 1;
        let matches = |entry: &&Entry| {
            entry.option == pick.option
                && entry.segment.as_ref().map_or(is_unique, |name| *name == pick.segment)
        };
        match fresh.entries.iter().find(matches) {
            Some(entry) => {
                parts[segment] = &entry.samples;
                counts.push(entry.samples.measured());
            }
            None => unmeasured.push(segment),
        }
    }
    if counts.is_empty() {
        let message = format!(
            "These measurements have none of the plan's options, such as “{}” in “{}”. Use the same names as in the data.",
            picks[0].option, picks[0].segment
        );
        return Err(Fault::new(message).into());
    }
    let (limit, allowed) = (requirement.limit, requirement.allowed());
    let certificate = match requirement.dependence.is_independent() {
        true => certify(&parts, limit, allowed, Effort::Report),
        false => union::certify(&parts, limit, allowed),
    };
    Ok(Checked {
        confidence: Confidence::new(certificate, requirement.allowed()),
        feasible: certificate.is_feasible(),
        unmeasured,
        fewest_samples: counts.into_iter().min().flatten(),
        notes: condensed(&fresh.notes),
    })
}
