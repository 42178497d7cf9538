use super::*;
use crate::input::{Edit, OptionName};
use crate::model::Requirement;
use crate::model::{OptionIndex, SegmentIndex};
use crate::project::{Data, FileRef, StoredWork, Work, link};
use crate::study::examples::Example;
use crate::testing::{Recorder, as_posted};

const PATH: &[u8] = include_bytes!("../../tests/fixtures/path.csv");

/// The last reply before the end, from a server that has seen nothing before.
fn served(request: Request, attachments: &[&[u8]]) -> (Reply, Vec<u8>) {
    let recorder = Recorder::new(attachments.iter().map(|bytes| bytes.to_vec()).collect());
    Server::default().serve(as_posted(&request), &recorder, &|| 0.0);
    let mut replies = recorder.replies();
    assert_eq!(replies.pop().unwrap().0, Reply::Finished);
    replies.pop().unwrap()
}

fn data(paths: &[&str]) -> Data {
    Data {
        files: paths.iter().map(|&path| FileRef { id: path.into(), path: path.into() }).collect(),
        ..Data::default()
    }
}

fn dropped(open: &[(&str, &str)]) -> Option<Dropped> {
    let name = |&(segment, option): &(&str, &str)| OptionName {
        segment: Some(segment.into()),
        option: option.into(),
    };
    Some(Dropped { count: 1, open: open.iter().map(name).collect(), is_on_example: false })
}

fn read(data: Data, dropped: Option<Dropped>, files: &[&[u8]]) -> (Data, Overview, Vec<u8>) {
    match served(Request::Read { data, dropped, problem: ProblemId(1) }, files) {
        (Reply::Read { data, overview, .. }, problem) => (data, overview, problem),
        (other, _) => panic!("{other:?}"),
    }
}

#[test]
fn a_whole_problem_replaces_the_data_and_anything_less_joins_it() {
    let (kept, ..) =
        read(data(&["old.txt", "path.csv"]), dropped(&[("Old", "old")]), &[b"5\n", PATH]);
    assert_eq!(kept, data(&["path.csv"]));
    let (kept, overview, problem) =
        read(data(&["path.csv", "new.txt"]), dropped(&[]), &[PATH, b"5\n"]);
    assert_eq!((kept.files.len(), overview.options().count(), problem.len()), (2, 5, 0));
}

#[test]
fn further_options_join_the_open_segments_even_after_a_renaming() {
    let renamed = Edit::RenameSegment { from: "Access".into(), to: "Radio".into() };
    let both = Data { edits: vec![renamed], ..data(&["path.csv", "more.csv"]) };
    let open = dropped(&[("Radio", "Shared"), ("Transport", "Fibre")]);
    let row = b"segment,option,cost,delay_ms\nRadio,Satellite,1,30\n";
    let overview = read(both.clone(), open.clone(), &[PATH, row]).1;
    assert_eq!((overview.segments.len(), overview.segments[0].options.len()), (2, 3));
    assert_eq!(overview.segments[0].name.as_deref(), Some("Radio"));

    let other = b"segment,option,cost,delay_ms\nCore,Edge,1,3\n";
    assert_eq!(read(both, open, &[PATH, other]).0, data(&["more.csv"]));
}

#[test]
fn an_edit_that_no_longer_applies_is_noted() {
    let stale = Edit::Remove { option: OptionName { segment: None, option: "gone".into() } };
    let overview = read(Data { edits: vec![stale], ..data(&["path.csv"]) }, None, &[PATH]).1;
    assert!(overview.notes.iter().any(|note| note.text.contains("no longer applies")));
}

#[test]
fn the_suggested_limit_lies_between_the_fastest_and_the_cheapest_plan() {
    let limit = read(data(&["path.csv"]), None, &[PATH]).1.suggested_limit.unwrap();
    assert!(3.75 < limit && limit < 25.0, "{limit}");
}

#[test]
fn new_measurements_replace_the_samples_that_they_cover() {
    let problem = read(data(&["path.csv"]), None, &[PATH]).2;
    let request = Request::Check {
        problem: ProblemId(1),
        plan: [OptionIndex(1); 2].into_iter().collect(),
        requirements: vec![Requirement::new(4.0, 0.99).unwrap()],
        data: data(&["Slice.txt"]),
    };
    let Reply::Checked(checked) = served(request, &[&problem, b"1\n2\nlost\n9\n"]).0 else {
        panic!()
    };
    assert_eq!(
        (checked.standings[0].confidence.value, checked.standings[0].meets, checked.unmeasured),
        (0.5, false, vec![SegmentIndex(1)])
    );
}

#[test]
fn every_example_is_a_whole_problem() {
    for example in Example::ALL {
        let csv = served(Request::Example(example), &[]).1;
        assert!(read(data(&[example.file_name()]), None, &[&csv]).1.suggested_limit.is_ok());
    }
}

