//! What later traffic may bring.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::ModelError;
use crate::numeric::decimal;
use crate::numeric::display::exact_percent;

const MOST_SLOWER: f64 = 10.0;
const MOST_MISSES: f64 = 1000.0;
const STEADY: &str = "steady";

/// How much worse than the samples later traffic may be. A plan is safe if it meets its
/// requirements even then, and has enough samples. The default is 10% and 5 times.
///
/// ```
/// let margin = ddals::Margin::new(0.25, 2.0)?;
/// assert_eq!(margin.to_string(), "25%,2x");
/// # Ok::<(), ddals::ModelError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Margin(Option<Stress>);

/// A margin's two figures.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Stress {
    /// The share by which measured delays are longer.
    pub slower: f64,
    /// How many times as many packets miss the limit.
    pub misses: f64,
}

impl Default for Margin {
    fn default() -> Self {
        Self(Some(Stress { slower: 0.1, misses: 5.0 }))
    }
}

impl Margin {
    /// Traffic stays as it was measured, so only luck and sampling noise count.
    pub const STEADY: Self = Self(None);

    /// Measured delays are longer by the share `slower`, from 0 to 10, and there are `misses` times
    /// as many misses, from 1 to 1,000. They count to five and to three decimal places.
    pub fn new(slower: f64, misses: f64) -> Result<Self, ModelError> {
        if !(0.0..=MOST_SLOWER).contains(&slower) {
            return Err(ModelError::MarginSlower(slower));
        }
        if !(1.0..=MOST_MISSES).contains(&misses) {
            return Err(ModelError::MarginMisses(misses));
        }
        let rounded =
            |value, places| decimal::shift(decimal::shift(value, places).round(), -places);
        Ok(Self(Some(Stress { slower: rounded(slower, 5) + 0.0, misses: rounded(misses, 3) })))
    }

    /// The share by which delays may be longer; `None` for steady traffic.
    pub fn slower(self) -> Option<f64> {
        self.0.map(|stress| stress.slower)
    }

    /// How many times as many packets may miss; `None` for steady traffic.
    pub fn misses(self) -> Option<f64> {
        self.0.map(|stress| stress.misses)
    }

    pub(crate) fn stress(self) -> Option<Stress> {
        self.0
    }
}

/// As `--margin` takes it.
impl std::fmt::Display for Margin {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self.0 {
            Some(Stress { slower, misses }) => write!(out, "{},{misses}x", exact_percent(slower)),
            None => out.write_str(STEADY),
        }
    }
}

/// In text it is its two figures, or the word "steady".
impl Serialize for Margin {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            None if out.is_human_readable() => out.serialize_str(STEADY),
            stress => stress.serialize(out),
        }
    }
}

impl<'a> Deserialize<'a> for Margin {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Self, D::Error> {
        if !from.is_human_readable() {
            return Option::deserialize(from).map(Self);
        }
        let value = serde_json::Value::deserialize(from)?;
        if value == STEADY {
            return Ok(Self::STEADY);
        }
        let Stress { slower, misses } = Stress::deserialize(&value).map_err(Error::custom)?;
        Self::new(slower, misses).map_err(Error::custom)
    }
}
