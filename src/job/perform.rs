//! Carries out one share of a job.

use super::constrain::{Restriction, constrained};
use super::reporter::Reporter;
use super::{Job, Task, Update, compare, solve};
use crate::analysis::advice;
use crate::analysis::assess::Assessor;
use crate::analysis::assess::safe::{self, Assessed};
use crate::analysis::break_even;
use crate::analysis::conflict::Conditions;
use crate::analysis::frontier::{self, Band};
use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::swaps::swaps;
use crate::analysis::{CertifiedPlan, Evaluated};
use crate::confidence::certify::Effort;
use crate::confidence::quantile;
use crate::model::deadline::{Clock, Deadline};
use crate::model::{Goal, Instance, Plan, Problem, Requirement, Selection, SolveError};
use crate::search::best::Dial;

const ADVICE_SECONDS: f64 = 4.0;

pub fn run(problem: &Problem, job: &Job, clock: Clock, emit: &mut dyn FnMut(Update)) {
    let outcome = attempt(problem, job, clock, emit);
    emit(outcome.map_or_else(Update::Refused, |complete| Update::Done { complete }));
}

fn attempt(
    problem: &Problem,
    job: &Job,
    clock: Clock,
    emit: &mut dyn FnMut(Update),
) -> Result<bool, SolveError> {
    let settings = &job.settings;
    settings.check()?;
    let whole = Instance::new(problem, job.requirement).under(settings);
    let instance = match job.task {
        Task::Certify(_) | Task::Review(_) | Task::Detail(_) | Task::Swaps(..) => whole.clone(),
        Task::Evaluate(_) => whole.with_goal(Goal::Cost),
        Task::Frontier { .. } => {
            constrained(problem, &whole, &settings.constraints)?.with_goal(Goal::Cost)
        }
        _ => constrained(problem, &whole, &settings.constraints)?,
    };
    let locate = |plan: &Selection| instance.locate(plan).ok_or(SolveError::RuledOut);
    let deadline = Deadline::after(settings.time_limit, clock);
    match &job.task {
        Task::Solve => solve::run(&instance, settings, job.share.count, deadline, emit),
        Task::Prove(proof) => {
            let reporter = Reporter::new(&instance, Deadline::after(proof.seconds, clock), emit);
            Ok(proof.run(&instance.steering(), job.share, &reporter))
        }
        Task::Advise => {
            let deadline = || Deadline::after(settings.time_limit.min(ADVICE_SECONDS), clock);
            let restrictions = Restriction::all(problem, &settings.constraints)?;
            if !whole.is_plain() || whole.budget.is_finite() || !restrictions.is_empty() {
                let conditions = Conditions {
                    instance: &without_goal(&whole),
                    constraints: restrictions.len(),
                    allows: &|index, segment, item| restrictions[index].allows(segment, item),
                };
                conditions
                    .smallest_conflict(deadline())
                    .map(Update::Conflict)
                    .into_iter()
                    .for_each(&mut *emit);
            }
            let advice = (instance.goal == Goal::Cost)
                .then(|| advice::advise(&instance, deadline()))
                .flatten();
            let proven = advice.as_ref().is_none_or(|advice| advice.proven);
            advice.map(Update::Advice).into_iter().for_each(emit);
            Ok(proven)
        }
        Task::Rivals(_) | Task::Assess { find_safe: true, .. } if instance.goal != Goal::Cost => {
            Err(SolveError::OnlyForCost)
        }
        Task::Rivals(plan) => {
            let counts: Vec<usize> = whole.segments.iter().map(Vec::len).collect();
            break_even::rivals(
                &instance,
                &counts,
                &locate(plan)?,
                job.share,
                deadline,
                &mut |rival| emit(Update::Rival(rival)),
            );
            Ok(!deadline.passed())
        }
        Task::Review(plan) => {
            emit(Update::Certified(vec![CertifiedPlan::new(
                &instance,
                &locate(plan)?,
                Effort::Report,
            )]));
            assess(&instance, locate(plan)?, false, job, clock, emit);
            Ok(true)
        }
        Task::Frontier { .. } if !instance.dependence.is_independent() => {
            Err(SolveError::DependentFrontier)
        }
        Task::Frontier { to } => {
            let end = Requirement::new(instance.limit, *to).ok().map(Requirement::allowed);
            let tightest = end
                .filter(|end| end.exact <= instance.allowed.exact)
                .ok_or(SolveError::FrontierRange { from: job.requirement.target, to: *to })?;
            let band = Band { loosest: instance.allowed, tightest }.part(job.share);
            Ok(frontier::trace(&instance, band, deadline, &mut |point| emit(Update::Point(point))))
        }
        Task::Assess { plan, find_safe } => {
            assess(&instance, locate(plan)?, *find_safe, job, clock, emit);
            Ok(true)
        }
        Task::Evaluate(plan) => {
            emit(Update::Evaluated(Evaluated::new(&instance, &locate(plan)?, settings)?));
            Ok(true)
        }
        Task::Certify(plans) => {
            let effort = if plans.len() == 1 { Effort::Report } else { Effort::Estimate };
            let certify = |plan| Ok(CertifiedPlan::new(&instance, &locate(plan)?, effort));
            emit(Update::Certified(plans.iter().map(certify).collect::<Result<_, _>>()?));
            Ok(true)
        }
        Task::Detail(plan) => {
            let demands: Vec<_> = held(&instance, &locate(plan)?).demands().collect();
            emit(Update::Detail(PlanDetail::new(&problem.samples(plan), &demands)));
            Ok(true)
        }
        Task::Swaps(plan, segment) => {
            emit(Update::Swaps(swaps(&held(&instance, &locate(plan)?), plan, *segment)));
            Ok(true)
        }
        Task::Compare => {
            compare::run(&instance, settings, job.share, clock, &mut |trial| {
                emit(Update::Trial(trial))
            });
            Ok(true)
        }
    }
}

/// Under the goal of least delay, a plan is held against the limit that it attains.
fn held(instance: &Instance, plan: &[usize]) -> Instance {
    if instance.goal != Goal::Delay {
        return instance.clone();
    }
    let limit = quantile::bracket(instance, plan).map_or(instance.limit, |found| found.meets);
    instance.with_limit(limit).with_goal(Goal::Cost)
}

/// With the side of the main requirement that the goal ignores as loose as can be.
fn without_goal(instance: &Instance) -> Instance {
    match instance.goal {
        Goal::Cost => instance.clone(),
        Goal::Confidence => Dial::Risk.loosest(instance),
        Goal::Delay => Dial::Delay.loosest(instance),
    }
}

fn assess(
    instance: &Instance,
    plan: Plan,
    find_safe: bool,
    Job { settings, threads, .. }: &Job,
    clock: Clock,
    emit: &mut dyn FnMut(Update),
) {
    let assessor = Assessor::new(&held(instance, &plan), settings.seed).on_threads(*threads);
    let deadline = || Deadline::after(settings.time_limit, clock);
    let assessment =
        assessor.assess(&plan, deadline().part(0.6), &mut |share| emit(Update::Assessing(share)));
    emit(Update::Assessment(assessment.clone()));
    if find_safe {
        let safest =
            safe::find(&assessor, Assessed { plan, assessment }, deadline(), &mut |share| {
                emit(Update::Assessing(share))
            });
        emit(Update::Safest {
            certified: CertifiedPlan::new(instance, &safest.plan, Effort::Report),
            assessment: safest.assessment,
        });
    }
}
