//! The page's workers, and what each may be asked for.

use crate::input::Scenario;
use crate::model::{SegmentIndex, Selection};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// Reads files and answers quick questions.
    Reader,
    Assessor,
    Solver(usize),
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
    Project,
    Link,
    Solve(usize),
    /// The same without pins and exclusions.
    SolveFree(usize),
    Advise,
    Frontier,
    Compare,
    Rivals,
    Review(Box<Scenario>),
    Assess(Selection),
    Detail(Selection),
    Swaps(Selection, SegmentIndex),
    CertifyShown(Selection),
    CertifyOthers,
    Check(Selection),
}

impl Purpose {
    pub fn is_about_files(&self) -> bool {
        matches!(self, Self::Read | Self::Project | Self::Link)
    }
}
