//! Further swap search.

use rand::seq::SliceRandom;

use crate::numeric::order::SharedSort;
use crate::numeric::random::Random;
use crate::search::Tester;

/// Visits each pair of segments once, in random order, and takes its cheapest feasible pair of
/// options.
pub fn pass(tester: &mut Tester, plan: &mut [usize], random: &mut Random) {
    let count = plan.len();
    let mut pairs: Vec<[usize; 2]> =
        (0..count).flat_map(|a| (a + 1..count).map(move |b| [a, b])).collect();
    pairs.shuffle(random);
    for segments in pairs {
        if tester.deadline.passed() {
            return;
        }
        swap_pair(tester, plan, segments);
    }
}

fn swap_pair(tester: &mut Tester, plan: &mut [usize], segments: [usize; 2]) {
    let [first, second] = segments.map(|segment| &tester.instance.decisions[segment]);
    let cost = |[a, b]: [usize; 2]| first[a].cost + second[b].cost;
    let current = segments.map(|segment| plan[segment]);
    let all = (0..first.len()).flat_map(|a| (0..second.len()).map(move |b| [a, b]));
    let mut cheaper: Vec<[usize; 2]> = all.filter(|&items| cost(items) < cost(current)).collect();
    cheaper.sort_by_number(|&items| cost(items));
    for items in cheaper {
        [plan[segments[0]], plan[segments[1]]] = items;
        if tester.is_feasible(plan, &segments) {
            return;
        }
        if tester.out_of_time() {
            break;
        }
    }
    [plan[segments[0]], plan[segments[1]]] = current;
}
