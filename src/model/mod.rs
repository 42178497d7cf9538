//! The problem and its parts, each valid by construction.

pub mod deadline;
mod error;
mod foes;
mod index;
mod instance;
pub mod limits;
mod margin;
mod method;
mod problem;
mod quote;
mod requirement;
mod rule;
mod samples;
pub mod settings;
mod solve_error;
mod timeline;

pub use error::ModelError;
pub use foes::Foe;
pub use index::{OptionIndex, SegmentIndex, Selection};
pub use instance::{Instance, Item, Plan};
pub use margin::{Margin, Stress};
pub use problem::{Choice, Problem, Segment};
pub use quote::Quote;
pub use requirement::{AllowedRisk, Condition, Demand, Dependence, Goal, Requirement};
pub use rule::Rule;
#[cfg(feature = "web")]
pub use rule::RuleKind;
pub use samples::{Bin, PackedSamples, Samples};
pub use solve_error::SolveError;
pub use timeline::Timeline;
