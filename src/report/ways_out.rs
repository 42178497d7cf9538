//! Ways out of a dead end, in words.

use super::conditions::Terms;
use crate::analysis::ways_out::{Change, WayOut};
use crate::numeric::display::{exact_percent, money};

impl Terms<'_> {
    fn change(self, change: Change) -> String {
        let asked =
            |index: usize| if index == 0 { self.main } else { self.settings.also[index - 1] };
        match change {
            Change::Limit(index, limit) => {
                format!("{} within {limit} ms", exact_percent(asked(index).target))
            }
            Change::Target(index, target) => {
                format!("{} within {} ms", exact_percent(target), asked(index).limit)
            }
            Change::Budget(budget) => format!("a budget of {}", money(budget)),
        }
    }

    /// What would be asked for instead.
    pub fn way_out(self, WayOut(changes): &WayOut) -> String {
        changes.iter().map(|&change| self.change(change)).collect::<Vec<_>>().join(" and ")
    }
}
