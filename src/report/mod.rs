//! A result with names in it, as data, JSON, CSV and sentences.

mod answer;
pub mod export;
pub mod sentences;

pub(crate) use answer::Alternative;
pub use answer::{Answer, Names, NewData, Pick};
