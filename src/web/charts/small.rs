//! Charts that need no axes.

use yew::prelude::*;

use crate::analysis::course::{Column, Course};
use crate::model::Selection;
use crate::numeric::display::{duration, money, significant};
use crate::numeric::tolerance::TINY;

/// More would take long to draw, and could not be told apart.
const MOST_DOTS: usize = 5000;

/// `bars` has a digit for each bar's height.
pub fn histogram(bars: &str, end: f64) -> Html {
    let bar =
        |(index, digit): (usize, u8)| format!("M{} 18v-{}h3V18z", index * 4, (digit - b'0') * 2);
    let d: String = bars.bytes().enumerate().filter(|&(_, digit)| digit > b'0').map(bar).collect();
    let label = format!("Histogram from 0 to {} ms", significant(end, 2));
    html! {
        <svg class="histogram" viewBox="0 0 96 19" width="96" height="19" role="img" aria-label={label.clone()}>
            <title>{label}</title>
            <path class="base" d="M0 18h96v1H0z" />
            <path {d} />
        </svg>
    }
}

/// The same as a silhouette, for a tile that says its figures in words.
pub fn outline(bars: &str) -> Html {
    let heights: Vec<f64> = bars.bytes().map(|digit| f64::from(digit - b'0')).collect();
    let at = |index: usize| heights.get(index).copied().unwrap_or(0.0);
    // The digits are coarse, so a slope is evened out; a peak keeps its height.
    let smooth = |index: usize| {
        ((at(index.wrapping_sub(1)) + 2.0 * at(index) + at(index + 1)) / 4.0).max(at(index) - 1.0)
    };
    let points: String =
        (0..heights.len()).map(|index| format!("L{index}.5 {:.1}", 9.0 - smooth(index))).collect();
    html! {
        <svg class="outline" viewBox={format!("0 0 {} 9", heights.len())} preserveAspectRatio="none" aria-hidden="true">
            <path d={format!("M0 9{points}V9z")} />
        </svg>
    }
}

/// A plan as a line through a dot for each option, with the plan before it dashed.
pub fn plan_among_options(counts: &[usize], plan: &Selection, before: Option<&Selection>) -> Html {
    let rows = counts.iter().copied().max().unwrap_or(1);
    let place = |segment: usize, option: usize| format!("{segment}.5 {option}.5");
    let line = |plan: &Selection| {
        let places: Vec<String> =
            plan.options().enumerate().map(|(segment, option)| place(segment, option.0)).collect();
        format!("M{}h0", places.join("L"))
    };
    let column = |(segment, &count): (usize, &usize)| {
        (0..count).map(move |option| format!("M{}h0", place(segment, option)))
    };
    let dots: String = counts.iter().enumerate().flat_map(column).take(MOST_DOTS).collect();
    let chosen: String = plan
        .options()
        .enumerate()
        .map(|(segment, option)| format!("M{}h0", place(segment, option.0)))
        .collect();
    html! {
        <svg class="among-options" viewBox={format!("0 0 {} {rows}", counts.len())} preserveAspectRatio="none" role="img" aria-label="The plan after this step, among all options">
            <path class="dots" d={dots} />
            <path class="before" d={before.map(line)} />
            <path d={line(plan)} />
            <path class="chosen" d={chosen} />
        </svg>
    }
}

/// With a mark at the step `now`.
pub fn costs_by_step(costs: &[f64], now: usize) -> Html {
    let (least, most) =
        (costs.iter().copied().fold(f64::MAX, f64::min), costs.iter().copied().fold(0.0, f64::max));
    let place =
        |step: usize| format!("{step}.5 {:.3}", (most - costs[step]) / (most - least).max(TINY));
    let line = |steps: usize| format!("M{}", (0..steps).map(place).collect::<Vec<_>>().join("L"));
    html! {
        <svg class="by-step" viewBox={format!("0 0 {} 1", costs.len())} preserveAspectRatio="none" role="img"
            aria-label={format!("The cost after each step, between {} and {}", money(least), money(most))}>
            <path class="later" d={line(costs.len())} />
            <path d={line(now + 1)} />
            <path class="chosen" d={format!("M{}h0", place(now))} />
        </svg>
    }
}

/// What a chart of this course shows, in words.
pub fn course_extent(course: &Course) -> String {
    let time =
        course.seconds.map_or("in the order measured".into(), |s| format!("over {}", duration(s)));
    format!("0 to {} ms, {time}", significant(course.top, 2))
}

/// Delays over time: the median and the slowest of each stretch, under a mark where packets were lost.
pub fn course(course: &Course) -> Html {
    let bars = |bar: &dyn Fn(&Column) -> Option<String>| -> String {
        let placed = |(index, column)| Some(format!("M{index} {}z", bar(column)?));
        course.columns.iter().enumerate().filter_map(placed).collect()
    };
    let rising = |height: u8| Some(format!("320v-{height}h1V320"));
    let losses = bars(&|column| column.has_loss.then(|| "0v48h1V0".into()));
    let lost = if losses.is_empty() { "" } else { ", with lost packets" };
    let label = format!("Delays from {}{lost}", course_extent(course));
    html! {
        <svg class="course" viewBox={format!("0 0 {} 320", course.columns.len())} preserveAspectRatio="none" width="96" height="22" role="img" aria-label={label.clone()}>
            <title>{label}</title>
            <path class="slowest" d={bars(&|column| rising(column.slowest))} />
            <path d={bars(&|column| rising(column.median))} />
            <path class="lost" d={losses} />
        </svg>
    }
}
