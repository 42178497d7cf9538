//! What a plan must meet: a file for each kind, behind one trait.
//!
//! To add a kind, implement [`Constraint`] in a file here, and give it to the instance in `compile`.

mod budget;
mod delays;
mod instance;
mod kind;
mod pins;
mod rules;
mod spans;

pub use delays::{Delays, Routes};
pub use instance::Instance;
pub use kind::{Constraint, Failure, Taken};
pub use pins::Pins;
pub use rules::Rules;
pub use spans::Spans;

#[cfg(test)]
mod tests;
