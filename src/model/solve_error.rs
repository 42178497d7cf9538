use serde::{Deserialize, Serialize};

use super::method::Method;
use crate::numeric::display::counted;

/// Why a request could not be carried out. That no plan meets the target is an answer, not an error.
#[derive(Debug, Clone, PartialEq, thiserror::Error, Serialize, Deserialize)]
#[non_exhaustive]
pub enum SolveError {
    /// The time limit, in seconds, is out of range.
    #[error("the time limit must be above 0 and at most 10^7 seconds, but it is {0}")]
    TimeLimit(f64),
    /// λ is out of range.
    #[error("λ must be between 0 and 1,000, but it is {0}")]
    Lambda(f64),
    /// The number of Monte Carlo draws is out of range.
    #[error("the draws must number from 1 to 10^8, but they are {0}")]
    Draws(u32),
    /// The budget is negative or not finite.
    #[error("the budget must be a number from 0 up, but it is {0}")]
    Budget(f64),
    /// There are this many further requirements.
    #[error("there may be up to 5 further requirements, but there are {0}")]
    TooManyRequirements(usize),
    /// The method looks only for the least cost.
    #[error("{} looks for the least cost, so only Auto can solve for another goal", .0.label())]
    NeedsCostGoal(Method),
    /// The method has no place for rules or further requirements.
    #[error("{} has no place for rules or further requirements; Auto has", .0.label())]
    NeedsPlainProblem(Method),
    /// The method has no place for cases.
    #[error("{} plans one path, and has no place for several cases; Auto has", .0.label())]
    NeedsOneCase(Method),
    /// The method has no place for measurements across segments.
    #[error("{} needs each segment measured alone; Auto does not", .0.label())]
    NeedsSegmentsAlone(Method),
    /// One-off and recurring prices meet, and the problem has no term to add them over.
    #[error("some prices are one-off and some recur, so a term is needed to add them up")]
    NeedsTerm,
    /// A constraint names a case for which its segment is not bought.
    #[error("segment “{segment}” is not bought for a case “{case}”")]
    UnknownCase {
        /// The segment's name.
        segment: String,
        /// The name that was given.
        case: String,
    },
    /// Break-even prices, or a safe plan for steady traffic, were asked for under another goal than
    /// the least cost.
    #[error(
        "break-even prices, and a safe plan for steady traffic, are about the least cost and no other goal"
    )]
    OnlyForCost,
    /// Break-even prices were asked for the safe plan for steady traffic, which has no proof.
    #[error(
        "the safe plan for steady traffic has no break-even prices; one for a stated margin has"
    )]
    SteadyPrices,
    /// A constraint names a segment that the problem lacks.
    #[error("there is no segment “{0}”")]
    UnknownSegment(String),
    /// A constraint or a plan names an option that its segment lacks.
    #[error("segment “{segment}” has no option “{option}”")]
    UnknownOption {
        /// The segment's name.
        segment: String,
        /// The name that was given.
        option: String,
    },
    /// A plan names another number of options than the problem has segments.
    #[error("the plan names {}, but the input has {}", counted(*.named as u64, "option"), counted(*.segments as u64, "segment"))]
    PlanLength {
        /// How many options it names.
        named: usize,
        /// How many it should.
        segments: usize,
    },
    /// The constraints rule out every option of the named segment.
    #[error("the pins and exclusions leave segment “{0}” with no option")]
    NothingLeft(String),
    /// The plan takes the named combination, whose delays are not known.
    #[error("“{0}” was not measured, and was not worked out from other measurements")]
    Unmeasured(String),
    /// The plan takes an option that the constraints rule out.
    #[error("this plan takes an option that is ruled out")]
    RuledOut,
    /// The method can't solve for any dependence.
    #[error("{} takes the segments as independent, so only Auto can solve for any dependence", .0.label())]
    NeedsIndependence(Method),
    /// The frontier can't be traced for any dependence.
    #[error(
        "the frontier takes the segments as independent, but this project asks for any dependence"
    )]
    DependentFrontier,
    /// The frontier's end is no target, or lies below its start.
    #[error(
        "the frontier must run upwards from {from} to at most 0.9999999, or to 1, but it ends at {to}"
    )]
    FrontierRange {
        /// The requirement's target.
        from: f64,
        /// The highest target.
        to: f64,
    },
    /// There are ten to this power plans, which brute force can't list.
    #[error(
        "brute force would have to list 10^{0:.0} plans; the auto method proves the same optimum"
    )]
    TooManyPlans(f64),
    /// A plan has ten to this power combinations of samples, which the exact evaluator can't list.
    #[error(
        "the exact evaluator lists combinations of samples, and can take 30 million; a plan here has up to 10^{0:.1}. The convolution evaluator has no such limit"
    )]
    TooManyCombinations(f64),
    /// The exact evaluator's sums would overflow.
    #[error("the samples' counts or delays are too large for the exact evaluator to add up")]
    TooLargeToAdd,
    /// The robust model can't pair the samples up.
    #[error(
        "the robust model pairs samples up by their position, so it needs the same number of samples for every option, and no histograms"
    )]
    UnpairedSamples,
    /// The Gaussian model can't take the target.
    #[error("the Gaussian model needs a target from 0.5 up to, but not including, 1")]
    GaussianTarget,
    /// It was cancelled before it had anything to give.
    #[error("it was cancelled")]
    Cancelled,
}
