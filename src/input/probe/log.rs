//! Sorts a log's events by target, and accounts for every line.

use std::collections::HashMap;

use super::event::{DUPLICATES, Event, Host};
use super::grammar::keyed_delay;
use super::target::{Findings, Habits, Target};
use crate::input::asking::fault::{Fault, listed};
use crate::input::asking::overrides::Grouping;
use crate::input::reading::account::Trip;
use crate::input::reading::packets::{Packet, Packets, UNTIMED};
use crate::input::reading::sequence::{Fate, Slot};
use crate::input::reading::{Context, Reading, Refusal, Series};
use crate::input::values::clock::split_stamp;
use crate::model::{ModelError, limits};
use crate::numeric::display::{counted, grouped};

/// Lines longer than this are no probe's, but for a list of times.
const LONGEST_LINE: usize = 1000;
const OTHER_LINES: &str = "headings, summaries and other lines";

/// A line without the timestamp before it.
pub struct Line<'a> {
    pub text: &'a str,
    pub time: f64,
    /// The file ends within it.
    pub is_cut: bool,
}

/// The lines that hold anything, but for comments.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let filled =
        text.split_inclusive('\n').filter(|line| !line.starts_with('#') && !line.trim().is_empty());
    filled.map(|line| {
        let (time, text) = split_stamp(line);
        let text = text.trim_start_matches([']', ':', '"', ',']).trim().trim_end_matches('"');
        Line { text, time: time.unwrap_or(UNTIMED), is_cut: !line.ends_with('\n') }
    })
}

pub struct Log<'a> {
    pub reading: Reading,
    context: Context<'a>,
    targets: Vec<Target>,
    /// By name, and by address.
    index: HashMap<String, usize>,
    current: usize,
    stored: u64,
    habits: Habits,
    foreign_delays: u64,
    has_summary: bool,
}

impl<'a> Log<'a> {
    pub fn new(layout: &str, trip: Trip, habits: Habits, context: Context<'a>) -> Self {
        let mut reading = Reading::new(layout);
        reading.file.account.trip = trip;
        Self {
            reading,
            context,
            targets: Vec::new(),
            index: HashMap::new(),
            current: 0,
            stored: context.samples_before,
            habits,
            foreign_delays: 0,
            has_summary: false,
        }
    }

    /// Reads each line by a dialect's grammar.
    pub fn hear_all(
        &mut self,
        text: &str,
        classify: impl Fn(&str) -> Event,
    ) -> Result<(), ModelError> {
        for (count, line) in lines(text).enumerate() {
            if count % 100_000 == 99_999 {
                (self.context.progress)(
                    (line.text.as_ptr().addr() - text.as_ptr().addr()) as f64 / text.len() as f64,
                );
            }
            let event =
                if line.text.len() > LONGEST_LINE { Event::Other } else { classify(line.text) };
            self.hear(event, &line)?;
        }
        Ok(())
    }

    pub fn hear(&mut self, event: Event, line: &Line) -> Result<(), ModelError> {
        match event {
            Event::Reply { host, number, delay } => {
                let slot = Slot::answered(Packet { delay, time: line.time });
                return self.with(host, |target, outside| target.hear(number, slot, outside));
            }
            // Where a line breaks off, even its number may be short of a digit.
            Event::NoDelay { fate: Fate::Awaited, .. } | Event::Doubtful
                if line.is_cut && line.text.contains("bytes") =>
            {
                self.reading.leave_out("lines that break off", 1)
            }
            Event::NoDelay { host, number, fate } => {
                self.reading
                    .leave_out("replies that show no delay", u64::from(fate == Fate::Untimed));
                let slot = Slot::without_delay(fate, line.time);
                return self.with(host, |target, outside| target.hear(number, slot, outside));
            }
            Event::LeftOut(reason) => self.reading.leave_out(reason, 1),
            Event::Start { host, base } => {
                self.current = self.known(host).map_or_else(|| self.add(host), Ok)?;
                self.remember(host);
                self.with(Host::default(), |target, outside| target.start(base, outside))?;
            }
            Event::Totals(host, totals) => {
                self.with(host, |target, outside| target.sum_up(totals, outside))?
            }
            Event::Focus(host) => self.current = self.known(host).unwrap_or(self.current),
            Event::Doubtful => {
                self.targets.get_mut(self.current).into_iter().for_each(Target::doubt)
            }
            Event::Other => {
                let is_summary = line.text.contains("min/");
                self.has_summary |= is_summary;
                let is_reply = line.text.len() <= LONGEST_LINE
                    && !is_summary
                    && keyed_delay(line.text).is_some();
                self.foreign_delays += u64::from(is_reply);
            }
        }
        let is_framing = !matches!(event, Event::LeftOut(_) | Event::NoDelay { .. });
        self.reading.leave_out(OTHER_LINES, u64::from(is_framing));
        Ok(())
    }

    fn known(&self, host: Host) -> Option<usize> {
        [host.name, host.address].into_iter().flatten().find_map(|key| self.index.get(key).copied())
    }

