//! Holds the bound for steady traffic against the true laws.

use super::Run;
use crate::analysis::assess::Verdict;
use crate::job::runner::Runner;

use crate::model::settings::Settings;
use crate::model::{Margin, Requirement};
use crate::study::StudyError;

pub fn run(run: &mut Run, requirement: Requirement) -> Result<(), StudyError> {
    let settings = Settings { margin: Margin::STEADY, ..run.settings.clone() };
    let runner = Runner::new(&run.drawn.problem, requirement, &settings);
    let cheapest = runner.solve(&mut |_| ())?.best.ok_or(StudyError::NoPlan)?;
    let flag = |value: bool| f64::from(u8::from(value));
    let outlook = runner.assess(cheapest.plan.clone(), &drop)?.outlooks.remove(0);
    let safe = runner.safe_plan(cheapest.plan.clone(), &drop)?;

    let real = run.real_confidence(&run.locate(&cheapest.plan))?;
    let metrics = [
        ("RCL", real),
        ("bound holds", flag(real >= outlook.low)),
        ("bound/real risk", (1.0 - outlook.low) / (1.0 - real).max(1e-4)),
        ("error, points", 100.0 * (outlook.confidence - real).abs()),
        ("naive error", 100.0 * (cheapest.main.confidence.value - real).abs()),
    ];
    run.record("cheapest", &metrics);

    let real = run.real_confidence(&run.locate(&safe.certified.plan))?;
    let is_safe = safe.assessment.verdict == Verdict::Safe;
    let bound_holds = flag(real >= safe.assessment.outlooks[0].low);
    run.record("safe", &[("RCL", real), ("bound holds", bound_holds), ("offered", flag(is_safe))]);
    if is_safe {
        let premium = 100.0 * (safe.certified.cost / cheapest.cost - 1.0);
        run.record("safe", &[("met", flag(real >= requirement.target)), ("premium %", premium)]);
    }
    Ok(())
}
