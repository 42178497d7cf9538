use super::*;
use crate::search::proof::Share;
use crate::testing::{enumerated_risk, every_plan, lumpy_instance, seeded};

#[test]
fn bounds_come_close_to_every_sketched_point_and_never_pass_the_cheapest_plan() {
    let mut unproven = 0;
    for seed in 0..6 {
        let instance = &crate::testing::smooth_instance(seed, 4);
        let band = Band { loosest: AllowedRisk::new(0.3), tightest: AllowedRisk::new(0.001) };
        let mut points = Vec::new();
        let report = &mut |point| merge(&mut points, point);
        let (known, floors) = (Vec::new(), Vec::new());
        let mut tracer = Tracer { instance, known, floors, allowed: band.loosest, report };
        (0..=4).for_each(|part| tracer.sketch(band.at(f64::from(part) / 4.0), Deadline::never()));
        tracer.bound(Deadline::never());
        let rate = |plan: &Plan| {
            (instance.cost(plan), certify_plan(instance, plan, Effort::Estimate).high)
        };
        let plans: Vec<(f64, f64)> = every_plan(instance).iter().map(rate).collect();
        for point in &points {
            let reaching =
                plans.iter().filter(|plan| plan.1 <= 1.0 - point.certified.main.confidence.high);
            assert!(reaching.clone().all(|plan| plan.0 >= point.lower_bound - 1e-9), "seed {seed}");
            assert!(point.gap() < 0.005, "seed {seed}: {}", point.gap());
            unproven += u32::from(!point.proven);
        }
    }
    assert!(unproven > 10, "{unproven}");
}

#[test]
fn the_stairs_are_those_of_enumeration_however_the_band_is_shared() {
    for (seed, mut rng) in seeded(150) {
        let instance = lumpy_instance(&mut rng, [0, 2, 12][seed as usize % 3]);
        let band = Band { loosest: AllowedRisk::new(0.5), tightest: AllowedRisk::new(0.01) };
        let (mut points, count) = (Vec::new(), 1 + seed as usize % 2);
        for index in 0..count {
            let part = band.part(Share { index, count });
            assert!(
                trace(&instance, part, Deadline::never(), &mut |point| merge(&mut points, point)),
                "seed {seed}"
            );
        }

        let rate = |plan: &Plan| {
            (instance.cost(plan), enumerated_risk(&instance.samples(plan), instance.limit))
        };
        let mut plans: Vec<(f64, f64)> =
            every_plan(&instance).iter().map(rate).filter(|plan| plan.1 <= 0.5).collect();
        plans.sort_by(|a, b| a.partial_cmp(b).unwrap());
        let mut stairs: Vec<(f64, f64)> = Vec::new();
        for plan in plans {
            if stairs.last().is_none_or(|last| plan.1 < last.1 && last.1 > 0.01) {
                stairs.push(plan);
            }
        }
        let found: Vec<_> = points
            .iter()
            .filter(|point| point.proven)
            .map(|point| rate(&instance.locate(&point.certified.plan).unwrap()))
            .collect();
        assert_eq!(found, stairs, "seed {seed}");
    }
}

#[test]
fn an_unproven_plan_is_a_stair_only_if_it_is_surely_more_confident() {
    let instance = &crate::testing::smooth_instance(0, 2);
    let point = |item: usize, low: f64, high: f64| {
        let mut certified = CertifiedPlan::new(instance, &[item, 0], Effort::Decide);
        certified.cost = item as f64;
        certified.main.confidence =
            crate::analysis::Confidence { value: (low + high) / 2.0, low, high };
        Point { certified, proven: low == high, lower_bound: 0.0 }
    };
    let mut points = Vec::new();
    for one in [point(0, 0.9, 0.9), point(1, 0.899, 0.903), point(2, 0.9005, 0.901)] {
        merge(&mut points, one);
    }
    assert_eq!(points.iter().map(|one| one.certified.cost).collect::<Vec<_>>(), [0.0, 2.0]);
}
