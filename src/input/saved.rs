use serde::{Deserialize, Serialize};

use crate::model::Dependence;
use crate::model::settings::Settings;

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
}
