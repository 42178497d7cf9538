//! Lower bounds on the costs of stairs that are not proven.

use super::{Known, Tracer};
use crate::model::AllowedRisk;
use crate::model::deadline::Deadline;
use crate::numeric::order::SharedSort;
use crate::search::proof::{Prover, Target};

/// The gaps that bounds are brought within, in turn, as shares of the cost.
const GAPS: [f64; 2] = [0.0099, 0.0049];
/// Stairs whose costs are within this ratio are bounded in one search.
const GROUP_RATIO: f64 = 1.03;

impl Tracer<'_> {
    fn raise(&mut self, floor: Target) {
        for Known { point, .. } in
            self.known.iter_mut().filter(|known| known.risk <= floor.allowed.value)
        {
            let bound = floor.budget.min(point.certified.cost);
            if bound > point.lower_bound {
                point.lower_bound = bound;
                (self.report)(point.clone());
            }
        }
        self.floors.push(floor);
    }

    /// The plans that no other beats, by falling risk.
    fn stairs(&self) -> Vec<&Known> {
        let is_beaten = |one: &Known| {
            self.known.iter().any(|other| other.cost() < one.cost() && other.risk <= one.risk)
        };
        let mut stairs: Vec<&Known> = self.known.iter().filter(|one| !is_beaten(one)).collect();
        stairs.sort_by_number(|one| -one.risk);
        stairs
    }

    /// Narrows the gaps of all points: by the tables alone, and then by searches under budgets.
    pub(super) fn bound(&mut self, deadline: Deadline) {
        let mut prover = Prover::coarse(self.instance, &self.nearest(self.allowed), deadline);
        let is_wide = |one: &&Known| one.point.gap() > GAPS[0];
        let risks: Vec<f64> =
            self.stairs().into_iter().filter(is_wide).map(|one| one.risk).collect();
        for allowed in risks.into_iter().map(AllowedRisk::new) {
            self.raise(Target { allowed, budget: prover.lower_bound(allowed) });
        }
        drop(prover);
        for gap in GAPS {
            // A plan that a search finds is a new stair, which may need a bound of its own.
            let mut bounded = 0;
            while bounded < self.known.len() {
                bounded = self.known.len();
                let mut below = Some(f64::INFINITY);
                while let Some(risk) = below.filter(|_| !deadline.passed()) {
                    below = self.bound_group(risk, gap, deadline);
                }
            }
        }
    }

    /// Takes the next stairs with less risk than `below` and a wider gap. Returns the last one's risk.
    fn bound_group(&mut self, below: f64, gap: f64, deadline: Deadline) -> Option<f64> {
        let mut group = self.stairs();
        group.retain(|one| one.risk < below && one.point.gap() > gap * 1.001);
        let dearest = group.first()?.cost() * GROUP_RATIO;
        group.retain(|one| one.cost() <= dearest);
        let target = |one: &&Known| Target {
            allowed: AllowedRisk::new(one.risk),
            budget: one.cost() * (1.0 - gap),
        };
        let (targets, middle): (Vec<Target>, _) =
            (group.iter().map(target).collect(), group.len() / 2);
        let last = targets.last()?.allowed;
        let mut prover = Prover::coarse(self.instance, &group[middle].plan, deadline);
        prover.lower_bound(targets[middle].allowed);
        let floors = prover.rule_out(targets, gap, &mut |found| {
            // A known plan comes up again where its risk is too close to a stair's to beat it.
            if self.known.iter().all(|one| one.plan != found.plan) {
                self.add(found.plan, last, false);
            }
        });
        floors.into_iter().for_each(|floor| self.raise(floor));
        Some(last.value)
    }
}
