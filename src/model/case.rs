//! Traffic that must meet a requirement by itself: a direction, a site, a route or a busy hour.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{CaseIndex, Requirement, Samples};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Case {
    pub name: String,
    /// In place of the main one.
    pub requirement: Option<Requirement>,
}

/// One option's delays in each case.
#[derive(Debug, PartialEq)]
pub struct CaseLaws {
    /// For the cases that have none of their own.
    pub general: Option<Arc<Samples>>,
    /// By rising case.
    pub own: Vec<(CaseIndex, Arc<Samples>)>,
}

impl CaseLaws {
    /// An option with no samples for a case can't serve it: none of its packets arrive.
    pub fn of(&self, case: CaseIndex) -> &Arc<Samples> {
        match self.own.binary_search_by_key(&case, |own| own.0) {
            Ok(place) => &self.own[place].1,
            Err(_) => self.general.as_ref().unwrap_or(Samples::all_lost()),
        }
    }

    pub fn map(&self, mut change: impl FnMut(&Arc<Samples>) -> Arc<Samples>) -> Self {
        Self {
            general: self.general.as_ref().map(&mut change),
            own: self.own.iter().map(|(case, samples)| (*case, change(samples))).collect(),
        }
    }
}
