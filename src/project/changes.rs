//! What new files do to a catalogue.

use serde::{Deserialize, Serialize};

use crate::input::{OptionName, listed};
use crate::model::{Price, Samples};
use crate::numeric::display::{counted, grouped, money, significant};

/// What becomes of an option's samples when new ones come.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Merge {
    #[default]
    Replace,
    Pool,
    /// The new ones are another option's.
    KeepBoth,
}

/// Enough of an option's delays to see how they have changed.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Glance {
    pub quoted: bool,
    pub samples: Option<u64>,
    pub p99_ms: Option<f64>,
}

impl From<&Samples> for Glance {
    fn from(samples: &Samples) -> Self {
        Self {
            quoted: samples.is_quoted(),
            samples: samples.measured(),
            p99_ms: samples.quantile(0.99),
        }
    }
}

impl std::fmt::Display for Glance {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let kind = match self.samples {
            _ if self.quoted => "a quote".into(),
            Some(count) => counted(count, "sample"),
            None => "shares".into(),
        };
        match self.p99_ms {
            Some(ms) => write!(out, "{kind} with 99% within {} ms", significant(ms, 3)),
            None => write!(out, "{kind} with over 1% lost"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Change {
    New { cost: Option<Price>, delays: Option<Glance> },
    Price { from: Option<Price>, to: Price },
    Replaced { from: Option<Glance>, to: Glance },
    Pooled { from: Glance, to: Glance },
}

impl Change {
    /// Whether something that was there is gone or different.
    fn overwrites(self) -> bool {
        !matches!(
            self,
            Self::New { .. } | Self::Price { from: None, .. } | Self::Replaced { from: None, .. }
        )
    }
}

impl std::fmt::Display for Change {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::New { cost, delays } => {
                let delays = delays.map_or("no samples yet".into(), |delays| delays.to_string());
                write!(
                    out,
                    "New, {}: {delays}",
                    cost.map_or("with no price".into(), |cost| format!("at {}", cost.words(money)))
                )
            }
            Self::Price { from: None, to } => write!(out, "Priced at {}", to.words(money)),
            Self::Price { from: Some(from), to } => {
                write!(out, "Price from {} to {}", from.words(money), to.words(money))
            }
            Self::Replaced { from: None, to } => write!(out, "Now has {to}"),
            Self::Replaced { from: Some(from), to } => write!(out, "Replaced: from {from} to {to}"),
            Self::Pooled { from, to } => write!(out, "Pooled: from {from} to {to}"),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OptionChange {
    pub name: OptionName,
    pub case: Option<String>,
    pub change: Change,
}

impl OptionChange {
    pub fn label(&self) -> String {
        self.case.as_ref().map_or(self.name.to_string(), |case| format!("{} in {case}", self.name))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Changes {
    pub options: Vec<OptionChange>,
    /// Each makes the path longer.
    pub new_segments: Vec<String>,
    pub new_rules: u64,
    pub new_cases: Vec<String>,
    /// The cases whose own requirement is new or different.
    pub new_requirements: Vec<String>,
    /// How many of the files' options the catalogue had, changed or not.
    pub known_options: u64,
    /// How many of those came with other samples than it had.
    pub measured_again: u64,
    /// Whether the files name any segment that it had.
    pub shares_segments: bool,
    /// Measurements across segments that stay as they were, though an option in them has new samples.
    pub not_renewed: Vec<String>,
    /// Files that were read with the settings of earlier ones of their names.
    pub read_as_before: Vec<String>,
}

impl Changes {
    pub fn is_empty(&self) -> bool {
        self.options.is_empty()
            && self.new_segments.is_empty()
            && self.new_rules == 0
            && self.new_requirements.is_empty()
    }

    pub fn only_adds(&self) -> bool {
        self.measured_again == 0
            && self.new_requirements.is_empty()
            && !self.options.iter().any(|own| own.change.overwrites())
    }

    pub fn needs_review(&self) -> bool {
        !self.only_adds()
            || self.is_empty()
            || !self.read_as_before.is_empty()
            || !self.not_renewed.is_empty()
    }

    pub fn in_short(&self) -> String {
        [vec![self.summary()], self.remarks()].concat().join(" ")
    }

    /// How many options there are with each kind of change.
    pub fn summary(&self) -> String {
        let count = |is_kind: fn(&Change) -> bool| {
            self.options
                .iter()
                .filter(|own| is_kind(&own.change))
                .map(|own| &own.name)
                .collect::<std::collections::HashSet<_>>()
                .len() as u64
        };
        let kinds = [
            ("New to the path:", count(|own| matches!(own, Change::New { .. }))),
            (
                "New samples for",
                count(|own| matches!(own, Change::Replaced { .. } | Change::Pooled { .. })),
            ),
            ("New prices for", count(|own| matches!(own, Change::Price { .. }))),
        ];
        let said = kinds
            .into_iter()
            .filter(|kind| kind.1 > 0)
            .map(|(words, count)| format!("{words} {}.", counted(count, "option")));
        said.collect::<Vec<_>>().join(" ")
    }

    /// What holds for more than one option.
    pub fn remarks(&self) -> Vec<String> {
        let segments = self
            .new_segments
            .iter()
            .map(|name| format!("The path gets a further segment: {name}."));
        let rules =
            (self.new_rules > 0).then(|| format!("{}.", counted(self.new_rules, "new rule")));
        let inherited = self.read_as_before.first().map(|first| match self.read_as_before.len() as u64 {
            1 => format!("{first} was read with the settings that you gave the earlier file of that name."),
            count => format!("{} files were read with the settings that you gave the earlier ones of their names.", grouped(count)),
        });
        let same = self.is_empty().then(|| "These files change nothing.".into());
        let named =
            [("New cases:", &self.new_cases), ("New requirements for", &self.new_requirements)];
        let cases = named
            .into_iter()
            .filter(|own| !own.1.is_empty())
            .map(|(words, names)| format!("{words} {}.", listed(names)));
        let doubts = self.stale_measurements().into_iter().chain(self.halved_prices());
        segments.chain(cases).chain(doubts).chain(rules).chain(inherited).chain(same).collect()
    }

    fn stale_measurements(&self) -> Option<String> {
        let names = Some(&self.not_renewed).filter(|all| !all.is_empty())?;
        Some(format!(
            "A plan through {} still rests on the earlier measurement of that, and not on these samples.",
            listed(names)
        ))
    }

    /// A list of monthly fees alone may not be meant to waive the setup.
    fn halved_prices(&self) -> Option<String> {
        let has_both = |price: Price| price.one_off > 0.0 && price.recurs();
        let is_halved = |own: &&OptionChange| matches!(own.change, Change::Price { from: Some(from), to } if has_both(from) && !has_both(to));
        let names: Vec<String> =
            self.options.iter().filter(is_halved).map(OptionChange::label).collect();
        (!names.is_empty()).then(|| {
            format!(
                "The new price of {} replaces both the one-off and the recurring part. If both still apply, list both.",
                listed(names)
            )
        })
    }
}
