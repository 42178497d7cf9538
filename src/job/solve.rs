//! Runs one method, and certifies whatever it reports.

use std::cell::{Cell, RefCell};

use super::reporter::Reporter;
use super::{Proof, SearchLog, Share, Stage, Update};
use crate::confidence::certify::Effort;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::settings::Evaluation;
use crate::model::settings::Output;
use crate::model::settings::{Method, Settings};
use crate::model::{Dependence, Goal, Plan, Selection, SolveError};
use crate::numeric::order::SharedSort;
use crate::numeric::random;
use crate::numeric::tolerance::NEGLIGIBLE_RISK;
use crate::search::baselines::evolution::{self, Breeding};
use crate::search::baselines::{ModelOptimum, brute_force, dro, gdso, greedy};
use crate::search::cases::Shape;
use crate::search::ddals;
use crate::search::proof::{Prover, Step};
use crate::search::{
    Existence, Milestone, Shortlist, Tester, closest, find, guaranteed, improve, obeying, safest,
};

/// The parts of the remaining time that `auto` gives to DDALS, and then to improving.
const DDALS_TIME: f64 = 0.3;
const IMPROVE_TIME: f64 = 0.5;

struct Solve<'a> {
    instance: &'a Instance,
    settings: &'a Settings,
    deadline: Deadline<'a>,
    reporter: Reporter<'a>,
    log: RefCell<SearchLog>,
    evaluations: Cell<u64>,
}

/// A long proof is split into `shares`, of which this runs the first. Returns whether the method
/// finished in time.
pub fn run<'a>(
    instance: &'a Instance,
    settings: &'a Settings,
    shares: usize,
    deadline: Deadline<'a>,
    emit: &'a mut dyn FnMut(Update),
) -> Result<bool, SolveError> {
    let unlimited = &instance.without_budget();
    let run = Solve {
        instance: unlimited,
        settings,
        deadline,
        reporter: Reporter::new(instance, deadline, emit),
        log: RefCell::default(),
        evaluations: Cell::new(0),
    };
    match settings.method {
        Method::Auto if instance.goal != Goal::Cost => Ok(super::goal::run(&run.reporter)),
        method if instance.goal != Goal::Cost => Err(SolveError::NeedsCostGoal(method)),
        method if method != Method::Auto && instance.case_count() > 1 => {
            Err(SolveError::NeedsOneCase(method))
        }
        Method::Auto if Shape::of(instance) != Shape::Together => {
            Ok(run.across_cases(&unlimited.steering()))
        }
        method @ (Method::Gdso | Method::Dro) if !instance.is_plain() => {
            Err(SolveError::NeedsPlainProblem(method))
        }
        Method::Auto if instance.dependence == Dependence::Any => Ok(run.guaranteed()),
        method if instance.dependence == Dependence::Any => {
            Err(SolveError::NeedsIndependence(method))
        }
        Method::Auto => run.auto(&unlimited.steering(), shares),
        Method::Gdso => Ok(run.report_model(gdso::solve(instance, deadline)?)),
        Method::Dro => Ok(run.report_model(dro::solve(instance, deadline)?)),
        method => run.heuristic(&unlimited.steering(), method),
    }
}

