//! The methods that the paper compares DDALS with.

pub mod brute_force;
pub mod dro;
pub mod evolution;
pub mod gdso;
pub mod greedy;

use crate::model::Plan;

/// The answer of a method that solves a model of its own, which the samples may contradict.
pub struct ModelOptimum {
    pub plan: Option<Plan>,
    /// The model was solved to the end.
    pub complete: bool,
}
