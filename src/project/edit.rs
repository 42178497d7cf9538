//! Changes that the user makes to what was read.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::input::{Dataset, Entry, Fault, OptionName, Unmeasured, quoted, tidy_name};
use crate::model::{ModelError, Quote, Rule, Samples, limits};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    SetCost {
        of: OptionName,
        cost: f64,
    },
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
        cost: f64,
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
                let index = self.find(of)?;
                self.entries[index].cost = Some(checked(*cost)?);
            }
            Edit::Quote { of, cost, quote } => self.quote(of, checked(*cost)?, quote)?,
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
            Edit::Rename { from, to } => {
                let index = self.find(from)?;
                let to = OptionName {
                    segment: to.segment.as_deref().map(name).transpose()?,
                    option: name(&to.option)?,
                };
                let other = self.find(&to).ok().filter(|&other| other != index);
                if other.is_some_and(|other| !self.entries[other].samples.is_empty()) {
                    return Err(ModelError::DuplicateName(to.option).into());
                }
                // A price that was waiting for these samples.
                let waiting = other.and_then(|other| self.entries.remove(other).cost);
                let index = self.find(from)?;
                self.entries[index].cost = self.entries[index].cost.or(waiting);
                let entry =
                    Entry { segment: to.segment, option: to.option, ..self.entries.remove(index) };
                // An option that changes segment must not drag that segment up the path.
                self.entries.insert(
                    if entry.segment == from.segment { index } else { self.entries.len() },
                    entry,
                );
                self.group();
                self.forget_provided();
            }
            Edit::Remove { option } => {
                self.forget_rules_of(
                    option.segment.as_deref().unwrap_or_default(),
                    &option.option,
                )?;
                let was_unmeasured = self.forget_unmeasured(|unmeasured| {
                    option.segment.as_ref() == Some(&unmeasured.segment)
                        && unmeasured.option.as_ref() == Some(&option.option)
                });
                match self.find(option) {
                    Ok(index) => drop(self.entries.remove(index)),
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
                        for own in
                            self.entries[span].iter().map(OptionName::from).collect::<Vec<_>>()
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
        Ok(())
    }

    fn quote(&mut self, of: &OptionName, cost: f64, quote: &Quote) -> Result<(), Fault> {
        let of = OptionName {
            segment: Some(name(of.segment.as_deref().unwrap_or_default())?),
            option: name(&of.option)?,
        };
        let (known, samples) =
            (self.find(&of).ok(), S::from_quote(Samples::quoted(quote.clone())?));
        let entry = Entry { segment: of.segment, option: of.option, cost: Some(cost), samples };
        match known.map(|index| &mut self.entries[index]) {
            Some(known) if known.samples.is_quote() || known.samples.is_empty() => *known = entry,
            Some(_) => {
                return Err(Fault::new(format!(
                    "{} is measured, and measurements win over a quote.",
                    quoted(&entry.option)
                )));
            }
            None => self.entries.push(entry),
        }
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

    fn find(&self, name: &OptionName) -> Result<usize, Fault> {
        let found = self.entries.iter().position(|entry| name.names(entry));
        found.ok_or_else(|| Fault::new(format!("There is no option {}.", quoted(&name.option))))
    }

    fn span(&self, segment: &str) -> Result<std::ops::Range<usize>, Fault> {
        let belongs = |entry: &Entry<S>| entry.segment.as_deref() == Some(segment);
        let start = self.entries.iter().position(belongs);
        let start =
            start.ok_or_else(|| Fault::new(format!("There is no segment {}.", quoted(segment))))?;
        Ok(start..start + self.entries[start..].iter().take_while(|entry| belongs(entry)).count())
    }
}

fn checked(cost: f64) -> Result<f64, ModelError> {
    (0.0..=limits::HIGHEST_COST).contains(&cost).then_some(cost).ok_or(ModelError::Cost(cost))
}

fn name(typed: &str) -> Result<String, Fault> {
    Some(tidy_name(typed))
        .filter(|name| !name.is_empty())
        .ok_or_else(|| Fault::new("A name can't be empty."))
}
