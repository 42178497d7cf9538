//! One weight for each item, over all the cases that pass through it.

use crate::constraint::Instance;
use crate::model::Plan;
use crate::search::obeying;
use crate::search::weights::{Weights, natural_tilt};

/// The sum of its tilted weights in each demand.
pub fn summed(instance: &Instance, near: &[usize]) -> Weights {
    let mut sum = Weights::of(instance, |_, _| 0.0);
    for demand in instance.demands() {
        let alone = instance.alone(demand);
        let own = Weights::tilted(&alone, natural_tilt(&alone, &alone.part_of(instance, near)));
        for (decision, own) in instance.route(demand.case).into_iter().zip(own.0) {
            sum.0[decision].iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
        }
    }
    sum
}

/// A plan with little risk in every case, whatever it costs.
pub fn lightest(instance: &Instance, near: &[usize]) -> Plan {
    let weights = summed(instance, near);
    obeying::plan(instance, |decision, item| weights.0[decision][item])
}
