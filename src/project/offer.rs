//! What new files say of each option, and which of a catalogue's options they mean.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::catalogue::Catalogue;
use super::matching::Matcher;
use crate::input::{Dataset, Entry, OptionName, PricedNames, joined, loosely};
use crate::model::{Price, Samples};

/// What a batch says of one option.
#[derive(Clone)]
pub struct Offer {
    pub name: OptionName,
    pub case: Option<String>,
    pub has_segment: bool,
    /// It is a measurement, and the user has not said what it passed through.
    pub is_open: bool,
    pub fixed_labels: Vec<String>,
    pub cost: Option<Price>,
    pub samples: Option<Arc<Samples>>,
}

pub fn offers(read: &Dataset) -> Vec<Offer> {
    let guessed: HashSet<_> =
        read.origins.iter().filter(|own| !own.has_segment).map(|own| &own.name).collect();
    let placed: HashSet<&String> =
        read.files.iter().filter(|file| file.is_placed).map(|file| &file.path).collect();
    let open: HashSet<_> = read
        .origins
        .iter()
        .filter(|own| !own.files.iter().any(|file| placed.contains(file)))
        .map(|own| &own.name)
        .collect();
    let labels: HashMap<&String, &Vec<String>> =
        read.files.iter().map(|file| (&file.path, &file.fixed_labels)).collect();
    let labelled: HashMap<_, _> = read
        .origins
        .iter()
        .filter_map(|own| Some((&own.name, *labels.get(own.files.first()?)?)))
        .collect();
    let measured = read.entries.iter().map(|entry| {
        let name = OptionName::from(entry);
        Offer {
            has_segment: !guessed.contains(&name) && name.segment.is_some(),
            is_open: open.contains(&name),
            fixed_labels: labelled.get(&name).map_or(Vec::new(), |own| own.to_vec()),
            name,
            case: entry.case.clone(),
            cost: entry.cost,
            samples: Some(entry.samples.clone()),
        }
    });
    let priced = read.spare_prices.iter().map(|own| Offer {
        has_segment: own.segment.is_some(),
        is_open: false,
        fixed_labels: Vec::new(),
        name: own.into(),
        case: None,
        cost: own.cost,
        samples: None,
    });
    measured.chain(priced).collect()
}

pub struct Meaning {
    /// Of the option's first case, if the catalogue has it.
    pub place: Option<usize>,
    /// What it is called otherwise.
    pub name: OptionName,
    pub shares_segments: bool,
}

impl Catalogue {
    pub(super) fn priced_names(&self) -> PricedNames {
        let mut names = PricedNames::default();
        let options = self.options.chunk_by(Entry::is_same_option).map(|rows| &rows[0]);
        let is_priced = |own: &&Entry<_>| {
            own.cost.is_some() || self.rollout.prices.iter().any(|price| price.of.names(*own))
        };
        options.filter(is_priced).for_each(|own| names.add(own.into()));
        names
    }

    pub(super) fn meanings(&self, matcher: &Matcher, offers: &[Offer]) -> Vec<Meaning> {
        let mut counts: HashMap<String, u32> = HashMap::new();
        let names: HashSet<&OptionName> = offers.iter().map(|own| &own.name).collect();
        names.into_iter().for_each(|own| *counts.entry(loosely(&own.option)).or_default() += 1);
        let priced = self.priced_names();
        let meaning = |Offer { name, has_segment, cost, is_open, fixed_labels, .. }: &Offer| {
            let known = name.segment.as_deref().and_then(|own| matcher.segment(own)).cloned();
            let is_loose = known.is_none() && !has_segment && cost.is_none();
            let paired =
                (is_loose && *is_open).then(|| priced.paired(name, fixed_labels)).flatten();
            // A file of last week's name may have other labels this week.
            let is_labelled = paired.is_some() && !fixed_labels.is_empty();
            let passage = matcher.passage(name, *has_segment).filter(|_| *is_open && !is_labelled);
            let found = passage.or_else(|| {
                matcher
                    .option(name, *has_segment, counts[&loosely(&name.option)] == 1)
                    .filter(|_| paired.is_none())
            });
            let across = paired
                .or_else(|| priced.legs_in(&name.option).filter(|_| is_loose && found.is_none()))
                .map(|legs| joined(&legs));
            Meaning {
                place: found.or_else(|| matcher.option(across.as_ref()?, true, false)),
                shares_segments: known.is_some() || across.is_some(),
                name: across.unwrap_or(OptionName {
                    segment: known.or(name.segment.clone()),
                    ..name.clone()
                }),
            }
        };
        offers.iter().map(meaning).collect()
    }

    /// Gives new measurements the names that a renewal would take them under.
    pub fn rename_as_own(&self, read: &mut Dataset) {
        let meanings = self.meanings(&Matcher::new(self), &offers(read));
        for (entry, meaning) in read.entries.iter_mut().zip(meanings) {
            let name = meaning.place.map_or(meaning.name, |place| (&self.options[place]).into());
            OptionName { segment: entry.segment, option: entry.option } = name;
        }
    }
}
