//! The page's workers, and what each may be asked for.

use super::Tab;
use super::cases::Viewed;
use crate::job::Traffic;
use crate::model::saved::Scenario;
use crate::model::{SegmentIndex, Selection};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Reads files and answers quick questions.
    Reader,
    Assessor,
    Solver(usize),
    /// Solves a made-up problem and ends, which leaves the workers' shared code optimised.
    Rehearser,
}

/// One of the workers that have filled a role in turn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct WorkerKey {
    pub role: Role,
    pub generation: u32,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Purpose {
    Read,
    Glimpse,
    Project,
    Link,
    Rehearse,
    /// With the share's index.
    Solve(usize),
    /// The same without pins and exclusions.
    SolveFree(usize),
    /// The same with the margin.
    SolveSafe(usize),
    ChooseSafe,
    Advise,
    Frontier,
    Compare,
    Trace,
    Rivals(Traffic),
    Crossovers(Traffic),
    Review(Box<Scenario>),
    /// The same for the plan that was on show before the data changed.
    Earlier(Box<Scenario>),
    Assess(Selection),
    Detail(Viewed),
    Split(Viewed),
    Swaps(Selection, Vec<SegmentIndex>),
    CertifyShown(Selection),
    /// The plans that this view lists.
    CertifyOthers(Tab),
    Check(Selection),
    /// On the data under review: the plan on show, and the best one.
    ForecastChosen,
    ForecastBest,
}

impl Purpose {
    pub fn is_about_files(&self) -> bool {
        matches!(self, Self::Read | Self::Glimpse | Self::Project | Self::Link)
    }

    pub fn is_forecast(&self) -> bool {
        matches!(self, Self::ForecastChosen | Self::ForecastBest)
    }

    pub fn is_assessing(&self) -> bool {
        matches!(self, Self::Assess(_) | Self::ChooseSafe | Self::Review(_))
    }

    /// Whether it is of the same kind.
    pub fn is_like(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
    }
}
