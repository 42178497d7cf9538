use rand::Rng;

use super::*;
use crate::testing::{enumerated_risk, lumpy_samples, seeded};

const TRIM: Trim = Trim { share: 1e-5, risk_scale: 0.01 };

fn curve_of(parts: &[Samples], grid: Grid) -> Curve {
    parts.iter().fold(Curve::no_delay(grid.side), |curve, part| {
        curve.prepared(grid).delayed(&Kernel::new(part, 0.0, f64::MAX, 0.0, grid), TRIM)
    })
}

#[test]
fn curves_enclose_the_risk_on_any_grid() {
    for (seed, mut rng) in seeded(300) {
        let parts: Vec<_> =
            (0..rng.random_range(1..5)).map(|_| lumpy_samples(&mut rng, 9)).collect();
        let (step, limit) = (rng.random_range(0.003..0.7), rng.random_range(0.0..14.0));
        let risk = enumerated_risk(&parts.iter().collect::<Vec<_>>(), limit);
        for side in [Side::Lower, Side::Upper] {
            let curve =
                curve_of(&parts, Grid { step, on_lattice: false, side, longest_kernel: 8192 });
            let position = side.sign() * limit / step;
            assert!(curve.at(position) <= side.sign() * risk, "seed {seed}, {side:?}");
            assert!(curve.coarsened().at(position / 2.0) <= side.sign() * risk, "seed {seed}");
        }
    }
}

#[test]
fn a_law_joined_to_a_curve_bounds_the_whole_path() {
    for (seed, mut rng) in seeded(300) {
        let on_lattice = seed % 2 == 0;
        let places = if on_lattice { 1 } else { 9 };
        let parts: Vec<_> = (0..4).map(|_| lumpy_samples(&mut rng, places)).collect();
        let step = if on_lattice { 0.1 } else { rng.random_range(0.003..0.5) };
        let grid = Grid { step, on_lattice, side: Side::Lower, longest_kernel: 8192 };
        let (cut, limit) = (rng.random_range(0..5), rng.random_range(0.0..14.0));
        let law = Law::new(&curve_of(&parts[..cut], grid), grid);
        let bound = law.risk_with(&curve_of(&parts[cut..], grid), limit / step);
        let risk = enumerated_risk(&parts.iter().collect::<Vec<_>>(), limit);
        assert!(bound <= risk, "seed {seed}: {bound} > {risk}");
        assert!(!on_lattice || bound > risk - 1e-4, "seed {seed}: {bound} is far below {risk}");
    }
}
