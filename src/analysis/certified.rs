use serde::{Deserialize, Serialize};

use crate::confidence::certify::{Certificate, Effort, certify};
use crate::confidence::union;
use crate::constraint::Instance;
use crate::model::{
    AllowedRisk, CaseIndex, Condition, Demand, Dependence, Goal, Samples, Selection,
};
use crate::numeric::decimal;
use crate::numeric::tolerance::TINY;
use crate::search::worst_case::{self, LeastLimit};

/// A plan's confidence on the samples, between guaranteed bounds.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Confidence {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Confidence {
    pub fn new(certificate: Certificate, allowed: AllowedRisk) -> Self {
        // In decimal, so that a risk of 0.01 gives a confidence of 0.99 to the last bit.
        let complement =
            |risk: f64| decimal::from_ticks(decimal::ONE - decimal::ticks(risk.clamp(0.0, 1.0)));
        let target = allowed.target();
        let (mut low, mut high) = (complement(certificate.high), complement(certificate.low));
        // Only a plan that never misses may read as 100%.
        let ceiling = if certificate.high > 0.0 { 1.0_f64.next_down() } else { 1.0 };
        low = low.min(ceiling);
        match certificate.meets {
            Some(true) => low = low.max(target),
            Some(false) => high = high.min(target.next_down()),
            None => {}
        }
        let low = if certificate.is_feasible() { low } else { low.min(high) };
        let high = high.max(low);
        Self { value: complement(certificate.risk()).min(ceiling).clamp(low, high), low, high }
    }
}

/// How a plan stands against one requirement.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    pub confidence: Confidence,
    /// What it keeps however the segments' delays are paired. Only a final rating is sure to have it.
    pub any_dependence: Option<f64>,
    /// Shown to meet the target, under the dependence that was asked for.
    pub meets: bool,
}

impl Standing {
    pub fn new(
        parts: &[&Samples],
        Demand { limit, allowed, .. }: Demand,
        dependence: Dependence,
        effort: Effort,
    ) -> Self {
        let certificate = certify(parts, limit, allowed, effort);
        let is_independent = dependence.is_independent();
        let guarantee = (effort == Effort::Report || !is_independent).then(|| {
            let guarantee = union::certify(parts, limit, allowed);
            // What is too close to call must not read as the target.
            Certificate { meets: Some(guarantee.is_feasible()), ..guarantee }
        });
        Self {
            confidence: Confidence::new(certificate, allowed),
            any_dependence: guarantee.map(|found| Confidence::new(found, allowed).low),
            meets: guarantee.filter(|_| !is_independent).unwrap_or(certificate).is_feasible(),
        }
    }

    /// The guaranteed figure that is held against the target.
    pub fn assured(&self, dependence: Dependence) -> f64 {
        self.any_dependence.filter(|_| dependence == Dependence::Any).unwrap_or(self.confidence.low)
    }
}

/// How a plan stands against one requirement in one case.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CaseStanding {
    pub case: CaseIndex,
    pub limit: f64,
    pub target: f64,
    pub standing: Standing,
    /// Its slowest packet's delay, as a share of the limit.
    reach: f64,
}

impl CaseStanding {
    pub fn new(instance: &Instance, plan: &[usize], demand: Demand, effort: Effort) -> Self {
        let (parts, dependence) = (instance.parts(plan, demand.case), instance.dependence);
        let mut standing = Standing::new(&parts, demand, dependence, effort);
        if demand.is_varied && instance.goal == Goal::Confidence && !dependence.is_independent() {
            let closely =
                Certificate { meets: Some(standing.meets), ..union::closely(&parts, demand.limit) };
            standing.any_dependence = Some(Confidence::new(closely, demand.allowed).low);
        }
        Self::of(&parts, demand, standing)
    }

    pub fn of(
        parts: &[&Samples],
        Demand { case, limit, allowed, .. }: Demand,
        standing: Standing,
    ) -> Self {
        let reach = parts.iter().map(|part| part.max()).sum::<f64>() / limit.max(TINY);
        Self { case, limit, target: allowed.target(), standing, reach }
    }

    /// The share of its allowed misses that it uses.
    pub fn strain(&self, dependence: Dependence) -> f64 {
        (1.0 - self.standing.assured(dependence)) / (1.0 - self.target).max(TINY)
    }

