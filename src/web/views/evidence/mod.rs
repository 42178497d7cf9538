//! Why believe it?

mod check;
mod margin;
mod outages;
mod over_time;

use yew::prelude::*;

use crate::model::Requirement;
use crate::numeric::display::counted;
use crate::report::{Answer, NewData};
use crate::web::charts::delay_chart;
use crate::web::controls::{placeholder, section};
use crate::web::view::View;
use crate::web::views::plan::cases;
use crate::worker::Overview;

const LISTED_OPTIONS: usize = 6;

fn paragraphs(lines: impl IntoIterator<Item = String>) -> Html {
    html! { <div>{ for lines.into_iter().map(|line| html! { <p>{line}</p> }) }</div> }
}

/// The verdict's figures are those of the worst case, which the chart may not show.
fn is_on_show(state: &View, new: &NewData) -> bool {
    new.cases.get(state.viewed_case().0).map(|own| &own.case) == new.case.as_ref()
}

fn delay(state: &View, answer: Option<&Answer>) -> Html {
    let is_coming = state.is_provisional() || state.shown().is_some();
    let waiting = if is_coming { "Drawing…" } else { "There is no plan to draw." };
    let room = answer
        .and_then(|answer| answer.new_data.as_ref())
        .filter(|new| is_on_show(state, new))
        .and_then(NewData::room);
    let body = html! {<>
        { delay_chart(state).unwrap_or_else(|| placeholder(waiting)) }
        { paragraphs(room.into_iter().chain(answer.into_iter().flat_map(Answer::requirements))) }
    </>};
    let case = answer.map(|own| own.terms().within(state.viewed_case()));
    section("delay", &format!("End-to-end delay{}", case.unwrap_or_default()), body)
}

fn dependence(answer: &Answer) -> Option<Html> {
    let body = html! {<>
        <p>{answer.other_dependence()?}</p>
        <p class="muted on-screen">{"Shared load or weather slows segments down together. To plan for that, see More requirements."}</p>
    </>};
    Some(section("dependence", "Dependence", body))
}

fn measure_next(new: &NewData) -> Option<Html> {
    let lines: Vec<String> = new.to_measure().collect();
    let more = lines.len().saturating_sub(LISTED_OPTIONS) as u64;
    let remedy = new.remedy();
    (!lines.is_empty() || remedy.is_some()).then_some(())?;
    let body = html! {<>
        <ul>
            { for lines.iter().take(LISTED_OPTIONS).map(|line| html! { <li>{line}</li> }) }
            if more > 0 { <li>{format!("…and {}", counted(more, "more option"))}</li> }
        </ul>
        <p>{remedy}</p>
    </>};
    Some(section("measure-next", "What would make it safe", body))
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let answer = state.answer();
    let (answer, new) = (answer.as_ref(), answer.as_ref().and_then(|own| own.new_data.as_ref()));
    html! {<>
        <div>{ cases::chooser(state, overview) }</div>
        <div class="pair">
            { delay(state, answer) }
            <div>{ margin::view(state, new) }<div>{ new.and_then(measure_next) }</div></div>
        </div>
        { outages::view(state, answer) }
        <div>{ over_time::view(state, overview) }</div>
        <div class="pair">
            { check::view(state, overview, requirement) }
            <div>{ answer.and_then(dependence) }</div>
        </div>
    </>}
}
