//! The bounds that the tree can search with, and the tables behind them.

mod allotment;
mod allowances;
mod cost_split;
mod grid;
mod layout;
mod node_tables;
mod own_purchases;
mod planner;
mod shared_tables;
mod shaving;
mod sieve;
mod tables;
mod union;

pub use layout::Layout;

pub use own_purchases::{OwnPlan, OwnPurchases};

pub use union::UnionBound;
