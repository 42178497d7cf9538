//! How a plan will do on new traffic. `docs/new-traffic.md` has the method, its record and its limits.

mod bound;
mod contenders;
mod correlation;
mod delay;
mod luck;
mod next;
mod resample;
pub mod safe;
mod stress;
mod verdict;

use serde::{Deserialize, Serialize};

use bound::Bound;
use delay::delay_within;
use luck::{Luck, Trials};
pub use next::{Shortfall, hoeffding_samples};
use stress::Stressed;
pub use stress::safe_plans;
pub use verdict::{Order, Verdict, samples_to_show};
use verdict::{hidden_risk, witnesses};

use super::CertifiedPlan;
use super::outages::Outages;
use super::plan_detail::Exceedance;
use crate::confidence::certify::{Effort, certify_plan};
use crate::confidence::judge;
use crate::model::deadline::Deadline;
use crate::model::settings::Settings;
use crate::model::{AllowedRisk, Condition, Demand, Goal, Instance};

/// Risks of less than this many samples' worth are compared by difference more than by ratio.
const OFFSET_SAMPLES: f64 = 1.5;
/// Resamples for luck's mean alone, and for its spread too.
const FEW_REPLICATES: usize = 16;
const MANY_REPLICATES: usize = 60;

/// A plan against one requirement.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Outlook {
    /// Under the goal of least delay, this is the plan's delay with the margin.
    pub limit: f64,
    pub confidence: f64,
    pub low: f64,
    /// Whether it meets the requirement with the margin, however few its samples.
    pub holds: bool,
    pub verdict: Verdict,
    /// The delay to expect at the target, and the cautious one. `None` where the samples can't show it.
    pub delay: Option<f64>,
    pub delay_high: Option<f64>,
    /// The share by which all delays may grow. `None` if no change in them would matter.
    pub headroom: Option<f64>,
    /// The cautious risk at each delay, for independent segments.
    pub band: Option<Exceedance>,
    /// The chosen options to measure further, most useful first. Empty if that would not help.
    pub shortfalls: Vec<Shortfall>,
    affordable: f64,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Assessment {
    /// The worst of the outlooks', and never safe with a condition unmet.
    pub verdict: Verdict,
    /// What the plan fails on its samples, before any margin.
    pub unmet: Option<Condition>,
    /// For each requirement, the main one first.
    pub outlooks: Vec<Outlook>,
    /// By segment, for the chosen option.
    pub orders: Vec<Order>,
    pub outages: Option<Outages>,
}

pub struct Assessor<'a> {
    pub instance: &'a Instance,
    pub settings: &'a Settings,
    /// The result doesn't depend on their number.
    pub threads: usize,
}

fn risk(instance: &Instance, plan: &[usize]) -> f64 {
    let certificate = judge(instance, plan, Effort::Estimate);
    if instance.dependence.is_independent() { certificate.risk() } else { certificate.high }
}

fn fewest_samples(instance: &Instance, plan: &[usize]) -> f64 {
    instance.items(plan).map(|item| witnesses(&item.samples)).fold(f64::INFINITY, f64::min)
}

