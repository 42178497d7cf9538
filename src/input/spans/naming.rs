//! A measurement names all that it passed through: the segment `Radio+Hosting`, the option `A+Cloud`.

use std::collections::{HashMap, HashSet};

use crate::input::asking::fault::{Fault, quoted};
use crate::input::assemble::price_list::PriceList;
use crate::input::dataset::{Dataset, Entry, OptionName};
use crate::input::values::name::{loosely, tidy_name};
use crate::numeric::order::SharedSort;

/// An option that a measurement passed through.
#[derive(Debug, Clone, PartialEq)]
pub struct Leg {
    pub segment: String,
    pub option: String,
}

impl Leg {
    pub fn is_in(&self, segment: Option<&str>) -> bool {
        segment.is_some_and(|own| own == self.segment || loosely(own) == loosely(&self.segment))
    }

    pub fn is(&self, segment: Option<&str>, option: &str) -> bool {
        self.is_in(segment) && loosely(option) == loosely(&self.option)
    }

    /// As a price list spells it, with its place there.
    fn listed(self, list: &PriceList) -> (Option<usize>, Self) {
        let Some(found) = list.find(Some(&self.segment), &self.option, false) else {
            return (None, self);
        };
        let OptionName { segment, option } = list.prices[found].name.clone();
        (Some(found), Self { segment: segment.unwrap_or(self.segment), option })
    }
}

/// A plus that ends a name, as in `5G++Cloud`, is part of it.
fn split(name: &str) -> Vec<String> {
    let mut parts: Vec<String> = Vec::new();
    for part in name.split('+').map(str::trim) {
        match parts.last_mut().filter(|_| part.is_empty()) {
            Some(last) => last.push('+'),
            None => parts.push(part.into()),
        }
    }
    parts
}

/// `None` unless it names an option in each of several segments.
pub fn legs(segment: Option<&str>, option: &str) -> Option<Vec<Leg>> {
    let (segments, options) = (split(segment.filter(|name| name.contains('+'))?), split(option));
    let is_new = |(at, name): (usize, &String)| {
        !name.is_empty() && segments[..at].iter().all(|other| loosely(other) != loosely(name))
    };
    let fits = segments.len() > 1 && segments.len() == options.len() && !options[0].is_empty();
    (fits && segments.iter().enumerate().all(is_new)).then(|| {
        segments.into_iter().zip(options).map(|(segment, option)| Leg { segment, option }).collect()
    })
}

pub fn joined(legs: &[Leg]) -> OptionName {
    let join = |part: fn(&Leg) -> &str| legs.iter().map(part).collect::<Vec<_>>().join("+");
    OptionName { segment: Some(join(|leg| &leg.segment)), option: join(|leg| &leg.option) }
}

/// Its own legs, and those that `through` names as `SEGMENT/OPTION`: in the price list's order if
/// that has them all, and else last.
pub fn legs_through(
    own: &OptionName,
    through: &[String],
    list: &PriceList,
) -> Result<Vec<Leg>, Fault> {
    let named = |text: &String| {
        let (segment, option) = text.split_once('/').ok_or_else(|| {
            Fault::new(format!(
                "What it passed through must be written SEGMENT/OPTION, and not {}.",
                quoted(text)
            ))
        })?;
        Ok(Leg { segment: tidy_name(segment), option: tidy_name(option) })
    };
    let mut all = through.iter().map(named).collect::<Result<Vec<_>, Fault>>()?;
    let OptionName { segment, option } = own.clone();
    let segment = segment.ok_or_else(|| {
        Fault::new(format!("{} passes through other segments, but has none of its own. Name that in the price list.", quoted(&option)))
    })?;
    all.extend(legs(Some(&segment), &option).unwrap_or(vec![Leg { segment, option }]));
    let mut all: Vec<_> = all.into_iter().map(|leg| leg.listed(list)).collect();
    if all.iter().all(|own| own.0.is_some()) {
        all.sort_by_number(|own| own.0.unwrap_or_default() as f64);
    }
    let all: Vec<Leg> = all.into_iter().map(|own| own.1).collect();
    let OptionName { segment, option } = joined(&all);
    legs(segment.as_deref(), &option).ok_or_else(|| {
        Fault::new(format!(
            "A packet passes through one option in each segment, so it can't take {}.",
            quoted(&option)
        ))
    })
}

/// The priced options, to be found within other names.
#[derive(Default)]
pub struct PricedNames {
    names: Vec<OptionName>,
    /// Their places, by their words run together, as a file's name may have them.
    places: HashMap<String, Vec<usize>>,
    most_words: usize,
}

fn words(name: &str) -> Vec<String> {
    name.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
        .collect()
}

