use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::{
    Basis, Billing, Case, CaseIndex, Choice, ModelError, Price, Requirement, Rule, Segment,
    SegmentIndex, Selection, SolveError, Span, Trip, limits,
};

/// The segments of a path, in order.
///
/// Where traffic comes in several cases, each must meet its requirement by itself:
///
/// ```
/// use ddals::{Choice, Problem, Requirement, Samples, Segment, Settings};
///
/// let both = |name, cost, up: f64, down: f64| -> Result<Choice, ddals::ModelError> {
///     let uplink = Choice::for_case(name, cost, "up", Samples::new([up])?)?;
///     Ok(uplink.with_case("down", Samples::new([down])?))
/// };
/// let options = vec![both("shared", 4.0, 60.0, 25.0)?, both("slice", 9.0, 40.0, 12.0)?];
/// let problem = Problem::new(vec![Segment::new("Radio", options)?])?
///     .requiring("down", Requirement::new(20.0, 0.99999)?)?;
///
/// let answer = ddals::solve(&problem, Requirement::new(100.0, 0.99)?, &Settings::default())?;
/// assert_eq!((answer.cost, answer.cases.len()), (Some(9.0), 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    pub(crate) segments: Vec<Segment>,
    pub(crate) rules: Vec<Rule>,
    /// In the order in which the segments first name them.
    pub(crate) cases: Vec<Case>,
    pub(crate) billing: Billing,
    /// One for each of its last segments.
    pub(crate) spans: Vec<Span>,
    pub(crate) trip: Trip,
}

impl Problem {
    /// Fails if there is no segment, two with one name for one case, or too much data.
    pub fn new(segments: Vec<Segment>) -> Result<Self, ModelError> {
        if segments.is_empty() {
            return Err(ModelError::NoSegments);
        }
        let cases = cases_named_by(&segments);
        let problem = Self {
            segments,
            rules: Vec::new(),
            cases,
            billing: Billing::default(),
            spans: Vec::new(),
            trip: Trip::Unknown,
        };
        problem.check()?;
        Ok(problem.costed())
    }

    fn check(&self) -> Result<(), ModelError> {
        let mut buyers: HashMap<&String, HashSet<&Option<String>>> = HashMap::new();
        for Segment { name, buyer, .. } in &self.segments {
            let known = buyers.entry(name).or_default();
            if !known.insert(buyer) || known.len() > 1 && known.contains(&None) {
                return Err(ModelError::DuplicateName(name.clone()));
            }
        }
        limits::SEGMENTS.check(buyers.len() as u64)?;
        limits::CASES.check(self.cases.len() as u64)?;
        let served = |own: &Segment| if own.buyer.is_some() { 1 } else { self.cases.len() };
        let options = self.segments.iter().map(|own| (own.options.len() * served(own)) as u64);
        limits::OPTIONS_IN_CASES.check(options.sum())?;
        limits::SAMPLES.check(self.stored_samples())
    }

    /// With these rules in place of any others. Fails if one names an unknown option, or stays
    /// within a segment. One that touches a segment bought for each case holds in each.
    pub fn with_rules(self, rules: Vec<Rule>) -> Result<Self, ModelError> {
        limits::RULES.check(rules.len() as u64)?;
        if self.segments.iter().any(|own| own.buyer.is_some()) {
            limits::RULES_IN_CASES.check((rules.len() * self.cases.len()) as u64)?;
        }
        for rule in &rules {
            rule.check(|segment, option| {
                self.named(segment).any(|(_, own)| own.find(option).is_ok())
            })?;
        }
        Ok(Self { rules, ..self })
    }

    /// With this requirement for this case, in place of the one that a solve is given.
    pub fn requiring(mut self, case: &str, requirement: Requirement) -> Result<Self, ModelError> {
        let own = self.cases.iter_mut().find(|own| own.name == case);
        own.ok_or_else(|| ModelError::UnknownCase(case.into()))?.requirement = Some(requirement);
        Ok(self)
    }

    /// With this segment bought anew for each case, at its options' prices.
    pub fn buying_for_each_case(mut self, segment: &str) -> Result<Self, ModelError> {
        let unknown = || ModelError::UnknownSegment(segment.into());
        let (SegmentIndex(place), whole) = self.named(segment).next().ok_or_else(unknown)?;
        if self.cases.is_empty() {
            return Err(ModelError::NoCases(segment.into()));
        }
        if whole.buyer.is_none() && !self.spans.is_empty() {
            return Err(ModelError::MeasuredTogether(segment.into()));
        }
        if whole.buyer.is_none() {
            let offered = |case: &Case| whole.offered_to(&case.name, |own| Some(own.price));
            let each: Vec<Segment> = self.cases.iter().filter_map(offered).collect();
            self.segments.splice(place..=place, each);
        }
        let rules = std::mem::take(&mut self.rules);
        self.costed().with_rules(rules)
    }

