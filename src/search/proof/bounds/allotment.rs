//! What a budget leaves for each case, given the least that each must bear.

use crate::numeric::tolerance::cost_ceiling;

#[derive(Clone, Copy)]
pub struct Floor {
    /// No feasible plan's part of the cost in this case is lower.
    pub cost: f64,
    /// The case's share of the split.
    pub share: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Portion {
    /// Of all that the floors leave. A plan within the budget is within this in every case.
    All,
    /// Of the case's share of that. A plan within the budget is within this in some case.
    Share,
}

impl Portion {
    /// The most that a case may bear.
    pub fn of(self, budget: f64, floors: &[Floor], case: usize) -> f64 {
        let others = floors.iter().enumerate().filter(|own| own.0 != case);
        let all = cost_ceiling(budget) - others.map(|own| own.1.cost).sum::<f64>();
        let Floor { cost, share } = floors[case];
        if self == Self::All { all } else { cost + share * (all - cost) }
    }

    /// Whether every plan is over the budget, given whether all are over a portion in a case.
    pub fn rules_out(floors: &[Floor], is_over: impl Fn(usize, Self) -> bool) -> bool {
        let bearing = (0..floors.len()).filter(|&case| floors[case].share > 0.0);
        (0..floors.len()).any(|case| is_over(case, Self::All))
            || bearing.clone().count() > 1 && { bearing }.all(|case| is_over(case, Self::Share))
    }
}
