//! Options that a plan must take, or must not.

use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

/// An option that a plan must take, or must not.
#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Constraint {
    pub(crate) segment: String,
    pub(crate) option: String,
    pub(crate) rule: Stance,
    #[serde(default)]
    pub(crate) case: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Stance {
    Pin,
    Exclude,
}

impl Constraint {
    /// The plan must take this option.
    pub fn pin(segment: impl Into<String>, option: impl Into<String>) -> Self {
        Self { segment: segment.into(), option: option.into(), rule: Stance::Pin, case: None }
    }

    /// The plan must not take this option.
    pub fn exclude(segment: impl Into<String>, option: impl Into<String>) -> Self {
        Self { rule: Stance::Exclude, ..Self::pin(segment, option) }
    }

    /// For this case alone, in a segment that is bought for each.
    pub fn in_case(self, case: impl Into<String>) -> Self {
        Self { case: Some(case.into()), ..self }
    }

    /// Whether it holds for this segment, as it is bought for this case.
    pub(crate) fn covers(&self, segment: &str, case: Option<&str>) -> bool {
        self.segment == segment && (self.case.is_none() || self.case.as_deref() == case)
    }

    /// Whether an earlier one must give way to it.
    pub(crate) fn overrules(&self, earlier: &Self) -> bool {
        let are_pins = self.rule == Stance::Pin && earlier.rule == Stance::Pin;
        self.covers(&earlier.segment, earlier.case.as_deref())
            && (self.option == earlier.option || are_pins)
    }

    /// Whether it keeps a plan from taking this option.
    pub(crate) fn bars(&self, segment: &str, case: Option<&str>, option: &str) -> bool {
        self.covers(segment, case) && (self.option == option) != (self.rule == Stance::Pin)
    }
}

/// By hand, since text leaves out a case that isn't there, and a binary format can skip nothing.
impl Serialize for Constraint {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let has_case = self.case.is_some() || !out.is_human_readable();
        let mut fields = out.serialize_struct("Constraint", 3 + usize::from(has_case))?;
        fields.serialize_field("segment", &self.segment)?;
        fields.serialize_field("option", &self.option)?;
        fields.serialize_field("rule", &self.rule)?;
        if has_case {
            fields.serialize_field("case", &self.case)?;
        }
        fields.end()
    }
}
