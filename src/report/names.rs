use serde::Serialize;

use crate::model::{OptionIndex, Problem, Rule, SegmentIndex, Selection};

/// The option that a plan takes in one segment.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Pick {
    /// The segment's name.
    pub segment: String,
    /// The option's name.
    pub option: String,
    /// The option's cost.
    pub cost: f64,
    /// Its delays are a quote, and were not measured.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub quoted: bool,
}

impl Pick {
    pub(crate) fn label(&self) -> String {
        format!("{}: {}{}", self.segment, self.option, if self.quoted { " (quoted)" } else { "" })
    }
}

/// Puts names to a plan. The page has them without holding the problem.
pub trait Names {
    fn pick(&self, segment: SegmentIndex, option: OptionIndex) -> Pick;

    fn rules(&self) -> &[Rule];

    fn picks(&self, plan: &Selection) -> Vec<Pick> {
        plan.segments().map(|segment| self.pick(segment, plan[segment])).collect()
    }
}

impl Names for Problem {
    fn pick(&self, segment: SegmentIndex, option: OptionIndex) -> Pick {
        let segment = &self.segments[segment.0];
        let choice = &segment.options[option.0];
        Pick {
            segment: segment.name.clone(),
            option: choice.name.clone(),
            cost: choice.cost,
            quoted: choice.samples.quote().is_some(),
        }
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }
}
