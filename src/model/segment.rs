use std::collections::HashSet;

use super::{Choice, ModelError, OptionIndex, Price, SolveError, limits};

/// One stretch of the path, with the options for it. A plan buys one of them.
#[derive(Debug, Clone, PartialEq)]
pub struct Segment {
    pub(crate) name: String,
    /// The one case that it is bought for, and serves.
    pub(crate) buyer: Option<String>,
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
        let mut seen = HashSet::new();
        match options.iter().find(|option| !seen.insert(&option.name)) {
            Some(twin) => Err(ModelError::DuplicateName(twin.name.clone())),
            None => Ok(Self { name, buyer: None, options }),
        }
    }

    /// Bought for this case alone. A problem may have a segment of this name for each case.
    pub fn bought_for(self, case: impl Into<String>) -> Self {
        Self { buyer: Some(case.into()), ..self }
    }

    /// Its name, which another segment has only if that is bought for another case.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The case that it is bought for, unless it is bought once for all.
    pub fn case(&self) -> Option<&str> {
        self.buyer.as_deref()
    }

    /// In the order given.
    pub fn options(&self) -> &[Choice] {
        &self.options
    }

    /// What one case can buy of it: the options that have samples and a price there.
    pub(crate) fn offered_to(
        &self,
        case: &str,
        price_of: impl Fn(&Choice) -> Option<Price>,
    ) -> Option<Self> {
        let offered = |own: &Choice| {
            let (price, samples) = (price_of(own)?, own.shared_in(case)?.clone());
            Choice::priced(own.name.clone(), price, Some(samples), Vec::new()).ok()
        };
        let options = self.options.iter().filter_map(offered).collect();
        Some(Self::new(&self.name, options).ok()?.bought_for(case))
    }

    pub(crate) fn find(&self, option: &str) -> Result<OptionIndex, SolveError> {
        let found = self.options.iter().position(|known| known.name == option);
        found.map(OptionIndex).ok_or_else(|| SolveError::UnknownOption {
            segment: self.name.clone(),
            option: option.into(),
        })
    }
}
