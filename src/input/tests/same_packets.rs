//! Rows that share a packet across segments.

use super::spans::{plain, settled};
use super::*;
use crate::Solver;
use crate::model::Requirement;

fn asked() -> Overrides {
    Overrides { same_packets: true, ..Overrides::default() }
}

/// Each combination that was added up, with its delays.
fn sums(files: &[(&str, &str)]) -> Vec<(String, Vec<f64>)> {
    let read = settled(files, &asked());
    read.entries
        .iter()
        .filter(|own| own.option.contains('+'))
        .map(|own| (own.option.clone(), delays_of(own)))
        .collect()
}

fn refused(rows: &str) -> String {
    read_with(&[("rows.csv", rows.as_bytes())], &asked()).unwrap_err().to_string()
}

#[test]
fn the_same_packets_are_added_as_they_happened() {
    // The third is slow in both segments, and the fourth never reaches the second.
    let rows = "segment,option,cost,packet,delay_ms\nUp,a,1,1,1\nUp,a,1,2,1\nUp,a,1,3,9\nUp,a,1,4,1\nRun,b,1,3,9\nRun,b,1,1,2\nRun,b,1,2,2\n";
    let dataset =
        settled(&[("rows.csv", rows)], &Overrides { same_packets: true, ..Overrides::default() });
    let sums = dataset.entries.iter().find(|own| own.option == "a+b").unwrap();
    assert_eq!(delays_of(sums), [3.0, 3.0, 18.0, LOST]);
    let (problem, asked) = (dataset.problem().unwrap(), Requirement::new(12.0, 0.9).unwrap());
    assert_eq!(Solver::new(&problem, asked).evaluate(&["a", "b"]).unwrap().confidence, 0.5);

    let shared =
        "segment,option,cost,packet,delay_ms\nUp,a,1,1,1\nUp,a,1,2,3\nRun,b,1,1,2\nRun,b,1,2,4\n";
    assert!(cautions(&plain(&[("rows.csv", shared)]).notes).concat().contains("--same-packets"));
}

#[test]
fn each_segment_may_have_a_file_of_its_own() {
    let files = |later| {
        [
            ("d/Run/b.csv", later),
            ("d/Up/a.csv", "packet,delay_ms\n1,1\n2,1\n3,9\n5,1\n"),
            ("d/Core/c.txt", "1\n2\n"),
            ("d/prices.csv", "segment,option,cost\nUp,a,1\nRun,b,1\nCore,c,1\n"),
        ]
    };
    // The second is lost between the two, and the fourth before either.
    let found = sums(&files("packet,delay_ms\n1,2\n3,9\n5,2\n"));
    assert_eq!(found, [("a+b".into(), vec![3.0, LOST, 18.0, 3.0, LOST])]);
    let alike = files("packet,delay_ms\n1,2\n2,2\n3,9\n5,2\n");
    assert!(cautions(&plain(&alike).notes).concat().contains("--same-packets"));
}

#[test]
fn asking_for_it_to_no_effect_gets_a_caution() {
    let read = settled(&[("d/Up/a.txt", "1\n2\n"), ("d/Run/b.txt", "3\n4\n")], &asked());
    assert!(cautions(&read.notes).concat().contains("nothing was added"));
}

#[test]
fn packets_of_different_runs_are_never_joined() {
    let rows = "run,packet,segment,option,delay_ms\n0,1,Up,a,1\n0,1,Run,x,2\n0,2,Up,a,1\n0,2,Run,x,3\n1,1,Up,b,10\n1,1,Run,y,20\n";
    assert_eq!(
        sums(&[("rows.csv", rows)]),
        [("a+x".into(), vec![3.0, 4.0]), ("b+y".into(), vec![30.0])]
    );
    assert!(refused(&rows.replace("run,", "other,")).contains("stands twice"));
}

#[test]
fn numbers_may_start_again_if_they_do_in_every_segment() {
    let runs = |segment: &str, count: usize| -> String {
        (0..10 * count).map(|at| format!("{},{segment},o,{}\n", at % 10, 1 + at / 10)).collect()
    };
    let rows =
        |count| format!("packet,segment,option,delay_ms\n{}{}", runs("Up", 2), runs("Run", count));
    assert_eq!(sums(&[("rows.csv", &rows(2))])[0].1, [[2.0; 10], [4.0; 10]].concat());
    assert!(refused(&rows(1)).contains("start again"));
}

#[test]
fn a_row_may_hold_the_parts_of_one_packets_delay() {
    let text = "seq,uplink_ms,compute_us,downlink_ms\n1,0.1,200,3\n2,4,,\n4,2,1000,5\n";
    assert_eq!(series(&answered(text, "Add them up")), [3.3, LOST, LOST, 8.0]);
}

#[test]
fn loose_files_that_cannot_be_added_without_their_prices_say_so() {
    let rows = "packet,delay_ms\n1,1\n2,9\n".as_bytes();
    let read = read_with(&[("Macro.csv", rows), ("Edge.csv", rows)], &asked()).unwrap();
    assert_cautions(&read, "Give it together with the price list");
}
