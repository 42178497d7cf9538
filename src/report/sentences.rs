//! An answer in plain words, the same on the page and the command line.

use super::{Answer, NewData};
use crate::analysis::assess::Verdict;
use crate::job::Status;
use crate::words::{self, counted, exact_percent, grouped, money, percent_up};

pub const INDEPENDENCE: &str = "All figures take the segments' delays as independent of each other, and new traffic as being like the measured traffic.";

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
        words::confidence(self.confidence_bounds.map_or(0.0, |[low, _]| low), self.target)
    }

    pub(crate) fn headline(&self) -> String {
        let (limit, cost) = (self.limit_ms, money(self.cost.unwrap_or_default()));
        let wanted = format!("{} of packets within {limit} ms", exact_percent(self.target));
        let delivery = format!(
            "costs {cost} and delivers {} of the measured packets within {limit} ms",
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
        format!(" ({}%)", words::significant(100.0 * (cost / base - 1.0).abs(), 2))
    } else {
        String::new()
    };
    format!(
        "{}{share} {} than {base_name}",
        money((cost - base).abs()),
        if cost > base { "more" } else { "less" }
    )
}

/// Rounded down, with two digits of its risk.
pub fn estimate(confidence: f64) -> String {
    let places = (-(1.0 - confidence).max(1e-9).log10().floor() as i32 - 1).clamp(0, 7);
    let shown = (crate::model::decimal::shift(confidence, 2 + places))
        .floor()
        .min(10_f64.powi(2 + places) - 1.0);
    format!("{}%", crate::model::decimal::shift(shown, -places))
}

impl Verdict {
    pub(crate) fn label(self) -> &'static str {
        ["Safe on new traffic", "At risk on new traffic", "Too few samples to be sure"]
            [self as usize]
    }
}

impl NewData {
    pub(crate) fn expectation(&self) -> String {
        let expected = format!("On new traffic, expect about {}", estimate(self.confidence));
        if self.low > 0.0 {
            format!("{expected}, and very likely no less than {}.", estimate(self.low))
        } else {
            format!("{expected}; it could be far less.")
        }
    }

    pub(crate) fn reason(&self, target: f64) -> String {
        let target = exact_percent(target);
        match self.verdict {
            Verdict::Safe => format!("Even the cautious figure meets your {target}."),
            Verdict::AtRisk => format!(
                "A search for the cheapest plan favours options whose samples were lucky, so this plan may miss your {target}."
            ),
            Verdict::TooFewSamples if self.hoeffding_samples.is_none() => {
                "No number of samples can show that every packet will be on time.".into()
            }
            Verdict::TooFewSamples => format!(
                "Delays rare enough to break {target} can hide from so few samples, whatever they show."
            ),
        }
    }

    /// One line for each option to measure further.
    pub(crate) fn to_measure(&self) -> impl Iterator<Item = String> {
        self.measure_next.iter().filter_map(|next| {
            let name = format!("{}: {}", next.segment, next.option);
            Some(match next.samples {
                Some(samples) => format!("{name} has {}; take about {} more", counted(samples, "sample"), grouped(next.more?)),
                None => format!("{name} is a histogram of shares; give its number of samples, which must be about {} or more", grouped(next.more?)),
            })
        })
    }

    pub(crate) fn paper_bound(&self) -> Option<String> {
        let samples = self.hoeffding_samples.filter(|_| self.verdict != Verdict::Safe)?;
        Some(format!(
            "The paper's worst-case (Hoeffding) bound asks for {} per option, for an error of half the allowed risk.",
            counted(samples, "sample")
        ))
    }

    pub(crate) fn correlation_warning(&self) -> Option<String> {
        let worst = self.correlated.iter().min_by_key(|option| option.effective_samples)?;
        let others = match self.correlated.len() - 1 {
            0 => String::new(),
            count => format!(" The same goes for {}.", counted(count as u64, "other option")),
        };
        Some(format!(
            "Slow packets come in runs in {}: {}, so its {} count as about {} independent ones.{others}",
            worst.segment,
            worst.option,
            counted(worst.samples, "sample"),
            grouped(worst.effective_samples)
        ))
    }
}
