//! Rules between options.

use serde::{Deserialize, Serialize};

use super::ModelError;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum RuleKind {
    Needs,
    Excludes,
}

impl RuleKind {
    pub fn word(self) -> &'static str {
        ["needs", "excludes"][self as usize]
    }
}

/// What taking one option means for another segment.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Rule {
    pub(crate) segment: String,
    pub(crate) option: String,
    #[serde(rename = "rule")]
    pub(crate) kind: RuleKind,
    pub(crate) other_segment: String,
    pub(crate) other_option: String,
}

impl Rule {
    /// A plan that takes `option` must take `other_option`, or another that it needs in that segment.
    pub fn needs(segment: &str, option: &str, other_segment: &str, other_option: &str) -> Self {
        Self {
            segment: segment.into(),
            option: option.into(),
            kind: RuleKind::Needs,
            other_segment: other_segment.into(),
            other_option: other_option.into(),
        }
    }

    /// No plan may take both.
    pub fn excludes(segment: &str, option: &str, other_segment: &str, other_option: &str) -> Self {
        Self {
            kind: RuleKind::Excludes,
            ..Self::needs(segment, option, other_segment, other_option)
        }
    }

    pub(crate) fn check(&self, exists: impl Fn(&str, &str) -> bool) -> Result<(), ModelError> {
        match self.ends().into_iter().find(|[segment, option]| !exists(segment, option)) {
            Some([segment, option]) => {
                Err(ModelError::UnknownInRule { segment: segment.clone(), option: option.clone() })
            }
            None if self.segment == self.other_segment => {
                Err(ModelError::RuleWithinSegment(self.segment.clone()))
            }
            None => Ok(()),
        }
    }

    /// Rules that share this are one demand, which any of their other options meets.
    pub(crate) fn need(&self) -> Option<[&String; 3]> {
        (self.kind == RuleKind::Needs).then_some([&self.segment, &self.option, &self.other_segment])
    }

    /// Its two ends, each a segment and an option.
    pub(crate) fn ends(&self) -> [[&String; 2]; 2] {
        [[&self.segment, &self.option], [&self.other_segment, &self.other_option]]
    }

    pub(crate) fn ends_mut(&mut self) -> [[&mut String; 2]; 2] {
        [[&mut self.segment, &mut self.option], [&mut self.other_segment, &mut self.other_option]]
    }

    /// In words, with the alternatives that `all` gives it.
    pub(crate) fn among(&self, all: &[Self]) -> String {
        let alike = all.iter().filter(|other| self.need().is_some() && other.need() == self.need());
        let others =
            alike.filter(|other| *other != self).map(|other| format!(" or {}", other.other_option));
        format!("{self}{}", others.collect::<String>())
    }
}

impl std::fmt::Display for Rule {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let Self { segment, option, kind, other_segment, other_option } = self;
        write!(out, "{segment}: {option} {} {other_segment}: {other_option}", kind.word())
    }
}
