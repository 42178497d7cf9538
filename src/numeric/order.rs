//! Sorting by a number.

pub trait SortByNumber<T> {
    /// Rising, and stable.
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> f64);
}

impl<T> SortByNumber<T> for [T] {
    fn sort_by_number(&mut self, key: impl FnMut(&T) -> f64) {
        let mut order = rising_order(&self.iter().map(key).collect::<Vec<_>>());
        for place in 0..order.len() {
            // An item that has been swapped away left its new place behind.
            let mut from = order[place];
            while from < place {
                from = order[from];
            }
            order[place] = from;
            self.swap(place, from);
        }
    }
}

/// Every type shares this one sort. A copy for each would add 30 KB to the page's download.
#[inline(never)]
fn rising_order(keys: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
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
            let mut standard = ours.clone();
            ours.sort_by_number(|item| f64::from(item.0));
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
