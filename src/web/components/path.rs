//! The segments as a chain from device to server, each of which opens to show its options.

use yew::prelude::*;

use super::card::card;
use crate::analysis::swaps::Swap;
use crate::model::settings::{Constraint, Stance};
use crate::model::{Condition, OptionIndex, Requirement, SegmentIndex};
use crate::numeric::display::{confidence, counted, money, significant};
use crate::report::conditions::Terms;
use crate::state::{Event, Purpose};
use crate::web::charts::small::{histogram, meter};
use crate::web::view::View;
use crate::worker::{OptionView, Overview, SegmentView};

/// A longer path gets tighter rows in a box that scrolls, and a decimal for its small shares.
const ROOMY_SEGMENTS: usize = 12;

pub fn delay(value: Option<f64>) -> String {
    value.map_or("lost".into(), |delay| format!("{} ms", significant(delay, 3)))
}

/// Only a share of nothing reads as 0%.
fn risk_share(share: f64, places: usize) -> String {
    let (percent, least) = (100.0 * share, 0.1_f64.powi(places as i32));
    if share > 1e-9 && percent < least {
        format!("<{least:.places$}%")
    } else {
        format!("{percent:.places$}%")
    }
}

fn rule_button(state: &View, segment: &SegmentView, option: &OptionView, rule: Stance) -> Html {
    let constraints = &state.work.saved.settings.constraints;
    let own = Constraint {
        segment: segment.name.clone().unwrap_or_default(),
        option: option.summary.option.clone(),
        rule,
    };
    let is_on = constraints.contains(&own);
    let excluded = constraints
        .iter()
        .filter(|other| other.segment == own.segment && other.rule == Stance::Exclude)
        .count();
    let is_last_left = rule == Stance::Exclude && !is_on && excluded + 1 >= segment.options.len();
    let verb = if rule == Stance::Pin { "Pin" } else { "Rule out" };
    let label = format!("{verb} {} in {}", own.option, own.segment);
    let toggle = state.on(move |_| {
        let own = own.clone();
        Event::change(move |saved| {
            let clashes = |other: &Constraint| {
                other.segment == own.segment
                    && (other.option == own.option
                        || rule == Stance::Pin && other.rule == Stance::Pin)
            };
            saved.settings.constraints.retain(|other| !clashes(other));
            saved.settings.constraints.extend((!is_on).then_some(own));
        })
    });
    html! { <button class="toggle" aria-label={label} aria-pressed={is_on.to_string()} disabled={is_last_left} onclick={toggle}>{verb}</button> }
}

