//! Charts that fit in a table's cell.

use yew::prelude::*;

use crate::words::significant;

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
