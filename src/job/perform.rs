//! Carries out one share of a job.

use super::reporter::Reporter;
use super::{Job, Task, Update, compare, constrained, solve};
use crate::analysis::advice;
use crate::analysis::assess::Assessor;
use crate::analysis::assess::safe::{self, Assessed};
use crate::analysis::frontier::{self, Band};
use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::swaps::swaps;
use crate::analysis::{CertifiedPlan, Evaluated};
use crate::confidence::certify::Effort;
use crate::model::deadline::{Clock, Deadline};
use crate::model::settings::Settings;
use crate::model::{Instance, Plan, Problem, Requirement, Selection, SolveError};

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
    let instance = match job.task {
        Task::Evaluate(_) | Task::Certify(_) | Task::Detail(_) | Task::Swaps(..) => {
            Instance::new(problem, job.requirement)
        }
        _ => constrained(problem, job.requirement, &settings.constraints)?,
    };
    let locate = |plan: &Selection| instance.locate(plan).ok_or(SolveError::RuledOut);
    let deadline = Deadline::after(settings.time_limit, clock);
    match &job.task {
        Task::Solve => solve::run(&instance, settings, job.share.count, deadline, emit),
        Task::Prove(proof) => {
            let reporter = Reporter::new(&instance, Deadline::after(proof.seconds, clock), emit);
            Ok(proof.run(&solve::steering(&instance), job.share, &reporter))
        }
        Task::Advise => {
            let advice = advice::advise(
                &instance,
                Deadline::after(settings.time_limit.min(ADVICE_SECONDS), clock),
            );
            let proven = advice.proven;
            emit(Update::Advice(advice));
            Ok(proven)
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
            assess(&instance, locate(plan)?, *find_safe, settings, clock, emit);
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
            emit(Update::Detail(PlanDetail::new(
                &problem.samples(plan),
                instance.limit,
                instance.allowed.value,
            )));
            Ok(true)
        }
        Task::Swaps(plan, segment) => {
            emit(Update::Swaps(swaps(&instance, plan, *segment)));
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

fn assess(
    instance: &Instance,
    plan: Plan,
    find_safe: bool,
    settings: &Settings,
    clock: Clock,
    emit: &mut dyn FnMut(Update),
) {
    let assessor = Assessor::new(instance, settings.seed);
    let deadline = || Deadline::after(settings.time_limit, clock);
    let assessment =
        assessor.assess(&plan, deadline().part(0.8), &mut |share| emit(Update::Assessing(share)));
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
