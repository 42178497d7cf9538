//! The problem and its parts, each valid by construction.

mod case;
mod choice;
pub mod deadline;
mod error;
mod index;
pub mod limits;
mod margin;
mod method;
mod path;
mod pin;
mod price;
mod problem;
mod quote;
mod requirement;
mod rule;
mod samples;
pub mod saved;
mod segment;
pub mod settings;
mod solve_error;
mod span;
mod timeline;
mod trip;

pub use case::{Case, CaseLaws};
pub use choice::{CaseSamples, Choice};
pub use error::ModelError;
pub use index::{CaseIndex, OptionIndex, Place, SegmentIndex, Selection};
pub use margin::{Margin, Stress};
pub use path::{Item, Path, Plan};
pub use price::{Billing, Period, Price};
pub use problem::Problem;
pub use quote::Quote;
pub use requirement::{AllowedRisk, Condition, Demand, Dependence, Goal, Requirement, Stated};
pub use rule::Rule;
#[cfg(feature = "web")]
pub use rule::RuleKind;
pub use samples::{Basis, Bin, PackedSamples, Samples, SamplesFields};
pub use segment::Segment;
pub use solve_error::SolveError;
pub use span::{Member, Span};
pub use timeline::Timeline;
pub use trip::Trip;
