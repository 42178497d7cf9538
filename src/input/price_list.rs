//! Costs by their options' names, however files and folders spell those.

use std::collections::HashMap;

use super::fault::{Fault, quoted};
use super::name::loosely;
use super::reading::Price;

pub struct Listed {
    pub price: Price,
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
}

impl PriceList {
    pub fn add(&mut self, price: Price, file: &str, place: usize) -> Result<(), Fault> {
        let key = (price.segment.clone(), price.option.clone());
        if let Some(&known) = self.exact.get(&key) {
            let known = &mut self.prices[known].price;
            known.cost = agreed_cost(&price.option, known.cost, price.cost, file)?;
            if known.quote.as_ref().zip(price.quote.as_ref()).is_some_and(|(a, b)| a != b) {
                let message = format!(
                    "{} has another quote elsewhere. Give each option one.",
                    quoted(&price.option)
                );
                return Err(Fault::new(message).in_file(file));
            }
            known.quote = known.quote.take().or(price.quote);
            return Ok(());
        }
        self.exact.insert(key, self.prices.len());
        let joined =
            loosely(price.segment.as_deref().unwrap_or_default()) + &loosely(&price.option);
        self.loose.entry(joined).or_default().push(self.prices.len());
        self.by_option.entry(loosely(&price.option)).or_default().push(self.prices.len());
        self.prices.push(Listed { price, file: file.to_owned(), place, used: false });
        Ok(())
    }

    /// `unplaced` says that the segment is only a folder's or a file's name, and that no other
    /// option has this name.
    pub fn find(&self, segment: Option<&String>, option: &str, unplaced: bool) -> Option<usize> {
        let only = |found: Option<&Vec<usize>>| {
            found.filter(|found| found.len() == 1).map(|found| found[0])
        };
        let exact = self.exact.get(&(segment.cloned(), option.to_owned())).copied();
        let joined = segment.map_or(String::new(), |name| loosely(name)) + &loosely(option);
        let is_listed = |name: &String| {
            self.prices
                .iter()
                .any(|listed| listed.price.segment.as_deref().map(loosely) == Some(loosely(name)))
        };
        exact
            .or_else(|| only(self.loose.get(&joined)))
            .or_else(|| only(self.loose.get(&loosely(option))).filter(|_| unplaced))
            .or_else(|| {
                only(self.by_option.get(&loosely(option)))
                    .filter(|_| unplaced && !segment.is_some_and(is_listed))
            })
    }
}

pub fn agreed_cost(
    option: &str,
    known: Option<f64>,
    here: Option<f64>,
    file: &str,
) -> Result<Option<f64>, Fault> {
    let Some((known, here)) = known.zip(here).filter(|costs| costs.0 != costs.1) else {
        return Ok(known.or(here));
    };
    let message = format!(
        "{} has the cost {here} here, and {known} elsewhere. Give each option one cost.",
        quoted(option)
    );
    Err(Fault::new(message).in_file(file))
}
