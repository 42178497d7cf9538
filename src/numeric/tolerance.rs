//! Every allowance for floating-point rounding. `docs/proof.md` says where each enters a proof.

/// Costs that differ by less than this part are the same, but for rounding in their sums.
pub const SAME_COST: f64 = 1e-12;
/// A sum of costs or delays may come out this part higher in another order. It is well inside
/// [`SAME_COST`], so a plan that ties with the best is never taken for a cheaper one.
pub const REORDERED_SUM: f64 = 1e-13;
/// Where a cost is split among cases, each part is lowered by this share of the figures in it.
pub const SPLIT_COST: f64 = 1e-11;
/// Of the step between costs: how far below a plan's cost the search for a cheaper one begins.
pub const MOST_OF_A_STEP: f64 = 0.99;

/// A sum of decimal delays may come out this part too high.
pub const SAME_DELAY: f64 = 1e-12;
/// What each term may add to the relative error of a sum.
pub const PER_TERM: f64 = 1e-15;
/// In ms: the step between limits, for delays that lie on no coarser lattice.
pub const FINEST_DELAY: f64 = 1e-9;

/// Risks that differ by less than this part, or this much, are the same.
pub const SAME_RISK: f64 = 1e-12;
/// The part by which two risks must differ for the certifier to tell them apart.
pub const DISTINCT_RISK: f64 = 1e-7;
/// What a transform leaves where the true risk is 0.
pub const RISK_DUST: f64 = 1e-11;
/// Risks below this count as none, and uncertified ones within this part as equal.
pub const NEGLIGIBLE_RISK: f64 = 1e-9;

/// Keeps a divisor, or a logarithm's argument, from 0.
pub const TINY: f64 = 1e-12;

/// The most that a sum of costs may come to, and still be within this budget.
pub fn cost_ceiling(budget: f64) -> f64 {
    budget + budget.abs() * SAME_COST
}

/// Covers the rounding in a sum of `terms` delays that comes near this limit.
pub fn delay_margin(limit: f64, terms: usize) -> f64 {
    limit * PER_TERM * (terms + 4) as f64
}
