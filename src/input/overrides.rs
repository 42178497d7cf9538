use serde::{Deserialize, Serialize};

use super::Unit;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

impl DecimalMark {
    pub fn character(self) -> char {
        if self == Self::Point { '.' } else { ',' }
    }

    pub fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

/// What the rows of a table stand for.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    /// A row is one packet.
    Samples,
    /// A row is a bin: a delay and a count.
    Histogram,
}

/// The user's word on what the reader would otherwise work out.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::Args))]
#[serde(default)]
pub struct Overrides {
    /// The column that holds the delays: its heading, or its number from 1
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "NAME"))]
    pub column: Option<String>,
    /// The unit of delays whose own cell names none
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub unit: Option<Unit>,
    /// The decimal mark
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub decimal: Option<DecimalMark>,
    /// Whether a table's rows are packets or a histogram's bins
    #[cfg_attr(not(target_arch = "wasm32"), arg(long))]
    pub read_as: Option<Shape>,
    /// How many packets stand behind a histogram of fractions
    #[cfg_attr(not(target_arch = "wasm32"), arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..)))]
    pub sample_count: Option<u64>,
}
