//! What a single cell or word says.

pub mod charge;
pub mod clock;
pub mod list;
pub mod name;
pub mod number;
pub mod outcome;
pub mod typed;
pub mod unit;
