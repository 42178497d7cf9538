//! An answer's cases, and the split of its cost, in plain words.

use super::Answer;
use crate::analysis::InCase;
use crate::model::{Dependence, Goal};
use crate::numeric::display::{confidence, counted, exact_percent, percent_up};
use crate::numeric::tolerance::TINY;

impl InCase {
    pub(crate) fn asked(&self) -> String {
        format!("{} within {} ms", exact_percent(self.target), self.limit_ms)
    }

    pub(crate) fn delivered(&self, dependence: Dependence) -> String {
        let mark = if self.estimated { " (estimated)" } else { "" };
        confidence(self.assured(dependence), self.target) + mark
    }

    pub(crate) fn remark(&self) -> &'static str {
        match (self.meets, self.binds) {
            (false, _) => "misses",
            (true, true) => "binds",
            (true, false) => "",
        }
    }
}

impl Answer {
    pub(crate) fn binding_case(&self) -> Option<&InCase> {
        self.cases.iter().find(|own| own.binds)
    }

    /// " in north, the tightest of 12 cases", or nothing.
    pub(crate) fn where_it_binds(&self) -> String {
        match (self.binding_case(), self.cases.len()) {
            (None, _) => String::new(),
            (Some(own), 1) => format!(" in {}", own.case),
            (Some(own), count) => format!(" in {}, the tightest of {count} cases", own.case),
        }
    }

    /// Whether every case meets its requirement, and which one binds.
    pub(crate) fn cases_in_short(&self) -> Option<String> {
        let (own, count) = (self.binding_case()?, self.cases.len() as u64);
        let used = (1.0 - own.assured(self.dependence)) / (1.0 - own.target).max(TINY);
        let name = &own.case;
        Some(match (self.settings.goal, self.cases.iter().filter(|own| !own.meets).count()) {
            (Goal::Confidence, _) => {
                format!("Of {}, {name} is the least confident.", counted(count, "case"))
            }
            (Goal::Delay, 0) => format!("Of {}, {name} is the slowest.", counted(count, "case")),
            (_, 0) if used == 0.0 => "No case has a late packet.".into(),
            (_, 0) => format!(
                "Every case meets its target. The one that binds is {name}: it uses {} of the late packets allowed.",
                percent_up(used)
            ),
            (_, 1) => format!("The target is missed in {name}."),
            (_, missed) => {
                format!("The target is missed in {missed} of {count} cases, and by most in {name}.")
            }
        })
    }

    /// Of the case with the most.
    pub(crate) fn outage_summary(&self) -> Option<String> {
        let case = self.outages_case.as_ref().filter(|_| self.cases.len() > 1);
        let is_late = self.outages.as_ref()?.late > 0;
        let which =
            case.filter(|_| is_late).map(|case| format!("The most outages are in {case}. "));
        Some(which.unwrap_or_default() + &self.outages.as_ref()?.summary())
    }

    /// What a cost over a term is made of.
    pub(crate) fn split_of_cost(&self) -> Option<String> {
        let (one_off, monthly) = self.term_months.and(self.one_off.zip(self.monthly))?;
        Some(format!(
            "Of the total, {} is paid once, and {} at {} a month.",
            self.money(one_off),
            self.money(self.cost? - one_off),
            self.money(monthly)
        ))
    }
}
