//! Charts that fit in a table's cell.

use yew::prelude::*;

use crate::analysis::course::{Column, Course};
use crate::numeric::display::{duration, significant};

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

/// A bar that is full at 1.
pub fn meter(share: f64) -> Html {
    html! {
        <svg class="meter" viewBox="0 0 48 8" width="48" height="8" aria-hidden="true">
            <rect class="base" width="48" height="8" rx="2" />
            <rect width={format!("{:.1}", 48.0 * share.clamp(0.0, 1.0))} height="8" rx="2" />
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
