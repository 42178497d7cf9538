//! Each item's cost, split among the cases, so that their lower bounds add up.

use crate::constraint::Instance;
use crate::model::{Demand, Path};
use crate::numeric::tolerance::SPLIT_COST;
use crate::search::blend::{PricedCase, priced_cases};

/// One case, with the costs that it bears.
pub struct CasePart {
    pub path: Path,
    pub demands: Vec<Demand>,
    /// Its part of what any item costs more than the best buy. They add up to 1.
    pub share: f64,
}

/// Any split gives a true bound. In this one, all cases agree on the best buy.
pub fn split(instance: &Instance, reference: &[usize]) -> Vec<CasePart> {
    let cases = instance.demanding_cases();
    let demands = |case| instance.demands().filter(|own| own.case == case).collect();
    if cases.len() <= 1 {
        let whole =
            |&case| CasePart { path: Path::clone(instance), demands: demands(case), share: 1.0 };
        return cases.iter().map(whole).collect();
    }
    let priced = priced_cases(instance, reference);
    let total: f64 = priced.iter().map(|case| case.price).sum();
    let part = |(own, &case): (&PricedCase, _)| {
        let (mut path, share) = (
            own.path.clone(),
            if total > 0.0 { own.price / total } else { 1.0 / cases.len() as f64 },
        );
        for (decision, items) in path.decisions.iter_mut().enumerate() {
            let charge =
                |case: &PricedCase, item: usize| case.price * case.weights.0[decision][item];
            let value = |(item, own): (usize, &crate::model::Item)| {
                own.cost + priced.iter().map(|case| charge(case, item)).sum::<f64>()
            };
            let values: Vec<f64> = items.iter().enumerate().map(value).collect();
            let rounding = SPLIT_COST
                * share.ceil()
                * values.iter().fold(0.0, |most, own| own.abs().max(most));
            for (index, item) in items.iter_mut().enumerate() {
                item.cost = share * values[index] - charge(own, index) - rounding;
            }
        }
        CasePart { path, demands: demands(case), share }
    };
    priced.iter().zip(&cases).map(part).collect()
}
