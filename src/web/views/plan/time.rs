//! Where the time goes, against the limit.

use yew::prelude::*;

use crate::analysis::time_split::TimeSplit;
use crate::model::Requirement;
use crate::numeric::display::{exact_percent, significant};
use crate::numeric::order::SharedSort;
use crate::numeric::tolerance::TINY;
use crate::report::short_names::shortened;
use crate::web::controls::use_width;
use crate::web::view::View;
use crate::worker::Overview;

/// About how wide a character of the labels is, in px.
const CHARACTER: f64 = 6.7;
const SHORTEST_NAME: usize = 12;
const PADDING: f64 = 8.0;
/// The segments that are named under a bar too narrow for their names.
const MOST_LISTED: usize = 5;

#[derive(Properties, PartialEq)]
struct BarProps {
    split: TimeSplit,
    names: Vec<String>,
    limit: f64,
}

fn ms(delay: f64) -> String {
    format!("{} ms", significant(delay, 2))
}

#[function_component]
fn Bar(BarProps { split, names, limit }: &BarProps) -> Html {
    let frame = use_node_ref();
    let width = use_width(frame.clone());
    let scale = (width - 2.0) / split.delay.max(*limit).max(TINY);
    let room = |part: f64| ((part * scale - 2.0 * PADDING) / CHARACTER) as usize;
    let full = |index: usize| format!("{} {}", names[index], ms(split.parts[index]));
    let is_named =
        |index: usize| room(split.parts[index]) >= names[index].chars().count().min(SHORTEST_NAME);
    let mut start = 0.0;
    let block = |(index, &part): (usize, &f64)| {
        let (x, own) = (start * scale, part * scale);
        start += part;
        let line = |class: &'static str, y: &'static str, text: String| html! { <text {class} x={format!("{:.1}", x + PADDING)} {y}>{text}</text> };
        html! {
            <g class={(index % 2 == 1).then_some("other")}>
                <title>{full(index)}</title>
                <rect x={format!("{x:.1}")} y="4" width={format!("{:.1}", own - (own / 4.0).min(2.0))} height="40" rx="3" />
                if room(part) >= ms(part).len() {
                    if is_named(index) { {line("name", "20", shortened(&names[index], [].into_iter(), room(part)))} }
                    { line("delay", if is_named(index) { "36" } else { "28" }, ms(part)) }
                }
            </g>
        }
    };
    let blocks: Html = split.parts.iter().enumerate().map(block).collect();
    let mut largest: Vec<usize> = (0..names.len()).collect();
    largest.sort_by_number(|&index| -split.parts[index]);
    largest.truncate(MOST_LISTED);
    let is_listed =
        !largest.iter().take(2).all(|&index| is_named(index)) || names.len() > 2 * MOST_LISTED;
    let listed: Vec<String> = largest.into_iter().map(full).collect();
    let at = limit * scale + 1.0;
    let (anchor, beside) = if at > 110.0 { ("end", at - 6.0) } else { ("start", at + 6.0) };
    html! {
        <div ref={frame}>
            <svg class="time-bar" viewBox={format!("0 0 {width} 64")} role="img" aria-label={format!("Most of the time goes to {}", listed.join(", "))}>
                <rect class="room" y="4" width={format!("{at:.1}")} height="40" rx="3" />
                {blocks}
                <path class="limit" d={format!("M{at:.1} 0V62")} />
                <text class="limit" x={format!("{beside:.1}")} y="60" text-anchor={anchor}>{format!("Limit {limit} ms")}</text>
            </svg>
            if is_listed { <p class="muted">{"Most: "}{listed.join(" · ")}</p> }
        </div>
    }
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let requirement = state.viewed_requirement().unwrap_or(requirement);
    let target = exact_percent(requirement.target);
    // Segments that were measured together have their time where the first of them stands.
    let route = state.route();
    let start = |&place: &usize| {
        let span = overview.spans.iter().find(|own| own.segment == route[place]);
        span.map_or(route[place], |own| own.members[0].segment).0 as f64
    };
    let mut places = Vec::from_iter(0..route.len());
    places.retain(|&place| !overview.spans.iter().any(|own| own.covers(route[place])));
    // A combination in fewer parts than others has no delay in the rest.
    let is_void = |place: usize| {
        overview.spans.iter().any(|own| own.segment == route[place])
            && state
                .time_split()
                .and_then(Option::as_ref)
                .is_some_and(|split| split.parts[place] == 0.0)
    };
    places.retain(|&place| !is_void(place));
    places.sort_by_number(start);
    let names = || -> Vec<String> {
        places
            .iter()
            .map(|&at| overview.segments[route[at].0].name.clone().unwrap_or_default())
            .collect()
    };
    let independent =
        if requirement.dependence.is_independent() { "" } else { ", if segments are independent" };
    let (title, bar) = match state.time_split() {
        Some(Some(split)) => (
            format!(" {} ms for the packet at {target}{independent}", significant(split.delay, 3)),
            html! { <Bar split={TimeSplit { parts: places.iter().map(|&at| split.parts[at]).collect(), ..*split }} names={names()} limit={requirement.limit} /> },
        ),
        Some(None) => {
            (format!(" Too many packets are lost for {target} to arrive at all."), Html::default())
        }
        None => Default::default(),
    };
    html! {
        <section class="time" data-testid="time-split">
            <h3>{"Where the time goes"}<span class="muted">{title}</span></h3>
            {bar}
        </section>
    }
}
