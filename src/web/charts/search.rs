use yew::prelude::*;

use super::axis::Axis;
use super::figure::figure;
use super::plot::{Ink, Mark, Plot, Point, Stop, Style, stairs};
use crate::model::settings::Method;
use crate::numeric::display::counted;
use crate::numeric::order::SharedSort;
use crate::search::Milestone;
use crate::web::view::View;

struct Track<'a> {
    method: Method,
    milestones: &'a [Milestone],
    evaluations: u64,
}

fn look(method: Method) -> (Ink, Style) {
    match method {
        Method::Auto => (Ink::Blue, Style::Line),
        Method::Ddals => (Ink::Orange, Style::Dashed),
        Method::Greedy => (Ink::Brown, Style::Line),
        Method::Ga => (Ink::Purple, Style::Line),
        Method::Eda => (Ink::Sky, Style::Line),
        _ => (Ink::Grey, Style::Dashed),
    }
}

/// Cost against evaluations: of the methods that were compared, or else of the last search.
pub fn search_chart(state: &View) -> Option<Html> {
    let compared = state.results.trials.iter().filter_map(|trial| {
        let outcome = trial.outcome.as_ref().ok()?;
        Some(Track {
            method: trial.method,
            milestones: &outcome.milestones,
            evaluations: outcome.evaluations,
        })
    });
    let mut tracks: Vec<Track> = compared.collect();
    if let Some(own) = state.results.solution.as_ref().filter(|_| tracks.is_empty()) {
        tracks.push(Track {
            method: state.work.saved.settings.method,
            milestones: &own.log.milestones,
            evaluations: own.evaluations,
        });
    }
    tracks.retain(|track| !track.milestones.is_empty());
    let most = tracks.iter().map(|track| track.evaluations).max()?;

    let place =
        |milestone: &Milestone| Point { x: milestone.evaluations as f64, y: milestone.cost };
    let mark = |track: &Track| {
        let end = track
            .milestones
            .last()
            .map(|last| Point { x: track.evaluations as f64 * 1.05, y: last.cost });
        let (ink, style) = look(track.method);
        Mark::new(
            track.method.label(),
            ink,
            style,
            stairs(track.milestones.iter().map(place).chain(end)),
        )
    };
    let mut stops = Vec::new();
    for track in &tracks {
        stops.extend(track.milestones.iter().map(|milestone| Stop {
            point: place(milestone),
            text: format!(
                "{} reached {} after {}.",
                track.method.label(),
                state.money(milestone.cost),
                counted(milestone.evaluations, "evaluation")
            ),
        }));
    }
    stops.sort_by_number(|stop| stop.point.x);
    let plot = Plot {
        title: "Cost against evaluations",
        x: Axis::counts("Plans evaluated", most as f64),
        y: Axis::around("Cheapest cost so far", stops.iter().map(|stop| stop.point.y)),
        marks: tracks.iter().map(mark).collect(),
        stops,
    };
    let hint = "How the cheapest plan that meets the target fell as the search went on.";
    Some(figure(state, "search-chart", plot, hint, None))
}
