//! The cheapest plan found whose lower bound on new traffic meets the target.

use super::{Assessment, Assessor, Verdict};
use crate::confidence::certify::Effort;
use crate::confidence::judge;
use crate::model::OptionIndex;
use crate::model::deadline::Deadline;
use crate::model::{AllowedRisk, Instance, Plan};
use crate::search::proof::Prover;
use crate::search::{Tester, guaranteed, improve, safest};

const MOST_TRIES: u32 = 4;
/// Aims this far inside what the last assessment asks for, since the next will differ a little.
const HEADROOM: f64 = 0.93;

pub struct Assessed {
    pub plan: Plan,
    pub assessment: Assessment,
}

/// Tightens the target until a plan is safe. Failing that, returns the safest plan found.
pub fn find(
    assessor: &Assessor,
    cheapest: Assessed,
    deadline: Deadline,
    progress: &mut dyn FnMut(f64),
) -> Assessed {
    let (instance, breaking) = (&assessor.cautious, assessor.breaking_delays(&cheapest.plan));
    // A plan with an option that has too few samples can't be safe, whatever they show.
    let is_measured = |segment: usize, option: OptionIndex| {
        let item = instance.segments[segment].iter().position(|item| item.option == option);
        item.is_some_and(|item| {
            let chances = assessor.forecasts[segment][item].chances(breaking[segment]);
            super::hidden_risk(chances) <= instance.allowed.value
        })
    };
    let candidates =
        instance.filtered(|segment, item| is_measured(segment, item.option)).without_dominated();
    let could_be_safe = (0..instance.len())
        .all(|segment| is_measured(segment, candidates.segments[segment][0].option));

    let (mut latest, mut best) = (cheapest.assessment.clone(), cheapest);
    let (mut plan, mut aim) =
        (candidates.adopt(instance, &best.plan), instance.allowed.value / HEADROOM);
    for attempt in 0..MOST_TRIES {
        if best.assessment.verdict == Verdict::Safe || attempt > 1 && deadline.passed() {
            break;
        }
        let wanted = match latest.verdict {
            _ if !could_be_safe => 0.0,
            Verdict::TooFewSamples => instance.allowed.value / 2.0,
            _ => latest.affordable,
        };
        // The last try goes all the way, to the least risk that the samples can show.
        aim = if attempt + 1 == MOST_TRIES { 0.0 } else { (wanted.min(aim) * HEADROOM).max(0.0) };
        let tightened = candidates.with_allowed(AllowedRisk::new(aim));
        let found = cheapest_within(&tightened, &plan, deadline.part(0.1));
        let is_last = found.is_none() || aim == 0.0;
        plan = found.unwrap_or_else(|| least_risky(&tightened, &plan, deadline));

        let own = instance.locate(&candidates.options(&plan)).unwrap_or_else(|| best.plan.clone());
        if own != best.plan && judge(assessor.instance, &own, Effort::Estimate).is_feasible() {
            let mut progress =
                |share: f64| progress(1.0 - (1.0 - share / 2.0) / f64::from(1 << attempt));
            latest = assessor.assess_chosen_at(&own, aim, deadline.part(0.5), &mut progress);
            if [latest.low, latest.confidence] > [best.assessment.low, best.assessment.confidence] {
                best = Assessed { plan: own.clone(), assessment: latest.clone() };
            }
        }
        aim = aim.min(judge(instance, &own, Effort::Estimate).low);
        if is_last {
            break;
        }
    }
    best
}

fn least_risky(instance: &Instance, near: &[usize], deadline: Deadline) -> Plan {
    let deadline = deadline.only_when_cancelled();
    match instance.dependence.is_independent() {
        true => safest::climb(&mut Tester::convolving(instance, deadline), near.to_vec(), 0.0),
        false => guaranteed::Search::new(instance, deadline).safest(),
    }
}

fn cheapest_within(instance: &Instance, near: &[usize], deadline: Deadline) -> Option<Plan> {
    if !instance.dependence.is_independent() {
        let mut search = guaranteed::Search::new(instance, deadline);
        search.guess();
        search.prove(&mut |_| ());
        return search.best;
    }
    let mut tester = Tester::convolving(instance, deadline.only_when_cancelled());
    improve::run(&mut tester, near);
    let plan = tester.cheapest_certified(f64::MAX)?;
    drop(tester);
    Some(Prover::new(instance, &plan, deadline).cheapen(instance.allowed, plan).plan)
}
