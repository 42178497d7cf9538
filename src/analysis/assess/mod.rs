//! What confidence to expect on new traffic. `docs/new-traffic.md` has the method, its calibration
//! and its limits.

mod contenders;
mod correlation;
mod forecast;
mod luck;
mod next;
mod resample;
pub mod safe;
mod steadiness;
mod verdict;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use forecast::Forecast;
use luck::{Luck, Ratio, Trials};
pub use next::{Shortfall, hoeffding_samples};
use verdict::hidden_risk;
pub use verdict::{Behaviour, Evidence, Verdict, samples_to_show};

use super::plan_detail::{Exceedance, delay_at, exceedance, influences};
use crate::confidence::certify::{Effort, certify_plan};
use crate::confidence::{judge, union};
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Instance, Item};

/// Risks of less than this many samples' worth are compared by difference more than by ratio.
const OFFSET_SAMPLES: f64 = 1.5;
/// How far the expected figures lie from those on the samples towards the cautious ones.
const EXPECTED_DRIFT: f64 = 0.25;

/// Resampling says too little where a risk rests on a sample or two. This is the Poisson 95% limit,
/// by Wilson and Hilferty's formula, for the count of events that would be as noisy as the risk.
fn counting_bound(risk: f64, variance: f64) -> f64 {
    let events = (risk * risk / variance.max(1e-300)).clamp(0.1, 1e12);
    let next = events + 1.0;
    risk / events * next * (1.0 - 1.0 / (9.0 * next) + 1.645 / (3.0 * next.sqrt())).powi(3)
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Assessment {
    pub confidence: f64,
    pub low: f64,
    /// The worst of its own and those of `also`.
    pub verdict: Verdict,
    /// The delay to expect at the target, and its upper bound. `None` where the samples can't show it.
    pub delay: Option<f64>,
    pub delay_high: Option<f64>,
    /// The upper bound on the risk at each delay, for independent segments.
    pub band: Option<Exceedance>,
    /// By segment, for the chosen option.
    pub evidence: Vec<Evidence>,
    /// The chosen options to measure further, most useful first.
    pub shortfalls: Vec<Shortfall>,
    /// For each further requirement.
    pub also: Vec<Assessment>,
    /// The risk on the cautious laws whose bound would just meet the target.
    affordable: f64,
}

pub struct Assessor {
    instance: Instance,
    /// By segment and item.
    forecasts: Rc<Vec<Vec<Forecast>>>,
    /// The same options, with their forecasts for samples.
    cautious: Instance,
    seed: u64,
    threads: usize,
}

fn risk(instance: &Instance, plan: &[usize]) -> f64 {
    let certificate = judge(instance, plan, Effort::Estimate);
    if instance.dependence.is_independent() { certificate.risk() } else { certificate.high }
}

/// About the delay that all but `risk` of the packets meet, unless more than that are lost.
fn delay_within(instance: &Instance, plan: &[usize], risk: f64) -> Option<f64> {
    let parts = instance.samples(plan);
    let (mut low, mut high) =
        (0.0, parts.iter().map(|part| part.max()).sum::<f64>() * (1.0 + 1e-9));
    if instance.dependence.is_independent() {
        let arriving: f64 = parts.iter().map(|part| 1.0 - part.lost_share()).product();
        return (1.0 - arriving <= risk).then(|| delay_at(&parts, risk));
    }
    let meets = |limit| union::meets(&parts, limit, AllowedRisk::new(risk)) == Some(true);
    meets(high).then_some(())?;
    for _ in 0..40 {
        let middle = (low + high) / 2.0;
        if high - low < high * 1e-4 {
            break;
        }
        if meets(middle) { high = middle } else { low = middle }
    }
    Some(high)
}

impl Assessor {
    pub fn new(instance: &Instance, seed: u64) -> Self {
        let of_segment = |items: &Vec<Item>| {
            forecast::forecasts(&items.iter().map(|item| &item.samples).collect::<Vec<_>>())
        };
        let forecasts: Vec<Vec<Forecast>> = instance.segments.iter().map(of_segment).collect();
        let mut cautious = instance.clone();
        for (item, forecast) in
            cautious.segments.iter_mut().flatten().zip(forecasts.iter().flatten())
        {
            item.samples = forecast.cautious.clone();
        }
        Self { instance: instance.clone(), forecasts: forecasts.into(), cautious, seed, threads: 1 }
    }

    /// The result doesn't depend on their number.
    pub fn on_threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// One for each requirement, which knows that one alone.
    fn by_requirement(&self) -> impl Iterator<Item = Self> {
        self.instance.demands().map(|demand| Self {
            instance: self.instance.with_demands([demand]),
            cautious: self.cautious.with_demands([demand]),
            forecasts: self.forecasts.clone(),
            ..*self
        })
    }

    /// For each segment, the delay that would break the limit while the others are as usual.
    fn breaking_delays(&self, plan: &[usize]) -> Vec<f64> {
        let medians = self.forecasts.iter().zip(plan).map(|(row, &item)| row[item].median);
        let room = self.instance.limit - medians.clone().sum::<f64>();
        medians.map(|median| median + room).collect()
    }

    fn evidence(&self, plan: &[usize]) -> Vec<Evidence> {
        let of_segment = |(segment, breaking): (usize, f64)| {
            let forecast = &self.forecasts[segment][plan[segment]];
            let samples = &self.instance.segments[segment][plan[segment]].samples;
            let behaviour = match forecast.margin {
                Some(margin_ms) => Behaviour::Unsteady { margin_ms },
                None if forecast.is_suspect => Behaviour::Suspect,
                None if samples.quote().is_some() => Behaviour::Quoted,
                None if samples.is_ordered() => Behaviour::Steady,
                None => Behaviour::Unordered,
            };
            Evidence { behaviour, samples: samples.measured(), chances: forecast.chances(breaking) }
        };
        self.breaking_delays(plan).into_iter().enumerate().map(of_segment).collect()
    }

    /// For a plan that was chosen to meet the target. `progress` hears the share that is done.
    pub fn assess(
        &self,
        plan: &[usize],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        let aims: Vec<f64> = self.instance.demands().map(|demand| demand.allowed.value).collect();
        self.assess_aimed(plan, &aims, deadline, progress)
    }

    /// `aims` gives the risk that it was chosen to have under each requirement.
    fn assess_aimed(
        &self,
        plan: &[usize],
        aims: &[f64],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        let count = aims.len() as f64;
        let assess = |((one, &aim), done): ((Self, &f64), u32)| {
            let (done, time) = (f64::from(done), deadline.part(1.0 / (count - f64::from(done))));
            one.assess_chosen_at(plan, aim, time, &mut |share| progress((done + share) / count))
        };
        let mut also: Vec<Assessment> =
            self.by_requirement().zip(aims).zip(0..).map(assess).collect();
        let mut whole = also.remove(0);
        for further in &also {
            if further.verdict as u8 > whole.verdict as u8 {
                (whole.verdict, whole.shortfalls) = (further.verdict, further.shortfalls.clone());
            }
        }
        Assessment { also, ..whole }
    }

    /// For a plan that was chosen to have a risk of at most `chosen_at`.
    fn assess_chosen_at(
        &self,
        plan: &[usize],
        chosen_at: f64,
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        let (instance, cautious) = (&self.instance, &self.cautious);
        let (limit, allowed) = (instance.limit, instance.allowed.value);
        let evidence = self.evidence(plan);
        let scarcest = evidence.iter().map(|one| one.chances).fold(f64::INFINITY, f64::min);
        let offset = OFFSET_SAMPLES / scarcest.clamp(1.0, 1e15);
        let drifts = evidence
            .iter()
            .any(|one| matches!(one.behaviour, Behaviour::Unsteady { .. } | Behaviour::Suspect));
        let measured = risk(instance, plan);
        let feared = if drifts { risk(cautious, plan).max(measured) } else { measured };

        // The searches aim where this plan lies, since that is the selection it has been through.
        let independent = match instance.dependence.is_independent() {
            true => feared,
            false => certify_plan(cautious, plan, Effort::Estimate).risk(),
        };
        let aim = chosen_at.min(1.5 * independent + 0.25 / scarcest.max(1.0)).max(independent);
        let aimed = &cautious.with_allowed(AllowedRisk::new(aim));
        let Luck { expected: luck, upper } = match scarcest.is_finite() {
            true => {
                let instance = &contenders::contenders(aimed, plan, self.seed);
                let near = &instance.adopt(aimed, plan);
                Trials::new(instance, near, self.seed).luck(
                    offset,
                    self.threads,
                    deadline,
                    progress,
                )
            }
            false => Luck::none(offset),
        };
        let parts = cautious.samples(plan);
        let of_segment = |(part, one): (&super::plan_detail::Influence, &Evidence)| {
            // A guarantee adds up plain shares of packets, which are as noisy as counts.
            let counted = if independent < feared { feared / plan.len() as f64 } else { 0.0 };
            let is_measured = f64::from(one.behaviour != Behaviour::Quoted);
            is_measured * part.variance.max(counted) / one.samples.unwrap_or(0).max(1) as f64
        };
        let noise: Vec<f64> =
            influences(&parts, limit).iter().zip(&evidence).map(of_segment).collect();
        let counted =
            if scarcest.is_finite() { counting_bound(feared, noise.iter().sum()) } else { feared };
        let upper = upper.max(Ratio::between(feared, counted, offset));

        let floor = hidden_risk(scarcest);
        let highest = upper.raise(feared).max(floor);
        // Jeffreys's estimate for an event that never came, unless the number of packets is unknown.
        let least_expected = if scarcest > 0.0 { 0.5 / (scarcest + 1.0) } else { 0.0 };
        let drifted =
            Ratio::between(measured, feared, offset).power(EXPECTED_DRIFT).raise(measured);
        let expected = luck.raise(drifted).max(least_expected).min(highest);
        let verdict = match () {
            () if floor > allowed => Verdict::TooFewSamples,
            () if highest > allowed * (1.0 + 1e-9) + 1e-20 => Verdict::AtRisk,
            () => Verdict::Safe,
        };

        // A delay from a grid must fall on the same side of the limit as the risk does of the target.
        let beside_limit = |delay: f64, risk: f64| {
            if risk <= allowed { delay.min(limit) } else { delay.max(limit.next_up()) }
        };
        let usual = |on: &Instance| delay_within(on, plan, luck.undo(allowed));
        let delay = usual(instance).filter(|_| least_expected <= allowed).map(|delay| {
            let slower = drifts.then(|| usual(cautious)).flatten().unwrap_or(delay);
            beside_limit(delay + EXPECTED_DRIFT * (slower - delay), expected)
        });
        let affordable = upper.undo(allowed);
        let delay_high =
            (floor <= allowed).then(|| delay_within(cautious, plan, affordable)).flatten();
        let band = instance.dependence.is_independent().then(|| {
            let mut band = exceedance(&parts, limit..=limit, instance.allowed.scale() / 100.0);
            band.risks.iter_mut().for_each(|risk| *risk = upper.raise(*risk).max(floor));
            band
        });
        Assessment {
            confidence: 1.0 - expected,
            low: 1.0 - highest,
            verdict,
            delay,
            delay_high: delay_high
                .map(|high| beside_limit(high.max(delay.unwrap_or(0.0)), highest)),
            band,
            shortfalls: next::shortfalls(
                instance, plan, &evidence, &noise, verdict, expected, highest,
            ),
            evidence,
            also: Vec::new(),
            affordable,
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
