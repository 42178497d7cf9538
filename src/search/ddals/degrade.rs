//! The random step that leaves a local optimum.

use rand::seq::SliceRandom;

use crate::numeric::random::Random;
use crate::search::Tester;

/// Swaps in one random option that keeps the plan feasible, if there is any.
pub fn step(tester: &mut Tester, plan: &mut [usize], random: &mut Random) {
    let mut segments: Vec<usize> = (0..plan.len()).collect();
    segments.shuffle(random);
    for segment in segments {
        let count = tester.instance.decisions[segment].len();
        let mut others: Vec<usize> = (0..count).filter(|&item| item != plan[segment]).collect();
        others.shuffle(random);
        if tester.take_first_feasible(plan, segment, &others) {
            return;
        }
    }
}
