//! One target's packets, run after run, squared with the tool's own totals.

use std::ops::AddAssign;

use super::event::Totals;
use crate::input::reading::packets::Packets;
use crate::input::reading::sequence::{Fate, Place, Run, Slot};
use crate::model::ModelError;

/// A run that is first seen beyond this number is the tail of a longer one.
const NEAR_START: i64 = 20;

/// What the user should hear about a log.
#[derive(Debug, Clone, Copy, Default)]
pub struct Findings {
    pub duplicates: u64,
    /// Packets of runs that show only their totals.
    pub unshown: u64,
    /// Sentences that were not known, and counted as losses with no totals to confirm it.
    pub presumed_lost: u64,
    /// The first totals that differ from the lines: received, and shown.
    pub mismatch: Option<[u64; 2]>,
    /// Whether a loss could have shown in it.
    pub shows_losses: bool,
}

impl AddAssign for Findings {
    fn add_assign(&mut self, other: Self) {
        self.duplicates += other.duplicates;
        self.unshown += other.unshown;
        self.presumed_lost += other.presumed_lost;
        self.mismatch = self.mismatch.or(other.mismatch);
        self.shows_losses |= other.shows_losses;
    }
}

/// How a tool writes its log, where that differs from ping.
#[derive(Debug, Clone, Copy, Default)]
pub struct Habits {
    /// It prints a line for each loss.
    pub shows_losses: bool,
    /// It repeats its totals while a run goes on.
    pub has_running_totals: bool,
    /// The first sequence number of every run, which it doesn't announce.
    pub base: Option<i64>,
}

#[derive(Default)]
pub struct Target {
    pub name: Option<String>,
    pub packets: Packets,
    pub findings: Findings,
    habits: Habits,
    run: Run,
    is_numbered: bool,
    /// The run's totals have been given, and no packet since.
    is_summed: bool,
    sent: Option<u64>,
    /// The times of losses with no number. In a numbered run, a gap may yet stand for them.
    unplaced: Vec<f64>,
    /// The positions of sentences that are not known.
    doubtful: Vec<u64>,
}

/// Each method takes the number of samples that are held outside the target.
impl Target {
    pub fn new(habits: Habits) -> Self {
        Self { habits, ..Self::default() }
    }

    pub fn stored(&self) -> u64 {
        self.packets.len() as u64 + self.run.len()
    }

    /// Whether lines that name no known host are still this target's.
    pub fn is_running(&self) -> bool {
        self.run.is_headed && !self.is_summed
    }

    pub fn start(&mut self, base: Option<i64>, outside: u64) -> Result<(), ModelError> {
        self.close(outside)?;
        (self.run, self.is_numbered) = (Run::starting_at(base, true), base.is_some());
        self.findings.shows_losses = true;
        Ok(())
    }

    pub fn hear(
        &mut self,
        number: Option<i64>,
        slot: Slot,
        outside: u64,
    ) -> Result<(), ModelError> {
        let Some(number) = number else {
            if slot.fate == Fate::Failed {
                self.unplaced.push(slot.packet.time);
                self.findings.shows_losses = true;
                return Ok(());
            }
            if self.is_summed && !self.run.is_headed && !self.habits.has_running_totals {
                self.close(outside)?;
            }
            self.is_summed = false;
            self.place_losses(outside)?;
            return self.run.push(slot, self.held(outside));
        };
        let goes_back =
            self.run.highest().is_some_and(|highest| self.run.unwrapped(number) <= highest);
        let place = match self.run.place(number, slot) {
            _ if self.is_summed && goes_back => Place::Restart,

            place => place,
        };
        let place = match place {
            Place::Open(place) => place,
            Place::Duplicate => {
                self.findings.duplicates += u64::from(slot.fate == Fate::Answered);
                return Ok(());
            }
            Place::Restart => {
                // A run that restarts near the last one's first number has lost those before it.
                let base = self.run.first().filter(|&first| first <= 1 && number < NEAR_START);
                self.close(outside)?;
                self.run = Run::starting_at(base.map(|base| base.min(number)), false);
                number
            }
        };
        if self.run.len() == 0 && !self.run.is_headed && number <= 1 {
            self.flush_losses_before_run();
        }
        if self.run.first().is_none() && number < NEAR_START {
            self.run = Run::starting_at(self.habits.base, self.run.is_headed);
        }
        self.unplaced.clear();
        (self.is_numbered, self.is_summed) = (true, false);
        self.run.put(place, slot, self.held(outside))?;
        self.findings.shows_losses |= self.run.len() > 1;
        Ok(())
    }

