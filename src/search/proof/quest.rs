//! What one search is asked, and what it has found.

use super::Share;
use super::levels::Levels;
use crate::confidence::accepts;
use crate::model::{AllowedRisk, Instance, Plan};
use crate::numeric::random::mix;

/// The plans within a risk and a cost.
#[derive(Clone, Copy)]
pub struct Aim {
    pub allowed: AllowedRisk,
    pub budget: f64,
}

/// What a search does once it has found a plan.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    Stop,
    /// It goes on for plans that cost less, and by at least this share.
    Save(f64),
}

pub struct Quest {
    /// A plan is wanted if it is within any of them. By falling risk.
    pub aims: Vec<Aim>,
    pub share: Share,
    pub then: Then,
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
    pub quest: &'a mut Quest,
    pub outcome: Outcome,
    /// Its allowed risk is set for each aim in turn.
    asked: Instance,
    split_at: u32,
    on_found: &'a mut dyn FnMut(Found),
}

impl<'a> Hunt<'a> {
    pub fn new(
        instance: &Instance,
        quest: &'a mut Quest,
        split_at: u32,
        on_found: &'a mut dyn FnMut(Found),
    ) -> Self {
        let outcome = Outcome { complete: true, undecided_cost: f64::INFINITY };
        Self { quest, outcome, asked: instance.clone(), split_at, on_found }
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
        let mut is_wanted = false;
        for aim in self.quest.aims.iter_mut().filter(|aim| cost <= aim.budget * (1.0 + 1e-13)) {
            self.asked.allowed = aim.allowed;
            match (accepts(&self.asked, &plan), self.quest.then) {
                (Some(true), Then::Stop) => (is_wanted, self.outcome.complete) = (true, false),
                (Some(true), Then::Save(share)) => {
                    aim.budget = self.asked.just_below(cost).min(cost * (1.0 - share));
                    is_wanted = true;
                }
                (Some(false), _) => break,
                (None, _) => self.outcome.undecided_cost = self.outcome.undecided_cost.min(cost),
            }
        }
        if is_wanted {
            (self.on_found)(Found { plan, cost, rank: rank.to_vec() });
        }
    }
}
