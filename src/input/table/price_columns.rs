//! The columns that price an option: one-off, recurring, how often, how many, and in what currency.

use super::cells::Cells;
use super::grid::Row;
use super::heading::Heading;
use super::preview::Preview;
use super::vocabulary::{Match, Role};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::values::charge::{Charge, amounts, usual_sign};
use crate::input::values::name::has_word;
use crate::input::values::number;
use crate::input::values::outcome::means_missing;
use crate::model::{Period, Price};

const RECURRING: &str = "opex recurring rent rental lease subscription";
/// What may stand beside a word of charge in a heading that doesn't say "cost".
const FILLERS: &str = "per p a k charge charges fees rate unit net in non one off time set up";
/// What a recurring charge may be for.
const SERVICES: &str = "maintenance support licence license licences licenses service management";
/// A table of measurements may have these headings for other things.
const DOUBTFUL: &str =
    "setup install installation activation purchase daily hourly weekly pm pa arc h hr";
const CURRENCIES: &str =
    "eur usd gbp chf jpy cny inr aud cad nzd sek nok dkk pln czk huf brl mxn zar sgd hkd krw aed";

/// What a heading says of the price under it.
#[derive(Clone, Copy, PartialEq)]
pub enum Billed {
    /// Its cell, or the billing column, may say more. If not, it is one-off.
    Plain(Match),
    Stated(Charge),
    /// It doesn't say how often.
    Recurring,
}

impl Billed {
    pub fn of(heading: &Heading) -> Option<Self> {
        let words = &heading.words;
        let cost = heading.sureness(Role::Cost).filter(|&sureness| sureness > Match::Vague);
        let pairs = words.windows(2).map(|pair| pair.concat());
        let charge = pairs.chain(words.iter().cloned()).find_map(|word| Charge::of_word(&word));
        let is_about_money = |word: &String| {
            Charge::of_word(word).is_some()
                || [RECURRING, FILLERS].iter().any(|list| has_word(list, word))
                || code_in(word).is_some()
                || charge.is_some() && has_word(SERVICES, word)
        };
        // Alone, "month" and "year" are dates.
        let is_date = matches!(&words[..], [word] if has_word("month year day week quarter hour mo yr monat jahr mois mes", word));
        let is_price = cost.is_some()
            || heading.unit.is_none() && !is_date && words.iter().all(is_about_money);
        let named =
            charge.map(Self::Stated).or(heading.mentions(RECURRING).then_some(Self::Recurring));
        named.or(cost.map(Self::Plain)).filter(|_| is_price)
    }

    pub fn charge(self) -> Option<Charge> {
        if let Self::Stated(charge) = self { Some(charge) } else { None }
    }
}

/// The currency of `eur`, and of `keur` or `teur` for thousands.
fn code_in(word: &str) -> Option<&str> {
    [Some(word), word.strip_prefix(['k', 't'])]
        .into_iter()
        .flatten()
        .find(|own| has_word(CURRENCIES, own))
}

/// The currency that a heading names, as in "Setup (EUR)". Thousands are a currency of their own, such
/// as `k€`, so that they are never added to single units.
pub fn currency_of(heading: &Heading) -> Option<String> {
    let coded = heading.words.iter().find_map(|word| Some((word, code_in(word)?)));
    let sign = || heading.text.chars().find(|&c| number::is_currency_sign(c)).map(String::from);
    let currency = coded.map(|own| own.1.to_uppercase()).or_else(sign)?;
    let is_thousands = coded.is_some_and(|(word, code)| word != code)
        || heading.mentions("k 000 thousand thousands");
    Some(if is_thousands { format!("k{}", usual_sign(&currency)) } else { currency })
}

#[derive(Default)]
pub struct Pricing {
    /// They add up.
    pub columns: Vec<(usize, Billed)>,
    billing: Option<usize>,
    quantity: Option<usize>,
    currency: Option<usize>,
    headed_currencies: Vec<String>,
}

