use serde::{Deserialize, Serialize};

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
    pub fn fits_version_1(&self) -> bool {
        self.dependence.is_independent()
            && self.settings.fits_version_1()
            && self.scenarios.is_empty()
    }
}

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

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Chosen {
    pub segment: String,
    pub option: String,
}

impl Scenario {
    pub fn requirement(&self) -> Result<Requirement, ModelError> {
        Ok(Requirement::new(self.limit_ms, self.target)?.under(self.dependence))
    }
}
