//! An answer in plain words, the same on the page and the command line.

use super::conditions::Terms;
use super::{Answer, purchase};
use crate::analysis::assess::Verdict;
use crate::input::listed;
use crate::job::{Safety, Status};
use crate::model::{Billing, CaseIndex, Condition, Dependence, Goal, Stated};
use crate::numeric::display::{self, exact_percent, percent_up};

/// Follows what is said of a frontier's proof.
pub const ON_ESTIMATES: &str = " Some plans rest on estimates.";

impl Goal {
    fn superlative(self) -> &'static str {
        ["cheapest", "most confident", "fastest"][self as usize]
    }
}

impl Safety {
    /// What is proven among the safe plans. `cost` is that of the best.
    pub(crate) fn words(self, terms: Terms, cost: f64) -> String {
        let best = terms.settings.goal.superlative();
        let standing = match (self.status, self.lower_bound.filter(|&bound| bound > 0.0)) {
            (Status::Optimal, _) => format!("Proven the {best} safe plan"),
            (Status::Feasible, Some(bound)) => {
                format!("Within {} of the cheapest safe plan", percent_up(cost / bound - 1.0))
            }
            (Status::Feasible, _) => format!("Not proven the {best} safe plan"),
            (Status::Infeasible, _) => "No plan is safe".into(),
            (Status::NotFound, _) => "No safe plan was found".into(),
        };
        match self.cost_over_budget {
            Some(cost) => {
                format!("{standing} within the budget; one costs {}", terms.billing.money(cost))
            }
            None => standing,
        }
    }
}

impl Answer {
    /// Its guaranteed confidence, rounded down.
    pub(crate) fn shown_confidence(&self) -> String {
        let guaranteed = self.any_dependence.filter(|_| !self.dependence.is_independent());
        let low = guaranteed.or(self.confidence_bounds.map(|[low, _]| low));
        display::confidence(low.unwrap_or(0.0), self.target)
    }

    /// The confidence under the dependence that the headline doesn't take.
    pub(crate) fn other_dependence(&self) -> Option<String> {
        let guaranteed =
            self.any_dependence.filter(|_| self.plan.len() > 1 && !self.is_one_measurement)?;
        if !self.dependence.is_independent() {
            let shown = display::confidence(self.confidence_bounds?[0], self.target);
            return Some(format!(
                "If the segments are independent, it delivers {shown}{}.",
                self.where_it_binds()
            ));
        }
        let (guaranteed, target, place) =
            self.least_guaranteed_case().map_or((guaranteed, self.target, String::new()), |own| {
                let place =
                    format!(" in {}, whose target is {}", own.case, exact_percent(own.target));
                (own.assured(Dependence::Any), own.target, place)
            });
        let amount = match guaranteed {
            0.0 => "nothing is guaranteed at this limit".into(),
            _ => format!("at least {} is guaranteed", display::confidence(guaranteed, target)),
        };
        Some(format!(
            "The confidence takes the segments as independent. If they slow down together, {amount}{place}."
        ))
    }

    fn asks_one_thing(&self) -> bool {
        self.settings.is_plain()
            && self.rules.is_empty()
            && self.stated_cases.iter().all(|own| own.requirement.is_none())
    }

