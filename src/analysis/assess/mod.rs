//! What confidence to expect on new traffic. `docs/new-traffic.md` has the method, its calibration
//! and its limits.

mod correlation;
mod next;
mod resample;
pub mod safe;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use next::{Shortfall, hoeffding_samples};
use resample::Resampler;

use super::portrait::influences;
use crate::confidence::certify::{Effort, certify_plan};
use crate::confidence::{Convolution, Evaluator};
use crate::deadline::Deadline;
use crate::model::{AllowedRisk, Instance, Item, Plan};
use crate::random::{self, Random};
use crate::search::{Tester, improve};

const REPLICATES: u64 = 60;
/// These are run even after the deadline, since fewer say nothing about the spread.
const LEAST_REPLICATES: u64 = 12;
/// A resample is twice as noisy as the data, so its search gains more by luck than the real one
/// did: between √2 and 2 times for Gaussian noise, and less for rare events. The upper bound
/// takes no such discount.
const REAL_SHARE_OF_GAIN: f64 = 0.7;
/// Standard deviations for a one-sided 95%, with a little for the error in the deviation itself.
const SPREADS: f64 = 1.8;
/// Risks of less than this many samples' worth are compared by difference more than by ratio.
const OFFSET_SAMPLES: f64 = 1.5;
/// An event with this many times the chance of one sample goes unseen in 5% of data sets.
const UNSEEN: f64 = 2.9957;

/// The risk that this many independent samples could hide.
fn hidden_risk(samples: f64) -> f64 {
    -libm::expm1(-UNSEEN / samples)
}

/// The fewest independent samples that could show a risk this low. None can show 0.
pub fn samples_to_show(risk: f64) -> Option<u64> {
    (risk > 0.0).then(|| (UNSEEN / hazard(risk)).ceil() as u64)
}

/// Whether a plan can be trusted to meet the target on new traffic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The lower bound meets the target.
    Safe,
    /// The lower bound does not.
    AtRisk,
    /// No result from so few samples could be safe.
    TooFewSamples,
}

/// Turns a risk on the samples into one on new traffic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Correction {
    /// Added to risks before their ratio is taken, which keeps it finite at 0.
    offset: f64,
    /// The logs of the expected ratio and of its 95% upper bound.
    expected: f64,
    upper: f64,
    /// The risk that the scarcest option's samples could hide.
    floor: f64,
}

impl Correction {
    fn scaled(&self, risk: f64, log_ratio: f64) -> f64 {
        // On the scale of −ln(confidence), so that no ratio takes a risk past 1.
        let hazard = (hazard(risk) + self.offset) * libm::exp(log_ratio) - self.offset;
        (-libm::expm1(-hazard)).max(risk)
    }

    pub fn expected_risk(&self, risk: f64) -> f64 {
        self.scaled(risk, self.expected)
    }

    pub fn highest_risk(&self, risk: f64) -> f64 {
        self.scaled(risk, self.upper).max(self.floor)
    }

    /// Raises the upper bound, if need be, so that it is at least `bound` at `risk`.
    fn cover(&mut self, risk: f64, bound: f64) {
        self.upper =
            self.upper.max(libm::log((hazard(bound) + self.offset) / (hazard(risk) + self.offset)));
    }

    /// The risk on the samples whose upper bound is `bound`, the floor aside.
    fn risk_for(&self, bound: f64) -> f64 {
        -libm::expm1(self.offset - (hazard(bound) + self.offset) / libm::exp(self.upper))
    }
}

/// Resampling says too little where a risk rests on a sample or two. This is the Poisson 95% limit,
/// by Wilson and Hilferty's formula, for the count of events that would be as noisy as the risk.
fn counting_bound(risk: f64, variance: f64) -> f64 {
    let events = (risk * risk / variance.max(1e-300)).clamp(0.1, 1e12);
    let next = events + 1.0;
    risk / events * next * (1.0 - 1.0 / (9.0 * next) + 1.645 / (3.0 * next.sqrt())).powi(3)
}

