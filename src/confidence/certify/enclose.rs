//! Bounds from curves whose grid starts fine and coarsens as the sum widens.

use super::sum::{Sum, Term};
use crate::confidence::curve::{Curve, Grid, Kernel, Side, Trim};
use crate::model::AllowedRisk;
use crate::numeric::order::SharedSort;

pub fn lowest_risk(sum: &Sum, nodes: usize, allowed: AllowedRisk) -> f64 {
    bound(sum, nodes, allowed, Side::Lower)
}

pub fn highest_risk(sum: &Sum, nodes: usize, allowed: AllowedRisk) -> f64 {
    bound(sum, nodes, allowed, Side::Upper)
}

fn bound(sum: &Sum, nodes: usize, allowed: AllowedRisk, side: Side) -> f64 {
    let span = |term: &Term| term.max() - term.min();
    let mut terms: Vec<&Term> = sum.terms.iter().collect();
    terms.sort_by_number(|term| span(term));
    let (room, margin) = sum.room_with_margin();
    let step = span(terms[terms.len() / 2]).max(room * 1e-6).max(margin) / (2 * nodes) as f64;
    let mut grid = Grid { step, on_lattice: false, side, longest_kernel: nodes };
    let trim = Trim { share: 2e-6, risk_scale: allowed.scale() as f32 };
    let mut curve = Curve::no_delay(side);
    for term in terms {
        while curve.len() as f64 + span(term) / grid.step > nodes as f64 {
            curve = curve.coarsened();
            grid.step *= 2.0;
        }
        let kernel = Kernel::new(term.samples, term.min(), term.max(), 0.0, grid);
        curve = curve.prepared(grid).delayed(&kernel, trim);
    }
    side.sign() * curve.at((side.sign() * room + margin) / grid.step)
}
