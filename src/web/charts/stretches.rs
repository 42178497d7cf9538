use yew::prelude::*;

use super::axis::Axis;
use super::figure::figure;
use super::plot::{Ink, Mark, Plot, Point, Stop, Style};
use crate::numeric::display::{confidence, exact_percent};
use crate::web::view::View;

/// How the plan would have done in each stretch of the measured time.
pub fn stretch_chart(state: &View) -> Option<Html> {
    let (stretches, requirement) = (&state.detail()?.stretches, state.viewed_requirement()?);
    let (count, allowed) = (stretches.len(), requirement.allowed().value);
    let loosest =
        stretches.iter().map(|share| 1.0 - share).reduce(f64::max)?.max(allowed).max(1e-7);
    let middle = |index: usize| Point { x: index as f64 + 1.0, y: 1.0 - stretches[index] };
    let meets = |index: &usize| stretches[*index] >= requirement.target;
    let (start, end) = (0.5, count as f64 + 0.5);
    let marks = vec![
        Mark::new("", Ink::Blue, Style::Line, (0..count).map(middle)),
        Mark::new("Meets", Ink::Blue, Style::Dots, (0..count).filter(meets).map(middle)),
        Mark::new(
            "Misses",
            Ink::Orange,
            Style::Ring,
            (0..count).filter(|index| !meets(index)).map(middle),
        ),
        Mark::new(
            format!("Target, {}", exact_percent(requirement.target)),
            Ink::Purple,
            Style::Dashed,
            [start, end].map(|x| Point { x, y: allowed }),
        ),
    ];
    let stop = |index: usize| Stop {
        point: middle(index),
        text: format!(
            "In stretch {} of {count}, the plan delivers {} within the limit.",
            index + 1,
            confidence(stretches[index], requirement.target)
        ),
    };
    let plot = Plot {
        title: "Confidence in each stretch of the measured time",
        x: Axis::steps("Stretch, first to last", count),
        y: Axis::nines(
            "Packets within the limit",
            (loosest * 12.0).min(1.0),
            (allowed / 100.0).max(1e-8),
        ),
        marks,
        stops: (0..count).map(stop).collect(),
    };
    let hint = format!(
        "The plan meets the target in {} of {count} stretches. Each pairs the same part of every option's own time, and has few samples, so it varies by chance too.",
        (0..count).filter(meets).count()
    );
    Some(figure(state, "stretch-chart", plot, &hint, None))
}
