use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};

use crate::model::settings::Settings;
use crate::model::{Dependence, ModelError, Requirement};

/// What a project holds besides its data.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Saved {
    pub limit_ms: Option<f64>,
    pub target: Option<f64>,
    pub dependence: Dependence,
    pub settings: Settings,
    /// The options of a plan that the user took in place of the search's answer.
    pub adopted: Option<Vec<String>>,
    pub scenarios: Vec<Scenario>,
}

impl Saved {
    /// The first version of the stored formats that knows all of it.
    pub fn format_version(&self) -> u32 {
        let own = 1 + u32::from(!self.dependence.is_independent() || !self.scenarios.is_empty());
        let of_scenarios = self.scenarios.iter().map(|one| one.settings.format_version());
        of_scenarios.fold(own.max(self.settings.format_version()), u32::max)
    }
}

/// For work from before version 3 that asks for the safe plan, and names no plan.
pub const SAFE_MEANS_MARGIN: &str = "This was saved when “safe” had an earlier meaning. It now means safe by a stated margin, so the safe plan may be another one.";

/// A plan that is kept under a name. Its figures are worked out anew, so they follow the data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub name: String,
    pub limit_ms: f64,
    pub target: f64,
    #[serde(default)]
    pub dependence: Dependence,
    #[serde(default)]
    pub settings: Settings,
    pub plan: Vec<Chosen>,
}

#[derive(Debug, Clone, PartialEq, Deserialize)]
pub struct Chosen {
    pub segment: String,
    pub option: String,
    /// The case that it is bought for.
    #[serde(default)]
    pub case: Option<String>,
}

/// By hand, since text leaves out a case that isn't there, and a binary format can skip nothing.
impl Serialize for Chosen {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let has_case = self.case.is_some() || !out.is_human_readable();
        let mut fields = out.serialize_struct("Chosen", 2 + usize::from(has_case))?;
        fields.serialize_field("segment", &self.segment)?;
        fields.serialize_field("option", &self.option)?;
        if has_case {
            fields.serialize_field("case", &self.case)?;
        }
        fields.end()
    }
}

impl Scenario {
    pub fn requirement(&self) -> Result<Requirement, ModelError> {
        Ok(Requirement::new(self.limit_ms, self.target)?.under(self.dependence))
    }
}
