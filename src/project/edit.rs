//! Changes that the user makes to what was read.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::input::{
    CasePrice, CaseRequirement, Dataset, Entry, Fault, Leg, OptionName, Unmeasured, quoted,
    tidy_name,
};
use crate::model::{Basis, Billing, ModelError, Price, Quote, Requirement, Rule, Samples, limits};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    SetCost {
        of: OptionName,
        cost: Price,
    },
    SetCasePrice(CasePrice),
    /// The case then pays the option's own price.
    RemoveCasePrice {
        of: OptionName,
        case: String,
    },
    SetTerm(Option<f64>),
    SetMeasuredOnly(bool),
    BuyForEachCase {
        segment: String,
        is_on: bool,
    },
    /// `None` has it follow the main requirement.
    Require {
        case: String,
        requirement: Option<Requirement>,
    },
    RemoveCase(String),
    /// Gives an option another name, another segment, or both.
    Rename {
        from: OptionName,
        to: OptionName,
    },
    Remove {
        option: OptionName,
    },
    RenameSegment {
        from: String,
        to: String,
    },
    /// Puts a segment at a place in the path, counted from 0.
    MoveSegment {
        segment: String,
        place: usize,
    },
    RemoveSegment {
        segment: String,
    },
    /// Adds an option, or gives a quoted one another quote.
    Quote {
        of: OptionName,
        cost: Price,
        quote: Quote,
    },
    AddRule(Rule),
    RemoveRule(Rule),
}

/// What an entry holds of its option's delays.
pub trait Delays {
    fn from_quote(samples: Samples) -> Self;
    fn is_quote(&self) -> bool;

    /// It has none, and stands only for a name and a price.
    fn is_empty(&self) -> bool {
        false
    }
}

impl Delays for Arc<Samples> {
    fn from_quote(samples: Samples) -> Self {
        samples.into()
    }

    fn is_quote(&self) -> bool {
        self.quote().is_some()
    }

    fn is_empty(&self) -> bool {
        self.basis() == Basis::Elsewhere
    }
}

impl Edit {
    pub fn assignment(from: OptionName, segment: String) -> Self {
        Self::Rename { to: OptionName { segment: Some(segment), ..from.clone() }, from }
    }

    /// Gives an option's name the change that this makes to it.
    pub fn rename(&self, segment: &mut String, option: &mut String) {
        match self {
            Self::RenameSegment { from, to } if segment == from => *segment = tidy_name(to),
            Self::Rename { from, to }
                if from.segment.as_ref() == Some(segment) && from.option == *option =>
            {
                *option = tidy_name(&to.option);
                to.segment.iter().for_each(|to| *segment = tidy_name(to));
            }
            _ => {}
        }
    }

    /// A measurement across segments follows the names of its legs, and goes with any of them.
    fn keeps(&self, leg: &mut Leg) -> bool {
        let is_named = |name: &OptionName| leg.is(name.segment.as_deref(), &name.option);
        match self {
            Self::Remove { option } => return !is_named(option),
            Self::RemoveSegment { segment } => return !leg.is_in(Some(segment)),
            Self::RenameSegment { from, to } if leg.is_in(Some(from)) => {
                leg.segment = tidy_name(to)
            }
            Self::Rename { from, to } if is_named(from) && from.segment == to.segment => {
                leg.option = tidy_name(&to.option)
            }
            _ => {}
        }
        true
    }

    pub fn removal_of(segment: String, option: Option<String>) -> Self {
        match option {
            Some(option) => Self::Remove { option: OptionName { segment: Some(segment), option } },
            None => Self::RemoveSegment { segment },
        }
    }
}

