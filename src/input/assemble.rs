//! Joins what each file gave: names from paths, costs from price lists, samples of one option.

use std::collections::HashMap;
use std::sync::Arc;

use super::account::Note;
use super::dataset::{Dataset, Entry, Origin};
use super::fault::{Fault, InputError, listed, quoted};
use super::given_rule::GivenRule;
use super::name::{folded, loosely, tidy_name};
use super::pooling::{self, Part};
use super::price_list::{PriceList, agreed_cost};
use super::question::Question;
use super::reading::{Price, Reading, Series};
use super::source::split_extension;
use super::unmeasured::{self, Unread};
use crate::model::limits;
use crate::numeric::order::SharedSort;

struct Placed {
    entry: Entry<Vec<Part>>,
    place: usize,
    has_segment: bool,
}

/// How much the files must hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Measurements,
    /// A price list will do, unless one of its columns may be the delays.
    Anything,
    /// There are options already, which any price list may be about.
    AnythingForOptions,
}

struct Found {
    series: Series,
    /// The file itself names the segment.
    has_segment: bool,
    place: usize,
    file: String,
}

/// A file of several options is named after their segment; a file of one, after that option.
fn name_by_path(series: &mut Series, path: &str) {
    let mut parts = path.rsplit('/').map(|part| tidy_name(split_extension(part).0));
    series.option = series.option.take().or_else(|| parts.next());
    series.segment = series.segment.take().or_else(|| parts.next());
}

/// The first spelling of each name. A slip of case must not add a segment to the path.
#[derive(Default)]
struct Spellings(HashMap<(Option<String>, String), String>);

impl Spellings {
    /// Takes a segment and an option. Returns a note for each name that it changes.
    fn unify(&mut self, names: [Option<&mut String>; 2]) -> Vec<String> {
        let (mut notes, mut within) = (Vec::new(), None);
        for mut name in names {
            if let Some(name) = &mut name {
                let first =
                    self.0.entry((within, folded(name))).or_insert_with(|| name.to_string());
                notes.extend(
                    (first != *name)
                        .then(|| format!("{} was taken for {}.", quoted(name), quoted(first))),
                );
                name.clone_from(first);
            }
            within = Some(name.cloned().unwrap_or_default());
        }
        notes
    }
}

