//! Each role can be given to any column, and one answer serves all files of a shape.

use super::*;
use crate::input::asking::glimpse::ColumnRole;

fn named(name: &str) -> Option<String> {
    Some(name.into())
}

#[track_caller]
fn table_with(text: &str, overrides: Overrides) -> Dataset {
    read_with(&[("data.csv", text.as_bytes())], &overrides)
        .unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn any_two_columns_can_be_the_times_of_sending_and_arrival() {
    let text = rows("a,b,c", |at| format!("{},7,{}", 1000 * at, 1000 * at + 250 + at));
    let times = Overrides { sent: named("a"), received: named("3"), ..Overrides::default() };
    let error = read_with(&[("data.csv", text.as_bytes())], &times).unwrap_err();
    assert_eq!(error.faults[0].question, Some(Question::Unit));
    assert_eq!(
        series(&table_with(&text, Overrides { unit: Some(Unit::Us), ..times }))[..2],
        [0.25, 0.251]
    );
}

#[test]
fn two_times_that_follow_each_other_give_the_delay_under_any_headings() {
    let time = |at: usize, after: usize| {
        (1_775_120_400 + at as u64) * 1_000_000_000 + (after * 1000 * (at + 1)) as u64
    };
    for heading in ["", "log,origin"] {
        let text = rows(heading, |at| format!("{},{}", time(at, 700), time(at, 0)));
        assert_eq!(series(&table(&text))[..2], [0.7, 1.4]);
    }
    let three =
        rows("t1,t2,t3", |at| format!("{},{},{}", time(at, 0), time(at, 200), time(at, 900)));
    assert_eq!(series(&answered(&three, "From t1 to t3"))[0], 0.9);
}

#[test]
fn negative_delays_ask_for_the_clocks_offset() {
    let one_way = "owd_ms\n3.5\n-0.25\n2\n-1.5\n";
    let between = "sent,received\n1775120400.0,1775120400.0035\n1775120401.0,1775120400.99975\n1775120402.0,1775120402.002\n1775120403.0,1775120402.9985\n";
    for text in [one_way, between] {
        assert_eq!(question(text), Question::ClockOffset(1.5));
        assert_eq!(series(&answered(text, "Count them")), [3.5, LOST, 2.0, LOST]);
        let read = table_with(text, Overrides { clock_offset: Some(2.1), ..Overrides::default() });
        assert_eq!(series(&read), [5.6, 1.85, 4.1, 0.6]);
        assert!(cautions(&read.notes).concat().contains("offset of 2.1 ms"));
    }
}

#[test]
fn the_time_the_sequence_and_the_status_can_be_named_or_denied() {
    let text = "x,y,z,seq,delay_ms\n0.5,1,A,1,4\n1.5,2,B,2,5\n3.5,4,A,5,6\n";
    assert_eq!(series(&table(text)), [4.0, 5.0, LOST, LOST, 6.0]);
    assert_eq!(
        losses(&table_with(
            text,
            Overrides { sequence_column: named("none"), ..Overrides::default() }
        )),
        [0]
    );
    let read = table_with(
        text,
        Overrides {
            time_column: named("x"),
            sequence_column: named("y"),
            status_column: named("z"),
            loss_marker: vec!["B".into()],
            arrived: vec!["A".into()],
            ..Overrides::default()
        },
    );
    assert_eq!(series(&read), [4.0, LOST, LOST, 6.0]);
    assert_eq!(read.entries[0].samples.timeline().unwrap().seconds(), 3.0);
}

#[test]
fn candidates_are_ranked_by_their_values_and_shown_with_some() {
    let error =
        refusal(&rows("level,took", |at| format!("{},{}", -80 - at as i32 % 7, varied(at))));
    assert!(error.to_string().contains("“took” (10.03, 13.92, 17.81), “level” (-80"), "{error}");
}

fn read_answering(
    files: &[(&str, &str)],
    first: Overrides,
    answers: &[StandingAnswer],
) -> Result<Dataset, InputError> {
    let overrides = |path: &str| if path == "b.csv" { first.clone() } else { Overrides::default() };
    let reader = Reader { overrides: &overrides, answers, ..Reader::default() };
    reader.read(files.iter().map(|&(path, text)| Source::new(path, text)).collect())
}

#[test]
fn one_answer_serves_all_files_of_its_shape_and_later_ones() {
    let file =
        |from: usize| rows("up,down", |at| format!("{},{}", varied(at + 5), varied(at + from)));
    let answer = Overrides { column: named("down"), is_for_shape: true, ..Overrides::default() };
    let read = read_answering(
        &[("a.csv", &file(1)), ("b.csv", &file(2)), ("c.csv", "rtt_ms\n4\n")],
        answer,
        &[],
    )
    .unwrap();
    assert_eq!(
        read.entries.iter().map(|own| delays_of(own)[0]).collect::<Vec<_>>(),
        [varied(1), varied(2), 4.0]
    );
    let later = read_answering(&[("d.csv", &file(3))], Overrides::default(), &read.rollout.answers)
        .unwrap();
    assert_eq!(series(&later)[0], varied(3));
    assert!(notes(&later).contains("as you said"));
}

#[test]
fn a_unit_for_bare_numbers_serves_only_those_that_are_in_doubt() {
    let file = |scale: f64| rows("", |at| format!("{:.5}", varied(at) * scale));
    let answer = Overrides { unit: Some(Unit::S), is_for_shape: true, ..Overrides::default() };
    let read = read_answering(
        &[("a.csv", &file(0.002)), ("b.csv", &file(0.001)), ("c.csv", &file(1.0))],
        answer,
        &[],
    )
    .unwrap();
    assert_eq!(
        read.entries.iter().map(|own| delays_of(own)[0]).collect::<Vec<_>>(),
        [20.06, 10.03, 10.03]
    );
}

#[test]
fn a_glimpse_shows_the_roles_and_follows_each_change() {
    let text = "seq,a,b\n1,10,14.5\n2,20,23\n4,30,37\n";
    let glimpse = |overrides: &Overrides| {
        let reader = Reader { overrides: &|_| overrides.clone(), ..Reader::default() };
        reader.glimpse(vec![Source::new("a.csv", text)], "a.csv").unwrap()
    };
    let mut overrides = Overrides { unit: Some(Unit::Ms), ..Overrides::default() };
    for (column, role) in [(1, ColumnRole::Sent), (2, ColumnRole::Received)] {
        let before = glimpse(&overrides);
        assert!(before.outcome.is_err());
        overrides.assign(&before.columns[column], role);
    }
    let Glimpse { columns, outcome } = glimpse(&overrides);
    assert_eq!(
        columns.iter().map(|own| own.role).collect::<Vec<_>>(),
        [ColumnRole::Sequence, ColumnRole::Sent, ColumnRole::Received]
    );
    assert_eq!(columns[2].cells, ["14.5", "23", "37"]);
    assert_eq!(outcome.unwrap().delays, ["4.5, 3, lost, 7, … 4 packets, 1 lost, from 3 to 7 ms."]);
    overrides.assign(&columns[0], ColumnRole::Unused);
    assert!(glimpse(&overrides).outcome.unwrap().delays[0].contains("0 lost"));
}

#[test]
fn a_later_answer_for_a_shape_builds_on_an_earlier_one() {
    let text = rows("up,down", |at| format!("{},{}", varied(at + 5), varied(at)));
    let answer = Overrides { is_for_shape: true, ..Overrides::default() };
    let overrides = |path: &str| match path {
        "a.csv" => Overrides { unit: Some(Unit::Us), number: 2, ..answer.clone() },
        _ => Overrides { column: named("down"), unit: Some(Unit::S), number: 1, ..answer.clone() },
    };
    let sources = ["a.csv", "b.csv"].map(|path| Source::new(path, text.as_str()));
    let read = Reader { overrides: &overrides, ..Reader::default() }.read(sources.into()).unwrap();
    assert_eq!(read.entries.iter().map(|own| delays_of(own)[0]).collect::<Vec<_>>(), [0.01003; 2]);
}
