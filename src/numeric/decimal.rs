//! Numbers as the user typed them. An `f64` stands for its shortest decimal form, so that
//! 0.1 + 0.2 is 0.3.

/// A decimal number in units of 10^-24.
pub type Ticks = i128;

const TICK_PLACES: i32 = 24;
pub const ONE: Ticks = 10_i128.pow(TICK_PLACES as u32);

const POWERS: [f64; 13] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
/// Whole numbers up to here survive a few roundings.
const SAFE_WHOLE: f64 = (1_u64 << 48) as f64;

/// The fewest decimal places, up to 12, that write all of these non-negative values.
pub fn places(values: impl IntoIterator<Item = f64>) -> Option<usize> {
    let (mut places, mut largest) = (0, 0.0_f64);
    for value in values {
        largest = largest.max(value);
        while whole(value, places) as f64 / POWERS[places] != value {
            places += 1;
            POWERS.get(places)?;
        }
    }
    (largest * POWERS[places] < SAFE_WHOLE).then_some(places)
}

/// `value` in units of its last decimal place.
fn whole(value: f64, places: usize) -> u64 {
    (value * POWERS[places] + 0.5) as u64
}

/// Exact for a non-negative value up to 10^12 with at most 24 decimal places.
pub fn ticks(value: f64) -> Ticks {
    if let Some(places) = places([value]) {
        return Ticks::from(whole(value, places)) * 10_i128.pow(TICK_PLACES as u32 - places as u32);
    }
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let digits = mantissa.replace('.', "");
    let power = exponent.parse().unwrap_or(0) + 1 - digits.len() as i32 + TICK_PLACES;
    let digits: Ticks = digits.parse().unwrap_or(0);
    match 10_i128.checked_pow(power.unsigned_abs()) {
        Some(scale) if power >= 0 => digits.saturating_mul(scale),
        Some(scale) => digits / scale,
        None if power >= 0 => Ticks::MAX,
        None => 0,
    }
}

/// The `f64` nearest to a number of ticks.
pub fn from_ticks(ticks: Ticks) -> f64 {
    format!("{ticks}e-{TICK_PLACES}").parse().unwrap_or(f64::NAN)
}

/// The largest step that divides every gap between these sorted values, if they have at most
/// 12 decimal places. It is 0 when there is no gap.
pub fn lattice_step(sorted: &[f64]) -> Option<Ticks> {
    let places = places(sorted.iter().copied())?;
    let mut step = 0;
    for pair in sorted.windows(2) {
        step = gcd(step, Ticks::from(whole(pair[1], places) - whole(pair[0], places)));
        if step == 1 {
            break;
        }
    }
    Some(step * 10_i128.pow(TICK_PLACES as u32 - places as u32))
}

pub fn gcd(mut a: Ticks, mut b: Ticks) -> Ticks {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

/// `value` × 10^`power`, by moving the decimal point.
pub fn shift(value: f64, power: i32) -> f64 {
    if power == 0 || !value.is_finite() {
        return value;
    }
    if let Some(places) = places([value.abs()]) {
        let digits = (whole(value.abs(), places) as f64).copysign(value);
        let power = power - places as i32;
        match POWERS.get(power.unsigned_abs() as usize) {
            Some(scale) if power >= 0 => return digits * scale,
            Some(scale) => return digits / scale,
            None => {}
        }
    }
    format!("{value}e{power}").parse().unwrap_or(f64::NAN)
}

/// Rounded up to four significant digits, and then moved by `steps` in the last.
pub fn four_digits(value: f64, steps: f64) -> f64 {
    let places = 3 - value.max(1e-9).log10().floor() as i32;
    shift(shift(value, places).ceil() + steps, -places).max(0.0)
}

/// The sum of non-negative values, without binary dust where they have few decimal places.
pub fn sum(values: impl Iterator<Item = f64> + Clone) -> f64 {
    match places(values.clone()) {
        Some(places) => values.map(|v| whole(v, places)).sum::<u64>() as f64 / POWERS[places],
        None => values.sum(),
    }
}

/// To 14 digits, which takes the dust off a product of decimals.
pub fn tidy(value: f64) -> f64 {
    format!("{value:.13e}").parse().unwrap_or(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_add_as_typed() {
        assert_eq!(ticks(0.1) + ticks(0.2), ticks(0.3));
        assert_eq!(sum([0.1, 0.2].into_iter()), 0.3);
    }

    #[test]
    fn ticks_keep_all_seventeen_digits() {
        for value in [0.0, 1e12, 1.2345678901234567, 3.0000000000000004e-7] {
            assert_eq!(from_ticks(ticks(value)), value);
        }
    }

    #[test]
    fn a_change_of_unit_moves_the_point() {
        assert_eq!(shift(0.0057, 3), 5.7);
        assert_eq!(shift(99.9, -2), 0.999);
        assert_eq!(shift(1.2345678901234567, -3), 0.0012345678901234567);
    }

    #[test]
    fn the_lattice_is_the_largest_common_step() {
        assert_eq!(lattice_step(&[0.1, 0.35, 1.1]), Some(ticks(0.25)));
        assert_eq!(lattice_step(&[4.0]), Some(0));
        assert_eq!(lattice_step(&[0.0, 1.0 / 3.0]), None);
    }
}
