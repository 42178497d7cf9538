//! The most that any plan achieves: the varied demands are tightened until no plan meets them.

use super::worst_case::LeastLimit;
use super::{Existence, find, spending, worst_case};
use crate::confidence::certify::Certificate;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Item, Plan, limits};
use crate::numeric::tolerance::{DISTINCT_RISK, NEGLIGIBLE_RISK, RISK_DUST, SAME_RISK};

/// Rounds of local search that close in on the best before the first proof.
const HALVINGS: u32 = 10;

/// The side of the requirement that is tightened. Less is better on both.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Objective {
    Risk,
    Delay,
}

#[derive(Debug, Clone)]
pub struct Reached {
    pub plan: Plan,
    /// The plan is sure to meet this.
    pub attained: f64,
    /// And sure to miss this, just beyond. `None` if there is nothing beyond.
    pub beyond: Option<f64>,
    /// Under the objective of delay.
    pub least: Option<LeastLimit>,
    /// Under that of risk.
    pub risk: Option<Certificate>,
    /// How long it took to judge. Each further step takes a few times that.
    pub seconds: f64,
}

pub struct Best {
    pub reached: Option<Reached>,
    /// No plan meets what was asked last.
    pub proven: bool,
}

/// Far enough below a risk for the certifier to tell the two apart.
pub fn just_under(risk: f64) -> f64 {
    risk * (1.0 - DISTINCT_RISK) - SAME_RISK
}

impl Objective {
    fn set(self, instance: &Instance, value: f64) -> Instance {
        match self {
            Self::Risk => instance.with_allowed(AllowedRisk::new(value)),
            Self::Delay => instance.with_limit(value),
        }
    }

    pub fn loosest(self, instance: &Instance) -> Instance {
        let slowest = |items: &Vec<Item>| {
            items
                .iter()
                .flat_map(|item| instance.laws(item))
                .map(|law| law.1.max())
                .fold(0.0, f64::max)
        };
        let longest =
            instance.decisions.iter().map(slowest).sum::<f64>().mul_add(1.001, 1.0).ceil();
        self.set(
            instance,
            if self == Self::Risk { 1.0 } else { longest.min(limits::LONGEST_LIMIT_MS) },
        )
    }

    fn read(self, instance: &Instance, plan: Plan, deadline: Deadline) -> Option<Reached> {
        let start = deadline.now();
        let (least, risk) = match self {
            Self::Delay => (Some(worst_case::least_limit(instance, &plan)?), None),
            Self::Risk => (None, Some(worst_case::highest_risk(instance, &plan))),
        };
        let of_risk = |risk: Certificate| {
            (
                if risk.high > 0.0 { (risk.high + RISK_DUST).min(1.0) } else { 0.0 },
                (risk.high > NEGLIGIBLE_RISK).then(|| just_under(risk.low).max(0.0)),
            )
        };
        let (attained, beyond) =
            least.map(|own| (own.bracket.meets, own.bracket.misses)).or(risk.map(of_risk))?;
        Some(Reached { plan, attained, beyond, least, risk, seconds: deadline.now() - start })
    }

    /// `failed` is 0 until something has.
    fn between(self, failed: f64, attained: f64) -> f64 {
        match self {
            Self::Risk if failed == 0.0 => attained / 8.0,
            Self::Risk => (failed * attained).sqrt(),
            Self::Delay => (failed + attained) / 2.0,
        }
    }

    /// `ask` gives what a better plan must meet, which is at most what lies beyond the last.
    pub fn best(
        self,
        instance: &Instance,
        ask: &dyn Fn(f64, &Reached) -> f64,
        deadline: Deadline,
        on_better: &mut dyn FnMut(&Reached),
    ) -> Best {
        let loosest = &self.loosest(instance);
        let start = spending::best_buy(loosest);
        let first = match loosest.accepts(&start) {
            Some(true) => Existence::Found(start),
            _ => find::any(loosest, &instance.cheapest_plan(), deadline),
        };
        let proven = matches!(first, Existence::None);
        let Some(mut reached) = first.plan().and_then(|plan| self.read(instance, plan, deadline))
        else {
            return Best { reached: None, proven };
        };
        let (mut failed, mut halvings) = (0.0, 0..HALVINGS);
        on_better(&reached);
        let proven = loop {
            let Some(beyond) = reached.beyond else { break true };
            if !reached.leaves_time(deadline) {
                break false;
            }
            let (asked, halfway) = (ask(beyond, &reached), self.between(failed, reached.attained));
            let plan = if halfway < asked && halvings.next().is_some() {
                let found = find::guess(&self.set(instance, halfway), &reached.plan, deadline);
                let Some(plan) = found else {
                    failed = halfway;
                    continue;
                };
                plan
            } else {
                match find::any(&self.set(instance, asked), &reached.plan, deadline) {
                    Existence::Found(plan) => plan,
                    none => break matches!(none, Existence::None),
                }
            };
            match self.read(instance, plan, deadline).filter(|new| new.attained < reached.attained)
            {
                Some(better) => reached = better,
                None => break false,
            }
            on_better(&reached);
        };
        let is_rough = reached.least.is_some_and(|own| own.bracket.is_rough);
        Best { proven: proven && !is_rough, reached: Some(reached) }
    }

    /// The cheapest plan found that attains as much.
    pub fn cheapest_as_good(
        self,
        instance: &Instance,
        reached: &Reached,
        deadline: Deadline,
    ) -> Plan {
        let cheapen = || {
            find::cheapest(&self.set(instance, reached.attained), &reached.plan, deadline, 1.0).plan
        };
        let found = reached.leaves_time(deadline).then(cheapen).flatten();
        let is_exact = reached.is_exact();
        let is_same = |plan: &Plan| *plan == reached.plan;
        let plan = found
            .filter(|plan| instance.cost(plan) < instance.cost(&reached.plan))
            .unwrap_or(reached.plan.clone());
        let is_tie_sure = || {
            is_exact
                && (is_same(&plan)
                    || self
                        .read(instance, plan.clone(), deadline)
                        .is_some_and(|own| own.is_exact()))
        };
        if self == Self::Delay || is_tie_sure() {
            plan
        } else {
            with_faster_options(instance, plan)
        }
    }
}

impl Reached {
    /// For one more step.
    pub fn leaves_time(&self, deadline: Deadline) -> bool {
        deadline.seconds_left() > 2.0 * self.seconds
    }

    /// Whether its risk is known to the last digits that count.
    fn is_exact(&self) -> bool {
        self.beyond.is_none_or(|beyond| beyond >= just_under(just_under(self.attained) - RISK_DUST))
    }
}

/// Where two risks are too close to tell apart, an option that is faster on every sample still has
/// the lower one.
fn with_faster_options(instance: &Instance, mut plan: Plan) -> Plan {
    for (segment, items) in instance.decisions.iter().enumerate() {
        for (index, item) in items.iter().enumerate() {
            let (before, own) = (plan[segment], &items[plan[segment]]);
            if instance.is_no_slower(item, own) && !instance.is_no_slower(own, item) {
                plan[segment] = index;
                if instance.cost(&plan) > instance.budget() || instance.broken_rule(&plan).is_some()
                {
                    plan[segment] = before;
                }
            }
        }
    }
    plan
}
