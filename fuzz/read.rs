//! Any bytes give a problem or an error, and never a panic.

#![no_main]

use ddals::{Grouping, Overrides, Source, Unit};

/// Files that start so go to a library's parser, and not to ours.
const PACKED: [&[u8]; 3] = [b"PK", b"PAR1", b"\x1f\x8b"];

/// The input's length picks an answer to a question, so that any file can be a seed.
fn overrides(length: usize) -> Overrides {
    let mut own = Overrides::default();
    match length % 16 {
        0 => own.as_read = true,
        1 => own.group = Some(Grouping::Columns),
        2 => (own.sent, own.received) = (Some("1".into()), Some("2".into())),
        3 => (own.column, own.sequence_column) = (Some("2".into()), Some("1".into())),
        4 => (own.unit, own.clock_offset) = (Some(Unit::S), Some(-1.5)),
        5 => own.loss_marker = vec!["0".into(), "empty".into()],
        6 => own.same_packets = true,
        7 => (own.cases, own.ignore) = (Some("1+2".into()), vec!["ok".into()]),
        _ => {}
    }
    own
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !PACKED.iter().any(|start| bytes.starts_with(start)) {
        let _ = ddals::read_with(vec![Source::new("probe", bytes)], |_| overrides(bytes.len()));
    }
});
