use super::*;
use crate::model::saved::Saved;

use crate::model::Requirement;
use crate::model::{OptionIndex, SegmentIndex};
use crate::project::{Batch, Catalogue, Merge, StoredWork, Work, link};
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

struct Read {
    catalogue: Catalogue,
    overview: Overview,
    problem: Vec<u8>,
}

fn take(catalogue: Catalogue, intake: Option<Intake>, files: &[&[u8]]) -> Read {
    match served(Request::Read { catalogue, intake, problem: ProblemId(1) }, files) {
        (Reply::Read { catalogue, overview, .. }, problem) => {
            Read { catalogue, overview: *overview, problem }
        }
        (other, _) => panic!("{other:?}"),
    }
}

fn read(name: &str, bytes: &[u8]) -> Read {
    let intake =
        Intake::Add { batch: Batch::named(name), merge: Merge::Replace, newness: Newness::Never };
    take(Catalogue::default(), Some(intake), &[bytes])
}

/// It must also read the same once it has been stored as the present version.
fn reopened(record: &str, files: &[&[u8]]) -> (Work, Overview) {
    let opened = serde_json::from_str::<StoredWork>(record).unwrap().open().unwrap();
    let Read { catalogue, overview, .. } =
        take(opened.work.catalogue.clone(), opened.earlier.map(Intake::Migrate), files);
    let work = Work { catalogue, ..opened.work };
    let again = StoredWork::new(&work, "b".into()).open().unwrap().work;
    assert_eq!(
        again,
        Work {
            is_read_anew: false,
            has_earlier_safe: false,
            predates_rollouts: false,
            ..work.clone()
        }
    );
    assert_eq!(take(again.catalogue, None, files).overview.segments, overview.segments);
    (work, overview)
}

#[test]
fn a_stored_edit_that_no_longer_applies_is_noted() {
    let text = include_str!("../../tests/fixtures/version-1.stored.json").replace("Slice", "Gone");
    let overview = reopened(&text, &[PATH]).1;
    assert!(overview.notes.iter().any(|note| note.text.contains("no longer applies")));
}

#[test]
fn the_suggested_limit_lies_between_the_fastest_and_the_cheapest_plan() {
    let limit = read("path.csv", PATH).overview.suggested_limit.unwrap();
    assert!(3.75 < limit && limit < 25.0, "{limit}");
}

#[test]
fn new_measurements_replace_the_samples_that_they_cover() {
    let Read { problem, catalogue, .. } = read("path.csv", PATH);
    let request = Request::Check {
        catalogue,
        problem: ProblemId(1),
        plan: [OptionIndex(1); 2].into_iter().collect(),
        requirements: vec![Requirement::new(4.0, 0.99).unwrap()],
        batch: Batch::named("Slice.txt"),
    };
    let Reply::Checked(checked) = served(request, &[&problem, b"1\n2\nlost\n9\n"]).0 else {
        panic!()
    };
    assert_eq!(
        (
            checked.standings[0].standing.confidence.value,
            checked.standings[0].standing.meets,
            checked.unmeasured
        ),
        (0.5, false, vec![SegmentIndex(1)])
    );
}

#[test]
fn every_example_is_a_whole_problem() {
    for example in Example::ALL {
        let csv = served(Request::Example(example), &[]).1;
        assert!(read(example.file_name(), &csv).overview.suggested_limit.is_ok());
    }
}

#[test]
fn version_1_of_stored_work_opens_whole_and_a_newer_one_is_refused() {
    let text = include_str!("../../tests/fixtures/version-1.stored.json");
    let (work, overview) = reopened(text, &[PATH]);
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

    let newer: StoredWork =
        serde_json::from_str(&text.replace("\"version\": 1", "\"version\": 99")).unwrap();
    assert!(newer.open().err().unwrap().to_string().contains("newer version"));
}

#[test]
fn version_1_of_a_link_opens_and_a_new_link_holds_the_same() {
    let open =
        |fragment: &str| read("link", &link::packed_project(fragment).unwrap().unwrap()).overview;
    let fragment = include_str!("../../tests/fixtures/version-1.link.txt").trim();
    let (overview, packed) = (open(fragment), link::packed_project(fragment).unwrap().unwrap());
    assert_eq!(overview.saved.as_ref().unwrap().limit_ms, Some(12.5));
    let request = Request::Project {
        catalogue: read("link", &packed).catalogue,
        saved: overview.saved.clone().unwrap(),
        link_name: Some("Plant 4".into()),
    };
    let Reply::Link(Some(again)) = served(request, &[&packed]).0 else { panic!() };
    let again = open(&again);
    assert_eq!(
        (again.segments, again.saved, again.name),
        (overview.segments, overview.saved, Some("Plant 4".into()))
    );
    assert_eq!(
        (link::packed_project("#top"), link::packed_project("#project=!")),
        (None, Some(Err(link::LinkError::Damaged)))
    );
}

