//! Numbers as spreadsheets write them, with their units and currency signs.

use std::borrow::Cow;

use super::unit::Unit;
use crate::input::asking::overrides::DecimalMark;

/// What a workbook's cell holds in place of a formula's result that was never worked out.
pub const NO_RESULT: &str = "(a formula with no result)";
/// And in place of a formula that sums up the rows above it.
pub const SUMMARY_FORMULA: &str = "(a summary formula)";

/// A cell taken apart: `$1,200.50`, `5,5 ms`, `<1ms`.
pub struct Parts<'a> {
    pub prefix: &'a str,
    pub digits: &'a str,
    pub suffix: &'a str,
    pub negative: bool,
}

pub fn is_currency_sign(c: char) -> bool {
    matches!(c, '$' | '¢'..='¥' | '\u{20a0}'..='\u{20cf}' | '￥' | '฿')
}

fn is_spacer(c: char) -> bool {
    matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' | '_')
}

pub fn parts(cell: &str) -> Option<Parts<'_>> {
    let mut start = cell.find(|c: char| c.is_ascii_digit())?;
    let before = &cell[..start];
    if before.strip_suffix(['.', ',']).is_some_and(|rest| !rest.ends_with(char::is_alphabetic)) {
        start -= 1;
    }
    let end = cell.rfind(|c: char| c.is_ascii_digit())? + 1;
    let prefix = cell[..start]
        .trim_matches(|c: char| matches!(c, '-' | '−' | '+' | '<' | '\'') || c.is_whitespace());
    // As in the prices `4,-` and `4.`; but `2.S` and `2S` are slips of the finger.
    let ends_bare = |rest: &&str| rest.is_empty() || rest.starts_with(['-', '–', ' ']);
    let suffix = cell[end..]
        .strip_prefix(['.', ','])
        .filter(ends_bare)
        .map_or(&cell[end..], |rest| rest.trim_start_matches(['-', '–']));
    let suffix = Some(suffix).filter(|&suffix| suffix != "S")?.trim();
    let digits = &cell[start..end];
    let plausible = digits
        .chars()
        .all(|c| matches!(c, '0'..='9' | '.' | ',' | 'e' | 'E' | '+' | '-') || is_spacer(c));
    plausible.then_some(Parts {
        prefix,
        digits,
        suffix,
        negative: cell[..start].contains(['-', '−']),
    })
}

pub enum Unreadable {
    NotANumber,
    /// It would be a number with the other decimal mark.
    WrongMark,
}

impl Parts<'_> {
    /// The value, if the digits are well formed for this decimal mark.
    pub fn value(&self, mark: DecimalMark) -> Result<f64, Unreadable> {
        match read(self.digits, mark) {
            Some(value) => Ok(if self.negative { -value } else { value }),
            None if read(self.digits, mark.other()).is_some() => Err(Unreadable::WrongMark),
            None => Err(Unreadable::NotANumber),
        }
    }

    pub fn has_separator(&self) -> bool {
        self.digits.contains(['.', ','])
    }

    /// The currency's sign or code, which may be empty. `None` if it is some other word.
    pub fn currency(&self) -> Option<&str> {
        const WORDS: [&str; 14] = [
            "kr", "zł", "kč", "ft", "lei", "fr", "rs", "r", "元", "円", "원", "руб", "euro",
            "euros",
        ];
        let word = if self.prefix.is_empty() { self.suffix } else { self.prefix };
        let bare = word.trim_end_matches('.');

        let is_code =
            |text: &str| text.len() <= 3 && text.bytes().all(|byte| byte.is_ascii_uppercase());
        let known = bare.len() == 3 && is_code(bare)
            || bare.strip_suffix(is_currency_sign).is_some_and(is_code)
            || ["eur", "usd"].iter().chain(&WORDS).any(|known| bare.to_lowercase() == *known);
        (word.is_empty() || known && (self.prefix.is_empty() || self.suffix.is_empty()))
            .then_some(word)
    }
}

