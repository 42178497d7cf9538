//! Writes a project file, which `input` reads like any other.

use super::edit::Delays;
use crate::input::project::{
    Caution, PackedDelays, PackedTimes, ProjectFile, SIGNATURE, StoredOption, StoredPrice,
};
use crate::input::{Dataset, Entry, FOR_ALL_FILES, Note, condensed};
use crate::model::Trip;
use crate::model::saved::Saved;

fn stored(Entry { segment, option, case, cost, samples }: &Entry, is_packed: bool) -> StoredOption {
    let stored = |delay: f64| delay.is_finite().then_some(delay);
    let packed =
        is_packed.then(|| PackedDelays::new(&samples.series()?.collect::<Vec<_>>())).flatten();
    let (delays_ms, counts) = match samples.series() {
        _ if samples.is_quoted() || packed.is_some() => (Vec::new(), None),
        Some(series) => (series.map(stored).collect(), None),
        None => {
            let (delays, counts) =
                samples.bins_and_lost().map(|bin| (stored(bin.delay), bin.count)).unzip();
            (delays, Some(counts))
        }
    };
    StoredOption {
        segment: segment.clone(),
        option: option.clone(),
        case: case.clone(),
        cost: *cost,
        delays_ms,
        packed,
        quote: samples.quote().cloned(),
        measured: counts.as_ref().and(samples.measured()),
        counts,
        times_s: samples.timeline().filter(|_| !is_packed).cloned(),
        packed_times: samples.timeline().filter(|_| is_packed).map(PackedTimes::new),
    }
}

/// With a name it is for a link, and its samples are packed.
pub(super) fn text(dataset: &Dataset, saved: &Saved, name: Option<&str>) -> String {
    let (priced, measured): (Vec<&Entry>, Vec<_>) =
        dataset.entries.iter().partition(|own| own.samples.is_empty());
    let price = |own: &&Entry| {
        Some(StoredPrice {
            segment: own.segment.clone(),
            option: own.option.clone(),
            cost: own.cost?,
        })
    };
    let options: Vec<StoredOption> =
        measured.iter().map(|entry| stored(entry, name.is_some())).collect();
    let cautions = condensed(&dataset.notes)
        .into_iter()
        .filter(|note| note.is_caution && !FOR_ALL_FILES.contains(&&*note.file));
    let cautions: Vec<Caution> =
        cautions.map(|Note { file, text, .. }| Caution { file, text }).collect();
    let fits_version_1 = cautions.is_empty()
        && dataset.rules.is_empty()
        && dataset.unmeasured.is_empty()
        && options.iter().all(|option| option.times_s.is_none() && option.quote.is_none());
    let is_rollout =
        |own: &StoredOption| own.case.is_some() || own.cost.is_some_and(|price| price.recurs());
    let needs_version_3 = name.is_some()
        || dataset.legs().iter().any(Option::is_some)
        || dataset.trip() == Trip::Round && dataset.has_fibre()
        || !dataset.rollout.is_empty()
        || options.iter().any(is_rollout);
    let least_version = if needs_version_3 { 3 } else { 2 - u32::from(fits_version_1) };
    let Saved { limit_ms, target, dependence, settings, adopted, scenarios } = saved.clone();
    let file = ProjectFile {
        format: SIGNATURE.into(),
        version: saved.format_version().max(least_version),
        name: name.map(Into::into),
        limit_ms,
        target,
        dependence,
        settings,
        adopted,
        cautions,
        unmeasured: dataset.unmeasured.clone(),
        rules: dataset.plain_rules(),
        scenarios,
        rollout: dataset.rollout.clone(),
        trip: dataset.trip(),
        prices: priced.iter().filter_map(price).collect(),
        options,
    };
    serde_json::to_string(&file).expect("plain data always serialises") + "\n"
}

pub fn write(dataset: &Dataset, saved: &Saved) -> String {
    text(dataset, saved, None)
}
