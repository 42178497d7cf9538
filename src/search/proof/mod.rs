//! Branch and bound that proves a plan cheapest, or that there is none. `docs/design.md` explains
//! the bound.

mod blind;
mod branch;
mod descent;
mod levels;
mod planner;
mod quest;
mod share;
mod tables;

use levels::Levels;
use planner::Planner;
pub use quest::{Aim, Found};
use quest::{Hunt, Outcome, Quest, Then};
pub use share::Share;
use tables::Tables;

use super::weights::spread;
use super::{Existence, obeying};
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Instance, Plan};
use crate::numeric::order::SharedSort;

/// What a proof reports as it goes.
pub enum Step {
    /// A feasible plan, cheaper than any before.
    Cheaper(Found),
    /// No feasible plan in this share costs less, apart from those reported.
    Bound(f64),
}

/// The grid's step, in standard deviations of the total delay, times the root of the path's length.
const RESOLUTION: f64 = 0.05;
/// In a long proof, the square of that for a gap of one standard deviation.
const BLUR: f64 = 0.06;
const FITTED_RESOLUTIONS: [f64; 2] = [0.035, 0.25];
/// Finding the best order takes a table for each segment, which larger problems never earn back.
const MOST_ORDERED_SEGMENTS: usize = 32;
const MOST_ORDERED_OPTIONS: usize = 400;
/// In standard deviations. Under a narrower gap the quick guess at the order does better.
const LEAST_ORDERED_GAP: f64 = 0.2;
/// How many times the work of one round the next should be.
const GROWTH: f64 = 4.0;
/// The prices at which options are ruled out, in rungs from the best one.
const SHAVING_STEPS: [i32; 3] = [0, -4, 4];

#[derive(Clone, Copy, PartialEq)]
enum Means {
    SharedTables,
    Blind,
}

/// When a proof turns to its means for large problems. Tests lower them.
#[derive(Clone, Copy)]
struct Thresholds {
    /// Nodes to spend on the whole gap before closing it from below, which yields bounds on the way.
    direct_nodes: u64,
    /// The share of the gap that the first of those rounds closes.
    first_stride: f64,
    /// A subtree goes to one share at this many departures from the reference plan. Earlier nodes
    /// are few, and every share visits them.
    split_at: u32,
}

const THRESHOLDS: Thresholds = Thresholds { direct_nodes: 500, first_stride: 0.33, split_at: 2 };

pub struct Prover<'a> {
    instance: &'a Instance,
    levels: Levels,
    tables: Tables,
    pub deadline: Deadline<'a>,
    pub nodes: u64,
    thresholds: Thresholds,
    is_fitted: bool,
    #[cfg(test)]
    seen: tests::Seen,
}

impl<'a> Prover<'a> {
    /// `reference` is a plan like those sought. Any risk from the instance's upwards may be asked.
    pub fn new(instance: &'a Instance, reference: &[usize], deadline: Deadline<'a>) -> Self {
        Self::with_resolution(instance, reference, RESOLUTION, deadline)
    }

    /// Several times quicker to set up, with a slightly weaker bound: for a first shave, and for
    /// bounds that leave a gap.
    pub fn coarse(instance: &'a Instance, reference: &[usize], deadline: Deadline<'a>) -> Self {
        Self::with_resolution(instance, reference, 2.2 * RESOLUTION, deadline)
    }

    fn with_resolution(
        instance: &'a Instance,
        reference: &[usize],
        resolution: f64,
        deadline: Deadline<'a>,
    ) -> Self {
        let levels = Levels::new(instance, reference, resolution, None);
        Self {
            instance,
            tables: Tables::new(&levels),
            levels,
            deadline,
            nodes: 0,
            is_fitted: false,
            #[cfg(not(test))]
            thresholds: THRESHOLDS,
            #[cfg(test)]
            thresholds: tests::THRESHOLDS.get(),
            #[cfg(test)]
            seen: tests::Seen::default(),
        }
    }

    /// No plan within the allowed risk costs less. Infinite when there is no such plan.
    pub fn lower_bound(&mut self, allowed: AllowedRisk) -> f64 {
        let cheapest = self.instance.cost(&self.instance.cheapest_plan());
        let posts = self.levels.posts(allowed).into_iter().enumerate();
        posts
            .map(|(index, post)| self.tables.tune(&self.levels, index, post, self.deadline))
            .fold(cheapest, f64::max)
    }

