//! Rules as pairs of options that no plan may take together.

use std::collections::HashMap;

use super::{OptionIndex, Problem, SegmentIndex};
use crate::numeric::order::SharedSort;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Foe {
    pub segment: SegmentIndex,
    pub option: OptionIndex,
    /// Its place among the problem's rules. Needs with alternatives go by the first.
    pub rule: usize,
}

/// By segment and option, each sorted. Both ends of a pair know it.
pub fn foes(problem: &Problem) -> Vec<Vec<Vec<Foe>>> {
    let mut all: Vec<Vec<Vec<Foe>>> =
        problem.segments.iter().map(|segment| vec![Vec::new(); segment.options.len()]).collect();
    let mut needs = HashMap::new();
    let mut demands: Vec<([Foe; 2], Vec<OptionIndex>)> = Vec::new();
    for (index, rule) in problem.rules.iter().enumerate() {
        let ends = rule.ends().map(|[segment, option]| {
            let (segment, option) =
                problem.locate(segment, option).expect("a problem checks its rules");
            Foe { segment, option, rule: index }
        });
        let at =
            rule.need().map_or(demands.len(), |need| *needs.entry(need).or_insert(demands.len()));
        if at == demands.len() {
            let count = all[ends[1].segment.0].len();
            let barred = match rule.need() {
                Some(_) => (0..count).map(OptionIndex).collect(),
                None => vec![ends[1].option],
            };
            demands.push((ends, barred));
        }
        demands[at].1.retain(|&option| rule.need().is_none() || option != ends[1].option);
    }
    for ([own, other], barred) in demands {
        for option in barred {
            all[own.segment.0][own.option.0].push(Foe { option, ..other });
            all[other.segment.0][option.0].push(own);
        }
    }
    all.iter_mut().flatten().for_each(|foes| foes.sort_short_by(Ord::cmp));
    all
}