    /// The one that fails, or else comes closest to that. There must be one.
    pub fn binding(all: &[Self], dependence: Dependence) -> Self {
        let order = |a: &&Self, b: &&Self| {
            a.standing
                .meets
                .cmp(&b.standing.meets)
                .then(b.strain(dependence).total_cmp(&a.strain(dependence)))
                .then(b.reach.total_cmp(&a.reach))
        };
        *all.iter().min_by(order).expect("every case has a requirement")
    }

    pub fn least_confident(
        all: impl Iterator<Item = Self>,
        dependence: Dependence,
    ) -> Option<Self> {
        all.min_by(|a, b| a.standing.assured(dependence).total_cmp(&b.standing.assured(dependence)))
    }
}

/// A plan of the problem, with its cost and certified confidence.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct CertifiedPlan {
    pub plan: Selection,
    pub cost: f64,
    /// In the case that binds.
    pub main: Standing,
    pub binding: CaseIndex,
    /// Each case against its own requirement, or the main one.
    pub cases: Vec<CaseStanding>,
    /// For each further requirement, the case that binds.
    pub also: Vec<CaseStanding>,
    /// Under the goal of least delay: the least limit that it meets, which takes the main one's place.
    pub delay: Option<f64>,
    /// The first thing that it is not shown to meet.
    pub unmet: Option<Condition>,
}

impl CertifiedPlan {
    pub fn new(instance: &Instance, plan: &[usize], effort: Effort) -> Self {
        let least = (instance.goal == Goal::Delay).then(|| worst_case::least_limit(instance, plan));
        Self::at(instance, plan, effort, least.flatten())
    }

    /// `least` is what the plan attains under the goal of least delay.
    pub fn at(
        instance: &Instance,
        plan: &[usize],
        effort: Effort,
        least: Option<LeastLimit>,
    ) -> Self {
        let (delay, dependence) =
            (least.as_ref().map(|own| own.bracket.meets), instance.dependence);
        let held = instance.demands().map(|own| Demand {
            limit: delay.filter(|_| own.is_varied).unwrap_or(own.limit),
            ..own
        });
        let all: Vec<_> = held
            .map(|demand| (demand, CaseStanding::new(instance, plan, demand, effort)))
            .collect();
        let mut groups = all.chunk_by(|a, b| a.0.stated.further() == b.0.stated.further());
        let standings =
            |group: &[(Demand, CaseStanding)]| group.iter().map(|own| own.1).collect::<Vec<_>>();
        let cases = groups.next().map(standings).unwrap_or_default();
        let binding = match instance.goal {
            Goal::Confidence => CaseStanding::least_confident(cases.iter().copied(), dependence),
            _ => least.and_then(|least| cases.iter().copied().find(|own| own.case == least.case)),
        };
        let binding = binding.unwrap_or_else(|| CaseStanding::binding(&cases, dependence));
        let also: Vec<_> =
            groups.map(|group| CaseStanding::binding(&standings(group), dependence)).collect();

        let is_ignored = |demand: &Demand| demand.is_varied && instance.goal == Goal::Confidence;
        let missed = all.iter().filter(|(demand, own)| !own.standing.meets && !is_ignored(demand));
        let missed = missed.clone().find(|own| own.1 == binding).or({ missed }.next());
        let unmet = (instance.broken_rule(plan))
            .or(missed.map(|own| own.0.condition()))
            .or((instance.cost(plan) > instance.budget()).then_some(Condition::Budget));
        let (cost, plan) = (instance.exact_cost(plan), instance.options(plan));
        Self {
            plan,
            cost,
            main: binding.standing,
            binding: binding.case,
            cases,
            also,
            delay,
            unmet,
        }
    }

    /// As a frontier has it: with the figures of the least confident among these cases.
    pub fn by_worst_of(self, counts: impl Fn(CaseIndex) -> bool) -> Self {
        let counted = self.cases.iter().copied().filter(|own| counts(own.case));
        match CaseStanding::least_confident(counted, Dependence::Independent) {
            Some(worst) => Self { main: worst.standing, binding: worst.case, ..self },
            None => self,
        }
    }

    /// The requirement that `main` is against.
    pub fn binding_case(&self) -> &CaseStanding {
        self.cases.iter().find(|own| own.case == self.binding).expect("it is one of them")
    }

    pub fn is_feasible(&self) -> bool {
        self.unmet.is_none()
    }

    pub fn assured(&self, dependence: Dependence) -> f64 {
        self.main.assured(dependence)
    }
}
