//! One depth-first search under a budget.

use super::Share;
use super::levels::{Levels, Post};
use super::tables::{Rung, Tables};
use crate::confidence::accepts;
use crate::confidence::curve::{Curve, Law};
use crate::model::deadline::Deadline;
use crate::model::limits::MOST_REQUIREMENTS;
use crate::model::{AllowedRisk, Instance, Plan};
use crate::numeric::random::mix;

#[derive(Clone, Copy)]
pub struct Quest {
    pub allowed: AllowedRisk,
    /// The most that a plan may cost. It drops below each plan found.
    pub budget: f64,
    pub share: Share,
    pub node_limit: u64,
    pub first_only: bool,
}

pub struct Found {
    pub plan: Plan,
    pub cost: f64,
    /// Its place in the search's order, which breaks ties between shares.
    pub rank: Vec<usize>,
}

pub struct Outcome {
    pub complete: bool,
    /// The cost of the cheapest plan that was too close to call, or infinity.
    pub undecided_cost: f64,
}

#[derive(Clone, Copy)]
struct Node {
    depth: usize,
    cost: f64,
    /// For each requirement.
    rungs: [Rung; MOST_REQUIREMENTS],
    departures: u32,
    path_hash: u64,
}

pub struct Tree<'a> {
    pub instance: &'a Instance,
    pub levels: &'a Levels,
    pub tables: &'a mut Tables,
    pub deadline: Deadline<'a>,
    /// Counts the nodes that are visited.
    pub nodes: &'a mut u64,
    pub split_at: u32,
}

struct Descent<'p, 'a> {
    tree: Tree<'a>,
    quest: Quest,
    posts: Vec<Post>,
    /// The instance with the quest's allowed risk.
    asked: Instance,
    /// By depth and position: how many of the choices above are the child's foes.
    bars: Vec<Vec<u32>>,
    plan: Plan,
    rank: Vec<usize>,
    outcome: Outcome,
    on_found: &'p mut dyn FnMut(Found),
}

impl Tree<'_> {
    pub fn search(self, mut quest: Quest, on_found: &mut dyn FnMut(Found)) -> Outcome {
        quest.node_limit = quest.node_limit.saturating_add(*self.nodes);
        let root =
            Node { depth: 0, cost: 0.0, rungs: self.tables.roots, departures: 0, path_hash: 0 };
        let (count, prefix) = (self.instance.len(), Curve::no_delay(self.levels.grid.side));
        let outcome = Outcome { complete: true, undecided_cost: f64::INFINITY };
        let mut descent = Descent {
            posts: self.levels.posts(quest.allowed),
            asked: self.instance.with_allowed(quest.allowed),
            bars: self.levels.levels.iter().map(|level| vec![0; level.children.len()]).collect(),
            tree: self,
            quest,
            plan: vec![0; count],
            rank: vec![0; count],
            outcome,
            on_found,
        };
        descent.expand(root, &prefix);
        descent.outcome
    }
}

impl Descent<'_, '_> {
    /// `prefix` bounds the delay of the choices above `node`.
    fn expand(&mut self, node: Node, prefix: &Curve) {
        *self.tree.nodes += 1;
        let (grid, trim) = (self.tree.levels.grid, self.tree.levels.trim);
        let law = Law::new(prefix, grid);
        let mut prepared = None;
        for position in 0..self.tree.levels.levels[node.depth].children.len() {
            let Some(child) =
                self.child(node, position).and_then(|child| self.survivor(child, position, &law))
            else {
                continue;
            };
            if *self.tree.nodes > self.quest.node_limit || self.tree.deadline.passed() {
                self.outcome.complete = false;
            }
            if !self.outcome.complete {
                return;
            }
            let level = &self.tree.levels.levels[node.depth];
            self.plan[level.segment] = level.children[position].index;
            self.rank[node.depth] = position;
            if child.depth == self.plan.len() {
                self.judge_leaf();
            } else {
                if self.bar_foes(node.depth, position, 1) {
                    let kernel = level.kernel(position, grid);
                    let longer =
                        prepared.get_or_insert_with(|| prefix.prepared(grid)).delayed(kernel, trim);
                    self.expand(child, &longer);
                }
                self.bar_foes(node.depth, position, -1);
            }
        }
    }

