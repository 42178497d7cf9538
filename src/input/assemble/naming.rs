//! The names that a series gets from its path and from the price list.

use super::price_list::PriceList;
use crate::input::asking::fault::Fault;
use crate::input::dataset::OptionName;
use crate::input::dataset::rollout::Passage;
use crate::input::reading::account::Note;
use crate::input::reading::{PriceRow, Reading, Series};
use crate::input::spans;
use crate::input::unpack::source::split_extension;
use crate::input::values::name::tidy_name;
use std::collections::{HashMap, HashSet};

pub struct Found {
    pub series: Series,
    /// The file itself names the segment.
    pub has_segment: bool,
    pub place: usize,
    pub file: String,
    pub through: Vec<String>,
    pub fixed_labels: Vec<String>,
    /// Its file has other segments too.
    pub is_whole: bool,
    pub is_stored: bool,
}

/// A file of several options is named after their segment; a file of one, after that option.
pub fn name_by_path(series: &mut Series, path: &str) {
    let mut parts = path.rsplit('/').map(|part| tidy_name(split_extension(part).0));
    series.option = series.option.take().or_else(|| parts.next());
    series.segment = series.segment.take().or_else(|| parts.next());
}

/// Where an option's rows give it different costs in different cases, its segment is bought for each.
pub fn move_case_costs(reading: &mut Reading) {
    let mut costs = HashMap::new();
    let priced = reading
        .series
        .iter()
        .filter(|own| own.case.is_some() && own.cost.is_some() && reading.saved.is_none());
    let differing = priced
        .filter(|own| *costs.entry((&own.segment, &own.option)).or_insert(own.cost) != own.cost);
    let segments: HashSet<Option<String>> = differing.map(|own| own.segment.clone()).collect();
    if costs.keys().any(|own| !segments.contains(own.0)) {
        reading.note("A segment whose costs are the same in every case is bought once for all.");
    }
    for series in reading.series.iter_mut().filter(|own| segments.contains(&own.segment)) {
        if series.option.is_some() {
            let (segment, option) =
                (series.segment.clone(), series.option.clone().unwrap_or_default());
            reading.prices.push(PriceRow {
                segment,
                option,
                case: series.case.clone(),
                cost: series.cost.take(),
                quote: None,
            });
        }
    }
}

/// A measurement across segments gets the name of all that it passed through, and their place.
/// Returns what later files of its name mean, unless the name says so itself.
pub fn name_by_legs(
    found: &mut Found,
    unplaced: bool,
    list: &mut PriceList,
    notes: &mut Vec<Note>,
) -> Result<Option<Passage>, Fault> {
    let Found { series, file, through, fixed_labels, .. } = found;
    let own = OptionName {
        segment: series.segment.clone(),
        option: series.option.clone().unwrap_or_default(),
    };
    let listed =
        list.find(own.segment.as_ref(), &own.option, unplaced).map(|at| &list.prices[at].name);
    let is_loose = !found.has_segment
        && !found.is_stored
        && series.cost.is_none()
        && !own.segment.as_deref().is_some_and(|name| list.has_segment(name));
    let paired = is_loose.then(|| list.names.paired(&own, fixed_labels)).flatten();
    let named = (!through.is_empty() || paired.is_some()).then(|| own.clone());
    let legs = if !through.is_empty() && !found.is_stored {
        let own = listed.map_or(own.clone(), |name| OptionName {
            segment: name.segment.clone().or(own.segment),
            ..name.clone()
        });
        let legs = spans::legs_through(&own, through, list).map_err(|fault| fault.in_file(file))?;
        if let Some(cost) = series.cost.take() {
            let OptionName { segment, option } = own;
            list.add(
                PriceRow { segment, option, case: None, cost: Some(cost), quote: None },
                file,
                found.place,
            )?;
        }
        legs
    } else if paired.is_none() && (listed.is_some() || series.cost.is_some() || found.is_stored) {
        return Ok(None);
    } else if let Some(legs) = spans::legs(own.segment.as_deref(), &own.option) {
        legs
    } else {
        let Some(legs) = paired.or_else(|| list.names.legs_in(&own.option).filter(|_| is_loose))
        else {
            return Ok(None);
        };
        notes.push(Note::new(
            file,
            format!("By its name, its packets passed through {}.", spans::joined(&legs)),
        ));
        legs
    };
    let places = legs.iter().filter_map(|leg| list.find(Some(&leg.segment), &leg.option, false));
    found.place = places.map(|at| list.prices[at].place).fold(found.place, usize::min);
    // A name that has its legs already keeps its spelling, since it may yet be priced whole.
    let is_named = through.is_empty()
        && spans::legs(series.segment.as_deref(), series.option.as_deref().unwrap_or_default())
            .is_some();
    if is_named {
        return Ok(None);
    }
    let means = spans::joined(&legs);
    (series.segment, series.option, found.has_segment) =
        (means.segment.clone(), Some(means.option.clone()), true);
    Ok(named.map(|named| Passage { named, means }))
}
