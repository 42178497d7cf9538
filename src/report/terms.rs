//! The terms over which another plan would win.

use serde::Serialize;

use super::{Names, Pick};
use crate::analysis::crossover::{Crossover, Crossovers};
use crate::model::Billing;
use crate::numeric::display::significant;

/// A plan that is cheaper on one side of some term.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct OtherTerm {
    /// Over this many months, it costs the same as the answer's plan.
    pub months: f64,
    /// What it costs once.
    pub one_off: f64,
    /// And each month.
    pub monthly: f64,
    /// One pick per segment, at its cost over the problem's own term.
    pub plan: Vec<Pick>,
}

/// The range of terms over which a plan stays the cheapest.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BreakEvenTerms {
    /// The plan that takes over as the term gets shorter.
    pub shorter: Option<OtherTerm>,
    /// And as it gets longer, up to 100 years.
    pub longer: Option<OtherTerm>,
    /// If not, another plan may take over sooner.
    pub proven: bool,
}

impl BreakEvenTerms {
    pub(crate) fn new(all: &Crossovers, names: &impl Names) -> Self {
        let side = |is_longer: bool| {
            let Crossover { months, plan, .. } =
                all.found.iter().find(|own| own.is_longer == is_longer)?;
            let plan = names.picks(plan);
            let [one_off, monthly] = Pick::split(&plan).map(Option::unwrap_or_default);
            Some(OtherTerm { months: *months, one_off, monthly, plan })
        };
        Self { shorter: side(false), longer: side(true), proven: all.proven }
    }

    /// A sentence for each side.
    pub(crate) fn words(&self, billing: &Billing) -> [String; 2] {
        let about = if self.proven { "" } else { "about " };
        [(&self.shorter, "shorter", "less"), (&self.longer, "longer", "more")].map(|(other, side, than)| match other {
            Some(OtherTerm { months, one_off, monthly, .. }) => format!(
                "Over {than} than {about}{} months, a plan for {} once and {} a month is cheaper.",
                significant(*months, 3),
                billing.money(*one_off),
                billing.money(*monthly)
            ),
            None if self.proven => format!("No plan is cheaper over any {side} term."),
            None => format!("No plan was found that is cheaper over a {side} term."),
        })
    }
}
