//! Experiments that compare searches.

use super::Run;
use crate::confidence::certify::{Effort, certify_plan};
use crate::job::runner::stopwatch;
use crate::job::{Status, Trial};
use crate::model::Plan;
use crate::model::deadline::Deadline;
use crate::model::settings::Output;
use crate::model::settings::{Method, Settings};
use crate::numeric::random::{self, Random};
use crate::search::baselines::evolution::{self, Breeding};
use crate::search::baselines::greedy;
use crate::search::ddals::{self, Ablation, Parameters};
use crate::search::{Shortlist, Tester};
use crate::study::StudyError;
use crate::study::cases::TARGET;

/// The paper counts a plan as really feasible above this, to allow for its own estimate's error.
const PAPER_FEASIBLE: f64 = 0.985;

struct Searched {
    shortlist: Shortlist,
    evaluations: u64,
    seconds: f64,
}

impl Searched {
    fn cost(&self) -> Option<f64> {
        self.shortlist.cheapest.first().map(|best| best.cost)
    }
}

fn flag(value: bool) -> f64 {
    f64::from(u8::from(value))
}

fn search(
    run: &Run,
    method: impl FnOnce(&mut Tester, &mut Random),
) -> Result<Searched, StudyError> {
    let (settings, clock) = (&run.settings, stopwatch());
    let evaluator = settings.evaluator.build(
        &run.instance,
        settings.draws,
        random::stream(settings.seed, 1),
    )?;
    let mut tester =
        Tester::new(&run.instance, evaluator, Deadline::after(settings.time_limit, &clock));
    method(&mut tester, &mut random::seeded(settings.seed));
    Ok(Searched { shortlist: tester.shortlist, evaluations: tester.evaluations, seconds: clock() })
}

fn ddals(run: &Run, parameters: Parameters) -> Result<Searched, StudyError> {
    search(run, |tester, random| ddals::run(tester, parameters, random))
}

/// The paper's columns, averaged over `plans`: cost, evaluation times, estimated and real
/// confidence level, and feasible solution ratio. `met` is the share that really meets the target.
fn record_plans(
    run: &mut Run,
    variant: &str,
    plans: &[Plan],
    evaluations: u64,
    seconds: f64,
) -> Result<(), StudyError> {
    let real: Vec<f64> =
        plans.iter().map(|plan| run.real_confidence(plan)).collect::<Result<_, _>>()?;
    let mean =
        |of: &dyn Fn(usize) -> f64| (0..plans.len()).map(of).sum::<f64>() / plans.len() as f64;
    if !plans.is_empty() {
        let metrics = [
            ("C", mean(&|index| run.instance.exact_cost(&plans[index]))),
            ("ET", evaluations as f64),
            (
                "ECL",
                mean(&|index| {
                    1.0 - certify_plan(&run.instance, &plans[index], Effort::Estimate).risk()
                }),
            ),
            ("RCL", mean(&|index| real[index])),
            ("FSR", mean(&|index| flag(real[index] > PAPER_FEASIBLE))),
            ("met", mean(&|index| flag(real[index] >= TARGET))),
        ];
        run.record(variant, &metrics);
    }
    run.record(variant, &[("seconds", seconds), ("found", flag(!plans.is_empty()))]);
    Ok(())
}

fn record_output(
    run: &mut Run,
    variant: &str,
    searched: &Searched,
    output: Output,
) -> Result<(), StudyError> {
    let ranked = output.ranking(&searched.shortlist, run.instance.allowed.value).into_iter();
    let plans: Vec<Plan> = ranked
        .take(if output == Output::V3 { Output::GROUP } else { 1 })
        .map(|listed| listed.plan.clone())
        .collect();
    record_plans(run, variant, &plans, searched.evaluations, searched.seconds)
}

/// A method as `ddals solve` runs it. One that refuses the case is recorded as unfinished.
fn record_method(run: &mut Run, method: Method) -> Result<(), StudyError> {
    let trial =
        Trial::run(&run.instance, &Settings { method, ..run.settings.clone() }, &stopwatch());
    let Ok(outcome) = trial.outcome else {
        run.record(method.label(), &[("finished", 0.0)]);
        return Ok(());
    };
    let plans: Vec<Plan> = outcome.best.into_iter().map(|best| run.locate(&best.plan)).collect();
    record_plans(run, method.label(), &plans, outcome.evaluations, trial.seconds)?;
    let finished =
        if method == Method::Auto { outcome.status == Status::Optimal } else { !outcome.timed_out };
    run.record(method.label(), &[("finished", flag(finished))]);
    Ok(())
}

pub fn main(run: &mut Run) -> Result<(), StudyError> {
    let (lambda, own) = (run.settings.lambda, ddals(run, Parameters::from(&run.settings))?);
    record_output(
        run,
        "Greedy",
        &search(run, |tester, _| greedy::run(tester, lambda))?,
        Output::O,
    )?;
    for (variant, breeding) in [("GA", Breeding::Genetic), ("EDA", Breeding::Distribution)] {
        let bred = search(run, |tester, random| {
            evolution::run(tester, breeding, lambda, own.evaluations, random)
        })?;
        record_output(run, variant, &bred, Output::O)?;
    }
    for output in Output::ALL {
        record_output(run, &format!("DDALS({output:?})"), &own, output)?;
    }
    record_method(run, Method::Auto)
}

pub fn models(run: &mut Run) -> Result<(), StudyError> {
    [Method::Ddals, Method::Gdso, Method::Dro, Method::BruteForce]
        .into_iter()
        .try_for_each(|method| record_method(run, method))
}

/// Records each variant's cost, and by how many percent it is above the paper's settings'.
fn record_variants(
    run: &mut Run,
    variants: impl IntoIterator<Item = (String, Parameters)>,
) -> Result<(), StudyError> {
    let original = ddals(run, Parameters::from(&run.settings))?.cost();
    for (variant, parameters) in variants {
        let searched = ddals(run, parameters)?;
        if let Some((cost, original)) = searched.cost().zip(original) {
            run.record(&variant, &[("C", cost), ("PDR %", 100.0 * (cost / original - 1.0))]);
        }
        run.record(
            &variant,
            &[("ET", searched.evaluations as f64), ("found", flag(searched.cost().is_some()))],
        );
    }
    Ok(())
}

pub fn ablation(run: &mut Run) -> Result<(), StudyError> {
    let variants = [
        ("DDALS", None),
        ("r-CP", Some(Ablation::RandomConstruction)),
        ("no-LSS", Some(Ablation::NoLocalSwap)),
        ("no-Degrade", Some(Ablation::NoDegrade)),
        ("no-FSS", Some(Ablation::NoFurtherSwap)),
    ];
    let paper = Parameters::from(&run.settings);
    record_variants(
        run,
        variants.map(|(name, ablation)| (name.into(), Parameters { ablation, ..paper })),
    )
}

pub fn lambda(run: &mut Run) -> Result<(), StudyError> {
    let paper = Parameters::from(&run.settings);
    record_variants(
        run,
        (0..=10).map(|lambda| {
            (format!("λ = {lambda}"), Parameters { lambda: f64::from(lambda), ..paper })
        }),
    )
}

pub fn iterations(run: &mut Run) -> Result<(), StudyError> {
    let paper = Parameters::from(&run.settings);
    record_variants(
        run,
        [1, 5, 10, 20, 30, 50, 100].map(|iterations| {
            (format!("{iterations} iterations"), Parameters { iterations, ..paper })
        }),
    )
}