fn read(digits: &str, mark: DecimalMark) -> Option<f64> {
    let whole_end = digits.find([mark.character(), 'e', 'E']).unwrap_or(digits.len());
    let (whole, rest) = digits.split_at(whole_end);
    let is_separator = |c: char| c == mark.other().character() || is_spacer(c);
    let mut text = Cow::Borrowed(digits);
    if whole.contains(is_separator) {
        // Groups of three, or India's groups of two before the last three.
        let groups: Vec<&str> = whole.split(is_separator).collect();
        let [first, middle @ .., last] = &groups[..] else { return None };
        let regular = [2, 3]
            .iter()
            .any(|&size| first.len() <= size && middle.iter().all(|group| group.len() == size));
        if first.is_empty() || first.starts_with('0') || last.len() != 3 || !regular {
            return None;
        }
        text = Cow::Owned(groups.concat() + rest);
    }
    if mark == DecimalMark::Comma {
        if rest.contains('.') {
            return None;
        }
        text = Cow::Owned(text.replace(',', "."));
    }
    text.parse().ok().filter(|value: &f64| value.is_finite())
}

/// The decimal mark that a cell gives away. `1,234` gives none.
pub fn mark_of(cell: &str) -> Option<DecimalMark> {
    let digits = parts(cell)?.digits;
    match [DecimalMark::Point, DecimalMark::Comma].map(|mark| read(digits, mark).is_some()) {
        [true, false] => Some(DecimalMark::Point),
        [false, true] => Some(DecimalMark::Comma),
        _ => None,
    }
}

/// A number by either mark, bare or with a unit, a percent sign or a currency.
pub fn looks_numeric(cell: &str) -> bool {
    plain(cell).is_some()
        || parts(cell).is_some_and(|parts| {
            let measured = parts.prefix.is_empty()
                && (parts.suffix == "%" || Unit::from_word(parts.suffix).is_some());
            let priced = parts.currency().is_some_and(|word| {
                !word.is_ascii() || word.is_empty() || word.contains('$') || cell.contains(' ')
            });
            (measured || priced)
                && cell.parse::<std::net::Ipv4Addr>().is_err()
                && !matches!(parts.value(DecimalMark::Point), Err(Unreadable::NotANumber))
        })
}

/// The number in a cell, by whichever mark it shows.
pub fn value(cell: &str) -> Option<f64> {
    plain(cell).map(|(value, _)| value).or_else(|| {
        let parts = parts(cell).filter(|_| looks_numeric(cell))?;
        parts.value(mark_of(cell).unwrap_or(DecimalMark::Point)).ok()
    })
}

/// Digits with at most one point: nearly every cell, so it gets a short cut. The flag tells whether
/// there was a point.
#[inline]
pub fn plain(cell: &str) -> Option<(f64, bool)> {
    const POWERS: [f64; 15] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];
    let (mut digits, mut point) = (0_i64, None);
    if cell.is_empty() || cell.len() > 15 || cell == "." {
        return None;
    }
    for (index, byte) in cell.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if point.is_none() => point = Some(index),
            _ => return None,
        }
    }
    let places = point.map_or(0, |index| cell.len() - 1 - index);
    // Both numbers are exact, so the quotient is the nearest f64.
    Some((digits as f64 / POWERS[places], point.is_some()))
}

#[cfg(test)]
mod tests {
    use super::DecimalMark::{Comma, Point};
    use super::*;

    fn marked(cell: &str, mark: DecimalMark) -> Option<f64> {
        parts(cell)?.value(mark).ok()
    }

    #[test]
    fn separators_and_signs_are_read_by_the_mark() {
        for (cell, mark, expected) in [
            ("$1,200.50", Point, 1200.5),
            ("1.200,50 €", Comma, 1200.5),
            ("1\u{202f}200,5", Comma, 1200.5),
            ("CHF 1'200.-", Point, 1200.0),
            ("₹12,34,567", Point, 1234567.0),
            ("1,5E-3", Comma, 0.0015),
            (".5", Point, 0.5),
            ("−3", Point, -3.0),
        ] {
            assert_eq!(marked(cell, mark), Some(expected), "{cell}");
        }
    }

    #[test]
    fn malformed_groups_are_not_numbers() {
        for cell in ["1,20", "1,2345", "0,123", "1 2", "1.2.3", "1-2", "1e999"] {
            assert_eq!(marked(cell, Point), None, "{cell}");
        }
    }

    #[test]
    fn only_three_digits_after_one_separator_leave_the_mark_open() {
        let marks = ["1,234", "0,234", "1234,567", "1,234,567", "1.23", "12"].map(mark_of);
        assert_eq!(marks, [None, Some(Comma), Some(Comma), Some(Point), Some(Point), None]);
    }
}
