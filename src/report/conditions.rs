//! What a plan must meet, in words.

use crate::model::settings::{Constraint, Settings, Stance};
use crate::model::{Condition, Goal, Requirement, Rule};
use crate::numeric::display::{exact_percent, money};

pub fn requirement(Requirement { limit, target, .. }: Requirement) -> String {
    format!("{} within {limit} ms", exact_percent(target))
}

pub fn constraint(Constraint { segment, option, rule }: &Constraint) -> String {
    format!("{} {segment}: {option}", if *rule == Stance::Pin { "Pinned" } else { "Ruled out" })
}

/// All that a condition can stand for.
#[derive(Clone, Copy)]
pub struct Terms<'a> {
    pub main: Requirement,
    pub settings: &'a Settings,
    pub rules: &'a [Rule],
}

impl Terms<'_> {
    pub fn name(self, condition: Condition) -> String {
        match condition {
            Condition::Requirement(0) => match self.settings.goal {
                Goal::Cost => requirement(self.main),
                Goal::Confidence => format!("The highest confidence within {} ms", self.main.limit),
                Goal::Delay => format!("The least delay for {}", exact_percent(self.main.target)),
            },
            Condition::Requirement(index) => requirement(self.settings.also[index - 1]),
            Condition::Budget => {
                format!("A budget of {}", money(self.settings.budget.unwrap_or_default()))
            }
            Condition::Rule(index) => self.rules[index].among(self.rules),
            Condition::Constraint(index) => constraint(&self.settings.constraints[index]),
        }
    }

    /// Completes "This plan …".
    pub fn failure(self, condition: Condition) -> String {
        match condition {
            Condition::Requirement(0) => "misses the target".into(),
            Condition::Requirement(_) => format!("misses {}", self.name(condition)),
            Condition::Budget => "is over the budget".into(),
            Condition::Rule(_) | Condition::Constraint(_) => {
                format!("breaks the rule that {}", self.name(condition))
            }
        }
    }

    /// The requirements and the budget.
    #[cfg(feature = "web")]
    pub fn figures(self) -> impl Iterator<Item = String> {
        let requirements = (0..=self.settings.also.len()).map(Condition::Requirement);
        requirements
            .chain(self.settings.budget.map(|_| Condition::Budget))
            .map(move |one| self.name(one))
    }
}