fn options(
    state: &View,
    index: SegmentIndex,
    segment: &SegmentView,
    requirement: Requirement,
) -> Html {
    let plan = state.shown().map(|shown| &shown.plan);
    let wanted = plan.map(|plan| Purpose::Swaps(plan.clone(), index));
    let swaps = state
        .results
        .swaps
        .as_ref()
        .filter(|(purpose, _)| Some(purpose) == wanted.as_ref())
        .map(|(_, swaps)| swaps);
    let terms = Terms {
        main: requirement,
        settings: &state.work.saved.settings,
        rules: state.overview().map_or(&[], |overview| &overview.rules),
    };
    let reached = |swap: &Swap| {
        let figure = confidence(swap.confidence, requirement.target);
        match swap.unmet {
            Some(rule @ Condition::Rule(_)) => {
                html! { <span class="miss reason">{format!("Barred: {}", terms.name(rule))}</span> }
            }
            _ if swap.is_estimate => {
                html! { format!("≈ {}", confidence(swap.confidence.min(1.0 - 1e-8), 1.0)) }
            }
            Some(Condition::Requirement(0)) => {
                html! { <span class="miss">{figure}{" misses"}</span> }
            }
            Some(unmet) => {
                html! { <span class="miss reason">{format!("{figure}, but it {}", terms.failure(unmet))}</span> }
            }
            None => html! { figure },
        }
    };
    let row = |(number, option): (usize, &OptionView)| {
        let (summary, swap) = (&option.summary, swaps.and_then(|swaps| swaps.get(number)));
        let shown = state.shown().filter(|shown| shown.plan[index] == OptionIndex(number));
        let own = shown.map(|shown| Swap {
            cost: shown.cost,
            confidence: shown.assured(requirement.dependence),
            is_estimate: false,
            unmet: shown.unmet,
        });
        let swap = own.as_ref().or(swap);
        html! {
            <tr class={shown.map(|_| "current")}>
                <th scope="row">{&summary.option}if summary.quote.is_some() { <small>{" quoted"}</small> }</th>
                <td class="wide">{summary.cost.map(money)}</td>
                <td class="wide">{delay(summary.median)}</td>
                <td class="wide">{delay(summary.p99)}</td>
                <td class="wide">{histogram(&option.bars, segment.end)}</td>
                <td>{swap.map(|swap| money(swap.cost))}</td>
                <td>{swap.map(reached)}</td>
                <td class="actions">{rule_button(state, segment, option, Stance::Pin)}{rule_button(state, segment, option, Stance::Exclude)}</td>
            </tr>
        }
    };
    html! {
        <div class="options">
            <table>
                <caption>{"The plan with each option here, and the rest unchanged. Pin one or rule it out to solve again."}</caption>
                <thead><tr>
                    <th scope="col">{"Option"}</th><th scope="col" class="wide">{"Cost"}</th><th scope="col" class="wide">{"Median"}</th><th scope="col" class="wide">{"99% within"}</th>
                    <th scope="col" class="wide">{"Delays"}</th><th scope="col">{"Plan's cost"}</th><th scope="col">{"Plan's confidence"}</th><th scope="col" class="actions">{"What if"}</th>
                </tr></thead>
                <tbody>{ for segment.options.iter().enumerate().map(row) }</tbody>
            </table>
        </div>
    }
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let shown = state.shown();
    let shares = state.detail().map(|detail| &detail.risk_shares);

    let places = usize::from(overview.segments.len() > ROOMY_SEGMENTS);
    let is_pinned = |name: &str| {
        state
            .work
            .saved
            .settings
            .constraints
            .iter()
            .any(|rule| rule.rule == Stance::Pin && rule.segment == name)
    };
    let link = |(index, segment): (SegmentIndex, &SegmentView)| {
        let (name, is_open) =
            (segment.name.clone().unwrap_or_default(), state.open_segment == Some(index));
        let chosen = shown.map(|shown| overview.option(index, shown.plan[index]));
        let share = shares.map(|shares| shares[index.0]);
        html! {
            <li data-testid={chosen.map(|_| "choice")} data-segment={name.clone()} data-option={chosen.map(|chosen| chosen.summary.option.clone())}>
                <button class="link" aria-expanded={is_open.to_string()} onclick={state.on(move |_| Event::Toggle(index))}>
                    <span class="segment">{&name}</span>
                    <span class="option">{chosen.map_or("…", |chosen| &chosen.summary.option)}if chosen.is_some_and(|chosen| chosen.summary.quote.is_some()) { <small>{" quoted"}</small> }if is_pinned(&name) { <small>{" pinned"}</small> }</span>
                    <span class="cost"><span class="unseen">{"cost "}</span>{chosen.and_then(|chosen| chosen.summary.cost).map(money)}</span>
                    <span class="median"><span class="label">{"median "}</span>{chosen.map(|chosen| delay(chosen.summary.median))}</span>
                    <span class="tail"><span class="label">{"99% within "}</span>{chosen.map(|chosen| delay(chosen.summary.p99))}</span>
                    <span class="shape">{chosen.map(|chosen| histogram(&chosen.bars, segment.end))}</span>
                    <span class="risk">
                        if let Some(share) = share { <span class="label">{"risk "}</span>{meter(share)}<span>{risk_share(share, places)}</span> }
                    </span>
                </button>
                if is_open { {options(state, index, segment, requirement)} }
            </li>
        }
    };
    let misses =
        shown.filter(|_| !state.is_solving()).and_then(|shown| Some((shown, shown.unmet?)));
    let terms =
        Terms { main: requirement, settings: &state.work.saved.settings, rules: &overview.rules };
    let body = html! {<>
        if let Some((shown, unmet)) = misses {
            <p class="caution">{format!("This plan {}. It costs {} and delivers {}.", terms.failure(unmet), money(shown.cost), confidence(shown.assured(requirement.dependence), requirement.target))}</p>
        }
        <div class={classes!("chain", (overview.segments.len() > ROOMY_SEGMENTS).then_some("long"))}>
            <div class="heads" aria-hidden="true">
                <span class="end">{"Device"}</span><span>{"Option"}</span><span class="cost">{"Cost"}</span><span class="median">{"Median"}</span>
                <span class="tail">{"99% within"}</span><span class="shape">{"Delays"}</span><span class="risk">{"Share of risk"}</span>
            </div>
            <ol>{ for (0..).map(SegmentIndex).zip(&overview.segments).map(link) }</ol>
            <div class="heads foot"><span class="end">{"Server"}</span><span>{format!("Total for {}", counted(overview.segments.len() as u64, "segment"))}</span><span class="cost">{shown.map(|shown| money(shown.cost))}</span></div>
        </div>
        <p class="muted">{"A segment's share of the risk is its part of the late packets that would go if it were never slower than its median."}<span class="on-screen">{" Open a segment to try its other options."}</span></p>
    </>};
    card("path", "The path", body)
}
