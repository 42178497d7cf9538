//! Runs a job's shares on native threads.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use super::{Job, Share, Solution, Tally, Task, Update};
use crate::analysis::frontier::{self, Point};
use crate::model::{Problem, Requirement};
use crate::settings::{Method, Settings};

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
        let (sender, receiver) = mpsc::channel();
        thread::scope(|scope| {
            for index in 0..count {
                let job = Job {
                    requirement: self.requirement,
                    settings: self.settings.clone(),
                    task: task.clone(),
                    share: Share { index, count },
                };
                let (sender, clock) = (sender.clone(), &clock);
                // Nobody listens once the job is settled.
                scope.spawn(move || {
                    super::run(self.problem, &job, clock, &mut |update| {
                        drop(sender.send((index, update)))
                    })
                });
            }
            drop(sender);
            let outcome = receiver.iter().try_for_each(|(index, update)| match update {
                Update::Refused(reason) => ControlFlow::Break(Err(reason)),
                update => listen(index, update).map_break(Ok),
            });
            cancelled.store(true, Ordering::Relaxed);
            outcome.break_value().unwrap_or(Ok(()))
        })
    }

    fn shares(self) -> usize {
        super::shares_for(self.threads, self.problem.segments.len())
    }

    pub fn solve(self, watch: &mut dyn FnMut(&Tally)) -> Result<Solution, String> {
        let count = if self.settings.method == Method::Auto { self.shares() } else { 1 };
        let mut tally = Tally::new(count);
        self.run(Task::Solve, count, |index, update| {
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
