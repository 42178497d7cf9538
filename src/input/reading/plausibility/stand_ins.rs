//! Numbers that a logger writes when it has no delay to write.

use super::{Doubt, FEWEST_DELAYS, arrived};
use crate::input::asking::overrides::Overrides;
use crate::input::asking::question::Question;
use crate::input::reading::Reading;
use crate::input::values::unit::Unit;
use crate::model::Samples;
use crate::numeric::decimal;

/// Nines, and the largest numbers of 16 and 32 bits.
const USUAL: [f64; 7] =
    [999.0, 9_999.0, 65_535.0, 99_999.0, 999_999.0, 2_147_483_647.0, 4_294_967_295.0];
/// How many times all other delays one of those must be, and how many times any other number.
const USUAL_LEAD: f64 = 5.0;
const OTHER_LEAD: f64 = 10.0;
const SHORTEST_TIMEOUT_MS: f64 = 1000.0;
/// A clock that ticks in ms rounds short delays to 0, but then it gives 1 and 2 as well.
const COARSE_GAP_MS: f64 = 2.0;
/// A finer clock leaves this many of its ticks empty above a stand-in.
const FINE_GAP_TICKS: f64 = 50.0;

/// Whether there are delays of 0, and the others are nothing like them.
fn has_stray_zeros(samples: &Samples) -> bool {
    let [zero, others @ ..] = samples.bins() else { return false };
    if zero.delay > 0.0 || arrived(samples) - zero.count < FEWEST_DELAYS {
        return false;
    }
    let (least, middle) = (others[0].delay, others[others.len() / 2].delay);
    let tick = decimal::places(others.iter().map(|bin| bin.delay))
        .map_or(0.0, |places| decimal::shift(1.0, -(places as i32)));
    let is_varied = others.len() as u64 >= FEWEST_DELAYS;
    // Delays that were cut off at 0 crowd towards it.
    least > COARSE_GAP_MS || is_varied && least >= FINE_GAP_TICKS * tick && 10.0 * least > middle
}

/// The longest delay, where it lies far above all others and is too even to have been measured.
fn stray_top(samples: &Samples, unit: Unit) -> Option<f64> {
    let [others @ .., next, top] = samples.bins() else { return None };
    (arrived(samples) - top.count >= FEWEST_DELAYS).then_some(())?;
    let is_usual = USUAL.contains(&unit.of_ms(top.delay)) && top.delay > USUAL_LEAD * next.delay;
    let is_timeout = (top.delay % 500.0 == 0.0 || top.count > 2)
        && top.delay >= SHORTEST_TIMEOUT_MS.max(OTHER_LEAD * next.delay)
        && others.len() as u64 >= FEWEST_DELAYS;
    (is_usual || is_timeout).then_some(top.delay)
}

pub fn doubt(reading: &Reading, overrides: &Overrides) -> Option<Doubt> {
    let unit = reading.file.unit.unwrap_or(Unit::Ms);
    let packets =
        reading.series.iter().map(|own| &own.samples).filter(|own| own.series().is_some());
    let suspects = packets.flat_map(|own| {
        [has_stray_zeros(own).then_some(0.0), stray_top(own, unit)]
            .into_iter()
            .flatten()
            .map(move |ms| (ms, own))
    });
    let (number, samples) = suspects
        .map(|(ms, own)| (unit.of_ms(ms).to_string(), own))
        .find(|own| !overrides.marks_arrival(&own.0))?;
    // A script often writes 0 until it has its first delay.
    let is_start_up = number == "0"
        && samples.sequence().iter().skip_while(|&&bin| bin == 0).all(|&bin| bin > 0)
        && 10 * samples.bins()[0].count < arrived(samples);
    let finding =
        format!("The delay {number} lies far from all others, and may stand for a lost packet.");
    Some(
        Doubt::question(finding, "Say whether it does.", Question::StandIn(number))
            .mild_if(reading.assumptions.is_curated || is_start_up),
    )
}
