//! The example of a rollout: twelve sites with their own access, and one core and hosting for all.

use super::law::{Kind, Law};
use crate::model::{Choice, ModelError, Problem, Samples, Segment};
use crate::numeric::random::{self, Random};

const SAMPLES: usize = 1000;
const TERM_MONTHS: f64 = 60.0;

struct Site {
    name: &'static str,
    /// How many times the usual delay its radio has.
    load: f64,
    /// And how many times the usual length its backhaul.
    distance: f64,
}

const fn site(name: &'static str, load: f64, distance: f64) -> Site {
    Site { name, load, distance }
}

const SITES: [Site; 12] = [
    site("Airport", 1.3, 0.8),
    site("Brewery", 0.8, 0.7),
    site("Depot", 0.7, 1.1),
    site("Foundry", 1.5, 1.0),
    site("Harbour", 1.1, 1.4),
    site("Hospital", 1.0, 0.6),
    site("Mine", 1.7, 2.0),
    site("Paper mill", 0.9, 1.6),
    site("Quarry", 0.7, 1.9),
    site("Rail yard", 1.0, 1.0),
    site("Refinery", 1.2, 1.3),
    site("Warehouse", 0.6, 0.8),
];

/// Its delays in ms, and its prices.
struct Offer {
    name: &'static str,
    mean: f64,
    deviation: f64,
    one_off: f64,
    monthly: f64,
}

const fn offer(
    name: &'static str,
    [mean, deviation]: [f64; 2],
    [one_off, monthly]: [f64; 2],
) -> Offer {
    Offer { name, mean, deviation, one_off, monthly }
}

const RADIO: [Offer; 3] = [
    offer("Public 5G", [6.0, 1.9], [0.0, 250.0]),
    offer("Priority slice", [4.0, 1.0], [2000.0, 600.0]),
    offer("Private cell", [2.2, 0.4], [48000.0, 200.0]),
];
const BACKHAUL: [Offer; 3] = [
    offer("Microwave", [3.4, 0.9], [9000.0, 40.0]),
    offer("Metro Ethernet", [2.0, 0.45], [1500.0, 380.0]),
    offer("Own fibre", [0.6, 0.05], [36000.0, 60.0]),
];
const CORE: [Offer; 3] = [
    offer("Central", [5.0, 0.9], [0.0, 900.0]),
    offer("Regional", [2.6, 0.5], [20000.0, 1900.0]),
    offer("Edge", [1.0, 0.2], [190000.0, 2200.0]),
];
const HOSTING: [Offer; 3] = [
    offer("Public cloud", [6.0, 1.5], [0.0, 1500.0]),
    offer("Colocation", [3.0, 0.7], [30000.0, 2600.0]),
    offer("Own servers", [1.4, 0.3], [240000.0, 1200.0]),
];

/// With all delays `scale` times as long.
fn segment(
    name: &str,
    offers: &[Offer],
    scale: f64,
    random: &mut Random,
) -> Result<Segment, ModelError> {
    let choice = |own: &Offer| {
        let law = Law {
            kind: Kind::Gamma,
            mean: scale * own.mean,
            var: (scale * own.deviation).powi(2),
            retransmits: false,
        };
        let delays = law.draw(SAMPLES, random).into_iter().map(|ms| (ms * 100.0).round() / 100.0);
        Choice::new(own.name, own.one_off, Samples::new(delays)?)?.with_monthly(own.monthly)
    };
    Segment::new(name, offers.iter().map(choice).collect::<Result<_, _>>()?)
}

pub fn dozen() -> Result<Problem, ModelError> {
    let (random, mut segments) = (&mut random::seeded(1), Vec::new());
    for site in &SITES {
        segments.push(segment("Radio", &RADIO, site.load, random)?.bought_for(site.name));
    }
    for site in &SITES {
        segments.push(segment("Backhaul", &BACKHAUL, site.distance, random)?.bought_for(site.name));
    }
    segments
        .extend([segment("Core", &CORE, 1.0, random)?, segment("Hosting", &HOSTING, 1.0, random)?]);
    let mut problem = Problem::new(segments)?;
    problem.billing.currency = Some("€".into());
    problem.over_term(TERM_MONTHS)
}
