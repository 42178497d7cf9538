use std::sync::Arc;

use rand::Rng;

use super::safe::Assessed;
use super::*;
use crate::model::{Requirement, Samples};
use crate::numeric::random;
use crate::search::{Tester, improve};
use crate::study::cases::BENCHMARKS;
use crate::study::generate::{Family, Size, World};
use crate::study::judge::Judge;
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

/// 100 delays from `range`, each held for 20 packets.
fn held(range: std::ops::Range<f64>) -> Samples {
    let mut rng = random::seeded(1);
    Samples::new((0..100).flat_map(|_| [rng.random_range(range.clone()); 20])).unwrap()
}

#[test]
fn samples_in_runs_are_too_few_only_with_little_room_to_spare() {
    let tight = assessed(held(1.0..4.9), 0.99);
    assert_eq!((tight.verdict, tight.delay_high), (Verdict::TooFewSamples, None));
    assert!((50.0..200.0).contains(&tight.evidence[0].chances), "{:?}", tight.evidence);
    let roomy = assessed(held(1.0..2.0), 0.99);
    assert_eq!(roomy.verdict, Verdict::Safe);
    assert!(
        roomy.delay > Some(1.9) && roomy.delay <= roomy.delay_high && roomy.delay_high < Some(2.6)
    );
}

#[test]
fn one_sample_bears_no_nines() {
    let found = assessed(Samples::new([1.0]).unwrap(), 0.99);
    assert_eq!((found.confidence, found.delay), (0.75, None));
}

#[test]
fn a_rising_delay_is_at_risk_where_the_same_delays_in_any_order_are_safe() {
    let mut rng = random::seeded(1);
    let mut delays: Vec<f64> =
        (0..6000).map(|at| 2.0 + f64::from(at) / 3000.0 + rng.random_range(0.0..0.6)).collect();
    let rising = assessed(Samples::new(delays.clone()).unwrap(), 0.99);
    let Behaviour::Unsteady { margin_ms } = rising.evidence[0].behaviour else { panic!() };
    assert!(rising.verdict == Verdict::AtRisk && (0.6..0.8).contains(&margin_ms), "{margin_ms}");
    assert!(rising.delay_high > Some(5.0));

    rand::seq::SliceRandom::shuffle(&mut delays[..], &mut rng);
    let shuffled = assessed(Samples::new(delays.clone()).unwrap(), 0.99);
    assert_eq!(
        (shuffled.verdict, shuffled.evidence[0].behaviour),
        (Verdict::Safe, Behaviour::Steady)
    );
    delays.sort_by(f64::total_cmp);
    assert_eq!(
        assessed(Samples::new(delays).unwrap(), 0.99).evidence[0].behaviour,
        Behaviour::Unordered
    );
}

#[test]
fn one_outage_counts_for_more_than_as_many_scattered_losses() {
    let with_losses = |is_lost: fn(usize) -> bool| {
        let delay = |at: usize| if is_lost(at) { f64::INFINITY } else { 1.0 };
        assessed(Samples::new((0..30_000).map(delay)).unwrap(), 0.99).verdict
    };
    assert_eq!(with_losses(|at| at % 300 == 7), Verdict::Safe);
    assert_eq!(with_losses(|at| (9000..9100).contains(&at)), Verdict::AtRisk);
}

#[test]
fn steady_samples_are_seldom_taken_for_drift() {
    let unsteady = seeded(300).filter(|(seed, rng)| {
        let rng = &mut rng.clone();
        let delays = Family::App.law(rng).draw([30, 500, 5000][*seed as usize % 3], rng);
        steadiness::is_unsteady(&Samples::new(delays).unwrap())
    });
    assert!(unsteady.count() <= 2);
}

#[test]
fn on_drifting_delays_the_bound_holds_and_safe_plans_are_safe() {
    let (mut naive, mut bounded, mut offered, mut truly_safe) = (0, 0, 0, 0);
    for (seed, _) in seeded(20) {
        let world =
            World::random(Family::Drifting, Size { segments: 3, options: 5, samples: 0 }, seed);
        let problem = world.measure(2000, seed).unwrap();
        let instance = Instance::new(&problem, Requirement::new(14.0, 0.95).unwrap());
        let mut tester = Tester::convolving(&instance, Deadline::never());
        improve::run(&mut tester, &instance.cheapest_plan());
        let plan = tester.shortlist.cheapest[0].plan.clone();
        let real = |plan: &[usize]| Judge::new(&world, 14.0).confidence(plan).unwrap();
        let assessor = Assessor::new(&instance, 1);
        let assessment = assessor.assess(&plan, Deadline::never(), &mut |_| ());
        naive += u32::from(1.0 - risk(&instance, &plan) <= real(&plan));
        bounded += u32::from(assessment.low <= real(&plan));
        let safe =
            safe::find(&assessor, Assessed { plan, assessment }, Deadline::never(), &mut |_| ());
        let is_offered = safe.assessment.verdict == Verdict::Safe;
        offered += u32::from(is_offered);
        truly_safe += u32::from(is_offered && real(&safe.plan) >= 0.95);
    }
    assert!(
        naive < 15 && bounded >= 18 && offered >= 14 && truly_safe + 1 >= offered,
        "{naive} {bounded} {offered} {truly_safe}"
    );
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

#[test]
fn an_option_that_looks_steady_among_unsteady_ones_gets_their_margin() {
    let calm: Vec<f64> = (0..900).map(|at| 2.0 + f64::from(at * 7 % 10) / 10.0).collect();
    let rising: Vec<f64> =
        calm.iter().zip(0..).map(|(delay, at)| delay * (1.0 + f64::from(at / 300) / 2.0)).collect();
    let assess = |other: &[f64]| {
        let options = [(1.0, &calm[..]), (2.0, other), (3.0, other)];
        let instance = crate::testing::instance(&[&options], 3.0, 0.95);
        let found = Assessor::new(&instance, 1).assess(&[0], Deadline::never(), &mut |_| ());
        (found.evidence[0].behaviour, found.verdict)
    };
    assert_eq!(assess(&calm), (Behaviour::Steady, Verdict::Safe));
    assert_eq!(assess(&rising), (Behaviour::Suspect, Verdict::AtRisk));
}
