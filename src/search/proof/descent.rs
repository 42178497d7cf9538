//! A depth-first search on tables that all nodes share, for proofs that need few nodes.

use super::levels::{Levels, Post};
use super::quest::{Hunt, Trail};
use super::tables::{Rung, Tables};
use crate::confidence::curve::{Curve, Law};
use crate::model::deadline::Deadline;
use crate::model::limits::MOST_REQUIREMENTS;

#[derive(Clone, Copy)]
struct Node {
    depth: usize,
    cost: f64,
    /// For each requirement.
    rungs: [Rung; MOST_REQUIREMENTS],
    trail: Trail,
}

struct Descent<'p, 'a> {
    levels: &'p Levels,
    tables: &'p mut Tables,
    hunt: &'p mut Hunt<'a>,
    deadline: Deadline<'p>,
    nodes: u64,
    most_nodes: u64,
    posts: Vec<Post>,
    /// By depth and position: how many of the choices above are the child's foes.
    bars: Vec<Vec<u32>>,
    rank: Vec<usize>,
}

/// For a quest with one aim. Returns how many nodes it visited.
pub fn search(
    levels: &Levels,
    tables: &mut Tables,
    hunt: &mut Hunt,
    deadline: Deadline,
    most_nodes: u64,
) -> u64 {
    let root = Node { depth: 0, cost: 0.0, rungs: tables.roots, trail: Trail::default() };
    let mut descent = Descent {
        posts: levels.posts(hunt.quest.aims[0].allowed),
        bars: levels.levels.iter().map(|level| vec![0; level.children.len()]).collect(),
        rank: vec![0; levels.levels.len()],
        levels,
        tables,
        hunt,
        deadline,
        nodes: 0,
        most_nodes,
    };
    descent.expand(root, &Curve::no_delay(levels.grid.side));
    descent.nodes
}

impl Descent<'_, '_> {
    fn budget(&self) -> f64 {
        self.hunt.quest.aims[0].budget
    }

    /// `prefix` bounds the delay of the choices above `node`.
    fn expand(&mut self, node: Node, prefix: &Curve) {
        self.nodes += 1;
        let (grid, trim) = (self.levels.grid, self.levels.trim);
        let law = Law::new(prefix, grid);
        let mut prepared = None;
        for position in 0..self.levels.levels[node.depth].children.len() {
            let Some(child) =
                self.child(node, position).and_then(|child| self.survivor(child, position, &law))
            else {
                continue;
            };
            if self.nodes > self.most_nodes || self.deadline.passed() {
                self.hunt.outcome.complete = false;
            }
            if !self.hunt.outcome.complete {
                return;
            }
            let level = &self.levels.levels[node.depth];
            self.rank[node.depth] = position;
            if child.depth == self.rank.len() {
                self.hunt.judge(self.levels, &self.rank);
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
        let (levels, mut has_choice) = (self.levels, true);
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
        let levels = &self.levels.levels;
        let level = &levels[parent.depth];
        let choice = &level.children[position];
        let mut child =
            Node { depth: parent.depth + 1, cost: parent.cost + choice.item.cost, ..parent };
        let mirrored = level
            .twin
            .is_some_and(|twin| choice.index < levels[twin].children[self.rank[twin]].index);
        let is_open = choice.is_open && self.bars[parent.depth][position] == 0;
        if !is_open || mirrored || child.cost + level.rest.cheapest > self.budget() {
            return None;
        }
        child.trail = self.hunt.follow(parent.trail, parent.depth, position)?;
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
        let rest = self.levels.levels[child.depth - 1].rest;
        if child.cost + rest.dearest <= self.budget() {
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
        let budget = self.budget();
        let Self { levels, tables, deadline, .. } = self;
        let Some(row) = tables.row(levels, rung, child.depth - 1, *deadline) else { return 0.0 };
        let level = &levels.levels[child.depth - 1];
        let spent_above = child.cost - level.children[position].item.cost;
        let spare =
            budget * (1.0 + 1e-12) - spent_above - level.reference_cost() - level.rest.reference;
        let bought = if rung == Rung::FREE { 0.0 } else { spare * row.cells_per_cost };
        row.curves[position].as_ref().map_or(1.0, |curve| law.risk_with(curve, cell + bought))
    }
}
