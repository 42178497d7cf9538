//! Scales and their ticks.

use crate::numeric::decimal;
use crate::numeric::display::{exact_percent, grouped, significant};

#[derive(Clone, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    /// Linear, with ticks at whole numbers only.
    Steps,
    Counts,
    /// Values are risks, and labels confidences.
    Nines,
}

#[derive(Clone, PartialEq)]
pub struct Axis {
    pub title: &'static str,
    scale: Scale,
    /// At the left or the bottom, and at the right or the top.
    from: f64,
    to: f64,
}

impl Axis {
    pub fn linear(title: &'static str, from: f64, to: f64) -> Self {
        Self { title, scale: Scale::Linear, from, to: if to > from { to } else { from + 1.0 } }
    }

    /// Around the values, with a margin.
    pub fn around(title: &'static str, values: impl Iterator<Item = f64> + Clone) -> Self {
        let (low, high) =
            (values.clone().fold(f64::INFINITY, f64::min), values.fold(0.0, f64::max));
        let margin = ((high - low) * 0.07).max(high * 0.005).max(1e-9);
        Self::linear(title, (low - margin).max(0.0), high + margin)
    }

    pub fn steps(title: &'static str, count: usize) -> Self {
        Self { title, scale: Scale::Steps, from: 0.5, to: count as f64 + 0.5 }
    }

    pub fn whole(title: &'static str, most: f64) -> Self {
        Self { title, scale: Scale::Steps, from: 0.0, to: most * 1.1 + 0.2 }
    }

    fn is_linear(&self) -> bool {
        matches!(self.scale, Scale::Linear | Scale::Steps)
    }

    pub fn counts(title: &'static str, most: f64) -> Self {
        Self { title, scale: Scale::Counts, from: 1.0, to: (most * 1.3).max(10.0) }
    }

    pub fn nines(title: &'static str, from_risk: f64, to_risk: f64) -> Self {
        Self { title, scale: Scale::Nines, from: from_risk, to: to_risk }
    }

    /// From 0 to 1 along the axis; values beyond it lie at its ends.
    pub fn place(&self, value: f64) -> f64 {
        let stretch = |value: f64| {
            if self.is_linear() { value } else { value.max(1e-300).log10() }
        };
        ((stretch(value) - stretch(self.from)) / (stretch(self.to) - stretch(self.from)))
            .clamp(0.0, 1.0)
    }

    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let (low, high) = (self.from.min(self.to), self.from.max(self.to));
        if self.is_linear() {
            let least = if self.scale == Scale::Steps { 1.0 } else { 0.0 };
            let rough = ((high - low) / most as f64).max(least);
            let power = 10_f64.powf(rough.log10().floor());
            let step = [1.0, 2.0, 5.0]
                .into_iter()
                .map(|factor| factor * power)
                .find(|&step| step >= rough)
                .unwrap_or(10.0 * power);
            let values = ((low / step).ceil() as i64..=(high / step).floor() as i64)
                .map(|index| index as f64 * step);
            let label = |value: f64| {
                if high >= 1e4 && step >= 1.0 {
                    grouped(value.round() as u64)
                } else {
                    significant(value, 8)
                }
            };
            return values.map(|value| Tick { value, label: label(value) }).collect();
        }
        let powers = (low.log10() - 1e-9).ceil() as i32..=(high.log10() + 1e-9).floor() as i32;
        let tick = |power: i32| {
            let value = decimal::shift(1.0, power);
            let confidence =
                || exact_percent(decimal::from_ticks(decimal::ONE - decimal::ticks(value)));
            Tick {
                value,
                label: if self.scale == Scale::Counts {
                    grouped(value as u64)
                } else {
                    confidence()
                },
            }
        };
        powers.clone().step_by(powers.count().div_ceil(most + 1).max(1)).map(tick).collect()
    }
}
