//! What can be said about plans, beyond which is cheapest.

pub mod advice;
pub mod assess;
pub mod break_even;
mod certified;
pub mod conflict;
pub mod course;
pub mod crossover;
mod evaluated;
pub mod first_limit;
pub mod frontier;
mod grid;
pub mod outages;
pub mod plan_detail;
pub mod summary;
pub mod swaps;
pub mod time_split;
pub mod ways_out;

pub use certified::{CaseStanding, CertifiedPlan, Confidence, Standing};
pub use evaluated::{Evaluated, Further, InCase};
