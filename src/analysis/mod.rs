//! What can be said about plans, beyond which is cheapest.

pub mod advice;
pub mod assess;
pub mod course;
pub mod frontier;
pub mod portrait;
mod rated;
pub mod summary;

pub use rated::{Confidence, Rated};
