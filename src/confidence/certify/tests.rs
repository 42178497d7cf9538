use rand::Rng;

use super::*;
use crate::testing::{enumerated_risk, lumpy_samples, seeded};

fn samples(delays: &[f64]) -> Samples {
    Samples::new(delays.iter().copied()).unwrap()
}

#[test]
fn every_method_encloses_the_enumerated_risk() {
    let allowed = AllowedRisk::new(0.01);
    for (seed, mut rng) in seeded(300) {
        let places = [0, 2, 12][seed as usize % 3];
        let parts: Vec<_> =
            (0..rng.random_range(1..5)).map(|_| lumpy_samples(&mut rng, places)).collect();
        let parts: Vec<_> = parts.iter().collect();
        let limit = f64::from(rng.random_range(1..14));
        let truth = enumerated_risk(&parts, limit);
        let holds = |low: f64, high: f64| low - 1e-14 <= truth && truth <= high + 1e-14;

        let whole = certify(&parts, limit, allowed, Effort::Report);
        assert!(holds(whole.low, whole.high) && whole.low == whole.high, "seed {seed}");
        let Some(sum) = Sum::new(&parts, limit) else { continue };
        let (low, high) =
            (enclose::lowest_risk(&sum, 256, allowed), enclose::highest_risk(&sum, 256, allowed));
        assert!(holds(low, high), "seed {seed}: curves");
        let rounded = transform::rounded_both_ways(&sum, 500);
        assert!(holds(*rounded.start(), *rounded.end()), "seed {seed}: rounding");
        if let (Some(step), true) = (sum.lattice_step, places < 12) {
            let exact = transform::on_lattice(&sum, step);
            assert!(
                holds(*exact.start(), *exact.end()) && exact.end() - exact.start() < 1e-9,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn equality_meets_both_the_limit_and_the_target() {
    let (tenth, fifth) = (samples(&[0.1]), samples(&[0.2]));
    assert!(certify(&[&tenth, &fifth], 0.3, AllowedRisk::new(0.0), Effort::Decide).is_feasible());

    // Both slow samples must meet for a miss: 1 in 100 exactly.
    let one_slow = Samples::from_counts([(1.0, 9), (3.0, 1)]).unwrap();
    let meets =
        |risk| certify(&[&one_slow, &one_slow], 4.0, AllowedRisk::new(risk), Effort::Decide).meets;
    assert_eq!((meets(0.01), meets(0.009999999999)), (Some(true), Some(false)));
}

#[test]
fn a_tie_is_settled_when_the_combinations_outnumber_any_integer() {
    let coin = Samples::from_counts([(0.0, 500), (1.0, 500)]).unwrap();
    let certificate = certify(&[&coin; 201], 100.0, AllowedRisk::new(0.5), Effort::Decide);
    assert_eq!(certificate, Certificate { low: 0.5, high: 0.5, meets: Some(true) });
}

#[test]
fn one_possible_miss_fails_a_target_of_one() {
    let rare = Samples::from_counts([(1.0, 999_999), (2.0, 1)]).unwrap();
    assert_eq!(
        certify(&[&rare; 40], 79.0, AllowedRisk::new(0.0), Effort::Decide).meets,
        Some(false)
    );
}

#[test]
fn long_paths_off_any_lattice_are_reported_to_a_few_parts_in_a_thousand() {
    let mut rng = crate::numeric::random::seeded(1);
    let parts: Vec<_> =
        (0..20).map(|_| Samples::new((0..300).map(|_| rng.random::<f64>())).unwrap()).collect();
    let found =
        certify(&parts.iter().collect::<Vec<_>>(), 13.0, AllowedRisk::new(0.05), Effort::Report);
    assert!(found.is_feasible() && found.high / found.low < 1.01, "{found:?}");
    assert!((0.005..0.02).contains(&found.risk()), "{found:?}");
}

#[test]
fn a_spike_that_takes_the_whole_allowance_and_hardly_ever_fits_meets_the_target() {
    let mut rng = crate::numeric::random::seeded(1);
    let mut delay = || f64::from(rng.random_range(1000..5000)) / 1000.0;
    let mut parts: Vec<_> =
        (0..12).map(|_| Samples::new((0..100).map(|_| delay())).unwrap()).collect();
    parts.push(Samples::from_counts([(1.0, 99), (60.0, 1)]).unwrap());
    let parts: Vec<_> = parts.iter().collect();
    for limit in 70..80 {
        let found = certify(&parts, f64::from(limit), AllowedRisk::new(0.01), Effort::Decide);
        assert!(found.is_feasible() && found.high <= 0.01, "{limit} ms: {found:?}");
    }
}

#[test]
fn a_transform_that_drops_faint_tails_still_encloses_the_exact_count() {
    let allowed = AllowedRisk::new(0.01);
    for (seed, mut rng) in seeded(10) {
        let mut delay = || f64::from(rng.random_range(0..12));
        let parts: Vec<_> = (0..150).map(|_| samples(&[delay(), delay(), delay()])).collect();
        let parts: Vec<_> = parts.iter().collect();
        let mean: f64 = parts.iter().map(|part| part.mean()).sum();
        let sum = Sum::new(&parts, mean.round() + 60.0 * (seed as f64 - 5.0)).unwrap();
        let (truth, found) =
            (count::exactly(&sum, allowed).risk(), transform::on_lattice(&sum, decimal::ONE));
        assert!(found.contains(&truth) && found.end() - found.start() < 1e-10, "seed {seed}");
    }
}

#[test]
fn one_transform_brackets_a_long_paths_delay_as_the_certifier_confirms() {
    let allowed = AllowedRisk::new(0.01);
    for (places, width) in [(2, 0.0101), (11, 1.0)] {
        let (rng, scale) = (&mut crate::numeric::random::seeded(3), 10_f64.powi(places));
        let mut part = |_| {
            Samples::new((0..8).map(|_| (rng.random_range(1.0..3.0) * scale).round() / scale))
                .unwrap()
        };
        let all: Vec<Samples> = (0..200).map(&mut part).collect();
        let parts: Vec<&Samples> = all.iter().collect();
        let around = around_least_limit(&parts, 600.0, allowed).unwrap();
        let [misses, meets] = [around.misses, around.meets].map(decimal::from_ticks);
        let verdicts =
            [misses, meets].map(|limit| certify(&parts, limit, allowed, Effort::Decide).meets);
        assert_eq!((verdicts, around.is_exact), ([Some(false), Some(true)], places == 2));
        assert!(meets - misses < width, "{misses} to {meets}");
    }
}
