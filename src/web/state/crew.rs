//! The page's workers, and what each is asked for.

use yew::Callback;

use super::Action;
use crate::job::{self, MOST_SHARES};
use crate::model::Plan;
use crate::study::examples::Example;
use crate::web::lane::Lane;
use crate::workbench::Overview;

/// Each worker holds its own copy of the samples; past this many, one solver must do.
const MANY_SAMPLES: u64 = 1_000_000;

#[derive(Clone, PartialEq)]
pub enum Purpose {
    Read,
    Example(Example),
    Project,
    Link,
    Solve(usize),
    /// The same without pins and exclusions.
    SolveFree(usize),
    Advise,
    Frontier,
    Compare,
    Assess(Plan),
    Portray(Plan),
    Swaps(Plan, usize),
    RateShown(Plan),
    RateOthers,
    Check(Plan),
}

impl Purpose {
    pub fn is_about_files(&self) -> bool {
        matches!(self, Self::Read | Self::Example(_) | Self::Project | Self::Link)
    }
}

#[derive(Clone, Copy)]
pub enum LaneId {
    Desk,
    Assessor,
    Solver(usize),
}

pub struct Crew {
    /// Reads files and answers quick questions.
    pub desk: Lane,
    pub assessor: Lane,
    pub solvers: Vec<Lane>,
}

pub fn cores() -> usize {
    gloo::utils::window().navigator().hardware_concurrency() as usize
}

impl Crew {
    pub fn new(dispatch: &Callback<Action>) -> Self {
        let lane =
            |id: LaneId| Lane::new(dispatch.reform(move |signal| Action::Signal(id, signal)));

        let solvers = (0..cores().clamp(1, MOST_SHARES)).map(|index| lane(LaneId::Solver(index)));
        Self {
            desk: lane(LaneId::Desk),
            assessor: lane(LaneId::Assessor),
            solvers: solvers.collect(),
        }
    }

    pub fn lane(&mut self, id: LaneId) -> &mut Lane {
        match id {
            LaneId::Desk => &mut self.desk,
            LaneId::Assessor => &mut self.assessor,
            LaneId::Solver(index) => &mut self.solvers[index],
        }
    }

    pub fn shares_for(&self, overview: &Overview) -> usize {
        if overview.stored_samples > MANY_SAMPLES {
            1
        } else {
            job::shares_for(self.solvers.len(), overview.segments.len())
        }
    }

    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        self.solvers.iter().chain([&self.desk, &self.assessor]).flat_map(Lane::purposes)
    }

    /// Starts the solvers while the desk is still reading.
    pub fn warm_up(&mut self) {
        self.solvers.iter_mut().for_each(|lane| drop(lane.started()));
    }

    pub fn cancel_solvers(&mut self) {
        self.solvers.iter_mut().for_each(|lane| lane.cancel(|_| true));
    }

    pub fn cancel_long_work(&mut self) {
        self.cancel_solvers();
        self.assessor.cancel(|_| true);
    }
}
