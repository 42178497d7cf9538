//! Pins and exclusions.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Constraint, Failure, Taken};
use crate::model::settings::{self, Stance};
use crate::model::{Condition, Item, OptionIndex, Problem, SegmentIndex, SolveError};

/// One of the settings' constraints on one segment, with its names looked up.
#[derive(Debug, Clone, Copy)]
struct Pin {
    index: usize,
    /// `None` where this case is not offered it.
    option: Option<OptionIndex>,
    stance: Stance,
}

#[derive(Debug, Clone)]
pub struct Pins(Arc<HashMap<SegmentIndex, Vec<Pin>>>);

impl Pins {
    pub fn new(problem: &Problem, stated: &[settings::Constraint]) -> Result<Self, SolveError> {
        let mut all: HashMap<SegmentIndex, Vec<Pin>> = HashMap::new();
        for (index, own) in stated.iter().enumerate() {
            let named = problem.named(&own.segment);
            let covered: Vec<_> =
                named.filter(|(_, one)| own.covers(&one.name, one.case())).collect();
            if !covered.iter().any(|(_, segment)| segment.find(&own.option).is_ok()) {
                let segment = own.segment.clone();
                return Err(match (covered.is_empty(), own.case.clone()) {
                    (true, Some(case)) => SolveError::UnknownCase { segment, case },
                    (true, None) => SolveError::UnknownSegment(segment),
                    (false, _) => SolveError::UnknownOption { segment, option: own.option.clone() },
                });
            }
            for (place, segment) in covered {
                let pin = Pin { index, option: segment.find(&own.option).ok(), stance: own.rule };
                all.entry(place).or_default().push(pin);
            }
        }
        Ok(Self(all.into()))
    }

    fn against<'a>(&'a self, item: &'a Item) -> impl Iterator<Item = Condition> {
        let bars = |pin: &&Pin| (pin.option == Some(item.option)) != (pin.stance == Stance::Pin);
        self.0
            .get(&item.segment)
            .into_iter()
            .flatten()
            .filter(bars)
            .map(|pin| Condition::Pin(pin.index))
    }
}

impl Constraint for Pins {
    fn failures<'a>(&'a self, plan: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a> {
        Box::new(plan.items().flat_map(|item| self.against(item)).map(Failure::from))
    }

    fn retain(&mut self, is_kept: &dyn Fn(Condition) -> bool) {
        for pins in Arc::make_mut(&mut self.0).values_mut() {
            pins.retain(|pin| is_kept(Condition::Pin(pin.index)));
        }
    }

    fn admits(&self, item: &Item) -> bool {
        self.against(item).next().is_none()
    }

    fn survives_swap(&self, _: &Item, new: &Item) -> bool {
        self.admits(new)
    }

    fn is_blind_to(&self, pair: [&Item; 2]) -> bool {
        pair.into_iter().all(|item| self.admits(item))
    }
}
