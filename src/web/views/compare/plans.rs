//! The cheapest plan, the safe one, the scenarios and the near misses, in one table.

use yew::prelude::*;

use crate::analysis::assess::Verdict;
use crate::analysis::{CaseStanding, CertifiedPlan};
use crate::model::saved::Scenario;
use crate::model::{Margin, Requirement, Selection};
use crate::numeric::display::confidence;
use crate::report::Names;

use crate::report::conditions::{self, Terms};
use crate::state::Event;
use crate::web::charts::Marked;
use crate::web::controls::{badge, once};
use crate::web::view::View;
use crate::worker::Overview;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Own,
    Safe,
    Picked,
    /// With its place among the scenarios.
    Scenario(usize),
    Alternative,
}

pub struct Row<'a> {
    kind: Kind,
    name: String,
    terms: Terms<'a>,
    /// `None` for a scenario that no longer fits the data.
    plan: Option<Selection>,
    certified: Option<&'a CertifiedPlan>,
    verdict: Option<Verdict>,
    /// Its confidence is for the same limit as that of the plan on show.
    is_comparable: bool,
}

impl Row<'_> {
    pub fn is_alternative(&self) -> bool {
        self.kind == Kind::Alternative
    }

    pub fn mark(&self) -> Option<Marked<'_>> {
        let certified = self.certified.filter(|_| self.is_comparable)?;
        let is_named = !matches!(self.kind, Kind::Alternative | Kind::Picked);
        Some(Marked { name: is_named.then_some(&self.name), certified })
    }
}

pub fn rows<'a>(state: &'a View, overview: &'a Overview, main: Requirement) -> Vec<Row<'a>> {
    let (results, settings) = (&state.results, &state.work.saved.settings);
    let terms = Terms::new(main, settings, overview);
    let charted = state.charted_limit();
    let present = |kind, name: &str, certified: &'a CertifiedPlan| Row {
        kind,
        name: name.into(),
        terms,
        plan: Some(certified.plan.clone()),
        certified: Some(certified),
        verdict: results.assessments.get(&certified.plan).map(|found| found.verdict),
        is_comparable: Some(certified.delay.unwrap_or(main.limit)) == charted,
    };
    let mut rows =
        Vec::from_iter(state.cheapest().map(|own| present(Kind::Own, state.own_name(), own)));
    rows.extend(state.safe().map(|safe| present(Kind::Safe, "Safe", &safe.certified)));
    let is_new = |rows: &[Row], own: &CertifiedPlan| {
        rows.iter().all(|row| row.plan.as_ref() != Some(&own.plan))
    };
    let picked = state.shown().filter(|shown| state.adopted().is_some() && is_new(&rows, shown));
    rows.extend(picked.map(|shown| present(Kind::Picked, "Your pick", shown)));

    let others = state.alternatives().filter(|own| is_new(&rows, own));
    let others: Vec<Row> =
        others.map(|own| present(Kind::Alternative, "Alternative", own)).collect();
    let kept = |(index, scenario): (usize, &'a Scenario)| {
        let (review, asked) = (state.review(scenario), scenario.requirement().ok()?);
        let certified = review.map(|review| &review.certified);
        Some(Row {
            kind: Kind::Scenario(index),
            name: scenario.name.clone(),
            terms: Terms::new(asked, &scenario.settings, overview),
            plan: overview.plan_of(scenario),
            certified,
            verdict: review.and_then(|review| Some(review.assessment.as_ref()?.verdict)),
            is_comparable: Some(certified.and_then(|own| own.delay).unwrap_or(asked.limit))
                == charted,
        })
    };
    rows.extend(state.work.saved.scenarios.iter().enumerate().filter_map(kept));
    rows.extend(others);
    rows
}

fn asked(terms: Terms) -> String {
    let Terms { main, settings, .. } = terms;
    let together = (!main.dependence.is_independent()).then(|| "Under any dependence".to_owned());
    let margin = (settings.margin != Margin::default())
        .then(|| format!("Safe with {}", settings.margin.words()));
    let all = terms
        .figures()
        .chain(together)
        .chain(margin)
        .chain(settings.constraints.iter().map(conditions::constraint));
    all.collect::<Vec<_>>().join(" · ")
}

fn actions(state: &View, row: &Row) -> Html {
    let (plan, name) = (row.plan.clone(), row.name.clone());
    let cost = row.certified.map(|own| state.money(own.cost)).unwrap_or_default();
    let (label, show) = match row.kind {
        Kind::Scenario(index) => {
            (format!("Show the scenario {name}"), state.on(move |_| Event::OpenScenario(index)))
        }
        Kind::Safe => ("Show the safe plan".into(), state.on(|_| Event::ShowSafe)),
        _ => (
            format!("Show the plan that costs {cost}"),
            state.on(move |_| Event::Adopt(plan.clone())),
        ),
    };
    let remove = state.on(move |_| {
        let name = name.clone();
        Event::change(move |saved| saved.scenarios.retain(|scenario| scenario.name != name))
    });
    html! {<>
        if matches!(row.kind, Kind::Scenario(_)) {
            <button class="toggle" aria-label={format!("Remove the scenario {}", row.name)} onclick={once(remove)}>{"Remove"}</button>
        }
        <button class="toggle" aria-label={label} onclick={show}>{"Show"}</button>
    </>}
}

pub fn table(state: &View, overview: &Overview, rows: &[Row]) -> Html {
    let shown = state.shown().map(|shown| &shown.plan);
    let line = |row: &Row| {
        let Terms { main, .. } = row.terms;
        let reached = row.certified.map(|own| {
            let CaseStanding { case, limit, target, .. } = *own.binding_case();
            format!(
                "{}{} within {limit} ms{}",
                if overview.is_estimated(&own.plan) { "An estimated " } else { "" },
                confidence(own.assured(main.dependence), target),
                row.terms.within(case)
            )
        });
        let failure = row
            .certified
            .and_then(|own| own.unmet)
            .map(|unmet| format!("It {}", row.terms.failure(unmet)));
        let differs = match (&row.plan, shown) {
            (None, _) => html! { <span class="miss">{"Its plan no longer fits the data"}</span> },
            (Some(plan), shown) => {
                html! { shown.map(|shown| overview.differences(plan, shown).unwrap_or("The plan on show".into())).unwrap_or_default() }
            }
        };
        let is_scenario = matches!(row.kind, Kind::Scenario(_));
        html! {
            <tr class={(!is_scenario && row.plan.as_ref() == shown).then_some("current")}>
                <th scope="row">{&row.name}<div class="muted">{is_scenario.then(|| asked(row.terms))}</div></th>
                <td>{row.certified.map(|own| state.money(own.cost))}</td>
                <td class="text">{reached}<div class="miss">{failure}</div></td>
                <td class="text">{row.verdict.map(badge)}</td>
                <td class="text wide">{differs}</td>
                <td class="actions">{actions(state, row)}</td>
            </tr>
        }
    };
    html! {
        <table class="plans">
            <thead><tr>
                <th scope="col">{"Plan"}</th><th scope="col">{"Cost"}</th><th scope="col" class="text">{"On the samples"}</th>
                <th scope="col" class="text">{"Verdict"}</th><th scope="col" class="text wide">{"Differs in"}</th>
                <th scope="col" class="actions"><span class="unseen">{"Actions"}</span></th>
            </tr></thead>
            <tbody>{ for rows.iter().map(line) }</tbody>
        </table>
    }
}