#[test]
fn version_1_of_stored_work_opens_whole_and_a_newer_one_is_refused() {
    let text = include_str!("../../tests/fixtures/version-1.stored.json");
    let work = serde_json::from_str::<StoredWork>(text).unwrap().open().unwrap();
    let overview = read(work.data.clone(), None, &[PATH]).1;
    let options: Vec<_> = overview
        .options()
        .map(|o| (o.segment.as_deref().unwrap(), &*o.option, o.cost.unwrap(), o.max.unwrap()))
        .collect();
    assert_eq!(options, [("Transport", "Fibre", 6.0, 0.001), ("Radio", "Shared", 2.5, 0.016)]);
    assert_eq!(
        (work.saved.settings.seed, overview.plan_named(work.saved.adopted.as_ref().unwrap())),
        (3, Some([OptionIndex(0); 2].into_iter().collect()))
    );
    assert!(work.is_read_anew);
    assert_eq!(
        StoredWork::new(&work, "a".into(), "b".into(), 0.0).open(),
        Ok(Work { is_read_anew: false, ..work })
    );

    let newer: StoredWork =
        serde_json::from_str(&text.replace("\"version\": 1", "\"version\": 99")).unwrap();
    assert!(newer.open().unwrap_err().to_string().contains("newer version"));
}

#[test]
fn version_1_of_a_link_opens_and_a_new_link_holds_the_same() {
    let open = |fragment: &str| {
        read(data(&["link"]), None, &[&link::packed_project(fragment).unwrap().unwrap()]).1
    };
    let fragment = include_str!("../../tests/fixtures/version-1.link.txt").trim();
    let (overview, packed) = (open(fragment), link::packed_project(fragment).unwrap().unwrap());
    assert_eq!(overview.saved.as_ref().unwrap().limit_ms, Some(12.5));
    let request = Request::Project {
        data: data(&["link"]),
        saved: overview.saved.clone().unwrap(),
        as_link: true,
    };
    let Reply::Link(Some(again)) = served(request, &[&packed]).0 else { panic!() };
    assert_eq!(open(&again), overview);
    assert_eq!(
        (link::packed_project("#top"), link::packed_project("#project=!")),
        (None, Some(Err(link::LinkError::Damaged)))
    );
}

#[test]
fn version_2_of_stored_work_opens_with_every_override() {
    let text = include_str!("../../tests/fixtures/version-2.stored.json");
    let work = serde_json::from_str::<StoredWork>(text).unwrap().open().unwrap();
    let probe = b"band,rtt_ms,status\nn78,8,ok\nn78,9999,ok\nn28,30,slow\nn28,0,ok\n";
    let overview = read(work.data.clone(), None, &[probe, b""]).1;
    let options: Vec<_> =
        overview.options().map(|o| (&*o.option, o.samples, o.lost, o.max)).collect();
    assert_eq!(
        options,
        [
            ("n78", Some(2), Some(1), Some(4.0)),
            ("n28", Some(1), Some(0), Some(15.0)),
            ("lease", None, None, Some(1.5)),
            ("rack", None, None, Some(3.0))
        ]
    );
    assert_eq!(overview.rules, [crate::Rule::needs("Core", "lease", "Host", "rack")]);
    assert!(!work.is_read_anew && !work.saved.dependence.is_independent());
    assert_eq!(StoredWork::new(&work, "a".into(), "b".into(), 0.0).version, 2);
}

#[test]
fn version_2_of_a_link_holds_its_project() {
    let fragment = include_str!("../../tests/fixtures/version-2.link.txt").trim();
    let open = |bytes: &[u8]| read(data(&["link"]), None, &[bytes]).1;
    let linked = open(&link::packed_project(fragment).unwrap().unwrap());
    let filed = open(include_bytes!("../../tests/fixtures/version-2.ddals.json"));
    assert!(linked.options().eq(filed.options()) && linked.saved == filed.saved);
    assert_eq!(linked.unmeasured[0].segment, "Core");
}

#[test]
fn version_3_keeps_its_margin_in_a_file_a_link_and_stored_work() {
    let open = |bytes: &[u8]| read(data(&["link"]), None, &[bytes]).1.saved.unwrap();
    let saved = open(include_bytes!("../../tests/fixtures/version-3.ddals.json"));
    let margins = [saved.settings.margin, saved.scenarios[0].settings.margin];
    assert_eq!(margins, [crate::Margin::new(0.25, 2.0).unwrap(), crate::Margin::STEADY]);
    assert!(saved.settings.safe && saved.settings.survival == 2);
    let fragment = include_str!("../../tests/fixtures/version-3.link.txt").trim();
    assert_eq!(open(&link::packed_project(fragment).unwrap().unwrap()), saved);
    let text = include_str!("../../tests/fixtures/version-3.stored.json");
    let work = serde_json::from_str::<StoredWork>(text).unwrap().open().unwrap();
    assert_eq!((&work.saved, work.format_version(), work.has_earlier_safe), (&saved, 3, false));
    let earlier: StoredWork =
        serde_json::from_str(&text.replace("\"version\": 3", "\"version\": 2")).unwrap();
    assert!(earlier.open().unwrap().has_earlier_safe);
}
