//! Files that are often given in place of measurements, and hold none. Each is refused with its cause.

use super::evidence::{Evidence, Format, Subject};
use crate::input::probe::log::only_summary;
use crate::input::reading::{Context, Reading, Refusal};

pub const FORMAT: Format = Format { name: "foreign", evidence, read };

fn cause(subject: &Subject) -> Option<Refusal> {
    let start = subject.head.trim_start().chars().take(40).collect::<String>().to_lowercase();
    let foreign = |reason: &str| Some(Refusal::Foreign(reason.into()));
    if start.starts_with("version https://git-lfs") {
        foreign("is a Git LFS pointer, and not the data itself, which `git lfs pull` fetches")
    } else if ["<!doctype", "<html", "<head", "<body", "<!--"]
        .iter()
        .any(|tag| start.starts_with(tag))
    {
        foreign("is an HTML page, such as a site's sign-in, and not the data itself")
    } else if start.starts_with('<') && subject.head.contains("<rrd>") {
        foreign(
            "is a dump of a round-robin database, which `rrdtool restore` and then `rrdtool fetch FILE AVERAGE` turn into rows",
        )
    } else if start.starts_with("<?xml") || start.starts_with("<svg") {
        foreign("is XML, which must be exported as CSV first")
    } else if ["traceroute to ", "tracing route to "].iter().any(|words| start.starts_with(words)) {
        foreign("is a traceroute, whose times are those of every hop, and not a path's packets")
    } else if subject.lines().any(|line| line.contains("ID] Interval") && line.contains("Transfer"))
    {
        foreign(
            "is iperf's report, which has rates and jitter, and no delays; with --json, a TCP test of iperf3 has round trips",
        )
    } else if subject.head.contains("Success rate is ")
        && !subject.head.contains("Reply to request")
    {
        Some(only_summary("Cisco ping output").into())
    } else {
        None
    }
}

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(cause(subject).is_some())
}

fn read(subject: &Subject, _: Context) -> Result<Reading, Refusal> {
    Err(cause(subject).unwrap_or(Refusal::Foreign("holds no measurements".into())))
}
