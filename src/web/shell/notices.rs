//! What changes the answer's meaning, and the ways out of a dead end.

use yew::prelude::*;

use crate::analysis::assess::Verdict;
use crate::analysis::ways_out::WayOut;
use crate::input::{BY_FILE, Overrides, ROUND_TRIPS};
use crate::model::saved::SAFE_MEANS_MARGIN;
use crate::model::settings::{Constraint, Method};
use crate::model::{Condition, SolveError};
use crate::numeric::display::counted;
use crate::project::Edit;
use crate::report::{Answer, conditions};
use crate::state::{Event, Purpose, Showing, Tab};
use crate::web::controls::once;
use crate::web::view::View;
use crate::worker::Overview;

const MOST_CAUTIONS: usize = 3;

fn way_buttons(state: &View, answer: &Answer, ways: &[WayOut]) -> Html {
    let button = |way: &WayOut| {
        let (label, way) = (format!("Use {}", answer.terms().way_out(way)), way.clone());
        html! { <button onclick={once(state.on(move |_| Event::TakeWayOut(way.clone())))}>{label}</button> }
    };
    ways.iter().map(button).collect()
}

fn conflict(state: &View, answer: &Answer) -> Html {
    let member = |&condition: &Condition| {
        let name = answer.terms().name(condition);
        let remove = match condition {
            Condition::Pin(index) => Some(state.lift(&answer.settings.constraints[index])),
            Condition::Rule(index) => {
                let own = &answer.rules[index];
                let alike = answer.rules.iter().filter(|rule| {
                    *rule == own || own.need().is_some() && rule.need() == own.need()
                });
                let edits: Vec<Edit> = alike.cloned().map(Edit::RemoveRule).collect();
                Some(once(state.on(move |_| Event::Edit(edits.clone()))))
            }
            _ => None,
        };
        html! { <li>{&name}if let Some(remove) = remove { {" "}<button class="quiet" aria-label={format!("Drop: {name}")} onclick={remove}>{"Drop"}</button> }</li> }
    };
    html! {
        <div data-testid="conflict">
            <p>{"No plan meets even this much:"}</p>
            <ul>{ for state.results.remedies.conflict.iter().map(member) }</ul>
        </div>
    }
}

fn dead_end(state: &View, answer: &Answer) -> Option<Html> {
    (state.cheapest().is_none() && !state.is_solving()).then_some(())?;
    let is_own_method = answer.settings.method != Method::Auto;
    Some(html! {
        <div class="notice" data-testid="ways-out">
            if !answer.conflict.is_empty() { {conflict(state, answer)} }
            <p>{answer.too_lossy()}</p>
            <p class="buttons">
                if state.is_on(|purpose| *purpose == Purpose::Advise) {
                    {"Looking for the nearest figures that can be met…"}
                } else if !answer.ways_out.is_empty() {
                    <strong>{"The nearest that can be met:"}</strong>{way_buttons(state, answer, &answer.ways_out)}
                }
                if is_own_method { {back_to_auto(state)} }
            </p>
        </div>
    })
}

fn back_to_auto(state: &View) -> Html {
    html! { <button onclick={state.on(|_| Event::change(|saved| (saved.settings.method, saved.settings.evaluator, saved.settings.output) = Default::default()))}>{"Use the usual method"}</button> }
}

fn no_safe_plan(state: &View, answer: &Answer) -> Option<Html> {
    let safest = state.results.safest.as_ref().filter(|_| state.safe().is_none())?;
    let (ways, plan) = (state.ways_to_safety(), safest.certified.plan.clone());
    let is_scarce = safest.assessment.verdict == Verdict::TooFewSamples;
    let finding = match is_scarce {
        true => {
            "Measure more before you buy: these samples are too few to call any plan safe".into()
        }
        false => safest.safety.words(answer.terms(), safest.certified.cost),
    };
    Some(html! {
        <p class="notice buttons" data-testid="no-safe-plan">
            <span>{finding}{"."}if !ways.is_empty() { { if is_scarce { " Or ask for less:" } else { " For a safe plan:" } } }</span>
            { way_buttons(state, answer, &ways) }
            if !is_scarce && state.shown().is_some_and(|shown| shown.plan != plan) {
                <button class="quiet" onclick={state.on(move |_| Event::Adopt(Some(plan.clone())))}>{"Show the safest found"}</button>
            }
        </p>
    })
}

