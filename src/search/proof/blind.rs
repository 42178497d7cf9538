//! A depth-first search with a table of its own at each node. That is far more work than reading a
//! shared one, and a far higher bound.

use super::branch::{Branch, Free};
use super::levels::Post;
use super::planner::{Planner, Row};
use super::quest::{Hunt, Trail};
use super::tables::Rung;
use crate::confidence::curve::Curve;

/// Tables for one node: at the price that it inherits, and at the next while they bound it better.
const PASSES: usize = 3;

struct Blind<'p, 'a> {
    planner: Planner<'p>,
    hunt: &'p mut Hunt<'a>,
    /// For each aim.
    posts: Vec<Vec<Post>>,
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
    let posts: Vec<_> = hunt.quest.aims.iter().map(|aim| levels.posts(aim.allowed)).collect();
    let whole = Branch::whole(levels, posts.len());
    let mut blind = Blind { planner, hunt, posts };
    blind.expand(whole, Price { rung, step: 1 });
    blind.planner.work
}

impl Blind<'_, '_> {
    fn expand(&mut self, mut branch: Branch, mut price: Price) {
        let (mut rung, mut least) = (price.rung, f64::INFINITY);
        for _ in 0..PASSES {
            if !self.settle(&mut branch) {
                return;
            }
            let Some(saving) = self.tighten(&mut branch, rung) else { return };
            if saving >= least {
                price.step = -price.step;
                break;
            }
            (price.rung, least) = (rung, saving);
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
            child.decide(self.planner.levels, 0, position);
            self.expand(child, price);
        }
    }

    fn budgets(&self, branch: &Branch) -> impl Iterator<Item = f64> {
        branch.aims.iter().map(|&aim| self.hunt.quest.aims[aim].budget)
    }

    /// Returns whether the branch is in this share, and still has choices to make.
    fn settle(&mut self, branch: &mut Branch) -> bool {
        let budget = self.budgets(branch).fold(f64::MIN, f64::max);
        if !branch.settle(self.planner.levels, budget) {
            return false;
        }
        let decided = branch.free.first().map_or(branch.rank.len(), |free| free.depth);
        let follow = |trail, depth| self.hunt.follow(trail, depth, branch.rank[depth]);
        if (0..decided).try_fold(Trail::default(), follow).is_none() {
            return false;
        }
        let may_meet = |&aim: &usize| {
            branch.cost <= self.hunt.quest.aims[aim].budget
                && !self.misses(&branch.curve, &self.posts[aim])
        };
        if branch.free.is_empty() && branch.aims.iter().any(may_meet) {
            self.hunt.judge(self.planner.levels, &branch.rank);
        }
        !branch.free.is_empty()
    }

    fn risk_at(&self, curve: &Curve, cell: f64) -> f64 {
        curve.at(if self.planner.levels.grid.on_lattice { cell.floor() } else { cell })
    }

    fn misses(&self, curve: &Curve, posts: &[Post]) -> bool {
        posts.iter().any(|post| self.risk_at(curve, post.cell) > post.allowed)
    }

    /// Closes what this price rules out. Returns about how much the branch's plans may cost less
    /// than a budget, or nothing if none is within an aim or time is up.
    fn tighten(&mut self, branch: &mut Branch, rung: Rung) -> Option<f64> {
        let levels = self.planner.levels;
        let dearest = branch.cost_with(levels, f64::max);
        let rung =
            if self.budgets(branch).all(|budget| dearest <= budget) { Rung::FREE } else { rung };
        let cells_per_cost = self.planner.tables.cells_per_cost(levels, rung);
        let reference: f64 =
            branch.free.iter().map(|free| levels.levels[free.depth].reference_cost()).sum();
        let moved = |(&aim, budget): (&usize, f64)| -> Vec<Post> {
            let spare = budget * (1.0 + 1e-12) - branch.cost - reference;
            let bought = if rung == Rung::FREE { 0.0 } else { spare * cells_per_cost };
            self.posts[aim].iter().map(|post| Post { cell: post.cell + bought, ..*post }).collect()
        };
        let mut posts: Vec<_> = branch.aims.iter().zip(self.budgets(branch)).map(moved).collect();

        let Some(rows) = self.planner.table(branch, rung, &posts.concat()) else {
            self.hunt.outcome.complete = false;
            return None;
        };
        let top = &rows[0].best;
        let mut each = posts.iter();
        branch.aims.retain(|_| each.next().is_some_and(|posts| !self.misses(top, posts)));
        posts.retain(|posts| !self.misses(top, posts));
        branch.free[0].close(&rows[0], |curve| posts.iter().all(|posts| self.misses(curve, posts)));

        // An option that is everywhere a handicap behind its level's best adds that to the whole path.
        let slack = |post: &Post| post.cell - top.crossing(post.allowed);
        let tightest = posts
            .iter()
            .filter_map(|posts| posts.iter().min_by(|a, b| slack(a).total_cmp(&slack(b))));
        let most_slack = tightest.clone().map(slack).reduce(f64::max)?;
        let handicap = (1.05 * most_slack).clamp(0.0, 1e9).ceil() + 1.0;
        let excess = |post: &Post| 0.99 * (self.risk_at(top, post.cell - handicap) - post.allowed);
        let excess = tightest.map(excess).fold(f64::MAX, f64::min);
        for (free, row) in branch.free.iter_mut().zip(&rows).skip(1).filter(|_| excess > 0.0) {
            free.close(row, |curve| {
                curve.trails(&row.best, handicap as i64, excess as f32, row.end)
            });
        }
        Some(most_slack / cells_per_cost)
    }
}

impl Free {
    fn close(&mut self, row: &Row, is_ruled_out: impl Fn(&Curve) -> bool) {
        let mut curves = row.curves.iter();
        self.open.retain(|_| !curves.next().is_some_and(&is_ruled_out));
    }
}
