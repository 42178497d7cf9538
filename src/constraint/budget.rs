//! The most that a plan may cost.

use super::{Constraint, Failure, Taken};
use crate::model::{Condition, Item};
use crate::numeric::tolerance::cost_ceiling;

#[derive(Debug, Clone, Copy, Default)]
pub struct Budget(pub Option<f64>);

impl Budget {
    /// With room for rounding in a plan's sum.
    pub fn ceiling(self) -> f64 {
        self.0.map_or(f64::INFINITY, cost_ceiling)
    }
}

impl Constraint for Budget {
    fn failures<'a>(&'a self, taken: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a> {
        let is_over = taken.path.cost(taken.plan) > self.ceiling();
        Box::new(is_over.then(|| Condition::Budget.into()).into_iter())
    }

    fn retain(&mut self, is_kept: &dyn Fn(Condition) -> bool) {
        self.0.take_if(|_| !is_kept(Condition::Budget));
    }

    fn survives_swap(&self, old: &Item, new: &Item) -> bool {
        new.cost <= old.cost
    }

    fn is_blind_to(&self, [a, b]: [&Item; 2]) -> bool {
        a.cost == b.cost
    }
}
