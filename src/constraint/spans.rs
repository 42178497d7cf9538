//! A plan's delays across segments are those of the options that it buys there.

use std::sync::Arc;

use super::{Constraint, Failure, Taken};
use crate::model::{Condition, Item, OptionIndex, Place, Problem, Selection, Span};

#[derive(Debug, Clone)]
pub struct Spans {
    all: Arc<[Span]>,
    /// For each segment, the places of the spans that it holds or is a member of.
    of_segment: Arc<[Vec<usize>]>,
}

impl Spans {
    pub fn new(problem: &Problem) -> Option<Self> {
        let mut of_segment = vec![Vec::new(); problem.segments.len()];
        for (place, span) in problem.spans.iter().enumerate() {
            let tied = span.members.iter().map(|member| member.segment).chain([span.segment]);
            tied.for_each(|segment| of_segment[segment.0].push(place));
        }
        let all: Arc<[Span]> = problem.spans.clone().into();
        (!all.is_empty()).then(|| Self { all, of_segment: of_segment.into() })
    }

    fn of(&self, item: &Item) -> impl Iterator<Item = &Span> {
        self.of_segment[item.segment.0].iter().map(|&place| &self.all[place])
    }
}

impl Constraint for Spans {
    fn failures<'a>(&'a self, plan: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a> {
        let strays = move |span: &&Span| {
            let Some(whole) = plan.of(span.segment) else { return false };
            span.members.iter().enumerate().any(|(place, member)| {
                plan.of(member.segment)
                    .is_some_and(|own| own.option != span.part(whole.option, place))
            })
        };
        Box::new(self.all.iter().filter(strays).map(|_| Condition::Span.into()))
    }

    /// No plan exists without it, so it is part of no conflict.
    fn retain(&mut self, _: &dyn Fn(Condition) -> bool) {}

    fn propagate(&self, taken: &Item, bar: &mut dyn FnMut(Place)) {
        for span in self.of(taken) {
            for (place, member) in span.members.iter().enumerate() {
                if span.segment == taken.segment {
                    let others = (0..member.options).map(OptionIndex);
                    others
                        .filter(|&option| option != span.part(taken.option, place))
                        .for_each(|option| bar(Place { segment: member.segment, option }));
                } else if member.segment == taken.segment {
                    let others = (0..span.combinations()).map(OptionIndex);
                    others
                        .filter(|&option| span.part(option, place) != taken.option)
                        .for_each(|option| bar(Place { segment: span.segment, option }));
                }
            }
        }
    }

    fn follow(&self, plan: &mut Selection) {
        self.all.iter().for_each(|span| plan[span.segment] = span.combination(plan));
    }

    fn survives_swap(&self, old: &Item, new: &Item) -> bool {
        old.option == new.option || self.of(old).next().is_none()
    }

    fn is_blind_to(&self, pair: [&Item; 2]) -> bool {
        pair.into_iter().all(|item| self.of(item).next().is_none())
    }
}
