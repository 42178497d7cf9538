//! One branch and bound, with exchangeable bounds. `docs/proof.md` states each pruning rule.

pub mod bounds;
mod choices;
mod findings;
mod order;
mod prover;
mod share;
mod tree;

pub use findings::{Findings, Found, Target, Then};
pub use order::{Choice, Order};
pub use prover::{Cheapened, Prover, Step};
pub use share::Share;
pub use tree::{Bound, Searched, Tree};

#[cfg(test)]
pub mod tests;
