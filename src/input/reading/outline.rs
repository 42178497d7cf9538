//! A reading in a few words, to hold against the file's first rows.

use super::{Reading, Series};
use crate::input::asking::glimpse::Yield;
use crate::numeric::display::{counted, grouped, significant};

const MOST_OPTIONS: usize = 4;
const FIRST_DELAYS: usize = 5;

fn sentence(Series { option, case, samples, .. }: &Series) -> String {
    let shown = |delay: f64| if delay.is_finite() { significant(delay, 4) } else { "lost".into() };
    let names: String = option.iter().chain(case).map(|name| format!("{name}: ")).collect();
    let first: String = samples
        .series()
        .into_iter()
        .flatten()
        .take(FIRST_DELAYS)
        .map(|delay| shown(delay) + ", ")
        .collect();
    let range = match samples.bins() {
        [] => String::new(),
        _ => format!(", from {} to {} ms", shown(samples.min()), shown(samples.max())),
    };
    let counts = samples.measured().map_or("shares".into(), |count| {
        format!(
            "{}, {} lost",
            counted(count, "packet"),
            grouped((count as f64 * samples.lost_share()).round() as u64)
        )
    });
    format!("{names}{first}… {counts}{range}.")
}

impl From<&Reading> for Yield {
    fn from(reading: &Reading) -> Self {
        let more = reading.series.len().saturating_sub(MOST_OPTIONS) as u64;
        let first = reading.series.iter().take(MOST_OPTIONS).map(sentence);
        Self {
            delays: first
                .chain((more > 0).then(|| format!("And {}.", counted(more, "more option"))))
                .collect(),
            cautions: reading
                .notes
                .iter()
                .filter(|own| own.is_caution)
                .map(|own| own.text.clone())
                .collect(),
            unit: reading.file.unit,
        }
    }
}