impl PricedNames {
    pub fn add(&mut self, name: OptionName) {
        let words = words(&name.option);
        self.most_words = self.most_words.max(words.len());
        self.places.entry(words.concat()).or_default().push(self.names.len());
        self.names.push(name);
    }

    /// For a measurement whose file, folder or fixed labels are named after further priced options.
    pub fn paired(&self, name: &OptionName, fixed_labels: &[String]) -> Option<Vec<Leg>> {
        let is_priced = |name: &&String| self.places.contains_key(&words(name).concat());
        let further = name.segment.iter().chain(fixed_labels).filter(is_priced);
        let all = further.fold(name.option.clone(), |all, own| all + " " + own);
        (all != name.option).then(|| self.legs_in(&all))?
    }

    /// Those that a name such as `ping mmWave to Cloud` holds, if they are one each of several segments.
    pub fn legs_in(&self, name: &str) -> Option<Vec<Leg>> {
        let (words, mut places) = (words(name), Vec::<usize>::new());
        let mut rest = &words[..];
        while !rest.is_empty() {
            // The longest name wins, so `Private 5G` is not also `5G`.
            let found = (1..=self.most_words.min(rest.len()))
                .rev()
                .find_map(|length| Some((length, self.places.get(&rest[..length].concat())?)));
            places.extend(found.iter().flat_map(|own| own.1));
            rest = &rest[found.map_or(1, |own| own.0)..];
        }
        places.sort_by_number(|&place| place as f64);
        places.dedup();
        let leg = |own: &OptionName| {
            Some(Leg { segment: own.segment.clone()?, option: own.option.clone() })
        };
        let OptionName { segment, option } = joined(
            &places.into_iter().map(|place| leg(&self.names[place])).collect::<Option<Vec<_>>>()?,
        );
        legs(segment.as_deref(), &option)
    }
}

impl<S> Dataset<S> {
    /// For each entry, its legs if it passes through several segments. A segment that is priced whole is an ordinary one.
    pub fn legs(&self) -> Vec<Option<Vec<Leg>>> {
        let of_segment = |rows: &[Entry<S>]| -> Vec<_> {
            let is_priced = rows.iter().any(|own| own.cost.is_some())
                || self.rollout.has_case_prices(&rows[0].segment);
            let own =
                |own: &Entry<S>| legs(own.segment.as_deref().filter(|_| !is_priced), &own.option);
            rows.iter().map(own).collect()
        };
        self.entries.chunk_by(|a, b| a.segment == b.segment).flat_map(of_segment).collect()
    }

    /// Gives an entry to each option that only such measurements name, with any price that waits for it.
    pub fn add_legs(&mut self, no_delays: impl Fn() -> S) {
        let key =
            |segment: &str, option: &str| format!("{}\n{}", loosely(segment), loosely(option));
        let all = self.legs();
        if all.iter().all(Option::is_none) {
            return;
        }
        let mut known: HashSet<String> = (self.entries.iter())
            .map(|own| key(own.segment.as_deref().unwrap_or_default(), &own.option))
            .collect();
        let mut segments: Vec<String> =
            self.entries.iter().filter_map(|own| own.segment.clone()).collect();
        segments.dedup();
        for (entry, legs) in std::mem::take(&mut self.entries).into_iter().zip(all) {
            for leg in legs
                .into_iter()
                .flatten()
                .filter(|leg| known.insert(key(&leg.segment, &leg.option)))
            {
                let waiting = self
                    .spare_prices
                    .iter()
                    .find(|own| leg.is(own.segment.as_deref().or(Some(&leg.segment)), &own.option));
                let spelled = segments.iter().find(|own| leg.is_in(Some(own))).cloned();
                let segment =
                    spelled.or(waiting.and_then(|own| own.segment.clone())).unwrap_or(leg.segment);
                segments.extend((!segments.contains(&segment)).then(|| segment.clone()));
                self.entries.push(Entry {
                    segment: Some(segment),
                    option: waiting.map_or(leg.option, |own| own.option.clone()),
                    case: None,
                    cost: waiting.and_then(|own| own.cost),
                    samples: no_delays(),
                });
            }
            self.entries.push(entry);
        }
        self.group();
        self.place_case_prices();
    }

    /// Changes the legs of such measurements, and drops those that have one for which `change` says no.
    pub fn retain_legs(&mut self, change: &dyn Fn(&mut Leg) -> bool) {
        let mut all = self.legs().into_iter();
        self.entries.retain_mut(|entry| {
            let Some(before) = all.next().flatten() else { return true };
            let mut legs = before.clone();
            let stays = legs.iter_mut().all(change);
            if legs != before {
                OptionName { segment: entry.segment, option: entry.option } = joined(&legs);
            }
            stays
        });
    }
}
