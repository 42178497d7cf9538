//! Numbers as people read them, for the page and the command line alike.

use super::decimal;
use super::tolerance::{SAME_DELAY, TINY};

pub fn grouped(count: u64) -> String {
    let digits = count.to_string();
    let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

/// "1 sample", "2,000 samples".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

fn without_trailing_zeros(text: String) -> String {
    if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        text
    }
}

/// With at least this many significant digits, and no trailing zeros.
pub fn significant(value: f64, digits: i32) -> String {
    let magnitude = if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 };
    without_trailing_zeros(format!("{value:.*}", (digits - 1 - magnitude).clamp(0, 15) as usize))
}

/// `None` is a packet that never arrives.
#[cfg(feature = "web")]
pub fn delay(value: Option<f64>) -> String {
    value.map_or("lost".into(), |delay| format!("{} ms", significant(delay, 3)))
}

/// In the largest unit of which there are at least two.
pub fn duration(seconds: f64) -> String {
    let units = [(86_400.0, "day"), (3600.0, "hour"), (60.0, "minute")];
    let (size, unit) =
        units.into_iter().find(|unit| seconds >= 2.0 * unit.0).unwrap_or((1.0, "second"));
    counted((seconds / size).round().max(1.0) as u64, unit)
}

/// Two decimals, and more only for very small costs.
pub fn money(cost: f64) -> String {
    if cost != 0.0 && cost.abs() < 0.1 {
        return significant(cost, 3);
    }
    let text = format!("{:.2}", cost.abs());
    let (whole, cents) = text.split_once('.').unwrap_or((&text, "00"));
    format!(
        "{}{}.{cents}",
        if cost < 0.0 { "−" } else { "" },
        whole.parse().map_or(whole.to_owned(), grouped)
    )
}

/// A fraction that the user typed, in percent with all its digits.
pub fn exact_percent(fraction: f64) -> String {
    format!("{}%", decimal::shift(fraction, 2))
}

/// Rounded down, with two digits of its risk and enough to tell it from the target.
pub fn confidence(value: f64, target: f64) -> String {
    if value >= 1.0 {
        return "100%".into();
    }
    // The guard keeps binary dust from turning 99.55 into 99.54.
    let floored =
        |places: i32| (decimal::shift(value, 2 + places) * (1.0 + 4.0 * f64::EPSILON)).floor();
    let mut places = (-((1.0 - value) * (1.0 + 1e-6)).log10().floor() as i32 - 1).clamp(2, 8);
    while places < 8 && value != target && decimal::shift(floored(places), -2 - places) == target {
        places += 1;
    }
    let shown = floored(places).min(decimal::shift(1.0, 2 + places) - 1.0);
    without_trailing_zeros(format!("{:.*}", places as usize, decimal::shift(shown, -places))) + "%"
}

/// A figure that is only an estimate: rounded down, with two digits of its risk.
pub fn estimate(confidence: f64) -> String {
    let places = (-(1.0 - confidence).max(1e-9).log10().floor() as i32 - 1).clamp(0, 7);
    let shown = (decimal::shift(confidence, 2 + places)).floor().min(10_f64.powi(2 + places) - 1.0);
    format!("{}%", decimal::shift(shown, -places))
}

/// Rounded up, so that what is needed is never understated.
pub fn significant_up(value: f64, digits: i32) -> String {
    let scale = 10_f64.powi(digits - 1 - value.max(TINY).log10().floor() as i32);
    significant((value * scale * (1.0 - SAME_DELAY)).ceil() / scale, digits)
}

/// A share in percent, rounded up to two digits, so that a gap is never understated.
pub fn percent_up(share: f64) -> String {
    significant_up((share * 100.0).max(0.001), 2) + "%"
}

/// A share in percent, rounded down to two digits, so that room is never overstated.
pub fn percent_down(share: f64) -> String {
    let percent = share * 100.0 * (1.0 + 1e-9);
    let scale = 10_f64.powi(1 - percent.clamp(0.01, 10.0).log10().floor() as i32);
    significant((percent * scale).floor() / scale, 2) + "%"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn confidence_is_rounded_down_and_told_from_the_target() {
        for (value, target, shown) in [
            (0.995599, 0.99, "99.55%"),
            (0.9955, 0.99, "99.55%"),
            (0.990009, 0.99, "99.0009%"),
            (0.99, 0.99, "99%"),
            (0.989999, 0.99, "98.99%"),
            (0.9999987, 0.99999, "99.99987%"),
            (1.0 - 1e-15, 0.99, "99.99999999%"),
            (0.0, 0.99, "0%"),
        ] {
            assert_eq!(confidence(value, target), shown);
        }
    }

    #[test]
    fn amounts_read_naturally() {
        assert_eq!(
            [money(7.251), money(12345.0), money(0.00123)],
            ["7.25", "12,345.00", "0.00123"]
        );
        assert_eq!(
            [percent_up(0.01201), percent_up(0.012), exact_percent(0.999)],
            ["1.3%", "1.2%", "99.9%"]
        );
        assert_eq!([counted(1, "sample"), counted(2000, "sample")], ["1 sample", "2,000 samples"]);
    }
}
