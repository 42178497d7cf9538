//! The answer as a sentence, and what stands beside it.

use yew::prelude::*;

use super::{new_traffic, recommendation};
use crate::analysis::advice::Advice;
use crate::job::{Stage, Status};
use crate::model::Requirement;
use crate::model::settings::Constraint;
use crate::numeric::display::{confidence, counted, exact_percent, money};
use crate::report::sentences::{cost_change, too_lossy};
use crate::report::{Answer, conditions};
use crate::state::{Event, Export, Purpose};
use crate::web::view::View;
use crate::worker::Overview;

fn activity(state: &View) -> Option<String> {
    let solution = state.results.solution.as_ref();
    if state.is_solving() {
        return Some(match solution.map_or(Stage::Searching, |solution| solution.stage) {
            Stage::Searching => solution.map_or("Searching…".into(), |found| {
                format!("Searching: {} tried…", counted(found.evaluations, "plan"))
            }),
            Stage::Improving => "Improving the plan…".into(),
            Stage::Proving => "Proving it cheapest…".into(),
        });
    }
    let label = |purpose: &Purpose| match purpose {
        Purpose::Advise => Some("Looking for what would work…"),
        Purpose::Compare => Some("Comparing methods…"),
        Purpose::SolveFree(_) => Some("Solving without your pins…"),
        Purpose::Assess(_) => Some("Judging plans on new traffic…"),
        Purpose::Rivals => Some("Working out break-even prices…"),
        Purpose::Review(_) => Some("Judging scenarios…"),
        Purpose::Frontier => Some("Refining the frontier…"),
        _ => None,
    };
    state.purposes().find_map(label).map(str::to_owned)
}

fn controls(state: &View, answer: Option<&Answer>) -> Html {
    let export = |label: &str, what: Export| html! { <button disabled={answer.is_none_or(|answer| answer.plan.is_empty())} onclick={state.on(move |_| Event::Export(what))}>{label}</button> };
    let seconds = state.work.saved.settings.time_limit * 6.0;
    let longer =
        state.on(move |_| Event::change(move |saved| saved.settings.time_limit = seconds.min(1e6)));
    html! {
        <div class="controls">
            <div class="progress">
                if let Some(text) = activity(state) {
                    <span class="spinner" aria-hidden="true" />{text}
                    <button onclick={state.on(|_| Event::Stop)}>{"Stop"}</button>
                } else if state.results.stopped {
                    {"Stopped."}<button onclick={state.on(|_| Event::Resume)}>{"Run again"}</button>
                } else if answer.is_some_and(|answer| answer.timed_out) {
                    {"The time limit ended the search."}<button onclick={longer}>{format!("Search for {seconds} s")}</button>
                }
            </div>
            <div class="buttons">{export("Plan as CSV", Export::Csv)}{export("Plan as JSON", Export::Json)}{export("Print report", Export::Print)}</div>
        </div>
    }
}

fn advice(state: &View, advice: &Advice, requirement: Requirement) -> Html {
    let found = if advice.proven { "" } else { " found" };
    let target = advice.best_target.filter(|&target| target < requirement.target).map(|target| html! {
        <li>
            <span>{format!("The best confidence{found} within {} ms is ", requirement.limit)}<strong>{exact_percent(target)}</strong>{"."}</span>
            <button onclick={state.on(move |_| Event::change(move |saved| saved.target = Some(target)))}>{format!("Use {}", exact_percent(target))}</button>
        </li>
    });
    let limit = advice.least_limit_ms.map(|limit| html! {
        <li>
            <span>{format!("The smallest limit{found} that meets {} is ", exact_percent(requirement.target))}<strong>{format!("{limit} ms")}</strong>{"."}</span>
            <button onclick={state.on(move |_| Event::change(move |saved| saved.limit_ms = Some(limit)))}>{format!("Use {limit} ms")}</button>
        </li>
    });
    html! { <ul class="advice">{target}{ limit.unwrap_or(html! { <li>{too_lossy(advice.proven)}</li> }) }</ul> }
}

/// The pins and exclusions, and what they cost against the free optimum.
fn what_if(state: &View, answer: Option<&Answer>, requirement: Requirement) -> Option<Html> {
    let constraints = Some(&state.work.saved.settings.constraints).filter(|all| !all.is_empty())?;
    let chip = |constraint: &Constraint| {
        let text = conditions::constraint(constraint);
        let lifted = constraint.clone();
        let lift = state.on(move |_| {
            let lifted = lifted.clone();
            Event::change(move |saved| saved.settings.constraints.retain(|other| *other != lifted))
        });
        html! { <button class="chip" aria-label={format!("Remove: {text}")} onclick={lift}>{text}<span aria-hidden="true">{" ×"}</span></button> }
    };
    let free = state.results.free.as_ref().and_then(|free| {
        Some((free.best.as_ref().filter(|best| best.is_feasible())?, free.status))
    });
    let change =
        free.filter(|_| state.has_cost_goal()).zip(answer).map(|((free, status), answer)| {
            let name = if status == Status::Optimal {
                "the cheapest plan without them"
            } else {
                "the best plan found without them"
            };
            let reached = confidence(free.assured(requirement.dependence), requirement.target);
            match answer.cost.filter(|_| answer.status.has_plan()) {
                Some(cost) => format!(
                    "{}, and {} on the samples against its {reached}.",
                    cost_change(cost, free.cost, name),
                    answer.shown_confidence()
                ),
                None => {
                    format!("Without them, a plan for {} delivers {reached}.", money(free.cost))
                }
            }
        });
    Some(
        html! { <div class="what-if" data-testid="what-if"><span class="buttons">{ for constraints.iter().map(chip) }</span><p>{change}</p></div> },
    )
}

