//! A number that is typed in a field, read as a file's cell would be.

use super::charge::{Amount, Charge, amounts};
use super::name::narrow;
use super::number;
use super::unit::Unit;
use crate::input::asking::overrides::DecimalMark;
use crate::model::Price;

/// What a field holds, which says what may stand beside its number.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(not(any(feature = "web", test)), expect(dead_code, reason = "flags have only prices"))]
pub enum Quantity {
    /// In ms, or with another unit of time.
    Delay,
    Percent,
    /// With any currency.
    Price,
    Plain,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Mistyped {
    NotANumber,
    /// A comma before three digits: the number if that parts thousands, and if it is the decimal mark.
    Ambiguous([f64; 2]),
}

/// Never negative.
pub fn typed(text: &str, quantity: Quantity) -> Result<f64, Mistyped> {
    let text: String = text.trim().chars().map(narrow).collect();
    let parts = number::parts(&text).filter(|parts| !parts.negative).ok_or(Mistyped::NotANumber)?;
    let unit = Unit::from_word(parts.suffix).filter(|_| quantity == Quantity::Delay);
    let is_labelled_well = match quantity {
        Quantity::Price => parts.currency().is_some(),
        _ if !parts.prefix.is_empty() => false,
        Quantity::Percent => ["", "%"].contains(&parts.suffix),
        _ => parts.suffix.is_empty() || unit.is_some(),
    };
    let by_mark = [DecimalMark::Point, DecimalMark::Comma].map(|mark| parts.value(mark).ok());
    let value = match by_mark {
        _ if !is_labelled_well => return Err(Mistyped::NotANumber),
        // The page writes a decimal point, and no percentage has thousands.
        [Some(_), Some(comma)] if parts.digits.contains(',') && quantity == Quantity::Percent => {
            comma
        }
        [Some(point), Some(comma)] if parts.digits.contains(',') => {
            return Err(Mistyped::Ambiguous([point, comma]));
        }
        [point, comma] => point.or(comma).ok_or(Mistyped::NotANumber)?,
    };
    Ok(unit.map_or(value, |unit| unit.to_ms(value)))
}

/// Such as `90000 + 800/month`.
pub fn typed_price(text: &str) -> Result<Price, Mistyped> {
    let spaced = text.replace(" + ", "+").replace("e+", "e").replace('+', " + ");
    let price = |own: Amount| {
        Ok(own.charge.unwrap_or(Charge::Once).price(typed(own.text, Quantity::Price)?))
    };
    amounts(&spaced).map(price).try_fold(Price::default(), |sum, own| Ok(sum.plus(own?)))
}

#[cfg(test)]
mod tests {
    use super::Quantity::*;
    use super::*;

    #[test]
    fn fields_read_numbers_as_files_do_and_ask_where_those_would() {
        for (text, quantity, wanted) in [
            ("1,200.00", Price, Ok(1200.0)),
            ("1.200,50 €", Price, Ok(1200.5)),
            ("€4.5", Price, Ok(4.5)),
            ("9,5", Price, Ok(9.5)),
            ("1.250", Price, Ok(1.25)),
            ("99,500", Price, Err(Mistyped::Ambiguous([99500.0, 99.5]))),
            ("5ms", Price, Err(Mistyped::NotANumber)),
            ("-4", Price, Err(Mistyped::NotANumber)),
            ("500 µs", Delay, Ok(0.5)),
            ("5%", Delay, Err(Mistyped::NotANumber)),
            ("99,999 %", Percent, Ok(99.999)),
            ("99.", Percent, Ok(99.0)),
            ("$3", Plain, Err(Mistyped::NotANumber)),
        ] {
            assert_eq!(typed(text, quantity), wanted, "{text}");
        }
    }
}
