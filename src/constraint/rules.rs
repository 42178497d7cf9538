//! Rules, as pairs of options that no plan may take together.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Constraint, Failure, Taken};
use crate::model::{Condition, Item, OptionIndex, Place, Problem, Rule};
use crate::numeric::order::SharedSort;

/// The other option of a pair.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Clash {
    with: Place,
    /// Its place among the problem's rules. Needs with alternatives go by the first.
    rule: usize,
}

/// By segment and option, each sorted. Both ends of a pair know it.
#[derive(Debug, Clone)]
pub struct Rules(Arc<Vec<Vec<Vec<Clash>>>>);

/// A rule, with every option that it or its alternatives name at the other end.
struct Joined<'a> {
    index: usize,
    rule: &'a Rule,
    others: Vec<&'a String>,
}

fn joined(rules: &[Rule]) -> Vec<Joined<'_>> {
    let (mut all, mut needs) = (Vec::<Joined>::new(), HashMap::new());
    for (index, rule) in rules.iter().enumerate() {
        let place = rule.need().map_or(all.len(), |need| *needs.entry(need).or_insert(all.len()));
        match all.get_mut(place) {
            Some(first) => first.others.push(&rule.other_option),
            None => all.push(Joined { index, rule, others: vec![&rule.other_option] }),
        }
    }
    all
}

impl Rules {
    /// `None` if no rule keeps any two options apart.
    pub fn new(problem: &Problem) -> Option<Self> {
        let none = |options: usize| vec![Vec::new(); options];
        let mut all: Vec<_> = problem.segments.iter().map(|own| none(own.options.len())).collect();
        for Joined { index, rule, others } in joined(&problem.rules) {
            let far_ends: Vec<_> = problem.named(&rule.other_segment).collect();
            for (segment, near) in problem.named(&rule.segment) {
                let Ok(option) = near.find(&rule.option) else { continue };
                for &(other_segment, far) in &far_ends {
                    if near.case().zip(far.case()).is_some_and(|(a, b)| a != b) {
                        continue;
                    }
                    let is_barred = |&at: &usize| {
                        others.contains(&&far.options[at].name) != rule.need().is_some()
                    };
                    for barred in (0..far.options.len()).filter(is_barred) {
                        let with = Place { segment: other_segment, option: OptionIndex(barred) };
                        all[segment.0][option.0].push(Clash { with, rule: index });
                        all[other_segment.0][barred]
                            .push(Clash { with: Place { segment, option }, rule: index });
                    }
                }
            }
        }
        all.iter_mut().flatten().for_each(|clashes| clashes.sort_short_by(Ord::cmp));
        all.iter().flatten().any(|clashes| !clashes.is_empty()).then(|| Self(all.into()))
    }

    fn of(&self, item: &Item) -> &[Clash] {
        &self.0[item.segment.0][item.option.0]
    }
}

impl Constraint for Rules {
    fn failures<'a>(&'a self, plan: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a> {
        let met =
            plan.items().flat_map(|item| self.of(item)).filter(move |clash| plan.has(clash.with));
        Box::new(met.map(|clash| Condition::Rule(clash.rule).into()))
    }

    fn retain(&mut self, is_kept: &dyn Fn(Condition) -> bool) {
        for clashes in Arc::make_mut(&mut self.0).iter_mut().flatten() {
            clashes.retain(|clash| is_kept(Condition::Rule(clash.rule)));
        }
    }

    fn propagate(&self, taken: &Item, bar: &mut dyn FnMut(Place)) {
        self.of(taken).iter().for_each(|clash| bar(clash.with));
    }

    fn survives_swap(&self, old: &Item, new: &Item) -> bool {
        let was_there =
            |clash: &Clash| self.of(old).binary_search_by_key(&clash.with, |own| own.with).is_ok();
        self.of(new).iter().all(was_there)
    }

    fn is_blind_to(&self, pair: [&Item; 2]) -> bool {
        pair.into_iter().all(|item| self.of(item).is_empty())
    }
}
