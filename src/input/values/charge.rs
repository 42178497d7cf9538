//! The words by which a price says how often it is paid.

use super::name::has_word;
use crate::model::{Period, Price};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Charge {
    Once,
    Every(Period),
}

const ONCE: &str = "once oneoff onetime nonrecurring capex nrc otc upfront setup install installation activation purchase einmalig";
const PERIODS: [(Period, &str); 6] = [
    (Period::Month, "month monthly mo mth pm pcm mrc monat monatlich mtl mois mensuel mes mensual"),
    (Period::Year, "year yearly yr annual annually annum pa arc jahr jährlich annuel año anual"),
    (Period::Quarter, "quarter quarterly qtr"),
    (Period::Week, "week weekly wk"),
    (Period::Day, "day daily"),
    (Period::Hour, "hour hourly hr h"),
];

impl Charge {
    /// In lower case, with nothing between its letters.
    pub fn of_word(word: &str) -> Option<Self> {
        let period = PERIODS.iter().find(|own| has_word(own.1, word)).map(|own| Self::Every(own.0));
        period.or(has_word(ONCE, word).then_some(Self::Once))
    }

    /// "one-off", "per month", "/yr".
    pub fn named(text: &str) -> Option<Self> {
        let lower = text.to_lowercase();
        let words = lower
            .split([' ', '/', '-', '_', '(', ')'])
            .filter(|word| !has_word("per a an every each pro par recurring", word));
        let bare = lower.replace([' ', '-', '.', '/'], "");
        Self::of_word(&bare).or_else(|| Self::of_word(&words.collect::<String>().replace('.', "")))
    }

    pub fn price(self, amount: f64) -> Price {
        match self {
            Self::Once => amount.into(),
            Self::Every(period) => Price::every(period, amount),
        }
    }
}

/// One amount in a cell.
pub struct Amount<'a> {
    pub text: &'a str,
    pub charge: Option<Charge>,
}

/// The two amounts of `€900 + €45/month`, or the one of most cells.
pub fn amounts(cell: &str) -> impl Iterator<Item = Amount<'_>> {
    cell.split(" + ").map(|part| {
        let digits_end = part.rfind(|c: char| c.is_ascii_digit()).map_or(part.len(), |at| at + 1);
        let starts_word = |&at: &usize| at == digits_end || part[at..].starts_with([' ', '/']);
        let ends =
            part.char_indices().map(|own| own.0).filter(|&at| at >= digits_end).filter(starts_word);
        let found = { ends }.find_map(|at| {
            Some(Amount { text: part[..at].trim(), charge: Some(Charge::named(&part[at..])?) })
        });
        found.unwrap_or(Amount { text: part.trim(), charge: None })
    })
}

/// One sign or code for each currency, however it is spelled.
pub fn usual_sign(currency: &str) -> String {
    match currency.to_uppercase().as_str() {
        "EUR" | "EURO" | "EUROS" => "€".into(),
        "USD" | "US$" => "$".into(),
        "GBP" => "£".into(),
        _ => currency.into(),
    }
}

pub fn is_same_currency(a: &str, b: &str) -> bool {
    usual_sign(a).to_uppercase() == usual_sign(b).to_uppercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_parts_into_amounts_that_keep_their_currency() {
        let (month, year) = (Some(Charge::Every(Period::Month)), Some(Charge::Every(Period::Year)));
        for (cell, wanted) in [
            ("€4500/month", vec![("€4500", month)]),
            ("4.500,00 € per month", vec![("4.500,00 €", month)]),
            ("12 CHF p.a.", vec![("12 CHF", year)]),
            ("900 one-off + 45 EUR/mo", vec![("900", Some(Charge::Once)), ("45 EUR", month)]),
            ("1e+3", vec![("1e+3", None)]),
            ("5 per GB", vec![("5 per GB", None)]),
        ] {
            assert_eq!(
                amounts(cell).map(|own| (own.text, own.charge)).collect::<Vec<_>>(),
                wanted,
                "{cell}"
            );
        }
    }
}
