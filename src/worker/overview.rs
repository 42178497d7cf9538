//! What the page knows of the data, which it never holds itself.

use serde::{Deserialize, Serialize};

use crate::analysis::course::Course;
use crate::analysis::plan_detail::delay_at;
use crate::analysis::summary::{OptionSummary, bars};
use crate::input::{Dataset, Entry, FileReading, InputError, Note, Unmeasured, condensed};
use crate::input::{Saved, Scenario};
use crate::model::{OptionIndex, Problem, Rule, SegmentIndex, Selection, limits};
use crate::numeric::decimal;
use crate::report::{Names, Pick};

const NAMED_CHANGES: usize = 3;
const BARS: usize = 24;
const OUTLINE_BARS: usize = 48;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct OptionView {
    pub summary: OptionSummary,
    /// On its segment's axis, and on the whole path's.
    pub bars: String,
    pub outline: String,
    pub course: Option<Course>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct SegmentView {
    /// `None` for the options that have no segment yet.
    pub name: Option<String>,
    /// The delay at which its options' bars end.
    pub end: f64,
    pub options: Vec<OptionView>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    pub segments: Vec<SegmentView>,
    /// The delay at which all outlines end.
    pub end: f64,
    pub rules: Vec<Rule>,
    pub notes: Vec<Note>,
    pub files: Vec<FileReading>,
    /// For each file, the batch that it came in.
    pub batches: Vec<String>,
    /// The work's name, if a link gave one.
    pub name: Option<String>,
    pub unmeasured: Vec<Unmeasured>,
    pub saved: Option<Saved>,
    pub stored_samples: u64,
    /// A limit that leaves a real choice, or why the data is not yet a problem.
    pub suggested_limit: Result<f64, InputError>,
}

fn axis_end(entries: &[Entry]) -> f64 {
    let tail = |entry: &Entry| entry.samples.quantile(0.99).unwrap_or(entry.samples.max());
    entries.iter().map(tail).fold(1e-9, f64::max) * 1.15
}

pub fn segment_view(entries: &[Entry], path_end: f64) -> SegmentView {
    let end = axis_end(entries);
    let option = |entry: &Entry| OptionView {
        summary: entry.into(),
        bars: bars(&entry.samples, end, BARS),
        outline: bars(&entry.samples, path_end, OUTLINE_BARS),
        course: Course::of(&entry.samples),
    };
    SegmentView {
        name: entries[0].segment.clone(),
        end,
        options: entries.iter().map(option).collect(),
    }
}

/// Between what the fastest and the cheapest plan need for 99%, in round digits.
fn suggest_limit(problem: &Problem) -> f64 {
    let delay_of_least = |key: &dyn Fn(&crate::model::Choice) -> f64| {
        let least = |segment: &crate::model::Segment| {
            (0..segment.options.len())
                .min_by(|&a, &b| key(&segment.options[a]).total_cmp(&key(&segment.options[b])))
        };
        let plan: Selection = problem.segments.iter().filter_map(least).map(OptionIndex).collect();
        delay_at(&problem.samples(&plan), 0.01)
    };
    let fast = delay_of_least(&|option| option.samples.quantile(0.995).unwrap_or(f64::MAX));
    let cheap = delay_of_least(&|option| option.cost).max(fast);
    let limit = (fast + 0.4 * (cheap - fast)).clamp(1e-6, limits::LONGEST_LIMIT_MS);
    let places = if cheap - fast > limit / 5.0 { 1 } else { 2 } - limit.log10().floor() as i32;
    decimal::shift((decimal::shift(limit, places) - 1e-4).ceil(), -places)
}

impl Overview {
    pub fn new(
        dataset: &Dataset,
        batches: Vec<String>,
        problem: Result<&Problem, &InputError>,
    ) -> Self {
        let end = axis_end(&dataset.entries);
        Self {
            end,
            segments: dataset
                .entries
                .chunk_by(|a, b| a.segment == b.segment)
                .map(|entries| segment_view(entries, end))
                .collect(),
            rules: dataset.plain_rules(),
            notes: condensed(&dataset.notes),
            files: dataset.files.clone(),
            batches,
            name: dataset.name.clone(),
            unmeasured: dataset.unmeasured.clone(),
            saved: dataset.saved.clone(),
            stored_samples: dataset.entries.iter().map(|entry| entry.samples.stored()).sum(),
            suggested_limit: problem.map(suggest_limit).map_err(Clone::clone),
        }
    }

    pub fn options(&self) -> impl Iterator<Item = &OptionSummary> {
        self.segments.iter().flat_map(|segment| &segment.options).map(|option| &option.summary)
    }

    pub fn option(&self, segment: SegmentIndex, option: OptionIndex) -> &OptionView {
        &self.segments[segment.0].options[option.0]
    }

    /// The first few options that `plan` takes and `from` doesn't, if there are any.
    pub fn differences(&self, plan: &Selection, from: &Selection) -> Option<String> {
        let changed: Vec<_> = plan.changes_from(from).collect();
        let named = changed
            .iter()
            .take(NAMED_CHANGES)
            .map(|&segment| self.pick(segment, plan[segment]).label());
        let more = (changed.len() > NAMED_CHANGES)
            .then(|| format!("and {} more", changed.len() - NAMED_CHANGES));
        named.chain(more).reduce(|all, next| format!("{all} · {next}"))
    }

    /// `None` unless it still names one option for each segment.
    pub fn plan_of(&self, scenario: &Scenario) -> Option<Selection> {
        let name = |segment: &SegmentView| {
            let chosen =
                scenario.plan.iter().find(|chosen| Some(&chosen.segment) == segment.name.as_ref());
            Some(chosen?.option.clone())
        };
        self.plan_named(&self.segments.iter().map(name).collect::<Option<Vec<_>>>()?)
    }

    /// The plan with these options' names, if there is one.
    pub fn plan_named(&self, names: &[String]) -> Option<Selection> {
        let find = |(segment, name): (&SegmentView, &String)| {
            segment
                .options
                .iter()
                .position(|option| option.summary.option == *name)
                .map(OptionIndex)
        };
        self.segments
            .iter()
            .zip(names)
            .map(find)
            .collect::<Option<_>>()
            .filter(|_| names.len() == self.segments.len())
    }
}

impl Names for Overview {
    fn pick(&self, segment: SegmentIndex, option: OptionIndex) -> Pick {
        let OptionSummary { segment, option, cost, quote, .. } =
            &self.option(segment, option).summary;
        Pick {
            segment: segment.clone().unwrap_or_default(),
            option: option.clone(),
            cost: cost.unwrap_or_default(),
            quoted: quote.is_some(),
        }
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }
}
