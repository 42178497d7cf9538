//! How a command ends.

pub enum Outcome {
    Answered,
    NoPlan,
}

impl Outcome {
    pub fn of(has_plan: bool) -> Self {
        if has_plan { Self::Answered } else { Self::NoPlan }
    }
}

/// Why a command could not run.
pub struct Failure(pub String);

impl<E: ToString> From<E> for Failure {
    fn from(error: E) -> Self {
        Self(error.to_string())
    }
}
