//! Stable sorts that all types share. A copy for each would add 45 KB to the page's download.

use std::cmp::Ordering;

pub trait SharedSort<T> {
    /// Rising.
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> f64);
    /// For lists whose sorting takes no time to speak of.
    fn sort_short_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);
}

impl<T> SharedSort<T> for [T] {
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> f64) {
        arrange(self, rising_order(&self.iter().map(key).collect::<Vec<_>>()));
    }

    fn sort_short_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        arrange(self, compared_order(self.len(), &|a, b| compare(&self[a], &self[b])));
    }
}

fn arrange<T>(items: &mut [T], mut order: Vec<usize>) {
    for place in 0..order.len() {
        // An item that has been swapped away left its new place behind.
        let mut from = order[place];
        while from < place {
            from = order[from];
        }
        order[place] = from;
        items.swap(place, from);
    }
}

#[inline(never)]
fn rising_order(keys: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order
}

#[inline(never)]
fn compared_order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|&a, &b| compare(a, b));
    order
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;

    #[test]
    fn it_agrees_with_the_standard_stable_sort() {
        for (seed, mut rng) in crate::testing::seeded(50) {
            let mut ours: Vec<(u8, u64)> =
                (0..seed).map(|index| (rng.random_range(0..9), index)).collect();
            let (mut standard, mut compared) = (ours.clone(), ours.clone());
            compared.sort_short_by(|a, b| a.0.cmp(&b.0));
            ours.sort_by_number(|item| f64::from(item.0));
            standard.sort_by_key(|item| item.0);
            assert_eq!((&ours, &compared), (&standard, &standard));
        }
    }
}
