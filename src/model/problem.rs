use std::collections::HashSet;
use std::sync::Arc;

use super::{ModelError, OptionIndex, Rule, Samples, SegmentIndex, Selection, SolveError, limits};

/// One option for a segment: a name, a cost and measured delays.
#[derive(Debug, Clone, PartialEq)]
pub struct Choice {
    pub(crate) name: String,
    pub(crate) cost: f64,
    pub(crate) samples: Arc<Samples>,
}

impl Choice {
    /// Fails if the cost is negative or not finite.
    pub fn new(
        name: impl Into<String>,
        cost: f64,
        samples: impl Into<Arc<Samples>>,
    ) -> Result<Self, ModelError> {
        if !(0.0..=limits::HIGHEST_COST).contains(&cost) {
            return Err(ModelError::Cost(cost));
        }
        Ok(Self { name: name.into(), cost: cost + 0.0, samples: samples.into() })
    }

    /// Its name, which no other option of its segment has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it adds to a plan's cost.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// Its measured delays.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }
}

/// One stretch of the path, with the options for it.
#[derive(Debug, Clone, PartialEq)]
pub struct Segment {
    pub(crate) name: String,
    pub(crate) options: Vec<Choice>,
}

impl Segment {
    /// Fails if there is no option, more than 1,000, or two with one name.
    pub fn new(name: impl Into<String>, options: Vec<Choice>) -> Result<Self, ModelError> {
        let name = name.into();
        if options.is_empty() {
            return Err(ModelError::NoOptions(name));
        }
        limits::OPTIONS.check(options.len() as u64)?;
        all_distinct(options.iter().map(|option| &option.name))?;
        Ok(Self { name, options })
    }

    /// Its name, which no other segment has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// In the order given.
    pub fn options(&self) -> &[Choice] {
        &self.options
    }

    pub(crate) fn find(&self, option: &str) -> Result<OptionIndex, SolveError> {
        let found = self.options.iter().position(|known| known.name == option);
        found.map(OptionIndex).ok_or_else(|| SolveError::UnknownOption {
            segment: self.name.clone(),
            option: option.into(),
        })
    }
}

/// The segments of a path, in order.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    pub(crate) segments: Vec<Segment>,
    pub(crate) rules: Vec<Rule>,
}

impl Problem {
    /// Fails if there is no segment, two with one name, or too much data.
    pub fn new(segments: Vec<Segment>) -> Result<Self, ModelError> {
        if segments.is_empty() {
            return Err(ModelError::NoSegments);
        }
        limits::SEGMENTS.check(segments.len() as u64)?;
        all_distinct(segments.iter().map(|segment| &segment.name))?;
        let problem = Self { segments, rules: Vec::new() };
        limits::SAMPLES.check(problem.stored_samples())?;
        Ok(problem)
    }

    /// With these rules in place of any others. Fails if one names an unknown option, or stays
    /// within a segment.
    pub fn with_rules(self, rules: Vec<Rule>) -> Result<Self, ModelError> {
        limits::RULES.check(rules.len() as u64)?;
        for rule in &rules {
            rule.check(|segment, option| self.locate(segment, option).is_ok())?;
        }
        Ok(Self { rules, ..self })
    }

    /// What every plan must obey.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    pub(crate) fn locate(
        &self,
        segment: &str,
        option: &str,
    ) -> Result<(SegmentIndex, OptionIndex), SolveError> {
        let segment = self.find(segment)?;
        Ok((segment, self.segments[segment.0].find(option)?))
    }

    pub(crate) fn stored_samples(&self) -> u64 {
        let options = self.segments.iter().flat_map(|segment| &segment.options);
        options.map(|option| option.samples.stored()).sum()
    }

    /// From the device to the server.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    pub(crate) fn find(&self, segment: &str) -> Result<SegmentIndex, SolveError> {
        let found = self.segments.iter().position(|known| known.name == segment);
        found.map(SegmentIndex).ok_or_else(|| SolveError::UnknownSegment(segment.into()))
    }

    /// The plan with these options' names, one for each segment in order.
    pub(crate) fn select(&self, names: &[impl AsRef<str>]) -> Result<Selection, SolveError> {
        if names.len() != self.segments.len() {
            return Err(SolveError::PlanLength {
                named: names.len(),
                segments: self.segments.len(),
            });
        }
        self.segments.iter().zip(names).map(|(segment, name)| segment.find(name.as_ref())).collect()
    }

    fn chosen<'a>(&'a self, plan: &Selection) -> impl Iterator<Item = &'a Choice> + Clone {
        self.segments.iter().zip(plan.options()).map(|(segment, option)| &segment.options[option.0])
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub(crate) fn cost(&self, plan: &Selection) -> f64 {
        crate::numeric::decimal::sum(self.chosen(plan).map(|option| option.cost))
    }

    pub(crate) fn samples(&self, plan: &Selection) -> Vec<&Samples> {
        self.chosen(plan).map(|option| &*option.samples).collect()
    }
}

fn all_distinct<'a>(mut names: impl Iterator<Item = &'a String>) -> Result<(), ModelError> {
    let mut seen = HashSet::new();
    match names.find(|name| !seen.insert(*name)) {
        Some(name) => Err(ModelError::DuplicateName(name.clone())),
        None => Ok(()),
    }
}
