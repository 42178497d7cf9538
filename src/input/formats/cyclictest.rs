//! `cyclictest`: a line per cycle (`-v`), or a histogram with a column per thread (`-h`, `-H`, `--json`).

use std::collections::BTreeMap;

use serde::Deserialize;

use super::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::Fault;
use crate::input::probe::log::only_summary;
use crate::input::reading::account::Trip;
use crate::input::reading::packets::LOST;
use crate::input::reading::{Context, Reading, Refusal, Series};
use crate::input::text::json;
use crate::input::values::unit::Unit;
use crate::model::Samples;
use crate::numeric::display::counted;

pub const FORMAT: Format = Format { name: "cyclictest", evidence, read };

/// The latency in `THREAD: CYCLE: LATENCY`, whose fields are padded to eight places.
/// With `--smi`, a count follows it.
fn cycle(line: &str) -> Option<u64> {
    let fields: Vec<&str> = line.split(':').take(5).collect();
    let numbers: Vec<u64> =
        fields.iter().map(|field| counts(field)?.first().copied()).collect::<Option<_>>()?;
    (matches!(fields.len(), 3 | 4) && fields[1].len() >= 8).then(|| numbers[2])
}

fn counts(line: &str) -> Option<Vec<u64>> {
    line.split_whitespace().map(|word| word.parse().ok()).collect()
}

fn evidence(subject: &Subject) -> Evidence {
    let is_bin = |line: &str| {
        line.find([' ', '\t']) >= Some(6) && counts(line).is_some_and(|all| all.len() > 1)
    };
    let is_histogram = subject
        .head
        .split_once("# Histogram\n")
        .is_some_and(|parts| parts.1.lines().next().is_some_and(is_bin));
    let is_own =
        |line: &str| cycle(line).is_some() || line.starts_with("T:") && line.contains(" Act:");
    Evidence::Signature.given(
        is_histogram
            || subject.has_keys(&["num_threads", "resolution_in_ns"])
            || subject
                .head
                .lines()
                .filter(|line| !line.starts_with("Thread "))
                .take(40)
                .any(is_own),
    )
}

fn read(subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    let mut reading = Reading::new("cyclictest output");
    let results: Option<Results> = subject
        .is_json()
        .then(|| serde_json::from_str(subject.text).map_err(json::malformed))
        .transpose()?;
    let is_in_ns = results.as_ref().is_some_and(|own| own.resolution_in_ns > 0);
    let unit = context.overrides.unit.unwrap_or(if is_in_ns { Unit::Ns } else { Unit::Us });
    let samples = if let Some(results) = results {
        results.samples(unit, &mut reading)?
    } else if subject.text.contains("# Histogram\n") {
        histogram(subject.text, unit, &mut reading)?
    } else {
        let delays: Vec<f64> = subject
            .text
            .lines()
            .filter_map(cycle)
            .map(|latency| unit.to_ms(latency as f64))
            .collect();
        reading.leave_out("other lines", (subject.text.lines().count() - delays.len()) as u64);
        Samples::new(delays).map_err(|_| only_summary("cyclictest output"))?
    };
    reading.caution(format!(
        "These are a machine's wake-up latencies, taken as {}, with all threads pooled. With -N, cyclictest writes ns.",
        unit.symbol()
    ));
    (reading.file.unit, reading.file.account.trip) = (Some(unit), Trip::OneWay);
    reading.series.push(Series::new(None, samples));
    Ok(reading)
}

fn tell_of_overflows(count: u64, reading: &mut Reading) {
    if count > 0 {
        reading.caution(format!(
            "{} beyond the histogram's range counted as lost.",
            counted(count, "cycle")
        ));
    }
}

#[derive(Deserialize)]
struct Results {
    resolution_in_ns: u64,
    thread: BTreeMap<String, Thread>,
}

#[derive(Deserialize)]
struct Thread {
    #[serde(default)]
    histogram: BTreeMap<u64, u64>,
    cycles: u64,
}

impl Results {
    fn samples(&self, unit: Unit, reading: &mut Reading) -> Result<Samples, Fault> {
        let bins = || self.thread.values().flat_map(|own| &own.histogram);
        bins().next().ok_or_else(|| only_summary("cyclictest output, made without -h,"))?;
        let cycles = self.thread.values().fold(0, |sum, own| own.cycles.saturating_add(sum));
        let lost = bins().fold(cycles, |rest, own| rest.saturating_sub(*own.1));
        tell_of_overflows(lost, reading);
        Ok(Samples::from_counts(
            bins()
                .map(|(&latency, &count)| (unit.to_ms(latency as f64), count))
                .chain([(LOST, lost)]),
        )?)
    }
}

fn histogram(text: &str, unit: Unit, reading: &mut Reading) -> Result<Samples, Fault> {
    let rows: Vec<Vec<u64>> = text.lines().filter_map(counts).filter(|row| row.len() > 1).collect();
    let footer = |label: &str| {
        text.lines().filter_map(|line| counts(line.strip_prefix(label)?)).collect::<Vec<_>>()
    };
    let overflows = footer("# Histogram Overflows:");
    if overflows.is_empty() {
        return Err(Fault::new(
            "This histogram breaks off before its count of overflows, so its slowest cycles are missing. Save all of it.",
        ));
    }
    // With -H, a last column sums up the threads, and has no minimum of its own.
    let threads = footer("# Min Latencies:").first().map_or(usize::MAX, Vec::len);
    let sum = |counts: &[u64]| {
        counts.iter().take(threads).fold(0_u64, |sum, &count| sum.saturating_add(count))
    };
    let lost = overflows.iter().fold(0_u64, |lost, counts| lost.saturating_add(sum(counts)));
    tell_of_overflows(lost, reading);
    reading.leave_out("other lines", (text.lines().count() - rows.len()) as u64);
    let bins = rows.iter().map(|row| (unit.to_ms(row[0] as f64), sum(&row[1..])));
    Ok(Samples::from_counts(bins.chain([(LOST, lost)]))?)
}
