//! Requests and updates: the one door for the library, the command line and the page's workers.
//!
//! A job may be split into shares. Each runs by itself from the same input and streams updates,
//! and a [`Tally`] joins them, so threads and workers need no shared memory.

mod advise;
mod compare;
mod findings;
mod goal;
mod perform;
mod proof_part;
mod prove;
mod reporter;
mod request;
pub mod runner;
mod safety;
mod solve;
mod status;
mod tally;
mod tasks;
mod trace;
mod update;

pub use findings::{Remedies, Stairs};
pub use perform::run;
pub use proof_part::Proof;
pub use request::{Job, LONG_PATH, MOST_SHARES, Task, Traffic, shares_for};
pub use safety::{SafePlan, Safety};
pub use status::Status;
pub use tally::{Solution, Tally};
pub use trace::TraceStep;
pub use update::{SearchLog, Stage, Trial, Update};

pub use crate::search::proof::Share;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod planning_tests;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod rollout_tests;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
