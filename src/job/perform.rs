//! Carries out one share of a job.

use super::advise::Advising;
use super::reporter::Reporter;
use super::{Job, Task, Traffic, Update, compare, solve, trace};
use crate::analysis::crossover::crossovers;
use crate::compile::{self, safe_plans};
use crate::search::worst_case;

use crate::analysis::assess::Assessor;
use crate::analysis::assess::safe::{self, Assessed};
use crate::analysis::break_even;

use crate::analysis::frontier::{self, Band};
use crate::analysis::plan_detail::PlanDetail;
use crate::analysis::swaps::swaps;
use crate::analysis::time_split::TimeSplit;
use crate::analysis::{CertifiedPlan, Evaluated};
use crate::confidence::certify::Effort;

use crate::constraint::Instance;
use crate::model::deadline::{Clock, Deadline};
use crate::model::settings::{Method, Output, Settings};
use crate::model::{Demand, Goal, Item, Plan, Problem, Requirement, Selection, SolveError, Stated};

/// The part of the time limit for an assessment's resamples.
const LUCK_TIME: f64 = 0.6;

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
    problem.billing.months().ok_or(SolveError::NeedsTerm)?;
    let whole = compile::instance(problem, job.requirement, settings);
    let pinned = || compile::pinned(problem, &whole, settings);
    let instance = match job.task {
        Task::Certify(_) | Task::Detail(..) | Task::Split(..) | Task::Swaps(..) => whole.clone(),
        // Pins leave less room for luck, as they do in the search.
        Task::Assess(ref plan) | Task::Review(ref plan) => pinned()
            .ok()
            .filter(|open| open.locate(plan).is_some())
            .unwrap_or_else(|| whole.clone()),
        Task::Evaluate(_) => whole.with_goal(Goal::Cost),
        Task::Frontier { .. } => {
            // A case keeps a requirement of its own, unless all have one.
            let has_main = whole.demands().any(|own| own.stated == Stated::Main);
            let is_varied = |own: Demand| {
                own.stated == Stated::Main || !has_main && own.stated.further().is_none()
            };
            pinned()?.with_goal(Goal::Cost).varying(is_varied)
        }
        _ => pinned()?,
    };
    let (instance, settings) = match (job.traffic, settings.margin.stress()) {
        (Traffic::AsMeasured, _) => (instance, settings),
        (Traffic::WithMargin, None) => return Err(SolveError::SteadyPrices),
        (Traffic::WithMargin, Some(stress)) => (
            safe_plans(&instance, stress),
            &Settings { method: Method::Auto, output: Output::O, ..settings.clone() },
        ),
    };
    let assessor = Assessor { instance: &instance, settings, threads: job.threads };
    let locate = |plan: &Selection| instance.locate(plan).ok_or(SolveError::RuledOut);
    let deadline = Deadline::after(settings.time_limit, clock);
    match &job.task {
        Task::Solve
            if !problem.spans.is_empty()
                && ![Method::Auto, Method::BruteForce].contains(&settings.method) =>
        {
            Err(SolveError::NeedsSegmentsAlone(settings.method))
        }
        Task::Solve => solve::run(&instance, settings, job.share.count, deadline, emit),
        Task::Prove(proof) => {
            let reporter = Reporter::new(&instance, Deadline::after(proof.seconds, clock), emit);
            Ok(proof.run(&instance.steering(), job.share, &reporter))
        }
        Task::Advise(closest) => {
            let closest = closest.as_ref().and_then(|plan| instance.locate(plan));
            let request = Advising { problem, whole: &whole, instance: &instance, settings };
            request.run(closest.as_deref(), clock, emit)
        }
        Task::Rivals(_) | Task::Crossovers(_) if instance.goal != Goal::Cost => {
            Err(SolveError::OnlyForCost)
        }
        Task::Crossovers(plan) => {
            let price = |item: &Item| problem.segments[item.segment.0].options[item.option.0].price;
            emit(Update::Crossovers(crossovers(&instance, &price, &locate(plan)?, deadline)));
            Ok(!deadline.passed())
        }
        Task::Rivals(plan) => {
            let counts: Vec<usize> = whole.decisions.iter().map(Vec::len).collect();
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
            assess(&assessor, &locate(plan)?, deadline, emit);
            Ok(true)
        }
        Task::Frontier { .. } if !instance.dependence.is_independent() => {
            Err(SolveError::DependentFrontier)
        }
        Task::Frontier { to } => {
            let end = Requirement::new(instance.limit, *to).ok().map(Requirement::allowed);
            let tightest = end
                .filter(|end| end.exact <= job.requirement.allowed().exact)
                .ok_or(SolveError::FrontierRange { from: job.requirement.target, to: *to })?;
            let band = Band { loosest: job.requirement.allowed(), tightest }.part(job.share);
            Ok(frontier::trace(&instance, band, deadline, &mut |point| emit(Update::Point(point))))
        }
        Task::Assess(plan) => {
            assess(&assessor, &locate(plan)?, deadline, emit);
            Ok(true)
        }
        Task::ChooseSafe { cheapest, solved } => {
            let solved = solved.as_ref().map(locate).transpose()?;
            let Assessed { plan, assessment } =
                choose_safe(&assessor, locate(cheapest)?, solved, clock, emit)?;
            let certified = CertifiedPlan::new(&instance, &plan, Effort::Report);
            emit(Update::Safest { certified, assessment });
            Ok(true)
        }
        Task::Evaluate(plan) => {
            emit(Update::Evaluated(Evaluated::new(
                &instance,
                &locate(plan)?,
                &problem.cases,
                settings,
            )?));
            Ok(true)
        }
        Task::Certify(plans) => {
            let certify = |plan| Ok(CertifiedPlan::new(&instance, &locate(plan)?, Effort::Report));
            emit(Update::Certified(plans.iter().map(certify).collect::<Result<_, _>>()?));
            Ok(true)
        }
        &Task::Detail(ref plan, case) => {
            let plan = &locate(plan)?;
            let demands: Vec<_> =
                held(&instance, plan).demands().filter(|own| own.case == case).collect();
            emit(Update::Detail(PlanDetail::new(&instance.parts(plan, case), &demands)));
            Ok(true)
        }
        &Task::Split(ref plan, case) => {
            let (plan, first) = (&locate(plan)?, instance.demands().find(|own| own.case == case));
            emit(Update::Split(
                first.and_then(|own| TimeSplit::new(&instance.parts(plan, case), own.allowed)),
            ));
            Ok(true)
        }
        Task::Swaps(plan, segments) => {
            let held = held(&instance, &locate(plan)?);
            segments
                .iter()
                .for_each(|&segment| emit(Update::Swaps(segment, swaps(&held, plan, segment))));
            Ok(true)
        }
        Task::Trace => {
            emit(Update::Trace(trace::run(&instance, settings, deadline)?));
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
    let least = worst_case::least_limit(instance, plan);
    least
        .map_or(instance.clone(), |own| instance.with_limit(own.bracket.meets))
        .with_goal(Goal::Cost)
}

fn assess(assessor: &Assessor, plan: &[usize], deadline: Deadline, emit: &mut dyn FnMut(Update)) {
    let assessment = assessor
        .assess(plan, deadline.part(LUCK_TIME), &mut |share| emit(Update::Assessing(share)));
    emit(Update::Assessment(assessment));
}

fn choose_safe(
    assessor: &Assessor,
    cheapest: Plan,
    solved: Option<Plan>,
    clock: Clock,
    emit: &mut dyn FnMut(Update),
) -> Result<Assessed, SolveError> {
    let Assessor { instance, settings, .. } = assessor;
    let deadline = || Deadline::after(settings.time_limit, clock);
    let progress = &mut |share| emit(Update::Assessing(share));
    let plan = match settings.margin.stress() {
        Some(stress) => safe::choose(instance, stress, cheapest, solved, deadline()),
        None if instance.goal != Goal::Cost => return Err(SolveError::OnlyForCost),
        None => cheapest,
    };
    let first =
        Assessed { assessment: assessor.assess(&plan, deadline().part(LUCK_TIME), progress), plan };
    Ok(match settings.margin.stress() {
        Some(_) => first,
        None => safe::tighten(assessor, first, deadline(), progress),
    })
}