#[test]
fn version_2_of_stored_work_opens_with_every_override() {
    let text = include_str!("../../tests/fixtures/version-2.stored.json");
    let probe = b"band,rtt_ms,status\nn78,8,ok\nn78,9999,ok\nn28,30,slow\nn28,0,ok\n";
    let (work, overview) = reopened(text, &[probe, b""]);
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
    assert!(work.is_read_anew && !work.saved.dependence.is_independent());
}

#[test]
fn stored_work_whose_file_now_raises_a_doubt_opens_with_a_caution() {
    let text = include_str!("../../tests/fixtures/version-2.stored.json");
    let rows: String = (0..8).map(|at| format!("n78,{},ok\n", 8 + at)).collect();
    let probe = format!("band,rtt_ms,status\n{rows}n78,60000,ok\nn28,30,ok\n");
    let (_, overview) = reopened(text, &[probe.as_bytes(), b""]);
    assert_eq!(overview.options().count(), 4);
    assert!(overview.notes.iter().any(|own| own.is_caution && own.text.contains("60000 lies far")));
}

#[test]
fn version_2_of_a_link_holds_its_project() {
    let fragment = include_str!("../../tests/fixtures/version-2.link.txt").trim();
    let open = |bytes: &[u8]| read("link", bytes).overview;
    let linked = open(&link::packed_project(fragment).unwrap().unwrap());
    let filed = open(include_bytes!("../../tests/fixtures/version-2.ddals.json"));
    assert!(linked.options().eq(filed.options()) && linked.saved == filed.saved);
    assert_eq!(linked.unmeasured[0].segment, "Core");
}

#[test]
fn version_3_keeps_its_margin_in_a_file_a_link_and_stored_work() {
    let open = |bytes: &[u8]| read("link", bytes).overview.saved.unwrap();
    let saved = open(include_bytes!("../../tests/fixtures/version-3.ddals.json"));
    let margins = [saved.settings.margin, saved.scenarios[0].settings.margin];
    assert_eq!(margins, [crate::Margin::new(0.25, 2.0).unwrap(), crate::Margin::STEADY]);
    assert!(saved.settings.safe && saved.settings.survival == 2);
    let fragment = include_str!("../../tests/fixtures/version-3.link.txt").trim();
    assert_eq!(open(&link::packed_project(fragment).unwrap().unwrap()), saved);
    let text = include_str!("../../tests/fixtures/version-3.stored.json");
    let (work, overview) = reopened(text, &[PATH]);
    let costs: Vec<_> = overview.options().map(|own| (&*own.option, own.cost.unwrap())).collect();
    assert_eq!(costs, [("Slice", 7.0), ("Fibre", 6.0)]);
    assert_eq!((&work.saved, work.has_earlier_safe), (&saved, false));
    let earlier: StoredWork =
        serde_json::from_str(&text.replace("\"version\": 3", "\"version\": 2")).unwrap();
    assert!(earlier.open().unwrap().work.has_earlier_safe);
}

#[test]
fn version_3_keeps_measurements_across_segments_and_answers_in_a_file_and_a_link() {
    let bytes = include_bytes!("../../tests/fixtures/version-3.spans.ddals.json");
    let mut dataset =
        crate::input::Reader::default().read(vec![crate::Source::new("a", bytes)]).unwrap();
    dataset.settle();
    let fragment =
        link::fragment(&dataset, &Saved::default(), "Pings", &crate::input::decode::decode)
            .unwrap()
            .unwrap();
    for stored in [bytes.to_vec(), link::packed_project(&fragment).unwrap().unwrap()] {
        let overview = read("a", &stored).overview;
        assert_eq!(overview.rollout.answers[0].overrides.unit, Some(crate::Unit::Ms));
        let measured: Vec<_> = overview
            .options()
            .filter(|own| own.option.contains('+'))
            .map(|own| (&*own.option, own.min))
            .collect();
        assert!(
            measured.contains(&("Macro+Cloud", Some(30.0)))
                && measured.iter().any(|own| own.0 == "Private+Cloud"),
            "{measured:?}"
        );
    }
}
