//! Runs a job's shares on native threads.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::{Job, Solution, Tally, Task, Update};
use crate::analysis::frontier::{self, Point};
use crate::model::{Problem, Requirement};
use crate::settings::Settings;

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Seconds since it was made.
pub fn stopwatch() -> impl Fn() -> f64 + Sync {
    let start = Instant::now();
    move || start.elapsed().as_secs_f64()
}

#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub problem: &'a Problem,
    pub requirement: Requirement,
    pub settings: &'a Settings,
    pub threads: usize,
}

/// Plans in rising order of cost and confidence.
pub struct Frontier {
    pub points: Vec<Point>,
    /// Every stair in the range is listed and proven.
    pub complete: bool,
}

struct Letter {
    share: usize,
    update: Update,
    /// For starting more shares. The listener keeps none, so the channel closes when all have ended.
    post: mpsc::Sender<Letter>,
}

impl Runner<'_> {
    /// Hands each share's updates to `listen`, until all have ended or it breaks.
    pub fn run(
        self,
        task: Task,
        count: usize,
        mut listen: impl FnMut(usize, Update) -> ControlFlow<()>,
    ) -> Result<(), String> {
        let (watch, cancelled) = (stopwatch(), AtomicBool::new(false));
        let clock = || if cancelled.load(Ordering::Relaxed) { f64::INFINITY } else { watch() };
        thread::scope(|scope| {
            let start = |task: Task, post: &mpsc::Sender<Letter>| {
                for job in Job::new(self.requirement, self.settings, task).shares(count) {
                    let (post, clock, share) = (post.clone(), &clock, job.share.index);
                    // Nobody listens once the job is settled.
                    let mut emit =
                        move |update| drop(post.send(Letter { share, update, post: post.clone() }));
                    scope.spawn(move || super::run(self.problem, &job, clock, &mut emit));
                }
            };
            let (post, letters) = mpsc::channel();
            start(task, &post);
            drop(post);
            let outcome = letters.iter().try_for_each(|Letter { share, update, post }| {
                match &update {
                    Update::Refused(reason) => return ControlFlow::Break(Err(reason.clone())),
                    Update::Shared { proof, .. } => start(Task::Prove(proof.clone()), &post),
                    _ => {}
                }
                listen(share, update).map_break(Ok)
            });
            cancelled.store(true, Ordering::Relaxed);
            outcome.break_value().unwrap_or(Ok(()))
        })
    }

    fn shares(self) -> usize {
        super::shares_for(self.threads, self.problem.segments.len())
    }

    pub fn solve(self, watch: &mut dyn FnMut(&Tally)) -> Result<Solution, String> {
        let mut tally = Tally::default();
        self.run(Task::Solve, self.shares(), |index, update| {
            tally.record(index, update);
            watch(&tally);
            if tally.is_settled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(tally.solution())
    }

    /// Runs a task in one piece, and returns all its updates.
    pub fn collect(self, task: Task) -> Result<Vec<Update>, String> {
        let mut updates = Vec::new();
        self.run(task, 1, |_, update| {
            updates.push(update);
            ControlFlow::Continue(())
        })?;
        Ok(updates)
    }

    pub fn frontier(self, to: f64) -> Result<Frontier, String> {
        let mut found = Frontier { points: Vec::new(), complete: true };
        self.run(Task::Frontier { to }, self.shares(), |_, update| {
            match update {
                Update::Point(point) => frontier::merge(&mut found.points, point),
                Update::Done { complete } => found.complete &= complete,
                _ => {}
            }
            ControlFlow::Continue(())
        })?;
        frontier::cut_after(&mut found.points, to);
        Ok(found)
    }
}
