//! A result with names in it, as data, JSON, CSV and sentences.

mod answer;
pub mod export;
mod new_data;
pub mod sentences;

pub(crate) use answer::Alternative;
pub use answer::{Answer, Names, Pick};
pub use new_data::NewData;