    fn everywhere(&self) -> &'static str {
        if self.stated_cases.len() > 1 { " in every case" } else { "" }
    }

    pub(crate) fn headline(&self) -> String {
        let (limit, cost) =
            (self.limit_ms, self.money(self.cost.unwrap_or_default()) + &self.billing.span());
        let (least, however) = match self.dependence.is_independent() {
            true => ("", ""),
            false => ("at least ", ", however the segments slow down together"),
        };
        let wanted = match self.settings.goal {
            Goal::Cost if self.asks_one_thing() => {
                format!(
                    "delivers {} of packets within {limit} ms{}{}",
                    exact_percent(self.target),
                    self.trip.suffix(),
                    self.everywhere()
                )
            }
            _ => "meets all that you ask".into(),
        };
        let wanted =
            if however.is_empty() { wanted } else { wanted + " by the bound for any dependence" };
        let is_measured =
            self.plan.iter().chain(&self.together).all(|pick| !pick.quoted && !pick.estimated);
        let (measured, trip) = (if is_measured { "the measured " } else { "" }, self.trip.suffix());
        let least = if self.estimated == Some(true) { "an estimated " } else { least };
        let delivery = format!(
            "costs {cost} and delivers {least}{} of {measured}packets within {limit} ms{trip}{}{however}",
            self.shown_confidence(),
            self.where_it_binds()
        );
        let best = self.settings.goal.superlative();
        match (self.status, self.failure()) {
            _ if self.safety.is_some_and(|safe| safe.status == Status::Optimal) => {
                format!("The {best} safe plan {delivery}.")
            }
            (Status::Optimal, _) => format!("The {best} plan {delivery}."),
            (Status::Feasible, _) if self.replaced_cost.is_some() => {
                format!("This plan {delivery}.")
            }
            (Status::Feasible, _) => format!("The best plan found {delivery}."),
            (Status::Infeasible, _) if self.is_unmeasured => format!("No measured plan {wanted}."),
            (Status::Infeasible, _) => format!("No plan {wanted}."),
            (_, Some(failure)) if self.is_replaced => {
                format!("This plan {delivery}, which {failure}.")
            }
            _ => format!("No plan was found that {wanted}."),
        }
    }

    /// Completes "This plan …".
    pub(crate) fn failure(&self) -> Option<String> {
        Some(self.terms().failure(self.unmet?))
    }

    /// With further requirements: each, what the plan delivers, and which one binds.
    pub(crate) fn requirements(&self) -> Vec<String> {
        let low = self.any_dependence.filter(|_| !self.dependence.is_independent());
        let Some(main) =
            low.or(self.confidence_bounds.map(|[low, _]| low)).filter(|_| !self.also.is_empty())
        else {
            return Vec::new();
        };
        let further = self.also.iter().map(|one| [one.assured(self.dependence), one.target]);
        let all: Vec<[f64; 2]> = [[main, self.target]].into_iter().chain(further).collect();
        let used = |index: usize| (1.0 - all[index][0]) / (1.0 - all[index][1]).max(1e-300);
        let asked = usize::from(self.settings.goal != Goal::Cost)..all.len();
        let tightest = asked
            .clone()
            .max_by(|&a, &b| used(a).total_cmp(&used(b)))
            .filter(|&index| used(index) > 0.0);
        let condition = |index: usize| match index.checked_sub(1) {
            Some(further) => {
                Condition::Requirement(Stated::Further(further), self.also_cases[further])
            }
            None => {
                let case = CaseIndex(self.cases.iter().position(|own| own.binds).unwrap_or(0));
                Condition::Requirement(
                    if self.cases.is_empty() { Stated::Main } else { Stated::Own(case) },
                    case,
                )
            }
        };
        let line = |index: usize| {
            let [reached, target] = all[index];
            let remark = match Some(index) == tightest {
                _ if reached < target => ", and misses".into(),
                true if asked.len() > 1 => format!(
                    ". This one binds: it uses {} of the late packets allowed",
                    percent_up(used(index))
                ),
                _ => String::new(),
            };
            format!(
                "{}: delivers {}{remark}.",
                self.terms().name(condition(index)),
                display::confidence(reached, target)
            )
        };
        asked.clone().map(line).collect()
    }

    pub(crate) fn quotes(&self) -> Option<String> {
        let quoted: Vec<String> = self
            .plan
            .iter()
            .chain(&self.together)
            .filter(|pick| pick.quoted)
            .map(|pick| format!("{}: {}", pick.purchase(), pick.option))
            .collect();
        (!quoted.is_empty())
            .then(|| format!("Quoted and not measured, so taken at its word: {}.", listed(&quoted)))
    }

    /// What was worked out for the plan, and so should be measured.
    pub(crate) fn estimates(&self) -> Option<String> {
        let estimated = self.together.iter().filter(|pick| pick.estimated);
        let names: Vec<String> =
            estimated.map(|pick| purchase(&pick.option, pick.case.as_deref())).collect();
        (!names.is_empty()).then(|| format!("The delays of {} are an estimate, worked out from other measurements. Measure just that before you buy.", listed(&names)))
    }

    fn on_estimates(&self, proof: String) -> String {
        if self.has_estimates && (proof.starts_with("Proven") || proof.starts_with("Within")) {
            proof + ", if the estimates hold"
        } else {
            proof
        }
    }

    pub(crate) fn safety_words(&self) -> Option<String> {
        Some(self.on_estimates(self.safety?.words(self.terms(), self.cost?)))
    }

    /// Whether its plan is one to speak of, and not just the closest to a plan that doesn't exist.
    #[cfg(feature = "web")]
    pub(crate) fn is_about_a_plan(&self) -> bool {
        self.status.has_plan() || self.is_replaced
    }

    /// The headline in a few words.
    #[cfg(feature = "web")]
    pub(crate) fn title(&self) -> String {
        let least = match self.dependence.is_independent() {
            _ if self.estimated == Some(true) => "An estimated ",
            true => "",
            false => "At least ",
        };
        let wanted = match self.asks_one_thing() {
            true => {
                super::conditions::requirement(self.asked) + self.trip.suffix() + self.everywhere()
            }
            false => "all that you ask".into(),
        };
        match (self.cost.filter(|_| self.is_about_a_plan()), self.status) {
            (Some(cost), _) => format!(
                "{least}{} within {} ms{}{}, for {}{}",
                self.shown_confidence(),
                self.limit_ms,
                self.trip.suffix(),
                match self.cases.len() {
                    ..=2 =>
                        self.binding_case().map_or(String::new(), |own| format!(" in {}", own.case)),
                    count => format!(" in the tightest of {count} cases"),
                },
                self.money(cost),
                self.billing.span()
            ),
            (None, Status::Infeasible) => format!("No plan meets {wanted}"),
            (None, _) => format!("No plan was found that meets {wanted}"),
        }
    }

    /// For the plan that was chosen before the data changed.
    pub(crate) fn how_it_holds(&self) -> String {
        let figures = format!(
            "costs {} and delivers {} within {} ms{}",
            self.money(self.cost.unwrap_or_default()),
            self.shown_confidence(),
            self.limit_ms,
            self.where_it_binds()
        );
        let verdict =
            self.new_data.as_ref().map(|new| format!(" {}. {}", new.verdict.label(), new.reason()));
        match self.failure() {
            Some(failure) => format!("Your plan no longer holds: it now {figures}, and {failure}."),
            None => {
                format!("Your plan still holds: it now {figures}.{}", verdict.unwrap_or_default())
            }
        }
    }

    /// For the search's own plan on data that has changed.
    pub(crate) fn what_is_best_now(&self) -> String {
        let Some(cost) = self.cost.filter(|_| self.status.has_plan()) else {
            return self.headline();
        };
        let is_safe = self.safety.is_some()
            && self.new_data.as_ref().is_some_and(|new| new.verdict == Verdict::Safe);
        let name = match self.settings.goal {
            _ if is_safe => "safe",
            Goal::Cost if self.safety.is_none() => "cheapest",
            _ => "best",
        };
        let found = if is_safe || self.status == Status::Optimal { "" } else { " found" };
        format!("The {name} plan{found} on the new data costs {}.", self.money(cost))
    }

    /// Where the advice has no limit to offer.
    pub(crate) fn too_lossy(&self) -> Option<&'static str> {
        Some(match self.advice.as_ref().filter(|own| own.least_limit_ms.is_none())?.proven {
            _ if self.is_unmeasured => {
                "No limit can be given for combinations that were not measured."
            }
            true => "No limit would do: every plan loses more packets than the target allows.",
            false => {
                "No limit was found: every plan tried loses more packets than the target allows."
            }
        })
    }

    /// For an answer without a plan.
    pub(crate) fn closest(&self) -> Option<String> {
        let (cost, reached) = (self.money(self.cost?), self.shown_confidence());
        if self.is_unmeasured {
            return Some(format!(
                "The closest plan found costs {cost}, and its delays were not measured."
            ));
        }
        Some(format!(
            "The closest plan found costs {cost} and delivers {reached}. It {}.",
            self.failure()?
        ))
    }

    /// How far the cost can be from the least.
    pub(crate) fn proof(&self) -> Option<String> {
        self.plain_proof().map(|proof| self.on_estimates(proof))
    }

    fn plain_proof(&self) -> Option<String> {
        let is_rounded = self.confidence_bounds.is_some_and(|[low, high]| high - low > 1e-9);
        match (self.status, self.cost.zip(self.lower_bound), self.replaced_cost) {
            (Status::Optimal, ..) if self.settings.goal == Goal::Confidence && is_rounded => {
                Some("Proven most confident, to 0.2% of its risk".into())
            }
            (Status::Optimal, ..) => Some(format!("Proven {}", self.settings.goal.superlative())),
            (Status::Infeasible, ..) if self.is_unmeasured => None,
            (Status::Infeasible, ..) => Some("Proven: every plan misses".into()),
            (Status::Feasible, _, Some(replaced)) => {
                let name = match self.replaced_is_optimal {
                    true => format!("the {} plan", self.settings.goal.superlative()),
                    false => "the best plan found".into(),
                };
                self.cost.map(|cost| cost_change(cost, replaced, &name, &self.billing))
            }
            (Status::Feasible, Some((cost, bound)), _) if bound > 0.0 => {
                Some(format!("Within {} of the cheapest", percent_up(cost / bound - 1.0)))
            }
            (Status::Feasible, ..) => {
                Some(format!("Not proven {}", self.settings.goal.superlative()))
            }
            (Status::NotFound, ..) => None,
        }
    }

    pub(crate) fn saving_over_ddals(&self) -> Option<String> {
        let (ddals, cost) = self
            .ddals_cost
            .zip(self.cost)
            .filter(|(ddals, cost)| cost < ddals && self.status.has_plan())?;
        Some(format!(
            "DDALS alone stopped at {}; improving and proving saved {}.",
            self.money(ddals),
            self.money(ddals - cost)
        ))
    }
}

/// "0.52 (1.1%) more than …".
pub fn cost_change(cost: f64, base: f64, base_name: &str, billing: &Billing) -> String {
    if cost == base {
        return format!("The same cost as {base_name}");
    }
    let share = if base > 0.0 {
        format!(" ({}%)", display::significant(100.0 * (cost / base - 1.0).abs(), 2))
    } else {
        String::new()
    };
    format!(
        "{}{share} {} than {base_name}",
        billing.money((cost - base).abs()),
        if cost > base { "more" } else { "less" }
    )
}
