//! An answer in plain words, the same on the page and the command line.

use super::Answer;
use crate::job::Status;
use crate::numeric::display::{self, exact_percent, money, percent_up};

/// For advice that has no limit to offer.
pub fn too_lossy(proven: bool) -> &'static str {
    match proven {
        true => "No limit would do: every plan loses more packets than the target allows.",
        false => "No limit was found: every plan tried loses more packets than the target allows.",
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
        let shown = |value: f64| display::confidence(value, self.target);
        Some(match (self.dependence.is_independent(), self.any_dependence?) {
            (true, 0.0) => "That takes the segments as independent. If they slow down together, nothing is guaranteed at this limit.".into(),
            (true, worst) => format!("That takes the segments as independent. If they slow down together, at least {} is guaranteed.", shown(worst)),
            (false, _) => format!("If the segments are independent, it delivers {}.", shown(self.confidence_bounds?[0])),
        })
    }

    pub(crate) fn headline(&self) -> String {
        let (limit, cost) = (self.limit_ms, money(self.cost.unwrap_or_default()));
        let (least, however) = match self.dependence.is_independent() {
            true => ("", ""),
            false => ("at least ", ", however the segments slow down together"),
        };
        let wanted = format!("{} of packets within {limit} ms", exact_percent(self.target));
        let wanted =
            if however.is_empty() { wanted } else { wanted + " by the bound for any dependence" };
        let delivery = format!(
            "costs {cost} and delivers {least}{} of the measured packets within {limit} ms{however}",
            self.shown_confidence()
        );
        match self.status {
            Status::Optimal => format!("The cheapest plan {delivery}."),
            Status::Feasible if self.replaced_cost.is_some() => format!("This plan {delivery}."),
            Status::Feasible => format!("The best plan found {delivery}."),
            Status::Infeasible => format!("No plan delivers {wanted}."),
            Status::NotFound if self.replaced_cost.is_some() => {
                format!("This plan {delivery}, which misses the target.")
            }
            Status::NotFound => format!("No plan was found that delivers {wanted}."),
        }
    }

    /// How far the cost can be from the least.
    pub(crate) fn proof(&self) -> Option<String> {
        match (self.status, self.cost.zip(self.lower_bound), self.replaced_cost) {
            (Status::Optimal, ..) => Some("Proven cheapest".into()),
            (Status::Infeasible, ..) => Some("Proven: every plan misses".into()),
            (Status::Feasible, _, Some(replaced)) => {
                let name = if self.replaced_is_optimal {
                    "the cheapest plan"
                } else {
                    "the best plan found"
                };
                self.cost.map(|cost| cost_change(cost, replaced, name))
            }
            (Status::Feasible, Some((cost, bound)), _) if bound > 0.0 => {
                Some(format!("Within {} of the cheapest", percent_up(cost / bound - 1.0)))
            }
            (Status::Feasible, ..) => Some("Not proven cheapest".into()),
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
            money(ddals),
            money(ddals - cost)
        ))
    }
}

/// "0.52 (1.1%) more than …".
pub fn cost_change(cost: f64, base: f64, base_name: &str) -> String {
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
        money((cost - base).abs()),
        if cost > base { "more" } else { "less" }
    )
}
