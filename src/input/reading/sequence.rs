//! One run of numbered packets, in which a number that never comes is a lost packet.

use std::collections::VecDeque;

use super::packets::{LOST, Packet, Packets};
use crate::model::{ModelError, limits};

/// Sequence numbers have 16 bits.
const SPAN: i64 = 1 << 16;
/// In a run whose start is not shown, a wrap must land this near the last number.
const LONGEST_BLIND_WRAP: i64 = 4096;

/// What is known of a packet.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fate {
    Unseen,
    /// It was sent, and may yet be answered.
    Awaited,
    Failed,
    Answered,
    /// It was answered, but its delay is not shown.
    Untimed,
}

#[derive(Debug, Clone, Copy)]
pub struct Slot {
    pub fate: Fate,
    pub packet: Packet,
}

const UNSEEN: Slot = Slot { fate: Fate::Unseen, packet: Packet::MISSING };

impl Slot {
    pub fn answered(packet: Packet) -> Self {
        Self { fate: Fate::Answered, packet }
    }

    pub fn without_delay(fate: Fate, time: f64) -> Self {
        Self { fate, packet: Packet { delay: LOST, time } }
    }

    fn has_arrived(&self) -> bool {
        matches!(self.fate, Fate::Answered | Fate::Untimed)
    }
}

/// Where a number falls in a run.
#[derive(Debug, PartialEq)]
pub enum Place {
    /// Ahead, or in a gap.
    Open(i64),
    Duplicate,
    /// In another run.
    Restart,
}

#[derive(Debug, Default)]
pub struct Run {
    /// The number of the first slot. Known from the start, if the log shows that.
    first: Option<i64>,
    slots: VecDeque<Slot>,
    /// Its start is shown, so another run's would be too.
    pub is_headed: bool,
    pub arrived: u64,
    pub failed: u64,
}

impl Run {
    pub fn starting_at(first: Option<i64>, is_headed: bool) -> Self {
        Self { first, is_headed, ..Self::default() }
    }

    pub fn first(&self) -> Option<i64> {
        self.first
    }

    pub fn len(&self) -> u64 {
        self.slots.len() as u64
    }

    pub fn highest(&self) -> Option<i64> {
        Some(self.first? + self.slots.len().checked_sub(1)? as i64)
    }

    /// The number that a 16-bit one stands for.
    pub fn unwrapped(&self, number: i64) -> i64 {
        let Some(highest) = self.highest().filter(|_| number < SPAN) else { return number };
        let ahead = (number - highest).rem_euclid(SPAN);
        let reach = if self.is_headed { SPAN / 2 } else { LONGEST_BLIND_WRAP };
        match ahead {
            _ if ahead < reach => highest + ahead,
            _ if SPAN - ahead < LONGEST_BLIND_WRAP && highest >= SPAN => highest + ahead - SPAN,
            _ => number,
        }
    }

    pub fn place(&self, number: i64, slot: Slot) -> Place {
        let place = self.unwrapped(number);
        let (Some(first), Some(highest)) = (self.first, self.highest()) else {
            return Place::Open(place);
        };
        if place > highest {
            return Place::Open(place);
        }
        let known = usize::try_from(place - first).map_or(UNSEEN, |index| self.slots[index]);
        let (could_start, behind) = (number <= 1, highest - place);
        if known.has_arrived() {
            let restarts = could_start && (slot.has_arrived() || !self.is_headed);
            let restarts = restarts || !self.is_headed && behind > 3;
            return if restarts { Place::Restart } else { Place::Duplicate };
        }
        // A packet that was overtaken took longer than the one that passed it.
        let overtaker = self.slots.back().map_or(0.0, |last| last.packet.delay);
        let margin = if could_start { 4.0 } else { 1.0 };
        let is_late = known.fate == Fate::Unseen
            && (behind <= 3
                || behind < LONGEST_BLIND_WRAP && slot.packet.delay > margin * overtaker);
        if self.is_headed && place >= first - 1 || known.fate == Fate::Awaited || is_late {
            Place::Open(place)
        } else {
            Place::Restart
        }
    }

    /// `stored` is how many samples are held outside this run.
    pub fn put(&mut self, place: i64, slot: Slot, stored: u64) -> Result<(), ModelError> {
        self.reach(place, stored)?;
        let known = &mut self.slots[(place - self.first.unwrap_or(place)) as usize];
        self.arrived += u64::from(slot.has_arrived());
        self.failed += u64::from(slot.fate == Fate::Failed);
        *known = slot;
        Ok(())
    }

    /// Widens the run to this number, with packets that are lost unless they turn up.
    pub fn reach(&mut self, place: i64, stored: u64) -> Result<(), ModelError> {
        let first = *self.first.get_or_insert(place);
        let (before, length) = ((first - place).max(0) as u64, (place - first + 1).max(0) as u64);
        limits::SAMPLES.check(stored + length.max(self.len()) + before)?;
        self.slots.resize(self.slots.len().max(length as usize), UNSEEN);
        (0..before).for_each(|_| self.slots.push_front(UNSEEN));
        self.first = Some(first.min(place));
        Ok(())
    }

    /// For a packet that has no number.
    pub fn push(&mut self, slot: Slot, stored: u64) -> Result<(), ModelError> {
        self.put(
            self.highest().map_or(self.first.unwrap_or(0), |highest| highest + 1),
            slot,
            stored,
        )
    }

    /// Puts a lost packet before each of these rising positions.
    pub fn insert_losses(&mut self, positions: &[u64]) {
        let Some(&from) = positions.first() else { return };
        self.first.get_or_insert(0);
        let (mut later, mut passed) = (self.slots.split_off(from as usize).into_iter(), from);
        for &position in positions {
            self.slots.extend(later.by_ref().take((position - passed) as usize));
            self.slots.push_back(UNSEEN);
            passed = position;
        }
        self.slots.extend(later);
    }

    /// For a tool that turns out to count from 1.
    pub fn drop_unseen_zero(&mut self) {
        if self.first == Some(0) && self.slots.front().is_some_and(|slot| slot.fate == Fate::Unseen)
        {
            self.slots.pop_front();
            self.first = Some(1);
        }
    }

    /// Returns how many packets are known only by a gap in the numbers.
    pub fn finish(self, packets: &mut Packets) -> u64 {
        let gaps = self.slots.iter().filter(|slot| slot.fate == Fate::Unseen).count();
        let timed = self.slots.into_iter().filter(|slot| slot.fate != Fate::Untimed);
        packets.extend(timed.map(|slot| slot.packet));
        gaps as u64
    }
}
