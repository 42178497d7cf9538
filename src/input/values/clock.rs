//! Timestamps and durations, as logs and tables write them.

use super::unit::Unit;

pub type Nanos = i128;
pub const SECOND: Nanos = 1_000_000_000;
const DAY: i64 = 86_400;

/// Seconds from here on count from 1970, and smaller ones from midnight or from a run's start.
pub const CALENDAR_START: f64 = 1e8;

pub fn seconds(time: Nanos) -> f64 {
    i64::try_from(time).map_or(f64::NAN, |nanos| nanos as f64 / 1e9)
}

/// The value of the digits at the start, and the rest.
fn digits(text: &[u8], most: usize) -> Option<(i64, &[u8])> {
    let count = text.iter().take(most).take_while(|byte| byte.is_ascii_digit()).count();
    let value = text[..count].iter().fold(0, |value, byte| value * 10 + i64::from(byte - b'0'));
    (count > 0).then_some((value, &text[count..]))
}

/// The billionths after a decimal mark, if there is one, and the rest.
fn fraction(text: &[u8]) -> (i64, &[u8]) {
    let [b'.' | b',', after @ ..] = text else { return (0, text) };
    let Some((value, rest)) = digits(after, 9) else { return (0, text) };
    let beyond = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    (value * 10_i64.pow((9 + rest.len() - after.len()) as u32), &rest[beyond..])
}

/// A number in billionths, without rounding: nanoseconds since 1970 have more digits than an `f64`.
pub fn billionths(cell: &str) -> Option<i128> {
    let end = cell.find(['.', ',']).unwrap_or(cell.len());
    let (part, rest) = fraction(&cell.as_bytes()[end..]);
    match cell[..end].parse::<u64>() {
        Ok(whole) if rest.is_empty() => Some(i128::from(whole) * SECOND + i128::from(part)),
        _ => cell
            .parse()
            .ok()
            .filter(|value| (0.0..1e19).contains(value))
            .map(|value: f64| (value * 1e9) as i128),
    }
}

/// The unit in which this number is a date of our times.
pub fn epoch_unit(billionths: i128) -> Option<Unit> {
    let fits = |unit: &Unit| {
        let per_second = SECOND * (SECOND / unit.nanoseconds());
        (900_000_000 * per_second..4_200_000_000 * per_second).contains(&billionths)
    };
    Unit::ALL.into_iter().find(fits)
}

/// A number that counts from 1970, or else from anywhere in `unit`.
fn count(cell: &str, unit: Option<Unit>) -> Option<Nanos> {
    let value = billionths(cell)?;
    Some(match unit.or_else(|| epoch_unit(value))? {
        Unit::S => value,
        unit => value / (SECOND / unit.nanoseconds()),
    })
}

fn days_since_1970(year: i64, month: i64, day: i64) -> Option<i64> {
    // Years that start in March have their leap day last.
    let (years, months) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
    let days = 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 + day;
    ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(days - 719_469)
}

/// `14:02:11.5`, with any `PM` or zone after it.
fn time_of_day(text: &[u8]) -> Option<(Nanos, &[u8])> {
    let (hours, rest) = digits(text, 2)?;
    let (minutes, rest) = digits(rest.strip_prefix(b":")?, 2)?;
    let (seconds, rest) =
        rest.strip_prefix(b":").map_or(Some((0, rest)), |rest| digits(rest, 2))?;
    let (part, rest) = fraction(rest);
    let (hours, ahead, rest) = match rest {
        [b' ', b'A', b'M', rest @ ..] => (hours % 12, 0, rest),
        [b' ', b'P', b'M', rest @ ..] => (hours % 12 + 12, 0, rest),
        [b'Z', rest @ ..] => (hours, 0, rest),
        [sign @ (b'+' | b'-'), zone @ ..] if digits(zone, 2).is_some() => {
            let (zone_hours, rest) = digits(zone, 2)?;
            let zone_minutes = digits(rest.strip_prefix(b":").unwrap_or(rest), 2);
            let (zone_minutes, rest) = zone_minutes.unwrap_or((0, rest));
            (hours, (zone_hours * 60 + zone_minutes) * if *sign == b'+' { 1 } else { -1 }, rest)
        }
        _ => (hours, 0, rest),
    };
    let whole = (hours * 60 + minutes - ahead) * 60 + seconds;
    (hours < 24 && minutes < 60 && seconds <= 60)
        .then(|| (Nanos::from(whole) * SECOND + Nanos::from(part), rest))
}

/// `2026-03-09T14:02:11`, and the rest.
fn iso(text: &[u8]) -> Option<(Nanos, &[u8])> {
    let [_, _, _, _, b'-' | b'/', _, _, b'-' | b'/', _, _, b'T' | b' ' | b'_', time @ ..] = text
    else {
        return None;
    };
    let part = |at: usize, length: usize| digits(&text[at..], length).map(|found| found.0);
    let days = days_since_1970(part(0, 4)?, part(5, 2)?, part(8, 2)?)?;
    let (time, rest) = time_of_day(time)?;
    Some((Nanos::from(days * DAY) * SECOND + time, rest))
}

