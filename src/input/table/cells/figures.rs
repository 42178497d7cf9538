//! Prices, quantities, lengths and counts.

use super::{Cells, Kind};
use crate::input::asking::fault::Fault;
use crate::input::asking::overrides::DecimalMark;
use crate::input::table::grid::{Delimiter, Row};
use crate::input::values::charge::{Amount, Charge, amounts, is_same_currency, usual_sign};
use crate::input::values::number::{self, Parts, SUMMARY_FORMULA};
use crate::input::values::outcome::means_missing;
use crate::model::Price;

impl Cells<'_> {
    /// `charge` is how often it is paid, unless the cell says that itself.
    pub fn price(&mut self, row: &Row, cell: &str, charge: Option<Charge>) -> Option<Price> {
        if means_missing(cell) || cell == SUMMARY_FORMULA {
            return None;
        }
        let price =
            amounts(cell).try_fold(Price::default(), |sum, Amount { text, charge: own }| {
                let parts = number::parts(text).filter(|parts| parts.currency().is_some());
                parts
                    .as_ref()
                    .and_then(Parts::currency)
                    .into_iter()
                    .for_each(|sign| self.take_currency(row, sign));
                let amount = self.number(
                    row,
                    text,
                    parts,
                    Kind::Cost,
                    "cost",
                    "Write a number such as 4.50.",
                )?;
                Some(sum.plus(own.or(charge).unwrap_or(Charge::Once).price(amount)))
            })?;
        price.checked().map_err(|error| self.fault(row, error)).ok()
    }

    pub fn take_currency(&mut self, row: &Row, sign: &str) {
        match &self.currency {
            _ if sign.is_empty() => {}
            None => self.currency = Some(usual_sign(sign)),
            Some(first) if is_same_currency(first, sign) => {}
            Some(first) => {
                let message = format!(
                    "This cost is in {sign}, but an earlier one is in {first}. Use one currency."
                );
                self.fault(row, Fault::new(message));
            }
        }
    }

    pub fn quantity(&mut self, row: &Row, cell: &str) -> Option<f64> {
        let parts = number::parts(cell)
            .filter(|parts| parts.prefix.is_empty() && ["", "x", "×"].contains(&parts.suffix));
        self.number(row, cell, parts, Kind::Cost, "quantity", "Write how many are bought.")
    }

    /// In km.
    pub fn length(&mut self, row: &Row, cell: &str) -> Option<f64> {
        let parts = number::parts(cell)
            .filter(|parts| parts.prefix.is_empty() && ["", "km"].contains(&parts.suffix));
        self.number(
            row,
            cell,
            parts,
            Kind::Measured,
            "length",
            "Write a number of km, such as 120.",
        )
    }

    /// A histogram's count or share.
    pub fn amount(&mut self, row: &Row, cell: &str) -> Option<f64> {
        let parts = number::parts(cell)
            .filter(|parts| parts.prefix.is_empty() && ["", "%"].contains(&parts.suffix));
        // With no mark known yet, a count of "1,200" is in thousands.
        let is_grouped = self.marks[0].is_none()
            && number::mark_of(cell).is_none()
            && cell.contains(',')
            && self.table.delimiter == Delimiter::Byte(b',');
        let whole = parts
            .as_ref()
            .filter(|_| is_grouped)
            .and_then(|parts| parts.value(DecimalMark::Point).ok());
        if whole.is_some_and(|count| count >= 0.0) {
            return whole;
        }
        self.number(
            row,
            cell,
            parts,
            Kind::Measured,
            "count",
            "Write how many packets had this delay.",
        )
    }
}
