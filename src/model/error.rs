/// Why a value cannot be part of a problem.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// A delay is negative, not a number, or absurdly large.
    #[error("a delay must be between 0 and 10^12 ms, but one is {0}")]
    Delay(f64),
    /// A cost is negative, not a number, or absurdly large.
    #[error("a cost must be between 0 and 10^18, but one is {0}")]
    Cost(f64),
    /// The delay limit is out of range.
    #[error("the delay limit must be between 0 and 10^9 ms, but it is {0}")]
    Limit(f64),
    /// The target is out of range.
    #[error("the target must be above 0 and at most 0.9999999, or exactly 1, but it is {0}")]
    Target(f64),
    /// An option has no samples.
    #[error("an option needs at least one sample")]
    NoSamples,
    /// The named segment has no options.
    #[error("segment “{0}” has no options")]
    NoOptions(String),
    /// The problem has no segments.
    #[error("a problem needs at least one segment")]
    NoSegments,
    /// Two segments, or two options of one segment, share this name.
    #[error("the name “{0}” is used twice")]
    DuplicateName(String),
    /// The problem is past the named size limit.
    #[error("the input is past the limit of {0}")]
    TooLarge(&'static str),
}
