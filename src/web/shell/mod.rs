//! What stays in sight in every view.

mod activity;
mod alerts;
pub mod columns;
mod further;
mod header;
mod headline;
mod notices;
mod proposal;
mod requirement;
pub mod stored;
mod switch;
mod welcome;

use yew::prelude::*;

use super::view::View;
use super::{report, views};
use crate::state::Printing;

pub fn page(state: &View) -> Html {
    let report = (state.printing == Printing::Yes).then(|| report::view(state)).flatten();
    let content = match state.overview() {
        None => welcome::view(state),
        Some(overview) => html! {
            <div class="workspace">
                <aside aria-label="Requirement">{requirement::view(state, overview)}{activity::view(state)}</aside>
                <div class="sheet">
                    { headline::view(state, overview) }
                    { notices::view(state, overview) }
                    <div id="view" role="tabpanel" aria-labelledby={format!("tab-{}", state.tab.label())}>
                        { views::open(state, overview) }
                    </div>
                </div>
            </div>
        },
    };
    // Yew pairs siblings from the end: a part that came or went would remake all before it, and
    // with them the field that is being typed in. So each such part has an element that stays.
    html! {<>
        <div class={classes!("screen", report.is_some().then_some("unprinted"))}>
            { header::view(state) }
            <main>{alerts::view(state)}<div>{content}</div></main>
        </div>
        <div>{report}</div>
        <div>if state.hovering { <div class="drop-veil"><p>{"Drop to read"}</p></div> }</div>
    </>}
}
