//! Delays between two clocks, which may differ by more than the delay.

use super::Reading;
use super::packets::LOST;
use crate::input::asking::fault::Fault;
use crate::input::asking::overrides::{NEGATIVE_MARKER, Overrides};
use crate::input::asking::question::Question;
use crate::numeric::display::counted;

/// The delays that are negative even with the user's offset.
struct Negatives {
    count: u64,
    /// In ms, as it was written.
    least: f64,
    line: Option<usize>,
}

pub struct Clocks {
    offset: Option<f64>,
    negatives: Option<Negatives>,
    /// Not all of those may be a logger's mark for a loss.
    disagree: bool,
    /// The user has said that a negative delay is a bad timestamp.
    are_negatives_lost: bool,
}

impl Clocks {
    pub fn new(overrides: &Overrides) -> Self {
        Self {
            offset: overrides.clock_offset.filter(|ms| ms.is_finite()),
            negatives: None,
            disagree: false,
            are_negatives_lost: overrides.marks_loss(NEGATIVE_MARKER),
        }
    }

    /// Whether the user has said what a negative delay means.
    pub fn is_settled(&self) -> bool {
        self.offset.is_some() || self.are_negatives_lost
    }

    /// With the offset; `None` if it is negative then.
    #[inline]
    pub fn corrected(&mut self, delay: f64, line: impl FnOnce() -> Option<usize>) -> Option<f64> {
        // Rounded, so that a sum of decimals stays one.
        let corrected = self.offset.map_or(delay, |offset| ((delay + offset) * 1e9).round() / 1e9);
        if corrected >= 0.0 {
            return Some(corrected);
        }
        if self.are_negatives_lost {
            return Some(LOST);
        }
        self.disagree = true;
        self.count_negative(delay, line);
        None
    }

    /// By itself, this raises no question about the clocks.
    pub fn count_negative(&mut self, delay: f64, line: impl FnOnce() -> Option<usize>) {
        let own = self.negatives.get_or_insert_with(|| Negatives {
            count: 0,
            least: delay,
            line: line(),
        });
        (own.count, own.least) = (own.count + 1, own.least.min(delay));
    }

    pub fn fault(&self) -> Option<Fault> {
        let Negatives { count, least, line } =
            *self.negatives.as_ref().filter(|_| self.disagree)?;
        let needed = (-least * 1e6).ceil() / 1e6;
        let message = format!(
            "{} would be negative, so the two clocks disagree: every delay needs at least {needed} ms more. Give the clocks' offset, or count those packets as lost.",
            counted(count, "delay")
        );
        Some(Fault { line, ..Fault::new(message).asking(Question::ClockOffset(needed)) })
    }

    pub fn tell(&self, reading: &mut Reading) {
        if let Some(offset) = self.offset.filter(|_| !reading.series.is_empty()) {
            reading.caution(format!(
                "A clock offset of {offset} ms was added to each delay. If the true offset is larger, so are the delays."
            ));
        }
    }
}
