//! Measurements that pass through several segments, and the combinations that nobody measured.

mod groups;
mod laws;
mod naming;
mod overlaps;
mod recipe;
mod subtraction;

pub use groups::Together;
pub use naming::{Leg, PricedNames, joined, legs, legs_through};
pub use overlaps::{NOTHING, Probe};

/// Stands for a file in the notes about combinations.
pub const COMBINATIONS: &str = "Combinations";
