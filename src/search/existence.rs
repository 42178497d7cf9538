use super::proof::Searched;
use crate::model::Plan;

/// Whether there is a plan.
pub enum Existence {
    Found(Plan),
    /// Proven.
    None,
    Unknown,
}

impl Existence {
    /// What a search for any plan has shown.
    pub fn after(searched: &Searched, found: Option<Plan>) -> Self {
        match found {
            Some(plan) => Self::Found(plan),
            None if searched.is_complete && searched.undecided_cost.is_infinite() => Self::None,
            None => Self::Unknown,
        }
    }

    pub fn plan(self) -> Option<Plan> {
        if let Self::Found(plan) = self { Some(plan) } else { None }
    }
}