    pub fn doubt(&mut self) {
        if !self.is_numbered && !self.is_summed && (self.run.is_headed || self.run.len() > 0) {
            self.doubtful.push(self.run.len() + self.unplaced.len() as u64);
        }
    }

    pub fn sum_up(&mut self, totals: Totals, outside: u64) -> Result<(), ModelError> {
        self.sent = totals.sent.or(self.sent);
        let Some((sent, received)) = self.sent.zip(totals.received) else { return Ok(()) };
        if self.is_summed && !self.habits.has_running_totals && self.unplaced.is_empty() {
            self.close(outside)?;
        }
        (self.sent, self.is_summed, self.findings.shows_losses) = (None, true, true);
        if self.is_numbered {
            self.unplaced.clear();
        }
        self.place_losses(outside)?;
        let doubtful = std::mem::take(&mut self.doubtful);
        // Windows counts an error from a router as received.
        let errors = if self.is_numbered { 0 } else { self.run.failed + doubtful.len() as u64 };
        let shown = self.run.arrived;
        if shown == 0 && received > errors {
            self.findings.unshown += sent;
            self.run = Run::default();
            return Ok(());
        }
        let agrees = (shown..=shown + errors).contains(&received);
        let is_tail = !self.run.is_headed && received > shown + errors;
        if !agrees && !is_tail {
            self.findings.mismatch.get_or_insert([received, shown]);
        }
        if !self.is_numbered {
            let missing = if agrees { sent.saturating_sub(self.run.len()) } else { 0 };
            let confirmed =
                if agrees { doubtful.len().min(missing as usize) } else { doubtful.len() };
            self.run.insert_losses(&doubtful[..confirmed]);
            return self.pad(if agrees { sent } else { 0 }, outside);
        }
        if is_tail {
            let last = self.run.unwrapped((sent as i64 - 1 + totals.base).rem_euclid(1 << 16));
            let is_ahead = self.run.highest().is_some_and(|highest| last > highest);
            return if is_ahead { self.run.reach(last, self.held(outside)) } else { Ok(()) };
        }
        if self.run.len() == sent + 1 {
            self.run.drop_unseen_zero();
        }
        let first = self.run.first().unwrap_or(0);
        if first > totals.base && (first - totals.base) as u64 + self.run.len() <= sent {
            self.run.reach(totals.base, self.held(outside))?;
        }
        self.pad(sent, outside)
    }

    pub fn close(&mut self, outside: u64) -> Result<(), ModelError> {
        self.place_losses(outside)?;
        if let Some(sent) = self.sent.take().filter(|_| self.run.is_headed) {
            self.pad(sent, outside)?;
        }
        self.findings.presumed_lost += self.doubtful.len() as u64;
        self.run.insert_losses(&std::mem::take(&mut self.doubtful));
        std::mem::take(&mut self.run).finish(&mut self.packets);
        (self.is_numbered, self.is_summed) = (false, false);
        Ok(())
    }

    fn held(&self, outside: u64) -> u64 {
        outside + self.packets.len() as u64
    }

    fn pad(&mut self, length: u64, outside: u64) -> Result<(), ModelError> {
        if length <= self.run.len() {
            return Ok(());
        }
        self.run.reach(self.run.first().unwrap_or(0) + length as i64 - 1, self.held(outside))
    }

    fn place_losses(&mut self, outside: u64) -> Result<(), ModelError> {
        let held = self.held(outside);
        let lost = |time| Slot::without_delay(Fate::Failed, time);
        self.unplaced.drain(..).try_for_each(|time| self.run.push(lost(time), held))
    }

    /// Calls that failed before the first one that shows a number.
    fn flush_losses_before_run(&mut self) {
        let lost = |time| Slot::without_delay(Fate::Failed, time).packet;
        self.packets.extend(self.unplaced.drain(..).map(lost));
    }
}
