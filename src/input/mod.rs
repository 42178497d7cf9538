//! From files as people save them to a problem.
//!
//! `bytes → unpack → text → format (evidence, read) → series → assemble → data set`
//!
//! A file is judged by its content. Whatever had to be assumed is noted, and what is truly
//! ambiguous is refused with a question.

mod account;
mod assemble;
mod clock;
mod dataset;
pub mod decode;
mod document;
mod edit;
mod exposition;
mod fault;
mod format;
mod formats;
mod given_rule;
mod json;
mod name;
mod number;
mod outcome;
mod overrides;
mod packets;
mod pipeline;
mod price_list;
mod probe;
pub mod project;
mod published;
mod question;
mod reading;
mod rules;
mod saved;
mod sequence;
mod source;
mod table;
mod text;
#[cfg(any(feature = "web", test))]
mod typed;
mod unit;
mod unmeasured;
mod unpack;

#[cfg(not(target_arch = "wasm32"))]
pub use account::Account;
pub use account::{FileReading, Note, Unmeasured, cautions, condensed};
pub use dataset::{Dataset, Entry};
pub use edit::{Delays, Edit, OptionName};
pub use fault::{Fault, InputError, listed};
pub use name::folded;
pub use overrides::Overrides;
pub use overrides::Setting;
pub use overrides::{DecimalMark, Grouping, Shape};
pub use pipeline::Reader;
pub use question::Question;
#[cfg(feature = "web")]
pub use saved::SAFE_MEANS_MARGIN;
pub use saved::{Chosen, Saved, Scenario};
pub use source::{Source, check_size, natural_order};
#[cfg(feature = "web")]
pub use typed::{Mistyped, Quantity, typed};
pub use unit::Unit;

#[cfg(test)]
mod tests;
