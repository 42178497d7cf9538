//! Ways to find a cheap plan that meets the target, and to prove it cheapest.

pub mod baselines;
mod blend;
pub mod cases;
mod cheapest;
pub mod closest;
pub mod ddals;
mod existence;
pub mod find;
pub mod guaranteed;
pub mod improve;
pub mod knapsack;
pub mod obeying;
pub mod optimum;
pub mod proof;
pub mod safest;
mod shortlist;
mod spending;
mod tester;
mod together;
pub mod weights;
pub mod worst_case;

pub use cheapest::Cheapest;
pub use existence::Existence;
pub use shortlist::{Candidate, Shortlist};
pub use tester::{Milestone, Tester};
