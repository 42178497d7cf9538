use yew::prelude::*;

use super::axis::Axis;
use super::figure::figure;
use super::plot::{Ink, Mark, Plot, Point, Stop, Style};
use crate::analysis::plan_detail::Exceedance;
use crate::numeric::display::estimate;
use crate::numeric::display::{exact_percent, significant};
use crate::report::conditions;
use crate::web::view::View;

/// The chance of exceeding each delay, with what new traffic may do.
pub fn delay_chart(state: &View) -> Option<Html> {
    let (chart, requirement) = (&state.detail()?.exceedance, state.viewed_requirement()?);
    let band = state
        .assessment()
        .and_then(|assessment| assessment.outlooks[state.viewed_case().0].band.as_ref());

    let allowed = requirement.allowed().value;
    let also = &state.work.saved.settings.also;
    let least = also.iter().map(|one| one.allowed().value).fold(allowed, f64::min);
    let smallest =
        10_f64.powf((if least > 0.0 { least / 30.0 } else { 1e-5 }).log10().floor()).max(1e-8);
    let curve = |of: &Exceedance| -> Vec<Point> {
        let place =
            |(index, &y): (i32, &f64)| Point { x: of.start + f64::from(index) * of.step, y };
        (0..).zip(&of.risks).map(place).collect()
    };
    let (points, mut cautious) = (curve(chart), band.map(curve).unwrap_or_default());
    let cautious_end =
        cautious.iter().find(|point| point.y < allowed / 3.0).map_or(0.0, |point| point.x);
    let (start, end) = (chart.start, points.last()?.x.max(cautious_end));
    cautious.retain(|point| (start..=end).contains(&point.x));
    let highest =
        |point: &Point| cautious.iter().find(|own| own.x >= point.x).map(|own| own.y.max(point.y));
    let mut marks = vec![
        Mark::new("On the samples", Ink::Blue, Style::Line, points.clone()),
        Mark::new("With the margin", Ink::Orange, Style::Line, cautious.clone()),
    ];
    let limit = [1.0, smallest].map(|y| Point { x: requirement.limit, y });
    marks.push(Mark::new(
        format!("Limit, {} ms", requirement.limit),
        Ink::Grey,
        Style::Dashed,
        limit,
    ));
    marks.push(Mark::new(
        format!("Target, {}", exact_percent(requirement.target)),
        Ink::Purple,
        Style::Dashed,
        [start, end].map(|x| Point { x, y: allowed }),
    ));

    for further in also {
        let corner = Point { x: further.limit, y: further.allowed().value };
        marks.push(Mark::new(conditions::requirement(*further), Ink::Brown, Style::Ring, [corner]));
    }

    let stop = |&point: &Point| {
        let measured =
            if point.y > 0.0 { format!("About {}", estimate(1.0 - point.y)) } else { "All".into() };
        let new = highest(&point).map_or(String::new(), |risk| {
            format!("; with the margin, about {}", estimate(1.0 - risk))
        });
        Stop {
            point,
            text: format!(
                "{measured} of the measured packets arrive within {} ms{new}.",
                significant(point.x, 4)
            ),
        }
    };
    let plot = Plot {
        title: "Share of packets within each end-to-end delay",
        x: Axis::linear("End-to-end delay (ms)", start, end),
        y: Axis::nines("Packets within that delay", 1.0, smallest),
        marks,
        stops: points.iter().map(stop).collect(),
    };
    let hint = match requirement.dependence.is_independent() {
        true if !also.is_empty() => {
            "The line must pass above the point where the dashed lines cross, and above each ring."
        }
        true => {
            "A line meets the target if it passes above the point where the dashed lines cross."
        }
        false => {
            "The line takes the segments as independent. The guarantee that you asked for is lower."
        }
    };
    Some(figure(state, "delay-chart", plot, hint, None))
}
