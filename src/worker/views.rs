//! Options and segments, small enough for the page to hold.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::analysis::course::Course;
use crate::analysis::summary::{OptionSummary, bars};
use crate::input::{Dataset, Entry};
use crate::model::{Basis, Billing, CaseSamples, Choice, Price, Problem, Segment, SegmentIndex};

const BARS: usize = 24;
const OUTLINE_BARS: usize = 48;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OptionView {
    pub summary: OptionSummary,
    /// For the cases that have none of their own.
    pub general_price: Option<Price>,
    /// On its segment's axis, and on the whole path's.
    pub bars: String,
    pub outline: String,
    pub course: Option<Course>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SegmentView {
    /// `None` for the options that have no segment yet.
    pub name: Option<String>,
    /// The one case that it is bought for.
    pub buyer: Option<String>,
    /// The delay at which its options' bars end.
    pub end: f64,
    pub options: Vec<OptionView>,
}

pub fn axis_end(entries: &[Entry]) -> f64 {
    let tail = |entry: &Entry| entry.samples.quantile(0.99).unwrap_or(entry.samples.max());
    entries.iter().map(tail).fold(1e-9, f64::max) * 1.15
}

/// It takes one of `prices` for each entry.
pub fn segment_view(
    entries: &[Entry],
    prices: impl Iterator<Item = Option<Price>>,
    billing: &Billing,
    path_end: f64,
) -> SegmentView {
    let end = axis_end(entries);
    let option = |(entry, price): (&Entry, _)| OptionView {
        summary: OptionSummary::new(entry, price, billing),
        general_price: entry.cost,
        bars: bars(&entry.samples, end, BARS),
        outline: bars(&entry.samples, path_end, OUTLINE_BARS),
        course: Course::of(&entry.samples),
    };
    SegmentView {
        name: entries[0].segment.clone(),
        buyer: None,
        end,
        options: entries.iter().zip(prices).map(option).collect(),
    }
}

/// As they were read, with a view for each option in each case.
pub fn rows(dataset: &Dataset, billing: &Billing, path_end: f64) -> Vec<SegmentView> {
    let (groups, mut prices) =
        (dataset.entries.chunk_by(|a, b| a.segment == b.segment), dataset.prices().into_iter());
    groups.map(|entries| segment_view(entries, prices.by_ref(), billing, path_end)).collect()
}

/// The segments whose delays were not read as they stand here: those that were measured together,
/// and those that hold their combinations.
pub fn spanned(problem: &Problem, path_end: f64) -> Vec<SegmentView> {
    let view = |segment: &Segment| {
        let mut entries = Vec::new();
        for choice in &segment.options {
            let (name, option) = (Some(segment.name.clone()), choice.name.clone());
            let named = Entry {
                segment: name,
                option,
                case: segment.buyer.clone(),
                cost: None,
                samples: (),
            };
            entries.extend(choice.general.clone().map(|samples| named.with(samples)));
            let of_case = |own: &CaseSamples| Entry {
                case: Some(own.case.clone()),
                ..named.with(own.samples.clone())
            };
            entries.extend(choice.by_case.iter().map(of_case));
        }
        segment_view(&entries, std::iter::repeat(None), &problem.billing, path_end)
    };
    let is_tied =
        |at: &SegmentIndex| problem.spans.iter().any(|own| own.segment == *at || own.covers(*at));
    (0..problem.segments.len())
        .map(SegmentIndex)
        .filter(is_tied)
        .map(|at| view(&problem.segments[at.0]))
        .collect()
}

/// As plans have them. An option that serves several cases shows a quote if it has one, and else its slowest.
pub fn purchases(problem: &Problem, rows: &[SegmentView]) -> Vec<SegmentView> {
    let mut known = HashMap::new();
    for (segment, view) in
        rows.iter().flat_map(|own| own.options.iter().map(move |view| (own, view)))
    {
        known.insert(
            [segment.name.as_deref(), Some(&view.summary.option), view.summary.case.as_deref()],
            (segment.end, view),
        );
    }
    let purchase = |segment: &Segment| {
        let option = |choice: &Choice| {
            let row =
                |case| known.get(&[Some(segment.name.as_str()), Some(&choice.name), case]).copied();
            let served = choice.by_case.iter().map(|own| Some(own.case.as_str())).chain([None]);
            let rank = |view: &OptionView| {
                (
                    view.summary.basis == Basis::Estimated,
                    view.summary.quote.is_some(),
                    view.summary.p99.unwrap_or(f64::MAX),
                )
            };
            let slowest =
                || served.filter_map(row).reduce(|a, b| if rank(b.1) > rank(a.1) { b } else { a });
            let (end, view) = row(segment.case())
                .filter(|_| segment.buyer.is_some())
                .or_else(slowest)
                .expect("each choice is made from rows");
            let summary = OptionSummary {
                cost: Some(choice.cost),
                price: Some(choice.price),
                ..view.summary.clone()
            };
            (end, OptionView { summary, ..view.clone() })
        };
        let (ends, options): (Vec<f64>, _) = segment.options.iter().map(option).unzip();
        SegmentView {
            name: Some(segment.name.clone()),
            buyer: segment.buyer.clone(),
            end: ends[0],
            options,
        }
    };
    problem.segments.iter().map(purchase).collect()
}
