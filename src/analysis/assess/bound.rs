//! A plan's cautious figures for one requirement: by a stated margin, or by luck and noise alone.

use super::delay::{delay_within, sure_limit};
use super::luck::{Luck, Ratio};
use crate::analysis::Confidence;
use crate::analysis::plan_detail::{Exceedance, Influence, exceedance, influences};
use crate::compile::Stressed;
use crate::confidence::certify::{Certificate, Effort};
use crate::confidence::judge;
use crate::confidence::sample_size::{hidden_risk, witnesses};
use crate::constraint::Instance;
use crate::model::{AllowedRisk, Demand, Samples};
use crate::numeric::tolerance::NEGLIGIBLE_RISK;

pub struct Bound {
    pub low: f64,
    /// Whether that meets the target.
    pub holds: bool,
    /// The least limit at which it would.
    pub delay: Option<f64>,
    /// The cautious risk at each delay, for independent segments.
    pub band: Option<Exceedance>,
    /// The risk on the samples whose bound would just meet the target.
    pub affordable: f64,
}

/// `single` has one plan, as in all of this file.
fn chart(single: &Instance, raise: impl Fn(f64) -> f64) -> Option<Exceedance> {
    single.dependence.is_independent().then(|| {
        let (parts, limit) = (single.samples(&vec![0; single.len()]), single.limit);
        let mut band = exceedance(&parts, limit..=limit, single.allowed.scale() / 100.0);
        band.risks.iter_mut().for_each(|risk| *risk = raise(*risk));
        band
    })
}

impl Bound {
    pub fn stated(stressed: &Stressed, asked: Demand) -> Self {
        let tightened = stressed.instance.demands().find(|own| own.stated == asked.stated);
        let single = &stressed.instance.alone(tightened.expect("the margin drops no demand"));
        let own = judge(single, &vec![0; single.len()], Effort::Estimate);
        let (scale, raise) =
            (stressed.delay_scale(), |risk: f64| (risk * stressed.misses).min(1.0));
        let raised = Certificate {
            low: raise(own.low),
            high: raise(own.high),
            meets: Some(own.is_feasible()),
        };
        let stretched = |band: Exceedance| Exceedance {
            start: band.start * scale,
            step: band.step * scale,
            ..band
        };
        Self {
            low: Confidence::new(raised, asked.allowed).low,
            holds: own.is_feasible(),
            delay: delay_within(single, single.allowed)
                .and_then(|delay| sure_limit(single, delay * scale, |ms| stressed.own_delay(ms))),
            band: chart(single, raise).map(stretched),
            affordable: single.allowed.value,
        }
    }

    /// A one-sided 95% bound. `noise` is the variance of the plan's `risk`.
    pub fn steady(single: &Instance, risk: f64, luck: &Luck, noise: f64, scarcest: f64) -> Self {
        let counted = if scarcest.is_finite() { counting_bound(risk, noise) } else { risk };
        let upper = luck.upper.max(Ratio::between(risk, counted, luck.offset));
        let raise = |risk: f64| upper.raise(risk).max(hidden_risk(scarcest));
        let (allowed, highest) = (single.allowed.value, raise(risk));
        let affordable = upper.undo(allowed);
        let aim = if scarcest.is_finite() { AllowedRisk::new(affordable) } else { single.allowed };
        Self {
            low: 1.0 - highest,
            holds: highest <= allowed * (1.0 + NEGLIGIBLE_RISK) + 1e-20,
            delay: delay_within(single, aim),
            band: chart(single, raise),
            affordable,
        }
    }
}

/// Each option's part of the variance of the plan's risk.
pub fn noise(single: &Instance, risk: f64) -> Vec<f64> {
    let parts = single.samples(&vec![0; single.len()]);
    // A guarantee adds up plain shares of packets, which are as noisy as counts.
    let counted = if single.dependence.is_independent() { 0.0 } else { risk / parts.len() as f64 };
    let of_part = |(influence, samples): (&Influence, &&Samples)| {
        influence.variance.max(counted) / witnesses(samples).max(1.0)
    };
    influences(&parts, single.limit).iter().zip(&parts).map(of_part).collect()
}

/// Resampling says too little where a risk rests on a sample or two. This is the Poisson 95% limit,
/// by Wilson and Hilferty's formula, for the count of events that would be as noisy as the risk.
fn counting_bound(risk: f64, variance: f64) -> f64 {
    let events = (risk * risk / variance.max(1e-300)).clamp(0.1, 1e12);
    let next = events + 1.0;
    risk / events * next * (1.0 - 1.0 / (9.0 * next) + 1.645 / (3.0 * next.sqrt())).powi(3)
}
