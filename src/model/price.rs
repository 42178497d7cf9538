//! What an option costs once, and what it costs again and again.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{ModelError, limits};
use crate::numeric::decimal;
use crate::numeric::display::money;

/// How often a charge recurs.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Period {
    Hour,
    Day,
    Week,
    #[default]
    Month,
    Quarter,
    Year,
}

impl Period {
    pub fn word(self) -> &'static str {
        ["hour", "day", "week", "month", "quarter", "year"][self as usize]
    }

    fn per_year(self) -> f64 {
        [8760.0, 365.0, 52.0, 12.0, 4.0, 1.0][self as usize]
    }

    pub fn months(self) -> f64 {
        12.0 / self.per_year()
    }
}

/// With any quantity multiplied in.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Price {
    pub one_off: f64,
    pub recurring: f64,
    pub period: Period,
}

impl From<f64> for Price {
    fn from(one_off: f64) -> Self {
        Self { one_off, ..Self::default() }
    }
}

impl Price {
    pub fn every(period: Period, recurring: f64) -> Self {
        Self { one_off: 0.0, recurring, period }
    }

    pub fn checked(self) -> Result<Self, ModelError> {
        let is_odd = |amount: &f64| !(0.0..=limits::HIGHEST_COST).contains(amount);
        match [self.one_off, self.recurring].into_iter().find(is_odd) {
            Some(amount) => Err(ModelError::Cost(amount)),
            None => Ok(Self { one_off: self.one_off + 0.0, ..self }),
        }
    }

    pub fn recurs(self) -> bool {
        self.recurring > 0.0
    }

    pub fn monthly(self) -> f64 {
        decimal::tidy(self.recurring * self.period.per_year() / 12.0)
    }

    pub fn over(self, months: f64) -> f64 {
        match self.recurs() {
            true => decimal::tidy(
                self.one_off + self.recurring * self.period.per_year() * months / 12.0,
            ),
            false => self.one_off,
        }
    }

    pub fn times(self, quantity: f64) -> Self {
        let [one_off, recurring] =
            [self.one_off, self.recurring].map(|own| decimal::tidy(own * quantity));
        Self { one_off, recurring, ..self }
    }

    pub fn plus(self, other: Self) -> Self {
        let (recurring, period) = match (self.recurs(), other.recurs()) {
            (true, true) => (decimal::tidy(self.monthly() + other.monthly()), Period::Month),
            (true, false) => (self.recurring, self.period),
            (false, _) => (other.recurring, other.period),
        };
        Self { one_off: decimal::sum([self.one_off, other.one_off].into_iter()), recurring, period }
    }

    /// Two statements of one option's price: the same, or one one-off and one recurring.
    pub fn merged(self, other: Self) -> Option<Self> {
        let [once, again] =
            if other.one_off == 0.0 && other.recurs() { [self, other] } else { [other, self] };
        let both = Self { one_off: once.one_off, ..again };
        let fits = again.recurs()
            && [0.0, once.one_off].contains(&again.one_off)
            && (!once.recurs() || once == both);
        (self == other).then_some(self).or(fits.then_some(both))
    }

    /// With each amount as `amount` writes it.
    pub fn words(self, amount: impl Fn(f64) -> String) -> String {
        let recurring = format!("{}/{}", amount(self.recurring), self.period.word());
        match (self.one_off > 0.0, self.recurs()) {
            (_, false) => amount(self.one_off),
            (false, true) => recurring,
            (true, true) => format!("{} + {recurring}", amount(self.one_off)),
        }
    }

    /// Whether one-off and recurring prices meet among these.
    pub fn are_mixed(mut all: impl Iterator<Item = Self> + Clone) -> bool {
        all.clone().any(Self::recurs) && all.any(|own| own.one_off > 0.0)
    }
}

/// As it is typed: `90000 + 800/month`.
impl std::fmt::Display for Price {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str(&self.words(|amount| amount.to_string()))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Price")]
struct Parts {
    one_off: f64,
    recurring: f64,
    period: Period,
}

/// In text, a price that doesn't recur is a plain number.
impl Serialize for Price {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match out.is_human_readable() && !self.recurs() {
            true => self.one_off.serialize(out),
            false => Parts::serialize(self, out),
        }
    }
}

