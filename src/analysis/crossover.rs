//! The nearest terms, shorter and longer, over which another plan would be cheaper.

use serde::{Deserialize, Serialize};

use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{Item, Plan, Price, Selection, limits};
use crate::numeric::decimal;
use crate::search::find;

/// A plan must save this part of the cost to count as cheaper where two plans' costs cross.
const CLEAR_SAVING: f64 = 1e-9;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Crossover {
    /// Both plans cost the same over this many months.
    pub months: f64,
    pub plan: Selection,
    /// It wins over longer terms, and not over shorter ones.
    pub is_longer: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Crossovers {
    pub found: Vec<Crossover>,
    /// No plan wins over a term that is nearer.
    pub proven: bool,
}

/// A plan's cost is a line in the term. So the best plan at a far term gives a crossing, and each
/// plan that is cheaper at that crossing gives a nearer one.
pub fn crossovers(
    instance: &Instance,
    price: &dyn Fn(&Item) -> Price,
    plan: &Plan,
    deadline: Deadline,
) -> Crossovers {
    let total = |plan: &Plan| instance.items(plan).map(price).fold(Price::default(), Price::plus);
    let (own, free) = (total(plan), instance.without_budget());
    let mut all = Crossovers { found: Vec::new(), proven: true };
    for (end, time) in [(0.0, 0.5), (limits::LONGEST_TERM_MONTHS, 1.0)] {
        let (mut months, mut nearest, deadline) = (end, None, deadline.part(time));
        loop {
            let over_term = free.with_costs(|item| price(item).over(months));
            let reduced = over_term.without_dominated();
            let found = find::cheapest(&reduced, &reduced.adopt(&over_term, plan), deadline, 0.5);
            let is_proven = found.is_proven(&reduced);
            let rival = found.plan.and_then(|rival| instance.locate(&reduced.options(&rival)));
            let Some(rival) = rival.filter(|rival| {
                total(rival).over(months) < own.over(months) * (1.0 - CLEAR_SAVING)
            }) else {
                all.proven &= is_proven;
                break;
            };
            let other = total(&rival);
            months =
                decimal::tidy((other.one_off - own.one_off) / (own.monthly() - other.monthly()));
            // Only a plan that was not the cheapest is beaten over every term.
            if !(0.0..=limits::LONGEST_TERM_MONTHS).contains(&months)
                || (other.monthly() < own.monthly()) != (end > 0.0)
            {
                return Crossovers::default();
            }
            nearest =
                Some(Crossover { months, plan: instance.options(&rival), is_longer: end > 0.0 });
        }
        all.found.extend(nearest);
    }
    all
}
