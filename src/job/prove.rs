//! The last stage of `auto`.

use super::reporter::Reporter;
use super::{Proof, Share, Update};
use crate::confidence::certify::Effort;
use crate::constraint::Instance;
use crate::search::proof::{Found, Prover, Step};

impl Proof {
    /// Returns whether this share's part was finished in time.
    pub(super) fn run(&self, steering: &Instance, share: Share, reporter: &Reporter) -> bool {
        let instance = &steering.with_options(&self.open).without_budget();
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