    /// Adds to or takes from the bars of a child's foes below it. Returns whether each of their
    /// levels still has a choice.
    fn bar_foes(&mut self, depth: usize, position: usize, change: i32) -> bool {
        let (levels, mut has_choice) = (self.tree.levels, true);
        for foes in levels.levels[depth].children[position]
            .item
            .foes
            .chunk_by(|a, b| a.segment == b.segment)
        {
            let below = levels.depths[foes[0].segment.0];
            if below > depth {
                let mut any_left = false;
                for (child, bars) in levels.levels[below].children.iter().zip(&mut self.bars[below])
                {
                    if foes.binary_search_by_key(&child.item.option, |foe| foe.option).is_ok() {
                        *bars = bars.wrapping_add_signed(change);
                    }
                    any_left |= child.is_open && *bars == 0;
                }
                has_choice &= any_left;
            }
        }
        has_choice
    }

    /// The child, unless it is barred or over budget, mirrors another, or belongs to another share.
    fn child(&self, parent: Node, position: usize) -> Option<Node> {
        let levels = &self.tree.levels.levels;
        let level = &levels[parent.depth];
        let choice = &level.children[position];
        let mut child =
            Node { depth: parent.depth + 1, cost: parent.cost + choice.item.cost, ..parent };
        let mirrored =
            level.twin.is_some_and(|twin| choice.index < self.plan[levels[twin].segment]);
        let is_open = choice.is_open && self.bars[parent.depth][position] == 0;
        if !is_open || mirrored || child.cost + level.rest.cheapest > self.quest.budget {
            return None;
        }
        if position > 0 {
            child.departures += 1;
            child.path_hash = mix(parent.path_hash, (parent.depth as u64) << 32 | position as u64);
            let Share { index, count } = self.quest.share;
            if child.departures == self.tree.split_at
                && child.path_hash % count as u64 != index as u64
            {
                return None;
            }
        }
        Some(child)
    }

    /// The child with the prices that bound it best, unless one of them rules it out.
    fn survivor(&mut self, mut child: Node, position: usize, law: &Law) -> Option<Node> {
        for index in 0..self.posts.len() {
            child.rungs[index] = self.surviving_rung(&child, position, law, index)?;
        }
        Some(child)
    }

    fn surviving_rung(
        &mut self,
        child: &Node,
        position: usize,
        law: &Law,
        index: usize,
    ) -> Option<Rung> {
        let (Post { cell, allowed }, inherited) = (self.posts[index], child.rungs[index]);
        let rest = self.tree.levels.levels[child.depth - 1].rest;
        if child.cost + rest.dearest <= self.quest.budget {
            return (self.least_risk(child, position, law, Rung::FREE, cell) <= allowed)
                .then_some(inherited);
        }
        let (mut rung, mut highest) =
            (inherited, self.least_risk(child, position, law, inherited, cell));
        for direction in [1, -1] {
            while let Some(next) = rung.moved(direction).filter(|_| highest <= allowed) {
                let risk = self.least_risk(child, position, law, next, cell);
                if risk <= highest * 1.001 {
                    break;
                }
                (rung, highest) = (next, risk);
            }
            if rung != inherited {
                break;
            }
        }
        (highest <= allowed).then_some(rung)
    }

    fn least_risk(
        &mut self,
        child: &Node,
        position: usize,
        law: &Law,
        rung: Rung,
        cell: f64,
    ) -> f64 {
        let Tree { levels, tables, deadline, .. } = &mut self.tree;
        let Some(row) = tables.row(levels, rung, child.depth - 1, *deadline) else { return 0.0 };
        let level = &levels.levels[child.depth - 1];
        let spent_above = child.cost - level.children[position].item.cost;
        let spare = self.quest.budget * (1.0 + 1e-12)
            - spent_above
            - level.reference_cost()
            - level.rest.reference;
        let bought = if rung == Rung::FREE { 0.0 } else { spare * row.cells_per_cost };
        row.curves[position].as_ref().map_or(1.0, |curve| law.risk_with(curve, cell + bought))
    }

    fn judge_leaf(&mut self) {
        let instance = self.tree.instance;
        let cost = instance.cost(&self.plan);
        match accepts(&self.asked, &self.plan) {
            Some(true) => {
                self.quest.budget = instance.just_below(cost);
                self.outcome.complete &= !self.quest.first_only;
                (self.on_found)(Found { plan: self.plan.clone(), cost, rank: self.rank.clone() });
            }
            Some(false) => {}
            None => self.outcome.undecided_cost = self.outcome.undecided_cost.min(cost),
        }
    }
}
