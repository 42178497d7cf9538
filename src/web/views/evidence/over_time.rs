//! The evidence for drift: the plan stretch by stretch, and its options' delays over time.

use yew::prelude::*;

use crate::model::Place;
use crate::numeric::display::significant;
use crate::numeric::order::SharedSort;
use crate::web::charts::small::{course, course_extent};
use crate::web::charts::stretch_chart;
use crate::web::controls::section;
use crate::web::view::View;
use crate::worker::Overview;

/// A longer path shows the options with most of the risk. Data has them all.
const MOST_OPTIONS: usize = 8;

pub fn view(state: &View, overview: &Overview) -> Option<Html> {
    let (plan, detail) = (&state.shown()?.plan, state.detail()?);
    let (route, case) = (state.route(), state.viewed_case());
    let mut places = Vec::from_iter(0..route.len());
    places.retain(|&place| !overview.spans.iter().any(|own| own.covers(route[place])));
    places.sort_by_number(|&place| -detail.risk_shares[place]);
    places.truncate(MOST_OPTIONS);
    places.sort_by_number(|&place| place as f64);
    let row = |place: usize| {
        let option =
            overview.delays_in(Place { segment: route[place], option: plan[route[place]] }, case);
        let share = 100.0 * detail.risk_shares[place];
        let (name, found) = (&option.summary, option.course.as_ref());
        html! {
            <li>
                <span>{name.segment.clone()}{": "}<strong>{&name.option}</strong>if share >= 0.5 { {format!(", {}% of the risk", significant(share.round(), 2))} }</span>
                <span class="muted">{found.map_or(if name.quote.is_some() { "Quoted" } else { "No order in time" }.into(), course_extent)}</span>
                { found.map(course) }
            </li>
        }
    };
    let body = html! {
        <div class="pair">
            <div>{ stretch_chart(state).unwrap_or(html! { <p class="muted">{"These samples are too few to split into stretches, or have no order in time."}</p> }) }</div>
            <div>
                <ul class="courses" data-testid="courses">{ for places.into_iter().map(row) }</ul>
                <p class="muted">
                    {"Dark is the median, pale the slowest, and a mark on top is a lost packet. An option's share of the risk is its part of the late packets that would go if it were never slower than its median."}
                    if route.len() > MOST_OPTIONS { {" These options have most of the risk; Data shows them all."} }
                </p>
            </div>
        </div>
    };
    let case = overview.cases.get(case.0).map(|own| format!(" in {}", own.name));
    Some(section("over-time", &format!("Over the measured time{}", case.unwrap_or_default()), body))
}