    /// Searches below the cost of a known feasible plan until that search is complete, or time is
    /// up. Returns the last bound, which equals the cheapest cost when the proof is whole.
    pub fn close_gap(
        &mut self,
        allowed: AllowedRisk,
        mut best: f64,
        share: Share,
        report: &mut dyn FnMut(Step),
    ) -> f64 {
        let mut bound = self.lower_bound(allowed).min(best);

        let mut stride = (best - bound) * self.thresholds.first_stride;
        // A plan too close to call stands between the bound and anything dearer.
        let mut ceiling = f64::INFINITY;
        let (mut means, mut last_work) = (Means::SharedTables, f64::INFINITY);
        loop {
            let goal = self.instance.just_below(best);
            if bound > goal {
                bound = best;
            }
            report(Step::Bound(bound.min(ceiling)));
            if bound == best || self.deadline.passed() {
                return bound.min(ceiling);
            }
            let direct = means == Means::SharedTables;
            if !direct && !self.is_fitted {
                self.fit(allowed, best - bound);
            }
            let budget = if direct || bound + 1.5 * stride >= goal { goal } else { bound + stride };
            let nodes_before = self.nodes;
            let aims = vec![Aim { allowed, budget }];
            if !direct {
                self.narrow(&aims);
            }
            #[cfg(test)]
            self.seen.round(budget < goal, &self.levels);
            // Each share does all of the short first round, so that all go on in the same order.
            let share = if direct { Share::WHOLE } else { share };
            let quest = &mut Quest { aims, share, then: Then::Save(0.0) };
            let outcome = self.search(quest, means, &mut |found| {
                best = found.cost;
                report(Step::Cheaper(found));
            });
            ceiling = ceiling.min(outcome.undecided_cost);
            if outcome.complete {
                bound = if budget == goal { best } else { budget.min(best) };
            }
            self.reopen();
            if !direct {
                let work = (self.nodes - nodes_before + 50) as f64;
                stride *=
                    (libm::log(GROWTH) / libm::log((work / last_work).max(1.01))).clamp(0.5, 1.5);
                last_work = work;
            }
            means = Means::Blind;
        }
    }

    /// Prepares for a long proof. The grid may blur costs by a small part of the gap, and the
    /// segments whose choice raises the bound most come first.
    fn fit(&mut self, allowed: AllowedRisk, gap: f64) {
        let (instance, reference) = (self.instance, self.levels.reference());
        let cells = gap * self.tables.cells_per_cost(&self.levels, self.tables.roots[0]);
        let deviations = cells * self.levels.grid.step / spread(instance, &reference).max(1e-300);
        let [finest, coarsest] = FITTED_RESOLUTIONS;
        let resolution = (BLUR * deviations).sqrt().max(finest).min(coarsest);
        self.levels = Levels::new(instance, &reference, resolution, None);
        self.tables.clear();
        self.is_fitted = true;

        let options: usize = instance.segments.iter().map(Vec::len).sum();
        if deviations > LEAST_ORDERED_GAP
            && instance.len() <= MOST_ORDERED_SEGMENTS
            && options <= MOST_ORDERED_OPTIONS
        {
            let mut planner = Planner::new(&self.levels, &self.tables, self.deadline);
            let Some(times) = planner.times_after_each(self.levels.posts(allowed)[0]) else {
                return;
            };
            let mut order: Vec<usize> = (0..instance.len()).collect();
            order.sort_by_number(|&segment| -times[self.levels.depths[segment]]);
            self.levels = Levels::new(instance, &reference, resolution, Some(order));
        }
    }

    /// The same over the whole tree, for those who want only the outcome.
    pub fn cheapen(&mut self, allowed: AllowedRisk, mut plan: Plan) -> Cheapened {
        let mut runner_up = None;
        let bound = self.close_gap(allowed, self.instance.cost(&plan), Share::WHOLE, &mut |step| {
            if let Step::Cheaper(found) = step {
                runner_up = Some(std::mem::replace(&mut plan, found.plan));
            }
        });
        Cheapened { proven: bound >= self.instance.cost(&plan), plan, runner_up }
    }

