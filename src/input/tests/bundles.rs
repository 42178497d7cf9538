//! Several files at once, and project files.

use super::*;
use crate::model::settings::{Constraint, Method};

fn priced_labels(dataset: &Dataset) -> Vec<String> {
    dataset
        .entries
        .iter()
        .map(|entry| format!("{} {:?}", entry.label(), entry.cost.map(|own| own.one_off)))
        .collect()
}

#[test]
fn a_price_list_orders_a_folder_and_claims_loose_files() {
    let read = dataset(&[
        ("trial/core/Edge.txt", b"1\n"),
        ("trial/radio_3.5 GHz.txt", b"2\n"),
        ("trial/Fibre.csv", b"3\n"),
        ("trial/README.md", b"1. Unpack\n2. Solve\n"),
        ("trial/.DS_Store", b"\0\0\0\x01"),
        ("trial/map.png", b"\x89PNG\0\0\0\0\x01\x02\0\0\0\0\0\x03"),
        (
            "trial/prices.csv",
            b"segment,option,cost\nRadio,3.5 GHz,4\nLink,Fibre,5\nCore,Edge,6\nCore,Far,1\n",
        ),
    ]);
    assert_eq!(
        priced_labels(&read),
        ["Radio/3.5 GHz Some(4.0)", "Link/Fibre Some(5.0)", "Core/Edge Some(6.0)"]
    );
    assert!(
        ["README.md: Left out", "map.png: Left out", "want of samples: “Far”"]
            .iter()
            .all(|words| notes(&read).contains(words))
    );
}

#[test]
fn a_price_is_never_borrowed_from_another_segment() {
    let read = dataset(&[
        ("A/x.txt", b"1\n"),
        ("B/x.txt", b"2\n"),
        ("prices.csv", b"segment,option,cost\nA,x,4\n"),
    ]);
    assert_eq!(priced_labels(&read), ["A/x Some(4.0)", "B/x None"]);
    assert!(read.problem().unwrap_err().to_string().contains("No cost is given for “B/x”"));
    let signs = dataset(&[
        ("a.csv", b"segment,option,delay\nA,5G+,1\nA,5G,2\n"),
        ("prices.csv", b"segment,option,cost\nA,5G,4\n"),
    ]);
    assert_eq!(priced_labels(&signs), ["A/5G+ None", "A/5G Some(4.0)"]);
}

#[test]
fn two_files_of_one_option_are_pooled_unless_they_are_the_same() {
    let day = |delay: &str| format!("segment,option,cost,delay_ms\nA,x,1,{delay}\n");
    assert_eq!(
        series(&dataset(&[("a", day("5").as_bytes()), ("b", day("3").as_bytes())])),
        [5.0, 3.0]
    );
    assert_eq!(series(&dataset(&[("a", day("5").as_bytes()), ("b", day("5").as_bytes())])), [5.0]);
}

#[test]
fn a_published_folder_is_read_by_its_naming_rule() {
    let names: Vec<String> = (0..6).map(|item| format!("APP_2_3_1_/{item}_sample.txt")).collect();
    let mut files: Vec<(&str, &[u8])> =
        names.iter().map(|name| (&**name, &b"1.5e+00\n"[..])).collect();
    files.extend([
        ("APP_2_3_1_/cost.txt", &b"0\n1\n2\n3\n4\n5\n"[..]),
        ("APP_2_3_1_/0_dist.txt", b"gamma"),
        ("APP_2_3_1_/all.pkl", b"\x80\x04"),
    ]);
    let costs: Vec<_> = dataset(&[("a.zip", &zipped(&files))])
        .entries
        .iter()
        .map(|entry| entry.cost.unwrap())
        .collect();
    assert_eq!(costs, [0.0, 2.0, 4.0, 1.0, 3.0, 5.0].map(Into::into));
}

const VERSION_1: &str = include_str!("../../../tests/fixtures/version-1.ddals.json");

#[test]
fn a_version_1_project_opens_whole_and_saves_again_unchanged() {
    let read = table(VERSION_1);
    let saved = read.saved.clone().unwrap();
    assert_eq!(
        (saved.limit_ms, saved.target, saved.settings.seed, saved.settings.method),
        (Some(12.5), Some(0.7), 7, Method::Auto)
    );
    assert_eq!(saved.settings.constraints, [Constraint::exclude("Transport", "Satellite")]);
    let counts: Vec<_> =
        read.entries.iter().map(|entry| (entry.samples.measured(), entry.samples.lost())).collect();
    assert_eq!(counts, [(Some(4), 1), (Some(2), 0), (Some(1000), 2), (None, 0)]);
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(json(&crate::project::file::write(&read, &saved)), json(VERSION_1));
}

#[test]
fn a_project_keeps_options_that_have_no_segment_yet() {
    let loose = table("5\n6\n");
    assert_eq!(
        table(&crate::project::file::write(&loose, &Default::default())).entries,
        loose.entries
    );
}

#[test]
fn a_newer_or_damaged_project_is_refused() {
    assert!(
        refusal(&VERSION_1.replace("\"version\": 1", "\"version\": 99"))
            .to_string()
            .contains("newer ddals")
    );
    assert!(refusal(&VERSION_1[..300]).to_string().contains("damaged"));
}
