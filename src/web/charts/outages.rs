use yew::prelude::*;

use super::axis::Axis;
use super::figure::figure;
use super::plot::{Ink, Mark, Plot, Point, Stop, Style};
use crate::analysis::outages::Outages;
use crate::numeric::display::{counted, significant};
use crate::web::view::View;

/// The longest run of late packets in each stretch of the replay.
pub fn outage_chart(state: &View, outages: &Outages) -> Option<Html> {
    (outages.late > 0).then_some(())?;
    let (title, unit, length) = match outages.seconds {
        Some(seconds @ ..600.0) => ("Time into the replay (s)", " s", seconds),
        Some(seconds @ ..36_000.0) => {
            ("Time into the replay (minutes)", " minutes", seconds / 60.0)
        }
        Some(seconds) => ("Time into the replay (hours)", " hours", seconds / 3600.0),
        None => ("Packets, in measured order", " packets", outages.packets as f64),
    };
    let (runs, survival) = (&outages.longest_by_stretch, f64::from(outages.survival));
    let place = |(index, &run): (usize, &u64)| Point {
        x: (index as f64 + 0.5) / runs.len() as f64 * length,
        y: run as f64,
    };
    let points: Vec<Point> =
        runs.iter().enumerate().map(place).filter(|point| point.y > 0.0).collect();
    let stems = |is_outage: bool| {
        let tops = points.iter().filter(move |point| (point.y > survival) == is_outage);
        tops.flat_map(|&top| [Point { y: 0.0, ..top }, top])
    };
    let survived =
        [0.0, length].map(|x| Point { x, y: survival }).into_iter().filter(|_| survival > 0.0);
    let stop = |&point: &Point| Stop {
        point,
        text: format!(
            "After about {}{unit}: {} in a row.",
            significant(point.x, 3),
            counted(point.y as u64, "late packet")
        ),
    };
    let plot = Plot {
        title: "Late or lost packets in a row, over time",
        x: Axis::linear(title, 0.0, length),
        y: Axis::whole("Packets in a row", (outages.longest as f64).max(survival).max(3.0)),
        marks: vec![
            Mark::new("Does no harm", Ink::Blue, Style::Stems, stems(false)),
            Mark::new("Outage", Ink::Orange, Style::Stems, stems(true)),
            Mark::new(format!("Survives {survival}"), Ink::Purple, Style::Dashed, survived),
        ],
        stops: points.iter().map(stop).collect(),
    };
    Some(figure(
        state,
        "outage-chart",
        plot,
        "Each stem is the longest run that began there.",
        None,
    ))
}
