//! Costs by their options' names, however files and folders spell those.

use std::collections::{HashMap, HashSet};

use crate::input::asking::fault::{Fault, quoted};
use crate::input::dataset::OptionName;
use crate::input::reading::PriceRow;
use crate::input::spans::PricedNames;
use crate::input::values::name::loosely;
use crate::model::{Price, Samples};

/// What a price list quotes for an option, in one case or in all.
pub struct Quoted {
    pub case: Option<String>,
    pub samples: Samples,
}

pub struct Listed {
    pub name: OptionName,
    pub cost: Option<Price>,
    /// In the order listed.
    pub case_costs: Vec<(String, Price)>,
    pub quotes: Vec<Quoted>,
    pub file: String,
    /// Where the input first names it.
    pub place: usize,
    pub used: bool,
}

#[derive(Default)]
pub struct PriceList {
    pub prices: Vec<Listed>,
    exact: HashMap<(Option<String>, String), usize>,
    /// By segment and option run together, and by option alone.
    loose: HashMap<String, Vec<usize>>,
    by_option: HashMap<String, Vec<usize>>,
    segments: HashSet<String>,
    pub names: PricedNames,
}

impl PriceList {
    pub fn add(&mut self, row: PriceRow, file: &str, place: usize) -> Result<(), Fault> {
        let PriceRow { segment, option, case, cost, quote } = row;
        let index =
            *self.exact.entry((segment.clone(), option.clone())).or_insert(self.prices.len());
        if index == self.prices.len() {
            let joined = loosely(segment.as_deref().unwrap_or_default()) + &loosely(&option);
            self.loose.entry(joined).or_default().push(index);
            self.by_option.entry(loosely(&option)).or_default().push(index);
            self.segments.extend(segment.as_deref().map(loosely));
            let name = OptionName { segment, option: option.clone() };
            self.names.add(name.clone());
            self.prices.push(Listed {
                name,
                cost: None,
                case_costs: Vec::new(),
                quotes: Vec::new(),
                file: file.to_owned(),
                place,
                used: false,
            });
        }
        let known = &mut self.prices[index];
        match (&case, cost) {
            (None, _) => known.cost = agreed_cost(&option, known.cost, cost, file)?,
            (Some(case), Some(cost)) => {
                match known.case_costs.iter_mut().find(|own| own.0 == *case) {
                    Some((_, own)) => {
                        *own = agreed_cost(&option, Some(*own), Some(cost), file)?.unwrap_or(cost)
                    }
                    None => known.case_costs.push((case.clone(), cost)),
                }
            }
            (Some(_), None) => {}
        }
        match (quote, known.quotes.iter().find(|own| own.case == case)) {
            (Some(samples), None) => known.quotes.push(Quoted { case, samples }),
            (Some(new), Some(own)) if new != own.samples => {
                let message = format!(
                    "{} has another quote elsewhere. Give each option one.",
                    quoted(&option)
                );
                return Err(Fault::new(message).in_file(file));
            }
            _ => {}
        }
        Ok(())
    }

    pub fn has(&self, segment: &str, option: &str) -> bool {
        self.loose.contains_key(&(loosely(segment) + &loosely(option)))
    }

    pub fn has_segment(&self, name: &str) -> bool {
        self.segments.contains(&loosely(name))
    }

    /// `unplaced` says that the segment is only a folder's or a file's name, and that no other
    /// option has this name.
    pub fn find(&self, segment: Option<&String>, option: &str, unplaced: bool) -> Option<usize> {
        let only = |found: Option<&Vec<usize>>| {
            found.filter(|found| found.len() == 1).map(|found| found[0])
        };
        let exact = self.exact.get(&(segment.cloned(), option.to_owned())).copied();
        let joined = segment.map_or(String::new(), |name| loosely(name)) + &loosely(option);
        exact
            .or_else(|| only(self.loose.get(&joined)))
            .or_else(|| only(self.loose.get(&loosely(option))).filter(|_| unplaced))
            .or_else(|| {
                only(self.by_option.get(&loosely(option)))
                    .filter(|_| unplaced && !segment.is_some_and(|name| self.has_segment(name)))
            })
    }
}

pub fn agreed_cost(
    option: &str,
    known: Option<Price>,
    here: Option<Price>,
    file: &str,
) -> Result<Option<Price>, Fault> {
    let Some((known, here)) = known.zip(here) else { return Ok(known.or(here)) };
    if let Some(both) = known.merged(here) {
        return Ok(Some(both));
    }
    let message = format!(
        "{} has the cost {here} here, and {known} elsewhere. Give each option one cost.",
        quoted(option)
    );
    Err(Fault::new(message).in_file(file))
}
