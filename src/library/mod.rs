//! The library's entry points, which the command line uses too.

mod reading;
mod solver;

pub use reading::{Loaded, read, read_with};
pub use solver::{Progress, Solver, solve};
