//! Long paths, whose whole law takes one transform of a good part of a second.

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use super::sum::Sum;
use super::transform::Halves;
use super::{LARGEST_CELLS, ROUNDED_CELLS};
use crate::model::{AllowedRisk, Samples};
use crate::numeric::decimal::{self, Ticks};

thread_local! {
    /// A plan is judged several times in a row: by a search, for its delay, and for the report.
    static LATEST: RefCell<Option<(u64, Rc<Halves>)>> = const { RefCell::new(None) };
}

/// Of all that its law depends on.
fn digest(sum: &Sum) -> u64 {
    let mut hasher = DefaultHasher::new();
    for term in &sum.terms {
        (term.samples.total(), term.bins.len(), sum.lattice_step).hash(&mut hasher);
        term.bins.iter().for_each(|bin| (bin.delay.to_bits(), bin.count).hash(&mut hasher));
    }
    hasher.finish()
}

/// On its lattice, for any limit. `None` for a short sum, or one with too many cells.
pub(super) fn whole_law(sum: &Sum) -> Option<Rc<Halves>> {
    let step = sum
        .lattice_step
        .filter(|_| sum.trimmed_cells().is_some_and(|cells| cells <= LARGEST_CELLS))?;
    let (key, step_ms) = (digest(sum), decimal::from_ticks(step));
    let known = LATEST.take().filter(|known| known.0 == key).map(|known| known.1);
    let last = ((sum.overshoot() + sum.room) / step) as usize;
    let law =
        known.unwrap_or_else(|| Halves::new(sum, last, |delay| (delay / step_ms).round()).into());
    LATEST.set(Some((key, law.clone())));
    Some(law)
}

/// A limit that is sure to be missed, and one that is sure to be met.
pub struct Around {
    pub misses: Ticks,
    pub meets: Ticks,
    /// If not, closing in further would take far longer.
    pub is_exact: bool,
}

/// From one transform, where a bisection takes dozens. `highest` is known to be met.
pub fn around_least_limit(
    parts: &[&Samples],
    highest: f64,
    allowed: AllowedRisk,
) -> Option<Around> {
    let sum = Sum::new(parts, highest).filter(|sum| sum.is_long() && allowed.exact > 0)?;
    let base = decimal::ticks(highest) - sum.room;
    if let Some((law, step)) = whole_law(&sum).zip(sum.lattice_step) {
        let (misses, meets) =
            (law.first_unsure(allowed) as Ticks - 1, law.first_sure(allowed)? as Ticks);
        return Some(Around {
            misses: base + misses * step,
            meets: base + meets * step,
            is_exact: true,
        });
    }
    // The second round's grid fits what the first has left, and is coarser than `certify`'s finest.
    let (mut around, mut room) = (None, sum.room);
    for cells in [ROUNDED_CELLS[0], ROUNDED_CELLS[1] / 2] {
        let step = room / cells as Ticks + 1;
        let step_ms = decimal::from_ticks(step);
        let rounded = |round: fn(f64) -> f64| {
            Halves::new(&sum, cells + 2 * parts.len(), |delay| round(delay / step_ms))
        };
        // A cell on either side covers the rounding of the quotients.
        let misses = rounded(f64::floor).first_unsure(allowed) as Ticks - 2;
        room = (rounded(f64::ceil).first_sure(allowed)? as Ticks + 1) * step;
        around = Some(Around { misses: base + misses * step, meets: base + room, is_exact: false });
    }
    around
}
