//! Every cost at which a higher confidence becomes available.
//!
//! Local search first sketches the curve, ever more densely. Then proofs walk up its stairs: each
//! finds the cheapest plan with less risk than the last, and they share their bounds' tables. Where
//! that is slow, every point first gets a bound on its cost.

use serde::{Deserialize, Serialize};

use super::CertifiedPlan;
use crate::confidence::certify::{Effort, certify_plan};
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Instance, Plan};
use crate::numeric::normal;
use crate::numeric::order::SharedSort;
use crate::search::best::just_under;
use crate::search::proof::{Cheapened, Prover, Share};
use crate::search::{Existence, Tester, improve};

/// Rounds of the sketch, each of which doubles its points.
const SKETCH_ROUNDS: u32 = 7;
/// Nodes for one stair, beyond which the proof is set up anew around the latest plan.
const STALE_NODES: u64 = 2000;
/// The parts of the remaining time for the sketch, and for the walk before bounds take their turn.
const SKETCH_TIME: f64 = 0.3;
const FIRST_WALK_TIME: f64 = 0.1;
/// A point whose gap is over the first share of its cost gets a bound within the second. That also
/// serves the next few points.
const GAPS: [[f64; 2]; 2] = [[0.0099, 0.0065], [0.0049, 0.003]];

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub certified: CertifiedPlan,
    /// No cheaper plan reaches its confidence.
    pub proven: bool,
    /// No plan that reaches its confidence costs less.
    pub lower_bound: f64,
}

impl Point {
    /// The most that another plan could save, as a share of the cost.
    pub fn gap(&self) -> f64 {
        1.0 - (self.lower_bound / self.certified.cost).min(1.0)
    }
}

/// Keeps the points that no other beats, in rising order.
pub fn merge(points: &mut Vec<Point>, new: Point) {
    if let Some(known) = points.iter_mut().find(|known| known.certified.plan == new.certified.plan)
    {
        known.lower_bound = known.lower_bound.max(new.lower_bound);
        if new.proven {
            *known = new;
        }
    } else {
        points.push(new);
    }
    let confidence = |point: &Point| point.certified.main.confidence.value;
    points.sort_short_by(|a, b| {
        let order = a
            .certified
            .cost
            .total_cmp(&b.certified.cost)
            .then(confidence(b).total_cmp(&confidence(a)));
        order.then(b.proven.cmp(&a.proven)).then_with(|| a.certified.plan.cmp(&b.certified.plan))
    });
    let mut highest = -1.0;
    points.retain(|point| {
        let rises = confidence(point) > highest;
        highest = confidence(point).max(highest);
        rises
    });
}

/// Drops the points beyond the first that reaches `target`.
pub fn cut_after(points: &mut Vec<Point>, target: f64) {
    points
        .truncate(points.partition_point(|point| point.certified.main.confidence.low < target) + 1);
}

/// A range of risks, from the loosest to the tightest.
#[derive(Clone, Copy)]
pub struct Band {
    pub loosest: AllowedRisk,
    pub tightest: AllowedRisk,
}

impl Band {
    fn at(self, place: f64) -> AllowedRisk {
        let [from, to] =
            [self.loosest, self.tightest].map(|allowed| normal::z_score(allowed.scale()));
        let between =
            normal::tail(from + (to - from) * place).clamp(self.tightest.value, self.loosest.value);
        match place {
            0.0 => self.loosest,
            1.0 => self.tightest,
            _ => AllowedRisk::new(between),
        }
    }

    pub fn part(self, Share { index, count }: Share) -> Self {
        let at = |index: usize| self.at(index as f64 / count as f64);
        Self { loosest: at(index), tightest: at(index + 1) }
    }
}

struct Known {
    plan: Plan,
    cost: f64,
    /// An upper bound.
    risk: f64,
    point: Point,
}

/// No plan within this risk costs less.
struct Floor {
    risk: f64,
    cost: f64,
}

struct Tracer<'a> {
    instance: &'a Instance,
    known: Vec<Known>,
    floors: Vec<Floor>,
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
    let instance = &instance.without_dominated().with_allowed(band.tightest);
    let floors =
        vec![Floor { risk: f64::INFINITY, cost: instance.cost(&instance.cheapest_plan()) }];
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
    if tracer.walk(band, deadline.part(FIRST_WALK_TIME)) {
        return true;
    }
    tracer.bound(deadline);
    tracer.walk(band, deadline)
}

