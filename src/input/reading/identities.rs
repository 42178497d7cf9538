//! What tells a series' packets apart, so that those of several segments can be matched.

use serde::{Deserialize, Serialize};

use super::packets::Packets;

/// A count that falls this near its least value, from further up, has started again.
const RESTART_REACH: i64 = 3;

#[derive(Default, Serialize, Deserialize)]
pub struct Identities {
    /// The same for series whose packets have the same numbers.
    pub numbering: Option<i64>,
    /// Only where the same packets are to be added: a key for each row, and the rows.
    pub keys: Vec<i64>,
    pub packets: Packets,
    /// How often its numbers start again, with no column to name the runs.
    pub restarts: i64,
    /// The lost packets that have no row.
    pub gaps: u64,
}

/// Different sequences give different numbers, far apart.
pub fn fingerprint(values: impl Iterator<Item = i64>) -> i64 {
    let mix = |sum: i64, own: i64| (sum.rotate_left(29) ^ own).wrapping_mul(0x2545_F491_4F6C_DD1D);
    values.fold(1, mix)
}

impl Identities {
    /// `runs` has a fingerprint of each packet's run, if a column names those.
    pub fn new(packets: &Packets, numbers: &[i64], runs: &[i64], is_to_be_added: bool) -> Self {
        let is_numbered = numbers.len() == packets.len();
        let numbering =
            (is_numbered && numbers.len() > 1).then(|| fingerprint(numbers.iter().copied()));
        let mut own = Self { numbering, ..Self::default() };
        if !is_to_be_added {
            return own;
        }
        own.packets = packets.clone();
        if !is_numbered {
            let times =
                packets.iter().map(|one| one.time.is_finite().then(|| one.time.to_bits() as i64));
            own.keys = times.collect::<Option<_>>().unwrap_or_default();
            return own;
        }
        let (least, most) = numbers
            .iter()
            .fold((i64::MAX, 0), |(least, most), &own| (least.min(own), most.max(own)));
        let repeats = numbers.len() as i64 > most - least + 1;
        for (at, &number) in numbers.iter().enumerate() {
            let falls = at > 0
                && number <= least + RESTART_REACH
                && numbers[at - 1] > number + RESTART_REACH;
            own.restarts += i64::from(falls && repeats && runs.is_empty());
            own.keys.push(fingerprint(
                [runs.get(at).copied().unwrap_or(own.restarts), number].into_iter(),
            ));
        }
        own
    }
}
