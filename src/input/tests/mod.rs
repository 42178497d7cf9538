mod bundles;
mod faults;
mod fixtures;
mod logs;
mod look_alikes;
mod measurements;
mod packed;
mod planning;
mod plausibility;
mod questions;
mod records;
mod rollouts;
mod round_trip;
mod same_packets;
mod scripts;
mod spans;
mod tables;
mod wholeness;
mod wrappings;

use std::io::{Cursor, Write};

use super::*;

const LOST: f64 = f64::INFINITY;
const CLEAN: &str = include_str!("../../../tests/fixtures/path.csv");

fn read_with(files: &[(&str, &[u8])], overrides: &Overrides) -> Result<Dataset, InputError> {
    let reader = Reader { overrides: &|_| overrides.clone(), ..Reader::default() };
    reader.read(files.iter().map(|&(path, bytes)| Source::new(path, bytes)).collect())
}

#[track_caller]
fn dataset(files: &[(&str, &[u8])]) -> Dataset {
    read_with(files, &Overrides::default()).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn table(text: &str) -> Dataset {
    dataset(&[("data.csv", text.as_bytes())])
}

#[track_caller]
fn refusal(text: &str) -> InputError {
    read_with(&[("data.csv", text.as_bytes())], &Overrides::default()).expect_err(text)
}

/// A heading, and a row for each number from 0 to 19.
fn rows(heading: &str, row: impl Fn(usize) -> String) -> String {
    (0..20).fold(format!("{heading}\n"), |text, at| text + &row(at) + "\n")
}

/// Between 10 and 20, in no order.
fn varied(at: usize) -> f64 {
    (1003 + at * 389 % 997) as f64 / 100.0
}

#[track_caller]
fn question(text: &str) -> Question {
    refusal(text).faults.remove(0).question.expect(text)
}

#[track_caller]
fn told(text: &str, overrides: Overrides) -> Dataset {
    read_with(&[("data.csv", text.as_bytes())], &overrides)
        .unwrap_or_else(|error| panic!("{error}"))
}

fn option_names(dataset: &Dataset) -> Vec<&str> {
    dataset.entries.iter().map(|own| own.option.as_str()).collect()
}

#[track_caller]
fn assert_cautions(dataset: &Dataset, words: &str) {
    let all = cautions(&dataset.notes).concat();
    assert!(all.contains(words), "{all}");
}

/// The file, with the answer whose button starts so.
#[track_caller]
fn answered(text: &str, label: &str) -> Dataset {
    let mut overrides = Overrides::default();
    overrides.set(
        question(text)
            .answers()
            .into_iter()
            .find(|own| own.label.starts_with(label))
            .expect(label)
            .setting,
    );
    told(text, overrides)
}

fn losses(dataset: &Dataset) -> Vec<u64> {
    dataset.entries.iter().map(|own| own.samples.lost()).collect()
}

/// The only option's delays, in the order measured.
#[track_caller]
fn series(dataset: &Dataset) -> Vec<f64> {
    assert_eq!(dataset.entries.len(), 1);
    delays_of(&dataset.entries[0])
}

#[track_caller]
fn delays_of(entry: &Entry) -> Vec<f64> {
    entry.samples.series().expect("a series, not a histogram").collect()
}

#[track_caller]
fn bins(dataset: &Dataset) -> Vec<(f64, u64)> {
    assert_eq!(dataset.entries.len(), 1);
    dataset.entries[0].samples.bins_and_lost().map(|bin| (bin.delay, bin.count)).collect()
}

fn notes(dataset: &Dataset) -> String {
    dataset.notes.iter().map(|note| format!("{note}\n")).collect()
}

fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (path, bytes) in files {
        writer.start_file(*path, zip::write::SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}
