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
    /// A margin's share of longer delays is out of range.
    #[error("a margin's delays must be from 0% to 1,000% longer, but these are {}%", .0 * 100.0)]
    MarginSlower(f64),
    /// A margin's factor on the misses is out of range.
    #[error("a margin's misses must be from 1 to 1,000 times as many, but these are {0} times")]
    MarginMisses(f64),
    /// The term, in months, is out of range.
    #[error("the term must be above 0 and at most 1,200 months, but it is {0}")]
    Term(f64),
    /// The problem has no case of this name.
    #[error("no measurement or price names the case “{0}”")]
    UnknownCase(String),
    /// The problem has no segment of this name.
    #[error("there is no segment “{0}”")]
    UnknownSegment(String),
    /// The named segment is to be bought for each case, and there are none.
    #[error("“{0}” can't be bought for each case, since no measurement or price names a case")]
    NoCases(String),
    /// The named segment is to be bought for each case, in a problem that was read with measurements across segments.
    #[error(
        "with measurements across segments, the price list must say that “{0}” is bought for each case"
    )]
    MeasuredTogether(String),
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
    /// A quote gives no delay at all.
    #[error("a quote needs a fixed delay, a length of fibre, a percentile or a maximum")]
    EmptyQuote,
    /// A quote's percentile is out of range.
    #[error("a percentile must be above 0 and at most 100, but one is {0}")]
    Percentile(f64),
    /// A quote's delay falls from one percentile to the next.
    #[error("this quote falls as the percentile rises: {}% of packets within {} ms, but {}% within {} ms", .percents[0], .ms[0], .percents[1], .ms[1])]
    FallingQuote {
        /// The lower and the higher one.
        percents: [f64; 2],
        /// Their delays.
        ms: [f64; 2],
    },
    /// A rule names an option that the problem lacks.
    #[error(
        "this rule names the option “{option}” of “{segment}”, which has no samples and no quote"
    )]
    UnknownInRule {
        /// The segment's name in the rule.
        segment: String,
        /// The option's.
        option: String,
    },
    /// Both ends of a rule are in the named segment.
    #[error("a rule joins two segments, but both ends of this one are in “{0}”")]
    RuleWithinSegment(String),
    /// The problem is past the named size limit.
    #[error("the input is past the limit of {0}")]
    TooLarge(&'static str),
}
