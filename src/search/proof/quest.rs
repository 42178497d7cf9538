//! What one search under a budget is asked, and what it has found.

use super::Share;
use super::levels::Levels;
use crate::confidence::accepts;
use crate::model::{AllowedRisk, Instance, Plan};
use crate::numeric::random::mix;

#[derive(Clone, Copy)]
pub struct Quest {
    pub allowed: AllowedRisk,
    /// The most that a plan may cost. It drops below each plan found.
    pub budget: f64,
    pub share: Share,
    pub first_only: bool,
}

pub struct Found {
    pub plan: Plan,
    pub cost: f64,
    /// Its place in the search's order, which breaks ties between shares.
    pub rank: Vec<usize>,
}

pub struct Outcome {
    pub complete: bool,
    /// The cost of the cheapest plan that was too close to call, or infinity.
    pub undecided_cost: f64,
}

/// Where the choices for the first levels have left the reference plan. That alone decides whose
/// share a plan is in, so shares agree however each of them searches.
#[derive(Clone, Copy, Default)]
pub struct Trail {
    departures: u32,
    hash: u64,
}

pub struct Hunt<'a> {
    pub quest: Quest,
    pub outcome: Outcome,
    /// The instance with the quest's allowed risk.
    asked: Instance,
    split_at: u32,
    on_found: &'a mut dyn FnMut(Found),
}

impl<'a> Hunt<'a> {
    pub fn new(
        instance: &Instance,
        quest: Quest,
        split_at: u32,
        on_found: &'a mut dyn FnMut(Found),
    ) -> Self {
        let outcome = Outcome { complete: true, undecided_cost: f64::INFINITY };
        Self { quest, outcome, asked: instance.with_allowed(quest.allowed), split_at, on_found }
    }

    /// The trail after one more choice, unless that leads into another share.
    pub fn follow(&self, trail: Trail, depth: usize, position: usize) -> Option<Trail> {
        if position == 0 {
            return Some(trail);
        }
        let hash = mix(trail.hash, (depth as u64) << 32 | position as u64);
        let (departures, Share { index, count }) = (trail.departures + 1, self.quest.share);
        (departures != self.split_at || hash % count as u64 == index as u64)
            .then_some(Trail { departures, hash })
    }

    /// `rank` gives each level's choice.
    pub fn judge(&mut self, levels: &Levels, rank: &[usize]) {
        let choice = |&depth: &usize| levels.levels[depth].children[rank[depth]].index;
        let plan: Plan = levels.depths.iter().map(choice).collect();
        let cost = self.asked.cost(&plan);
        match accepts(&self.asked, &plan) {
            Some(true) => {
                self.quest.budget = self.asked.just_below(cost);
                self.outcome.complete &= !self.quest.first_only;
                (self.on_found)(Found { plan, cost, rank: rank.to_vec() });
            }
            Some(false) => {}
            None => self.outcome.undecided_cost = self.outcome.undecided_cost.min(cost),
        }
    }
}
