use crate::model::{Bin, Samples};
use crate::numeric::decimal::{self, Ticks};
use crate::numeric::tolerance::delay_margin;

const MANY_TERMS: usize = 200;

/// One segment's delays, less those that miss the limit whatever the others do.
#[derive(Clone, Copy)]
pub struct Term<'a> {
    pub samples: &'a Samples,
    /// Not empty.
    pub bins: &'a [Bin],
}

impl Term<'_> {
    pub fn min(&self) -> f64 {
        self.bins[0].delay
    }

    pub fn max(&self) -> f64 {
        self.bins[self.bins.len() - 1].delay
    }
}

/// A sum of independent delays, each counted from its smallest, against what is left of a limit.
pub struct Sum<'a> {
    pub terms: Vec<Term<'a>>,
    pub limit: f64,
    pub room: Ticks,
    pub lattice_step: Option<Ticks>,
}

impl<'a> Sum<'a> {
    /// `None` if no combination meets the limit.
    pub fn new(parts: &[&'a Samples], limit: f64) -> Option<Self> {
        let mut room = decimal::ticks(limit);
        for part in parts {
            room -= decimal::ticks(part.bins().first()?.delay);
            if room < 0 {
                return None;
            }
        }
        let term = |&samples: &&'a Samples| {
            let latest = decimal::ticks(samples.min()) + room;
            let fits = |bin: &Bin| decimal::ticks(bin.delay) <= latest;
            let bins = samples.bins();
            let all_fit = bins.last().is_some_and(fits);
            Term { samples, bins: if all_fit { bins } else { &bins[..bins.partition_point(fits)] } }
        };
        let step =
            parts.iter().try_fold(0, |step, part| Some(decimal::gcd(part.lattice_step()?, step)));
        let lattice_step = step.filter(|&step| step > 0);
        Some(Self { terms: parts.iter().map(term).collect(), limit, room, lattice_step })
    }

    /// The cells of the lattice that a transform works on.
    pub fn cells(&self) -> Ticks {
        let up_to_limit = self.lattice_step.map_or(Ticks::MAX, |step| self.room / step);
        self.trimmed_cells().map_or(up_to_limit, |cells| cells.min(up_to_limit))
    }

    /// For a long sum: about how many its whole law has, without the ends that hold next to nothing.
    pub fn trimmed_cells(&self) -> Option<Ticks> {
        let step = self.lattice_step.filter(|_| self.is_long())?;
        let variance: f64 = self.terms.iter().map(|term| term.samples.variance()).sum();
        let widest = self.terms.iter().map(|term| term.max() - term.min()).fold(0.0, f64::max);
        Some(decimal::ticks((15.0 * variance.sqrt() + 2.0 * widest).min(1e12)) / step)
    }

    /// Curves then take longer than one transform, whose ends are trimmed as it goes.
    pub fn is_long(&self) -> bool {
        self.terms.len() >= MANY_TERMS
    }

    pub fn always_fits(&self) -> bool {
        self.overshoot() <= 0
    }

    /// How far the slowest combination is past the limit.
    pub fn overshoot(&self) -> Ticks {
        let spread = |term: &Term| decimal::ticks(term.max()) - decimal::ticks(term.min());
        self.terms.iter().map(spread).sum::<Ticks>() - self.room
    }

    /// The room in ms, and a margin that covers rounding in sums of `f64` delays.
    pub fn room_with_margin(&self) -> (f64, f64) {
        (decimal::from_ticks(self.room), delay_margin(self.limit, self.terms.len()))
    }
}
