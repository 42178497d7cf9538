//! The search in the paper's terms: its progress, DDALS's other outputs, and the other methods.

use yew::prelude::*;

use crate::analysis::CertifiedPlan;
use crate::job::{Status, Trial};
use crate::model::Requirement;
use crate::numeric::display::{confidence, estimate, grouped, significant};
use crate::state::{Event, Purpose};
use crate::web::charts::search_chart;
use crate::web::view::View;

fn show(state: &View, certified: &CertifiedPlan, what: &str) -> Html {
    let plan = certified.plan.clone();
    html! { <button class="toggle" aria-label={format!("Show {what}")} onclick={state.on(move |_| Event::Adopt(Some(plan.clone())))}>{"Show"}</button> }
}

fn trial(state: &View, trial: &Trial, requirement: Requirement) -> Html {
    let label = trial.method.label();
    let cells = match &trial.outcome {
        Err(reason) => {
            html! { <td colspan="6" class="text muted">{format!("Not run: {reason}.")}</td> }
        }
        Ok(outcome) => {
            let standing = match outcome.status {
                Status::Optimal if !state.has_cost_goal() => "Proven best",
                Status::Optimal => "Proven cheapest",
                Status::Feasible => "Meets the target",
                Status::Infeasible => "No plan exists",
                _ if outcome.best.is_some() => "Misses the target",
                _ => "No plan found",
            };
            let best = outcome.best.as_ref();
            html! {<>
                <td>{best.map(|best| state.money(best.cost))}</td>
                <td>{best.map(|best| confidence(best.assured(requirement.dependence), best.binding_case().target))}</td>
                <td class={classes!("text", (!outcome.status.has_plan()).then_some("miss"))}>{standing}{outcome.timed_out.then_some(", out of time")}</td>
                <td class="wide">{(outcome.evaluations > 0).then(|| grouped(outcome.evaluations))}</td>
                <td class="wide">{significant(trial.seconds.max(0.001), 2)}{" s"}</td>
                <td class="actions">{best.map(|best| show(state, best, &format!("{label}'s plan")))}</td>
            </>}
        }
    };
    html! { <tr><th scope="row">{label}</th>{cells}</tr> }
}

/// V1 and V2, the paper's own way of allowing for new traffic.
fn cautious_outputs(state: &View, requirement: Requirement) -> Option<Html> {
    let results = &state.results;
    let outputs =
        ["DDALS V1", "DDALS V2"].into_iter().zip(&results.solution.as_ref()?.log.enhanced);
    let line = |(name, plan)| {
        let found = results.certified.get(plan).filter(|found| found.is_feasible())?;
        let later = results.assessments.get(plan).map(|new| {
            format!(", and about {} on steady new traffic", estimate(new.outlooks[0].confidence))
        });
        let reached = confidence(found.main.confidence.low, requirement.target);
        Some(
            html! { <p>{format!("{name} costs {}, with {reached} on the samples{}. ", state.money(found.cost), later.unwrap_or_default())}{show(state, found, name)}</p> },
        )
    };
    Some(outputs.filter_map(line).collect())
}

pub fn view(state: &View, requirement: Requirement) -> Html {
    let (is_comparing, answer) =
        (state.is_on(|purpose| *purpose == Purpose::Compare), state.answer());
    html! {<>
        <div class="pair">
            <div>{ search_chart(state) }</div>
            <div>
                <p>{"The usual method, Auto, starts from DDALS's plan. It improves that, and then proves by branch and bound that nothing cheaper will do."}</p>
                <p>{answer.filter(|answer| answer.replaced_cost.is_none()).and_then(|answer| answer.saving_over_ddals())}</p>
                { cautious_outputs(state, requirement) }

                <p class="buttons on-screen">
                    <button disabled={is_comparing || state.is_solving()} onclick={state.on(|_| Event::Compare)}>{ if is_comparing { "Comparing…" } else { "Compare methods" } }</button>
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
    </>}
}
