//! A depth-first search with a table of its own at each node. That is far more work than reading a
//! shared one, and a far higher bound.

use super::branch::{Branch, Free};
use super::levels::{Levels, Post};
use super::planner::{Planner, Row};
use super::quest::{Hunt, Trail};
use super::tables::Rung;
use crate::confidence::curve::Curve;

/// Tables for one node: at the price that it inherits, and at a neighbouring one.
const PASSES: usize = 2;

struct Blind<'p, 'a> {
    levels: &'p Levels,
    planner: Planner<'p>,
    hunt: &'p mut Hunt<'a>,
    posts: Vec<Post>,
}

/// The price that has bounded a node best, and the way in which to try another.
#[derive(Clone, Copy)]
struct Price {
    rung: Rung,
    step: i32,
}

/// Returns the work done, in convolutions.
pub fn search<'p>(planner: Planner<'p>, hunt: &'p mut Hunt) -> u64 {
    let (levels, rung) = (planner.levels, planner.tables.roots[0]);
    let posts = levels.posts(hunt.quest.allowed);
    let mut blind = Blind { levels, planner, hunt, posts };
    blind.expand(Branch::whole(levels), Price { rung, step: 1 });
    blind.planner.work
}

impl Blind<'_, '_> {
    fn expand(&mut self, mut branch: Branch, mut price: Price) {
        let (mut rung, mut highest) = (price.rung, f64::NEG_INFINITY);
        for _ in 0..PASSES {
            if !self.settle(&mut branch) {
                return;
            }
            let Some(bound) = self.tighten(&mut branch, rung) else { return };
            if bound <= highest {
                price.step = -price.step;
                break;
            }
            (price.rung, highest) = (rung, bound);
            rung = rung.moved(price.step).unwrap_or(rung);
        }
        if !self.settle(&mut branch) {
            return;
        }
        for &position in &branch.free[0].open {
            if !self.hunt.outcome.complete {
                return;
            }
            let mut child = branch.clone();
            child.decide(self.levels, 0, position);
            self.expand(child, price);
        }
    }

    /// Returns whether the branch is in this share, and still has choices to make.
    fn settle(&mut self, branch: &mut Branch) -> bool {
        if !branch.settle(self.levels, self.hunt.quest.budget) {
            return false;
        }
        let decided = branch.free.first().map_or(branch.rank.len(), |free| free.depth);
        let follow = |trail, depth| self.hunt.follow(trail, depth, branch.rank[depth]);
        if (0..decided).try_fold(Trail::default(), follow).is_none() {
            return false;
        }
        let may_meet = |post: &Post| self.risk_at(&branch.curve, post.cell) <= post.allowed;
        if branch.free.is_empty() && self.posts.iter().all(may_meet) {
            self.hunt.judge(self.levels, &branch.rank);
        }
        !branch.free.is_empty()
    }

    fn risk_at(&self, curve: &Curve, cell: f64) -> f64 {
        curve.at(if self.levels.grid.on_lattice { cell.floor() } else { cell })
    }

    /// Closes what this price rules out. Returns about the least that a plan of the branch can cost,
    /// or nothing if none is within the budget or time is up.
    fn tighten(&mut self, branch: &mut Branch, rung: Rung) -> Option<f64> {
        let (levels, budget) = (self.levels, self.hunt.quest.budget);
        let rung = if branch.cost_with(levels, f64::max) <= budget { Rung::FREE } else { rung };
        let cells_per_cost = self.planner.tables.cells_per_cost(levels, rung);
        let reference: f64 =
            branch.free.iter().map(|free| levels.levels[free.depth].reference_cost()).sum();
        let spare = budget * (1.0 + 1e-12) - branch.cost - reference;
        let bought = if rung == Rung::FREE { 0.0 } else { spare * cells_per_cost };
        let posts: Vec<Post> =
            self.posts.iter().map(|post| Post { cell: post.cell + bought, ..*post }).collect();

        let Some(rows) = self.planner.table(branch, rung, &posts) else {
            self.hunt.outcome.complete = false;
            return None;
        };
        let misses =
            |curve: &Curve| posts.iter().any(|post| self.risk_at(curve, post.cell) > post.allowed);
        let top = &rows[0].best;
        if misses(top) {
            return None;
        }
        branch.free[0].close(&rows[0], misses);

        // An option that is everywhere a handicap behind its level's best adds that to the whole path.
        let slack = |post: &Post| post.cell - top.crossing(post.allowed);
        let post = posts.iter().min_by(|a, b| slack(a).total_cmp(&slack(b)))?;
        let handicap = (1.05 * slack(post)).clamp(0.0, 1e9).ceil() + 1.0;
        let excess = 0.99 * (self.risk_at(top, post.cell - handicap) - post.allowed);
        for (free, row) in branch.free.iter_mut().zip(&rows).skip(1).filter(|_| excess > 0.0) {
            free.close(row, |curve| {
                curve.trails(&row.best, handicap as i64, excess as f32, row.end)
            });
        }
        Some(budget - slack(post) / cells_per_cost)
    }
}

impl Free {
    fn close(&mut self, row: &Row, is_ruled_out: impl Fn(&Curve) -> bool) {
        let mut curves = row.curves.iter();
        self.open.retain(|_| !curves.next().is_some_and(&is_ruled_out));
    }
}
