//! How likely a plan is to meet the limit: evaluators that steer searches, and a certifier that
//! has the last word.

pub mod certify;
mod concentration;
mod convolution;
pub mod curve;
mod evaluator;
mod heap;
mod judge;

mod monte_carlo;
mod products;
pub mod quantile;
pub mod sample_size;
pub mod screening;
pub mod union;

pub use evaluator::Evaluator;

pub use convolution::Convolution;
pub use judge::judge;
pub use monte_carlo::MonteCarlo;

use crate::model::settings::Evaluation;
use crate::model::{Path, SolveError};
use crate::numeric::random::Random;

impl Evaluation {
    /// Fails, with the reason, when the path is too large for this evaluator.
    pub(crate) fn build<'a>(
        self,
        path: &'a Path,
        draws: u32,
        random: Random,
    ) -> Result<Box<dyn Evaluator + 'a>, SolveError> {
        Ok(match self {
            Self::Convolution => Box::new(Convolution::new(path)),
            Self::Exact => Box::new(heap::Heap::new(path)?),
            Self::MonteCarlo => Box::new(MonteCarlo::new(path, draws, random)),
            Self::AcceleratedMonteCarlo => {
                Box::new(screening::Screened::new(path, MonteCarlo::new(path, draws, random)))
            }
            Self::Bernstein => Box::new(concentration::Bernstein(path)),
            Self::Hoeffding => Box::new(concentration::Hoeffding::new(path)),
        })
    }
}
