//! From the lightest plan, takes the largest saving per added weight until a step is infeasible.

use crate::numeric::tolerance::TINY;
use crate::search::weights::Weights;
use crate::search::{Tester, safest};

pub fn run(tester: &mut Tester, lambda: f64) {
    let instance = tester.instance;
    let weights = Weights::surrogate(instance, lambda);
    let mut plan = safest::climb(tester, weights.lightest_plan(instance), instance.allowed.value);
    while !tester.out_of_time() && !tester.shortlist.cheapest.is_empty() {
        let saving = |s: usize, item: usize| {
            instance.decisions[s][plan[s]].cost - instance.decisions[s][item].cost
        };
        let rate = |&(s, item): &(usize, usize)| {
            saving(s, item) / (weights.0[s][item] - weights.0[s][plan[s]]).max(TINY)
        };
        let swaps = (0..plan.len())
            .flat_map(|s| (0..instance.decisions[s].len()).map(move |item| (s, item)));
        let best = swaps
            .filter(|&(s, item)| saving(s, item) > 0.0)
            .max_by(|a, b| rate(a).total_cmp(&rate(b)));
        if !best
            .is_some_and(|(segment, item)| tester.take_first_feasible(&mut plan, segment, &[item]))
        {
            return;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::deadline::Deadline;
    use crate::testing::instance;

    #[test]
    fn it_takes_the_best_rate_and_stops_at_the_first_infeasible_step() {
        // The second step overshoots, so the small saving in the last segment is never tried.
        let segments: [&[_]; 3] = [
            &[(9.0, &[1.0][..]), (1.0, &[2.0])],
            &[(9.0, &[1.0]), (1.0, &[5.0])],
            &[(2.0, &[1.0]), (1.0, &[2.0])],
        ];
        let instance = instance(&segments, 6.0, 0.99);
        let mut tester = Tester::convolving(&instance, Deadline::never());
        run(&mut tester, 5.0);
        assert_eq!(
            (&tester.shortlist.cheapest[0].plan[..], tester.evaluations),
            (&[1, 0, 0][..], 3)
        );
    }
}
