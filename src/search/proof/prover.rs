//! Proves a plan cheapest, or that there is none, in rounds of the tree under rising budgets.

use super::bounds::Layout;
use super::{Findings, Found, Searched, Share, Target, Then};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Plan};
use crate::search::{Existence, obeying};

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

#[derive(Clone, Copy, PartialEq)]
enum Tabling {
    Shared,
    ByNode,
}

/// When a proof turns to its means for large problems. Tests lower them.
#[derive(Clone, Copy)]
pub(super) struct Pacing {
    /// Nodes to spend on the whole gap before closing it from below, which yields bounds on the way.
    pub direct_nodes: u64,
    /// The share of the gap that the first of those rounds closes.
    pub first_stride: f64,
    /// A subtree goes to one share at this many departures from the reference plan.
    pub split_at: u32,
}

pub(super) const PACING: Pacing = Pacing { direct_nodes: 500, first_stride: 0.33, split_at: 2 };

pub struct Prover<'a> {
    instance: &'a Instance,
    layout: Layout,
    pub deadline: Deadline<'a>,
    pub nodes: u64,
    pub(super) pacing: Pacing,
    is_fitted: bool,
    #[cfg(test)]
    pub(super) seen: super::tests::Seen,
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
        Self {
            instance,
            layout: Layout::new(instance, reference, resolution, None),
            deadline,
            nodes: 0,
            is_fitted: false,
            #[cfg(not(test))]
            pacing: PACING,
            #[cfg(test)]
            pacing: super::tests::PACING.get(),
            #[cfg(test)]
            seen: super::tests::Seen::default(),
        }
    }

    /// No plan within the allowed risk costs less. Infinite when there is no such plan.
    pub fn lower_bound(&mut self, allowed: AllowedRisk) -> f64 {
        let cheapest = self.instance.cost(&self.instance.cheapest_plan());
        self.layout.lower_bound(allowed, self.deadline).max(cheapest)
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

        let mut stride = (best - bound) * self.pacing.first_stride;
        // A plan too close to call stands between the bound and anything dearer.
        let mut ceiling = f64::INFINITY;
        let (mut means, mut last_work) = (Tabling::Shared, f64::INFINITY);
        loop {
            let goal = self.instance.just_below(best);
            if bound > goal {
                bound = best;
            }
            report(Step::Bound(bound.min(ceiling)));
            if bound == best || self.deadline.passed() {
                return bound.min(ceiling);
            }
            let direct = means == Tabling::Shared;
            if !direct && !self.is_fitted {
                self.fit(allowed, best - bound);
            }
            let budget = if direct || bound + 1.5 * stride >= goal { goal } else { bound + stride };
            let nodes_before = self.nodes;
            let targets = vec![Target { allowed, budget }];
            if !direct {
                self.layout.shave(&targets, self.deadline);
            }
            #[cfg(test)]
            self.seen.round(budget < goal, &self.layout.order);
            let searched = self.search(targets, Then::Save(0.0), means, share, &mut |found| {
                best = found.cost;
                report(Step::Cheaper(found));
            });
            ceiling = ceiling.min(searched.undecided_cost);
            if searched.is_complete {
                bound = if budget == goal { best } else { budget.min(best) };
            }
            self.layout.reopen();
            if !direct {
                let work = (self.nodes - nodes_before + 50) as f64;
                stride *=
                    (libm::log(GROWTH) / libm::log((work / last_work).max(1.01))).clamp(0.5, 1.5);
                last_work = work;
            }
            means = Tabling::ByNode;
        }
    }

    /// Prepares for a long proof. The grid may blur costs by a small part of the gap, and the
    /// segments whose choice raises the bound most come first.
    fn fit(&mut self, allowed: AllowedRisk, gap: f64) {
        let instance = self.instance;
        let (deviations, [finest, coarsest]) = (self.layout.deviations(gap), FITTED_RESOLUTIONS);
        let resolution = (BLUR * deviations).sqrt().max(finest).min(coarsest);
        self.layout.lay_anew(instance, resolution, None);
        self.is_fitted = true;
        let options: usize = instance.decisions.iter().map(Vec::len).sum();
        if deviations > LEAST_ORDERED_GAP
            && instance.len() <= MOST_ORDERED_SEGMENTS
            && options <= MOST_ORDERED_OPTIONS
            && let Some(order) = self.layout.best_order(allowed, self.deadline)
        {
            self.layout.lay_anew(instance, resolution, Some(order));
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
        Cheapened { lower_bound: bound, plan, runner_up }
    }

    /// Searches for all targets in one tree, since those that lie close together need much the same
    /// nodes. A plan that is found lowers its targets' budgets to `saving` below its cost. Returns
    /// targets that no plan is within, if there was time. It is for instances of one case.
    pub fn rule_out(
        mut self,
        targets: Vec<Target>,
        saving: f64,
        on_found: &mut dyn FnMut(Found),
    ) -> Vec<Target> {
        self.layout.shave(&targets, self.deadline);
        let Searched { is_complete, undecided_cost, mut targets, .. } =
            self.search(targets, Then::Save(saving), Tabling::ByNode, Share::WHOLE, on_found);
        targets.retain(|target| is_complete && target.budget < undecided_cost);
        targets
    }

    /// The instance with only the reference plan's options and those that a feasible plan within the
    /// budget could take.
    pub fn into_narrowed(mut self, budget: f64) -> Instance {
        self.layout.shave(&[Target { allowed: self.instance.allowed, budget }], self.deadline);
        let mut decisions = self.instance.decisions.clone();
        for level in &self.layout.order.levels {
            let mut places = 0..;
            decisions[level.decision].retain(|_| {
                let place = places.next();
                level.children.iter().any(|child| child.is_open && Some(child.item) == place)
            });
        }
        self.instance.with_decisions(decisions)
    }

    /// Every share does all of a search on shared tables, so that all go on in the same order.
    fn search(
        &mut self,
        targets: Vec<Target>,
        then: Then,
        means: Tabling,
        share: Share,
        on_found: &mut dyn FnMut(Found),
    ) -> Searched {
        let (findings, pacing) =
            (Findings::new(self.instance, targets, then, on_found), self.pacing);
        let searched = match means {
            Tabling::Shared => {
                self.layout.search_shared(findings, pacing.direct_nodes, self.deadline)
            }
            Tabling::ByNode => {
                self.layout.search_by_node(findings, share, pacing.split_at, self.deadline)
            }
        };
        self.nodes += searched.nodes;
        searched
    }

    /// Looks for any plan within the allowed risk and the instance's budget.
    pub fn any_plan(&mut self, allowed: AllowedRisk) -> Existence {
        if matches!(obeying::search(self.instance, |_, _| 0.0), Existence::None) {
            return Existence::None;
        }
        let budget = self.instance.budget();
        if budget.is_infinite() {
            return self.any_plan_within(allowed, f64::MAX);
        }
        if self.lower_bound(allowed) > budget {
            return Existence::None;
        }
        self.any_plan_within(allowed, budget)
    }

    pub fn any_plan_within(&mut self, allowed: AllowedRisk, budget: f64) -> Existence {
        let targets = vec![Target { allowed, budget }];
        for means in [Tabling::Shared, Tabling::ByNode] {
            let mut first = None;
            if means == Tabling::ByNode && budget < f64::MAX {
                self.layout.shave(&targets, self.deadline);
            }
            let keep = &mut |found: Found| first = Some(found.plan);
            let searched = self.search(targets.clone(), Then::Stop, means, Share::WHOLE, keep);
            self.layout.reopen();
            if first.is_some() || searched.is_complete {
                return Existence::after(&searched, first);
            }
        }
        Existence::Unknown
    }
}

pub struct Cheapened {
    pub plan: Plan,
    /// No feasible plan costs less.
    pub lower_bound: f64,
    /// The plan that it beat last.
    pub runner_up: Option<Plan>,
}