impl Assessor<'_> {
    /// The same for a plan however it was come by. `progress` hears the share that is done.
    pub fn assess(
        &self,
        plan: &[usize],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        let certified = CertifiedPlan::new(self.instance, plan, Effort::Decide);
        let instance = &self.instance.with_limit(certified.delay.unwrap_or(self.instance.limit));
        let count = instance.demands().count() as f64;
        let of_demand = |(index, demand): (usize, Demand)| {
            let (done, alone) = (index as f64, &instance.with_demands([demand]));
            let time = deadline.part(1.0 / (count - done));
            let luck = self.luck(alone, plan, time, &mut |share| progress((done + share) / count));
            self.outlook(&instance.only(plan), index, &luck)
        };
        let outlooks: Vec<Outlook> = instance.demands().enumerate().map(of_demand).collect();
        let allowed = if certified.is_feasible() { Verdict::Safe } else { Verdict::AtRisk };
        let (parts, main) = (instance.samples(plan), instance.main_demand());
        Assessment {
            verdict: outlooks.iter().map(|one| one.verdict).fold(allowed, Verdict::worse),
            unmet: certified.unmet,
            outlooks,
            orders: parts.iter().copied().map(Order::of).collect(),
            outages: Outages::replay(&parts, main, self.settings.survival),
        }
    }

    /// The searches aim where this plan lies, since that is the selection it has been through.
    fn luck(
        &self,
        alone: &Instance,
        plan: &[usize],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Luck {
        let scarcest = fewest_samples(alone, plan);
        let offset = OFFSET_SAMPLES / scarcest.clamp(1.0, 1e15);
        if scarcest.is_infinite() {
            return Luck::none(offset);
        }
        let own = certify_plan(alone, plan, Effort::Estimate).risk();
        let aim = alone.allowed.value.min(1.5 * own + 0.25 / scarcest.max(1.0)).max(own);
        let (aimed, seed) = (&alone.with_allowed(AllowedRisk::new(aim)), self.settings.seed);
        let instance = &contenders::contenders(aimed, plan, seed);
        let count = self.settings.margin.stress().map_or(MANY_REPLICATES, |_| FEW_REPLICATES);
        Trials::new(instance, &instance.adopt(aimed, plan), seed, count).luck(
            offset,
            self.threads,
            deadline,
            progress,
        )
    }

    /// `own` has the plan alone, and all requirements.
    fn outlook(&self, own: &Instance, index: usize, luck: &Luck) -> Outlook {
        let (single, plan) = (&own.with_demands(own.demands().nth(index)), &vec![0; own.len()]);
        let (allowed, scarcest) = (single.allowed, fewest_samples(own, plan));
        let (measured, floor) = (risk(single, plan), hidden_risk(scarcest));
        let (mut bound, noise) = match self.settings.margin.stress() {
            Some(stress) => {
                (Bound::stated(&Stressed::new(own, stress), index, single.main_demand()), None)
            }
            None => {
                let noise = bound::noise(single, measured);
                (Bound::steady(single, measured, luck, noise.iter().sum(), scarcest), Some(noise))
            }
        };
        let has_enough = floor <= allowed.value;
        let delay_high = bound.delay.filter(|_| has_enough);
        let (limit, measured) = match delay_high.filter(|_| index == 0 && own.goal == Goal::Delay) {
            Some(limit) => {
                (bound.low, bound.holds) = (allowed.target(), true);
                (limit, risk(&single.with_limit(limit), plan))
            }
            None => (single.limit, measured),
        };

        // Jeffreys's estimate for an event that never came, unless the number of packets is unknown.
        let least_expected = if scarcest > 0.0 { 0.5 / (scarcest + 1.0) } else { 0.0 };
        let expected = luck.expected.raise(measured).max(least_expected);
        let expected = if noise.is_some() { expected.min(1.0 - bound.low) } else { expected };
        let verdict = match () {
            () if !has_enough => Verdict::TooFewSamples,
            () if !bound.holds => Verdict::AtRisk,
            () => Verdict::Safe,
        };
        // A delay from a grid must fall on the same side of the limit as its risk does of the target.
        let beside_limit = |delay: f64, meets: bool| {
            if meets { delay.min(limit) } else { delay.max(limit.next_up()) }
        };
        let is_within = |risk: f64| risk <= allowed.value * (1.0 + 1e-9);
        let attained = delay_within(single, allowed);
        let usual = match scarcest.is_finite() {
            true => delay_within(single, AllowedRisk::new(luck.expected.undo(allowed.value))),
            false => attained,
        };
        let shortfalls = match (verdict, noise) {
            (Verdict::TooFewSamples, _) => next::for_any_verdict(single),
            (Verdict::AtRisk, Some(noise)) => {
                next::against_noise(single, &noise, expected, 1.0 - bound.low)
            }
            _ => Vec::new(),
        };
        Outlook {
            limit,
            confidence: 1.0 - expected,
            low: if has_enough { bound.low } else { bound.low.min(1.0 - floor) },
            holds: bound.holds,
            verdict,
            delay: usual
                .filter(|_| least_expected <= allowed.value)
                .map(|delay| beside_limit(delay, is_within(expected))),
            delay_high: delay_high.map(|delay| beside_limit(delay, bound.holds)),
            headroom: attained
                .filter(|&delay| delay > 0.0)
                .map(|delay| limit / beside_limit(delay, is_within(measured)) - 1.0),
            band: bound.band,
            shortfalls,
            affordable: bound.affordable,
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
