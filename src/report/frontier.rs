use serde::Serialize;

use super::{Names, Pick};
use crate::analysis::frontier::Point;

/// One cost at which a higher confidence becomes available.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// The plan's cost.
    pub cost: f64,
    /// Its confidence on the samples.
    pub confidence: f64,
    /// One pick per segment.
    pub plan: Vec<Pick>,
    /// Guaranteed to contain the confidence.
    pub confidence_bounds: [f64; 2],
    /// No cheaper plan reaches its confidence.
    pub proven: bool,
    /// No plan that reaches its confidence costs less.
    pub lower_bound: f64,
    /// It rests on a combination that was worked out from other measurements.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub estimated: bool,
    #[serde(skip)]
    pub(crate) standing: String,
}

impl Point {
    pub(crate) fn standing(&self) -> String {
        match self.proven {
            true => "proven".into(),
            false => {
                format!("within {:.2}% of the cheapest", (1e4 * self.gap()).ceil().max(1.0) / 100.0)
            }
        }
    }
}

/// Cost against confidence. It serialises to the JSON of `ddals frontier --json`.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Frontier {
    /// In rising order of both.
    pub points: Vec<FrontierPoint>,
    /// Every step in the range is listed and proven.
    pub complete: bool,
}

impl FrontierPoint {
    pub(crate) fn new(point: &Point, names: &impl Names) -> Self {
        let Point { certified, proven, lower_bound } = point;
        let estimated = names.is_estimated(&certified.plan);
        Self {
            estimated,
            cost: certified.cost,
            confidence: certified.main.confidence.value,
            plan: names.picks(&certified.plan),
            confidence_bounds: [certified.main.confidence.low, certified.main.confidence.high],
            proven: *proven,
            lower_bound: *lower_bound,
            standing: point.standing() + if estimated { ", estimated" } else { "" },
        }
    }
}