fn cautions(all: &[String]) -> Option<Html> {
    const MOST_SHOWN: usize = 5;
    let more = all.len().saturating_sub(MOST_SHOWN) as u64;
    (!all.is_empty()).then(|| {
        html! {
            <ul class="cautions" data-testid="cautions" aria-label="What this answer rests on">
                { for all.iter().take(MOST_SHOWN).map(|caution| html! { <li>{caution}</li> }) }
                if more > 0 { <li>{format!("And {} under Data.", counted(more, "more note"))}</li> }
            </ul>
        }
    })
}

fn findings(state: &View, answer: &Answer, requirement: Requirement) -> Html {
    let is_constrained = !state.work.saved.settings.constraints.is_empty();
    let is_other = answer.replaced_cost.is_some() || state.adopted().is_some();
    html! {<>
        <p class="headline">{answer.headline()}</p>
        if answer.status.has_plan() || is_other {
            if !answer.also.is_empty() {
                <ul data-testid="requirements">{ for answer.requirements().into_iter().map(|line| html! { <li>{line}</li> }) }</ul>
            }
            { new_traffic::beside_headline(state, answer) }
            <p class="muted" data-testid="dependence">{answer.other_dependence()}</p>
        }
        <p class="facts">
            if let Some(proof) = answer.proof() {
                <span class={classes!("badge", matches!(answer.status, Status::Optimal).then_some("good"))} data-testid="proof">
                    {proof}{ if is_constrained && !is_other { " with your pins and exclusions" } else { "" } }
                </span>
            }
            if is_other {
                <button class="quiet" onclick={state.on(|_| Event::Adopt(None))}>{"Back to the search's answer"}</button>
            }
        </p>
        { cautions(&answer.quotes().into_iter().chain(answer.cautions.iter().cloned()).collect::<Vec<_>>()).unwrap_or_default() }
        if !answer.conflict.is_empty() {
            <div data-testid="conflict">
                <p>{"No plan meets even this much, and no smaller set conflicts:"}</p>
                <ul>{ for answer.conflict.iter().map(|condition| html! { <li>{condition}</li> }) }</ul>
            </div>
        }
        { answer.advice.as_ref().map(|found| advice(state, found, requirement)).unwrap_or_default() }
    </>}
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let is_solving = state.is_solving();
    // That no plan has been found yet is no finding.
    let answer = state.answer().filter(|answer| {
        answer.status != Status::NotFound
            || !is_solving && (!state.results.cut_short || !answer.plan.is_empty())
    });
    let plan = answer.as_ref().filter(|answer| answer.status.has_plan());
    let content = match (&answer, &state.results.refused) {
        (_, Some(reason)) => {
            html! { <p class="headline refused" role="alert">{format!("This can't be run: {reason}.")}</p> }
        }
        (Some(answer), _) => findings(state, answer, requirement),
        (None, _) if state.results.cut_short => {
            html! { <p class="headline waiting">{"Stopped before any plan was found."}</p> }
        }
        (None, _) => {
            html! { <p class="headline waiting">{format!("Looking for a plan that delivers {} of packets within {} ms…", exact_percent(requirement.target), requirement.limit)}</p> }
        }
    };
    html! {
        <section class="card answer" id="answer" aria-labelledby="answer-title">
            <h2 id="answer-title">{"Answer"}</h2>
            { recommendation::view(state, overview, requirement).unwrap_or_default() }
            <div data-testid="result" aria-live="polite" aria-busy={(is_solving || state.is_reading()).to_string()}
                data-status={answer.as_ref().map(|answer| answer.status.name())}
                data-limit={answer.as_ref().map(|_| requirement.limit.to_string())}
                data-cost={plan.and_then(|plan| plan.cost).map(|cost| cost.to_string())}
                data-confidence={plan.and_then(|plan| plan.confidence).map(|value| value.to_string())}>
                {content}
            </div>
            { what_if(state, answer.as_ref(), requirement).unwrap_or_default() }
            { new_traffic::choices(state, requirement).unwrap_or_default() }
            { controls(state, answer.as_ref()) }
        </section>
    }
}
