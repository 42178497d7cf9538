//! What the page knows of the data, which it never holds itself.

use serde::{Deserialize, Serialize};

use super::views::{self, OptionView, SegmentView};
use crate::analysis::first_limit::suggest_limit;
use crate::analysis::summary::OptionSummary;
use crate::input::{Dataset, FileReading, InputError, Note, Probe, Rollout, Unmeasured, condensed};
use crate::model::saved::{Saved, Scenario};
use crate::model::settings::Constraint;
use crate::model::{
    Basis, Billing, Case, CaseIndex, OptionIndex, Place, Price, Problem, Rule, SegmentIndex,
    Selection, Span, Trip,
};
use crate::report::{Names, Pick};

const NAMED_CHANGES: usize = 3;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Overview {
    /// As plans have them, once the data is a problem.
    pub segments: Vec<SegmentView>,
    /// Where that differs: the data as it was read, with a view for each option in each case.
    rows: Option<Vec<SegmentView>>,
    /// The same for segments that were measured together, in place of their rows.
    spanned: Vec<SegmentView>,
    pub spans: Vec<Span>,
    pub trip: Trip,
    pub probes: Vec<Probe>,
    pub cases: Vec<Case>,
    /// For each case, the segments that it passes through.
    pub routes: Vec<Vec<SegmentIndex>>,
    pub rollout: Rollout,
    pub billing: Billing,
    /// Whether one-off and recurring prices meet.
    pub has_both_kinds: bool,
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

impl Overview {
    pub fn new(
        dataset: &Dataset,
        batches: Vec<String>,
        problem: Result<&Problem, &InputError>,
    ) -> Self {
        let (end, whole) = (views::axis_end(&dataset.entries), problem.ok());
        let billing = whole.map_or_else(|| dataset.billing(), |own| own.billing.clone());
        let rows = views::rows(dataset, &billing, end);
        let spanned = whole.map_or(Vec::new(), |problem| views::spanned(problem, end));
        let (segments, rows) =
            match whole.filter(|own| !own.cases.is_empty() || !own.spans.is_empty()) {
                Some(problem) => {
                    (views::purchases(problem, &[&rows[..], &spanned].concat()), Some(rows))
                }
                None => (rows, None),
            };
        Self {
            end,
            segments,
            rows,
            spanned,
            spans: whole.map_or(Vec::new(), |own| own.spans.clone()),
            trip: dataset.trip(),
            probes: dataset.probes(),
            billing,
            cases: whole.map_or(Vec::new(), |own| own.cases.clone()),
            routes: whole.map_or(Vec::new(), Problem::routes),
            rollout: dataset.rollout.clone(),
            has_both_kinds: whole.is_some_and(Problem::has_both_kinds),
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

    /// The segments that are bought.
    pub fn stated(&self) -> &[SegmentView] {
        &self.segments[..self.segments.len() - self.spans.len()]
    }

    /// Where the plan's delays stand, if it takes this option of a segment that was measured with others.
    pub fn combination_with(
        &self,
        plan: &Selection,
        place: Place,
        case: CaseIndex,
    ) -> Option<Place> {
        let mut serving =
            self.spans.iter().filter(|own| self.routes[case.0].contains(&own.segment));
        let (span, mut plan) = (serving.find(|own| own.covers(place.segment))?, plan.clone());
        plan[place.segment] = place.option;
        Some(Place { segment: span.segment, option: span.combination(&plan) })
    }

    /// The data as it was read.
    pub fn listed(&self) -> &[SegmentView] {
        self.rows.as_ref().unwrap_or(&self.segments)
    }

    /// Its delays in one case. Its price is that of [`option`](Self::option).
    pub fn delays_in(&self, Place { segment, option }: Place, case: CaseIndex) -> &OptionView {
        let (usual, case) =
            (self.option(segment, option), self.cases.get(case.0).map(|own| &own.name));
        let is_own = |own: &&SegmentView| own.name == usual.summary.segment;
        let all = if self.spanned.iter().any(|own| is_own(&own)) {
            &self.spanned[..]
        } else {
            self.rows.as_deref().unwrap_or_default()
        };
        let rows = all.iter().filter(is_own);
        let serving = rows.flat_map(|own| &own.options).filter(|own| {
            own.summary.option == usual.summary.option
                && own.summary.case.as_ref().is_none_or(|own| Some(own) == case)
        });
        serving.max_by_key(|own| own.summary.case.is_some()).unwrap_or(usual)
    }

    /// Whether it has the option that a pin or an exclusion names.
    pub fn offers(&self, pin: &Constraint) -> bool {
        let covered = self.segments.iter().filter(|own| {
            own.name.as_ref().is_some_and(|name| pin.covers(name, own.buyer.as_deref()))
        });
        covered.flat_map(|own| &own.options).any(|own| own.summary.option == pin.option)
    }

    /// The first few options that `plan` takes and `from` doesn't, if there are any.
    pub fn differences(&self, plan: &Selection, from: &Selection) -> Option<String> {
        let changed: Vec<_> =
            plan.changes_from(from).filter(|own| own.0 < self.stated().len()).collect();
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
            let chosen = scenario.plan.iter().find(|chosen| {
                Some(&chosen.segment) == segment.name.as_ref()
                    && chosen.case.as_ref().is_none_or(|case| Some(case) == segment.buyer.as_ref())
            });
            Some(chosen?.option.clone())
        };
        self.plan_named(&self.stated().iter().map(name).collect::<Option<Vec<_>>>()?)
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
        let stated = Some(self.stated()).filter(|own| own.len() == names.len())?;
        let plan = stated.iter().zip(names).map(find).collect::<Option<_>>()?;
        Some(Span::complete(&self.spans, &plan, stated.len()))
    }
}

impl Names for Overview {
    fn pick(&self, segment: SegmentIndex, option: OptionIndex) -> Pick {
        let case = self.segments[segment.0].buyer.clone();
        let OptionSummary { segment, option, cost, price, quote, basis, .. } =
            &self.option(segment, option).summary;
        let split = price.filter(|_| self.billing.is_split);
        Pick {
            segment: segment.clone().unwrap_or_default(),
            option: option.clone(),
            case,
            one_off: split.map(|price| price.one_off),
            monthly: split.map(Price::monthly),
            cost: cost.unwrap_or_default(),
            quoted: quote.is_some(),
            estimated: *basis == Basis::Estimated,
        }
    }

    fn cases(&self) -> &[Case] {
        &self.cases
    }

    fn billing(&self) -> &Billing {
        &self.billing
    }

    fn spans(&self) -> &[Span] {
        &self.spans
    }

    fn trip(&self) -> Trip {
        self.trip
    }

    fn has_estimates(&self) -> bool {
        !self.spans.is_empty() && self.options().any(|own| own.basis == Basis::Estimated)
    }

    fn rests_on(&self, plan: &Selection, case: CaseIndex, basis: Basis) -> bool {
        let mut taken = self
            .spans
            .iter()
            .map(|own| own.segment)
            .filter(|own| self.routes[case.0].contains(own));
        taken.any(|segment| {
            self.delays_in(Place { segment, option: plan[segment] }, case).summary.basis == basis
        })
    }

    fn rules(&self) -> &[Rule] {
        &self.rules
    }
}
