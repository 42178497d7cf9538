use crate::model::{ModelError, SolveError};

/// Why a study could not go on.
#[derive(Debug, Clone, thiserror::Error)]
pub enum StudyError {
    #[error(transparent)]
    Model(#[from] ModelError),
    #[error(transparent)]
    Solve(#[from] SolveError),
    #[error("none of {draws} draws of {case} has a feasible plan; try another seed")]
    NoFeasibleDraw { draws: u64, case: String },
    #[error("no feasible plan was found")]
    NoPlan,
    #[error("no case matches “{0}”; cases have names such as lab-ss1@11 and app-ls4@70")]
    UnknownCase(String),
    #[error("a back-test needs {0} samples or more in the order measured, and no option has them")]
    NothingToSplit(usize),
    #[error("{case}: {source}")]
    InCase { case: String, source: Box<StudyError> },
}
