//! Runs one method, and certifies whatever it reports.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use super::{SearchLog, Share, Stage, Update};
use crate::analysis::Rated;
use crate::confidence::Evaluation;
use crate::confidence::certify::{Effort, certify_plan};
use crate::deadline::Deadline;
use crate::model::{Instance, Plan};
use crate::order::SortByNumber;
use crate::random;
use crate::search::baselines::evolution::{self, Breeding};
use crate::search::baselines::{ModelOptimum, brute_force, dro, gdso, greedy};
use crate::search::ddals::{self, Output, Parameters};
use crate::search::proof::{Existence, Found, Prover, Step};
use crate::search::{Milestone, Shortlist, Tester, improve};
use crate::settings::{Method, Settings};

/// Seconds between interim plans, each of which has to be certified.
const QUIET_SECONDS: f64 = 0.25;
/// The parts of the remaining time that `auto` gives to DDALS, and then to improving.
const DDALS_TIME: f64 = 0.3;
const IMPROVE_TIME: f64 = 0.5;

struct Run<'a> {
    /// With the real samples, for everything that is reported.
    instance: &'a Instance,
    settings: &'a Settings,
    deadline: Deadline<'a>,
    emit: RefCell<&'a mut dyn FnMut(Update)>,
    quiet_until: Cell<f64>,
    /// A search that is this quick will have a better plan before anyone could read the first.
    first_plan_due: f64,
    log: RefCell<SearchLog>,
    evaluations: Cell<u64>,
}

/// Returns whether the method finished in time.
pub fn run<'a>(
    instance: &'a Instance,
    settings: &'a Settings,
    share: Share,
    deadline: Deadline<'a>,
    emit: &'a mut dyn FnMut(Update),
) -> Result<bool, String> {
    let first_plan_due = deadline.now() + QUIET_SECONDS;
    let run = Run {
        instance,
        settings,
        deadline,
        emit: RefCell::new(emit),
        quiet_until: Cell::new(first_plan_due),
        first_plan_due,
        log: RefCell::default(),
        evaluations: Cell::new(0),
    };
    let worst_cases;
    let steering = if instance.allowed.exact == 0 {
        worst_cases = instance.with_samples(|item| Arc::new(item.samples.worst_case()));
        &worst_cases
    } else {
        instance
    };
    match settings.method {
        Method::Auto => run.auto(steering, share),
        Method::Gdso => Ok(run.report_model(gdso::solve(instance, deadline)?)),
        Method::Dro => Ok(run.report_model(dro::solve(instance, deadline)?)),
        method => run.heuristic(steering, method),
    }
}

