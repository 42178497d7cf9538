//! The last stage of `auto`, and how it is handed to the other shares.

use serde::{Deserialize, Serialize};

use super::reporter::Reporter;
use super::{Share, Update};
use crate::confidence::certify::Effort;
use crate::model::{Instance, Plan};
use crate::search::proof::{Found, Prover, Step};

/// With fewer plans left than two to this power, a proof is over before help could arrive.
const WORTH_SHARING: f64 = 35.0;

/// What is left to prove. Shares divide the tree by it, so all must start from the same one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    /// The feasible plan to beat, as the problem's options.
    plan: Plan,
    /// For each segment, that plan's option and those that a cheaper one could take.
    open: Vec<Vec<usize>>,
    pub(super) seconds: f64,
}

impl Proof {
    pub(super) fn new(narrowed: &Instance, plan: Plan, seconds: f64) -> Self {
        let options = narrowed.segments.iter().map(|items| items.iter().map(|item| item.option));
        Self { plan, open: options.map(Iterator::collect).collect(), seconds }
    }

    pub(super) fn is_worth_sharing(&self) -> bool {
        let choices: f64 = self.open.iter().map(|open| libm::log2(open.len() as f64)).sum();
        choices >= WORTH_SHARING && self.seconds > 0.0
    }

    /// Returns whether this share's part was finished in time.
    pub(super) fn run(&self, steering: &Instance, share: Share, reporter: &Reporter) -> bool {
        let instance = &steering.with_options(&self.open);
        let plan = instance.locate(&self.plan).expect("the plan to beat stays open");
        let mut prover = Prover::new(instance, &plan, reporter.deadline);
        let mut best = Found { cost: instance.cost(&plan), plan, rank: Vec::new() };
        reporter.emit(Update::Bound {
            cost: prover.lower_bound(instance.allowed).min(best.cost),
            whole: true,
        });
        let offer = |found: &Found, effort: Effort| {
            reporter.offer(reporter.rate(instance, &found.plan, effort), found.rank.clone())
        };
        let bound = prover.close_gap(instance.allowed, best.cost, share, &mut |step| match step {
            Step::Cheaper(found) => {
                offer(&found, Effort::Estimate);
                best = found;
            }
            Step::Bound(cost) => {
                reporter.emit(Update::Bound { cost, whole: share == Share::WHOLE })
            }
        });
        let in_time = bound >= best.cost || !reporter.deadline.passed();
        // The tables make room for the last certificate.
        drop(prover);
        // The plan to beat is the first share's to report.
        if share.index == 0 || !best.rank.is_empty() {
            offer(&best, Effort::Report);
        }
        in_time
    }
}
