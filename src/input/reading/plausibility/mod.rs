//! One test of what came out, after every reader.

mod stand_ins;
mod units;

use super::Reading;
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::{EMPTY_MARKER, Overrides};
use crate::input::asking::question::Question;
use crate::model::Samples;
use crate::numeric::display::{counted, grouped};

/// Fewer delays than this show no pattern.
const FEWEST_DELAYS: u64 = 5;
/// A log has at least this many rows.
const FEWEST_LOGGED: u64 = 12;
/// This many runs of repeated delays, with a common factor in their lengths, are no chance.
const FEWEST_RUNS: usize = 20;

/// Something about a reading that may well be wrong.
pub struct Doubt {
    finding: String,
    /// The request and the question, where it is grave enough to ask.
    asks: Option<(&'static str, Question)>,
}

impl Doubt {
    fn caution(finding: String) -> Self {
        Self { finding, asks: None }
    }

    fn question(finding: String, request: &'static str, question: Question) -> Self {
        Self { finding, asks: Some((request, question)) }
    }

    fn mild_if(self, holds: bool) -> Self {
        if holds { Self::caution(self.finding) } else { self }
    }
}

pub fn doubts(reading: &Reading, overrides: &Overrides) -> Vec<Doubt> {
    if reading.series.is_empty() || reading.saved.is_some() {
        return Vec::new();
    }
    let found = [
        all_alike(reading, overrides),
        more_samples_than_rows(reading),
        units::doubt(reading, overrides),
        stand_ins::doubt(reading, overrides),
        invented_losses(reading),
        empty_attempts(reading),
        unread_delays(reading),
    ];
    found.into_iter().flatten().collect()
}

/// The question about the unit, if there is one.
pub fn unit_question(reading: &Reading, overrides: &Overrides) -> Option<Fault> {
    let Doubt { finding, asks } = units::doubt(reading, overrides)?;
    let (request, question) = asks.filter(|own| own.1 == Question::Unit && !overrides.as_read)?;
    Some(Fault::new(format!("{finding} {request}")).asking(question))
}

/// Asks about the first grave doubt. The others become cautions, as all do for a file that is taken as read.
pub fn settle(
    doubts: Vec<Doubt>,
    reading: &mut Reading,
    overrides: &Overrides,
) -> Result<(), Fault> {
    for Doubt { finding, asks } in doubts {
        match asks.filter(|_| !overrides.as_read) {
            Some((request, question)) => {
                return Err(Fault::new(format!("{finding} {request}")).asking(question));
            }
            None => reading.caution(finding),
        }
    }
    Ok(())
}

fn arrived(samples: &Samples) -> u64 {
    samples.total() - samples.lost()
}

fn all_alike(reading: &Reading, overrides: &Overrides) -> Option<Doubt> {
    let all = || reading.series.iter().map(|own| &own.samples);
    let delay = all().flat_map(Samples::bins).next()?.delay;
    let longest = all().map(|own| own.sequence().len() as u64).max()?;
    let (is_curated, file) = (reading.assumptions.is_curated, &reading.file);
    let others = file.columns.iter().filter(|&name| Some(name) != file.column.as_ref());
    let has_others = others.clone().next().is_some();
    let finding = |amount: &str| {
        format!("Every delay is {amount}, which looks like a setting and not a measurement.")
    };
    if all().flat_map(Samples::bins).all(|bin| bin.delay == 0.0) {
        let is_long = longest >= FEWEST_DELAYS;
        let question = Question::Column(others.chain(&file.column).cloned().collect());
        let doubt =
            Doubt::question(finding("exactly 0 ms"), "Choose the column of delays.", question);
        return (is_long || !is_curated)
            .then(|| doubt.mild_if(!is_long || !has_others || overrides.column.is_some()));
    }
    // A fixed delay is ordinary, unless there is something else to take.
    let is_one = all().flat_map(Samples::bins).all(|bin| bin.delay == delay);
    let is_fixed = is_one || !is_curated && all().all(|own| own.bins().len() <= 1);
    (is_fixed && longest >= FEWEST_LOGGED && has_others).then(|| {
        Doubt::caution(finding(&if is_one {
            format!("exactly {delay} ms")
        } else {
            "the same within its option".into()
        }))
    })
}

/// How many times over a series has each of its delays, if it has them so throughout.
fn repetition(samples: &Samples) -> Option<usize> {
    let (mut factor, mut runs) = (0, 0);
    for run in samples.sequence().chunk_by(|a, b| a == b) {
        let mut rest = run.len();
        while rest > 0 {
            (factor, rest) = (rest, factor % rest);
        }
        runs += 1;
        (factor > 1).then_some(())?;
    }
    (runs >= FEWEST_RUNS && !samples.sequence().is_sorted()).then_some(factor)
}

fn more_samples_than_rows(reading: &Reading) -> Option<Doubt> {
    if let Some(name) = &reading.assumptions.doubtful_counts {
        let finding = format!(
            "With {} taken for a histogram's counts, there are {} samples, though the rows look like single packets.",
            quoted(name),
            grouped(
                reading.series.iter().fold(0, |sum, own| own.samples.total().saturating_add(sum))
            )
        );
        return Some(Doubt::question(finding, "Choose what they are.", Question::Shape));
    }
    let times = reading.series.iter().find_map(|own| repetition(&own.samples))?;
    Some(Doubt::caution(format!(
        "Each delay stands {times} times in a row. If it was measured once, there are fewer samples than it seems."
    )))
}

fn arrivals(reading: &Reading) -> u64 {
    reading.series.iter().fold(0, |sum, own| arrived(&own.samples).saturating_add(sum))
}

/// Where most rows have no delay, they are about other things.
fn empty_attempts(reading: &Reading) -> Option<Doubt> {
    let (empty, arrivals) = (reading.assumptions.empty_attempts, arrivals(reading));
    (empty > 0
        && 2 * empty < arrivals
        && arrivals >= FEWEST_LOGGED
        && !reading.assumptions.is_curated)
        .then(|| {
            let finding = format!(
                "The delay is empty in {} with a time, as it is where a script got no reply.",
                counted(empty, "row")
            );
            Doubt::question(
                finding,
                "Say whether those are lost packets.",
                Question::LossMarker(EMPTY_MARKER.into()),
            )
        })
}

fn invented_losses(reading: &Reading) -> Option<Doubt> {
    let (inferred, arrivals) = (reading.assumptions.inferred_losses, arrivals(reading));
    (inferred > arrivals.max(FEWEST_DELAYS)).then(|| {
        let finding = format!(
            "Gaps in the packets' numbers give {} losses, against {} arrivals.",
            grouped(inferred),
            grouped(arrivals)
        );
        Doubt::question(finding, "Say whether the gaps are losses.", Question::Gaps)
    })
}

fn unread_delays(reading: &Reading) -> Option<Doubt> {
    let (names, taken) = (&reading.assumptions.unread_delays, reading.file.column.as_ref()?);
    (!names.is_empty()).then(|| {
        Doubt::caution(format!(
            "The delays are those of {}. Those of {} were not used.",
            quoted(taken),
            listed(names)
        ))
    })
}
