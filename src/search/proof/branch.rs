//! The plans that are left after some choices.

use super::levels::Levels;
use crate::confidence::curve::Curve;

/// A level that is still to be decided.
#[derive(Clone)]
pub struct Free {
    pub depth: usize,
    /// The positions of the children that it may take, rising.
    pub open: Vec<usize>,
}

#[derive(Clone)]
pub struct Branch {
    /// By depth. It means nothing for a free level.
    pub rank: Vec<usize>,
    /// Of the choices made.
    pub cost: f64,
    /// Bounds their delay.
    pub curve: Curve,
    /// By rising depth.
    pub free: Vec<Free>,
    /// Those of the quest's aims that its plans may still be within.
    pub aims: Vec<usize>,
    /// The level that was decided first, until there is a second.
    first: Option<usize>,
}

impl Branch {
    pub fn whole(levels: &Levels, aims: usize) -> Self {
        let free = levels.levels.iter().enumerate().map(|(depth, level)| Free {
            depth,
            open: (0..level.children.len()).filter(|&at| level.children[at].is_open).collect(),
        });
        Self {
            rank: vec![0; levels.levels.len()],
            cost: 0.0,
            curve: Curve::no_delay(levels.grid.side),
            free: free.collect(),
            aims: (0..aims).collect(),
            first: None,
        }
    }

    /// Decides one of `free`, and closes the choice's foes and mirror images.
    pub fn decide(&mut self, levels: &Levels, index: usize, position: usize) {
        let depth = self.free.remove(index).depth;
        let (level, grid) = (&levels.levels[depth], levels.grid);
        let chosen = &level.children[position];
        self.rank[depth] = position;
        self.cost += chosen.item.cost;
        self.curve = match self.first.take() {
            Some(first) => levels.sharp_curve([first, depth], &self.rank),
            None => self.curve.prepared(grid).delayed(level.kernel(position, grid), levels.trim),
        };
        self.first = (self.free.len() + 1 == self.rank.len()).then_some(depth);
        for Free { depth: other, open } in &mut self.free {
            let other = &levels.levels[*other];
            if other.twin == Some(depth) {
                open.retain(|&at| other.children[at].index >= chosen.index);
            }
            for foe in chosen.item.foes.iter().filter(|foe| foe.segment.0 == other.segment) {
                open.retain(|&at| other.children[at].item.option != foe.option);
            }
        }
    }

    /// The cost of the choices made, and of the one that `pick` keeps in each free level.
    pub fn cost_with(&self, levels: &Levels, pick: fn(f64, f64) -> f64) -> f64 {
        let picked = |free: &Free| free.costs(levels).reduce(pick).unwrap_or(f64::INFINITY);
        self.cost + self.free.iter().map(picked).sum::<f64>()
    }

    /// Closes what the budget can't pay for, and decides each level that has one choice left.
    /// Returns whether any plan remains.
    pub fn settle(&mut self, levels: &Levels, budget: f64) -> bool {
        loop {
            let spare = budget - self.cost_with(levels, f64::min);
            if spare < 0.0 {
                return false;
            }
            for free in &mut self.free {
                let most = free.costs(levels).fold(f64::INFINITY, f64::min) + spare;
                let children = &levels.levels[free.depth].children;
                free.open.retain(|&at| children[at].item.cost <= most);
            }
            let before = self.free.len();
            while let Some(index) = self.free.iter().position(|free| free.open.len() == 1) {
                self.decide(levels, index, self.free[index].open[0]);
            }
            if self.free.len() == before {
                return true;
            }
        }
    }
}

impl Free {
    fn costs(&self, levels: &Levels) -> impl Iterator<Item = f64> {
        self.open.iter().map(|&at| levels.levels[self.depth].children[at].item.cost)
    }
}
