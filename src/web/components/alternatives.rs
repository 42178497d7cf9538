//! Near-best plans, and how the search got there.

use yew::prelude::*;

use super::card;
use crate::analysis::Rated;
use crate::job::{Status, Trial};
use crate::model::Requirement;
use crate::report::Names;
use crate::web::charts::search_chart;
use crate::web::state::{Action, Purpose, State};
use crate::words::{confidence, grouped, money, significant};
use crate::workbench::Overview;

const NAMED_CHANGES: usize = 4;

pub fn differences(overview: &Overview, plan: &[usize], from: &[usize]) -> String {
    let changed: Vec<usize> =
        (0..plan.len()).filter(|&segment| plan[segment] != from[segment]).collect();
    let named =
        changed.iter().take(NAMED_CHANGES).map(|&segment| overview.pick(segment, plan[segment]));
    let named: Vec<String> =
        named.map(|pick| format!("{}: {}", pick.segment, pick.option)).collect();
    named.join(" · ")
        + &if changed.len() > NAMED_CHANGES {
            format!(" · and {} more", changed.len() - NAMED_CHANGES)
        } else {
            String::new()
        }
}

fn show(state: &State, rated: &Rated, what: &str) -> Html {
    let plan = rated.plan.clone();
    html! { <button class="toggle" aria-label={format!("Show {what}")} onclick={state.on(move |_| Action::Adopt(Some(plan.clone())))}>{"Show"}</button> }
}

fn shortlist(state: &State, overview: &Overview, requirement: Requirement) -> Option<Html> {
    let (shown, results) = (state.shown()?, &state.results);
    let listed =
        results.solution.as_ref()?.log.shortlist.iter().filter_map(|plan| results.rated.get(plan));
    let others = listed.filter(|rated| state.cheapest().is_none_or(|own| own.plan != rated.plan));
    let plans: Vec<&Rated> = state
        .cheapest()
        .into_iter()
        .chain(others)
        .filter(|rated| rated.feasible && rated.plan != shown.plan)
        .collect();
    let row = |rated: &&Rated| {
        html! {
            <tr>
                <th scope="row">{differences(overview, &rated.plan, &shown.plan)}</th>
                <td>{money(rated.cost)}</td>
                <td>{confidence(rated.assured(requirement.dependence), requirement.target)}</td>
                <td class="actions">{show(state, rated, &format!("the plan that costs {}", money(rated.cost)))}</td>
            </tr>
        }
    };
    (!plans.is_empty()).then(|| html! {
        <table data-testid="shortlist">
            <caption>{"The cheapest other plans that the search met"}</caption>
            <thead><tr><th scope="col">{"Differs in"}</th><th scope="col">{"Cost"}</th><th scope="col">{"On the samples"}</th><th scope="col" class="actions"><span class="unseen">{"Show"}</span></th></tr></thead>
            <tbody>{ for plans.iter().map(row) }</tbody>
        </table>
    })
}

fn trial(state: &State, trial: &Trial, requirement: Requirement) -> Html {
    let label = trial.method.label();
    let cells = match &trial.outcome {
        Err(reason) => {
            html! { <td colspan="6" class="text muted">{format!("Not run: {reason}.")}</td> }
        }
        Ok(outcome) => {
            let standing = match outcome.status {
                Status::Optimal => "Proven cheapest",
                Status::Feasible => "Meets the target",
                Status::Infeasible => "No plan exists",
                _ if outcome.best.is_some() => "Misses the target",
                _ => "No plan found",
            };
            let best = outcome.best.as_ref();
            html! {<>
                <td>{best.map(|best| money(best.cost))}</td>
                <td>{best.map(|best| confidence(best.assured(requirement.dependence), requirement.target))}</td>
                <td class={classes!("text", (!outcome.status.has_plan()).then_some("miss"))}>{standing}{outcome.timed_out.then_some(", out of time")}</td>
                <td class="wide">{(outcome.evaluations > 0).then(|| grouped(outcome.evaluations))}</td>
                <td class="wide">{significant(trial.seconds.max(0.001), 2)}{" s"}</td>
                <td class="actions">{best.map(|best| show(state, best, &format!("{label}'s plan")))}</td>
            </>}
        }
    };
    html! { <tr><th scope="row">{label}</th>{cells}</tr> }
}

pub fn view(state: &State, overview: &Overview, requirement: Requirement) -> Html {
    let is_comparing = state.is_on(|purpose| *purpose == Purpose::Compare);
    let none = if state.is_solving() {
        "Searching…"
    } else {
        "The search met no other plan that meets the target."
    };
    let body = html! {<>
        <div class="columns">
            <div>{ shortlist(state, overview, requirement).unwrap_or(html! { <p class="muted">{none}</p> }) }</div>
            <div>
                { search_chart(state) }
                <p class="buttons on-screen">
                    <button disabled={is_comparing || state.is_solving()} onclick={state.on(|_| Action::Compare)}>{ if is_comparing { "Comparing…" } else { "Compare methods" } }</button>
                    <span class="muted">{"Runs each of the paper's methods on your data."}</span>
                </p>
            </div>
        </div>
        if !state.results.trials.is_empty() {
            <table data-testid="comparison">
                <caption>{"Each method's plan, with its real confidence on the samples"}</caption>
                <thead><tr>
                    <th scope="col">{"Method"}</th><th scope="col">{"Cost"}</th><th scope="col">{"Confidence"}</th><th scope="col" class="text">{"Result"}</th>
                    <th scope="col" class="wide">{"Evaluations"}</th><th scope="col" class="wide">{"Time"}</th><th scope="col" class="actions"><span class="unseen">{"Show"}</span></th>
                </tr></thead>
                <tbody>{ for state.results.trials.iter().map(|found| trial(state, found, requirement)) }</tbody>
            </table>
        }
    </>};
    card("alternatives", "Alternatives, and the search", body)
}
