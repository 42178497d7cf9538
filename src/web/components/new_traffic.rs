//! What to expect on new traffic, and the plans that do better there.

use yew::prelude::*;

use super::card::card;
use super::fields::{Picks, file_button};
use crate::analysis::assess::Verdict;
use crate::analysis::{CertifiedPlan, Standing};
use crate::input::listed;
use crate::model::Requirement;
use crate::numeric::display::estimate;
use crate::numeric::display::{confidence, counted, exact_percent, money, significant};
use crate::report::{Answer, Names, NewData};
use crate::state::{Check, Event, Purpose};
use crate::web::view::View;
use crate::worker::{Checked, Overview};

const LISTED_OPTIONS: usize = 6;

pub fn badge(verdict: Verdict) -> Html {
    let (class, sign) = if verdict == Verdict::Safe { ("good", "✓ ") } else { ("warn", "! ") };
    html! { <span class={classes!("badge", class)}><span aria-hidden="true">{sign}</span>{verdict.label()}</span> }
}

pub fn is_assessing(state: &View) -> bool {
    state.is_solving() || state.is_on(|purpose| matches!(purpose, Purpose::Assess(_)))
}

/// The figure on the samples never stands alone: there is a verdict, or word that there is none.
pub fn beside_headline(state: &View, answer: &Answer) -> Html {
    let content = match &answer.new_data {
        Some(new) => html! {<>{badge(new.verdict)}<span>{new.expectation()}</span></>},
        None if is_assessing(state) => html! {<>
            <span>{"New traffic usually does worse than the samples. Working out by how much…"}</span>
            <progress aria-label="Assessment" max="1" value={state.results.assessing.to_string()} />
        </>},
        None => {
            html! { <span>{"New traffic usually does worse than the samples, and this plan has not been assessed for it."}</span> }
        }
    };
    let new = answer.new_data.as_ref();
    html! {<>
        <p class="outlook" data-testid="outlook" data-verdict={new.map(|new| new.verdict.label())}>{content}</p>
        <p data-testid="room">{new.and_then(|new| new.room(answer.limit_ms, answer.target))}</p>
        if let Some(warning) = new.and_then(NewData::unjudged_drift) { <p class="caution">{warning}</p> }
    </>}
}

fn choice(
    state: &View,
    names: &[&str],
    certified: &CertifiedPlan,
    cheapest: &CertifiedPlan,
    requirement: Requirement,
) -> Html {
    let plan = certified.plan.clone();
    let is_shown = state.shown().is_some_and(|shown| shown.plan == plan);
    let extra = (certified.cost > cheapest.cost && cheapest.cost > 0.0)
        .then(|| format!(" +{}%", significant(100.0 * (certified.cost / cheapest.cost - 1.0), 2)));
    let assessment = state.results.assessments.get(&plan);
    let outlook = assessment.map_or(
        if is_assessing(state) {
            "New traffic: working…".into()
        } else {
            "New traffic: not assessed".into()
        },
        |found| format!("About {} on new traffic", estimate(found.confidence)),
    );
    html! {
        <button class="choice" aria-pressed={is_shown.to_string()} onclick={state.on(move |_| Event::Adopt(Some(plan.clone())))}>
            <span class="name">{names.join(" · ")}</span>
            <span class="cost">{money(certified.cost)}<small>{extra}</small></span>
            <span>{format!("{} on the samples", confidence(certified.assured(requirement.dependence), requirement.target))}</span>
            <span>{outlook}</span>
            { assessment.map(|found| badge(found.verdict)) }
        </button>
    }
}

/// The cheapest plan and the safe one, side by side.
pub fn choices(state: &View, requirement: Requirement) -> Option<Html> {
    let (cheapest, results) = (
        state.cheapest().filter(|_| !state.is_solving() && state.has_cost_goal())?,
        &state.results,
    );
    let safest = results.safest.as_ref();
    let safest = safest.map(|certified| {
        (if state.recommended().is_some() { "Safe" } else { "Safest found" }, certified)
    });
    let first = if state.is_proven_cheapest() { "Cheapest" } else { "Search's answer" };
    let mut groups: Vec<(Vec<&str>, &CertifiedPlan)> = Vec::new();
    for (name, certified) in [(first, cheapest)].into_iter().chain(safest) {
        match groups.iter_mut().find(|(_, known)| known.plan == certified.plan) {
            Some((names, _)) => names.push(name),
            None => groups.push((vec![name], certified)),
        }
    }
    let is_seeking = safest.is_none() && is_assessing(state);
    let cards = groups
        .iter()
        .map(|(names, certified)| choice(state, names, certified, cheapest, requirement));
    (groups.len() > 1 || is_seeking).then(|| html! {
        <div class="choices" role="group" aria-label="Plans to choose from">
            { for cards }
            if is_seeking { <p class="choice pending">{"Looking for a plan that is safe on new traffic…"}</p> }
        </div>
    })
}

