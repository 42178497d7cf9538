//! The paper's ten sizes and its limits for them.

use super::generate::{Family, Size, World};
use crate::compile;
use crate::model::deadline::Deadline;
use crate::model::settings::Settings;
use crate::model::{Problem, Requirement};
use crate::numeric::random::mix;
use crate::search::{Tester, safest};
use crate::study::StudyError;

pub const TARGET: f64 = 0.99;
const MOST_DRAWS: u64 = 500;

pub struct Benchmark {
    pub name: &'static str,
    pub size: Size,
    lab_limits: [f64; 2],
    app_limits: [f64; 2],
}

const fn benchmark(
    name: &'static str,
    [segments, options, samples]: [usize; 3],
    lab: [u8; 2],
    app: [u8; 2],
) -> Benchmark {
    let size = Size { segments, options, samples };
    Benchmark {
        name,
        size,
        lab_limits: [lab[0] as f64, lab[1] as f64],
        app_limits: [app[0] as f64, app[1] as f64],
    }
}

pub static BENCHMARKS: [Benchmark; 10] = [
    benchmark("ss1", [3, 5, 30], [11, 14], [21, 27]),
    benchmark("ss2", [4, 5, 30], [18, 26], [47, 49]),
    benchmark("ss3", [5, 5, 30], [11, 20], [27, 38]),
    benchmark("ss4", [5, 10, 30], [10, 16], [16, 27]),
    benchmark("ls1", [10, 10, 500], [19, 23], [32, 37]),
    benchmark("ls2", [10, 20, 500], [12, 15], [13, 16]),
    benchmark("ls3", [20, 10, 500], [25, 32], [43, 48]),
    benchmark("ls4", [30, 10, 500], [43, 52], [58, 70]),
    benchmark("ls5", [40, 10, 500], [55, 63], [85, 95]),
    benchmark("ls6", [50, 10, 500], [63, 75], [91, 100]),
];

pub struct Drawn {
    #[cfg_attr(target_arch = "wasm32", expect(dead_code, reason = "examples are never judged"))]
    pub world: World,
    pub problem: Problem,
}

impl Benchmark {
    /// The tighter one first. Our own families get limits that leave a real choice.
    pub fn limits(&self, family: Family) -> [f64; 2] {
        let segments = self.size.segments as f64;
        match family {
            Family::Lab => self.lab_limits,
            Family::App => self.app_limits,
            Family::Heavy | Family::Drifting => {
                [1.0, 1.3].map(|room| (room * (2.2 * segments + 5.0 * segments.sqrt())).round())
            }
            Family::Spiky => [4.5, 5.5].map(|each| each * segments + 25.0),
            Family::Tight => {
                [3.9, 4.1].map(|each| (each * segments + 3.5 * segments.sqrt()).round())
            }
            Family::Bursty => {
                [1.0, 1.3].map(|room| (room * (2.2 * segments + 2.0 * segments.sqrt())).round())
            }
        }
    }

    /// The seed's first draw in which a plan is found for the tighter limit, as in the paper's own
    /// instances.
    pub fn draw(&self, family: Family, seed: u64) -> Result<Drawn, StudyError> {
        let requirement = Requirement::new(self.limits(family)[0], TARGET)?;
        let seed =
            self.name.bytes().fold(mix(seed, family as u64), |hash, byte| mix(hash, byte.into()));
        for attempt in 0..MOST_DRAWS {
            let world = World::random(family, self.size, mix(seed, attempt));
            let problem = world.measure(self.size.samples, mix(seed, attempt))?;
            let instance = compile::instance(&problem, requirement, &Settings::default());
            let mut tester = Tester::convolving(&instance, Deadline::never());
            safest::climb(&mut tester, instance.cheapest_plan(), instance.allowed.value);
            if tester.cheapest_certified(f64::MAX).is_some() {
                return Ok(Drawn { world, problem });
            }
        }
        Err(StudyError::NoFeasibleDraw {
            draws: MOST_DRAWS,
            case: format!("{}-{}", family.name(), self.name),
        })
    }
}
