//! The page's workers, and what each is asked for.

use yew::Callback;

use super::Action;
use crate::job::{LONG_PATH, MOST_SHARES};
use crate::model::Plan;
use crate::study::examples::Example;
use crate::web::lane::Lane;
use crate::workbench::Overview;

/// Each worker holds its own copy of the samples, and tables that grow with the path.
const MANY_SAMPLES: u64 = 1_000_000;
const MOST_SAMPLES_FOR_TWO: u64 = 3_000_000;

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
    assessor: Lane,
    pub solvers: Vec<Lane>,
    /// How many of the solvers are in use.
    pub shares: usize,
    /// The one solver also assesses, when it has nothing else to do.
    pub solver_assesses: bool,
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
            shares: solvers.len(),
            solvers: solvers.collect(),
            solver_assesses: false,
        }
    }

    pub fn lane(&mut self, id: LaneId) -> &mut Lane {
        match id {
            LaneId::Desk => &mut self.desk,
            LaneId::Assessor => &mut self.assessor,
            LaneId::Solver(index) => &mut self.solvers[index],
        }
    }

    pub fn assessing_lane(&self) -> LaneId {
        if self.solver_assesses { LaneId::Solver(0) } else { LaneId::Assessor }
    }

    pub fn solvers_are_idle(&self) -> bool {
        self.solvers.iter().all(|lane| lane.purposes().next().is_none())
    }

    /// Keeps as many workers as this data leaves memory for. Their work must have been cancelled.
    pub fn fit(&mut self, overview: &Overview) {
        let (samples, segments) = (overview.stored_samples, overview.segments.len());
        let (has_many, is_long) = (samples > MANY_SAMPLES, segments > LONG_PATH);
        self.shares = if has_many || is_long { 1 } else { self.solvers.len() };
        self.solver_assesses = has_many && is_long || samples > MOST_SAMPLES_FOR_TWO;
        self.solvers[0].waits_for_memory = self.solver_assesses;
        self.solvers[self.shares..].iter_mut().for_each(Lane::dismiss);
        if self.solver_assesses {
            self.assessor.dismiss();
        }
    }

    pub fn purposes(&self) -> impl Iterator<Item = &Purpose> {
        self.solvers.iter().chain([&self.desk, &self.assessor]).flat_map(Lane::purposes)
    }

    /// Starts one solver while the desk is still reading. The data may leave no room for more.
    pub fn warm_up(&mut self) {
        self.solvers[0].warm_up();
    }

    pub fn cancel_solvers(&mut self) {
        self.solvers.iter_mut().for_each(|lane| lane.cancel(|_| true));
    }

    pub fn cancel_long_work(&mut self) {
        self.cancel_solvers();
        self.assessor.cancel(|_| true);
    }
}
