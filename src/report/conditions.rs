//! What a plan must meet, in words.

use super::{Names, purchase};
use crate::model::settings::{Constraint, Settings, Stance};
use crate::model::{Billing, Case, CaseIndex, Condition, Goal, Requirement, Rule, Stated};
use crate::numeric::display::exact_percent;

pub fn requirement(Requirement { limit, target, .. }: Requirement) -> String {
    format!("{} within {limit} ms", exact_percent(target))
}

pub fn constraint(Constraint { segment, option, rule, case }: &Constraint) -> String {
    let verb = if *rule == Stance::Pin { "Pinned" } else { "Ruled out" };
    format!("{verb} {}: {option}", purchase(segment, case.as_deref()))
}

/// All that a condition can stand for.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub main: Requirement,
    pub settings: &'a Settings,
    pub rules: &'a [Rule],
    pub cases: &'a [Case],
    pub billing: &'a Billing,
}

impl<'a> Terms<'a> {
    pub fn new(main: Requirement, settings: &'a Settings, names: &'a impl Names) -> Self {
        Self {
            main,
            settings,
            rules: names.rules(),
            cases: names.cases(),
            billing: names.billing(),
        }
    }

    pub fn asked(self, stated: Stated) -> Requirement {
        match stated {
            Stated::Main => self.main,
            Stated::Own(case) => self.cases[case.0].requirement.unwrap_or(self.main),
            Stated::Further(index) => self.settings.also[index],
        }
    }

    /// " in north", or nothing where there are no cases.
    pub fn within(self, case: CaseIndex) -> String {
        self.cases.get(case.0).map_or(String::new(), |own| format!(" in {}", own.name))
    }

    pub fn requirement(self, stated: Stated) -> String {
        let asked = self.asked(stated);
        match self.settings.goal {
            Goal::Confidence if stated.further().is_none() => {
                format!("The highest confidence within {} ms", asked.limit)
            }
            Goal::Delay if stated.further().is_none() => {
                format!("The least delay for {}", exact_percent(asked.target))
            }
            _ => requirement(asked),
        }
    }

    pub fn name(self, condition: Condition) -> String {
        match condition {
            Condition::Requirement(stated, case) => self.requirement(stated) + &self.within(case),
            Condition::Budget => format!(
                "A budget of {}",
                self.billing.money(self.settings.budget.unwrap_or_default())
            ),
            Condition::Rule(index) => self.rules[index].among(self.rules),
            Condition::Span => "the delays are those of what is bought".into(),
            Condition::Pin(index) => constraint(&self.settings.constraints[index]),
        }
    }

    /// Completes "This plan …".
    pub fn failure(self, condition: Condition) -> String {
        match condition {
            Condition::Requirement(Stated::Further(_), _) => {
                format!("misses {}", self.name(condition))
            }
            Condition::Requirement(_, case) => format!("misses the target{}", self.within(case)),
            Condition::Budget => "is over the budget".into(),
            Condition::Rule(_) | Condition::Pin(_) | Condition::Span => {
                format!("breaks the rule that {}", self.name(condition))
            }
        }
    }

    /// Whether any case lacks a requirement of its own.
    #[cfg(feature = "web")]
    pub fn uses_main(self) -> bool {
        self.cases.is_empty() || self.cases.iter().any(|own| own.requirement.is_none())
    }

    /// The main requirement, the further ones and the budget.
    #[cfg(feature = "web")]
    pub fn figures(self) -> impl Iterator<Item = String> {
        let main = match self.settings.goal {
            _ if self.uses_main() => self.requirement(Stated::Main),
            Goal::Confidence => "The highest confidence at each case's limit".into(),
            Goal::Delay => "The least delay at each case's target".into(),
            Goal::Cost => "Each case's own requirement".into(),
        };
        let further = (0..self.settings.also.len()).map(Stated::Further);
        [main]
            .into_iter()
            .chain(further.map(move |one| self.requirement(one)))
            .chain(self.settings.budget.map(|_| self.name(Condition::Budget)))
    }
}
