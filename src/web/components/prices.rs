//! What would change the answer: the price at which each option enters or leaves the plan.

use yew::prelude::*;

use super::card::card;
use super::fold::Fold;
use crate::numeric::display::{counted, money};
use crate::report::BreakEven;
use crate::state::{Event, Purpose};
use crate::web::view::View;

/// A longer list is folded away, which keeps the page quick.
const UNFOLDED_ROWS: usize = 60;

fn row(one: &BreakEven) -> Html {
    let (pick, change) = (&one.pick, one.price.map(|price| price - one.pick.cost));
    html! {
        <tr class={one.chosen.then_some("current")}>
            <th scope="row">{pick.label()}</th>
            <td>{money(pick.cost)}</td>
            <td class="text">{one.words()}</td>
            <td class="wide">{change.map(|change| format!("{}{}", if change > 0.0 { "+" } else { "" }, money(change)))}</td>
        </tr>
    }
}

pub fn view(state: &View) -> Option<Html> {
    state.cheapest().filter(|_| state.has_cost_goal())?;
    let prices = state.answer().map_or(Vec::new(), |answer| answer.prices);
    let table = html! {
        <table data-testid="prices">
            <caption>{"For the cheapest plan on the samples, with one price changed at a time"}</caption>
            <thead><tr><th scope="col">{"Option"}</th><th scope="col">{"Price now"}</th><th scope="col" class="text">{"Break-even"}</th><th scope="col" class="wide">{"Change"}</th></tr></thead>
            <tbody>{ for prices.iter().map(row) }</tbody>
        </table>
    };
    let body = match prices.len() {
        0 if state.is_on(|purpose| *purpose == Purpose::Rivals) => {
            html! { <p class="muted">{"Solving again with each option in turn…"}</p> }
        }
        0 => html! {
            <p class="buttons on-screen">
                <button disabled={state.is_solving()} onclick={state.on(|_| Event::WorkOutPrices)}>{"Work out break-even prices"}</button>
                <span class="muted">{"The price at which each option would enter or leave the plan."}</span>
            </p>
        },
        1..=UNFOLDED_ROWS => table,
        count => html! { <Fold summary={counted(count as u64, "break-even price")}>{table}</Fold> },
    };
    Some(card("prices", "What would change the answer", body))
}
