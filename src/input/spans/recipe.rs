//! Which measurements make up the delays of one combination of options.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use super::subtraction::contradicts;
use crate::model::{ModelError, Samples, limits};
use crate::numeric::order::SharedSort;

/// For each segment of a group, the place of the option that is passed through, if any.
pub type Way = Vec<Option<usize>>;

#[derive(Clone)]
pub struct Measurement<'a> {
    pub way: Way,
    pub samples: &'a Arc<Samples>,
}

#[derive(Clone, Copy)]
pub enum Part<'a> {
    Measured(&'a Arc<Samples>),
    /// The first, with what `far` adds to `near`.
    Estimated {
        base: &'a Arc<Samples>,
        near: &'a Arc<Samples>,
        far: &'a Arc<Samples>,
    },
}

/// The measurements that serve one case.
pub struct Measurements<'a> {
    all: Vec<Measurement<'a>>,
    by_way: HashMap<Way, &'a Arc<Samples>>,
    /// The sets of several segments that were measured: the widest first, and then the earliest.
    stretches: Vec<Vec<usize>>,
    /// Pairs of a near and a far way that can't have shared a path.
    pub contradictions: Vec<[Way; 2]>,
}

fn segments_of(way: &Way) -> Vec<usize> {
    (0..way.len()).filter(|&at| way[at].is_some()).collect()
}

fn within(way: &Way, stretch: &[usize]) -> Way {
    (0..way.len()).map(|at| way[at].filter(|_| stretch.contains(&at))).collect()
}

impl<'a> Measurements<'a> {
    /// Of two with one way, the later counts.
    pub fn new(mut all: Vec<Measurement<'a>>) -> Result<Self, ModelError> {
        let by_way: HashMap<_, _> = all.iter().map(|own| (own.way.clone(), own.samples)).collect();
        all.retain(|own| Arc::ptr_eq(by_way[&own.way], own.samples));
        let mut stretches: Vec<Vec<usize>> = all.iter().map(|own| segments_of(&own.way)).collect();
        stretches.retain(|own| own.len() > 1);
        stretches.sort_short_by(|a, b| (Reverse(a.len()), a).cmp(&(Reverse(b.len()), b)));
        stretches.dedup();
        limits::STRETCHES.check(stretches.len() as u64)?;
        Ok(Self { all, by_way, stretches, contradictions: Vec::new() })
    }

    /// Parts that count each segment once. Any that were all measured come before an estimate.
    pub fn recipe(&mut self, way: &Way, may_estimate: bool) -> Option<Vec<Part<'a>>> {
        let measured = |stretch: &Vec<usize>| {
            self.by_way.get(&within(way, stretch)).map(|own| Part::Measured(own))
        };
        let mut parts: Vec<_> = self.stretches.iter().map(measured).collect();
        self.cover(way, &parts).or_else(|| {
            for (place, part) in
                parts.iter_mut().enumerate().filter(|own| may_estimate && own.1.is_none())
            {
                *part = self.estimated(&within(way, &self.stretches[place]));
            }
            self.cover(way, &parts)
        })
    }

    /// `parts` has what is known for each of the last stretches.
    fn cover(&self, open: &Way, parts: &[Option<Part<'a>>]) -> Option<Vec<Part<'a>>> {
        let Some((first, later)) = parts.split_first() else {
            let alone = |at| self.by_way.get(&within(open, &[at])).map(|own| Part::Measured(own));
            return segments_of(open).into_iter().map(alone).collect();
        };
        let stretch = &self.stretches[self.stretches.len() - parts.len()];
        let with_first =
            first.filter(|_| stretch.iter().all(|&at| open[at].is_some())).and_then(|part| {
                let rest =
                    (0..open.len()).map(|at| open[at].filter(|_| !stretch.contains(&at))).collect();
                Some([vec![part], self.cover(&rest, later)?].concat())
            });
        with_first.or_else(|| self.cover(open, later))
    }

    /// `far` differs from `wanted` in some segments, and `near` shares those with it. Elsewhere
    /// `near` either has no option, or goes on to another end. Of several, the best sampled counts.
    fn estimated(&mut self, wanted: &Way) -> Option<Part<'a>> {
        let (stretch, mut found) = (segments_of(wanted), Vec::new());
        let is_alike = |own: &&Measurement| {
            own.way.iter().zip(wanted).all(|(a, b)| a.is_some() == b.is_some())
        };
        for far in self.all.iter().filter(is_alike) {
            let (kept, shared): (Vec<usize>, Vec<_>) =
                stretch.iter().partition(|&&at| far.way[at] == wanted[at]);
            let may_go_on = |at: &usize| kept.contains(at) && shared.last() < Some(at);
            let fits = |near: &&Measurement| {
                let fits_at = |at| match shared.contains(&at) {
                    true => near.way[at] == far.way[at],
                    false => near.way[at].is_none() || may_go_on(&at),
                };
                (0..wanted.len()).all(fits_at) && near.way != far.way
            };
            for near in self.all.iter().take_while(|_| !kept.is_empty()).filter(fits) {
                let mut way = near.way.clone();
                shared.iter().for_each(|&at| way[at] = wanted[at]);
                found.extend(self.by_way.get(&way).map(|&base| (base, near, far)));
            }
        }
        found.retain(|(_, near, far)| !near.samples.is_quoted() && !far.samples.is_quoted());
        // The nearest point comes first among equals, since the least is then taken out.
        found.sort_by_number(|(_, near, _)| near.samples.mean());
        found.sort_by_number(|&(base, near, far)| {
            let counts = [base, near.samples, far.samples].map(|own| own.measured().unwrap_or(0));
            -(counts.into_iter().min().unwrap_or(0) as f64)
        });
        let agreeing = found.iter().find(|(_, near, far)| !contradicts(near.samples, far.samples));
        if let (None, Some((_, near, far))) = (agreeing, found.first()) {
            self.contradictions.push([near.way.clone(), far.way.clone()]);
        }
        agreeing.map(|&(base, near, far)| Part::Estimated {
            base,
            near: near.samples,
            far: far.samples,
        })
    }
}
