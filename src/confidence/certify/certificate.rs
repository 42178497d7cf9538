use crate::model::AllowedRisk;

/// What is known for certain about a plan's risk.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Certificate {
    pub low: f64,
    pub high: f64,
    /// Whether the risk is at most the allowed one; `None` when it is too close to call.
    pub meets: Option<bool>,
}

impl Certificate {
    pub fn risk(&self) -> f64 {
        (self.low + self.high) / 2.0
    }

    pub fn is_feasible(&self) -> bool {
        self.meets == Some(true)
    }

    pub fn narrow(&mut self, low: f64, high: f64, allowed: AllowedRisk) {
        self.low = self.low.max(low);
        self.high = self.high.min(high).max(self.low);
        if self.high < allowed.value {
            self.meets = Some(true);
        } else if self.low > allowed.value {
            self.meets = Some(false);
        }
    }
}
