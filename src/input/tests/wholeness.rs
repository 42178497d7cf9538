//! What the input names never drops out of the problem by itself.

use super::*;

const PRICES: (&str, &[u8]) =
    ("trial/prices.csv", b"segment,option,cost\nRadio,near,9\nRadio,far,4\nCore,edge,7\n");
const NEAR: (&str, &[u8]) = ("trial/Radio/near.txt", b"1.5\n2\n");
const FAR: (&str, &[u8]) = ("trial/Radio/far.txt", b"6\n8\n");
const EDGE: (&str, &[u8]) = ("trial/Core/edge.txt", b"1\n2\n");

fn problem(files: &[(&str, &[u8])]) -> Result<crate::model::Problem, InputError> {
    read_with(&[("upload.zip", &zipped(files))], &Overrides::default())?.problem()
}

#[test]
fn a_segment_without_readable_samples_stops_the_answer() {
    let unreadable: [&[(&str, &[u8])]; 5] = [
        &[],
        &[("trial/Core/edge.pcap", b"\xd4\xc3\xb2\xa1\x02\0\x04\0\0\0\0\0\0\0\0\0")],
        &[("trial/Core/edge.txt", b"The probe did not start.\n")],
        &[("trial/Core/edge.csv", b"<html>Sign in</html>")],
        &[("trial/Core/edge.csv", b"")],
    ];
    for core in unreadable {
        let error = problem(&[&[PRICES, NEAR, FAR], core].concat()).unwrap_err();
        assert!(error.to_string().contains("Core"), "{error}");
    }
}

#[test]
fn an_unreadable_option_stops_it_and_one_with_no_file_is_a_caution() {
    let far: (&str, &[u8]) = ("trial/Radio/far.txt", b"No route to the probe.\n");
    assert!(problem(&[PRICES, NEAR, far, EDGE]).unwrap_err().to_string().contains("far"));
    let read = dataset(&[("upload.zip", &zipped(&[PRICES, NEAR, EDGE]))]);
    assert!(read.problem().is_ok() && cautions(&read.notes).concat().contains("far"));
}

#[test]
fn notes_and_pictures_beside_the_data_stop_nothing() {
    let extras: [(&str, &[u8]); 2] = [
        ("trial/README.md", b"# Trial 2\n"),
        ("trial/Radio/plot.png", b"\x89PNG\r\n\x1a\n\0\0\0\r"),
    ];
    assert_eq!(
        problem(&[&[PRICES, NEAR, FAR, EDGE], &extras[..]].concat()),
        Ok(problem(&[PRICES, NEAR, FAR, EDGE]).unwrap())
    );
}

#[test]
fn a_version_2_project_opens_whole_and_saves_again_unchanged() {
    let text = include_str!("../../../tests/fixtures/version-2.ddals.json");
    let read = table(text);
    let times: Vec<f64> = read.entries[0].samples.timeline().unwrap().times().collect();
    assert_eq!(times, [1767225600.0, 1767225601.0, 1767225602.5]);
    assert_eq!(cautions(&read.notes), ["near.log: These are round trips."]);
    assert!(read.problem().unwrap_err().to_string().contains("“Core” has no samples"));
    let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
    assert_eq!(json(&crate::project::file::write(&read, read.saved.as_ref().unwrap())), json(text));
}
