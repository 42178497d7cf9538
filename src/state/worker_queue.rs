//! One worker and the orders that wait for it. Cancelling ends the worker; the next order starts
//! another.

use std::collections::VecDeque;

use super::{Attachment, Effect, Purpose, Role, Signal, Timer, WorkerKey, WorkerOrder};
use crate::worker::{Reply, Request};

pub struct Order {
    pub purpose: Purpose,
    pub request: Request,
    pub attachments: Vec<Attachment>,
}

pub enum Heard {
    Reply(Purpose, Box<Reply>, Option<Attachment>),
    /// With the reason, and the orders that were lost.
    Crash(String, Vec<Purpose>),
}

enum Activity {
    Idle,
    Serving(Purpose),
    /// On an order whose replies nobody wants any more.
    Orphaned,
}

pub struct WorkerQueue {
    /// Memory is too short for a worker to start before the last has gone.
    pub waits_for_memory: bool,
    pub effects: Vec<Effect>,
    key: WorkerKey,
    /// A worker that has been told to stop, and still holds its memory.
    leaving: Option<WorkerKey>,
    activity: Activity,
    waiting: VecDeque<Order>,
}

impl WorkerQueue {
    pub fn new(role: Role) -> Self {
        Self {
            waits_for_memory: false,
            effects: Vec::new(),
            key: WorkerKey { role, generation: 0 },
            leaving: None,
            activity: Activity::Idle,
            waiting: VecDeque::new(),
        }
    }

    fn tell(&mut self, order: WorkerOrder) {
        self.effects.push(Effect::Worker(self.key, order));
    }

    /// Starts the worker ahead of its first order.
    pub fn warm_up(&mut self) {
        if self.leaving.is_none() {
            self.tell(WorkerOrder::Start);
        }
    }

    /// Queues an order, in place of any other of the same kind.
    pub fn push(&mut self, order: Order) {
        self.forget(|purpose| purpose.is_like(&order.purpose));
        self.waiting.push_back(order);
        self.advance();
    }

    fn advance(&mut self) {
        let is_idle = matches!(self.activity, Activity::Idle) && self.leaving.is_none();
        let Some(order) = is_idle.then(|| self.waiting.pop_front()).flatten() else { return };
        let Order { purpose, request, attachments } = order;
        // A solve starts while the page is being drawn. Other work would only delay that drawing.
        let is_urgent = matches!(purpose, Purpose::Solve(_));
        self.activity = Activity::Serving(purpose);
        self.tell(WorkerOrder::Send { request: Box::new(request), attachments, is_urgent });
    }

    /// Drops matching orders. One that is being served runs on, unheard.
    pub fn forget(&mut self, matches: impl Fn(&Purpose) -> bool) {
        self.waiting.retain(|order| !matches(&order.purpose));
        if self.serving().is_some_and(matches) {
            self.activity = Activity::Orphaned;
        }
    }

    /// Drops matching orders, and ends the worker if it is on one.
    pub fn cancel(&mut self, matches: impl Fn(&Purpose) -> bool) {
        self.forget(matches);
        if !matches!(self.activity, Activity::Orphaned) {
            return;
        }
        if self.waits_for_memory {
            self.leaving = Some(self.key);
            self.effects.push(Effect::Wait(Timer::Leaving(self.key)));
            self.retire(WorkerOrder::AskToStop);
        } else {
            self.retire(WorkerOrder::End);
        }
        self.advance();
    }

    /// For a worker that was asked to stop, once it has or has had its time.
    pub fn let_go(&mut self, key: WorkerKey) {
        if self.leaving.take_if(|leaving| *leaving == key).is_some() {
            self.effects.push(Effect::Worker(key, WorkerOrder::End));
            self.advance();
        }
    }

    /// Ends the worker and all its orders, to free its memory.
    pub fn dismiss(&mut self) {
        self.waiting.clear();
        self.leaving.into_iter().for_each(|key| self.let_go(key));
        self.retire(WorkerOrder::End);
    }

    fn retire(&mut self, order: WorkerOrder) {
        self.tell(order);
        self.activity = Activity::Idle;
        self.key.generation += 1;
    }

    fn serving(&self) -> Option<&Purpose> {
        if let Activity::Serving(purpose) = &self.activity { Some(purpose) } else { None }
    }

    /// The orders that are being served or waiting.
    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        self.serving().into_iter().chain(self.waiting.iter().map(|order| &order.purpose))
    }

    /// `None` for what an ended worker or a forgotten order sent.
    pub fn hear(&mut self, from: WorkerKey, signal: Signal) -> Option<Heard> {
        match signal {
            Signal::Reply(reply, _) if from != self.key && !matches!(*reply, Reply::Finished) => {
                None
            }
            _ if from != self.key => {
                self.let_go(from);
                None
            }
            Signal::Crash(reason) => {
                let lost = self.purposes().cloned().collect();
                self.dismiss();
                Some(Heard::Crash(reason, lost))
            }
            Signal::Reply(reply, attachment) => {
                let purpose = self.serving().cloned();
                if matches!(*reply, Reply::Finished) {
                    self.activity = Activity::Idle;
                    self.advance();
                }
                Some(Heard::Reply(purpose?, reply, attachment))
            }
        }
    }
}
