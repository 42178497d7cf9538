use serde::Serialize;

use crate::analysis::InCase;
use crate::model::{
    Basis, Billing, Case, CaseIndex, OptionIndex, Price, Problem, Rule, SegmentIndex, Selection,
    Span, Trip,
};
use crate::numeric::decimal;

/// The option that a plan takes in one segment.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pick {
    /// The segment's name.
    pub segment: String,
    /// The option's name.
    pub option: String,
    /// The case that it is bought for, unless it is bought once for all.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub case: Option<String>,
    /// The option's cost, over the term if there is one.
    pub cost: f64,
    /// The part of it that is paid once. Present where there is a term, or any price recurs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub one_off: Option<f64>,
    /// What is paid each month.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub monthly: Option<f64>,
    /// Its delays are a quote, and were not measured.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub quoted: bool,
    /// Its delays were worked out from other measurements.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub estimated: bool,
}

impl Pick {
    /// "Radio", or "Radio for north".
    pub(crate) fn purchase(&self) -> String {
        purchase(&self.segment, self.case.as_deref())
    }

    pub(crate) fn label(&self) -> String {
        format!(
            "{}: {}{}",
            self.purchase(),
            self.option,
            if self.quoted { " (quoted)" } else { "" }
        )
    }

    /// A plan's one-off and monthly totals.
    pub(crate) fn split(plan: &[Self]) -> [Option<f64>; 2] {
        let total = |part: fn(&Self) -> Option<f64>| {
            part(plan.first()?).map(|_| decimal::tidy(plan.iter().filter_map(part).sum()))
        };
        [total(|pick| pick.one_off), total(|pick| pick.monthly)]
    }

    /// As flags take it.
    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn address(&self) -> String {
        let case = self.case.as_ref().map(|case| format!("@{case}"));
        format!("{}/{}{}", self.segment, self.option, case.unwrap_or_default())
    }
}

pub fn purchase(segment: &str, case: Option<&str>) -> String {
    case.map_or(segment.into(), |case| format!("{segment} for {case}"))
}

/// Puts names to a plan. The page has them without holding the problem.
pub trait Names {
    fn pick(&self, segment: SegmentIndex, option: OptionIndex) -> Pick;

    fn rules(&self) -> &[Rule];
    fn cases(&self) -> &[Case];
    fn billing(&self) -> &Billing;

    fn spans(&self) -> &[Span];
    fn trip(&self) -> Trip;
    /// Whether any plan's delays are worked out.
    fn has_estimates(&self) -> bool;

    /// Whether any combination that the plan takes in this case has such delays.
    fn rests_on(&self, plan: &Selection, case: CaseIndex, basis: Basis) -> bool;

    /// With the combinations that hold the delays across segments, which come last.
    fn all_picks(&self, plan: &Selection) -> Vec<Pick> {
        plan.segments().map(|segment| self.pick(segment, plan[segment])).collect()
    }

    fn is_estimated(&self, plan: &Selection) -> bool {
        self.spans().iter().any(|own| self.pick(own.segment, plan[own.segment]).estimated)
    }

    fn mark_estimates(&self, plan: &Selection, cases: &mut [InCase]) {
        for (case, own) in cases.iter_mut().enumerate() {
            own.estimated = self.rests_on(plan, CaseIndex(case), Basis::Estimated);
        }
    }

    /// What it buys.
    fn picks(&self, plan: &Selection) -> Vec<Pick> {
        let mut all = self.all_picks(plan);
        all.truncate(all.len() - self.spans().len());
        all
    }
}

impl Names for Problem {
    fn pick(&self, segment: SegmentIndex, option: OptionIndex) -> Pick {
        let segment = &self.segments[segment.0];
        let choice = &segment.options[option.0];
        let split = self.billing.is_split.then_some(choice.price);
        Pick {
            segment: segment.name.clone(),
            option: choice.name.clone(),
            case: segment.buyer.clone(),
            cost: choice.cost,
            one_off: split.map(|price| price.one_off),
            monthly: split.map(Price::monthly),
            quoted: choice.all_samples().any(|samples| samples.quote().is_some()),
            estimated: choice.rests_on(Basis::Estimated),
        }
    }

    fn cases(&self) -> &[Case] {
        &self.cases
    }

    fn billing(&self) -> &Billing {
        &self.billing
    }

    fn spans(&self) -> &[Span] {
        &self.spans
    }

    fn trip(&self) -> Trip {
        self.trip
    }

    fn has_estimates(&self) -> bool {
        !self.spans.is_empty() && self.options().any(|own| own.rests_on(Basis::Estimated))
    }

    fn rests_on(&self, plan: &Selection, case: CaseIndex, basis: Basis) -> bool {
        let name = self.cases.get(case.0).map_or("", |own| &own.name);
        self.spans.iter().any(|own| {
            let segment = &self.segments[own.segment.0];
            let samples = segment.options[plan[own.segment].0].samples_in(name);
            segment.case().is_none_or(|buyer| buyer == name)
                && samples.is_some_and(|own| own.basis() == basis)
        })
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }
}
