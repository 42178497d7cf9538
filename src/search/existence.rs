use crate::model::Plan;

/// Whether there is a plan.
pub enum Existence {
    Found(Plan),
    /// Proven.
    None,
    Unknown,
}

impl Existence {
    pub fn plan(self) -> Option<Plan> {
        if let Self::Found(plan) = self { Some(plan) } else { None }
    }
}
