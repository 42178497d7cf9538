//! The printed report: one page to sign, and then the evidence.

use serde::Serialize;
use wasm_bindgen::JsValue;
use yew::prelude::*;

use super::controls::{badge, section};
use super::view::View;
use super::views::compare::{plans, prices, terms};
use super::views::evidence;
use super::views::plan::{cases, picture::Picture, time_split};
use crate::model::Basis;
use crate::model::{CaseIndex, Place, SegmentIndex, Selection};
use crate::numeric::display::{counted, delay, grouped};
use crate::report::{Answer, Names, conditions};
use crate::state::Showing;
use crate::worker::Overview;

/// The first page has room for no more cautions or segments. The rest follow.
const MOST_CAUTIONS: usize = 3;
const MOST_REQUIREMENTS: usize = 4;
const MOST_PICTURED: usize = 63;

/// Spells the month out, since readers differ on which number it is.
fn today() -> String {
    #[derive(Serialize)]
    #[serde(rename_all = "camelCase")]
    struct Options {
        date_style: &'static str,
    }
    let options: JsValue =
        serde_wasm_bindgen::to_value(&Options { date_style: "long" }).unwrap_or_default();
    js_sys::Date::new_0().to_locale_date_string("default", &options).into()
}

fn list(lines: impl IntoIterator<Item = String>) -> Html {
    html! { <ul>{ for lines.into_iter().map(|line| html! { <li>{line}</li> }) }</ul> }
}

fn facts(state: &View, answer: &Answer) -> Html {
    let (terms, new) = (answer.terms(), answer.new_data.as_ref());
    let fact = |name: &str, value: Html| html! { <div><dt>{name}</dt><dd>{value}</dd></div> };
    let pins = answer.settings.constraints.iter().map(conditions::constraint);
    let rules = (!answer.rules.is_empty()).then(|| counted(answer.rules.len() as u64, "rule"));
    let own = terms.cases.iter().filter_map(|own| {
        Some(format!("{} in {}", conditions::requirement(own.requirement?), own.name))
    });
    let own: Vec<String> = own.collect();
    let own = if own.len() > MOST_REQUIREMENTS {
        vec![format!("Own requirements for {}", counted(own.len() as u64, "case"))]
    } else {
        own
    };
    let asked: Vec<String> = terms.figures().chain(own).chain(pins).chain(rules).collect();
    let proof = answer.safety_words().or_else(|| answer.proof()).map(|proof| format!(". {proof}."));
    let verdict = match new {
        _ if state.has_failed_check() => {
            html! { <strong>{"It missed on a check against new measurements."}</strong> }
        }
        Some(new) => html! {<>{badge(new.verdict)}{" "}{new.reason()}</>},
        None => html! { "Not judged." },
    };
    let other = state.safe().filter(|safe| Some(&safe.certified) != state.shown());
    let other =
        other.map(|safe| format!(" The safe plan costs {}.", answer.money(safe.certified.cost)));
    html! {
        <dl>
            { fact("Asked for", html! { asked.join(" · ") }) }
            { fact("Cost", html! {<>{answer.cost.map(|cost| answer.money(cost) + &answer.billing.span())}{proof}{" "}{answer.split_of_cost()}</>}) }
            { answer.cases_in_short().map(|words| fact("Cases", html! {<>{answer.purchases_in_short()}{" "}{words}</>})) }
            { fact("Verdict", html! {<>{verdict}{other}</>}) }
            { fact("Margin", html! { new.map_or_else(|| answer.settings.margin.words(), |new| new.expectation()) }) }
            { answer.outage_summary().map(|words| fact("Outages", html! { words })) }
        </dl>
    }
}

fn assumptions(state: &View, overview: &Overview, answer: &Answer, plan: &Selection) -> Html {
    let on_route = |(case, route): (usize, &'_ Vec<SegmentIndex>)| {
        let count = |&segment: &SegmentIndex| {
            overview
                .delays_in(Place { segment, option: plan[segment] }, CaseIndex(case))
                .summary
                .samples
        };
        route.iter().filter_map(count).min()
    };
    let counts = overview.routes.iter().enumerate().filter_map(on_route);
    let samples = counts
        .min()
        .map(|fewest| format!("Each measured option has {} or more.", counted(fewest, "sample")));
    let synthetic = state
        .work
        .is_example
        .then(|| "This example is synthetic: its samples were generated.".into());
    let guess = (state.work.limit_is_suggested && answer.terms().uses_main())
        .then(|| "The limit is the page's first guess.".into());
    let more = answer.cautions.len().saturating_sub(MOST_CAUTIONS) as u64;
    let own = [
        synthetic,
        guess,
        samples,
        answer.other_dependence(),
        answer.estimates(),
        answer.quotes(),
        Some(answer.settings.margin.record().into()),
    ];
    let cautions = answer.cautions.iter().take(MOST_CAUTIONS).cloned();
    let more = (more > 0).then(|| format!("See {} at the end.", counted(more, "more caution")));
    section(
        "assumptions",
        "Assumptions",
        list(own.into_iter().flatten().chain(cautions).chain(more)),
    )
}

