//! How likely a plan is to meet the limit: evaluators that steer searches, and a certifier that
//! has the last word.

pub mod certify;
mod concentration;
mod convolution;
pub mod curve;
mod heap;
mod monte_carlo;
mod products;
pub mod screening;
mod simd;
pub mod union;

use serde::{Deserialize, Serialize};

pub use convolution::Convolution;
pub use monte_carlo::MonteCarlo;

use self::certify::{Certificate, Effort};
use crate::model::{Dependence, Instance};
use crate::random::Random;

/// The risk that the instance holds against its target, which depends on its dependence.
pub fn judge(instance: &Instance, plan: &[usize], effort: Effort) -> Certificate {
    match instance.dependence {
        Dependence::Independent => certify::certify_plan(instance, plan, effort),
        Dependence::Any => {
            union::certify(&instance.samples(plan), instance.limit, instance.allowed)
        }
    }
}

pub trait Evaluator {
    /// The plan's chance of missing the limit. Once that is surely above the allowed risk, any
    /// value above the allowed risk will do. `varying` hints at the segments that the next calls
    /// will change.
    fn risk(&mut self, plan: &[usize], varying: &[usize]) -> f64;
}

/// How a search judges the plans that it tries. The answer is certified whichever is used.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Evaluation {
    /// Convolution of the options' histograms: microseconds, and no noise.
    #[default]
    Convolution,
    /// The paper's count of the largest sums, for small problems.
    Exact,
    /// Random draws.
    MonteCarlo,
    /// Random draws, after a screen that rejects plainly infeasible plans.
    AcceleratedMonteCarlo,
    /// Bernstein's inequality: a lower bound on the confidence.
    Bernstein,
    /// Hoeffding's inequality with ten moments: a lower bound on the confidence.
    Hoeffding,
}

impl Evaluation {
    /// Fails, with the reason, when the instance is too large for this evaluator.
    pub(crate) fn build<'a>(
        self,
        instance: &'a Instance,
        draws: u32,
        random: Random,
    ) -> Result<Box<dyn Evaluator + 'a>, String> {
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
