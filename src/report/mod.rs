//! A result with names in it, as data, JSON, CSV and sentences.

mod answer;
pub mod conditions;
pub mod export;
mod frontier;
mod names;
mod new_data;
mod outages;
mod outlook;
mod prices;
mod rollout;
pub mod sentences;
#[cfg(any(feature = "web", test))]
pub mod short_names;
mod terms;
mod ways_out;

pub(crate) use answer::Alternative;
pub use answer::Answer;
pub use frontier::{Frontier, FrontierPoint};
pub use names::{Names, Pick, purchase};
pub use new_data::{CaseOutlook, NewData};
pub use prices::BreakEven;
pub use terms::{BreakEvenTerms, OtherTerm};
