//! What would change the answer: the price at which each option enters or leaves the plan.

use yew::prelude::*;

use crate::job::Traffic;
use crate::model::Billing;
use crate::numeric::display::counted;
use crate::report::BreakEven;
use crate::state::{Event, Printing, Purpose};
use crate::web::controls::{Fold, section};
use crate::web::view::View;

/// A longer list is folded away, which keeps the page quick.
const UNFOLDED_ROWS: usize = 60;

fn row(state: &View, billing: &Billing, one: &BreakEven) -> Html {
    let (pick, change) = (&one.pick, one.price.map(|price| price - one.pick.cost));
    html! {
        <tr class={one.chosen.then_some("current")}>
            <th scope="row">{pick.label()}</th>
            <td>{state.money(pick.cost)}</td>
            <td class="text">{one.words(billing)}</td>
            <td class="wide">{change.map(|change| format!("{}{}", if change > 0.0 { "+" } else { "" }, state.money(change)))}</td>
        </tr>
    }
}

fn content(state: &View) -> Html {
    let note = |text: &str| html! { <p class="muted">{text}</p> };
    let Some(traffic) = state.priced_traffic() else {
        return note(
            "These are for the cheapest plan and the safe one, under the goal of least cost.",
        );
    };
    let (prices, billing) =
        state.answer().map(|answer| (answer.prices, answer.billing)).unwrap_or_default();
    let which = if traffic == Traffic::WithMargin { "cheapest safe" } else { "cheapest" };
    let table = || {
        html! {
            <table>
                <caption>{format!("For the {which} plan, with one price{} changed at a time", billing.span())}</caption>
                <thead><tr><th scope="col">{"Option"}</th><th scope="col">{"Price now"}</th><th scope="col" class="text">{"Break-even"}</th><th scope="col" class="wide">{"Change"}</th></tr></thead>
                <tbody>{ for prices.iter().map(|one| row(state, &billing, one)) }</tbody>
            </table>
        }
    };
    match (prices.len(), state.refusal_of(&Purpose::Rivals(traffic))) {
        (_, Some(reason)) => note(&format!("These can't be worked out: {reason}.")),
        (0, _) if state.printing == Printing::Yes => {
            note("These have not been worked out. The Compare view does that.")
        }
        (0, _) if state.is_on(|purpose| matches!(purpose, Purpose::Rivals(_))) => {
            note("Solving again with each option in turn…")
        }
        (0, _) => html! {
            <p class="buttons">
                <button disabled={state.is_solving()} onclick={state.on(|_| Event::WorkOutPrices)}>{"Work out break-even prices"}</button>
                <span class="muted">{"The price at which each option would enter or leave the plan."}</span>
            </p>
        },
        (count, _) if count <= UNFOLDED_ROWS || state.printing == Printing::Yes => table(),
        (count, _) => {
            html! { <Fold summary={counted(count as u64, "break-even price")}>{table()}</Fold> }
        }
    }
}

pub fn view(state: &View) -> Html {
    section("prices", "Break-even prices", content(state))
}
