//! The risk that is held against a target, which depends on the dependence between segments.

use super::certify::{Certificate, Effort, certify};
use super::union;
use crate::model::{Dependence, Path};

pub fn judge(path: &Path, plan: &[usize], effort: Effort) -> Certificate {
    match path.dependence {
        Dependence::Independent => certify(&path.samples(plan), path.limit, path.allowed, effort),
        Dependence::Any => union::certify(&path.samples(plan), path.limit, path.allowed),
    }
}
