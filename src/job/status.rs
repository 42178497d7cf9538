use serde::{Deserialize, Serialize};

/// What is known about an answer.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Status {
    /// The plan meets the target, and is proven cheapest.
    Optimal,
    /// The plan meets the target.
    Feasible,
    /// It is proven that no plan meets the target.
    Infeasible,
    /// This method found no plan that meets the target.
    NotFound,
}

impl Status {
    /// Whether the plan meets the target.
    pub fn has_plan(self) -> bool {
        matches!(self, Self::Optimal | Self::Feasible)
    }

    /// Whether more time could change it.
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Self::Feasible | Self::NotFound)
    }

    #[cfg(feature = "web")]
    pub(crate) fn name(self) -> &'static str {
        ["optimal", "feasible", "infeasible", "not-found"][self as usize]
    }
}