pub fn assemble(
    mut readings: Vec<Reading>,
    mut notes: Vec<Note>,
    unread: &[Unread],
    wanted: Wanted,
) -> Result<Dataset, InputError> {
    let mut faults = Vec::new();
    let (mut list, mut spellings) = (PriceList::default(), Spellings::default());
    let (mut all_series, mut place) = (Vec::new(), 0);
    let mut name_counts: HashMap<String, usize> = HashMap::new();
    for Reading { prices, file, .. } in readings.iter_mut().filter(|one| one.saved.is_none()) {
        for Price { segment, option, .. } in prices {
            let changes = spellings.unify([segment.as_mut(), Some(option)]);
            notes.extend(changes.into_iter().map(|text| Note::new(&file.path, text)));
        }
    }
    for reading in &mut readings {
        let path = &reading.file.path;
        let located = |note: Note| {
            if note.file.is_empty() { Note { file: path.clone(), ..note } } else { note }
        };
        notes.extend(reading.notes.drain(..).map(located));
        for price in reading.prices.drain(..) {
            place += 1;
            faults.extend(list.add(price, path, place).err());
        }
        for mut series in reading.series.drain(..) {
            let (is_named, has_segment) = (series.option.is_some(), series.segment.is_some());
            if reading.saved.is_none() {
                name_by_path(&mut series, path);
                notes.extend(
                    spellings
                        .unify([series.segment.as_mut(), series.option.as_mut()])
                        .into_iter()
                        .map(|text| Note::new(path, text)),
                );
            }
            *name_counts
                .entry(loosely(series.option.as_deref().unwrap_or_default()))
                .or_default() += 1;
            place += 1;
            // Files in a folder have no order of their own, so the price list's order goes first.
            all_series.push(Found {
                place: if is_named { place } else { place + (1 << 30) },
                file: path.clone(),
                has_segment,
                series,
            });
        }
    }

    let mut placed: Vec<Placed> = Vec::new();
    let mut seen: HashMap<(Option<String>, String), usize> = HashMap::new();
    for Found { mut place, file, mut has_segment, series } in all_series {
        let (mut segment, mut option, mut cost) =
            (series.segment, series.option.unwrap_or_default(), series.cost);
        let unplaced = !has_segment && name_counts.get(&loosely(&option)) == Some(&1);
        if let Some(index) = list.find(segment.as_ref(), &option, unplaced) {
            let listed = &mut list.prices[index];
            faults.extend(agreed_cost(&option, cost, listed.price.cost, &listed.file).err());
            has_segment |= listed.price.segment.is_some();
            segment = listed.price.segment.clone().or(segment);
            (option, cost) = (listed.price.option.clone(), listed.price.cost.or(cost));
            (place, listed.used) = (place.min(listed.place), true);
        }
        let index = *seen.entry((segment.clone(), option.clone())).or_insert(placed.len());
        let part = Part { file, samples: Arc::new(series.samples) };
        match placed.get_mut(index).map(|earlier| &mut earlier.entry) {
            None => placed.push(Placed {
                entry: Entry { segment, option, cost, samples: vec![part] },
                place,
                has_segment,
            }),
            Some(earlier) => {
                match agreed_cost(&option, earlier.cost, cost, &part.file) {
                    Ok(cost) => earlier.cost = cost,
                    Err(fault) => faults.push(fault),
                }
                earlier.samples.push(part);
            }
        }
    }
    let mut overruled = Vec::new();
    for listed in &mut list.prices {
        let (Some(quote), Price { segment, option, cost, .. }) =
            (listed.price.quote.take(), &listed.price)
        else {
            continue;
        };
        if std::mem::replace(&mut listed.used, true) {
            overruled.push(&*listed);
            continue;
        }
        let entry = Entry {
            segment: segment.clone(),
            option: option.clone(),
            cost: *cost,
            samples: vec![Part { file: listed.file.clone(), samples: Arc::new(quote) }],
        };
        placed.push(Placed { entry, place: listed.place, has_segment: true });
    }
    if let Some(first) = overruled.first() {
        let names = listed(overruled.iter().map(|listed| &listed.price.option));
        notes.push(Note::new(
            &first.file,
            format!("Measurements take the place of the quote for {names}."),
        ));
    }
    let mut rules = Vec::new();
    for Reading { rules: given, file, .. } in &mut readings {
        rules.extend(
            given.drain(..).map(|given| GivenRule { file: Some(file.path.clone()), ..given }),
        );
    }
    limits::RULES.check(rules.len() as u64)?;
    let is_clear = wanted == Wanted::AnythingForOptions
        || readings.iter().all(|own| own.file.columns.is_empty());
    let will_do = match list.prices.is_empty() {
        true => {
            !rules.is_empty()
                || wanted == Wanted::AnythingForOptions && readings.is_empty() && unread.is_empty()
        }
        false => wanted != Wanted::Measurements && is_clear,
    };
    if placed.is_empty() && faults.is_empty() && !will_do {
        faults.push(no_samples(&readings, &notes));
    }
    placed.sort_by_number(|placed| placed.place as f64);
    let (mut entries, mut origins) = (Vec::new(), Vec::new());
    for Placed { entry, has_segment, .. } in placed {
        let (name, label) = ((&entry).into(), entry.label());
        let Entry { segment, option, cost, samples: parts } = entry;
        let files: Vec<String> = parts
            .iter()
            .filter(|own| !own.samples.is_quoted())
            .map(|own| own.file.clone())
            .collect();
        origins.extend((!files.is_empty()).then_some(Origin { name, files, has_segment }));
        match pooling::join(&label, parts, &mut notes) {
            Ok(samples) => entries.push(Entry { segment, option, cost, samples }),
            Err(fault) => faults.push(fault),
        }
    }
    InputError::unless_empty(faults)?;

    let spare = |Price { segment, option, cost, .. }: &Price| Entry {
        segment: segment.clone(),
        option: option.clone(),
        cost: *cost,
        samples: (),
    };
    let mut dataset = Dataset {
        entries,
        origins,
        notes,
        rules: Vec::new(),
        spare_prices: list
            .prices
            .iter()
            .filter(|own| !own.used)
            .map(|own| spare(&own.price))
            .collect(),
        name: readings.iter_mut().find_map(|reading| reading.name.take()),
        saved: readings.iter_mut().find_map(|reading| reading.saved.take()),
        unmeasured: readings.iter_mut().flat_map(|reading| reading.unmeasured.drain(..)).collect(),
        files: readings.into_iter().map(|reading| reading.file).collect(),
    };
    dataset.group();
    dataset.add_rules(rules);
    dataset.forget_measured();
    unmeasured::find(&mut dataset, &list.prices, unread);
    dataset.check_counts()?;
    Ok(dataset)
}

fn no_samples(readings: &[Reading], notes: &[Note]) -> Fault {
    let Some(Reading { file, .. }) = readings.first() else {
        let reason = notes.first().map_or(String::new(), |note| format!(" {note}"));
        return Fault::new(format!("There are no measurements here.{reason}"));
    };
    let fault = Fault::new(
        "This is a price list: it has no column of delays. Add the measurements along with it.",
    )
    .in_file(&file.path);
    if file.columns.is_empty() {
        return fault.asking(Question::Measurements);
    }
    let message = format!(
        "No column is headed “delay” or “latency”. If one of {} holds the delays, choose it; if this is a price list, add the measurements along with it.",
        listed(&file.columns)
    );
    Fault { message, ..fault }.asking(Question::Column(file.columns.clone()))
}
