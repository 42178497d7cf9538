use serde::{Deserialize, Serialize};

use crate::numeric::decimal;

/// A unit of time.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Unit {
    /// Nanoseconds
    Ns,
    /// Microseconds
    Us,
    /// Milliseconds
    Ms,
    /// Seconds
    S,
}

impl Unit {
    pub(crate) const ALL: [Self; 4] = [Self::Ns, Self::Us, Self::Ms, Self::S];
    pub(crate) fn from_word(word: &str) -> Option<Self> {
        let word = word.trim_end_matches('.');
        let is = |names: &[&str]| names.iter().any(|name| name.eq_ignore_ascii_case(word));
        if is(&[
            "ms",
            "msec",
            "msecs",
            "millis",
            "millisec",
            "millisecond",
            "milliseconds",
            "millisekunden",
            "millisecondes",
            "毫秒",
            "ミリ秒",
            "мс",
            "мсек",
        ]) {
            Some(Self::Ms)
        } else if is(&[
            "us",
            "µs",
            "μs",
            "usec",
            "usecs",
            "µsec",
            "μsec",
            "micros",
            "microsec",
            "microsecond",
            "microseconds",
            "mikrosekunden",
            "microsecondes",
            "マイクロ秒",
            "微秒",
            "мкс",
        ]) {
            Some(Self::Us)
        } else if is(&[
            "ns",
            "nsec",
            "nsecs",
            "nanos",
            "nanosec",
            "nanosecond",
            "nanoseconds",
            "nanosekunden",
            "nanosecondes",
            "ナノ秒",
            "纳秒",
        ]) {
            Some(Self::Ns)
        } else {
            is(&["s", "sec", "secs", "second", "seconds", "sekunden", "secondes", "с", "сек", "秒"])
                .then_some(Self::S)
        }
    }

    pub(crate) fn symbol(self) -> &'static str {
        ["ns", "µs", "ms", "s"][self as usize]
    }

    pub(crate) fn nanoseconds(self) -> i128 {
        1000_i128.pow(self as u32)
    }

    pub(crate) fn of_ms(self, ms: f64) -> f64 {
        decimal::shift(ms, [6, 3, 0, -3][self as usize])
    }

    pub(crate) fn to_ms(self, value: f64) -> f64 {
        decimal::shift(value, [-6, -3, 0, 3][self as usize])
    }
}
