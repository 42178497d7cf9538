//! A plan against one requirement in one case, on new traffic.

use serde::{Deserialize, Serialize};

use super::bound::{self, Bound};
use super::delay::delay_within;
use super::luck::Luck;
use super::next::{self, Shortfall};
use super::verdict::Verdict;
use crate::analysis::plan_detail::Exceedance;
use crate::compile::Stressed;
use crate::confidence::certify::Effort;
use crate::confidence::judge;
use crate::confidence::sample_size::{hidden_risk, witnesses};
use crate::constraint::Instance;
use crate::model::{AllowedRisk, CaseIndex, Demand, Goal, Margin, Path, Stated};
use crate::numeric::tolerance::NEGLIGIBLE_RISK;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Outlook {
    pub stated: Stated,
    pub case: CaseIndex,
    pub target: f64,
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
    /// The risk on the samples whose bound would just meet the target.
    pub(super) affordable: f64,
}

fn risk(path: &Path, plan: &[usize]) -> f64 {
    let certificate = judge(path, plan, Effort::Estimate);
    if path.dependence.is_independent() { certificate.risk() } else { certificate.high }
}

pub fn fewest_samples(path: &Path, plan: &[usize]) -> f64 {
    path.items(plan).map(|item| witnesses(&item.samples)).fold(f64::INFINITY, f64::min)
}

impl Outlook {
    /// The worse verdict, and else the less room, is the greater.
    pub fn severity(&self, goal: Goal) -> impl PartialOrd + use<> {
        let room = self.headroom.unwrap_or(if self.holds { f64::MAX } else { f64::MIN });
        let is_own_limit = goal == Goal::Delay && self.stated.further().is_none();
        (self.verdict as u8, !self.holds, if is_own_limit { self.limit } else { -room })
    }

    /// `own` has the plan alone on the demand's route, with all of that case's demands.
    pub(super) fn new(own: &Instance, demand: Demand, margin: Margin, luck: &Luck) -> Self {
        let (single, plan) = (&own.alone(demand), &vec![0; own.len()]);
        let (allowed, scarcest) = (single.allowed, fewest_samples(own, plan));
        let (measured, floor) = (risk(single, plan), hidden_risk(scarcest));
        let (mut bound, noise) = match margin.stress() {
            Some(stress) => (Bound::stated(&Stressed::new(own, stress), demand), None),
            None => {
                let noise = bound::noise(single, measured);
                (Bound::steady(single, measured, luck, noise.iter().sum(), scarcest), Some(noise))
            }
        };
        let has_enough = floor <= allowed.value;
        let delay_high = bound.delay.filter(|_| has_enough);
        let (limit, measured) = match delay_high
            .filter(|_| demand.stated.further().is_none() && own.goal == Goal::Delay)
        {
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
        let is_within = |risk: f64| risk <= allowed.value * (1.0 + NEGLIGIBLE_RISK);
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
        Self {
            stated: demand.stated,
            case: demand.case,
            target: allowed.target(),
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
