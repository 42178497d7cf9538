//! Any bytes give a problem or an error, and never a panic.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = ddals::read(vec![ddals::Source::new("probe", bytes)]);
});