/// A date and time, or a time of day, that starts a word near the start of the text. A date whose
/// day and month could be swapped is passed over.
fn written(text: &str) -> Option<(Nanos, &str)> {
    let bytes = text.as_bytes();
    let starts_word = |at: usize| at == 0 || b" \t[(\"',>".contains(&bytes[at - 1]);
    // An IPv6 address can start like a time of day.
    let ends_word = |rest: &[u8]| match rest {
        [b':', next, ..] => next.is_ascii_whitespace(),
        [next, ..] => !next.is_ascii_alphanumeric(),
        [] => true,
    };
    let starts =
        (0..bytes.len().min(48)).filter(|&at| bytes[at].is_ascii_digit() && starts_word(at));
    let mut stamps =
        starts.filter_map(|at| iso(&bytes[at..]).or_else(|| time_of_day(&bytes[at..])));
    let (time, rest) = stamps.find(|(_, rest)| ends_word(rest))?;
    Some((time, &text[text.len() - rest.len()..]))
}

/// The timestamp in a table's cell. A number needs a unit, unless it counts from 1970.
pub fn instant(cell: &str, unit: Option<Unit>) -> Option<Nanos> {
    let stamp = iso(cell.as_bytes()).map(|found| found.0);
    stamp.or_else(|| count(cell, unit)).or_else(|| written(cell).map(|found| found.0))
}

/// The time in seconds that a log's line starts with, and what follows it.
pub fn split_stamp(line: &str) -> (Option<f64>, &str) {
    let inside = line.trim_start_matches(['[', ' ']);
    let end = inside.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(inside.len());
    // A stamp is set off from its line, and has a fraction or a bracket if it could be a count.
    let epoch = (end >= 10 && !inside[end..].starts_with(" packets"))
        .then(|| count(&inside[..end], None))
        .flatten();
    match epoch.map(|time| (time, &inside[end..])).or_else(|| written(line)) {
        Some((time, rest)) => (Some(seconds(time)), rest),
        None => (None, line),
    }
}

/// In ms: `12ms45us`, `1m2.5s`, `00:00:00.0127`, `0 days 00:00:00.0127` or `P0DT0H0M0.0127S`.
pub fn duration(cell: &str) -> Option<f64> {
    let clocked = || {
        let text = cell.trim_start_matches("0 days ");
        // A spreadsheet's `mm:ss.000` has no hours.
        let is_short = text.matches(':').count() == 1 && text.contains(['.', ',']);
        let padded = if is_short { format!("0:{text}") } else { text.to_owned() };
        let (time, rest) = time_of_day(padded.as_bytes())?;
        (rest.is_empty() && padded.starts_with('0') && padded.matches(':').count() == 2)
            .then_some(time)
    };
    let iso_seconds = || billionths(cell.strip_prefix("P0DT0H0M")?.strip_suffix('S')?);
    let nanos = clocked().or_else(iso_seconds).or_else(|| sum_of_parts(cell))?;
    Some(Unit::Ns.to_ms(nanos as f64))
}

fn sum_of_parts(mut rest: &str) -> Option<Nanos> {
    let mut sum = None;
    while !rest.is_empty() {
        let (number, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (word, after) =
            after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        let is_minutes = word == "m" && !after.is_empty();
        let unit = if is_minutes {
            60 * SECOND
        } else {
            Unit::from_word(word).filter(|_| word != "S")?.nanoseconds()
        };
        let part =
            billionths(number).filter(|_| !number.contains(','))?.checked_mul(unit)? / SECOND;
        (sum, rest) = (Some(part.checked_add(sum.unwrap_or(0))?), after);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_moment_reads_alike_in_every_spelling() {
        for cell in [
            "2026-03-09T14:02:11.5Z",
            "2026/03/09 14:02:11,500",
            "2026-03-09T15:32:11.5+01:30",
            "1773064931.5",
            "1773064931500",
            "1773064931500000000",
        ] {
            assert_eq!(instant(cell, None), Some(1_773_064_931_500_000_000), "{cell}");
        }
        assert_eq!(instant("250", None), None);
        assert_eq!(instant("250", Some(Unit::Ms)), Some(SECOND / 4));
    }

    #[test]
    fn a_stamp_is_told_from_an_address() {
        assert_eq!(split_stamp("3/9/2026 2:02:11 PM - a"), (Some(50_531.0), " - a"));
        assert_eq!(split_stamp("[1773064931.5] a"), (Some(1_773_064_931.5), "] a"));
        assert_eq!(split_stamp("64 bytes from 20:10:30::1: time=1 ms").0, None);
    }

    #[test]
    fn durations_add_up_exactly() {
        for cell in ["12ms45us", "0 days 00:00:00.012045", "00:00.012045", "P0DT0H0M0.012045S"] {
            assert_eq!(duration(cell), Some(12.045), "{cell}");
        }
        assert_eq!(
            [duration("1m2.5s"), duration("5m"), duration("09:30")],
            [Some(62_500.0), None, None]
        );
    }
}