/// `has_options` says that a column names them.
pub fn find(preview: &Preview, has_options: bool) -> Result<Pricing, Fault> {
    let headings = preview.headings.iter().take(preview.width);
    let is_measured = headings.clone().any(Heading::is_sure_delay);
    let is_cost = |column: usize| preview.heading(column).sureness(Role::Cost) > Some(Match::Vague);
    let has_amounts = |column: usize| {
        preview.filled(column).next().is_none()
            || preview.mostly(column, |cell| {
                amounts(cell).all(|own| {
                    number::parts(own.text).is_some_and(|parts| parts.currency().is_some())
                })
            })
    };
    let is_likely = |&(column, _): &(usize, Billed)| {
        is_cost(column)
            || has_options
                && has_amounts(column)
                && !(is_measured && preview.heading(column).mentions(DOUBTFUL))
    };
    let mut columns: Vec<_> = headings
        .clone()
        .zip(0..)
        .filter_map(|(own, column)| Some((column, Billed::of(own)?)))
        .filter(is_likely)
        .collect();
    let named = |names: &str| headings.clone().position(|own| has_word(names, &own.words.concat()));
    let billing = named("billing billed billingperiod billingcycle billingtype billingfrequency chargetype recurrence").or_else(|| {
        let says_charges = |&column: &usize| preview.filled(column).next().is_some() && preview.filled(column).all(|cell| Charge::named(cell).is_some());
        (0..preview.width).find(says_charges)
    });

    // What is dropped here gets the caution for figures that go unused.
    let has_parts = columns.iter().any(|own| !matches!(own.1, Billed::Plain(_)));
    let is_total = |column: usize| preview.heading(column).mentions("total tco");
    let has_other = columns.iter().any(|own| !is_total(own.0));
    columns.retain(|own| {
        !(is_total(own.0) && has_other && (has_parts || named("quantity qty").is_some()))
    });
    let surest = columns
        .iter()
        .filter_map(|own| if let Billed::Plain(sureness) = own.1 { Some(sureness) } else { None })
        .max();
    let period = columns.iter().filter_map(|own| {
        if let Billed::Stated(Charge::Every(period)) = own.1 { Some(period) } else { None }
    });
    let period = period.min_by_key(|&period| period != Period::Month);
    if let Some(&(column, _)) = columns
        .iter()
        .find(|own| own.1 == Billed::Recurring && billing.is_none() && surest.is_none())
    {
        let (name, text) = (quoted(&preview.name(column)), preview.name(column));
        if !preview.mostly(column, |cell| amounts(cell).all(|own| own.charge.is_some())) {
            return Err(Fault::new(format!(
                "The column {name} doesn't say how often it is paid. Head it “{text} per month” or “{text} per year”."
            )));
        }
    }
    // "Per year" beside "per month" is the same charge again, unless it is for something else, or for other rows.
    let usual: Vec<usize> = columns
        .iter()
        .filter(|own| own.1.charge() == period.map(Charge::Every))
        .map(|own| own.0)
        .collect();
    let service =
        |column: usize| preview.heading(column).words.iter().find(|word| has_word(SERVICES, word));
    let repeats = |column: usize| {
        usual.iter().any(|&other| {
            let is_in_both =
                |row: &&Row| [column, other].iter().all(|&own| !means_missing(row.cell(own)));
            service(column) == service(other) && preview.rows.iter().any(is_in_both)
        })
    };
    columns.retain(|&(column, billed)| match billed {
        Billed::Plain(sureness) => Some(sureness) == surest,
        Billed::Stated(Charge::Every(own)) => Some(own) == period || !repeats(column),
        Billed::Stated(Charge::Once) => true,
        Billed::Recurring => billing.is_some() || surest.is_none(),
    });
    let plain: Vec<_> = columns
        .iter()
        .filter(|own| matches!(own.1, Billed::Plain(_)))
        .map(|own| preview.name(own.0))
        .collect();
    if plain.len() > 1 {
        return Err(Fault::new(format!(
            "Several columns look like the cost: {}. Head only one of them “cost”.",
            listed(plain)
        )));
    }
    if columns.is_empty() {
        return Ok(Pricing::default());
    }
    Ok(Pricing {
        billing: billing.filter(|_| columns.iter().any(|own| own.1.charge().is_none())),
        quantity: named("quantity qty menge quantité cantidad")
            .filter(|_| !columns.iter().any(|own| is_total(own.0))),
        currency: named("currency ccy währung devise"),
        headed_currencies: columns
            .iter()
            .filter_map(|own| currency_of(preview.heading(own.0)))
            .collect(),
        columns,
    })
}

impl Pricing {
    pub fn all_columns(&self) -> impl Iterator<Item = usize> {
        self.columns
            .iter()
            .map(|own| own.0)
            .chain([self.billing, self.quantity, self.currency].into_iter().flatten())
    }

    /// What a reader could not tell from the table alone.
    pub fn note(&self, preview: &Preview) -> Option<String> {
        let names = listed(self.columns.iter().map(|own| preview.name(own.0)));
        let times =
            self.quantity.map(|column| format!(", times {}", quoted(&preview.name(column))));
        (self.columns.len() > 1 || times.is_some())
            .then(|| format!("An option's price is made of {names}{}.", times.unwrap_or_default()))
    }

    /// `None` for a row with no price, or one that is at fault.
    pub fn read(&self, row: &Row, cells: &mut Cells) -> Option<Price> {
        let filled = |column: Option<usize>| {
            column.map(|column| row.cell(column)).filter(|cell| !means_missing(cell))
        };
        for currency in
            self.headed_currencies.iter().map(String::as_str).chain(filled(self.currency))
        {
            cells.take_currency(row, currency);
        }
        let billing = filled(self.billing).map(|cell| Charge::named(cell).ok_or(cell)).transpose();
        let billing = billing
            .map_err(|cell| {
                cells.fault(
                    row,
                    Fault::new(format!(
                        "The billing {} is not one-off, monthly or yearly. Write one of those.",
                        quoted(cell)
                    )),
                );
            })
            .ok()?;
        let mut parts = Vec::new();
        for &(column, billed) in &self.columns {
            let (cell, charge) = (row.cell(column), billed.charge().or(billing));
            let is_unsaid = billed == Billed::Recurring
                && charge.is_none()
                && amounts(cell).any(|own| own.charge.is_none());
            if is_unsaid && number::value(cell).is_some_and(|amount| amount > 0.0) {
                cells.fault(
                    row,
                    Fault::new(format!(
                        "Nothing says how often {} is paid. Write it as {cell}/month.",
                        quoted(cell)
                    )),
                );
            }
            parts.extend(cells.price(row, cell, charge));
        }
        let price = parts.into_iter().reduce(Price::plus)?;
        let price = filled(self.quantity)
            .map_or(Some(price), |cell| Some(price.times(cells.quantity(row, cell)?)))?;
        price.checked().map_err(|error| cells.fault(row, error)).ok()
    }
}