impl Tracer<'_> {
    fn cheapest_within(&self, allowed: AllowedRisk) -> Option<&Known> {
        self.known
            .iter()
            .filter(|known| known.risk < allowed.value)
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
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
        let (cost, risk) = (self.instance.cost(&plan), 1.0 - confidence.low + 1e-15);
        let floors = self.floors.iter().filter(|floor| floor.risk >= risk).map(|floor| floor.cost);
        let lower_bound = floors.fold(0.0, f64::max).min(certified.cost);
        let lower_bound = if proven { certified.cost } else { lower_bound };
        let point = Point { certified, proven, lower_bound };
        (self.report)(point.clone());
        self.known.push(Known { cost, plan, risk, point });
        1.0 - confidence.high
    }

    fn raise(&mut self, floor: Floor) {
        for Known { point, .. } in self.known.iter_mut().filter(|known| known.risk <= floor.risk) {
            let bound = floor.cost.min(point.certified.cost);
            if bound > point.lower_bound {
                point.lower_bound = bound;
                (self.report)(point.clone());
            }
        }
        self.floors.push(floor);
    }

    /// The loosest stair that passes the test.
    fn loosest(&self, is_wanted: impl Fn(&Known) -> bool) -> Option<&Known> {
        let is_beaten = |one: &Known| {
            self.known.iter().any(|other| other.cost < one.cost && other.risk <= one.risk)
        };
        let wanted = self.known.iter().filter(|one| is_wanted(one) && !is_beaten(one));
        wanted.max_by(|a, b| a.risk.total_cmp(&b.risk))
    }

    /// Narrows the gaps of all points: by the tables alone, and then by searches under a budget.
    fn bound(&mut self, deadline: Deadline) {
        let instance = self.instance;
        let mut prover = Prover::coarse(instance, &self.nearest(self.allowed), deadline);
        let mut below = f64::INFINITY;
        while let Some(&Known { risk, .. }) = self.loosest(|one| one.risk < below) {
            self.raise(Floor { risk, cost: prover.lower_bound(AllowedRisk::new(risk)) });
            below = risk;
        }
        for [widest, aim] in GAPS {
            let mut below = f64::INFINITY;
            while let Some(known) = self.loosest(|one| one.risk < below && one.point.gap() > widest)
                && !deadline.passed()
            {
                let (risk, budget) = (known.risk, known.cost * (1.0 - aim));
                let allowed = AllowedRisk::new(risk);
                if prover.nodes > STALE_NODES {
                    prover = Prover::coarse(instance, &known.plan, deadline);
                }
                prover.lower_bound(allowed);
                match prover.any_plan_within(allowed, budget) {
                    Existence::None => self.raise(Floor { risk, cost: budget }),
                    Existence::Found(plan) if self.known.iter().all(|one| one.plan != plan) => {
                        self.add(plan, allowed, false);
                    }
                    // A cheaper plan is too close to it in risk to be told apart.
                    Existence::Found(_) | Existence::Unknown => below = risk,
                }
            }
        }
    }

    fn sketch(&mut self, allowed: AllowedRisk, deadline: Deadline) {
        let instance = self.instance.with_allowed(allowed);
        let mut tester = Tester::convolving(&instance, deadline);
        improve::run_quickly(&mut tester, &self.nearest(allowed));
        let budget =
            self.cheapest_within(allowed).map_or(f64::MAX, |known| instance.just_below(known.cost));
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
            let Cheapened { plan, proven, runner_up } = prover.cheapen(allowed, start);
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
        let budget = self.instance.cost(&plan) * (1.0 + 1e-13);
        while risk > 1e-9 {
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
mod tests {
    use super::*;
    use crate::testing::{enumerated_risk, every_plan, lumpy_instance, seeded};

    #[test]
    fn bounds_come_close_to_every_sketched_point_and_never_pass_the_cheapest_plan() {
        let mut unproven = 0;
        for seed in 0..6 {
            let instance = &crate::testing::smooth_instance(seed, 4);
            let band = Band { loosest: AllowedRisk::new(0.3), tightest: AllowedRisk::new(0.001) };
            let mut points = Vec::new();
            let report = &mut |point| merge(&mut points, point);
            let (known, floors) = (Vec::new(), Vec::new());
            let mut tracer = Tracer { instance, known, floors, allowed: band.loosest, report };
            (0..=4)
                .for_each(|part| tracer.sketch(band.at(f64::from(part) / 4.0), Deadline::never()));
            tracer.bound(Deadline::never());
            let rate = |plan: &Plan| {
                (instance.cost(plan), certify_plan(instance, plan, Effort::Estimate).high)
            };
            let plans: Vec<(f64, f64)> = every_plan(instance).iter().map(rate).collect();
            for point in &points {
                let reaching = plans
                    .iter()
                    .filter(|plan| plan.1 <= 1.0 - point.certified.main.confidence.high);
                assert!(
                    reaching.clone().all(|plan| plan.0 >= point.lower_bound - 1e-9),
                    "seed {seed}"
                );
                assert!(point.gap() < 0.005, "seed {seed}: {}", point.gap());
                unproven += u32::from(!point.proven);
            }
        }
        assert!(unproven > 10, "{unproven}");
    }

    #[test]
    fn the_stairs_are_those_of_enumeration_however_the_band_is_shared() {
        for (seed, mut rng) in seeded(150) {
            let instance = lumpy_instance(&mut rng, [0, 2, 12][seed as usize % 3]);
            let band = Band { loosest: AllowedRisk::new(0.5), tightest: AllowedRisk::new(0.01) };
            let (mut points, count) = (Vec::new(), 1 + seed as usize % 2);
            for index in 0..count {
                let part = band.part(Share { index, count });
                assert!(
                    trace(&instance, part, Deadline::never(), &mut |point| merge(
                        &mut points,
                        point
                    )),
                    "seed {seed}"
                );
            }

            let rate = |plan: &Plan| {
                (instance.cost(plan), enumerated_risk(&instance.samples(plan), instance.limit))
            };
            let mut plans: Vec<(f64, f64)> =
                every_plan(&instance).iter().map(rate).filter(|plan| plan.1 <= 0.5).collect();
            plans.sort_by(|a, b| a.partial_cmp(b).unwrap());
            let mut stairs: Vec<(f64, f64)> = Vec::new();
            for plan in plans {
                if stairs.last().is_none_or(|last| plan.1 < last.1 && last.1 > 0.01) {
                    stairs.push(plan);
                }
            }
            let found: Vec<_> = points
                .iter()
                .filter(|point| point.proven)
                .map(|point| rate(&instance.locate(&point.certified.plan).unwrap()))
                .collect();
            assert_eq!(found, stairs, "seed {seed}");
        }
    }
}
