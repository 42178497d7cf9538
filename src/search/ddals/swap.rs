//! Local swap search.

use rand::seq::SliceRandom;

use crate::numeric::order::SharedSort;
use crate::numeric::random::Random;
use crate::search::Tester;

/// Takes segments in random order, and in each the nearest cheaper option that stays feasible,
/// until no segment has one.
pub fn descend(tester: &mut Tester, plan: &mut [usize], random: &mut Random) {
    let instance = tester.instance;
    let mut segments: Vec<usize> = (0..plan.len()).collect();
    let mut improved = true;
    while std::mem::take(&mut improved) {
        segments.shuffle(random);
        for &segment in &segments {
            let items = &instance.decisions[segment];
            let current = items[plan[segment]].cost;
            let mut cheaper: Vec<usize> =
                (0..items.len()).filter(|&item| items[item].cost < current).collect();
            cheaper.sort_by_number(|&item| -items[item].cost);
            improved |= tester.take_first_feasible(plan, segment, &cheaper);
        }
    }
}
