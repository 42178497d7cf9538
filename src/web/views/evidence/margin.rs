//! The margin that the verdict rests on, and its record.

use yew::prelude::*;

use super::{is_on_show, paragraphs};
use crate::input::Quantity;
use crate::model::{Margin, Stress};
use crate::numeric::decimal;
use crate::report::NewData;
use crate::state::Event;
use crate::web::controls::fields::{Field, chooser};
use crate::web::controls::numbers::{self, Parsed};
use crate::web::controls::section;
use crate::web::view::View;

fn figures(state: &View, Stress { slower, misses }: Stress) -> Html {
    let checked = |slower, misses| -> Parsed<Margin> {
        Margin::new(slower, misses).map_err(|reason| format!("Not used: {reason}.").into())
    };
    let with_slower = move |text: &str| {
        checked(
            decimal::shift(
                numbers::number(text, Quantity::Percent, "Type a percentage, such as 10.")?,
                -2,
            ),
            misses,
        )
    };
    let with_misses = move |text: &str| {
        checked(slower, numbers::plain(text.trim().trim_end_matches(['x', '×']))?)
    };
    let set = |saved: &mut crate::model::saved::Saved, margin| saved.settings.margin = margin;
    html! {<>
        <Field label="Delays longer by (%)" numeric=true value={numbers::percent_text(slower)} accept={state.accepting(with_slower, set)} />
        <Field label="Times the misses" numeric=true value={misses.to_string()} accept={state.accepting(with_misses, set)} />
    </>}
}

pub fn view(state: &View, new: Option<&NewData>) -> Html {
    let margin = state.work.saved.settings.margin;
    let stated = if margin == Margin::STEADY { Margin::default() } else { margin };
    let kinds =
        vec![(stated, "May be worse".to_owned()), (Margin::STEADY, "Stays as measured".to_owned())];
    let findings = new.into_iter().flat_map(|new| {
        let room = new.room().filter(|_| !is_on_show(state, new));
        [new.expectation()].into_iter().chain(room).chain(new.further()).chain(new.headroom_words())
    });
    let body = html! {<>
        <p class="muted">{"A plan is safe if it still meets its requirements on later traffic like this, and has enough samples."}</p>
        <div class="fields on-screen">
            { chooser("Later traffic", kinds, &margin, state.on(|margin| Event::change(move |saved| saved.settings.margin = margin))) }
            <>{ margin.stress().map(|stress| figures(state, stress)) }</>
        </div>
        { paragraphs(findings) }
        <p class="muted">{margin.record()}</p>
    </>};
    section("margin", "The margin", body)
}
