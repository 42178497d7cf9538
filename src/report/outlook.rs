//! What to expect on new traffic, in plain words.

use super::NewData;
use crate::analysis::assess::Verdict;
use crate::input::listed;
use crate::model::{Margin, Stress};
use crate::numeric::display::{
    confidence, counted, duration, estimate, exact_percent, grouped, percent_down, percent_up,
    significant, significant_up,
};

impl Verdict {
    pub(crate) fn label(self) -> &'static str {
        ["Safe", "At risk", "Too few samples"][self as usize]
    }
}

impl Margin {
    /// Completes "With …".
    pub(crate) fn words(self) -> String {
        match self.stress() {
            None => "traffic that stays as measured".into(),
            Some(Stress { slower: 0.0, misses: 1.0 }) => "no margin".into(),
            Some(Stress { slower, misses: 1.0 }) => {
                format!("delays {} longer", exact_percent(slower))
            }
            Some(Stress { slower: 0.0, misses }) => format!("{misses} times the misses"),
            Some(Stress { slower, misses }) => {
                format!("delays {} longer and {misses} times the misses", exact_percent(slower))
            }
        }
    }

    /// `docs/new-traffic.md` has the figures.
    pub(crate) fn record(self) -> &'static str {
        match self {
            _ if self == Self::default() => {
                "On public traces, about nine in ten plans that were safe by this margin met their target on later traffic."
            }
            Self::STEADY => {
                "That allows for luck and sampling noise alone. Real traffic drifts, and often does worse."
            }
            _ => {
                "This margin has no record on public traces. A back-test shows its record on your own files."
            }
        }
    }
}

impl NewData {
    fn each(&self) -> impl Iterator<Item = &Self> {
        [self].into_iter().chain(&self.also)
    }

    fn requirement(&self) -> String {
        format!("{} within {} ms{}", exact_percent(self.target), self.limit_ms, self.place())
    }

    /// " in north", or nothing.
    fn place(&self) -> String {
        self.case.as_ref().map_or(String::new(), |case| format!(" in {case}"))
    }

    /// The requirement that gives the verdict, or the one with the least headroom.
    fn deciding(&self) -> &Self {
        let found = match self.verdict {
            Verdict::TooFewSamples => self.each().find(|one| one.is_scarce),
            _ => self.each().find(|one| !one.holds),
        };
        let room = |one: &&Self| one.headroom.unwrap_or(f64::INFINITY);
        let tightest = self.each().min_by(|a, b| room(a).total_cmp(&room(b)));
        found.or(tightest.filter(|_| self.verdict == Verdict::Safe)).unwrap_or(self)
    }

    /// Why it has its verdict, in one line.
    pub(crate) fn reason(&self) -> String {
        let one = self.deciding();
        let target = exact_percent(one.target);
        let asked =
            if self.also.is_empty() { target.clone() + &one.place() } else { one.requirement() };
        let is_within_margin = |room: f64| self.margin.slower().is_some_and(|slower| room < slower);
        match (self.verdict, one.headroom, &self.failure) {
            (_, _, Some(failure)) => format!("It {failure}."),
            (Verdict::Safe, ..) if self.is_own_limit => {
                format!("With the margin, {target} of packets arrive within {} ms.", self.limit_ms)
            }
            (Verdict::Safe, Some(room), _) if room > 0.0 => {
                format!("It holds until delays grow by {}.", percent_down(room))
            }
            (Verdict::Safe, ..) => format!("It meets {asked} with the margin."),
            (Verdict::TooFewSamples, ..) if one.target == 1.0 => {
                "No number of samples can show that every packet will be on time.".into()
            }
            (Verdict::TooFewSamples, ..) => {
                format!("Delays rare enough to break {target}{} can hide from so few.", one.place())
            }
            (_, Some(room), _) if room < 0.0 => format!("It misses {asked} already."),
            (_, Some(room), _) if is_within_margin(room) => {
                format!("It misses {asked} if delays grow by {}.", percent_up(room + 1e-9))
            }
            _ if self.margin == Margin::STEADY => {
                format!("Its samples may have been lucky, so it may miss {asked}.")
            }
            _ => format!("With the margin it delivers {}, and misses {asked}.", one.shown_low()),
        }
    }

    pub(crate) fn shown_low(&self) -> String {
        confidence(self.low, self.target)
    }

    /// The cautious figure, for this requirement alone.
    pub(crate) fn expectation(&self) -> String {
        let (limit, low) = (format!("{} ms{}", self.limit_ms, self.place()), self.shown_low());
        match self.margin.stress() {
            Some(_) if self.is_scarce && self.low == 0.0 && self.holds => {
                format!("The samples vouch for no share of packets within {limit}.")
            }
            Some(_) if self.is_scarce && self.holds => {
                format!("These samples vouch for no more than {low} within {limit}.")
            }
            Some(_) => {
                format!("With {}, it delivers {low} within {limit}.", self.margin.words())
            }
            None => format!(
                "If traffic stays as measured, expect about {} within {limit}, and 19 times in 20 no less than {low}.",
                estimate(self.confidence)
            ),
        }
    }

