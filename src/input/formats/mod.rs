//! The formats, a file each, and the choice among them.
//!
//! To add one, write its `FORMAT`, list it here, and put a sample named `NAME.*` in `fixtures/`.

pub mod commission;
mod curl;
mod cyclictest;
pub mod evidence;
mod exposition;
mod flent;
mod foreign;
mod fping;
mod hey;
mod influx;
mod influx_lines;
mod iperf;
mod irtt;
mod jmeter;
mod json;
mod k6;
mod labelled;
mod logfmt;
mod mtr;
mod omnet;
mod owping;
mod ping;
pub mod project;
mod prometheus;
mod prometheus_api;
mod psping;
pub mod published;
mod python_rows;
mod requirements;
mod ripe_atlas;
mod routeros;
mod rules;
mod scavetool;
mod smokeping;
mod sockperf;
mod stanzas;
mod table;
mod tcping;
mod wireshark;
mod wrk2;

use self::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::question::Question;
use crate::input::decode::Decoder;
use crate::input::reading::{Context, Reading, Refusal};

pub const ALL: [&Format; 36] = [
    &curl::FORMAT,
    &cyclictest::FORMAT,
    &foreign::FORMAT,
    &flent::FORMAT,
    &fping::FORMAT,
    &hey::FORMAT,
    &influx::FORMAT,
    &influx_lines::FORMAT,
    &iperf::FORMAT,
    &irtt::FORMAT,
    &jmeter::FORMAT,
    &json::FORMAT,
    &k6::FORMAT,
    &labelled::FORMAT,
    &logfmt::FORMAT,
    &mtr::FORMAT,
    &omnet::FORMAT,
    &owping::FORMAT,
    &ping::FORMAT,
    &project::FORMAT,
    &prometheus::FORMAT,
    &prometheus_api::FORMAT,
    &psping::FORMAT,
    &python_rows::FORMAT,
    &requirements::FORMAT,
    &ripe_atlas::FORMAT,
    &routeros::FORMAT,
    &rules::FORMAT,
    &scavetool::FORMAT,
    &smokeping::FORMAT,
    &sockperf::FORMAT,
    &stanzas::FORMAT,
    &table::FORMAT,
    &tcping::FORMAT,
    &wireshark::FORMAT,
    &wrk2::FORMAT,
];

/// The page reads these with the code of its first answer, and fetches the others' readers on demand.
const COMMON: [&Format; 6] = [
    &foreign::FORMAT,
    &ping::FORMAT,
    &project::FORMAT,
    &requirements::FORMAT,
    &rules::FORMAT,
    &table::FORMAT,
];

/// A format without its reader.
#[derive(Clone, Copy)]
struct Claimant {
    name: &'static str,
    evidence: fn(&Subject) -> Evidence,
}

const CLAIMANTS: [Claimant; ALL.len()] = {
    let mut all = [Claimant { name: "", evidence: |_| Evidence::None }; ALL.len()];
    let mut at = 0;
    while at < all.len() {
        all[at] = Claimant { name: ALL[at].name, evidence: ALL[at].evidence };
        at += 1;
    }
    all
};

/// `name` is one that [`choose`] gave.
pub fn read_here(name: &str, subject: &Subject, context: Context) -> Result<Reading, Refusal> {
    (ALL.iter().find(|format| format.name == name).expect("it was chosen").read)(subject, context)
}

pub fn read(
    name: &str,
    subject: &Subject,
    context: Context,
    decoder: Decoder,
) -> Result<Reading, Refusal> {
    match COMMON.iter().find(|format| format.name == name) {
        Some(format) => (format.read)(subject, context),
        None if cfg!(target_arch = "wasm32") => commission::send(name, subject, context, decoder),
        None => read_here(name, subject, context),
    }
}

/// The name of the format that the user named, if the file could be in it; else the one with the best evidence.
pub fn choose(subject: &Subject, named: Option<&str>) -> Result<&'static str, Fault> {
    let evidence = CLAIMANTS.map(|format| (format.evidence)(subject));
    if let Some(name) = named {
        let Some(index) =
            CLAIMANTS.iter().position(|format| format.name.eq_ignore_ascii_case(name))
        else {
            let names = CLAIMANTS.map(|format| format.name).join(", ");
            return Err(Fault::new(format!(
                "There is no format {}. Choose one of {names}.",
                quoted(name)
            )));
        };
        if evidence[index] > Evidence::None {
            return Ok(CLAIMANTS[index].name);
        }
    }
    let best = evidence.iter().max();
    let likeliest = CLAIMANTS.into_iter().zip(&evidence).filter(|found| Some(found.1) == best);
    match likeliest.map(|found| found.0).collect::<Vec<_>>()[..] {
        [format] => Ok(format.name),
        ref several => {
            let names: Vec<String> = several.iter().map(|format| format.name.into()).collect();
            let message = format!(
                "This file fits several formats: {}. Choose one, or give each tool's output a file of its own.",
                listed(&names)
            );
            Err(Fault::new(message).asking(Question::Format(names)))
        }
    }
}
