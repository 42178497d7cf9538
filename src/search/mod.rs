//! Ways to find a cheap plan that meets the target, and to prove it cheapest.

pub mod baselines;
pub mod best;
pub mod ddals;
mod existence;
pub mod find;
pub mod guaranteed;
pub mod improve;
pub mod knapsack;
pub mod obeying;
pub mod proof;
pub mod safest;
mod shortlist;
mod tester;
pub mod weights;

pub use existence::Existence;
pub use shortlist::{Candidate, Shortlist};
pub use tester::{Milestone, Tester};
