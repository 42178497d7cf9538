//! How far each price may move before the answer changes.

use serde::Serialize;

use super::{Answer, Names, Pick};
use crate::analysis::break_even::Rival;
use crate::job::Status;
use crate::model::{Billing, Selection};
use crate::numeric::decimal;

use crate::numeric::order::SharedSort;

/// The price of one option at which the cheapest plan changes, while all others stay as they are.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BreakEven {
    /// The option, at today's price.
    #[serde(flatten)]
    pub pick: Pick,
    /// Whether the plan takes it.
    pub chosen: bool,
    /// A chosen option stays chosen up to this price, and another is chosen below it. `None` if no
    /// price would change anything.
    pub price: Option<f64>,
    /// If not, the true price may be higher for an option that is not chosen, and lower for one that is.
    pub proven: bool,
    /// Why no price would have it chosen, if that is not for its delays.
    #[serde(skip)]
    barred: Option<&'static str>,
}

impl BreakEven {
    /// In the path's order. `plan` is the answer's.
    pub(crate) fn all(
        answer: &Answer,
        plan: &Selection,
        rivals: &[Rival],
        names: &impl Names,
    ) -> Vec<Self> {
        let (total, settings) = (answer.cost.unwrap_or_default(), &answer.settings);
        let is_cheapest =
            answer.safety.map_or(answer.status, |safe| safe.status) == Status::Optimal;
        // Without the dust of subtracting in binary.
        let places = 11 - total.max(1.0).log10() as i32;
        let tidy = |price: f64| decimal::shift(decimal::shift(price, places).round(), -places);
        let mut all = Vec::new();
        for segment in plan.segments().take(answer.plan.len()) {
            let mut own: Vec<&Rival> =
                rivals.iter().filter(|rival| rival.segment == segment).collect();
            own.sort_by_number(|rival| rival.option.0 as f64);
            let pick = names.pick(segment, plan[segment]);
            let ceiling =
                own.iter().filter_map(|rival| rival.cost).chain(settings.budget).reduce(f64::min);
            // A plan that is not the cheapest may lose even with this option free.
            let price = ceiling
                .map(|ceiling| tidy(pick.cost + ceiling - total))
                .filter(|&price| price >= 0.0);
            let proven = is_cheapest && own.iter().all(|rival| rival.proven);
            all.push(Self { pick, chosen: true, price, proven, barred: None });
            all.extend(own.into_iter().map(|rival| {
                let pick = names.pick(segment, rival.option);
                let price = rival
                    .cost
                    .map(|cost| tidy(pick.cost + total - cost))
                    .filter(|&price| price >= 0.0);
                let is_ruled_out = settings
                    .constraints
                    .iter()
                    .any(|one| one.bars(&pick.segment, pick.case.as_deref(), &pick.option));
                let barred = (!rival.is_open).then_some(if is_ruled_out {
                    "Ruled out"
                } else {
                    "Too few samples to be safe"
                });
                Self { pick, chosen: false, price, proven: is_cheapest && rival.proven, barred }
            }));
        }
        all
    }

    pub(crate) fn words(&self, billing: &Billing) -> String {
        if let Some(reason) = self.barred {
            return reason.into();
        }
        let about = if self.proven { "" } else { "about " };
        match (self.chosen, self.price) {
            (true, Some(price)) => format!("Chosen up to {about}{}", billing.money(price)),
            (false, Some(price)) => {
                format!("Would be chosen below {about}{}", billing.money(price))
            }
            (_, None) if !self.proven => "Not settled".into(),
            (true, None) => "Chosen at any price".into(),
            (false, None) => "Not chosen even if free".into(),
        }
    }
}
