//! Losses that no cell names: the gaps in the packets' numbers.

use crate::input::asking::fault::Fault;
use crate::input::asking::question::Question;
use crate::input::probe::event::DUPLICATES;
use crate::input::reading::Reading;
use crate::input::reading::packets::Packets;
use crate::input::reading::sequence::{Fate, Place, Run, Slot};

/// A counter that wraps must land this near where it left off.
const WRAP_REACH: i64 = 16;
/// A packet may be overtaken by this many others.
const REORDERING: i64 = 3;

/// The numbers of a counter with few bits, counted on past each wrap.
fn unwrapped(numbers: &[i64]) -> Vec<i64> {
    let most = numbers.iter().copied().max().unwrap_or(0);
    let span = (most as u64 + 1).next_power_of_two() as i64;
    // Runs that each start anew may end just short of a power of two.
    let can_wrap = span >= 128 && (most == span - 1 || numbers[0] > WRAP_REACH);
    let mut passed = 0;
    let next = |(at, &number): (usize, &i64)| {
        let wraps = can_wrap && at > 0 && span - numbers[at - 1] + number <= WRAP_REACH;
        passed = (passed + i64::from(wraps) * span).min(1 << 60);
        passed + number
    };
    numbers.iter().enumerate().map(next).collect()
}

/// Whether they are one counter's, which may start again, and not several counters' in turn.
fn count_one_by_one(numbers: &[i64]) -> bool {
    let least = numbers.iter().copied().min().unwrap_or(0);
    let steps = |holds: &dyn Fn(i64, i64) -> bool| {
        numbers.windows(2).filter(|pair| holds(pair[1] - pair[0], pair[1])).count()
    };
    let falls = steps(&|step, to| step < -REORDERING && to > least + REORDERING);
    let all = numbers.len() - 1;
    3 * steps(&|step, _| step == 1) >= all
        && 5 * steps(&|step, _| step == 0) <= all
        && (falls < 2 || 10 * falls <= all)
}

fn too_long_a_leap(number: i64) -> Fault {
    let message = format!(
        "The packets' numbers leap to {number}, over more losses than can be held. Say that the gaps are no losses."
    );
    Fault::new(message).asking(Question::Gaps)
}

/// Adds a lost packet for each missing number. `stored` is how many other samples are held.
pub fn fill_gaps(
    packets: &mut Packets,
    numbers: &[i64],
    stored: u64,
    reading: &mut Reading,
) -> Result<(), Fault> {
    if numbers.windows(2).all(|pair| pair[1] - pair[0] == 1) {
        return Ok(());
    }
    let numbers = &unwrapped(numbers);
    if numbers.len() != packets.len() || !count_one_by_one(numbers) {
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
        run.put(place, slot, stored + filled.len() as u64).map_err(|_| too_long_a_leap(number))?;
    }
    gaps += run.finish(&mut filled);
    if gaps > 0 {
        reading.caution("Numbers that are missing from the sequence count as lost packets.");
    }
    reading.assumptions.inferred_losses += gaps;
    *packets = filled;
    Ok(())
}