fn refusal(state: &View, overview: &Overview, reason: &SolveError) -> Html {
    let is_emptied = |pin: &Constraint| matches!(reason, SolveError::NothingLeft(name) if name.starts_with(&pin.segment));
    let is_at_fault = |pin: &&Constraint| !overview.offers(pin) || is_emptied(pin);
    let pins: Vec<_> = state.work.saved.settings.constraints.iter().filter(is_at_fault).collect();
    let lift = |pin: &&Constraint| html! { <button onclick={state.lift(pin)}>{format!("Drop “{}”", conditions::constraint(pin))}</button> };
    html! {
        <p class="notice buttons" role="alert">
            <span>{format!("This can't be run: {reason}.")}</span>
            if pins.is_empty() { {back_to_auto(state)} } else { { for pins.iter().map(lift) } }
        </p>
    }
}

fn cautions(state: &View, answer: &Answer) -> Option<Html> {
    let is_guess =
        state.work.limit_is_suggested && answer.delay_ms.is_none() && answer.terms().uses_main();
    let guess = is_guess.then(|| "This limit is a first guess. Type your own.".to_owned());
    let earlier = (state.work.has_earlier_safe && state.showing() != Showing::Other)
        .then(|| SAFE_MEANS_MARGIN.to_owned());
    let refused = state
        .refusal_of(&Purpose::ChooseSafe)
        .map(|reason| format!("No safe plan was sought: {reason}."));
    // Bursts belie a margin for steady traffic.
    let bursts = answer
        .new_data
        .as_ref()
        .filter(|_| !state.has_stated_margin())
        .and_then(|new| new.correlation_warning());
    let own = [
        guess,
        earlier,
        refused,
        bursts,
        answer.outages.as_ref().and_then(|found| found.caution()),
        answer.estimates(),
        answer.quotes(),
    ]
    .into_iter()
    .flatten();
    // That one stands beside its button.
    let offer = state
        .overview()?
        .notes
        .iter()
        .find(|note| note.offers_cases())
        .filter(|_| offer_of_cases(state).is_some());
    let read: Vec<String> = answer
        .cautions
        .iter()
        // The headline says that much, and the presets follow.
        .filter(|text| !text.ends_with(ROUND_TRIPS))
        .filter(|text| offer.is_none_or(|note| note.to_string() != **text))
        .cloned()
        .collect();
    let more = read.len().saturating_sub(MOST_CAUTIONS) as u64;
    let all: Vec<String> = own.chain(read.into_iter().take(MOST_CAUTIONS)).collect();
    (!all.is_empty()).then(|| html! {
        <ul class="cautions" data-testid="cautions" aria-label="What this answer rests on">
            { for all.iter().map(|caution| html! { <li>{caution}</li> }) }
            if more > 0 { <li><button class="quiet" onclick={state.on(|_| Event::Go(Tab::Data))}>{counted(more, "more caution")}</button></li> }
        </ul>
    })
}

/// Pooled sites hide the ones that miss.
fn offer_of_cases(state: &View) -> Option<Html> {
    let overview = state.overview()?;
    let mut files = overview.files.iter().zip(&overview.batches);
    let (column, file, batch) =
        files.find_map(|(file, batch)| Some((file.offered_cases.clone()?, file, batch)))?;
    let note = overview.notes.iter().find(|note| note.offers_cases())?;
    let label = if column == BY_FILE {
        "Treat the files as cases".into()
    } else {
        format!("Treat “{column}” as cases")
    };
    let overrides =
        Overrides { cases: Some(column), ..state.adjusted(batch)?.overrides_of(&file.path) };
    let (batch, path) = (batch.clone(), file.path.clone());
    let treat = state.on(move |_| Event::Overrule {
        batch: batch.clone(),
        path: path.clone(),
        overrides: overrides.clone(),
    });
    Some(html! {
        <p class="notice buttons" data-testid="offer-of-cases">
            <span>{note.to_string()}</span><button onclick={once(treat)}>{label}</button>
        </p>
    })
}

pub fn view(state: &View, overview: &Overview) -> Html {
    let answer = state.answer();
    let about = |part: fn(&View, &Answer) -> Option<Html>| {
        answer.as_ref().and_then(|answer| part(state, answer))
    };
    html! {
        <div class="notices">
            { state.results.refused.as_ref().map(|reason| refusal(state, overview, reason)) }
            { about(dead_end) }
            { about(no_safe_plan) }
            { about(cautions) }
            { offer_of_cases(state) }
        </div>
    }
}
