//! The formats, a file each, and the choice among them.
//!
//! To add one, write its `FORMAT`, list it here, and put a sample named `NAME.*` in `fixtures/`.

mod curl;
mod cyclictest;
pub mod evidence;
mod exposition;
mod foreign;
mod fping;
mod hey;
mod influx;
mod influx_lines;
mod irtt;
mod jmeter;
mod json;
mod k6;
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
mod requirements;
mod ripe_atlas;
mod routeros;
mod rules;
mod sockperf;
mod table;
mod tcping;
mod wireshark;
mod wrk2;

use self::evidence::{Evidence, Format, Subject};
use crate::input::asking::fault::{Fault, listed, quoted};
use crate::input::asking::question::Question;

pub const ALL: [&Format; 29] = [
    &curl::FORMAT,
    &cyclictest::FORMAT,
    &foreign::FORMAT,
    &fping::FORMAT,
    &hey::FORMAT,
    &influx::FORMAT,
    &influx_lines::FORMAT,
    &irtt::FORMAT,
    &jmeter::FORMAT,
    &json::FORMAT,
    &k6::FORMAT,
    &logfmt::FORMAT,
    &mtr::FORMAT,
    &omnet::FORMAT,
    &owping::FORMAT,
    &ping::FORMAT,
    &project::FORMAT,
    &prometheus::FORMAT,
    &prometheus_api::FORMAT,
    &psping::FORMAT,
    &requirements::FORMAT,
    &ripe_atlas::FORMAT,
    &routeros::FORMAT,
    &rules::FORMAT,
    &sockperf::FORMAT,
    &table::FORMAT,
    &tcping::FORMAT,
    &wireshark::FORMAT,
    &wrk2::FORMAT,
];

/// The format that the user named, if the file could be in it; else the one with the best evidence.
pub fn choose(subject: &Subject, named: Option<&str>) -> Result<&'static Format, Fault> {
    let evidence = ALL.map(|format| (format.evidence)(subject));
    if let Some(name) = named {
        let Some(index) = ALL.iter().position(|format| format.name.eq_ignore_ascii_case(name))
        else {
            let names = ALL.map(|format| format.name).join(", ");
            return Err(Fault::new(format!(
                "There is no format {}. Choose one of {names}.",
                quoted(name)
            )));
        };
        if evidence[index] > Evidence::None {
            return Ok(ALL[index]);
        }
    }
    let best = evidence.iter().max();
    let likeliest = ALL.into_iter().zip(&evidence).filter(|found| Some(found.1) == best);
    match likeliest.map(|found| found.0).collect::<Vec<_>>()[..] {
        [format] => Ok(format),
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