impl Solve<'_> {
    fn progress(&self, stage: Stage, since: u64) {
        self.reporter.emit(Update::Progress { stage, evaluations: self.evaluations.get() + since });
    }

    /// `from` is the instance whose plan this is.
    fn offer(&self, from: &Instance, plan: &[usize], effort: Effort) {
        self.reporter.offer(self.reporter.rate(from, plan, effort), Vec::new());
    }

    /// A tester that shows its progress, and plans that cost less than `to_beat`.
    fn tester<'t>(
        &'t self,
        on: &'t Instance,
        evaluator: Evaluation,
        stage: Stage,
        to_beat: f64,
        deadline: Deadline<'t>,
    ) -> Result<Tester<'t>, SolveError> {
        let evaluator =
            evaluator.build(on, self.settings.draws, random::stream(self.settings.seed, 1))?;
        let mut shown = to_beat;
        Ok(Tester::new(on, evaluator, deadline).watched_by(move |best, evaluations| {
            if !self.reporter.is_due() {
                return;
            }
            self.reporter.keep_quiet();
            self.progress(stage, evaluations);
            if let Some(best) = best.filter(|best| best.cost < shown) {
                shown = best.cost;
                let certified = self.reporter.rate(on, &best.plan, Effort::Estimate);
                if certified.is_feasible() {
                    self.reporter.offer(certified, Vec::new());
                }
            }
        }))
    }

    /// Adds a finished search to the log.
    fn record(&self, tester: &Tester, stage: Stage) {
        let mut log = self.log.borrow_mut();
        let reached = log.milestones.last().map_or(f64::INFINITY, |last| last.cost);
        let cheaper = tester.milestones.iter().filter(|milestone| milestone.cost < reached);
        log.milestones.extend(cheaper.map(|m| Milestone {
            evaluations: self.evaluations.get() + m.evaluations,
            cost: m.cost,
        }));
        log.shortlist.extend(
            tester.shortlist.cheapest.iter().map(|listed| tester.instance.options(&listed.plan)),
        );
        let cost = |options: &Selection| {
            self.instance.locate(options).map_or(f64::INFINITY, |plan| self.instance.cost(&plan))
        };
        log.shortlist.sort_by_number(cost);
        let mut seen = std::collections::HashSet::new();
        log.shortlist.retain(|plan| seen.insert(plan.clone()));
        log.shortlist.truncate(Output::GROUP);
        self.evaluations.set(self.evaluations.get() + tester.evaluations);
        self.progress(stage, 0);
    }

    fn record_ddals(&self, tester: &Tester, cheapest: Option<&Plan>) {
        let first = |output: Output| {
            Some(tester.instance.options(
                &output.ranking(&tester.shortlist, self.instance.allowed.value).first()?.plan,
            ))
        };
        let mut log = self.log.borrow_mut();
        log.enhanced = [Output::V1, Output::V2].into_iter().filter_map(first).collect();
        log.ddals_cost = cheapest.map(|plan| tester.instance.exact_cost(plan));
    }

    fn report_model(&self, optimum: ModelOptimum) -> bool {
        if let Some(plan) = optimum.plan {
            self.offer(self.instance, &plan, Effort::Report);
        }
        optimum.complete
    }

    fn heuristic(&self, steering: &Instance, method: Method) -> Result<bool, SolveError> {
        let Settings { evaluator, seed, lambda, .. } = *self.settings;
        let mut tester =
            self.tester(steering, evaluator, Stage::Searching, f64::INFINITY, self.deadline)?;
        let (mut random, mut proven) = (random::seeded(seed), false);
        match method {
            Method::Greedy => greedy::run(&mut tester, lambda),
            Method::Ga | Method::Eda => {
                let mut rival = Tester::convolving(steering, self.deadline.part(0.5));
                ddals::run(&mut rival, self.settings.into(), &mut random::seeded(seed));
                let breeding =
                    if method == Method::Ga { Breeding::Genetic } else { Breeding::Distribution };
                evolution::run(&mut tester, breeding, lambda, rival.evaluations, &mut random);
            }
            Method::BruteForce => {
                proven = brute_force::run(&mut tester, evaluator == Evaluation::Convolution)?
            }
            _ => ddals::run(&mut tester, self.settings.into(), &mut random),
        }
        let in_time = proven || !self.deadline.passed();
        self.record(&tester, Stage::Searching);

        let output = if method == Method::Ddals { self.settings.output } else { Output::O };
        let best = first_confirmed(steering, &tester.shortlist, output);
        if method == Method::Ddals {
            self.record_ddals(
                &tester,
                tester.shortlist.cheapest.first().map(|listed| &listed.plan),
            );
        }
        if let Some(plan) = best.as_ref().or(tester.closest.as_ref().map(|closest| &closest.plan)) {
            self.offer(steering, plan, Effort::Report);
        }
        if proven {
            self.reporter.emit(Update::Bound {
                cost: best.map_or(f64::INFINITY, |plan| steering.cost(&plan)),
                whole: true,
            });
        }
        self.reporter.emit(Update::Searched(self.log.take()));
        Ok(in_time)
    }

    fn auto(&self, steering: &Instance, shares: usize) -> Result<bool, SolveError> {
        let mut tester = self.tester(
            steering,
            self.settings.evaluator,
            Stage::Searching,
            f64::INFINITY,
            self.deadline.part(DDALS_TIME),
        )?;
        if steering.case_count() == 1 {
            ddals::run(&mut tester, self.settings.into(), &mut random::seeded(self.settings.seed));
        }
        let first = tester.cheapest_certified(f64::MAX);
        self.record(&tester, Stage::Improving);
        self.record_ddals(&tester, first.as_ref());
        let near = first
            .clone()
            .or(tester.closest.take().map(|closest| closest.plan))
            .unwrap_or_else(|| steering.cheapest_plan());
        drop(tester);

        let reduced = &steering.without_dominated();
        let near = reduced.adopt(steering, &near);
        let start = match first {
            Some(_) => near,
            None => match find::any(reduced, &near, self.deadline) {
                Existence::Found(plan) => plan,
                existence => {
                    return Ok(self.report_none(
                        reduced,
                        &near,
                        matches!(existence, Existence::None),
                    ));
                }
            },
        };
        if self.reporter.has_kept_user_waiting() && !self.deadline.passed() {
            self.offer(reduced, &start, Effort::Estimate);
        }

        let budget = reduced.just_below(reduced.cost(&start));
        let mut tester = self.tester(
            reduced,
            Evaluation::Convolution,
            Stage::Improving,
            budget,
            self.deadline.part(IMPROVE_TIME),
        )?;
        improve::run(&mut tester, &start);
        let best = tester.cheapest_certified(budget).unwrap_or(start);
        self.record(&tester, Stage::Proving);
        drop(tester);
        self.reporter.emit(Update::Searched(self.log.take()));
        // On a long path each certificate takes a while, so one must do.
        if self.deadline.passed() {
            self.offer(reduced, &best, Effort::Report);
            let cheapest = reduced.cost(&reduced.cheapest_plan());
            self.reporter.emit(Update::Bound { cost: cheapest, whole: true });
            return Ok(false);
        }
        self.offer(reduced, &best, Effort::Estimate);

        let (cost, mut prover) =
            (reduced.cost(&best), Prover::coarse(reduced, &best, self.deadline));
        self.reporter.emit(Update::Bound {
            cost: prover.lower_bound(reduced.allowed).min(cost),
            whole: true,
        });
        let narrowed = prover.into_narrowed(reduced.just_below(cost));

        let proof = Proof::new(&narrowed, reduced.options(&best), self.deadline.seconds_left());
        let count = if proof.is_worth_sharing() { shares } else { 1 };
        if count > 1 {
            self.reporter.emit(Update::Shared { proof: proof.clone(), count });
        }
        Ok(proof.run(steering, Share { index: 0, count }, &self.reporter))
    }

    fn across_cases(&self, steering: &Instance) -> bool {
        let reduced = &steering.without_dominated();
        let near = &reduced.cheapest_plan();
        self.progress(Stage::Improving, 0);
        let found = find::across_cases(reduced, near, self.deadline, &mut |step| match step {
            Step::Cheaper(found) if self.reporter.is_due() => {
                self.offer(reduced, &found.plan, Effort::Estimate)
            }
            Step::Cheaper(_) => {}
            Step::Bound(cost) => self.reporter.emit(Update::Bound { cost, whole: true }),
        });
        let in_time = found.is_proven(reduced) || !self.deadline.passed();
        let plan = found.plan.unwrap_or_else(|| {
            closest::refined(
                reduced,
                find::least_risky(reduced, near, self.deadline),
                self.deadline,
            )
        });
        self.offer(reduced, &plan, Effort::Report);
        self.reporter.emit(Update::Bound { cost: found.lower_bound, whole: true });
        in_time
    }

    fn guaranteed(&self) -> bool {
        let reduced = &self.instance.without_dominated();
        let mut search = guaranteed::UnionSearch::new(reduced, self.deadline);
        search.guess();
        self.progress(Stage::Proving, search.evaluations);
        search.best.iter().for_each(|plan| self.offer(reduced, plan, Effort::Estimate));
        let bound = search.prove(&mut |plan| {
            if self.reporter.is_due() {
                self.offer(reduced, plan, Effort::Estimate);
            }
        });
        let in_time = !self.deadline.passed();
        self.progress(Stage::Proving, search.evaluations);
        self.offer(
            reduced,
            &search.best.clone().unwrap_or_else(|| search.safest()),
            Effort::Report,
        );
        self.reporter.emit(Update::Bound { cost: bound, whole: true });
        in_time
    }

    fn report_none(&self, reduced: &Instance, near: &[usize], proven: bool) -> bool {
        let in_time = proven || !self.deadline.passed();
        // Worst cases, which steer at a target of 1, can't tell one miss from another.
        let start = self.instance.locate(&reduced.options(near)).expect("it is only narrowed");
        let mut tester = Tester::convolving(self.instance, self.deadline);
        let mut closest = safest::climb(&mut tester, start, 0.0);
        if self.instance.case_count() == 1 && tester.risk(&closest, &[]) > 1.0 - NEGLIGIBLE_RISK {
            // Where all miss with every packet, the fastest comes closest.
            let median = |segment: usize, item: usize| {
                self.instance.decisions[segment][item].samples.quantile(0.5).unwrap_or(1e15)
            };
            closest = obeying::plan(self.instance, median);
        }
        self.offer(
            self.instance,
            &closest::refined(self.instance, closest, self.deadline),
            Effort::Report,
        );
        if proven {
            self.reporter.emit(Update::Bound { cost: f64::INFINITY, whole: true });
        }
        self.reporter.emit(Update::Searched(self.log.take()));
        in_time
    }
}

/// The output's most preferred plan that the certifier confirms.
fn first_confirmed(instance: &Instance, shortlist: &Shortlist, output: Output) -> Option<Plan> {
    let mut ranked =
        output.ranking(shortlist, instance.allowed.value).into_iter().map(|listed| &listed.plan);
    ranked.find(|plan| instance.accepts(plan) == Some(true)).cloned()
}