    /// With every cost over this many months. That is needed where one-off and recurring prices meet.
    pub fn over_term(mut self, months: f64) -> Result<Self, ModelError> {
        self.billing.term_months = Some(Billing::checked_term(months)?);
        Ok(self.costed())
    }

    /// Whether the term decides which plan is cheapest.
    pub(crate) fn has_both_kinds(&self) -> bool {
        Price::are_mixed(self.options().map(|own| own.price))
    }

    fn costed(mut self) -> Self {
        let Billing { currency, term_months, .. } = std::mem::take(&mut self.billing);
        self.billing = Billing::new(currency, term_months, self.options().map(|own| own.price));
        let months = self.billing.months().unwrap_or(1.0);
        let options = self.segments.iter_mut().flat_map(|segment| &mut segment.options);
        options.for_each(|option| option.cost = option.price.over(months));
        self
    }

    /// What every plan must obey.
    pub fn rules(&self) -> &[Rule] {
        &self.rules
    }

    /// The names of its cases. Most problems have none.
    pub fn cases(&self) -> impl ExactSizeIterator<Item = &str> {
        self.cases.iter().map(|case| case.name.as_str())
    }

    /// From the device to the server. One that is bought for each case stands here once for each.
    /// Where some were measured together, their options' own samples are zero.
    pub fn segments(&self) -> &[Segment] {
        &self.segments[..self.segments.len() - self.spans.len()]
    }

    pub(crate) fn options(&self) -> impl Iterator<Item = &Choice> + Clone {
        self.segments.iter().flat_map(|segment| &segment.options)
    }

    /// The segments of this name: one, or one for each case.
    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = (SegmentIndex, &Segment)> {
        let all = self.segments.iter().enumerate();
        all.filter(move |own| own.1.name == name).map(|(place, own)| (SegmentIndex(place), own))
    }

    pub(crate) fn case_indices(&self) -> HashMap<&str, CaseIndex> {
        self.cases().zip((0..).map(CaseIndex)).collect()
    }

    /// For each case, the segments that it passes through: its own, and those that have samples for it.
    pub(crate) fn routes(&self) -> Vec<Vec<SegmentIndex>> {
        let (indices, mut routes) =
            (self.case_indices(), vec![Vec::new(); self.cases.len().max(1)]);
        for (segment, place) in self.segments.iter().zip((0..).map(SegmentIndex)) {
            let measured = segment.options.iter().flat_map(|option| &option.by_case);
            let passing: Vec<usize> = match segment.case() {
                Some(buyer) => vec![indices[buyer].0],
                None if segment.options.iter().any(|own| own.general.is_some()) => {
                    (0..routes.len()).collect()
                }
                None => measured.map(|own| indices[own.case.as_str()].0).collect(),
            };
            for case in passing {
                if routes[case].last() != Some(&place) {
                    routes[case].push(place);
                }
            }
        }
        routes
    }

    /// Samples that several cases share count once.
    pub(crate) fn stored_samples(&self) -> u64 {
        let mut seen = HashSet::new();
        let all = self.options().flat_map(Choice::all_samples);
        all.filter(|own| self.cases.is_empty() || seen.insert(Arc::as_ptr(own)))
            .map(|own| own.stored())
            .sum()
    }

    /// The plan with these options' names, one for each segment in order.
    pub(crate) fn select(&self, names: &[impl AsRef<str>]) -> Result<Selection, SolveError> {
        let stated = self.segments();
        if names.len() != stated.len() {
            return Err(SolveError::PlanLength { named: names.len(), segments: stated.len() });
        }
        let found = stated.iter().zip(names).map(|(segment, name)| segment.find(name.as_ref()));
        Ok(Span::complete(&self.spans, &found.collect::<Result<_, _>>()?, stated.len()))
    }

    /// The same, if its delays are known.
    pub(crate) fn select_known(&self, names: &[impl AsRef<str>]) -> Result<Selection, SolveError> {
        let plan = self.select(names)?;
        let mut taken =
            self.spans.iter().map(|own| &self.segments[own.segment.0].options[plan[own.segment].0]);
        match taken.find(|own| own.rests_on(Basis::Unknown)) {
            Some(unknown) => Err(SolveError::Unmeasured(unknown.name.clone())),
            None => Ok(plan),
        }
    }
}

fn cases_named_by(segments: &[Segment]) -> Vec<Case> {
    let names = segments.iter().flat_map(|segment| {
        let measured = segment.options.iter().flat_map(|option| &option.by_case);
        segment
            .buyer
            .iter()
            .chain(measured.filter(|_| segment.buyer.is_none()).map(|own| &own.case))
    });
    let mut seen = HashSet::new();
    let distinct = names.filter(|name| seen.insert(*name));
    distinct.map(|name| Case { name: name.clone(), requirement: None }).collect()
}