fn purchases(overview: &Overview, plan: &Selection) -> Html {
    let row = |segment| {
        let own = &overview.option(segment, plan[segment]).summary;
        let basis = if own.basis == Basis::Estimated { ", estimated" } else { "" };
        html! {
            <tr>
                <th scope="row">{overview.pick(segment, plan[segment]).purchase()}</th><td class="text">{&own.option}<div class="muted">{own.price.filter(|price| price.recurs()).map(|price| price.words(|amount| overview.billing.money(amount)))}</div></td><td>{own.cost.map(|cost| overview.billing.money(cost))}</td>
                if own.basis == Basis::Elsewhere {
                    <td colspan="3" class="muted">{"measured with other segments"}</td>
                } else {
                    <td>{own.samples.map_or(if own.quote.is_some() { "quote" } else { "unknown" }.into(), grouped)}{basis}</td>
                    <td>{delay(own.median)}</td><td>{delay(own.p99)}</td>
                }
            </tr>
        }
    };
    let heading = |text: &str| html! { <th scope="col" class={(text == "Option").then_some("text")}>{text}</th> };
    let table = html! {
        <table>
            if overview.cases.len() > 1 { <caption>{"An option that serves several cases has the figures of its slowest"}</caption> }
            <thead><tr>{ for ["Segment", "Option", "Cost", "Samples", "Median", "99% within"].map(heading) }</tr></thead>
            <tbody>{ for plan.segments().map(row) }</tbody>
        </table>
    };
    section("purchases", "The plan in full", table)
}

pub fn view(state: &View) -> Option<Html> {
    let (overview, requirement, answer) =
        (state.overview()?, state.requirement()?, state.answer()?);
    let plan = &state.shown()?.plan;
    let mut rows = plans::rows(state, overview, requirement);
    rows.retain(|row| !row.is_alternative());
    let which = match state.showing() {
        _ if !answer.is_about_a_plan() => "No plan to buy".into(),
        Showing::Cheapest => format!("The {} plan", state.own_name().to_lowercase()),
        Showing::Safe => "The safe plan".into(),
        Showing::Other => "A picked plan".into(),
    };
    let rules = answer.rules.iter().map(|rule| format!("Rule: {rule}"));
    let notes: Vec<String> = rules.chain(overview.notes.iter().map(ToString::to_string)).collect();
    Some(html! {
        <article class="report" data-testid="report">
            <div class="first-page">
                <p class="masthead"><strong>{&state.work.name}</strong><span>{which}{" · "}{today()}</span></p>
                <h2>{answer.title()}</h2>
                <p>{answer.closest().filter(|_| !answer.is_about_a_plan())}</p>
                { facts(state, &answer) }
                <p class="muted">{overview.cases.get(state.viewed_case().0).map(|own| format!("The path of {}. The next pages have every case.", own.name))}</p>
                if state.stops().len() <= MOST_PICTURED {
                    { Picture { state, overview, requirement, is_live: false }.view() }
                } else {
                    <p>{format!("The path has {}, which the next pages list.", counted(state.stops().len() as u64, "segment"))}</p>
                }
                { time_split(state, overview, requirement) }
                { assumptions(state, overview, &answer, plan) }
                <div class="signatures">{ for ["Approved by", "Date", "Signature"].map(|label| html! { <span>{label}</span> }) }</div>
            </div>
            { cases::table(state, overview, &answer) }
            { purchases(overview, plan) }
            { evidence::view(state, overview, requirement) }
            { section("plans", "Plans side by side", plans::table(state, overview, &rows)) }
            { terms::view(state, overview) }
            { prices::view(state) }
            if !notes.is_empty() { { section("notes", "Rules, and how the data was read", list(notes)) } }
        </article>
    })
}