    fn remember(&mut self, host: Host) {
        for key in [host.name, host.address].into_iter().flatten() {
            self.index.insert(key.to_owned(), self.current);
        }
    }

    /// Losses may come before any line has named their host.
    fn add(&mut self, host: Host) -> Result<usize, ModelError> {
        if self.targets.last().is_none_or(|last| last.name.is_some()) {
            limits::OPTIONS.check(self.targets.len() as u64 + 1)?;
            self.targets.push(Target::new(self.habits));
        }
        let index = self.targets.len() - 1;
        self.targets[index].name = host.name.or(host.address).map(str::to_owned);
        Ok(index)
    }

    fn with(
        &mut self,
        host: Host,
        change: impl FnOnce(&mut Target, u64) -> Result<(), ModelError>,
    ) -> Result<(), ModelError> {
        // A target may answer from another of its addresses.
        let stays =
            |target: &Target| host == Host::default() || host.name.is_none() && target.is_running();
        match self.known(host) {
            Some(index) => self.current = index,
            None if self.targets.get(self.current).is_some_and(stays) => {}
            None => {
                self.current = self.add(host)?;
                self.remember(host);
            }
        }
        let target = &mut self.targets[self.current];
        let outside = self.stored - target.stored();
        change(target, outside)?;
        self.stored = outside + target.stored();
        Ok(())
    }

    pub fn finish(mut self) -> Result<Reading, Refusal> {
        let mut findings = Findings::default();
        for target in &mut self.targets {
            target.close(self.stored.saturating_sub(target.stored()))?;
            findings += target.findings;
        }
        let has_reply =
            |target: &Target| target.packets.delays.iter().any(|delay| delay.is_finite());
        let layout = self.reading.file.layout.clone();
        let is_empty = self.targets.iter().all(|target| target.packets.len() == 0);
        if findings.unshown > 0 && !self.targets.iter().any(has_reply)
            || is_empty && self.has_summary
        {
            return Err(only_summary(&layout).into());
        }
        self.targets.retain(|target| target.packets.len() > 0);
        if self.targets.is_empty() {
            let message = format!(
                "This {layout} is empty: it shows no packet, with a delay or lost. Run it again."
            );
            return Err(Fault::new(message).into());
        }
        self.tell(findings);
        let named = self
            .targets
            .into_iter()
            .map(|target| (target.name.unwrap_or_default(), target.packets));
        split_by_target(named.collect(), self.context, &mut self.reading)?;
        Ok(self.reading)
    }

    fn tell(&mut self, findings: Findings) {
        let reading = &mut self.reading;
        reading.leave_out(DUPLICATES, findings.duplicates);
        if findings.duplicates > 0 {
            reading.caution("Some sequence numbers come twice with no mark of a duplicate, and counted once. If two probes wrote to this file at once, give each a file of its own.");
        }
        if findings.unshown > 0 {
            reading.caution(format!(
                "Runs that show only a summary were left out, with their {}.",
                counted(findings.unshown, "packet")
            ));
        }
        if findings.presumed_lost > 0 {
            reading.caution(format!(
                "{} among the replies could not be understood, and counted as lost.",
                counted(findings.presumed_lost, "line")
            ));
        }
        if let Some([received, shown]) = findings.mismatch {
            reading.caution(format!("A run's own totals say that {} packets were answered, but its lines show {}. The lines were used.", grouped(received), grouped(shown)));
        }
        if self.foreign_delays > 0 {
            reading.caution(format!("{} with a delay in another tool's words went unread. Give each tool's output a file of its own.", counted(self.foreign_delays, "line")));
        }
        if !findings.shows_losses && !self.habits.shows_losses {
            reading.caution("This log has only replies, with nothing to show a lost packet. Any losses are not counted.");
        }
    }
}

pub fn only_summary(layout: &str) -> Fault {
    Fault::new(format!(
        "This {layout} has only a summary, and no single packet's delay. Measure again so that each reply gets a line of its own."
    ))
}

/// Makes an option of each named target, unless there is only one or the user pools them.
pub fn split_by_target(
    mut targets: Vec<(String, Packets)>,
    context: Context,
    reading: &mut Reading,
) -> Result<(), ModelError> {
    if targets.len() > 1 {
        let names = listed(targets.iter().map(|target| &target.0));
        let by_target = Grouping::By("target".into());
        reading.file.groupings = vec![by_target.clone(), Grouping::Pooled];
        if context.overrides.group == Some(Grouping::Pooled) {
            reading.caution(format!("{names} were pooled as one option."));
            let mut pooled = Packets::default();
            targets.drain(..).for_each(|target| pooled.extend(target.1.iter()));
            targets.push((String::new(), pooled));
            reading.file.grouping = Some(Grouping::Pooled);
        } else {
            reading.note(format!("Each of {names} is an option of its own."));
            reading.file.grouping = Some(by_target);
        }
    }
    let several = targets.len() > 1;
    for (name, packets) in targets {
        reading.series.push(Series::new(several.then_some(name), packets.into_samples()?));
    }
    Ok(())
}
