//! The cheapest plan found whose lower bound on new traffic meets the target.

use super::{Assessment, Assessor, Verdict};
use crate::confidence::certify::Effort;
use crate::confidence::{accepts, judge_against};
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Demand, Instance, OptionIndex, Plan};
use crate::search::best::Dial;
use crate::search::{Tester, find, guaranteed, safest};

const MOST_TRIES: u32 = 4;
/// Aims this far inside what the last assessment asks for, since the next will differ a little.
const HEADROOM: f64 = 0.93;

pub struct Assessed {
    pub plan: Plan,
    pub assessment: Assessment,
}

impl Assessment {
    fn by_requirement(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.also)
    }

    /// The most times its allowed risk that a bound comes to, and then the expected risk.
    fn strain(&self, instance: &Instance) -> [f64; 2] {
        let strains = self
            .by_requirement()
            .zip(instance.demands())
            .map(|(one, demand)| (1.0 - one.low) / demand.allowed.scale());
        [strains.fold(0.0, f64::max), 1.0 - self.confidence]
    }
}

/// The cautious options that have samples enough for every requirement, and whether each segment has one.
fn candidates(assessor: &Assessor, plan: &[usize]) -> (Instance, bool) {
    let instance = &assessor.cautious;
    let needs: Vec<_> = assessor
        .by_requirement()
        .map(|one| (one.breaking_delays(plan), one.instance.allowed.value))
        .collect();
    let is_measured = |segment: usize, option: OptionIndex| {
        let item = instance.segments[segment].iter().position(|item| item.option == option);
        item.is_some_and(|item| {
            let forecast = &assessor.forecasts[segment][item];
            needs.iter().all(|(breaking, allowed)| {
                super::hidden_risk(forecast.chances(breaking[segment])) <= *allowed
            })
        })
    };
    let candidates =
        instance.filtered(|segment, item| is_measured(segment, item.option)).without_dominated();
    let is_whole = (0..instance.len())
        .all(|segment| is_measured(segment, candidates.segments[segment][0].option));
    (candidates, is_whole)
}

/// Tightens the targets until a plan is safe. Failing that, returns the safest plan found.
pub fn find(
    assessor: &Assessor,
    cheapest: Assessed,
    deadline: Deadline,
    progress: &mut dyn FnMut(f64),
) -> Assessed {
    let (instance, (candidates, could_be_safe)) =
        (&assessor.cautious, candidates(assessor, &cheapest.plan));
    let (mut latest, mut best) = (cheapest.assessment.clone(), cheapest);
    let mut plan = candidates.adopt(instance, &best.plan);
    let mut aims: Vec<f64> =
        instance.demands().map(|demand| demand.allowed.value / HEADROOM).collect();
    for attempt in 0..MOST_TRIES {
        if best.assessment.verdict == Verdict::Safe || attempt > 1 && deadline.passed() {
            break;
        }
        // The last try goes all the way, to the least risk that the samples can show.
        let is_all_out = attempt + 1 == MOST_TRIES || !could_be_safe;
        for ((aim, one), demand) in
            aims.iter_mut().zip(latest.by_requirement()).zip(instance.demands())
        {
            let wanted = if one.verdict == Verdict::TooFewSamples {
                demand.allowed.value / 2.0
            } else {
                one.affordable
            };
            *aim = if is_all_out { 0.0 } else { (wanted.min(*aim) * HEADROOM).max(0.0) };
        }
        let aimed = instance
            .demands()
            .zip(&aims)
            .map(|(demand, &aim)| Demand { allowed: AllowedRisk::new(aim), ..demand });
        let tightened = candidates.with_demands(aimed);
        let found = find::cheapest(&tightened, &plan, deadline.part(0.1)).plan;
        let is_last = found.is_none() || aims.iter().all(|&aim| aim == 0.0);
        plan = found.unwrap_or_else(|| least_risky(&candidates, &tightened, &plan, deadline));

        let own = instance.locate(&candidates.options(&plan)).unwrap_or_else(|| best.plan.clone());
        if own != best.plan && accepts(&assessor.instance, &own) == Some(true) {
            let mut progress =
                |share: f64| progress(1.0 - (1.0 - share / 2.0) / f64::from(1 << attempt));
            latest = assessor.assess_aimed(&own, &aims, deadline.part(0.5), &mut progress);
            if latest.strain(instance) < best.assessment.strain(instance) {
                best = Assessed { plan: own.clone(), assessment: latest.clone() };
            }
        }
        for ((aim, one), demand) in
            aims.iter_mut().zip(latest.by_requirement()).zip(instance.demands())
        {
            if 1.0 - one.low > demand.allowed.value {
                *aim = aim.min(judge_against(instance, demand, &own, Effort::Estimate).low);
            }
        }
        if is_last {
            break;
        }
    }
    best
}

fn least_risky(
    candidates: &Instance,
    tightened: &Instance,
    near: &[usize],
    deadline: Deadline,
) -> Plan {
    if candidates.budget.is_finite() {
        let best =
            Dial::Risk.best(candidates, &|risk, _| 0.95 * risk, deadline.part(0.3), &mut |_| ());
        return best.reached.map_or(near.to_vec(), |reached| reached.plan);
    }
    let deadline = deadline.only_when_cancelled();
    // Several requirements are weighed against each other as they were asked.
    let instance = if candidates.also.is_empty() { tightened } else { candidates };
    match instance.dependence.is_independent() {
        true => safest::climb(&mut Tester::convolving(instance, deadline), near.to_vec(), 0.0),
        false => guaranteed::Search::new(instance, deadline).safest(),
    }
}
