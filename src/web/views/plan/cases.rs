//! What each case buys and gets, and which one binds.

use yew::prelude::*;

use crate::analysis::assess::Verdict;
use crate::model::CaseIndex;
use crate::numeric::display::counted;
use crate::numeric::order::SharedSort;
use crate::report::{Answer, Pick};
use crate::state::{Event, Printing, Tab};
use crate::web::controls::{Fold, fields};
use crate::web::view::View;
use crate::worker::Overview;

/// With more cases, those with the least room come first and the rest are folded away.
const UNFOLDED_ROWS: usize = 16;
/// With more segments bought for each case, one column holds them all.
const MOST_COLUMNS: usize = 4;

/// Chooses the case whose path and evidence are on show.
pub fn chooser(state: &View, overview: &Overview) -> Option<Html> {
    (overview.cases.len() > 1).then_some(())?;
    let binding = state.shown().map(|shown| &overview.cases[shown.binding.0].name);
    let usual = binding.map_or("The one that binds".into(), |name| format!("{name}, which binds"));
    let named = overview.cases.iter().map(|own| (Some(own.name.clone()), own.name.clone()));
    let chosen = state.chosen_case().map(|case| overview.cases[case.0].name.clone());
    let field = fields::chooser(
        "Case on show",
        [(None, usual)].into_iter().chain(named).collect(),
        &chosen,
        state.on(Event::ViewCase),
    );
    Some(html! { <div class="case-chooser on-screen">{field}</div> })
}

/// For each case, the options that it buys under each heading.
fn purchases<'a>(answer: &'a Answer) -> (Vec<&'a str>, impl Fn(&str) -> Vec<String> + 'a) {
    let groups: Vec<&[Pick]> = answer
        .plan
        .chunk_by(|a, b| a.segment == b.segment)
        .filter(|own| own[0].case.is_some())
        .collect();
    let is_joined = groups.len() > MOST_COLUMNS;
    let headings = if is_joined {
        vec!["Buys"]
    } else {
        groups.iter().map(|own| own[0].segment.as_str()).collect()
    };
    let cells = move |case: &str| {
        let option = |group: &&[Pick]| {
            group
                .iter()
                .find(|own| own.case.as_deref() == Some(case))
                .map_or("–".into(), |own| own.option.clone())
        };
        let all: Vec<String> = groups.iter().map(option).collect();
        if is_joined { vec![all.join(" · ")] } else { all }
    };
    (headings, cells)
}

pub fn table(state: &View, overview: &Overview, answer: &Answer) -> Option<Html> {
    let (shown, summary) =
        (state.shown()?, answer.cases_in_short().filter(|_| answer.cases.len() > 1)?);
    let ((headings, bought), is_printed) = (purchases(answer), state.printing == Printing::Yes);
    let shows_asked = overview.cases.iter().any(|own| own.requirement.is_some());
    let row = |&place: &usize| {
        let own = &answer.cases[place];
        let name = Some(own.case.clone()).filter(|_| !own.binds);
        let cost = answer
            .plan
            .iter()
            .filter(|pick| pick.case.as_ref() == Some(&own.case))
            .map(|pick| pick.cost)
            .sum();
        let verdict = answer
            .new_data
            .as_ref()
            .map(|new| new.cases[place].verdict)
            .filter(|&verdict| own.meets && verdict != Verdict::Safe);
        html! {
            <tr class={(state.viewed_case() == CaseIndex(place)).then_some("current")} data-case={own.case.clone()}>
                <th scope="row">if is_printed { {&own.case} } else {
                    <button class="quiet" aria-label={format!("Show the path of {}", own.case)} onclick={state.on(move |_| Event::ViewCase(name.clone()))}>{&own.case}</button>
                }</th>
                { for bought(&own.case).into_iter().map(|option| html! { <td class="text">{option}</td> }) }
                if !headings.is_empty() { <td class="wide">{state.money(cost)}</td> }
                if shows_asked { <td class="text">{own.asked()}</td> }
                <td class={(!own.meets).then_some("miss")}>{own.delivered(answer.dependence)}</td>
                <td class="text"><strong class={(!own.meets).then_some("miss")}>{own.remark()}</strong>{" "}<span class="verdict-word">{verdict.map(|own| own.label().to_lowercase())}</span></td>
            </tr>
        }
    };
    let table = |places: &[usize]| {
        html! {
            <table class="cases">
                <thead><tr>
                    <th scope="col">{"Case"}</th>
                    { for headings.iter().map(|&name| html! { <th scope="col" class="text">{name}</th> }) }
                    if !headings.is_empty() { <th scope="col" class="wide">{"Its own cost"}</th> }
                    if shows_asked { <th scope="col" class="text">{"Asked for"}</th> }
                    <th scope="col">{"Delivers"}</th><th scope="col"><span class="unseen">{"Standing"}</span></th>
                </tr></thead>
                <tbody>{ for places.iter().map(row) }</tbody>
            </table>
        }
    };
    let mut places = Vec::from_iter(0..answer.cases.len());
    if places.len() > UNFOLDED_ROWS && !is_printed {
        places.sort_by_number(|&place| -shown.cases[place].strain(answer.dependence));
    }
    let (first, rest) =
        places.split_at(if is_printed { places.len() } else { places.len().min(UNFOLDED_ROWS) });
    Some(html! {
        <section class="part" data-testid="cases">
            <p data-testid="purchases">{answer.purchases_in_short()}
                if !is_printed { {" "}<button class="quiet" aria-label="Change what is bought for each case" onclick={state.on(|_| Event::Go(Tab::Data))}>{"Change"}</button> }
            </p>
            <p>{summary}</p>
            { table(first) }
            if !rest.is_empty() { <Fold summary={format!("{} with more room", counted(rest.len() as u64, "case"))}>{table(rest)}</Fold> }
        </section>
    })
}
