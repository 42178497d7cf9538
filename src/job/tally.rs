//! Joins the shares of a solve into one solution.

use serde::{Deserialize, Serialize};

use super::{SearchLog, Stage, Update};
use crate::analysis::Rated;

/// What is known about an answer.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The plan meets the target, and is proven cheapest.
    Optimal,
    /// The plan meets the target.
    Feasible,
    /// It is proven that no plan meets the target.
    Infeasible,
    /// This method found no plan that meets the target.
    NotFound,
}

impl Status {
    /// Whether the plan meets the target.
    pub fn has_plan(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }

    #[cfg(feature = "web")]
    pub(crate) fn name(self) -> &'static str {
        ["optimal", "feasible", "infeasible", "not-found"][self as usize]
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Solution {
    pub status: Status,
    /// Without a feasible plan, the closest found.
    pub best: Option<Rated>,
    pub lower_bound: Option<f64>,
    pub stage: Stage,
    pub evaluations: u64,
    pub log: SearchLog,
    pub timed_out: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
struct ShareState {
    best: Option<Rated>,
    rank: Vec<usize>,
    bound: Option<f64>,
    /// Whether it finished in time, once it has ended.
    done: Option<bool>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Tally {
    shares: Vec<ShareState>,
    whole_bound: Option<f64>,
    stage: Stage,
    evaluations: u64,
    log: SearchLog,
}

/// Costs that differ by less are the same, but for rounding in their sums.
const SAME_COST: f64 = 1e-12;

impl Default for Tally {
    fn default() -> Self {
        Self {
            shares: vec![ShareState::default()],
            whole_bound: None,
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
            Update::Plan { rated, rank } => (share.best, share.rank) = (Some(rated), rank),
            Update::Bound { cost, whole: true } => {
                self.whole_bound = Some(self.whole_bound.map_or(cost, |known| known.max(cost)))
            }
            Update::Bound { cost, whole: false } => share.bound = Some(cost),
            Update::Searched(log) => self.log = log,
            Update::Shared { count, .. } => self.shares.resize(count, ShareState::default()),
            Update::Done { complete } => share.done = Some(complete),
            _ => {}
        }
    }

    fn leader(&self) -> Option<(&ShareState, &Rated)> {
        let offers = self.shares.iter().filter_map(|share| Some((share, share.best.as_ref()?)));
        offers.min_by(|(a_share, a), (b_share, b)| {
            let by_merit = if a.feasible {
                a.cost.total_cmp(&b.cost)
            } else {
                b.confidence.value.total_cmp(&a.confidence.value)
            };
            // A share that has ended has its plan's final figures.
            let by_order = a_share
                .rank
                .cmp(&b_share.rank)
                .then(b_share.done.is_some().cmp(&a_share.done.is_some()));
            b.feasible.cmp(&a.feasible).then(by_merit).then(by_order)
        })
    }

    /// Whether the shares still at work can no longer change the plan.
    pub fn is_settled(&self) -> bool {
        let Some((leader, best)) = self.leader() else {
            return self.shares.iter().all(|share| share.done.is_some());
        };
        let is_past = |share: &ShareState| {
            share.done.is_some()
                || best.feasible
                    && share.bound.is_some_and(|bound| bound > best.cost * (1.0 + SAME_COST))
        };
        leader.done.is_some() && self.shares.iter().all(is_past)
    }

    #[cfg(any(test, feature = "web"))]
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
        let (status, lower_bound) = match best.as_ref().filter(|best| best.feasible) {
            Some(best) if bound.is_some_and(|bound| bound >= best.cost * (1.0 - SAME_COST)) => {
                (Status::Optimal, Some(best.cost))
            }
            Some(_) => (Status::Feasible, bound),
            None if bound == Some(f64::INFINITY) => (Status::Infeasible, None),
            None => (Status::NotFound, None),
        };
        let is_open = matches!(status, Status::Feasible | Status::NotFound);
        Solution {
            status,
            best,
            lower_bound,
            stage: self.stage,
            evaluations: self.evaluations,
            log: self.log.clone(),
            timed_out: is_open && self.shares.iter().any(|share| share.done == Some(false)),
        }
    }
}