    /// One line for each further requirement.
    pub(crate) fn further(&self) -> impl Iterator<Item = String> {
        let line = |one: &Self| {
            format!("{}: {}. {}", one.requirement(), one.verdict.label(), one.expectation())
        };
        self.also.iter().map(line)
    }

    /// The delay at the target.
    pub(crate) fn room(&self) -> Option<String> {
        let (target, usual) = (exact_percent(self.target), significant(self.delay_ms?, 4));
        let cautious = self.delay_high_ms.map_or(String::new(), |high| {
            format!(", and within {} ms with the margin", significant_up(high, 4))
        });
        Some(format!(
            "Allowing for luck, expect {target} of packets{} within {usual} ms{cautious}.",
            self.place()
        ))
    }

    /// Unless the reason says it already.
    pub(crate) fn headroom_words(&self) -> Option<String> {
        let room = self.each().filter_map(|one| one.headroom).reduce(f64::min)?;
        Some(match room < 0.0 {
            true => format!("Delays would have to fall by {} for it to hold.", percent_up(-room)),
            false => format!("It holds until delays grow by {}.", percent_down(room)),
        })
        .filter(|_| !self.reason().contains("delays grow by"))
    }

    /// Where measuring more would not make the plan safe: what would.
    pub(crate) fn remedy(&self) -> Option<String> {
        let one = self.each().find(|one| !one.holds).filter(|_| self.failure.is_none())?;
        let is_stated = self.margin.stress().is_some();
        if self.verdict == Verdict::TooFewSamples {
            return is_stated.then(|| {
                "More samples like these would not make it safe: it also fails with the margin."
                    .into()
            });
        }
        if !one.measure_next.is_empty() {
            return None;
        }
        let mut ways = Vec::new();
        ways.extend(
            one.delay_high_ms.map(|limit| format!("a limit of {} ms", significant_up(limit, 4))),
        );
        ways.extend(
            (one.low >= 0.5 && is_stated).then(|| format!("a target of {}", one.shown_low())),
        );
        ways.push(
            if ways.is_empty() { "options that lose fewer packets" } else { "faster options" }
                .into(),
        );
        let which = if self.also.is_empty() && self.case.is_none() {
            "That".into()
        } else {
            format!("For {}, that", one.requirement())
        };
        let cases = self.cases.iter().filter(|own| own.verdict != Verdict::Safe);
        let others: Vec<String> = (cases.filter(|own| Some(&own.case) != one.case.as_ref()))
            .map(|own| own.case.clone())
            .chain(self.each().filter(|own| !own.holds).skip(1).map(Self::requirement))
            .collect();
        let besides = match others.is_empty() {
            true => String::new(),
            false => format!(" It is not safe for {} either.", listed(others)),
        };
        Some(format!(
            "More samples like these won't make it safe. {which} takes {}.{besides}",
            ways.join(", or ")
        ))
    }

    pub(crate) fn correlation_warning(&self) -> Option<String> {
        let worst = self.correlated.iter().min_by_key(|one| one.finding.effective_samples)?;
        Some(format!(
            "Slow packets come in runs in {}, so its {} tell as much as about {} separate ones.",
            worst.name(),
            counted(worst.finding.samples, "sample"),
            grouped(worst.finding.effective_samples)
        ))
    }

    pub(crate) fn unknown_order(&self) -> Option<String> {
        let others = match self.unordered.len() as u64 {
            0 | 1 => String::new(),
            count => format!(" and {}", counted(count - 1, "other option")),
        };
        Some(format!(
            "Bursts and outages can't be seen in {}{others}: a histogram, an estimate or a sorted list has no order in time.",
            self.unordered.first()?.name()
        ))
    }

    /// One line for each option to measure further.
    pub(crate) fn to_measure(&self) -> impl Iterator<Item = String> {
        self.measure_next.iter().filter(|_| self.failure.is_none()).filter_map(|next| {
            let (name, more) = (next.name(), next.finding.more?);
            let Some(samples) = next.finding.samples else {
                return Some(format!("{name} is a histogram of shares; give its number of samples, which must be about {} or more", grouped(more)));
            };
            let as_long = || format!("{} times as long as these took", significant(more as f64 / samples as f64, 2));
            let time = next.finding.seconds.map_or_else(as_long, duration);
            Some(format!("{name} has {}; take about {} more at the same rate, for {time}", counted(samples, "sample"), grouped(more)))
        })
    }
}