impl<'a> Deserialize<'a> for Price {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Self, D::Error> {
        if !from.is_human_readable() {
            return Parts::deserialize(from);
        }
        let value = serde_json::Value::deserialize(from)?;
        let plain = value.as_f64().map(|amount| Ok(amount.into()));
        plain.unwrap_or_else(|| Parts::deserialize(&value).map_err(serde::de::Error::custom))
    }
}

/// What a problem's costs are in, and over.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Billing {
    /// A sign or a code, as the price list has it.
    pub currency: Option<String>,
    /// As the user has given it.
    pub term_months: Option<f64>,
    /// Where only one kind of price recurs and no term is given: the period that costs are for.
    pub period: Option<Period>,
    /// There is a term, or some price recurs.
    pub is_split: bool,
}

impl Billing {
    pub fn new(
        currency: Option<String>,
        term_months: Option<f64>,
        prices: impl Iterator<Item = Price> + Clone,
    ) -> Self {
        let periods = prices.clone().filter(|own| own.recurs()).map(|own| own.period);
        let common = periods.reduce(|a, b| if a == b { a } else { Period::Month });
        let period = common.filter(|_| term_months.is_none() && !Price::are_mixed(prices));
        Self { currency, term_months, period, is_split: common.is_some() || term_months.is_some() }
    }

    /// The months that costs are over. `None` while a term is needed.
    pub fn months(&self) -> Option<f64> {
        self.term_months.or(self.period.map(Period::months)).or((!self.is_split).then_some(1.0))
    }

    /// Completes a cost: " over 60 months", " a year", or nothing.
    pub fn span(&self) -> String {
        match (self.term_months, self.period) {
            (Some(1.0), _) => " over 1 month".into(),
            (Some(months), _) => format!(" over {months} months"),
            (None, Some(Period::Hour)) => " an hour".into(),
            (None, period) => {
                period.map_or(String::new(), |period| format!(" a {}", period.word()))
            }
        }
    }

    pub fn checked_term(months: f64) -> Result<f64, ModelError> {
        let is_valid = months > 0.0 && months <= limits::LONGEST_TERM_MONTHS;
        is_valid.then_some(months).ok_or(ModelError::Term(months))
    }

    /// A sign goes before the amount, and letters after it.
    pub fn money(&self, amount: f64) -> String {
        let (sign, digits) = (if amount < 0.0 { "−" } else { "" }, money(amount.abs()));
        // Real prices are mostly whole, and large.
        let is_real = self.currency.is_some() || self.is_split;
        let digits = digits.strip_suffix(".00").filter(|_| is_real).unwrap_or(&digits);
        match self.currency.as_deref() {
            None => format!("{sign}{digits}"),
            Some(word) if word.ends_with(|c: char| c.is_alphabetic() || c == '.') => {
                format!("{sign}{digits} {word}")
            }
            Some(symbol) => format!("{sign}{symbol}{digits}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_term_is_needed_only_where_one_off_and_recurring_prices_meet() {
        let [once, month, year] =
            [9.0.into(), Price::every(Period::Month, 0.1), Price::every(Period::Year, 50.0)];
        let term = |all: &[Price]| Billing::new(None, None, all.iter().copied()).months();
        assert_eq!(
            [term(&[once]), term(&[year]), term(&[year, month])],
            [Some(1.0), Some(12.0), Some(1.0)]
        );
        assert_eq!([term(&[once, month]), term(&[0.0.into(), month])], [None, Some(1.0)]);
        assert_eq!(
            [once.plus(month).over(3.0), year.over(12.0), year.over(36.0)],
            [9.3, 50.0, 150.0]
        );
        let hourly = Price::every(Period::Hour, 0.07);
        assert_eq!([hourly.over(term(&[hourly]).unwrap()), hourly.monthly()], [0.07, 51.1]);
    }
}