fn hazard(risk: f64) -> f64 {
    -libm::log1p(-risk.min(1.0 - 1e-6))
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Assessment {
    pub confidence: f64,
    pub low: f64,
    pub verdict: Verdict,
    pub correction: Correction,
    /// The chosen options to measure further, most useful first.
    pub shortfalls: Vec<Shortfall>,
    /// Segments whose chosen option's samples are correlated in time.
    pub correlated: Vec<Correlated>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Correlated {
    pub segment: usize,
    pub samples: u64,
    pub effective: u64,
}

/// The risks of the plan that one resample's search chose.
#[derive(Debug)]
struct Replicate {
    believed: f64,
    /// On all samples, with a tail beyond each option's slowest.
    on_all: f64,
    on_left_out: f64,
}

pub struct Assessor<'a> {
    instance: &'a Instance,
    /// By segment and item.
    resamplers: Vec<Vec<Resampler<'a>>>,
    seed: u64,
}

fn estimated_risk(single: &Instance) -> f64 {
    Convolution::new(single).risk(&vec![0; single.len()], &[])
}

impl<'a> Assessor<'a> {
    pub fn new(instance: &'a Instance, seed: u64) -> Self {
        let resamplers =
            |items: &'a Vec<Item>| items.iter().map(|item| Resampler::new(&item.samples)).collect();
        Self { instance, resamplers: instance.segments.iter().map(resamplers).collect(), seed }
    }

    fn chosen(&self, plan: &[usize]) -> impl Iterator<Item = &Resampler<'a>> {
        self.resamplers.iter().zip(plan).map(|(resamplers, &item)| &resamplers[item])
    }

    /// For a plan that was chosen to meet the target. `progress` hears the share that is done.
    pub fn assess(
        &self,
        plan: &[usize],
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        self.assess_chosen_at(plan, self.instance.allowed.value, deadline, progress)
    }

    /// For a plan that was chosen to have a risk of at most `chosen_at`.
    fn assess_chosen_at(
        &self,
        plan: &[usize],
        chosen_at: f64,
        deadline: Deadline,
        progress: &mut dyn FnMut(f64),
    ) -> Assessment {
        let allowed = self.instance.allowed.value;
        let risk = certify_plan(self.instance, plan, Effort::Estimate).risk();
        let effective: Vec<f64> = self.chosen(plan).map(Resampler::effective_count).collect();
        let scarcest = effective.iter().copied().fold(f64::INFINITY, f64::min);
        let one_sample = 1.0 / scarcest.max(1.0);

        // The searches aim where this plan lies, since that is the selection it has been through.
        let aim = AllowedRisk::new(chosen_at.min(1.5 * risk + one_sample / 4.0).max(risk));
        let mut replicates = Vec::new();
        for index in
            (0..REPLICATES).take_while(|&index| index < LEAST_REPLICATES || !deadline.passed())
        {
            replicates.push(self.replicate(plan, aim, index, deadline));
            progress((index + 1) as f64 / REPLICATES as f64);
        }
        let mut correction =
            correction(&replicates, OFFSET_SAMPLES * one_sample, hidden_risk(scarcest));

        let parts = influences(&self.instance.samples(plan), self.instance.limit);
        let noise: Vec<f64> = parts
            .iter()
            .zip(&effective)
            .map(|(part, count)| part.variance / count.max(1.0))
            .collect();
        correction.cover(risk, counting_bound(risk, noise.iter().sum()));
        let highest = correction.highest_risk(risk);
        let verdict = match () {
            () if correction.floor > allowed => Verdict::TooFewSamples,
            () if highest > allowed => Verdict::AtRisk,
            () => Verdict::Safe,
        };
        let correlated = self
            .chosen(plan)
            .enumerate()
            .filter(|(_, resampler)| resampler.correlation_time() >= 2.0);
        let correlated = correlated.map(|(segment, resampler)| Correlated {
            segment,
            samples: resampler.samples.total(),
            effective: resampler.effective_count().round() as u64,
        });
        Assessment {
            confidence: 1.0 - correction.expected_risk(risk),
            low: 1.0 - highest,
            verdict,
            correction,
            shortfalls: next::shortfalls(
                self.instance,
                plan,
                &effective,
                &noise,
                verdict,
                correction.expected_risk(risk),
                highest,
            ),
            correlated: correlated.collect(),
        }
    }

    /// Solves the problem again on a resample, and judges that answer by the other samples.
    fn replicate(
        &self,
        plan: &[usize],
        aim: AllowedRisk,
        index: u64,
        deadline: Deadline,
    ) -> Replicate {
        let mut random = random::stream(self.seed, index);
        let mut drawn = self.instance.with_allowed(aim);
        // Only the chosen options' draws are wanted again, so they are redone rather than kept.
        let mut draw = |(item, resampler): (&mut Item, &Resampler)| {
            let before = random.clone();
            item.samples = Arc::new(resampler.draw(&mut random).kept());
            before
        };
        let rows = drawn.segments.iter_mut().zip(&self.resamplers);
        let starts: Vec<Vec<Random>> = rows
            .map(|(items, resamplers)| items.iter_mut().zip(resamplers).map(&mut draw).collect())
            .collect();
        // A search that time cuts short would pick less luckily, and flatter the real one.
        let mut tester = Tester::convolving(&drawn, deadline.only_when_cancelled());
        improve::run_quickly(&mut tester, plan);
        let best = tester.shortlist.cheapest.first().or(tester.closest.as_ref());
        let (chosen, believed): (Plan, f64) =
            best.map_or((plan.to_vec(), 1.0), |best| (best.plan.clone(), best.risk));

        drop(tester);

        let risk_on = |samples: &dyn Fn(usize, usize) -> crate::model::Samples| {
            let mut single = drawn.only(&chosen);
            for (segment, items) in single.segments.iter_mut().enumerate() {
                items[0].samples = Arc::new(samples(segment, chosen[segment]));
            }
            estimated_risk(&single)
        };
        Replicate {
            believed,
            on_all: risk_on(&|segment, item| self.resamplers[segment][item].with_unseen_tail()),
            on_left_out: risk_on(&|segment, item| {
                self.resamplers[segment][item].draw(&mut starts[segment][item].clone()).left_out()
            }),
        }
    }
}

fn correction(replicates: &[Replicate], offset: f64, floor: f64) -> Correction {
    let count = replicates.len() as f64;
    let mean = |of: &dyn Fn(&Replicate) -> f64| replicates.iter().map(of).sum::<f64>() / count;
    let level = |risk: f64| hazard(risk) + offset;
    let gain =
        |replicate: &Replicate| libm::log(level(replicate.on_all) / level(replicate.believed));
    let on_all = mean(&gain);
    let on_left_out = libm::log(mean(&|r| level(r.on_left_out)) / mean(&|r| level(r.believed)));
    let spread = (mean(&|r| (gain(r) - on_all).powi(2)) * count / (count - 1.0)).sqrt();
    let gain = ((on_all + on_left_out) / 2.0).max(0.0);
    Correction {
        offset,
        expected: REAL_SHARE_OF_GAIN * gain,
        upper: gain + SPREADS * spread,
        floor,
    }
}

#[cfg(test)]
mod tests;
