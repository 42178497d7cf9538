//! From the problem as the user states it to decisions and constraints.

mod margin;
mod stated;

pub use margin::{Stressed, safe_plans, well_measured};
pub use stated::{instance, pinned};
