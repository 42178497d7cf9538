//! Charts in SVG. Colours are attributes, so that an exported chart stands alone; the style sheet
//! overrides them by class in the dark.

mod axis;
mod delay;
mod figure;
mod frontier;
mod outages;
mod plot;
mod search;
pub mod small;
mod stretches;

pub use delay::delay_chart;
pub use frontier::{Marked, frontier_chart};
pub use outages::outage_chart;
pub use search::search_chart;
pub use stretches::stretch_chart;
