//! Prometheus's histograms: running counts up to each bound, since the program's last start.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::{Labels, TimeSeries};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::overrides::Grouping;
use crate::input::reading::{Context, Reading, Series};
use crate::input::values::outcome;
use crate::input::values::unit::Unit;
use crate::model::{Samples, limits};
use crate::numeric::order::SharedSort;

struct Bucket {
    bound: f64,
    /// Of all packets up to the bound.
    count: f64,
}

/// One bound's counts at each scrape.
struct Scraped {
    bound: f64,
    counts: Vec<Scrape>,
}

struct Scrape {
    time: String,
    count: f64,
}

/// A scrape's counts hold those of the scrapes before it, unless the program has restarted in
/// between. That shows as a fall in any of its buckets.
fn totals(mut all: Vec<Scraped>, reading: &mut Reading) -> Vec<Bucket> {
    all.sort_by_number(|own| own.bound);
    // One bound may be spelled `1` at first, and later `1.0`.
    all.dedup_by(|later, first| {
        later.bound == first.bound && {
            first.counts.append(&mut later.counts);
            first.counts.sort_by_number(|own| own.time.parse().unwrap_or(0.0));
            true
        }
    });
    let key = |at: usize, scrape: &Scrape| {
        if scrape.time.is_empty() { at.to_string() } else { scrape.time.clone() }
    };
    let falls = all.iter().flat_map(|own| {
        own.counts.windows(2).enumerate().filter(|(_, pair)| pair[1].count < pair[0].count)
    });
    let ends: BTreeSet<String> = falls.map(|(at, pair)| key(at, &pair[0])).collect();
    if !ends.is_empty() {
        reading.note("The counters restart, so their counts from before each restart were added.");
    }
    let total = |Scraped { bound, counts }: &Scraped| {
        let last_ones = counts
            .iter()
            .enumerate()
            .filter(|(at, own)| at + 1 == counts.len() || ends.contains(&key(*at, own)));
        Bucket { bound: *bound, count: last_ones.map(|own| own.1.count).sum() }
    };
    all.iter().map(total).collect()
}

/// Whether a label tells of the outcome, and if so whether this value is a failure.
fn has_failed(key: &str, value: &str) -> Option<bool> {
    let last = key.rsplit(['_', '.']).next().unwrap_or(key);
    ["code", "status", "outcome", "result"].contains(&last).then(|| {
        let is_http = value.len() == 3 && value.starts_with(['4', '5']);
        is_http
            || outcome::arrived(value) == Some(false)
            || key.contains("grpc") && !["OK", "0", ""].contains(&value)
    })
}

pub fn histograms(
    all: Vec<TimeSeries>,
    unit: Unit,
    context: Context,
    reading: &mut Reading,
) -> Result<(), Fault> {
    let mut histograms: BTreeMap<Labels, Vec<Scraped>> = BTreeMap::new();
    for TimeSeries { mut labels, points, .. } in all {
        let bound =
            labels.remove("le").and_then(|bound| bound.parse().ok()).filter(|bound| *bound >= 0.0);
        let scrape = |[time, count]: [String; 2]| {
            Some(Scrape {
                time,
                count: count
                    .parse()
                    .ok()
                    .filter(|count: &f64| *count >= 0.0 && count.fract() == 0.0)?,
            })
        };
        let counts = points
            .into_iter()
            .map(scrape)
            .collect::<Option<Vec<_>>>()
            .filter(|all| !all.is_empty());
        let (bound, counts) = bound.zip(counts).ok_or_else(|| Fault::new("Each bucket needs a bound of 0 or more and a whole count. Export the buckets themselves, and not their rates."))?;
        histograms.entry(labels).or_default().push(Scraped { bound: unit.to_ms(bound), counts });
    }
    let first = histograms.keys().next().cloned().unwrap_or_default();
    let keys: BTreeSet<&String> = histograms
        .keys()
        .flat_map(Labels::keys)
        .filter(|key| has_failed(key, "").is_none())
        .collect();
    let varies =
        |key: &&String| histograms.keys().any(|labels| labels.get(*key) != first.get(*key));
    let mut varying: Vec<String> = keys.into_iter().filter(varies).cloned().collect();
    if !varying.is_empty() {
        reading.file.groupings =
            varying.iter().cloned().map(Grouping::By).chain([Grouping::Pooled]).collect();
        match &context.overrides.group {
            Some(Grouping::Pooled) => varying.clear(),
            Some(Grouping::By(key)) if varying.contains(key) => varying = vec![key.clone()],
            Some(Grouping::By(key)) => {
                return Err(Fault::new(format!(
                    "There is no label {} to group by. Choose one of {}.",
                    quoted(key),
                    listed(&varying)
                )));
            }
            _ => {}
        }
        reading.file.grouping =
            Some(varying.first().cloned().map_or(Grouping::Pooled, Grouping::By));
    }
    let (mut options, mut places) = (Vec::<(String, Vec<(f64, u64)>)>::new(), HashMap::new());
    for (labels, scraped) in histograms {
        let buckets = totals(scraped, reading);
        if buckets.last().is_none_or(|last| last.bound.is_finite())
            || !buckets.is_sorted_by_key(|bucket| bucket.count)
        {
            return Err(Fault::new(
                "A histogram's counts must rise from bucket to bucket, and end with le=\"+Inf\". Export all of its buckets.",
            ));
        }
        let has_failed = labels.iter().any(|(key, value)| has_failed(key, value) == Some(true));
        let name =
            varying.iter().filter_map(|key| labels.get(key).cloned()).collect::<Vec<_>>().join(" ");
        let place = *places.entry(name.clone()).or_insert(options.len());
        options.extend((place == options.len()).then(|| (name, Vec::new())));
        let mut below = 0.0;
        for Bucket { bound, count } in buckets {
            options[place].1.push((
                if has_failed { f64::INFINITY } else { bound },
                (count - std::mem::replace(&mut below, count)) as u64,
            ));
        }
    }
    limits::OPTIONS.check(options.len() as u64)?;
    let unused = options.extract_if(.., |option| option.1.iter().all(|bin| bin.1 == 0)).count();
    reading.leave_out("histograms that counted nothing", unused as u64);
    if options.is_empty() {
        return Err(Fault::new("This histogram has counted nothing yet. Scrape it again later."));
    }
    reading.note("Each bin counts at its upper edge, which errs on the safe side.");
    for (name, bins) in options {
        let samples = Samples::from_counts(bins)?;
        if samples.lost() > 0 {
            reading.caution(
                "Requests beyond the last bound count as lost, as do those with a failing status.",
            );
        }
        reading.series.push(Series::new(Some(name).filter(|name| !name.is_empty()), samples));
    }
    reading.file.unit = Some(unit);
    Ok(())
}
