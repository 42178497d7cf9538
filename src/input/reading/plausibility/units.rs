//! Whether the delays make sense in the unit that they were taken in.

use super::{Doubt, FEWEST_DELAYS, arrived};
use crate::input::asking::overrides::Overrides;
use crate::input::asking::question::Question;
use crate::input::reading::Reading;
use crate::input::values::unit::Unit;
use crate::model::Samples;
use crate::numeric::display::{duration, significant};

/// A median in this range, in ms, needs no caution.
const USUAL: std::ops::RangeInclusive<f64> = 1.0..=1000.0;
/// One outside this range is a question.
const POSSIBLE: std::ops::RangeInclusive<f64> = 0.1..=5000.0;
/// Above this it is one even in a curated table, or for a few delays.
const ABSURD: f64 = 300_000.0;
/// A median above this would be absurd in seconds.
const MOST_SECONDS: f64 = 20.0;
const QUICKEST_REQUEST: f64 = 10.0;
const MOST_EXAMINED: usize = 200;

/// The unit that the digits of delays give away. The difference of two Unix times in floating point
/// is a multiple of 2^-22 s, or half that if it was halved, and no clock ticks in thousandths of a ns.
fn unit_by_digits(delays: &[f64], longest: f64) -> Option<Unit> {
    let all_fit = |per_unit: f64| {
        let mut ticks = delays.iter().map(|delay| delay * per_unit);
        ticks.all(|count| (count - count.round()).abs() < 0.02)
    };
    let per_second = f64::from(1 << 23);
    match () {
        () if (delays.len() as u64) < FEWEST_DELAYS || all_fit(1e6) || all_fit(4096.0) => None,
        () if all_fit(per_second / 1e6) => None,
        () if all_fit(per_second / 1e3) => Some(Unit::Ms),
        () if all_fit(per_second) || all_fit(1e9) && !all_fit(1e8) && longest < 1.0 => {
            Some(Unit::S)
        }
        () => None,
    }
}

pub fn doubt(reading: &Reading, overrides: &Overrides) -> Option<Doubt> {
    // One short segment among others is ordinary, so the file is judged by its slowest option.
    let median = |samples: &Samples| {
        samples.quantile(0.5 * (1.0 - samples.lost_share())).filter(|ms| ms.is_finite())
    };
    let judged = reading.series.iter().filter_map(|own| Some((median(&own.samples)?, own)));
    let (median, series) = judged.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|own| own.0 > 0.0)?;
    if !reading.assumptions.is_unit_assumed {
        let finding = format!(
            "The delays are typically {}, which no network has.",
            duration(median / 1000.0)
        );
        let (question, is_chosen) = (
            Question::Column(reading.file.columns.clone()),
            reading.file.columns.len() < 2 || overrides.column.is_some(),
        );
        return (median > ABSURD).then(|| {
            Doubt::question(finding, "Choose the column of delays.", question)
                .mild_if(is_chosen || reading.assumptions.is_curated)
        });
    }
    // An offset is in ms, whatever the unit of the delays.
    let median = Some(median - overrides.clock_offset.unwrap_or(0.0).max(0.0))
        .filter(|own| *own > 0.0)
        .unwrap_or(median);
    // A few delays say little, so the file's other options then count too.
    let is_short = arrived(&series.samples) < FEWEST_DELAYS;
    let examined = if is_short { &reading.series[..] } else { std::slice::from_ref(series) };
    let bins = examined.iter().flat_map(|own| own.samples.bins());
    let delays: Vec<f64> = bins.take(MOST_EXAMINED).map(|bin| bin.delay).collect();
    let by_digits = unit_by_digits(&delays, series.samples.max());
    // Numbers in single precision lie on the same grid, once they are large.
    let is_single = delays.iter().all(|&delay| f64::from(delay as f32) == delay);
    let in_seconds = by_digits == Some(Unit::S)
        && (median < MOST_SECONDS || !is_single && median < ABSURD / 1000.0);
    let is_of_the_web = median < QUICKEST_REQUEST
        && series.option.as_ref().is_some_and(|name| name.contains("://"));
    let likely = match median {
        _ if in_seconds => "Their digits are those of a clock that counts seconds",
        _ if is_of_the_web && by_digits.is_none() => {
            "Requests to a web site take longer, so they may be seconds"
        }
        _ if USUAL.contains(&median) || by_digits == Some(Unit::Ms) => return None,
        ..1.0 => "They may be seconds",
        _ => "They may be µs or ns, or timestamps",
    };
    let finding = format!(
        "No unit is given, and as ms the delays are typically {} ms. {likely}.",
        significant(median, 3)
    );
    let is_possible = POSSIBLE.contains(&median) && !in_seconds;
    let is_curated = reading.assumptions.is_curated;
    let is_absurd = median > ABSURD && series.cost.is_none();
    let is_mild = is_possible || is_curated || is_short && !in_seconds;
    (!(is_possible && is_curated)).then(|| match is_mild && !is_absurd {
        true => Doubt::caution(finding + " If so, choose the unit."),
        false => Doubt::question(finding, "Choose the unit.", Question::Unit),
    })
}
