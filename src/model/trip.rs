use serde::{Deserialize, Serialize};

/// Which way the delays were measured.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Trip {
    #[default]
    #[cfg_attr(not(target_arch = "wasm32"), value(skip))]
    Unknown,
    OneWay,
    Round,
}

impl Trip {
    pub fn is_unknown(&self) -> bool {
        *self == Self::Unknown
    }

    /// Follows a delay, as in "20 ms".
    pub fn suffix(self) -> &'static str {
        ["", " one way", " round trip"][self as usize]
    }
}
