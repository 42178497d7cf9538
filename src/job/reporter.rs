//! A solve's way out: it certifies plans, and keeps interim ones from coming too fast.

use std::cell::{Cell, RefCell};

use super::Update;
use crate::analysis::CertifiedPlan;
use crate::confidence::certify::Effort;
use crate::constraint::Instance;
use crate::model::deadline::Deadline;

/// Seconds between interim plans, each of which has to be certified. A search that is quicker
/// than this has a better plan before anyone could read its first.
const QUIET_SECONDS: f64 = 0.25;

pub struct Reporter<'a> {
    /// With the real samples, for everything that is reported.
    pub instance: &'a Instance,
    pub deadline: Deadline<'a>,
    emit: RefCell<&'a mut dyn FnMut(Update)>,
    started: f64,
    quiet_since: Cell<f64>,
}

impl<'a> Reporter<'a> {
    pub fn new(
        instance: &'a Instance,
        deadline: Deadline<'a>,
        emit: &'a mut dyn FnMut(Update),
    ) -> Self {
        let started = deadline.now();
        Self {
            instance,
            deadline,
            emit: RefCell::new(emit),
            started,
            quiet_since: Cell::new(started),
        }
    }

    pub fn emit(&self, update: Update) {
        // Searches for the least cost ignore the budget, so that they can say what a plan would cost.
        self.emit.borrow_mut()(match update {
            Update::Bound { cost, whole } if cost > self.instance.budget() => {
                Update::Bound { cost: f64::INFINITY, whole }
            }
            update => update,
        });
    }

    /// `from` is the instance whose plan this is.
    pub fn rate(&self, from: &Instance, plan: &[usize], effort: Effort) -> CertifiedPlan {
        let own =
            self.instance.locate(&from.options(plan)).expect("searches only narrow the instance");
        CertifiedPlan::new(self.instance, &own, effort)
    }

    pub fn offer(&self, certified: CertifiedPlan, rank: Vec<usize>) {
        self.emit(Update::Plan { certified, rank });
        self.keep_quiet();
    }

    pub fn keep_quiet(&self) {
        self.quiet_since.set(self.deadline.now());
    }

    /// Whether it is time for interim news.
    pub fn is_due(&self) -> bool {
        self.deadline.now() >= self.quiet_since.get() + QUIET_SECONDS
    }

    pub fn has_kept_user_waiting(&self) -> bool {
        self.deadline.now() >= self.started + QUIET_SECONDS
    }
}
