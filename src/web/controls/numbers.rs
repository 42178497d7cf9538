//! What each kind of field makes of its text, or says is wrong with it.

use yew::AttrValue;

use crate::input::{Mistyped, Quantity, typed, typed_price};
use crate::model::{Billing, Price, Requirement};
use crate::numeric::decimal;

pub type Parsed<T> = Result<T, AttrValue>;

/// `form` says what to type.
pub fn number(text: &str, quantity: Quantity, form: &'static str) -> Parsed<f64> {
    explained(typed(text, quantity), form)
}

fn explained<T>(outcome: Result<T, Mistyped>, form: &'static str) -> Parsed<T> {
    outcome.map_err(|mistake| match mistake {
        Mistyped::NotANumber => form.into(),
        Mistyped::Ambiguous([large, small]) => {
            format!("Is that {large} or {small}? Type one of them.").into()
        }
    })
}

pub fn limit(text: &str) -> Parsed<f64> {
    const FORM: &str = "Type a delay in ms, such as 20 or 7.5.";
    Ok(Requirement::new(number(text, Quantity::Delay, FORM)?, 1.0).map_err(|_| FORM)?.limit)
}

/// From a percentage.
pub fn target(text: &str) -> Parsed<f64> {
    const FORM: &str = "Type a percentage up to 99.99999, or 100.";
    let target = decimal::shift(number(text, Quantity::Percent, FORM)?, -2);
    Ok(Requirement::new(0.0, target).map_err(|_| FORM)?.target)
}

pub fn price(text: &str) -> Parsed<f64> {
    number(text, Quantity::Price, "Type a cost such as 4.5 or 1200.")
}

/// One that may recur.
pub fn charge(text: &str) -> Parsed<Price> {
    explained(typed_price(text), "Type a cost such as 4.5, 45/month or 900 + 45/month.")
}

pub fn term(text: &str) -> Parsed<f64> {
    const FORM: &str = "Type a number of months, up to 1200.";
    Ok(Billing::checked_term(number(text, Quantity::Plain, FORM)?).map_err(|_| FORM)?)
}

pub fn plain(text: &str) -> Parsed<f64> {
    number(text, Quantity::Plain, "Type a number of 0 or more.")
}

pub fn whole<T: std::str::FromStr>(text: &str) -> Parsed<T> {
    text.trim()
        .replace([',', ' '], "")
        .parse()
        .map_err(|_| "Type a whole number of 0 or more.".into())
}

/// `None` for an empty field.
pub fn optional<T>(text: &str, parse: fn(&str) -> Parsed<T>) -> Parsed<Option<T>> {
    (!text.trim().is_empty()).then(|| parse(text)).transpose()
}

pub fn percent_text(share: f64) -> String {
    decimal::shift(share, 2).to_string()
}
