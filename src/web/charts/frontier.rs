use yew::prelude::*;

use super::axis::Axis;
use super::figure::figure;
use super::plot::{Ink, Mark, Plot, Point, Stop, Style, stairs};
use crate::analysis::CertifiedPlan;
use crate::analysis::frontier::{self, cut_after};
use crate::model::Selection;
use crate::numeric::display::{confidence, estimate, exact_percent};
use crate::state::{Event, FRONTIER};
use crate::web::view::View;

/// With the confidence of the worst case among those whose target the frontier varies.
fn charted(state: &View, plan: &CertifiedPlan) -> CertifiedPlan {
    let cases = state.overview().map_or(&[][..], |overview| &overview.cases);
    let have_all_their_own = cases.iter().all(|own| own.requirement.is_some());
    plan.clone().by_worst_of(|case| have_all_their_own || cases[case.0].requirement.is_none())
}

/// The frontier with the search's own plan, which may beat a step that is only sketched.
fn steps(state: &View) -> Vec<frontier::Point> {
    let mut found = state.results.frontier.points.clone();
    if let Some(own) = state.cheapest().filter(|_| !found.is_empty()) {
        let is_comparable = state.has_cost_goal()
            && state.has_one_requirement()
            && state.work.saved.dependence.is_independent();
        let bound = state.results.solution.as_ref().and_then(|solution| solution.lower_bound);
        let lower_bound = bound.filter(|_| is_comparable).unwrap_or(0.0);
        let proven = state.is_proven_cheapest() && is_comparable;
        frontier::merge(
            &mut found,
            frontier::Point { certified: charted(state, own), proven, lower_bound },
        );
    }
    found
}

/// A plan that the comparison lists.
pub struct Marked<'a> {
    pub name: Option<&'a str>,
    pub certified: &'a CertifiedPlan,
}

/// One dot for each plan that has names, with all of them.
fn named<'a>(marked: &[Marked<'a>]) -> Vec<(String, &'a CertifiedPlan)> {
    let mut dots: Vec<(String, &CertifiedPlan)> = Vec::new();
    for (name, certified) in marked.iter().filter_map(|one| Some((one.name?, one.certified))) {
        match dots.iter_mut().find(|dot| dot.1.plan == certified.plan) {
            Some(dot) => dot.0 += &format!(" · {name}"),
            None => dots.push((name.into(), certified)),
        }
    }
    dots
}

pub fn frontier_chart(state: &View, marked: &[Marked]) -> Option<Html> {
    let (mut found, requirement) = (steps(state), state.requirement()?);
    cut_after(&mut found, requirement.target.max(FRONTIER[1]));
    let allowed = requirement.allowed().value;
    let place = |certified: &CertifiedPlan| Point {
        x: certified.cost,
        y: 1.0 - charted(state, certified).main.confidence.value,
    };
    let points = |proven: bool| {
        found
            .iter()
            .filter(move |point| point.proven == proven)
            .map(|point| place(&point.certified))
    };
    let is_charted = |own: &&CertifiedPlan| {
        own.main.confidence.value > 0.0
            && own.delay.is_none_or(|ms| Some(ms) == state.charted_limit())
    };
    let shown = state.shown().filter(is_charted).map(place);
    let all = found
        .iter()
        .map(|point| place(&point.certified))
        .chain(shown)
        .chain(marked.iter().map(|one| place(one.certified)));
    let loosest = all.clone().map(|point| point.y).fold(allowed.max(0.1), f64::max);
    let tightest = (place(&found.last()?.certified).y.max(allowed.min(1e-4) / 10.0).min(allowed)
        / 1.5)
        .max(1e-8);
    let costs = all.map(|point| point.x);

    let line = stairs(found.iter().map(|point| place(&point.certified)));
    let others = marked.iter().filter(|one| one.name.is_none()).map(|one| place(one.certified));
    let mut marks = vec![
        Mark::new("", Ink::Blue, Style::Line, line),
        Mark::new("Proven cheapest", Ink::Blue, Style::Dots, points(true)),
        Mark::new("Best found", Ink::Blue, Style::HollowDots, points(false)),
        Mark::new("Alternative", Ink::Grey, Style::HollowDots, others),
        Mark::new("On show", Ink::Orange, Style::Ring, shown),
        Mark::new(
            format!("Target, {}", exact_percent(requirement.target)),
            Ink::Purple,
            Style::Dashed,
            [0.0, f64::MAX].map(|x| Point { x, y: allowed }),
        ),
    ];
    marks.extend(
        named(marked)
            .into_iter()
            .map(|(name, own)| Mark::new(name, Ink::Orange, Style::Named, [place(own)])),
    );
    let stops = found.iter().map(|point| {
        let (cost, reached) = (state.money(point.certified.cost), if point.proven { confidence(point.certified.main.confidence.low, requirement.target) } else { format!("about {}", estimate(point.certified.main.confidence.low)) });
        let standing = if point.proven { "proven cheapest".into() } else { point.standing() };
        Stop { point: place(&point.certified), text: format!("{cost} buys {reached} on the samples ({standing}). Click or press Enter to show this plan.") }
    });
    let plot = Plot {
        title: "Cost against confidence",
        x: Axis::around("Cost", costs),
        y: Axis::nines("Packets within the limit", (loosest * 1.3).min(1.0), tightest),
        marks,
        stops: stops.collect(),
    };
    let plans: Vec<Selection> = found.iter().map(|point| point.certified.plan.clone()).collect();
    let on_pick = state.on(move |index: usize| Event::Adopt(plans.get(index).cloned()));
    let hint = match requirement.dependence.is_independent() {
        true if state.overview()?.cases.len() > 1 => {
            "Each step is a cost at which the worst case gains. A case with a requirement of its own keeps that, unless all have one."
        }
        true => {
            "Each step is a cost at which a higher confidence becomes available. Click one to show its plan."
        }
        false => {
            "These steps take the segments as independent. Click one to see what its plan guarantees."
        }
    };
    Some(figure(state, "frontier-chart", plot, hint, Some(on_pick)))
}
