//! Runs a job's shares: on threads where there are several, and else on the caller's own.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, mpsc};
use std::thread;

use web_time::Instant;

use super::{Job, Task, Traffic, Update};
use crate::model::deadline::Clock;
use crate::model::settings::Settings;
use crate::model::{Problem, Requirement, SolveError};

pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Seconds since it was made.
pub fn stopwatch() -> impl Fn() -> f64 + Sync {
    let start = Instant::now();
    move || start.elapsed().as_secs_f64()
}

/// Ends work early, from another thread or from a progress callback. Its clones are one switch.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// It stays cancelled.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

#[derive(Clone, Copy)]
pub struct Runner<'a> {
    pub problem: &'a Problem,
    pub requirement: Requirement,
    pub settings: &'a Settings,
    pub traffic: Traffic,
    pub threads: usize,
    pub cancel: Option<&'a Cancel>,
}

struct Message {
    share: usize,
    update: Update,
    /// For starting more shares. The listener keeps none, so the channel closes when all have ended.
    sender: mpsc::Sender<Message>,
}

impl<'a> Runner<'a> {
    /// On one thread, with the samples as they were measured.
    pub fn new(problem: &'a Problem, requirement: Requirement, settings: &'a Settings) -> Self {
        Self {
            problem,
            requirement,
            settings,
            traffic: Traffic::AsMeasured,
            threads: 1,
            cancel: None,
        }
    }

    fn job(self, task: Task) -> Job {
        Job::new(self.requirement, self.settings, task).on(self.traffic)
    }

    pub fn is_cancelled(self) -> bool {
        self.cancel.is_some_and(Cancel::is_cancelled)
    }

    /// Hands each share's updates to `listen`, until all have ended, it breaks, or the work is
    /// cancelled. What comes after that was cut short, and is not heard.
    pub fn run(
        self,
        task: Task,
        count: usize,
        listen: &mut dyn FnMut(usize, Update) -> ControlFlow<()>,
    ) -> Result<(), SolveError> {
        let (watch, settled, mut refusal) = (stopwatch(), Cancel::default(), None);
        let has_ended = || settled.is_cancelled() || self.is_cancelled();
        let clock = || if has_ended() { f64::INFINITY } else { watch() };
        let mut hear = |share: usize, update: Update| match update {
            _ if has_ended() => {}
            Update::Refused(error) => {
                refusal = Some(error);
                settled.cancel();
            }
            update => {
                if listen(share, update).is_break() {
                    settled.cancel();
                }
            }
        };
        if count == 1 {
            let job = Job { threads: self.shares(), ..self.job(task) };
            super::run(self.problem, &job, &clock, &mut |update| hear(0, update));
        } else {
            self.run_on_threads(task, count, &clock, &mut hear);
        }
        refusal.map_or(Ok(()), Err)
    }

    fn run_on_threads(
        self,
        task: Task,
        count: usize,
        clock: &(dyn Fn() -> f64 + Sync),
        hear: &mut dyn FnMut(usize, Update),
    ) {
        thread::scope(|scope| {
            let start = |task: Task, sender: &mpsc::Sender<Message>| {
                for job in self.job(task).shares(count) {
                    let (sender, share) = (sender.clone(), job.share.index);
                    let mut emit = move |update| {
                        drop(sender.send(Message { share, update, sender: sender.clone() }))
                    };
                    scope.spawn(move || super::run(self.problem, &job, clock as Clock, &mut emit));
                }
            };
            let (sender, messages) = mpsc::channel();
            start(task, &sender);
            drop(sender);
            for Message { share, update, sender } in messages {
                if let Update::Shared { proof, .. } = &update {
                    start(Task::Prove(proof.clone()), &sender);
                }
                hear(share, update);
            }
        });
    }

    pub fn shares(self) -> usize {
        super::shares_for(self.threads, self.problem.segments.len())
    }
}