impl<S: Delays> Dataset<S> {
    /// Changes nothing if it fails.
    pub fn apply(&mut self, edit: &Edit) -> Result<(), Fault> {
        match edit {
            Edit::SetCost { of, cost } => {
                let (rows, cost) = (self.find(of)?, cost.checked()?);
                self.entries[rows].iter_mut().for_each(|own| own.cost = Some(cost));
            }
            Edit::SetCasePrice(new) => {
                self.find(&new.of)?;
                self.find_case(&new.case)?;
                new.cost.checked()?;
                match self
                    .rollout
                    .prices
                    .iter_mut()
                    .find(|own| own.of == new.of && own.case == new.case)
                {
                    Some(own) => own.cost = new.cost,
                    None => self.rollout.prices.push(new.clone()),
                }
            }
            Edit::RemoveCasePrice { of, case } => {
                self.rollout.prices.retain(|own| own.of != *of || own.case != *case);
                // Its segment stays bought for each case, even without this price.
                let segment =
                    of.segment.clone().filter(|_| !self.rollout.is_bought_for_each(&of.segment));
                self.rollout.each.extend(segment);
            }
            Edit::SetTerm(months) => {
                self.rollout.term_months = months.map(Billing::checked_term).transpose()?
            }
            Edit::SetMeasuredOnly(is_on) => self.rollout.is_measured_only = *is_on,
            Edit::BuyForEachCase { segment, is_on } => {
                self.span(segment)?;
                if *is_on && self.cases().is_empty() {
                    return Err(ModelError::NoCases(segment.clone()).into());
                }
                self.rollout.each.retain(|own| own != segment);
                self.rollout.each.extend(is_on.then(|| segment.clone()));
            }
            Edit::Require { case, requirement: Some(own) } => {
                self.find_case(case)?;
                self.rollout.require(CaseRequirement::new(case.clone(), *own));
            }
            Edit::Require { case, requirement: None } => {
                self.rollout.requirements.retain(|own| own.case != *case)
            }
            Edit::RemoveCase(case) => {
                self.find_case(case)?;
                self.entries.retain(|own| own.case.as_ref() != Some(case));
                self.rollout.prices.retain(|own| own.case != *case);
                self.rollout.requirements.retain(|own| own.case != *case);
            }
            Edit::Quote { of, cost, quote } => self.quote(of, cost.checked()?, quote)?,
            Edit::AddRule(rule) => {
                let name = |segment: &str, option: &str| OptionName {
                    segment: Some(segment.into()),
                    option: option.into(),
                };
                rule.check(|segment, option| self.find(&name(segment, option)).is_ok())?;
                limits::RULES.check(self.rules.len() as u64 + 1)?;
                self.add_rules(vec![rule.clone().into()]);
            }
            Edit::RemoveRule(rule) => {
                self.rules.retain(|given| given.rule != *rule);
            }
            Edit::Rename { from, to } => self.rename(from, to)?,
            Edit::Remove { option } => {
                self.forget_rules_of(
                    option.segment.as_deref().unwrap_or_default(),
                    &option.option,
                )?;
                self.rollout.prices.retain(|own| own.of != *option);
                let was_unmeasured = self.forget_unmeasured(|unmeasured| {
                    option.segment.as_ref() == Some(&unmeasured.segment)
                        && unmeasured.option.as_ref() == Some(&option.option)
                });
                match self.find(option) {
                    Ok(rows) => drop(self.entries.drain(rows)),
                    Err(fault) if !was_unmeasured => return Err(fault),
                    Err(_) => {}
                }
            }
            Edit::RenameSegment { from, to } => {
                let (span, to) = (self.span(from)?, name(to)?);
                match self.span(&to).ok().filter(|_| to != *from) {
                    None => self.entries[span]
                        .iter_mut()
                        .for_each(|entry| entry.segment = Some(to.clone())),
                    Some(other)
                        if self.entries[other.clone()].iter().all(|own| own.samples.is_empty()) =>
                    {
                        for own in self.entries[span]
                            .chunk_by(Entry::is_same_option)
                            .map(|rows| OptionName::from(&rows[0]))
                            .collect::<Vec<_>>()
                        {
                            self.apply(&Edit::assignment(own, to.clone()))?;
                        }
                    }
                    Some(_) => return Err(ModelError::DuplicateName(to).into()),
                }
                self.forget_provided();
            }
            Edit::MoveSegment { segment, place } => {
                let moved: Vec<Entry<S>> = self.entries.drain(self.span(segment)?).collect();
                let groups = self.entries.chunk_by(|a, b| a.segment == b.segment);
                let mut passed = 0;
                let is_before = |group: &&[Entry<S>]| {
                    passed += usize::from(group.iter().any(|own| !own.samples.is_empty()));
                    passed <= *place
                };
                let at: usize = groups.take_while(is_before).map(<[Entry<S>]>::len).sum();
                self.entries.splice(at..at, moved);
            }
            Edit::RemoveSegment { segment } => {
                self.rules.retain(|given| given.rule.ends().iter().all(|end| end[0] != segment));
                self.rollout.prices.retain(|own| own.of.segment.as_ref() != Some(segment));
                self.rollout.each.retain(|own| own != segment);
                let was_unmeasured = self.forget_unmeasured(|other| other.segment == *segment);
                match self.span(segment) {
                    Ok(span) => drop(self.entries.drain(span)),
                    Err(fault) if !was_unmeasured => return Err(fault),
                    Err(_) => {}
                }
            }
        }
        for [segment, option] in self.rules.iter_mut().flat_map(|given| given.rule.ends_mut()) {
            edit.rename(segment, option);
        }
        self.retain_legs(&|leg| edit.keeps(leg));
        if let Edit::RenameSegment { from, to } = edit {
            let priced = self.rollout.prices.iter_mut().filter_map(|own| own.of.segment.as_mut());
            priced
                .chain(&mut self.rollout.each)
                .filter(|own| *own == from)
                .for_each(|own| *own = tidy_name(to));
        }
        Ok(())
    }

