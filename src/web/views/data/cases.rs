//! Each case's requirement, and which segments it buys for itself.

use yew::prelude::*;

use super::rows::case_price_field;
use crate::input::CasePrice;
use crate::model::Requirement;
use crate::numeric::display::counted;
use crate::project::Edit;
use crate::state::Event;
use crate::web::controls::fields::Field;
use crate::web::controls::numbers::{self, Parsed};
use crate::web::controls::{Fold, once, section};
use crate::web::view::View;

const UNFOLDED_CASES: usize = 4;
/// Further rows would make the page slow. A file gives them more easily.
const MOST_ROWS: usize = 200;

fn buying(state: &View, segment: &str) -> Html {
    let (rollout, name) = (state.listing.rollout(), Some(segment.to_owned()));
    let (is_on, segment) = (rollout.is_bought_for_each(&name), segment.to_owned());
    let toggle = state
        .on(move |_| Event::edit(Edit::BuyForEachCase { segment: segment.clone(), is_on: !is_on }));
    let reason = rollout.has_case_prices(&name).then_some("Its prices are by case.");
    html! { <label title={reason}><input type="checkbox" checked={is_on} disabled={reason.is_some()} onchange={toggle} />{" "}{name}</label> }
}

/// Emptying either figure has the case follow the main requirement again.
fn requirement_row(state: &View, case: &String) -> Html {
    let saved = &state.work.saved;
    let own = state
        .listing
        .rollout()
        .requirements
        .iter()
        .find(|own| own.case == *case)
        .and_then(|own| own.requirement().ok());
    let main = Requirement::new(
        saved.limit_ms.unwrap_or_default(),
        saved.target.unwrap_or(Requirement::USUAL_TARGET),
    )
    .ok();
    let accept = |parse: fn(&str) -> Parsed<f64>, with: fn(Requirement, f64) -> Requirement| {
        let (case, dispatch) = (case.clone(), state.dispatch.clone());
        Callback::from(move |text: String| {
            let requirement = own
                .or(main)
                .zip(numbers::optional(&text, parse)?)
                .map(|(own, figure)| with(own, figure));
            dispatch.emit(Event::edit(Edit::Require { case: case.clone(), requirement }));
            Ok(())
        })
    };
    let removed = Edit::RemoveCase(case.clone());
    html! {
        <tr key={case.clone()}>
            <th scope="row">{case}</th>
            <td><Field label={format!("Limit of {case} (ms)")} bare=true numeric=true optional=true
                value={own.map(|own| own.limit.to_string()).unwrap_or_default()} accept={accept(numbers::limit, |own, limit| Requirement { limit, ..own })} /></td>
            <td><Field label={format!("Target of {case} (%)")} bare=true numeric=true optional=true
                value={own.map(|own| numbers::percent_text(own.target)).unwrap_or_default()} accept={accept(numbers::target, |own, target| Requirement { target, ..own })} /></td>
            <td class="actions"><button class="toggle" aria-label={format!("Remove the case {case}")} onclick={once(state.on(move |_| Event::edit(removed.clone())))}>{"Remove"}</button></td>
        </tr>
    }
}

fn beyond(count: usize) -> Html {
    html! { <p class="muted">{(count > MOST_ROWS).then(|| format!("And {} more, which a file can change.", count - MOST_ROWS))}</p> }
}

/// Those that have no row among the options, since their samples serve every case.
fn further_prices(state: &View) -> Option<Html> {
    let general: Vec<_> = state.listing.entries().iter().filter(|own| own.case.is_none()).collect();
    let has_row = |own: &CasePrice| {
        state
            .listing
            .entries()
            .iter()
            .any(|entry| entry.case.as_ref() == Some(&own.case) && own.of.names(entry))
    };
    let prices = state.listing.rollout().prices.iter();
    let prices: Vec<_> = prices
        .filter(|own| general.iter().any(|entry| own.of.names(entry)) && !has_row(own))
        .collect();
    let row = |CasePrice { of, case, cost }: &CasePrice| {
        let field = case_price_field(&state.dispatch, of.clone(), case.clone(), Some(*cost));
        html! { <tr><th scope="row">{format!("{of} for {case}")}</th><td>{field}</td></tr> }
    };
    (!prices.is_empty()).then(|| html! {
        <Fold summary="Prices by case">
            <table class="by-case"><tbody>{ for prices.iter().copied().take(MOST_ROWS).map(row) }</tbody></table>
            { beyond(prices.len()) }
        </Fold>
    })
}

pub fn view(state: &View) -> Option<Html> {
    let cases = Some(state.listing.cases()).filter(|all| !all.is_empty())?;
    let requirements = html! {<>
        <table class="by-case">
            <thead><tr>
                <th scope="col">{"Case"}</th><th scope="col">{"Own limit (ms)"}</th><th scope="col">{"Own target (%)"}</th>
                <th scope="col" class="actions"><span class="unseen">{"Remove"}</span></th>
            </tr></thead>
            <tbody>{ for cases.iter().take(MOST_ROWS).map(|case| requirement_row(state, case)) }</tbody>
        </table>
        { beyond(cases.len()) }
        <p class="muted">{"A case with no figures of its own follows the main requirement."}</p>
    </>};
    let body = html! {<>
        <p class="buttons" role="group" aria-label="Bought for each case">
            <span class="muted">{"Bought for each case, and not once for all:"}</span>
            { for state.listing.segments().take(MOST_ROWS).map(|segment| buying(state, segment)) }
        </p>
        if cases.len() > UNFOLDED_CASES {
            <Fold summary={format!("Requirements of {}", counted(cases.len() as u64, "case"))}>{requirements}</Fold>
        } else { {requirements} }
        <div>{ further_prices(state) }</div>
    </>};
    Some(section("case-settings", "Cases", body))
}
