//! Choose one option for each segment of a network path, at the least cost, so that the total
//! delay meets a limit with a required probability, knowing only measured samples.
//!
//! ```
//! use ddals::{Choice, Problem, Requirement, Samples, Segment, Settings, Status};
//!
//! let radio = Segment::new("Radio", vec![
//!     Choice::new("mid-band", 4.0, Samples::new([5.5, 6.0, 7.0, 14.5])?)?,
//!     Choice::new("mmWave", 9.5, Samples::new([1.5, 2.0, 2.5, 3.0])?)?,
//! ])?;
//! let core = Segment::new("Core", vec![
//!     Choice::new("edge", 7.0, Samples::new([0.5, 1.0])?)?,
//!     Choice::new("central", 2.5, Samples::from_counts([(4.0, 90), (8.0, 10)])?)?,
//! ])?;
//! let problem = Problem::new(vec![radio, core])?;
//!
//! let answer = ddals::solve(&problem, Requirement::new(12.0, 0.99)?, &Settings::default())?;
//! assert_eq!((answer.status, answer.cost), (Status::Optimal, Some(12.0)));
//! assert_eq!(answer.plan[0].option, "mmWave");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`read`] makes a problem from files:
//!
//! ```
//! let csv = "segment,option,cost,delay_us\nRadio,mmWave,9.5,1500\n";
//! let loaded = ddals::read(vec![ddals::Source::new("path.csv", csv)])?;
//! assert_eq!(loaded.notes, ["path.csv: Delays in µs were converted to ms."]);
//! # Ok::<(), ddals::InputError>(())
//! ```
//!
//! [`Solver`] also evaluates and assesses a plan, traces the frontier, reports progress and can be
//! cancelled. All of this works natively and on `wasm32-unknown-unknown`.
//!
//! [`Answer`] serialises to the JSON of `ddals solve --json`. Other serde forms, and the traits of
//! clap, serve the binaries and are no part of the interface.

mod analysis;
mod compile;
mod confidence;
mod constraint;
mod input;
mod job;
mod library;
mod model;
mod numeric;
mod project;
mod report;
mod search;
mod study;
#[cfg(test)]
mod testing;

/// The binaries' insides, which are no part of the library's interface.
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod state;
#[cfg(all(feature = "web", target_arch = "wasm32"))]
#[doc(hidden)]
pub mod web;
#[doc(hidden)]
pub mod worker;

pub use analysis::advice::Advice;
pub use analysis::assess::Verdict;
pub use analysis::outages::{Outages, Pairing};
pub use analysis::{Evaluated, Further, InCase};
pub use input::{DecimalMark, Fault, Grouping, InputError, Overrides, Shape, Source, Unit};
pub use job::runner::Cancel;
pub use job::{Safety, Stage, Status};
pub use library::{Loaded, Progress, Solver, read, read_with, solve};
pub use model::settings::{Constraint, Evaluation, Method, Output, Settings};
pub use model::{
    Choice, Dependence, Goal, Margin, ModelError, Problem, Quote, Requirement, Rule, Samples,
    Segment, SolveError,
};
pub use report::{
    Answer, BreakEven, BreakEvenTerms, CaseOutlook, Frontier, FrontierPoint, NewData, OtherTerm,
    Pick,
};
