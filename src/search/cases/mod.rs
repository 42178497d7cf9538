//! Searches for problems whose cases are too many, or too separate, for one set of tables.

pub mod binding;
mod own_costs;
pub mod sites;
mod weights;

pub use weights::{lightest, summed};

use crate::constraint::Instance;

/// Up to this many cases get tables in one tree. Each adds as much work as the first.
const FEW_CASES: usize = 3;
/// Of the shared decisions, as a power of two: with more plans, their tree alone is long.
const MANY_SHARED_PLANS: f64 = 11.0;

/// Which search suits an instance.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// One tree over all decisions, with tables for every case.
    Together,
    /// Many cases over the same purchases, of which few bind.
    FewBind,
    /// Cases that each buy for themselves.
    Sites,
}

fn has_many_shared_plans(instance: &Instance) -> bool {
    let shared = instance.decisions.iter().filter(|items| instance.buyer(&items[0]).is_none());
    shared.map(|items| libm::log2(items.len() as f64)).sum::<f64>() > MANY_SHARED_PLANS
}

impl Shape {
    pub fn of(instance: &Instance) -> Self {
        let has_own = instance.decisions.iter().any(|items| instance.buyer(&items[0]).is_some());
        match has_own {
            true if instance.case_count() <= FEW_CASES && has_many_shared_plans(instance) => {
                Self::Together
            }
            true => Self::Sites,
            false if instance.demanding_cases().len() <= FEW_CASES => Self::Together,
            false => Self::FewBind,
        }
    }
}

#[cfg(test)]
mod tests;
