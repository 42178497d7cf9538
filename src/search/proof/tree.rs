//! The depth-first search. It keeps to the budget, rules, twins and shares; a bound does the rest.

use super::choices::Choices;
use super::findings::{Findings, Target};
use super::order::{Choice, Order};
use super::share::{Departures, Share};
use crate::model::Plan;
use crate::model::deadline::Deadline;

/// A way to show that no wanted plan lies below a node.
pub trait Bound {
    /// What it keeps of the choices above a node.
    type Node;

    /// May close choices below the node. Returns whether any wanted plan may be left.
    fn narrow(&mut self, _node: &mut Self::Node, _tree: &mut Tree) -> bool {
        true
    }

    /// May put a level's open positions in a better order than their own.
    fn sort(&self, _node: &Self::Node, _depth: usize, _positions: &mut [usize]) {}

    /// The node after a choice that the tree has just taken, unless it holds no wanted plan.
    fn child(
        &mut self,
        node: &mut Self::Node,
        choice: Choice,
        tree: &mut Tree,
    ) -> Option<Self::Node>;

    /// At a leaf: makes any decisions that the tree leaves out. Returns whether there is a plan.
    fn complete(&mut self, _leaf: &Self::Node, _plan: &mut Plan, _tree: &mut Tree) -> bool {
        true
    }
}

pub struct Tree<'a, 'f> {
    pub order: &'a Order,
    pub choices: Choices<'a>,
    pub findings: Findings<'f>,
    pub deadline: Deadline<'a>,
    pub share: Share,
    /// See [`Departures`].
    pub split_at: u32,
    pub most_nodes: u64,
    /// The cost of the choices above the present node.
    pub spent: f64,
    nodes: u64,
    is_complete: bool,
}

/// How a search ended.
pub struct Searched {
    /// Every wanted plan was seen.
    pub is_complete: bool,
    /// The cost of the cheapest plan that was too close to call, or infinity.
    pub undecided_cost: f64,
    pub nodes: u64,
    /// With the budgets that the plans found have lowered.
    pub targets: Vec<Target>,
}

impl<'a, 'f> Tree<'a, 'f> {
    pub fn new(order: &'a Order, findings: Findings<'f>, deadline: Deadline<'a>) -> Self {
        let (choices, share) = (Choices::new(order), Share::WHOLE);
        Self {
            order,
            choices,
            findings,
            deadline,
            share,
            split_at: 0,
            most_nodes: u64::MAX,
            spent: 0.0,
            nodes: 0,
            is_complete: true,
        }
    }

    /// For a bound that has run out of time.
    pub fn give_up(&mut self) {
        self.is_complete = false;
    }

    /// Decides the levels from `depth` on.
    pub fn search<B: Bound>(mut self, bound: &mut B, depth: usize, root: B::Node) -> Searched {
        self.expand(bound, depth, root, Departures::default());
        let Findings { targets, undecided_cost, .. } = self.findings;
        Searched { is_complete: self.is_complete, undecided_cost, nodes: self.nodes, targets }
    }

    fn expand<B: Bound>(
        &mut self,
        bound: &mut B,
        depth: usize,
        mut node: B::Node,
        above: Departures,
    ) {
        if self.nodes > self.most_nodes || self.deadline.passed() {
            return self.give_up();
        }
        if !bound.narrow(&mut node, self) {
            return;
        }
        let Some(level) = self.order.levels.get(depth) else {
            return self.reach_leaf(bound, &node);
        };
        self.nodes += 1;
        let (spent, mut positions) = (self.spent, Vec::from_iter(self.choices.open(depth)));
        bound.sort(&node, depth, &mut positions);
        for position in positions {
            let (choice, mark) = (Choice { depth, position }, self.choices.mark());
            self.spent = spent + level.children[position].cost;
            if self.is_complete
                && self.spent + level.cheapest_below <= self.findings.budget()
                && let Some(departures) = above.after(choice, self.share, self.split_at)
                && self.choices.take(choice)
                && let Some(child) = bound.child(&mut node, choice, self)
            {
                self.expand(bound, depth + 1, child, departures);
            }
            self.choices.undo(mark);
        }
    }

    fn reach_leaf<B: Bound>(&mut self, bound: &mut B, leaf: &B::Node) {
        let (mut plan, rank) =
            (vec![0; self.findings.instance.len()], Vec::from_iter(self.choices.positions()));
        self.order.fill(&mut plan, rank.iter().copied());
        if bound.complete(leaf, &mut plan, self) && !self.findings.offer(plan, rank) {
            self.give_up();
        }
    }
}
