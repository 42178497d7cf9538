//! Losses that no cell names: gaps in the packets' numbers, and numbers that stand in for a loss.

use crate::input::asking::fault::Fault;
use crate::input::asking::overrides::Overrides;
use crate::input::asking::question::Question;
use crate::input::probe::event::DUPLICATES;
use crate::input::reading::Reading;
use crate::input::reading::packets::Packets;
use crate::input::reading::sequence::{Fate, Place, Run, Slot};
use crate::input::values::unit::Unit;
use crate::model::ModelError;

/// What loggers write when they have no delay to write.
const STAND_INS: [u64; 8] = [0, 999, 9_999, 65_535, 99_999, 999_999, 2_147_483_647, 4_294_967_295];

/// Adds a lost packet for each missing number. `stored` is how many other samples are held.
pub fn fill_gaps(
    packets: &mut Packets,
    numbers: &[i64],
    stored: u64,
    reading: &mut Reading,
) -> Result<(), ModelError> {
    let steps = |step: i64| numbers.windows(2).filter(|pair| pair[1] - pair[0] == step).count();
    let (ones, all) = (steps(1), numbers.len().saturating_sub(1));
    if ones == all {
        return Ok(());
    }
    if numbers.len() != packets.len() || 3 * ones < all || 5 * steps(0) > all {
        reading.caution("The sequence numbers don't count an option's packets one by one, so no gap in them counts as a loss.");
        return Ok(());
    }
    let (mut filled, mut run, mut gaps) = (Packets::default(), Run::default(), 0);
    for (packet, &number) in packets.iter().zip(numbers) {
        let slot = if packet.delay.is_finite() {
            Slot::answered(packet)
        } else {
            Slot::without_delay(Fate::Failed, packet.time)
        };
        let place = match run.place(number, slot) {
            Place::Open(place) => place,
            Place::Duplicate => {
                reading.leave_out(DUPLICATES, 1);
                continue;
            }
            Place::Restart => {
                gaps += std::mem::take(&mut run).finish(&mut filled);
                number
            }
        };
        run.put(place, slot, stored + filled.len() as u64)?;
    }
    gaps += run.finish(&mut filled);
    if gaps > 0 {
        reading.caution("Numbers that are missing from the sequence count as lost packets.");
    }
    *packets = filled;
    Ok(())
}

/// Asks about a usual stand-in that lies far from all other delays.
pub fn suspect_stand_in(delays: &[f64], unit: Unit, overrides: &Overrides) -> Option<Fault> {
    let (least, most) = delays.iter().filter(|delay| delay.is_finite()).fold(
        (f64::INFINITY, 0.0),
        |(least, most), &delay| {
            (if delay < least { delay } else { least }, if delay > most { delay } else { most })
        },
    );
    let is_suspect = |&number: &u64| {
        let value = unit.to_ms(number as f64);
        let others = || delays.iter().filter(|&&delay| delay != value && delay.is_finite());
        // A clock that ticks in ms rounds short delays to 0.
        let is_apart = |&delay: &f64| if number == 0 { delay > 2.0 } else { delay * 5.0 < value };
        (value == least || value == most)
            && others().all(is_apart)
            && others().count() >= 5.max(delays.len() / 4)
            && !overrides.marks_arrival(&number.to_string())
    };
    let number = STAND_INS.into_iter().find(is_suspect)?;
    let message = format!(
        "The delay {number} lies far from all others, and may stand for a lost packet. Say whether it does."
    );
    Some(Fault::new(message).asking(Question::Outcome(number.to_string())))
}
