use crate::model::{Condition, Item, Path, Place, SegmentIndex, Selection};

/// A plan, as a constraint sees it.
#[derive(Clone, Copy)]
pub struct Taken<'a> {
    pub path: &'a Path,
    pub plan: &'a [usize],
}

impl<'a> Taken<'a> {
    pub fn items(self) -> impl Iterator<Item = &'a Item> {
        self.path.items(self.plan)
    }

    /// `None` where the plan is for one case, and another buys this segment.
    pub fn of(self, segment: SegmentIndex) -> Option<&'a Item> {
        let decision = self.path.position(segment)?;
        Some(&self.path.decisions[decision][self.plan[decision]])
    }

    pub fn has(self, place: Place) -> bool {
        self.of(place.segment).is_some_and(|item| item.option == place.option)
    }
}

/// A condition that a plan is not shown to meet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Failure {
    pub condition: Condition,
    /// If not, it is too close to call.
    pub is_certain: bool,
}

impl From<Condition> for Failure {
    fn from(condition: Condition) -> Self {
        Self { condition, is_certain: true }
    }
}

/// All conditions of one kind. `failures` alone makes every answer right; the rest saves work.
pub trait Constraint: BoxedClone + std::fmt::Debug + Send + Sync {
    fn failures<'a>(&'a self, plan: Taken<'a>) -> Box<dyn Iterator<Item = Failure> + 'a>;

    /// Drops its other conditions, for the search for a conflict.
    fn retain(&mut self, is_kept: &dyn Fn(Condition) -> bool);

    /// Whether any plan may take this item.
    fn admits(&self, _item: &Item) -> bool {
        true
    }

    /// Names the options that no plan may take along with this item.
    fn propagate(&self, _taken: &Item, _bar: &mut dyn FnMut(Place)) {}

    /// Makes the choices that follow from the plan's others.
    fn follow(&self, _plan: &mut Selection) {}

    /// Whether every plan that meets it still does with `new` in the place of `old`.
    fn survives_swap(&self, _old: &Item, _new: &Item) -> bool {
        false
    }

    /// Whether these items of two decisions are the same to it.
    fn is_blind_to(&self, _pair: [&Item; 2]) -> bool {
        false
    }
}

pub trait BoxedClone {
    fn boxed(&self) -> Box<dyn Constraint>;
}

impl<T: Constraint + Clone + 'static> BoxedClone for T {
    fn boxed(&self) -> Box<dyn Constraint> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Constraint> {
    fn clone(&self) -> Self {
        self.boxed()
    }
}
