//! Ways out of a dead end, in words.

use super::conditions::{Terms, requirement};
use crate::analysis::ways_out::{Change, WayOut};
use crate::model::{Requirement, Stated};

impl Terms<'_> {
    fn change(self, change: Change) -> String {
        let (stated, changed) = match change {
            Change::Limit(stated, limit) => (stated, Requirement { limit, ..self.asked(stated) }),
            Change::Target(stated, target) => {
                (stated, Requirement { target, ..self.asked(stated) })
            }
            Change::Budget(budget) => return format!("a budget of {}", self.billing.money(budget)),
        };
        requirement(changed)
            + &if let Stated::Own(case) = stated { self.within(case) } else { String::new() }
    }

    /// What would be asked for instead.
    pub fn way_out(self, WayOut(changes): &WayOut) -> String {
        changes.iter().map(|&change| self.change(change)).collect::<Vec<_>>().join(" and ")
    }
}
