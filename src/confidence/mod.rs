//! How likely a plan is to meet the limit: evaluators that steer searches, and a certifier that
//! has the last word.

pub mod certify;
mod concentration;
mod convolution;
pub mod curve;
mod evaluator;
mod heap;
mod judgement;
mod monte_carlo;
mod products;
pub mod quantile;
pub mod screening;
pub mod union;

pub use evaluator::Evaluator;

pub use convolution::Convolution;
pub use judgement::{accepts, judge, judge_against};
pub use monte_carlo::MonteCarlo;

use crate::model::settings::Evaluation;
use crate::model::{Instance, SolveError};
use crate::numeric::random::Random;

impl Evaluation {
    /// Fails, with the reason, when the instance is too large for this evaluator.
    pub(crate) fn build<'a>(
        self,
        instance: &'a Instance,
        draws: u32,
        random: Random,
    ) -> Result<Box<dyn Evaluator + 'a>, SolveError> {
        Ok(match self {
            Self::Convolution => Box::new(Convolution::new(instance)),
            Self::Exact => Box::new(heap::Heap::new(instance)?),
            Self::MonteCarlo => Box::new(MonteCarlo::new(instance, draws, random)),
            Self::AcceleratedMonteCarlo => Box::new(screening::Screened::new(
                instance,
                MonteCarlo::new(instance, draws, random),
            )),
            Self::Bernstein => Box::new(concentration::Bernstein(instance)),
            Self::Hoeffding => Box::new(concentration::Hoeffding::new(instance)),
        })
    }
}
