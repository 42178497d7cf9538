use serde::{Deserialize, Serialize};

use crate::constraint::Instance;
use crate::model::{OptionIndex, Selection};

/// With fewer plans left than two to this power, a proof is over before help could arrive.
const WORTH_SHARING: f64 = 35.0;

/// What is left to prove. Shares divide the tree by it, so all must start from the same one.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Proof {
    /// The feasible plan to beat.
    pub(super) plan: Selection,
    /// For each segment, that plan's option and those that a cheaper one could take.
    pub(super) open: Vec<Vec<OptionIndex>>,
    pub(super) seconds: f64,
}

impl Proof {
    pub(super) fn new(narrowed: &Instance, plan: Selection, seconds: f64) -> Self {
        let options = narrowed.decisions.iter().map(|items| items.iter().map(|item| item.option));
        Self { plan, open: options.map(Iterator::collect).collect(), seconds }
    }

    pub(super) fn is_worth_sharing(&self) -> bool {
        let choices: f64 = self.open.iter().map(|open| libm::log2(open.len() as f64)).sum();
        choices >= WORTH_SHARING && self.seconds > 0.0
    }
}
