//! What the user has given and chosen.

use serde::{Deserialize, Serialize};

use super::catalogue::Catalogue;
use crate::input::split_extension;
use crate::model::saved::Saved;
use crate::model::settings::Settings;

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Work {
    /// Its record in the browser's storage has this id, and this name as its title.
    #[serde(skip)]
    pub id: String,
    #[serde(skip)]
    pub name: String,
    pub catalogue: Catalogue,
    pub saved: Saved,
    /// The limit is the page's own pick, which new data may replace.
    pub limit_is_suggested: bool,
    /// Its catalogue is an example's.
    pub is_example: bool,
    /// It was stored by a release that read files differently.
    #[serde(skip)]
    pub is_read_anew: bool,
    /// It was stored by a release that pooled cases, and took every price as one-off.
    #[serde(skip)]
    pub predates_rollouts: bool,
    /// It asks for the safe plan, and was stored when that meant something else.
    #[serde(skip)]
    pub has_earlier_safe: bool,
}

impl Work {
    /// Whether it is an example that holds nothing worth keeping.
    pub fn is_untouched_example(&self) -> bool {
        let Saved { settings, scenarios, adopted, .. } = &self.saved;
        self.is_example
            && scenarios.is_empty()
            && adopted.is_none()
            && *settings == Settings { safe: settings.safe, ..Settings::default() }
    }

    /// Its name without a file's extension, or anything that a file's name can't hold.
    pub fn file_stem(&self) -> String {
        let stem = split_extension(&self.name).0.trim_end_matches(".ddals");
        stem.replace(['/', '\\', ':', '*', '?', '"', '<', '>', '|'], "_")
    }
}
