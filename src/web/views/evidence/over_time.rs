//! The evidence for drift: the plan stretch by stretch, and its options' delays over time.

use yew::prelude::*;

use crate::model::SegmentIndex;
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
    let mut segments: Vec<SegmentIndex> = plan.segments().collect();
    segments.sort_by_number(|&segment| -detail.risk_shares[segment.0]);
    segments.truncate(MOST_OPTIONS);
    segments.sort_by_number(|&segment| segment.0 as f64);
    let row = |segment: SegmentIndex| {
        let option = overview.option(segment, plan[segment]);
        let share = 100.0 * detail.risk_shares[segment.0];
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
                <ul class="courses" data-testid="courses">{ for segments.into_iter().map(row) }</ul>
                <p class="muted">
                    {"Dark is the median, pale the slowest, and a mark on top is a lost packet. An option's share of the risk is its part of the late packets that would go if it were never slower than its median."}
                    if plan.segments().len() > MOST_OPTIONS { {" These options have most of the risk; Data shows them all."} }
                </p>
            </div>
        </div>
    };
    Some(section("over-time", "Over the measured time", body))
}
