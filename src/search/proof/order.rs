//! The order in which the tree makes its decisions, and tries their items.

use crate::constraint::Instance;
use crate::model::{OptionIndex, Plan};
use crate::numeric::order::SharedSort;

/// One child of one level.
#[derive(Clone, Copy)]
pub struct Choice {
    pub depth: usize,
    pub position: usize,
}

pub struct Child {
    /// Its place among the decision's items.
    pub item: usize,
    pub cost: f64,
    /// Not yet shown to be in no plan within the budget in force.
    pub is_open: bool,
    /// What no plan may take along with it, by rising depth.
    pub bars: Vec<Choice>,
}

pub struct Level {
    pub decision: usize,
    /// The most promising first.
    pub children: Vec<Child>,
    /// A later level with the same items, which need not take an earlier one than this does.
    pub twin: Option<usize>,
    /// The least that the levels below it add to the cost.
    pub cheapest_below: f64,
}

pub struct Order {
    pub levels: Vec<Level>,
}

impl Order {
    /// `decisions` may leave some out. Each one's items go by rising `rank`.
    pub fn new(
        instance: &Instance,
        decisions: &[usize],
        rank: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let level = |(depth, &decision): (usize, &usize)| {
            let items = instance.decisions[decision].iter().enumerate();
            let child = |(item, own): (usize, &crate::model::Item)| Child {
                item,
                cost: own.cost,
                is_open: true,
                bars: Vec::new(),
            };
            let mut children: Vec<Child> = items.map(child).collect();
            children.sort_by_number(|child| rank(decision, child.item));
            let twin = (depth + 1..decisions.len())
                .find(|&later| instance.are_twins([decision, decisions[later]]));
            Level { decision, children, twin, cheapest_below: 0.0 }
        };
        let mut order = Self { levels: decisions.iter().enumerate().map(level).collect() };
        let mut below = 0.0;
        for level in order.levels.iter_mut().rev() {
            level.cheapest_below = below;
            below += level.children.iter().map(|child| child.cost).fold(f64::INFINITY, f64::min);
        }
        if instance.has_rules() {
            order.find_bars(instance);
        }
        order
    }

    fn find_bars(&mut self, instance: &Instance) {
        let mut choices = std::collections::HashMap::<(usize, OptionIndex), Choice>::new();
        for (depth, Level { decision, children, .. }) in self.levels.iter().enumerate() {
            for (position, child) in children.iter().enumerate() {
                let option = instance.decisions[*decision][child.item].option;
                choices.insert((*decision, option), Choice { depth, position });
            }
        }
        for Level { decision, children, .. } in &mut self.levels {
            for child in children {
                instance.propagate(&instance.decisions[*decision][child.item], |other, option| {
                    child.bars.extend(choices.get(&(other, option)));
                });
                child.bars.sort_by_number(|bar| bar.depth as f64);
            }
        }
    }

    pub fn len(&self) -> usize {
        self.levels.len()
    }

    /// Puts each level's child at these positions into a plan.
    pub fn fill(&self, plan: &mut Plan, positions: impl IntoIterator<Item = usize>) {
        for (level, position) in self.levels.iter().zip(positions) {
            plan[level.decision] = level.children[position].item;
        }
    }

    pub fn position_of(&self, depth: usize, item: usize) -> usize {
        let found = self.levels[depth].children.iter().position(|child| child.item == item);
        found.expect("every item is a child")
    }

    /// Closes each child that rules keep from all that is open on some other level. Returns how many.
    pub fn close_barred(&mut self) -> usize {
        let mut closed = 0;
        for depth in 0..self.len() {
            // The first child always stays, so that no level is left empty.
            for position in 1..self.levels[depth].children.len() {
                let child = &self.levels[depth].children[position];
                let leaves_nothing = |bars: &[Choice]| {
                    let mut others = self.levels[bars[0].depth].children.iter().enumerate();
                    others.all(|(at, other)| {
                        !other.is_open || bars.iter().any(|bar| bar.position == at)
                    })
                };
                if child.is_open
                    && child.bars.chunk_by(|a, b| a.depth == b.depth).any(leaves_nothing)
                {
                    self.levels[depth].children[position].is_open = false;
                    closed += 1;
                }
            }
        }
        closed
    }

    /// Returns whether any child was closed.
    pub fn reopen(&mut self) -> bool {
        let children = self.levels.iter_mut().flat_map(|level| &mut level.children);
        children
            .map(|child| std::mem::replace(&mut child.is_open, true))
            .filter(|was_open| !was_open)
            .count()
            > 0
    }
}
