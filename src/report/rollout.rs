//! An answer's cases, and the split of its cost, in plain words.

use super::{Answer, Pick};
use crate::analysis::InCase;
use crate::model::{Dependence, Goal};
use crate::numeric::display::{confidence, counted, exact_percent, percent_up};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::TINY;

const MOST_TALLIED: usize = 3;

/// "17 × Public and 3 × Private for Radio".
fn tally(picks: &[Pick]) -> String {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for pick in picks {
        match counts.iter_mut().find(|own| own.0 == pick.option) {
            Some(own) => own.1 += 1,
            None => counts.push((&pick.option, 1)),
        }
    }
    counts.sort_by_number(|own| -(own.1 as f64));
    let others: usize = counts.iter().skip(MOST_TALLIED).map(|own| own.1).sum();
    let named =
        counts.iter().take(MOST_TALLIED).map(|(option, count)| format!("{count} × {option}"));
    let all: Vec<String> =
        named.chain((others > 0).then(|| counted(others as u64, "other"))).collect();
    let words = match &all[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => all.concat(),
    };
    format!("{words} for {}", picks[0].segment)
}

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

    /// The one that would do worst against its target if the segments slowed down together.
    pub(super) fn least_guaranteed_case(&self) -> Option<&InCase> {
        let used =
            |own: &&InCase| (1.0 - own.assured(Dependence::Any)) / (1.0 - own.target).max(TINY);
        let known = self.cases.iter().filter(|own| own.any_dependence.is_some());
        known.max_by(|a, b| used(a).total_cmp(&used(b))).filter(|_| self.cases.len() > 1)
    }

    /// What the cases buy for themselves, counted, and whether they share the rest.
    pub(crate) fn purchases_in_short(&self) -> Option<String> {
        let count = Some(self.cases.len()).filter(|&count| count > 1)?;
        let segments = self.plan.chunk_by(|a, b| a.segment == b.segment);
        let (own, shared): (Vec<&[Pick]>, Vec<_>) = segments.partition(|all| all[0].case.is_some());
        let rest = if shared.is_empty() { "" } else { " The rest is bought once for all." };
        Some(match own.len() {
            0 if count == 2 => "Each segment is bought once for both cases.".into(),
            0 => format!("Each segment is bought once for all {count} cases."),
            1..=MOST_TALLIED => {
                format!(
                    "The {count} cases buy {}.{rest}",
                    Vec::from_iter(own.into_iter().map(tally)).join("; ")
                )
            }
            segments => format!("The {count} cases each buy {segments} segments.{rest}"),
        })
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
