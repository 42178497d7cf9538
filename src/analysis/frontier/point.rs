//! The stairs that have been reported.

use serde::{Deserialize, Serialize};

use crate::analysis::{CertifiedPlan, Confidence};
use crate::numeric::order::SharedSort;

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
        // An estimate could put a plan that is really beaten just ahead.
        let Confidence { value, low, .. } = point.certified.main.confidence;
        let rises = if point.proven { value } else { low } > highest;
        highest = if rises { value } else { highest };
        rises
    });
}

/// Drops the points beyond the first that reaches `target`.
pub fn cut_after(points: &mut Vec<Point>, target: f64) {
    points
        .truncate(points.partition_point(|point| point.certified.main.confidence.low < target) + 1);
}