impl Run<'_> {
    fn emit(&self, update: Update) {
        self.emit.borrow_mut()(update);
    }

    fn progress(&self, stage: Stage, since: u64) {
        self.emit(Update::Progress { stage, evaluations: self.evaluations.get() + since });
    }

    /// `from` is the instance whose plan this is.
    fn rate(&self, from: &Instance, plan: &[usize], effort: Effort) -> Rated {
        let own =
            self.instance.locate(&from.options(plan)).expect("searches only narrow the instance");
        Rated::new(self.instance, &own, effort)
    }

    fn offer(&self, rated: Rated, rank: Vec<usize>) {
        self.emit(Update::Plan { rated, rank });
        self.quiet_until.set(self.deadline.now() + QUIET_SECONDS);
    }

    /// A tester that shows its progress, and plans that cost less than `to_beat`.
    fn tester<'t>(
        &'t self,
        on: &'t Instance,
        evaluator: Evaluation,
        stage: Stage,
        to_beat: f64,
        deadline: Deadline<'t>,
    ) -> Result<Tester<'t>, String> {
        let evaluator =
            evaluator.build(on, self.settings.draws, random::stream(self.settings.seed, 1))?;
        let mut shown = to_beat;
        Ok(Tester::new(on, evaluator, deadline).watched_by(move |best, evaluations| {
            if self.deadline.now() < self.quiet_until.get() {
                return;
            }
            self.quiet_until.set(self.deadline.now() + QUIET_SECONDS);
            self.progress(stage, evaluations);
            if let Some(best) = best.filter(|best| best.cost < shown) {
                shown = best.cost;
                let rated = self.rate(on, &best.plan, Effort::Estimate);
                if rated.feasible {
                    self.offer(rated, Vec::new());
                }
            }
        }))
    }

    fn parameters(&self) -> Parameters {
        Parameters {
            lambda: self.settings.lambda,
            iterations: self.settings.iterations,
            ablation: None,
        }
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
        let cost = |options: &Plan| {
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
        log.ddals_cost = cheapest.map(|plan| {
            crate::model::decimal::sum(tester.instance.items(plan).map(|item| item.cost))
        });
    }

    fn report_model(&self, optimum: ModelOptimum) -> bool {
        if let Some(plan) = optimum.plan {
            self.offer(self.rate(self.instance, &plan, Effort::Report), Vec::new());
        }
        optimum.complete
    }

    fn heuristic(&self, steering: &Instance, method: Method) -> Result<bool, String> {
        let Settings { evaluator, seed, lambda, .. } = *self.settings;
        let mut tester =
            self.tester(steering, evaluator, Stage::Searching, f64::INFINITY, self.deadline)?;
        let (mut random, mut proven) = (random::seeded(seed), false);
        match method {
            Method::Greedy => greedy::run(&mut tester, lambda),
            Method::Ga | Method::Eda => {
                let mut rival = Tester::convolving(steering, self.deadline.part(0.5));
                ddals::run(&mut rival, self.parameters(), &mut random::seeded(seed));
                let breeding =
                    if method == Method::Ga { Breeding::Genetic } else { Breeding::Distribution };
                evolution::run(&mut tester, breeding, lambda, rival.evaluations, &mut random);
            }
            Method::BruteForce => {
                proven = brute_force::run(&mut tester, evaluator == Evaluation::Convolution)?
            }
            _ => ddals::run(&mut tester, self.parameters(), &mut random),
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
            self.offer(self.rate(steering, plan, Effort::Report), Vec::new());
        }
        if proven {
            self.emit(Update::Bound {
                cost: best.map_or(f64::INFINITY, |plan| steering.cost(&plan)),
                whole: true,
            });
        }
        self.emit(Update::Searched(self.log.take()));
        Ok(in_time)
    }

    fn auto(&self, steering: &Instance, share: Share) -> Result<bool, String> {
        let mut tester = self.tester(
            steering,
            self.settings.evaluator,
            Stage::Searching,
            f64::INFINITY,
            self.deadline.part(DDALS_TIME),
        )?;
        ddals::run(&mut tester, self.parameters(), &mut random::seeded(self.settings.seed));
        let mut repeatable = !tester.deadline.passed();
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
            None => match Prover::new(reduced, &near, self.deadline).any_plan(reduced.allowed) {
                Existence::Found(found) => found.plan,
                existence => {
                    return Ok(self.report_none(
                        reduced,
                        &near,
                        matches!(existence, Existence::None),
                    ));
                }
            },
        };
        if self.deadline.now() >= self.first_plan_due {
            self.offer(self.rate(reduced, &start, Effort::Estimate), Vec::new());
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
        repeatable &= !tester.deadline.passed();
        let best = tester.cheapest_certified(budget).unwrap_or(start);
        self.record(&tester, Stage::Proving);
        drop(tester);
        self.offer(self.rate(reduced, &best, Effort::Estimate), Vec::new());
        self.emit(Update::Searched(self.log.take()));

        let (cost, mut prover) =
            (reduced.cost(&best), Prover::coarse(reduced, &best, self.deadline));
        self.emit(Update::Bound {
            cost: prover.lower_bound(reduced.allowed).min(cost),
            whole: true,
        });
        let narrowed = prover.into_narrowed(reduced.just_below(cost));
        repeatable &= !self.deadline.passed();

        // Shares divide the tree by the plan and the options that they start from. One that was cut
        // short may hold others than the rest, so it must cover the whole tree.
        Ok(self.prove(
            &narrowed,
            narrowed.adopt(reduced, &best),
            if repeatable { share } else { Share::WHOLE },
        ))
    }

    fn report_none(&self, reduced: &Instance, near: &[usize], proven: bool) -> bool {
        let mut tester = Tester::convolving(reduced, self.deadline);
        let closest = crate::search::safest::climb(&mut tester, near.to_vec(), 0.0);
        self.offer(self.rate(reduced, &closest, Effort::Report), Vec::new());
        if proven {
            self.emit(Update::Bound { cost: f64::INFINITY, whole: true });
        }
        self.emit(Update::Searched(self.log.take()));
        proven
    }

    fn prove(&self, reduced: &Instance, plan: Plan, share: Share) -> bool {
        let mut prover = Prover::new(reduced, &plan, self.deadline);
        let mut best = Found { cost: reduced.cost(&plan), plan, rank: Vec::new() };
        self.emit(Update::Bound {
            cost: prover.lower_bound(reduced.allowed).min(best.cost),
            whole: true,
        });
        let mut unreported = false;
        let bound = prover.close_gap(reduced.allowed, best.cost, share, &mut |step| {
            let bound = match step {
                Step::Cheaper(found) => {
                    (best, unreported) = (found, true);
                    None
                }
                Step::Bound(cost) => Some(cost),
            };
            // A bound leaves out the plans found so far, so those must go first.
            if unreported && (bound.is_some() || self.deadline.now() >= self.quiet_until.get()) {
                self.offer(self.rate(reduced, &best.plan, Effort::Estimate), best.rank.clone());
                unreported = false;
            }
            if let Some(cost) = bound {
                self.emit(Update::Bound { cost, whole: share == Share::WHOLE });
            }
        });
        self.offer(self.rate(reduced, &best.plan, Effort::Report), best.rank);
        bound >= best.cost
    }
}

/// The output's most preferred plan that the certifier confirms.
fn first_confirmed(instance: &Instance, shortlist: &Shortlist, output: Output) -> Option<Plan> {
    let mut ranked =
        output.ranking(shortlist, instance.allowed.value).into_iter().map(|listed| &listed.plan);
    ranked.find(|plan| certify_plan(instance, plan, Effort::Decide).is_feasible()).cloned()
}