fn checked(
    found: &Checked,
    check: &Check,
    overview: &Overview,
    requirements: &[Requirement],
) -> Html {
    let outcome = |(standing, asked): (&Standing, &Requirement)| {
        let reached = confidence(standing.assured(requirements[0].dependence), asked.target);
        let verdict = if standing.meets { "meets" } else { "misses" };
        html! { <p><strong>{format!("On the new measurements this plan delivers {reached} within {} ms, which {verdict} your {}.", asked.limit, exact_percent(asked.target))}</strong></p> }
    };
    let unmeasured = listed(
        found.unmeasured.iter().map(|&segment| overview.pick(segment, check.plan[segment]).segment),
    );
    html! {<>
        { for found.standings.iter().zip(requirements).map(outcome) }
        <ul class="muted">
            if let Some(count) = found.fewest_samples { <li>{format!("That rests on {} or more per option.", counted(count, "new sample"))}</li> }
            if !found.unmeasured.is_empty() { <li>{format!("The old samples stand in for {unmeasured}, where the new data lacks the chosen option.")}</li> }
            { for found.notes.iter().map(|note| html! { <li>{note.to_string()}</li> }) }
        </ul>
    </>}
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let new = state.answer().and_then(|answer| answer.new_data);
    let to_measure: Vec<String> = new.iter().flat_map(|new| new.to_measure()).collect();
    let check = state
        .results
        .check
        .as_ref()
        .filter(|check| state.shown().is_some_and(|shown| shown.plan == check.plan));
    let outcome = check.map(|check| match &check.outcome {
        None => html! { <p>{"Reading…"}</p> },
        Some(Ok(found)) => checked(found, check, overview, &[&[requirement][..], &state.work.saved.settings.also].concat()),
        Some(Err(error)) => html! { <ul class="problem" role="alert">{ for error.faults.iter().map(|fault| html! { <li>{fault.to_string()}</li> }) }</ul> },
    });
    let body = html! {
        <div class="columns">
            <div>
                if let Some(new) = &new {
                    <p>{badge(new.verdict)}</p>
                    <p>{new.expectation()}{" "}{new.reason()}</p>
                    { for new.further().map(|line| html! { <p>{line}</p> }) }
                    <p>{new.drift()}</p>
                    if let Some(warning) = new.correlation_warning() { <p class="caution">{warning}</p> }
                    if !to_measure.is_empty() {
                        <h3>{"What to measure next"}</h3>
                        <ul data-testid="measure-next">
                            { for to_measure.iter().take(LISTED_OPTIONS).map(|line| html! { <li>{line}</li> }) }
                            if to_measure.len() > LISTED_OPTIONS { <li>{format!("…and {}", counted((to_measure.len() - LISTED_OPTIONS) as u64, "more option"))}</li> }
                        </ul>
                    }
                } else {
                    <p class="muted">{ if is_assessing(state) { "Working out how the plan will do…" } else { "There is no assessment of this plan." } }</p>
                }
                <p class="muted">{"The estimate comes from solving the problem again many times, each on part of the samples, and testing each answer on the rest. Where delays drift, it allows for worse than the slowest stretch. “Very likely” means 19 times in 20, if nothing happens later that the measurements gave no sign of."}</p>
            </div>
            <div class="check" data-testid="check">
                <h3>{"Check against new measurements"}</h3>
                <p class="muted">{"The best test is traffic that the search has never seen. Your data stays as it is."}</p>
                if state.shown().is_some() {
                    <p class="buttons">
                        { file_button("Choose new measurements", "", Picks::Files, state.on(Event::CheckAgainst)) }
                        { file_button("Or a folder", "", Picks::Folder, state.on(Event::CheckAgainst)) }
                    </p>
                }
                <div aria-live="polite">{outcome}</div>
            </div>
        </div>
    };
    card("new-traffic", "On new traffic", body)
}
