//! One plan in detail, for charts: where its delay and its risk come from. These figures are from
//! a plain grid, and are not certified.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::course::confidence_by_stretch;
use super::grid::{Grid, leave_one_out};
use crate::confidence::certify::transform::convolve_all;
use crate::model::{Demand, Samples};
use crate::numeric::tolerance::{NEGLIGIBLE_RISK, REORDERED_SUM};

const CHART_POINTS: usize = 400;

/// The chance of exceeding each delay from `start` on, in equal steps.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Exceedance {
    pub start: f64,
    pub step: f64,
    pub risks: Vec<f64>,
}

/// From where nearly all packets are late to where `smallest_risk` is reached, with the limits in view.
pub fn exceedance(
    parts: &[&Samples],
    limits: RangeInclusive<f64>,
    smallest_risk: f64,
) -> Exceedance {
    let (lowest, limit) = limits.into_inner();
    let longest: f64 = parts.iter().map(|part| part.max()).sum();
    let base: f64 = parts.iter().map(|part| part.min()).sum();
    let grid = Grid::new(
        parts,
        longest.min(base + 3.0 * (limit - base).max(0.3 * base)).max(limit) * 1.02,
    );
    let tails = grid.tails(&convolve_all(parts.len(), grid.last, &|part| grid.histogram(part)));
    let delay = |cell: usize| grid.base + (cell as f64 + 0.5) * grid.step;
    let floor = smallest_risk.max(tails[grid.last] * 1.001);
    let first = delay(tails.partition_point(|&tail| tail > 0.98)).min(lowest);
    let last = delay(tails.partition_point(|&tail| tail > floor)).max(limit);
    let margin = ((last - first) * 0.06).max(last * 0.01).max(1e-9);
    let start = (first - margin).max(0.0);
    let step = (last + margin - start) / (CHART_POINTS - 1) as f64;
    let risk = |point: usize| match (start + point as f64 * step - grid.base) / grid.step {
        before if before < 0.0 => 1.0,
        cell => tails[(cell as usize).min(grid.last)],
    };
    Exceedance { start, step, risks: (0..CHART_POINTS).map(risk).collect() }
}

/// About the delay that all but `risk` of the packets meet; the longest if too many are lost.
pub fn delay_at(parts: &[&Samples], risk: f64) -> f64 {
    let thorough =
        |part: &&Samples| part.quantile(1.0 - risk / parts.len() as f64).unwrap_or(part.max());
    let on_grid_to = |end: f64| {
        let grid = Grid::new(parts, end);
        let tails = grid.tails(&convolve_all(parts.len(), grid.last, &|part| grid.histogram(part)));
        // A step of the law that lies right at the risk must not be passed for rounding's sake.
        let cell =
            tails.partition_point(|&tail| tail > risk * (1.0 + NEGLIGIBLE_RISK) + REORDERED_SUM);
        grid.base + (cell.min(grid.last) as f64 + 0.5) * grid.step
    };
    // A far tail makes the first grid coarse.
    let end = parts.iter().map(thorough).sum();
    let rough = on_grid_to(end);
    if rough < end / 2.0 { on_grid_to(rough + end / 100.0) } else { rough }
}

/// What one segment's samples do to the plan's risk.
#[derive(Debug, Clone, Copy)]
pub struct Influence {
    /// The risk that would go if the segment were never slower than its median.
    pub avoidable_risk: f64,
    /// The variance, over its samples, of the risk given that sample.
    pub variance: f64,
}

pub fn influences(parts: &[&Samples], limit: f64) -> Vec<Influence> {
    let grid = Grid::new(parts, limit);
    let mut found = Vec::new();
    leave_one_out(&grid, 0..parts.len(), &[1.0], &mut |part, others| {
        let (samples, tails) = (parts[part], grid.tails(others));
        let given = |delay: f64| match grid.last as f64 + 0.5 - grid.position(part, delay) {
            spare if spare >= 0.0 => tails[(spare as usize).min(grid.last)],
            _ => 1.0,
        };
        let mean = |of: &dyn Fn(f64) -> f64| -> f64 {
            samples.bins_and_lost().map(|bin| of(given(bin.delay)) * bin.weight()).sum::<f64>()
                / samples.total() as f64
        };
        let (risk, typical) =
            (mean(&|risk| risk), given(samples.quantile(0.5).unwrap_or(samples.min())));
        found.push(Influence {
            avoidable_risk: mean(&|r| (r - typical).max(0.0)),
            variance: mean(&|r| (r - risk) * (r - risk)),
        });
    });
    found
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct PlanDetail {
    pub exceedance: Exceedance,
    /// Along the route, each segment's part of the avoidable risk. They add up to 1, or all are 0.
    pub risk_shares: Vec<f64>,
    /// The confidence in each stretch of the measured time.
    pub stretches: Vec<f64>,
}

impl PlanDetail {
    /// The main requirement is the first.
    pub fn new(parts: &[&Samples], demands: &[Demand]) -> Self {
        let Demand { limit, allowed, .. } = demands[0];
        let limits = demands.iter().map(|demand| demand.limit);
        let limits = limits.clone().fold(limit, f64::min)..=limits.fold(limit, f64::max);
        let least_risk = demands.iter().map(|demand| demand.allowed.value).fold(1.0, f64::min);
        let avoidable: Vec<f64> =
            influences(parts, limit).iter().map(|part| part.avoidable_risk).collect();
        let total: f64 = avoidable.iter().sum();
        Self {
            exceedance: exceedance(parts, limits, least_risk.max(1e-5) / 100.0),
            stretches: confidence_by_stretch(parts, limit, allowed),
            risk_shares: avoidable
                .iter()
                .map(|risk| if total > 1e-10 { risk / total } else { 0.0 })
                .collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{enumerated_risk, smooth_instance};

    #[test]
    fn the_chart_follows_the_enumerated_risk() {
        let instance = smooth_instance(3, 2);
        let parts = instance.samples(&[1, 2]);
        let chart = exceedance(&parts, 6.0..=6.0, 1e-4);
        for (point, risk) in chart.risks.iter().enumerate().step_by(23) {
            let truth = enumerated_risk(&parts, chart.start + point as f64 * chart.step);
            assert!((risk - truth).abs() < 2e-3, "{risk}, not {truth}");
        }
        assert!(chart.risks[0] > 0.97 && chart.risks[CHART_POINTS - 1] <= 1e-4);
    }

    #[test]
    fn a_risk_that_lies_on_a_step_gets_that_steps_delay() {
        let steps = Samples::from_counts([(2.0, 50), (6.0, 49), (100.0, 1)]).unwrap();
        let delay = delay_at(&[&steps, &Samples::new([2.0]).unwrap()], 0.01);
        assert!((delay - 8.0).abs() < 0.005, "{delay}");
    }

    #[test]
    fn risk_is_shared_among_the_segments_that_cause_it() {
        let steady = Samples::new([1.0, 1.1]).unwrap();
        let lossy = Samples::from_counts([(1.0, 997), (f64::INFINITY, 3)]).unwrap();
        let spiky = Samples::from_counts([(1.0, 999), (50.0, 1)]).unwrap();
        let shares = PlanDetail::new(
            &[&steady, &lossy, &spiky],
            &[crate::model::Requirement::new(10.0, 0.99).unwrap().into()],
        )
        .risk_shares;
        assert!(
            shares[0] < 1e-6 && (shares[1] - 0.75).abs() < 0.01 && (shares[2] - 0.25).abs() < 0.01,
            "{shares:?}"
        );
    }
}
