//! From files as people save them to a problem.
//!
//! `bytes → unpack → text → format (evidence, read) → series → assemble → data set`
//!
//! A file is judged by its content. Whatever had to be assumed is noted, and what is truly
//! ambiguous is refused with a question.

mod account;
mod assemble;
mod charge;
mod clock;
mod dataset;
pub mod decode;
mod digits;
mod document;
mod resolve;
mod rollout;
mod runs;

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
mod pooling;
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
mod spans;
mod spellings;
mod table;
mod text;
mod trips;
mod typed;
mod unit;
mod unmeasured;
mod unpack;

#[cfg(not(target_arch = "wasm32"))]
pub use account::Account;
pub use account::{FileReading, Note, Unmeasured, cautions, condensed, priced_only};
pub use dataset::{Dataset, Entry, OptionName, Origin};
pub use fault::{Fault, InputError, listed, quoted};
pub use given_rule::GivenRule;
pub use name::{folded, loosely, tidy_name};
pub use overrides::Overrides;
pub use overrides::Setting;
pub use overrides::{DecimalMark, Grouping, Shape};
pub use pipeline::Reader;
pub use pooling::pool;
pub use question::Question;
pub use resolve::FOR_ALL_FILES;
pub use rollout::{CasePrice, CaseRequirement, Rollout};
pub use runs::BY_FILE;
#[cfg(feature = "web")]
pub use saved::SAFE_MEANS_MARGIN;
pub use saved::{Chosen, Saved, Scenario};
pub use source::{Source, check_size, natural_order, split_extension};
#[cfg(feature = "web")]
pub use spans::NOTHING;
pub use spans::{Leg, Probe, joined, legs, legs_in_name};
pub use typed::typed_price;
#[cfg(feature = "web")]
pub use typed::{Mistyped, Quantity, typed};
pub use unit::Unit;

#[cfg(test)]
mod tests;
