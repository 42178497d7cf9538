//! Holds predictions for new traffic against the true laws.

use super::Run;
use crate::analysis::assess::Verdict;
use crate::job::runner::Runner;
use crate::job::{Task, Update};
use crate::model::Requirement;
use crate::study::StudyError;

pub fn run(run: &mut Run, requirement: Requirement) -> Result<(), StudyError> {
    let settings = run.settings.clone();
    let runner = Runner {
        problem: &run.drawn.problem,
        requirement,
        settings: &settings,
        threads: 1,
        cancel: None,
    };
    let cheapest = runner.solve(&mut |_| ())?.best.ok_or(StudyError::NoPlan)?;
    let flag = |value: bool| f64::from(u8::from(value));
    for update in runner.collect(Task::Assess { plan: cheapest.plan.clone(), find_safe: true })? {
        match update {
            Update::Assessment(assessment) => {
                let real = run.real_confidence(&run.locate(&cheapest.plan))?;

                let metrics = [
                    ("RCL", real),
                    ("bound holds", flag(real >= assessment.low)),
                    ("bound/real risk", (1.0 - assessment.low) / (1.0 - real).max(1e-4)),
                    ("error, points", 100.0 * (assessment.confidence - real).abs()),
                    ("naive error", 100.0 * (cheapest.main.confidence.value - real).abs()),
                ];
                run.record("cheapest", &metrics);
            }
            Update::Safest { certified, assessment } => {
                let (real, safe) = (
                    run.real_confidence(&run.locate(&certified.plan))?,
                    assessment.verdict == Verdict::Safe,
                );
                run.record(
                    "safe",
                    &[
                        ("RCL", real),
                        ("bound holds", flag(real >= assessment.low)),
                        ("offered", flag(safe)),
                    ],
                );
                if safe {
                    run.record(
                        "safe",
                        &[
                            ("met", flag(real >= requirement.target)),
                            ("premium %", 100.0 * (certified.cost / cheapest.cost - 1.0)),
                        ],
                    );
                }
            }
            _ => {}
        }
    }
    Ok(())
}
