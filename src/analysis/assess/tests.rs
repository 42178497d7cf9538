use rand::Rng;

use super::safe::Assessed;
use super::*;
use crate::model::{Requirement, Samples};
use crate::study::cases::BENCHMARKS;
use crate::study::generate::{Family, Judge};
use crate::testing::{instance, seeded};

/// One option with these samples, under a limit of 5 ms.
fn assessed(samples: Samples, target: f64) -> Assessment {
    let samples = Arc::new(samples);
    let single = instance(&[&[(1.0, &[1.0])]], 5.0, target).with_samples(|_| samples.clone());
    Assessor::new(&single, 1).assess(&[0], Deadline::never(), &mut |_| ())
}

fn counts(on_time: u64, lost: u64) -> Samples {
    Samples::from_counts([(1.0, on_time), (f64::INFINITY, lost)]).unwrap()
}

#[test]
fn five_nines_from_thirty_samples_are_never_safe() {
    let found = assessed(Samples::new([1.0; 30]).unwrap(), 0.99999);
    assert_eq!((found.verdict, found.shortfalls[0].more), (Verdict::TooFewSamples, Some(300_000)));
    assert!((found.low - 0.905).abs() < 0.001, "{}", found.low);
    assert_eq!(assessed(counts(1 << 40, 0), 1.0).verdict, Verdict::TooFewSamples);
}

#[test]
fn the_same_share_of_losses_is_safe_only_with_enough_packets() {
    assert_eq!(assessed(counts(497, 3), 0.99).verdict, Verdict::AtRisk);
    assert_eq!(assessed(counts(49_700, 300), 0.99).verdict, Verdict::Safe);
    assert_eq!(
        assessed(counts(49_700, 300).with_measured(Some(500)), 0.99).verdict,
        Verdict::AtRisk
    );
    let unknown = assessed(counts(49_700, 300).with_measured(None), 0.99);
    assert_eq!((unknown.verdict, unknown.low), (Verdict::TooFewSamples, 0.0));
}

#[test]
fn the_bound_on_a_loss_rate_lies_between_the_exact_one_and_twice_that() {
    // Clopper and Pearson's one-sided 95% limits for 1,000 packets.
    for (lost, exact) in [(0, 0.00299), (1, 0.00474), (3, 0.00774), (10, 0.0169), (50, 0.0629)] {
        let bound = 1.0 - assessed(counts(1000 - lost, lost), 0.9).low;
        assert!(exact * 0.98 <= bound && bound < exact * 2.0, "{lost} lost: {bound}");
    }
}

#[test]
fn samples_in_runs_count_for_less() {
    let mut rng = random::seeded(1);
    let held = Samples::new((0..100).flat_map(|_| [rng.random_range(1.0..2.0); 20])).unwrap();
    let found = assessed(held, 0.99);
    assert_eq!(found.verdict, Verdict::TooFewSamples);
    assert!((50..200).contains(&found.correlated[0].effective), "{:?}", found.correlated);
}

#[test]
fn selection_is_corrected_for_and_safe_plans_hold_under_the_true_laws() {
    let (mut naive_error, mut error, mut bounded, mut truly_safe) = (0.0, 0.0, 0, 0);
    for (seed, _) in seeded(12) {
        let drawn = BENCHMARKS[4].draw(Family::App, seed).unwrap();
        let (instance, judge) = (
            Instance::new(&drawn.problem, Requirement::new(37.0, 0.99).unwrap()),
            Judge::new(&drawn.world, 37.0),
        );
        let mut tester = Tester::convolving(&instance, Deadline::never());
        improve::run(&mut tester, &instance.cheapest_plan());
        let cheapest = tester.shortlist.cheapest[0].clone();
        let assessor = Assessor::new(&instance, 1);
        let (assessment, real) = (
            assessor.assess(&cheapest.plan, Deadline::never(), &mut |_| ()),
            judge.confidence(&cheapest.plan).unwrap(),
        );
        naive_error += (1.0 - cheapest.risk - real).abs();
        error += (assessment.confidence - real).abs();
        bounded += u32::from(assessment.low <= real);

        let safe = safe::find(
            &assessor,
            Assessed { plan: cheapest.plan, assessment },
            Deadline::never(),
            &mut |_| (),
        );
        truly_safe += u32::from(
            safe.assessment.verdict == Verdict::Safe
                && judge.confidence(&safe.plan).unwrap() >= 0.99,
        );
    }
    assert!(
        error < naive_error && bounded >= 10 && truly_safe >= 9,
        "{error} against {naive_error}, {bounded}, {truly_safe}"
    );
}
