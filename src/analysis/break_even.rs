//! What the cheapest plan with each other option costs, which says how far prices may move.

use serde::{Deserialize, Serialize};

use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{OptionIndex, SegmentIndex};

use crate::search::find;
use crate::search::proof::Share;

/// One proof may take this many times its even part of the time that is left.
const PATIENCE: f64 = 3.0;

/// An option that the plan doesn't take.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Rival {
    pub segment: SegmentIndex,
    pub option: OptionIndex,
    /// Of the cheapest plan found that takes it, whatever the budget.
    pub cost: Option<f64>,
    /// None with it costs less, or there is none.
    pub proven: bool,
    /// The instance has not ruled it out.
    pub is_open: bool,
}

/// `counts` gives each segment's number of options, with those that the instance has ruled out.
pub fn rivals(
    instance: &Instance,
    counts: &[usize],
    plan: &[usize],
    share: Share,
    deadline: Deadline,
    report: &mut dyn FnMut(Rival),
) {
    let (reduced, chosen) = (instance.without_budget().without_dominated(), instance.options(plan));
    let all = chosen.segments().flat_map(|segment| {
        (0..counts[segment.0]).map(move |option| (segment, OptionIndex(option)))
    });
    let others: Vec<_> = all
        .filter(|&(segment, option)| chosen[segment] != option)
        .skip(share.index)
        .step_by(share.count)
        .collect();
    for (done, &(segment, option)) in others.iter().enumerate() {
        let Some(item) = instance.decisions[segment.0].iter().find(|item| item.option == option)
        else {
            report(Rival { segment, option, cost: None, proven: true, is_open: false });
            continue;
        };
        if deadline.passed() {
            report(Rival { segment, option, cost: None, proven: false, is_open: true });
            continue;
        }
        let mut decisions = reduced.decisions.clone();
        decisions[segment.0] = vec![item.clone()];
        let (pinned, proof_time) =
            (reduced.with_decisions(decisions), PATIENCE / (others.len() - done) as f64);
        let found =
            find::cheapest(&pinned, &pinned.adopt(instance, plan), deadline, proof_time.min(1.0));
        let (proven, cost) =
            (found.is_proven(&pinned), found.plan.map(|plan| pinned.exact_cost(&plan)));
        report(Rival { segment, option, cost, proven, is_open: true });
    }
}
