//! Many cases over the same purchases. The best plan for a few is the best for all if it meets the
//! rest; if not, the case that it misses most joins those few.

use crate::confidence::certify::{Effort, certify};
use crate::constraint::Instance;
use crate::model::deadline::Deadline;
use crate::model::{CaseIndex, Condition, Plan};
use crate::search::proof::Step;
use crate::search::{Cheapest, Existence, together};

struct Relaxation<'a> {
    instance: &'a Instance,
    cases: Vec<CaseIndex>,
    near: Plan,
    deadline: Deadline<'a>,
}

impl<'a> Relaxation<'a> {
    fn new(instance: &'a Instance, near: &[usize], deadline: Deadline<'a>) -> Self {
        let mut relaxation = Self { instance, cases: Vec::new(), near: near.to_vec(), deadline };
        relaxation.cases.extend(relaxation.worst_miss());
        relaxation
    }

    fn worst_miss(&self) -> Option<CaseIndex> {
        let (instance, plan) = (self.instance, &self.near);
        let failed: Vec<Condition> =
            instance.failures(plan).map(|failure| failure.condition).collect();
        let strains = instance.demands().filter(|demand| failed.contains(&demand.condition())).map(
            |demand| {
                let found = certify(
                    &instance.parts(plan, demand.case),
                    demand.limit,
                    demand.allowed,
                    Effort::Decide,
                );
                (found.low / demand.allowed.scale(), demand.case)
            },
        );
        strains.max_by(|a, b| a.0.total_cmp(&b.0)).map(|worst| worst.1)
    }

    /// Solves with ever more cases, until a plan meets them all or `solve` has none.
    fn settle(&mut self, solve: &mut dyn FnMut(&Instance, &[usize]) -> Existence) -> Existence {
        loop {
            let few = self
                .instance
                .with_demands(self.instance.demands().filter(|own| self.cases.contains(&own.case)));
            self.near = match solve(&few, &self.near) {
                Existence::Found(plan) => plan,
                none => return none,
            };
            match self.worst_miss() {
                None => return Existence::Found(self.near.clone()),
                Some(case) if self.cases.contains(&case) || self.deadline.passed() => {
                    return Existence::Unknown;
                }
                Some(case) => self.cases.push(case),
            }
        }
    }
}

pub fn any(instance: &Instance, near: &[usize], deadline: Deadline) -> Existence {
    Relaxation::new(instance, near, deadline)
        .settle(&mut |few, near| together::any(few, near, deadline))
}

pub fn guess(instance: &Instance, near: &[usize], deadline: Deadline) -> Option<Plan> {
    let solve = &mut |few: &Instance, near: &[usize]| {
        together::guess(few, near, deadline).map_or(Existence::Unknown, Existence::Found)
    };
    Relaxation::new(instance, near, deadline).settle(solve).plan()
}

pub fn cheapest(
    instance: &Instance,
    near: &[usize],
    deadline: Deadline,
    report: &mut dyn FnMut(Step),
) -> Cheapest {
    let (mut relaxation, mut best) =
        (Relaxation::new(instance, near, deadline), Cheapest::default());
    // Local search finds a plan, and most of the cases that bind, before any proof.
    let found = relaxation.settle(&mut |few, near| together::improved(few, near, deadline));
    match found.plan().map_or_else(|| any(instance, near, deadline), Existence::Found) {
        Existence::Found(plan) => best.take(instance, plan, report),
        none => return none.into(),
    }
    let found = relaxation.settle(&mut |few, _| {
        let known = best.plan.as_ref().expect("one was just found");
        let found = together::cheapened(few, known.clone(), deadline);
        best.lower_bound = best.lower_bound.max(found.lower_bound);
        report(Step::Bound(best.lower_bound));
        found.plan.map_or(Existence::Unknown, Existence::Found)
    });
    found.plan().into_iter().for_each(|plan| best.take(instance, plan, report));
    best
}
