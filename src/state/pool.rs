//! The page's workers.

use super::worker_queue::WorkerQueue;
use super::{Effect, Purpose, Role};
use crate::job::{LONG_PATH, MOST_SHARES};
use crate::worker::Overview;

/// Each worker holds its own copy of the samples, and tables that grow with the path.
const MANY_SAMPLES: u64 = 1_000_000;
const MOST_SAMPLES_FOR_TWO: u64 = 3_000_000;

pub struct Pool {
    pub reader: WorkerQueue,
    assessor: WorkerQueue,
    rehearser: WorkerQueue,
    pub solvers: Vec<WorkerQueue>,
    pub cores: usize,
    /// How many of the solvers are in use.
    pub shares: usize,
    /// The one solver also assesses, when it has nothing else to do.
    solver_assesses: bool,
}

impl Pool {
    pub fn new(cores: usize) -> Self {
        let shares = cores.clamp(1, MOST_SHARES);
        Self {
            reader: WorkerQueue::new(Role::Reader),
            assessor: WorkerQueue::new(Role::Assessor),
            rehearser: WorkerQueue::new(Role::Rehearser),
            solvers: (0..shares).map(Role::Solver).map(WorkerQueue::new).collect(),
            cores,
            shares,
            solver_assesses: false,
        }
    }

    pub fn take_effects(&mut self) -> impl Iterator<Item = Effect> {
        let all = [&mut self.reader]
            .into_iter()
            .chain(&mut self.solvers)
            .chain([&mut self.assessor, &mut self.rehearser]);
        all.flat_map(|queue| std::mem::take(&mut queue.effects))
    }

    pub fn queue(&mut self, role: Role) -> &mut WorkerQueue {
        match role {
            Role::Reader => &mut self.reader,
            Role::Assessor => &mut self.assessor,
            Role::Rehearser => &mut self.rehearser,
            Role::Solver(index) => &mut self.solvers[index],
        }
    }

    pub fn assessing_role(&self) -> Role {
        if self.solver_assesses { Role::Solver(0) } else { Role::Assessor }
    }

    /// Keeps as many workers as this data leaves memory for. Their work must have been cancelled.
    pub fn fit(&mut self, overview: &Overview) {
        let (samples, segments) = (overview.stored_samples, overview.segments.len());
        let (has_many, is_long) = (samples > MANY_SAMPLES, segments > LONG_PATH);
        self.shares = if has_many || is_long { 1 } else { self.solvers.len() };
        self.solver_assesses = has_many && is_long || samples > MOST_SAMPLES_FOR_TWO;
        self.solvers[0].waits_for_memory = self.solver_assesses;
        self.solvers[self.shares..].iter_mut().for_each(WorkerQueue::dismiss);
        if self.solver_assesses {
            self.assessor.dismiss();
        }
    }

    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        self.solvers
            .iter()
            .chain([&self.reader, &self.assessor, &self.rehearser])
            .flat_map(WorkerQueue::purposes)
    }

    /// Starts the workers that a first answer needs, while the user is still choosing a file.
    pub fn start(&mut self) {
        self.reader.warm_up();
        self.solvers.iter_mut().take(2).for_each(WorkerQueue::warm_up);
    }

    /// Starts one solver while the reader is still reading. The data may leave no room for more.
    pub fn warm_up(&mut self) {
        self.solvers[0].warm_up();
    }

    pub fn cancel_long_work(&mut self) {
        self.solvers.iter_mut().for_each(|queue| queue.cancel(|_| true));
        self.assessor.cancel(|_| true);
    }
}
