//! Every cost at which a higher confidence becomes available.
//!
//! Local search first sketches the curve, ever more densely. Then proofs walk up its stairs: each
//! finds the cheapest plan with less risk than the last, and they share their bounds' tables. Where
//! that is slow, every point first gets a bound on its cost, a group of stairs at a time.

mod band;
mod bounds;
mod point;
mod solves;

pub use band::Band;
pub use point::{Point, cut_after, merge};

use super::CertifiedPlan;
use crate::confidence::certify::{Effort, certify_plan};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Plan};
use crate::numeric::tolerance::{NEGLIGIBLE_RISK, PER_TERM, REORDERED_SUM};
use crate::search::optimum::just_under;
use crate::search::proof::{Cheapened, Prover, Target};
use crate::search::{Existence, Tester, improve};

/// Rounds of the sketch, each of which doubles its points.
const SKETCH_ROUNDS: u32 = 7;
/// Nodes for one stair, beyond which the proof is set up anew around the latest plan.
const STALE_NODES: u64 = 2000;
/// The parts of the remaining time for the sketch, and for each walk before bounds take their turn.
const SKETCH_TIME: f64 = 0.3;
const WALK_TIMES: [f64; 2] = [0.1, 0.75];

struct Known {
    plan: Plan,
    /// An upper bound.
    risk: f64,
    point: Point,
}

impl Known {
    fn cost(&self) -> f64 {
        self.point.certified.cost
    }
}

struct Tracer<'a> {
    instance: &'a Instance,
    known: Vec<Known>,
    /// No plan within one's risk costs less than its budget.
    floors: Vec<Target>,
    /// Where the walk has got to.
    allowed: AllowedRisk,
    report: &'a mut dyn FnMut(Point),
}

/// Reports points as they are found. Returns whether every stair in the band is proven.
pub fn trace(
    instance: &Instance,
    band: Band,
    deadline: Deadline,
    report: &mut dyn FnMut(Point),
) -> bool {
    if instance.case_count() > 1 {
        return solves::trace(&instance.without_dominated(), band, deadline, report);
    }
    let instance = &instance.without_dominated().with_allowed(band.tightest);
    let cheapest = instance.cost(&instance.cheapest_plan());
    let floors = vec![Target { allowed: AllowedRisk::new(1.0), budget: cheapest }];
    let mut tracer = Tracer { instance, known: Vec::new(), floors, allowed: band.loosest, report };
    let sketching = deadline.part(SKETCH_TIME);
    for round in 0..SKETCH_ROUNDS {
        let (before, parts) = (tracer.known.len(), 1 << round);
        for part in (0..=parts).filter(|part| round == 0 || part % 2 == 1) {
            if round == 0 || !sketching.passed() {
                tracer.sketch(
                    band.at(f64::from(part) / f64::from(parts)),
                    if round == 0 { deadline } else { sketching },
                );
            }
        }
        if tracer.known.len() == before {
            break;
        }
    }
    // A walk that is cut short leaves new plans behind, so bounds come last.
    WALK_TIMES.into_iter().any(|share| {
        let is_proven = tracer.walk(band, deadline.part(share));
        if !is_proven {
            tracer.bound(deadline);
        }
        is_proven
    })
}

impl Tracer<'_> {
    fn cheapest_within(&self, allowed: AllowedRisk) -> Option<&Known> {
        self.known
            .iter()
            .filter(|known| known.risk < allowed.value)
            .min_by(|a, b| a.cost().total_cmp(&b.cost()))
    }

    fn nearest(&self, allowed: AllowedRisk) -> Plan {
        self.cheapest_within(allowed)
            .or(self.known.last())
            .map_or_else(|| self.instance.cheapest_plan(), |known| known.plan.clone())
    }

    /// Returns a lower bound on the plan's risk.
    fn add(&mut self, plan: Plan, allowed: AllowedRisk, proven: bool) -> f64 {
        let certified = CertifiedPlan::new(
            &self.instance.only(&plan).with_allowed(allowed),
            &vec![0; plan.len()],
            if proven { Effort::Report } else { Effort::Estimate },
        );
        let confidence = certified.main.confidence;
        let risk = AllowedRisk::new(1.0 - confidence.low + PER_TERM).value;
        let floors = self
            .floors
            .iter()
            .filter(|floor| floor.allowed.value >= risk)
            .map(|floor| floor.budget);
        let lower_bound = floors.fold(0.0, f64::max).min(certified.cost);
        let lower_bound = if proven { certified.cost } else { lower_bound };
        let point = Point { certified, proven, lower_bound };
        (self.report)(point.clone());
        self.known.push(Known { plan, risk, point });
        1.0 - confidence.high
    }

    fn sketch(&mut self, allowed: AllowedRisk, deadline: Deadline) {
        let instance = self.instance.with_allowed(allowed);
        let mut tester = Tester::convolving(&instance, deadline);
        improve::run_quickly(&mut tester, &self.nearest(allowed));
        let budget = self
            .cheapest_within(allowed)
            .map_or(f64::MAX, |known| instance.just_below(known.cost()));
        if let Some(plan) = tester.cheapest_certified(budget) {
            self.add(plan, allowed, false);
        }
    }

    fn walk(&mut self, band: Band, deadline: Deadline) -> bool {
        let instance = self.instance;
        let mut prover = Prover::new(instance, &self.nearest(self.allowed), deadline);
        loop {
            let allowed = self.allowed;
            let start = match self.cheapest_within(allowed) {
                Some(known) => known.plan.clone(),
                None => match prover.any_plan(allowed) {
                    Existence::Found(plan) => plan,
                    existence => return matches!(existence, Existence::None),
                },
            };
            let nodes_before = prover.nodes;
            let Cheapened { plan, lower_bound, runner_up } = prover.cheapen(allowed, start);
            let proven = lower_bound >= instance.cost(&plan);
            // The plan that was beaten last is likely the next stair, and a start for its proof.
            if let Some(runner_up) =
                runner_up.filter(|plan| self.known.iter().all(|known| known.plan != *plan))
            {
                self.add(runner_up, allowed, false);
            }
            let risk = self.add(plan.clone(), allowed, proven);
            if !proven {
                return false;
            }
            if allowed.exact <= band.tightest.exact
                || risk <= band.tightest.value * 1.01
                    && certify_plan(instance, &plan, Effort::Decide).is_feasible()
            {
                // Another plan of this cost may be more confident still.
                return self.best_of_its_cost(&mut prover, plan, risk);
            }
            self.allowed = AllowedRisk::new(just_under(risk).max(band.tightest.value));
            if prover.nodes - nodes_before > STALE_NODES {
                prover = Prover::new(instance, &plan, deadline);
            }
        }
    }

    fn best_of_its_cost(&mut self, prover: &mut Prover, plan: Plan, mut risk: f64) -> bool {
        let budget = self.instance.cost(&plan) * (1.0 + REORDERED_SUM);
        while risk > NEGLIGIBLE_RISK {
            let allowed = AllowedRisk::new(just_under(risk));
            match prover.any_plan_within(allowed, budget) {
                Existence::Found(plan) => risk = self.add(plan, allowed, true),
                existence => return matches!(existence, Existence::None),
            }
        }
        true
    }
}

#[cfg(test)]
mod tests;
