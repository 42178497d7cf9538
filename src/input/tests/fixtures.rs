//! Every format's samples: which format claims each, and a snapshot of what it reads.

use std::fmt::Write;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::input::formats::evidence::Subject;
use crate::input::unpack::source::Body;
use crate::testing::seeded;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/input/formats/fixtures");

struct Fixture {
    name: String,
    text: String,
}

fn fixtures() -> Vec<Fixture> {
    let fixture = |entry: std::fs::DirEntry| Fixture {
        name: entry.file_name().into_string().unwrap(),
        text: std::fs::read_to_string(entry.path()).unwrap(),
    };
    let mut all: Vec<_> = std::fs::read_dir(FOLDER).unwrap().flatten().map(fixture).collect();
    all.sort_by(|a, b| a.name.cmp(&b.name));
    all
}

fn description(name: &str, bytes: &[u8]) -> String {
    let dataset = match read_with(&[(name, bytes)], &Overrides::default()) {
        Ok(dataset) => dataset,
        Err(error) => return format!("Refused: {error}\n"),
    };
    let mut text = format!("Read as {}. {}\n", dataset.files[0].layout, dataset.files[0].account);
    for Entry { option, samples, .. } in &dataset.entries {
        let delays: Vec<String> = match samples.series() {
            Some(series) => series.map(|delay| delay.to_string()).collect(),
            None => samples.bins_and_lost().map(|b| format!("{}×{}", b.count, b.delay)).collect(),
        };
        let span = samples.timeline().map(|timeline| format!(" over {:.1} s", timeline.seconds()));
        writeln!(text, "{option}: {}{}", delays.join(" "), span.unwrap_or_default()).unwrap();
    }
    for note in dataset.notes.iter().filter(|note| !note.text.starts_with("The text is not")) {
        writeln!(text, "{}: {}", if note.is_caution { "Caution" } else { "Note" }, note.text)
            .unwrap();
    }
    text
}

#[test]
fn each_format_claims_its_own_and_reads_them_as_in_its_snapshot() {
    let all = fixtures();
    for format in formats::ALL {
        let mut text = String::new();
        for fixture in all.iter().filter(|one| one.name.split('.').next() == Some(format.name)) {
            let chosen = formats::choose(&Subject::new(&fixture.text, Body::File, None), None);
            assert_eq!(chosen, Ok(format.name), "{}", fixture.name);
            let read = description("probe", fixture.text.as_bytes());
            writeln!(text, "# {}\n{read}", fixture.name).unwrap();
        }
        assert!(!text.is_empty(), "{} has no fixture", format.name);
        let mut settings = insta::Settings::clone_current();
        settings.set_snapshot_path("../formats/snapshots");
        settings.set_prepend_module_to_snapshot(false);
        settings.set_omit_expression(true);
        settings.bind(|| insta::assert_snapshot!(format.name, text));
    }
}

#[test]
fn each_reads_the_same_as_windows_saves_it() {
    for Fixture { name, text } in fixtures() {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for saved in [windows.as_bytes(), &wide, text.trim_end().as_bytes()] {
            assert_eq!(
                description("probe", saved),
                description("probe", text.as_bytes()),
                "{name}"
            );
        }
    }
}

#[test]
fn cut_and_spliced_ones_never_panic() {
    let (all, mut accepted) = (fixtures(), 0);
    let pieces = ["", "é", "-", "\n", "\"", "0", "4294967295", "1e308", "NaN", " ", "=", ","];
    for (seed, mut rng) in seeded(8000) {
        let mut bytes = all[seed as usize % all.len()].text.clone().into_bytes();
        for _ in 0..rng.random_range(1..4) {
            let at = rng.random_range(0..=bytes.len());
            let width = *[0, 1, 3, 40, 4000].choose(&mut rng).unwrap();
            let other = all.choose(&mut rng).unwrap().text.lines().collect::<Vec<_>>();
            let piece = if rng.random() { &pieces[..] } else { &other }.choose(&mut rng).unwrap();
            bytes.splice(at..(at + width).min(bytes.len()), piece.bytes());
        }
        accepted += u32::from(read_with(&[("probe", &bytes)], &Overrides::default()).is_ok());
    }
    assert!(accepted > 2000, "only {accepted} got past the first checks");
}
