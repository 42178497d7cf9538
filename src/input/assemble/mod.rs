//! Joins what each file gave: names from paths, costs from price lists, samples of one option.

mod naming;
pub mod pooling;
pub mod price_list;
pub mod runs;
mod same_packets;
mod spellings;
pub mod unmeasured;

use std::collections::HashMap;
use std::sync::Arc;

use self::naming::{Found, move_case_costs, name_by_legs, name_by_path};
use self::pooling::Part;
use self::price_list::{Listed, PriceList, Quoted, agreed_cost};
use self::spellings::Spellings;
use self::unmeasured::Unread;
use crate::input::asking::fault::{Fault, InputError, listed};
use crate::input::asking::file_shape::remember;
use crate::input::asking::question::Question;
use crate::input::dataset::given_rule::GivenRule;
use crate::input::dataset::rollout::{CasePrice, Rollout};
use crate::input::dataset::{Dataset, Entry, OptionName, Origin};
use crate::input::reading::Reading;
use crate::input::reading::account::Note;
use crate::input::spans::Leg;
use crate::input::values::name::loosely;
use crate::model::{Price, limits};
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

pub fn assemble(
    mut readings: Vec<Reading>,
    mut notes: Vec<Note>,
    unread: &[Unread],
    wanted: Wanted,
) -> Result<Dataset, InputError> {
    let mut faults = Vec::new();
    let (mut list, mut spellings) = (PriceList::default(), Spellings::default());
    let (mut all_series, mut place) = (Vec::new(), 0);
    let (mut name_counts, mut first_places) = (HashMap::<_, usize>::new(), Vec::new());
    let mut rollout = Rollout::default();
    for reading in &mut readings {
        move_case_costs(reading);
        let path = &reading.file.path;
        for mut row in reading.prices.drain(..) {
            let changes =
                spellings.unify([row.segment.as_mut(), Some(&mut row.option), row.case.as_mut()]);
            notes.extend(changes.into_iter().map(|text| Note::new(path, text)));
            place += 1;
            faults.extend(list.add(row, path, place).err());
        }
        first_places.push(place);
        place += reading.series.len();
    }
    let names_itself: Vec<bool> =
        readings.iter().map(|own| own.series.iter().any(|one| one.option.is_some())).collect();
    runs::name_by_folders(&mut readings, &list);
    for ((reading, mut place), is_named) in readings.iter_mut().zip(first_places).zip(names_itself)
    {
        let path = &reading.file.path;
        let is_whole = reading.series.iter().any(|own| own.segment != reading.series[0].segment);
        let located = |note: Note| {
            if note.file.is_empty() { Note { file: path.clone(), ..note } } else { note }
        };
        notes.extend(reading.notes.drain(..).map(located));
        for mut series in reading.series.drain(..) {
            let has_segment = series.segment.is_some();
            if reading.saved.is_none() {
                name_by_path(&mut series, path);
                let changes = spellings.unify([
                    series.segment.as_mut(),
                    series.option.as_mut(),
                    series.case.as_mut(),
                ]);
                notes.extend(changes.into_iter().map(|text| Note::new(path, text)));
            }
            let option = loosely(series.option.as_deref().unwrap_or_default());
            *name_counts.entry((option, series.case.clone())).or_default() += 1;
            place += 1;
            // Files in a folder have no order of their own, so the price list's order goes first.
            all_series.push(Found {
                place: if is_named { place } else { place + (1 << 30) },
                file: path.clone(),
                has_segment,
                series,
                through: reading.through.clone(),
                fixed_labels: reading.file.fixed_labels.clone(),
                is_whole,
                is_stored: reading.saved.is_some(),
            });
        }
    }
    for Reading { rollout: own, file, .. } in &mut readings {
        faults.extend(
            rollout
                .take_currency(own.currency.as_ref())
                .err()
                .map(|fault| fault.in_file(&file.path)),
        );
        for mut required in own.requirements.drain(..) {
            notes.extend(
                spellings
                    .unify_case(Some(&mut required.case))
                    .map(|text| Note::new(&file.path, text)),
            );
            rollout.require(required);
        }
        rollout.prices.append(&mut own.prices);
        rollout.each.append(&mut own.each);
        own.passages.drain(..).for_each(|passage| rollout.remember_passage(passage));
        own.answers.drain(..).for_each(|answer| remember(&mut rollout.answers, answer));
        rollout.is_measured_only |= own.is_measured_only;
        rollout.term_months = own.term_months.or(rollout.term_months);
        rollout.case_column =
            (file.cases.clone()).or(own.case_column.take()).or(rollout.case_column);
    }

    let mut placed: Vec<Placed> = Vec::new();
    let mut seen: HashMap<(OptionName, Option<String>), usize> = HashMap::new();
    let mut costs: HashMap<OptionName, Option<Price>> = HashMap::new();
    let mut numbered = Vec::new();
    for mut found in all_series {
        let key = (
            loosely(found.series.option.as_deref().unwrap_or_default()),
            found.series.case.clone(),
        );
        let unplaced = !found.has_segment && name_counts.get(&key) == Some(&1);
        match name_by_legs(&mut found, unplaced, &mut list, &mut notes) {
            Ok(passage) => passage.into_iter().for_each(|own| rollout.remember_passage(own)),
            Err(fault) => faults.push(fault),
        }
        let Found { mut place, file, mut has_segment, series, is_whole, .. } = found;
        let (mut segment, mut option, mut cost) =
            (series.segment, series.option.unwrap_or_default(), series.cost);
        if let Some(index) = list.find(segment.as_ref(), &option, unplaced) {
            let listed = &mut list.prices[index];
            cost = agreed_cost(&option, cost, listed.cost, &listed.file).unwrap_or_else(|fault| {
                faults.push(fault);
                listed.cost
            });
            has_segment |= listed.name.segment.is_some();
            (segment, option) =
                (listed.name.segment.clone().or(segment), listed.name.option.clone());
            (place, listed.used) = (place.min(listed.place), true);
        }
        if segment.is_none() && series.identities.packets.len() > 0 {
            notes.push(same_packets::without_segment(&file));
        }
        numbered.extend(segment.clone().map(|segment| same_packets::Rows {
            leg: Leg { segment, option: option.clone() },
            case: series.case.clone(),
            file: file.clone(),
            place,
            is_whole,
            identities: series.identities,
        }));
        let (name, part) =
            (OptionName { segment, option }, Part { file, samples: Arc::new(series.samples) });
        let known = costs.entry(name.clone()).or_default();
        match agreed_cost(&name.option, *known, cost, &part.file) {
            Ok(cost) => *known = cost,
            Err(fault) => faults.push(fault),
        }
        let index = *seen.entry((name.clone(), series.case.clone())).or_insert(placed.len());
        if index == placed.len() {
            let entry = Entry {
                segment: name.segment,
                option: name.option,
                case: series.case,
                cost: None,
                samples: Vec::new(),
            };
            placed.push(Placed { entry, place, has_segment });
        }
        placed[index].entry.samples.push(part);
    }
    placed.iter_mut().for_each(|own| own.entry.cost = costs[&OptionName::from(&own.entry)]);

    for same_packets::Sum { entry, file } in
        same_packets::settle(&mut numbered, &mut readings, &mut notes)?
    {
        let named = entry.with(());
        let entry = named.with(vec![Part { file, samples: Arc::new(entry.samples) }]);
        placed.push(Placed { entry, place: usize::MAX, has_segment: true });
    }

    let mut overruled = Vec::new();
    for listed in &mut list.prices {
        let (name, was_measured) = (&listed.name, listed.used);
        rollout.prices.extend(listed.case_costs.drain(..).map(|(case, cost)| CasePrice {
            of: name.clone(),
            case,
            cost,
        }));
        for Quoted { case, samples } in listed.quotes.drain(..) {
            listed.used = true;
            let has = |case: &Option<String>| seen.contains_key(&(name.clone(), case.clone()));
            if has(&case) || has(&None) || was_measured && !costs.contains_key(name) {
                overruled.push((listed.file.clone(), name.option.clone()));
                continue;
            }
            let parts = vec![Part { file: listed.file.clone(), samples: Arc::new(samples) }];
            let cost = costs.get(name).copied().unwrap_or(listed.cost);
            let entry = Entry {
                segment: name.segment.clone(),
                option: name.option.clone(),
                case,
                cost,
                samples: parts,
            };
            placed.push(Placed { entry, place: listed.place, has_segment: true });
        }
    }
    overruled.dedup();
    if let Some((file, _)) = overruled.first() {
        let names = listed(overruled.iter().map(|own| &own.1));
        notes.push(Note::new(
            file,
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
                || !rollout.requirements.is_empty()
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
        let Entry { segment, option, case, cost, samples: parts } = entry;
        let files: Vec<String> = parts
            .iter()
            .filter(|own| !own.samples.is_quoted())
            .map(|own| own.file.clone())
            .collect();
        origins.extend((!files.is_empty()).then_some(Origin {
            name,
            case: case.clone(),
            files,
            has_segment,
        }));
        match pooling::join(&label, parts, &mut notes) {
            Ok(samples) => entries.push(Entry { segment, option, case, cost, samples }),
            Err(fault) => faults.push(fault),
        }
    }
    InputError::unless_empty(faults)?;

    let spare = |Listed { name, cost, .. }: &Listed| Entry {
        segment: name.segment.clone(),
        option: name.option.clone(),
        case: None,
        cost: *cost,
        samples: (),
    };
    let mut dataset = Dataset {
        entries,
        origins,
        notes,
        rules: Vec::new(),
        rollout,
        spare_prices: list.prices.iter().filter(|own| !own.used).map(spare).collect(),
        name: readings.iter_mut().find_map(|reading| reading.name.take()),
        saved: readings.iter_mut().find_map(|reading| reading.saved.take()),
        unmeasured: readings.iter_mut().flat_map(|reading| reading.unmeasured.drain(..)).collect(),
        files: readings.into_iter().map(|reading| reading.file).collect(),
    };
    dataset.group();
    dataset.place_case_prices();
    dataset.add_rules(rules);
    dataset.forget_measured();
    for leg in dataset.legs().into_iter().flatten().flatten() {
        let found = list
            .find(Some(&leg.segment), &leg.option, false)
            .or_else(|| list.find(None, &leg.option, false));
        found.into_iter().for_each(|at| list.prices[at].used = true);
    }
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
