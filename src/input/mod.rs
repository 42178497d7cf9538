//! From files as people save them to a problem.
//!
//! `bytes → unpack → text → format (evidence, read) → plausibility → assemble → data set`
//!
//! A file is judged by its content. Whatever had to be assumed is noted, and what is truly
//! ambiguous is refused with a question.

mod asking;
mod assemble;
mod dataset;
pub mod decode;
mod document;
mod formats;
mod pipeline;
mod probe;
mod reading;
mod spans;
mod table;
mod text;
mod unpack;
mod values;

#[cfg(feature = "web")]
pub use asking::fault::MORE_FAULTS;
pub use asking::fault::{Fault, InputError, listed, quoted};
pub use asking::file_shape::{StandingAnswer, remember};
pub use asking::glimpse::Glimpse;
#[cfg(feature = "web")]
pub use asking::glimpse::{ColumnRole, SketchedColumn};
pub use asking::overrides::Overrides;
pub use asking::overrides::Setting;
pub use asking::overrides::{DecimalMark, Grouping, Shape};
#[cfg(feature = "web")]
pub use asking::question::Answer;
pub use asking::question::Question;
pub use assemble::pooling::pool;
pub use assemble::runs::BY_FILE;
pub use dataset::given_rule::GivenRule;
pub use dataset::resolve::FOR_ALL_FILES;
pub use dataset::rollout::{CasePrice, CaseRequirement, Passage, Rollout};
pub use dataset::{Dataset, Entry, OptionName, Origin};
pub use formats::project;
pub use pipeline::Reader;
#[cfg(feature = "web")]
pub use reading::ROUND_TRIPS;
#[cfg(not(target_arch = "wasm32"))]
pub use reading::account::Account;
pub use reading::account::{FileReading, Note, Unmeasured, cautions, condensed, priced_only};
#[cfg(feature = "web")]
pub use spans::NOTHING;
pub use spans::{Leg, PricedNames, Probe, joined, legs};
pub use unpack::source::{Source, check_size, natural_order, split_extension};
pub use values::name::{folded, loosely, tidy_name};
pub use values::typed::typed_price;
#[cfg(feature = "web")]
pub use values::typed::{Mistyped, Quantity, typed};
pub use values::unit::Unit;

#[cfg(test)]
mod tests;
