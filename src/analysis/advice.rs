//! What to change when no plan meets the requirement.

use serde::{Deserialize, Serialize};

use super::{CaseStanding, Confidence};
use crate::confidence::certify::Effort;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::numeric::decimal::{self, four_digits};
use crate::search::optimum::{Objective, Reached};

/// What would work when no plan meets the requirement. A plan is known for each figure.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Advice {
    /// The best confidence found at this limit, rounded down; `None` if it is about 0.
    pub best_target: Option<f64>,
    /// The least limit found that meets the target, in ms, rounded up to four digits. `None` if
    /// too many packets are lost for any limit to do.
    pub least_limit_ms: Option<f64>,
    /// No plan's risk is more than 2%, or 10⁻⁷, below `best_target`'s, and no lower limit of four
    /// digits works.
    pub proven: bool,
}

/// For the demands that are varied. `None` if no plan is known even without them.
pub fn advise(instance: &Instance, deadline: Deadline) -> Option<Advice> {
    instance.varied().next()?;
    let instance = &instance.without_dominated();
    let clearly_less =
        |risk: f64, _: &Reached| if risk > 0.99 { risk * 0.999 } else { risk * 0.995 };
    let safest = Objective::Risk.best(instance, &clearly_less, deadline.part(0.5), &mut |_| ());
    let Reached { plan, risk, .. } = &safest.reached?;
    let standings =
        instance.varied().map(|demand| CaseStanding::new(instance, plan, demand, Effort::Report));
    let confidence = match risk.filter(|_| instance.dependence.is_independent()) {
        Some(risk) => Confidence::new(risk, instance.allowed).low,
        // A solve must be able to confirm it, and its guarantee is the coarser one.
        None => CaseStanding::least_confident(standings, instance.dependence)?
            .standing
            .assured(instance.dependence),
    };
    let next_lower =
        |beyond: f64, reached: &Reached| four_digits(reached.attained, -1.0).min(beyond);
    let fastest = Objective::Delay.best(instance, &next_lower, deadline, &mut |_| ());
    Some(Advice {
        best_target: round_target(confidence),
        least_limit_ms: fastest.reached.map(|reached| four_digits(reached.attained, 0.0)),
        proven: safest.proven && fastest.proven,
    })
}

/// Rounded down to three digits of its risk. `None` if that leaves nothing.
pub(super) fn round_target(confidence: f64) -> Option<f64> {
    let places = (2 - (1.0 - confidence).max(1e-5).log10().floor() as i32).max(3);
    Some(decimal::shift(decimal::shift(confidence, places).floor(), -places))
        .filter(|&target| target > 0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Requirement;
    use crate::testing::{
        cheapest_by_enumeration, enumerated_risk, every_plan, lumpy_instance, problem, seeded,
    };

    #[test]
    fn both_figures_work_and_neither_can_be_bettered() {
        let mut advised = 0;
        for (seed, mut rng) in seeded(150) {
            let instance = lumpy_instance(&mut rng, 2);
            if cheapest_by_enumeration(&instance).is_some() {
                continue;
            }
            advised += 1;
            let advice = advise(&instance, Deadline::never()).unwrap();
            let risks = every_plan(&instance)
                .into_iter()
                .map(|plan| enumerated_risk(&instance.samples(&plan), instance.limit));
            let (least, said) =
                (risks.fold(1.0, f64::min), 1.0 - advice.best_target.unwrap_or(0.0));
            assert!(
                advice.proven && least <= said + 1e-12 && said <= least * 1.02,
                "seed {seed}: {said}, {least}"
            );

            let works = |limit| cheapest_by_enumeration(&instance.with_limit(limit)).is_some();
            let limit = advice.least_limit_ms;
            assert!(
                limit.map_or(!works(1e6), |limit| works(limit) && !works(limit * 0.999)),
                "seed {seed}"
            );
        }
        assert!(advised > 20);
    }

    #[test]
    fn a_round_confidence_stays_round_and_an_endless_delay_does_not_hide_a_limit() {
        let endless = [1.0, 4e9];
        let mut lossy = [1.0; 100];
        lossy[..7].fill(9.0);
        lossy[0] = f64::INFINITY;
        let problem = problem(&[&[(1.0, &endless), (1.0, &lossy)]]);
        let instance = crate::testing::compiled(&problem, Requirement::new(5.0, 0.99).unwrap());
        let advice = advise(&instance, Deadline::never()).unwrap();
        assert_eq!((advice.best_target, advice.least_limit_ms), (Some(0.93), Some(9.0)));
    }
}
