//! Experiments on the evaluators.

use rand::Rng;

use super::Run;
use crate::analysis::assess::hoeffding_samples;
use crate::confidence::certify::{Effort, certify_plan};
use crate::confidence::screening::Screen;
use crate::confidence::{Evaluator, MonteCarlo};
use crate::job::runner::stopwatch;
use crate::model::deadline::Deadline;
use crate::model::settings::Evaluation;
use crate::model::{AllowedRisk, Plan};
use crate::numeric::random;
use crate::search::{Tester, improve};
use crate::study::StudyError;

const SCREENED_PLANS: usize = 10_000;
/// Monte Carlo takes as long on any plan, so a few give its time for all.
const TIMED_PLANS: usize = 10;

/// Each evaluator on a plan near the target, against that plan's exact confidence.
pub fn accuracy(run: &mut Run) -> Result<(), StudyError> {
    let mut tester = Tester::convolving(&run.instance, Deadline::never());
    improve::run(&mut tester, &run.instance.cheapest_plan());
    let plan = tester.cheapest_certified(f64::MAX).ok_or(StudyError::NoPlan)?;
    drop(tester);
    let truth = certify_plan(&run.instance, &plan, Effort::Report).risk();
    let (single, only) = (run.instance.only(&plan), vec![0; plan.len()]);
    let by_draws = (2..=6)
        .map(|power| (format!("10^{power} draws"), Evaluation::MonteCarlo, 10_u32.pow(power)));
    let others = [Evaluation::Convolution, Evaluation::Bernstein, Evaluation::Hoeffding]
        .map(|kind| (format!("{kind:?}"), kind, 1));
    for (variant, evaluator, draws) in by_draws.chain(others) {
        let clock = stopwatch();
        let risk = evaluator
            .build(&single, draws, random::stream(run.settings.seed, draws.into()))?
            .risk(&only, &[]);
        run.record(
            &variant,
            &[
                ("ECL", 1.0 - risk),
                ("error, points", 100.0 * (risk - truth).abs()),
                ("seconds", clock()),
            ],
        );
    }
    Ok(())
}

/// Random plans under limits from half the case's own upwards.
pub fn screening(run: &mut Run) -> Result<(), StudyError> {
    let mut random = random::seeded(run.settings.seed);
    let mut draw_plan =
        || run.instance.decisions.iter().map(|items| random.random_range(0..items.len())).collect();
    let plans: Vec<Plan> = (0..SCREENED_PLANS).map(|_| draw_plan()).collect();
    let (mut plain, clock) =
        (MonteCarlo::new(&run.instance, run.settings.draws, random), stopwatch());
    for plan in &plans[..TIMED_PLANS] {
        std::hint::black_box(plain.risk(plan, &[]));
    }
    let per_plan = clock() / TIMED_PLANS as f64;
    for factor in [0.5, 1.0, 1.5, 2.0, 2.5, 3.0] {
        let instance = run
            .instance
            .with_limit((run.instance.limit * factor).floor())
            .with_allowed(AllowedRisk::new(0.01));
        let clock = stopwatch();
        let screen = Screen::new(&instance);
        let passed = plans.iter().filter(|plan| screen.proven_risk(plan).is_none()).count();
        let (with, without) =
            (clock() + per_plan * passed as f64, per_plan * SCREENED_PLANS as f64);
        let screened = (SCREENED_PLANS - passed) as f64;
        let metrics = [
            ("screened", screened),
            ("plain, s", without),
            ("accelerated, s", with),
            ("speed-up", without / with),
        ];
        run.record(&format!("limit {}", instance.limit), &metrics);
    }
    Ok(())
}

pub fn sample_sizes(run: &mut Run) -> Result<(), StudyError> {
    // The paper gives no parameters for Alamo's bound; this constant reproduces its row.
    const ALAMO: f64 = 78.6134;
    run.template.case = "any".into();
    for error in [5e-2, 5e-3, 5e-4, 5e-5] {
        let chernoff = hoeffding_samples(error / std::f64::consts::SQRT_2);
        let metrics = [
            ("Hoeffding", hoeffding_samples(error) as f64),
            ("Chernoff", chernoff as f64),
            ("Alamo", (ALAMO / error).ceil()),
        ];
        run.record(&format!("ε = {}", crate::numeric::display::exact_percent(error)), &metrics);
    }
    Ok(())
}