    /// Searches for all aims in one tree, since those that lie close together need much the same
    /// nodes. A plan that is found lowers its aims' budgets to `saving` below its cost. Returns aims
    /// that no plan is within, if there was time.
    pub fn rule_out(
        mut self,
        aims: Vec<Aim>,
        saving: f64,
        on_found: &mut dyn FnMut(Found),
    ) -> Vec<Aim> {
        self.narrow(&aims);
        let mut quest = Quest { aims, share: Share::WHOLE, then: Then::Save(saving) };
        let Outcome { complete, undecided_cost } = self.search(&mut quest, Means::Blind, on_found);
        quest.aims.retain(|aim| complete && aim.budget < undecided_cost);
        quest.aims
    }

    /// Rules out options for these aims. Each one gone is a trick less for the bound's planner, so
    /// more may go at the next price.
    fn narrow(&mut self, aims: &[Aim]) {
        for steps in SHAVING_STEPS {
            let mut removed = 0;
            for root in self.tables.roots.into_iter().take(1 + self.instance.also.len()) {
                let rung = root.moved(steps).unwrap_or(root);
                removed += self.tables.shave(&mut self.levels, rung, aims, self.deadline);
            }
            if removed + self.levels.close_barred() > 0 {
                self.tables.clear();
            }
        }
    }

    /// The instance with only the reference plan's options and those that a feasible plan within the
    /// budget could take.
    pub fn into_narrowed(mut self, budget: f64) -> Instance {
        self.narrow(&[Aim { allowed: self.instance.allowed, budget }]);
        let mut open = vec![Vec::new(); self.instance.len()];
        for level in &self.levels.levels {
            open[level.segment] = level
                .children
                .iter()
                .filter(|child| child.is_open)
                .map(|child| child.item.option)
                .collect();
        }
        self.instance.filtered(|segment, item| open[segment].contains(&item.option))
    }

    fn search(
        &mut self,
        quest: &mut Quest,
        means: Means,
        on_found: &mut dyn FnMut(Found),
    ) -> Outcome {
        let Self { levels, tables, deadline, thresholds, .. } = self;
        let mut hunt = Hunt::new(self.instance, quest, thresholds.split_at, on_found);
        self.nodes += match means {
            Means::SharedTables => {
                descent::search(levels, tables, &mut hunt, *deadline, thresholds.direct_nodes)
            }
            Means::Blind => {
                tables.make_room();
                blind::search(Planner::new(levels, tables, *deadline), &mut hunt)
            }
        };
        hunt.outcome
    }

    fn reopen(&mut self) {
        for child in self.levels.levels.iter_mut().flat_map(|level| &mut level.children) {
            if !std::mem::replace(&mut child.is_open, true) {
                self.tables.clear();
            }
        }
    }

    /// Looks for any plan within the allowed risk and the instance's budget.
    pub fn any_plan(&mut self, allowed: AllowedRisk) -> Existence {
        if matches!(obeying::search(self.instance, |_, _| 0.0), Existence::None) {
            return Existence::None;
        }
        let budget = self.instance.budget;
        if budget.is_infinite() {
            return self.any_plan_within(allowed, f64::MAX);
        }
        if self.lower_bound(allowed) > budget {
            return Existence::None;
        }
        self.any_plan_within(allowed, budget)
    }

    pub fn any_plan_within(&mut self, allowed: AllowedRisk, budget: f64) -> Existence {
        let aims = vec![Aim { allowed, budget }];
        let quest = &mut Quest { aims, share: Share::WHOLE, then: Then::Stop };
        for means in [Means::SharedTables, Means::Blind] {
            let mut first = None;
            if means == Means::Blind && budget < f64::MAX {
                self.narrow(&quest.aims);
            }
            let outcome = self.search(quest, means, &mut |found| first = Some(found.plan));
            self.reopen();
            match first {
                Some(found) => return Existence::Found(found),
                None if !outcome.complete => {}
                None if outcome.undecided_cost.is_infinite() => return Existence::None,
                None => break,
            }
        }
        Existence::Unknown
    }
}

pub struct Cheapened {
    pub plan: Plan,
    /// No feasible plan costs less.
    pub proven: bool,
    /// The plan that it beat last.
    pub runner_up: Option<Plan>,
}

#[cfg(test)]
pub mod tests;
