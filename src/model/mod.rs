//! The problem and its parts, each valid by construction.

pub mod deadline;
mod error;
mod index;
mod instance;
pub mod limits;
mod method;
mod problem;
mod requirement;
mod samples;
pub mod settings;
mod solve_error;
mod timeline;

pub use error::ModelError;
pub use index::{OptionIndex, SegmentIndex, Selection};
pub use instance::{Instance, Item, Plan};
pub use problem::{Choice, Problem, Segment};
pub use requirement::{AllowedRisk, Dependence, Requirement};
pub use samples::{Bin, PackedSamples, Samples};
pub use solve_error::SolveError;
pub use timeline::Timeline;
