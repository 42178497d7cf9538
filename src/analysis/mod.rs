//! What can be said about plans, beyond which is cheapest.

pub mod advice;
pub mod assess;
mod certified;
pub mod course;
mod evaluated;
pub mod frontier;
pub mod plan_detail;
pub mod summary;
pub mod swaps;

pub use certified::{CertifiedPlan, Confidence};
pub use evaluated::Evaluated;
