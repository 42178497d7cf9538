//! Joins the shares of a solve into one solution.

use super::{SearchLog, Stage, Status, Update};
use crate::analysis::CertifiedPlan;
use crate::model::Condition;
use crate::numeric::tolerance::SAME_COST;

#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub status: Status,
    /// Without a feasible plan, the closest found.
    pub best: Option<CertifiedPlan>,
    pub lower_bound: Option<f64>,
    pub stage: Stage,
    pub evaluations: u64,
    pub log: SearchLog,
    pub timed_out: bool,
}

impl Solution {
    pub fn feasible(&self) -> Option<&CertifiedPlan> {
        self.best.as_ref().filter(|best| best.is_feasible())
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
struct ShareState {
    best: Option<CertifiedPlan>,
    rank: Vec<usize>,
    bound: Option<f64>,
    /// Whether it finished in time, once it has ended.
    done: Option<bool>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Tally {
    shares: Vec<ShareState>,
    whole_bound: Option<f64>,
    is_unbeaten: bool,
    stage: Stage,
    evaluations: u64,
    log: SearchLog,
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            shares: vec![ShareState::default()],
            whole_bound: None,
            is_unbeaten: false,
            stage: Stage::default(),
            evaluations: 0,
            log: SearchLog::default(),
        }
    }
}

impl Tally {
    pub fn record(&mut self, index: usize, update: Update) {
        let share = &mut self.shares[index];
        match update {
            Update::Progress { stage, evaluations } => {
                (self.stage, self.evaluations) = (stage, evaluations)
            }
            Update::Plan { certified, rank } => (share.best, share.rank) = (Some(certified), rank),
            Update::Bound { cost, whole: true } => {
                self.whole_bound = Some(self.whole_bound.map_or(cost, |known| known.max(cost)))
            }
            Update::Bound { cost, whole: false } => share.bound = Some(cost),
            Update::Unbeaten => self.is_unbeaten = true,
            Update::Searched(log) => self.log = log,
            Update::Shared { count, .. } => self.shares.resize(count, ShareState::default()),
            Update::Done { complete } => share.done = Some(complete),
            _ => {}
        }
    }

    fn leader(&self) -> Option<(&ShareState, &CertifiedPlan)> {
        let offers = self.shares.iter().filter_map(|share| Some((share, share.best.as_ref()?)));
        offers.min_by(|(a_share, a), (b_share, b)| {
            // The searches ignore the budget, so plans that are only over it go by their cost too.
            let fits = |plan: &CertifiedPlan| matches!(plan.unmet, None | Some(Condition::Budget));
            let by_merit = if fits(a) {
                a.cost.total_cmp(&b.cost)
            } else {
                b.main.confidence.value.total_cmp(&a.main.confidence.value)
            };
            // A share that has ended has its plan's final figures.
            let by_order = a_share
                .rank
                .cmp(&b_share.rank)
                .then(b_share.done.is_some().cmp(&a_share.done.is_some()));
            fits(b).cmp(&fits(a)).then(by_merit).then(by_order)
        })
    }

    /// Whether the shares still at work can no longer change the plan.
    pub fn is_settled(&self) -> bool {
        let Some((leader, best)) = self.leader() else {
            return self.shares.iter().all(|share| share.done.is_some());
        };
        let is_past = |share: &ShareState| {
            share.done.is_some()
                || best.is_feasible()
                    && share.bound.is_some_and(|bound| bound > best.cost * (1.0 + SAME_COST))
        };
        leader.done.is_some() && self.shares.iter().all(is_past)
    }

    pub fn unfinished(&self) -> Vec<usize> {
        (0..self.shares.len()).filter(|&index| self.shares[index].done.is_none()).collect()
    }

    pub fn solution(&self) -> Solution {
        let best = self.leader().map(|(_, best)| best.clone());
        let of_shares = self
            .shares
            .iter()
            .try_fold(f64::INFINITY, |least, share| Some(least.min(share.bound?)));
        let bound = [self.whole_bound, of_shares].into_iter().flatten().reduce(f64::max);
        let (status, lower_bound) = match best.as_ref().filter(|best| best.is_feasible()) {
            Some(_) if self.is_unbeaten => (Status::Optimal, None),
            Some(best) if bound.is_some_and(|bound| bound >= best.cost * (1.0 - SAME_COST)) => {
                (Status::Optimal, Some(best.cost))
            }
            Some(_) => (Status::Feasible, bound),
            None if bound == Some(f64::INFINITY) => (Status::Infeasible, None),
            None => (Status::NotFound, None),
        };

        Solution {
            status,
            best,
            lower_bound,
            stage: self.stage,
            evaluations: self.evaluations,
            log: self.log.clone(),
            timed_out: status.is_open()
                && self.shares.iter().any(|share| share.done == Some(false)),
        }
    }
}