    fn rename(&mut self, from: &OptionName, to: &OptionName) -> Result<(), Fault> {
        let rows = self.find(from)?;
        let to = OptionName {
            segment: to.segment.as_deref().map(name).transpose()?,
            option: name(&to.option)?,
        };
        let other = self.find(&to).ok().filter(|other| *other != rows).unwrap_or_default();
        if self.entries[other.clone()].iter().any(|own| !own.samples.is_empty()) {
            return Err(ModelError::DuplicateName(to.option).into());
        }
        // A price that was waiting for these samples.
        let waiting = self.entries.drain(other).find_map(|own| own.cost);
        let rows = self.find(from)?;
        let renamed = |own: Entry<S>| Entry {
            segment: to.segment.clone(),
            option: to.option.clone(),
            cost: own.cost.or(waiting),
            ..own
        };
        let moved: Vec<Entry<S>> = self.entries.drain(rows.clone()).map(renamed).collect();
        // An option that changes segment must not drag that segment up the path.
        let at = if to.segment == from.segment { rows.start } else { self.entries.len() };
        self.entries.splice(at..at, moved);
        self.rollout
            .prices
            .iter_mut()
            .filter(|own| own.of == *from)
            .for_each(|own| own.of = to.clone());
        self.group();
        self.forget_provided();
        Ok(())
    }

    fn quote(&mut self, of: &OptionName, cost: Price, quote: &Quote) -> Result<(), Fault> {
        let of = OptionName {
            segment: Some(name(of.segment.as_deref().unwrap_or_default())?),
            option: name(&of.option)?,
        };
        let (rows, samples) = (self.find(&of).ok(), S::from_quote(Samples::quoted(quote.clone())?));
        let rows = rows.unwrap_or(self.entries.len()..self.entries.len());
        if self.entries[rows.clone()]
            .iter()
            .any(|own| !own.samples.is_quote() && !own.samples.is_empty())
        {
            return Err(Fault::new(format!(
                "{} is measured, and measurements win over a quote.",
                quoted(&of.option)
            )));
        }
        self.entries.splice(
            rows,
            [Entry {
                segment: of.segment,
                option: of.option,
                case: None,
                cost: Some(cost),
                samples,
            }],
        );
        self.group();
        self.forget_provided();
        Ok(())
    }

    /// For a renaming or a file that has given delays to a name that had none.
    pub(super) fn forget_provided(&mut self) {
        self.forget_those_with(|samples| !samples.is_empty());
    }

    fn forget_unmeasured(&mut self, is_meant: impl Fn(&Unmeasured) -> bool) -> bool {
        self.unmeasured.extract_if(.., |unmeasured| is_meant(unmeasured)).count() > 0
    }

    /// An option's entries, one for each case.
    fn find(&self, name: &OptionName) -> Result<std::ops::Range<usize>, Fault> {
        let start = self.entries.iter().position(|entry| name.names(entry));
        let start = start
            .ok_or_else(|| Fault::new(format!("There is no option {}.", quoted(&name.option))))?;
        Ok(start
            ..start + self.entries[start..].iter().take_while(|entry| name.names(entry)).count())
    }

    fn find_case(&self, case: &String) -> Result<(), Fault> {
        self.cases()
            .contains(&case)
            .then_some(())
            .ok_or_else(|| ModelError::UnknownCase(case.clone()).into())
    }

    fn span(&self, segment: &str) -> Result<std::ops::Range<usize>, Fault> {
        let belongs = |entry: &Entry<S>| entry.segment.as_deref() == Some(segment);
        let start = self.entries.iter().position(belongs);
        let start =
            start.ok_or_else(|| Fault::new(format!("There is no segment {}.", quoted(segment))))?;
        Ok(start..start + self.entries[start..].iter().take_while(|entry| belongs(entry)).count())
    }
}

fn name(typed: &str) -> Result<String, Fault> {
    Some(tidy_name(typed))
        .filter(|name| !name.is_empty())
        .ok_or_else(|| Fault::new("A name can't be empty."))
}
