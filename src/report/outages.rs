//! Outages in plain words.

use crate::analysis::outages::{Outages, Pairing};
use crate::numeric::display::{counted, duration, grouped, significant};

impl Outages {
    /// Their number, their rate and the longest.
    pub(crate) fn summary(&self) -> String {
        let packets = counted(self.packets, "packet");
        if self.late == 0 {
            return format!("Replayed in measured order, none of {packets} was late or lost.");
        }
        let kind = match self.survival {
            0 => "of late or lost packets".into(),
            survival => format!("of more than {survival} late or lost in a row"),
        };
        let rate = match self.seconds {
            _ if self.runs == 0 => String::new(),
            Some(seconds) => format!(": one every {}", period(seconds / self.runs as f64)),
            None => format!(": one in {}", counted(self.packets / self.runs, "packet")),
        };
        let lasting = self.interval_ms.map_or(String::new(), |interval| {
            format!(", about {}", period(self.longest as f64 * interval / 1000.0))
        });
        format!(
            "Replayed in measured order, {packets} had {} {kind}{rate}. The longest run was {}{lasting}.",
            if self.runs == 0 { "no run".into() } else { counted(self.runs, "run") },
            grouped(self.longest)
        )
    }

    /// For beside the verdict, which says nothing of runs.
    #[cfg(feature = "web")]
    pub(crate) fn caution(&self) -> Option<String> {
        // Where no survival count is stated, two in a row are taken for chance.
        let harmless = if self.survival == 0 { 2 } else { self.survival.into() };
        (self.longest > harmless).then(|| {
            format!(
                "Late or lost packets come in runs, of up to {} in a row. See Evidence.",
                grouped(self.longest)
            )
        })
    }

    /// What those figures rest on.
    pub(crate) fn basis(&self) -> String {
        let probing = match self.interval_ms {
            Some(interval) => format!(
                "That rests on a probe every {}; traffic at another rate has other runs.",
                period(interval / 1000.0)
            ),
            None => "There are no timestamps, so the probing interval is unknown.".into(),
        };
        let pairing = match self.pairing {
            Pairing::Single => "",
            Pairing::Time => " Segments were paired by time, where their timestamps overlap.",
            Pairing::Position => {
                " Segments share no timestamps, so they were paired by position: first with first, and shorter series repeat."
            }
        };
        probing + pairing
    }
}

fn period(seconds: f64) -> String {
    match seconds {
        ..1.0 => format!("{} ms", significant(1000.0 * seconds, 2)),
        ..10.0 => format!("{} s", significant(seconds, 2)),
        _ => duration(seconds),
    }
}
