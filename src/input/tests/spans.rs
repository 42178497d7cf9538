//! Measurements across segments, and round trips.

use rand::Rng;

use super::*;
use crate::model::saved::Saved;
use crate::model::settings::{Constraint, Settings};
use crate::model::{Problem, Requirement, Samples, SolveError, Trip};
use crate::project::{Edit, file};
use crate::testing::{enumerated_risk, seeded};
use crate::{Answer, Solver, Status};

const PRICES: &str = "segment,option,cost\nRadio,A,1\nRadio,B,5\nHosting,Edge,9\nHosting,Cloud,2\n";

pub fn settled(files: &[(&str, &str)], overrides: &Overrides) -> Dataset {
    let files: Vec<_> = files.iter().map(|&(path, text)| (path, text.as_bytes())).collect();
    let mut read = read_with(&files, overrides).unwrap_or_else(|error| panic!("{error}"));
    read.settle();
    read
}

pub fn plain(files: &[(&str, &str)]) -> Dataset {
    settled(files, &Overrides::default())
}

/// A hundred replies, from this time up to 0.9 ms more.
fn pings(ms: u32) -> String {
    let reply = |at: u32| {
        format!("64 bytes from 192.0.2.1: icmp_seq={at} ttl=60 time={ms}.{} ms\n", at % 10)
    };
    "PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.\n".to_owned()
        + &(1..=100).map(reply).collect::<String>()
}

fn solved(problem: &Problem, limit: f64, settings: &Settings) -> Answer {
    crate::solve(problem, Requirement::new(limit, 0.9).unwrap(), settings).unwrap()
}

fn bought(dataset: &Dataset, limit: f64) -> (String, Answer) {
    let answer = solved(&dataset.problem().unwrap(), limit, &Settings::default());
    (answer.plan.iter().map(|pick| &*pick.option).collect::<Vec<_>>().join(","), answer)
}

fn three_pairs(cloud: u32) -> Dataset {
    let logs = [pings(20), pings(cloud), pings(5)];
    plain(&[
        ("A to edge.txt", &logs[0]),
        ("a_cloud.txt", &logs[1]),
        ("B-Edge.txt", &logs[2]),
        ("prices.csv", PRICES),
    ])
}

#[test]
fn the_plan_is_the_cheapest_by_enumeration_with_sites_rules_and_pins() {
    for (seed, mut rng) in seeded(40) {
        let (mut rows, mut prices) =
            (String::from("segment,option,case,delay_ms\n"), String::from("segment,option,cost\n"));
        let costs = ["Radio", "Core", "Host"].map(|segment| {
            [0, 1, 2].map(|option| {
                let cost = rng.random_range(1..12);
                prices += &format!("{segment},o{option},{cost}\n");
                f64::from(cost)
            })
        });
        let mut draw = |segment: &str, option: String, case: &str, is_known: bool| {
            let base = rng.random_range(1..8);
            let delays = [(); 6].map(|()| f64::from(base + rng.random_range(0..5)));
            (is_known || rng.random_bool(0.7)).then(|| {
                delays
                    .iter()
                    .for_each(|delay| rows += &format!("{segment},{option},{case},{delay}\n"));
                Samples::new(delays).unwrap()
            })
        };
        let pairs = ["north", "south"].map(|case| {
            [0, 1, 2]
                .map(|a| [0, 1, 2].map(|b| draw("Radio+Core", format!("o{a}+o{b}"), case, a == b)))
        });
        let hosts = [0, 1, 2].map(|option| draw("Host", format!("o{option}"), "", true).unwrap());
        let rule = "segment,option,rule,other_segment,other_option\nRadio,o0,excludes,Host,o1\n";
        let mut dataset =
            plain(&[("rows.csv", &rows), ("prices.csv", &prices), ("rules.csv", rule)]);
        let is_each = seed % 2 == 0;
        dataset.apply(&Edit::BuyForEachCase { segment: "Radio".into(), is_on: is_each }).unwrap();
        dataset.apply(&Edit::SetMeasuredOnly(true)).unwrap();

        let limit = f64::from(rng.random_range(11..19));
        let mut best = None::<f64>;
        for number in 0..81 {
            let [north, south, core, host] = [1, 3, 9, 27].map(|step| number / step % 3);
            let meets = |case: usize, radio: usize| {
                let risk = pairs[case][radio][core]
                    .as_ref()
                    .map(|own| enumerated_risk(&[own, &hosts[host]], limit));
                (radio, host) != (0, 1) && risk.is_some_and(|risk| risk <= 0.1)
            };
            if core != 2 && (is_each || north == south) && meets(0, north) && meets(1, south) {
                let radios = costs[0][north] + if is_each { costs[0][south] } else { 0.0 };
                let cost = radios + costs[1][core] + costs[2][host];
                best = Some(best.map_or(cost, |best| best.min(cost)));
            }
        }
        let settings = Settings {
            constraints: vec![Constraint::exclude("Core", "o2")],
            ..Settings::default()
        };
        let answer = solved(&dataset.problem().unwrap(), limit, &settings);
        let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
        assert_eq!(
            (answer.status, answer.cost.filter(|_| best.is_some())),
            (status, best),
            "seed {seed}"
        );
        assert!(best.is_none() || answer.plan.len() == 3 + usize::from(is_each), "seed {seed}");
    }
}

#[test]
fn the_widest_measurement_counts_and_then_the_earliest() {
    let rows = "segment,option,delay_ms\nR,a,1\nC,b,2\nC,c,2\nC,d,2\nH,h,4\nR+C,a+b,10\nC+H,b+h,20\nR+C,a+c,10\nR+C+H,a+c+h,40\n";
    let prices = "segment,option,cost\nR,a,1\nC,b,1\nC,c,1\nC,d,1\nH,h,1\n";
    let problem = plain(&[("rows.csv", rows), ("prices.csv", prices)]).problem().unwrap();
    for (core, delay) in [("b", 14.0), ("c", 40.0), ("d", 7.0)] {
        let within = |limit| {
            let solver = Solver::new(&problem, Requirement::new(limit, 0.9).unwrap());
            solver.evaluate(&["a", core, "h"]).unwrap().confidence
        };
        assert_eq!([within(delay - 0.5), within(delay)], [0.0, 1.0], "{core}");
    }
}

#[test]
fn a_missing_pair_is_estimated_and_labelled_unless_that_is_refused() {
    let mut dataset = three_pairs(30);
    let (plan, answer) = bought(&dataset, 17.0);
    assert_eq!((&*plan, answer.cost, answer.estimated), ("B,Cloud", Some(7.0), Some(true)));
    assert!(
        answer.headline().contains("an estimated")
            && answer.headline().contains("17 ms round trip")
    );
    assert_eq!(answer.proof().unwrap(), "Proven cheapest, if the estimates hold");
    assert!(answer.estimates().unwrap().contains("B+Cloud"));
    assert_eq!(bought(&dataset, 15.0).0, "B,Edge");
    assert_eq!(bought(&dataset, 15.0).1.estimated, Some(false));

    dataset.apply(&Edit::SetMeasuredOnly(true)).unwrap();
    assert_eq!(bought(&dataset, 17.0).0, "B,Edge");
    let (problem, asked) = (dataset.problem().unwrap(), Requirement::new(17.0, 0.9).unwrap());
    let refusal = Solver::new(&problem, asked).evaluate(&["B", "Cloud"]);
    assert_eq!(refusal, Err(SolveError::Unmeasured("B+Cloud".into())));
}

#[test]
fn a_far_point_that_is_faster_than_the_near_one_gives_no_estimate() {
    let dataset = three_pairs(12);
    assert_eq!(bought(&dataset, 10.0).0, "B,Edge");
    let said = cautions(&dataset.notes).concat();
    assert!(
        said.contains("“A+Cloud” is faster than “A+Edge”") && said.contains("proof: “B+Cloud”"),
        "{said}"
    );
}

#[test]
fn a_project_keeps_the_prices_of_each_segment_and_edits_follow_the_names() {
    let mut dataset = three_pairs(30);
    let name = |option: &str| OptionName { segment: Some("Radio".into()), option: option.into() };
    dataset.apply(&Edit::Rename { from: name("B"), to: name("5G+") }).unwrap();
    let again = plain(&[("work.json", &file::write(&dataset, &Saved::default()))]);
    assert_eq!(again.problem(), dataset.problem());
    assert_eq!(bought(&again, 17.0).0, "5G+,Cloud");
    dataset.apply(&Edit::Remove { option: name("5G+") }).unwrap();
    dataset.settle();
    assert_eq!(bought(&dataset, 25.0).0, "A,Edge");
    assert_eq!(dataset.problem().unwrap().segments()[0].options().len(), 1);
    dataset.apply(&Edit::RemoveSegment { segment: "Radio".into() }).unwrap();
    dataset.settle();
    assert!(dataset.problem().unwrap_err().to_string().contains("“Hosting” has no samples"));
}

#[test]
fn a_name_that_is_priced_whole_is_an_ordinary_one() {
    let dataset = plain(&[("rows.csv", "segment,option,cost,delay_ms\nRAN+Core,5G+LTE,3,4\n")]);
    let (plan, answer) = bought(&dataset, 5.0);
    assert_eq!((&*plan, answer.estimated), ("5G+LTE", None));
}

#[test]
fn pings_in_two_segments_are_asked_about_and_then_count_once() {
    let (radio, cloud) = (pings(10), pings(14));
    let prices = "segment,option,cost\nRadio,A,1\nHosting,Cloud,2\n";
    let read = |through: &[&str]| {
        let overrides = |path: &str| Overrides {
            through: through
                .iter()
                .filter(|_| path.contains("Cloud"))
                .map(|&own| own.into())
                .collect(),
            ..Overrides::default()
        };
        let files =
            [("d/Radio/A.txt", &*radio), ("d/Hosting/Cloud.txt", &cloud), ("d/prices.csv", prices)];
        let sources = files.map(|(path, text)| Source::new(path, text)).into();
        let mut read = Reader { overrides: &overrides, ..Reader::default() }.read(sources).unwrap();
        read.settle();
        (cautions(&read.notes).concat().contains("through=Radio/A"), bought(&read, 15.0).1.status)
    };
    assert_eq!(read(&[]), (true, Status::Infeasible));
    assert_eq!(read(&["none"]), (false, Status::Infeasible));
    assert_eq!(read(&["Radio/A"]), (false, Status::Optimal));
}

#[test]
fn a_round_trip_crosses_a_fibre_twice_in_a_project_too() {
    let (log, fibre) =
        (pings(8), "segment,option,cost,fibre_km\nRadio,Macro,1,\nTransport,Far,1,1000\n");
    for (halve, crossing) in [(false, 10.0), (true, 5.0)] {
        let first = settled(
            &[("Macro.txt", &log), ("fibre.csv", fibre)],
            &Overrides { halve, ..Overrides::default() },
        );
        let again = plain(&[("work.json", &file::write(&first, &Saved::default()))]);
        for dataset in [first, again] {
            assert_eq!(
                dataset.problem().unwrap().segments()[1].options()[0].samples().max(),
                crossing
            );
        }
    }
    let mixed = plain(&[("p/Radio/a.txt", &log), ("p/Core/b.csv", "owd_ms\n1\n2\n")]);
    assert!(cautions(&mixed.notes).concat().contains("their sum is neither"));
}

#[test]
fn too_many_combinations_are_refused() {
    let pairs = (0..40).map(|at| format!("R+H,a{at}+b{at},1\n"));
    let prices = (0..40).map(|at| format!("R,a{at},1\nH,b{at},1\n"));
    let rows = "segment,option,delay_ms\n".to_owned() + &pairs.collect::<String>();
    let prices = "segment,option,cost\n".to_owned() + &prices.collect::<String>();
    let refusal = plain(&[("rows.csv", &rows), ("prices.csv", &prices)]).problem().unwrap_err();
    assert!(refusal.to_string().contains("1,000 combinations"), "{refusal}");
}

fn combinations(dataset: &Dataset) -> Vec<&str> {
    dataset.entries.iter().filter(|own| own.option.contains('+')).map(|own| &*own.option).collect()
}

#[test]
fn files_folders_and_columns_may_each_name_one_of_the_options_passed() {
    let (log, table) = (
        pings(5),
        "radio,server,rtt_ms\nA,Edge,4\nA,Cloud,9\nB,Edge,2\n".to_owned() + &"A,Edge,5\n".repeat(3),
    );
    let layouts: [&[(&str, &str)]; 4] = [
        &[("A.csv", "target,rtt_ms\nEdge,4\nCloud,9\n"), ("B.csv", "target,rtt_ms\nEdge,2\n")],
        &[("d/A/Edge.txt", &log), ("d/A/Cloud.txt", &log), ("d/B/Edge.txt", &log)],
        &[("pings.csv", &table)],
        &[
            ("Radio+Hosting/A+Edge/mon.txt", &log),
            ("Radio+Hosting/A+Edge/tue.txt", &pings(6)),
            ("Radio+Hosting/A+Cloud/mon.txt", &log),
            ("Radio+Hosting/B+Edge/mon.txt", &log),
        ],
    ];
    for files in layouts {
        let read = plain(&[files, &[("prices.csv", PRICES)]].concat());
        let mut found = combinations(&read);
        found.sort_unstable();
        assert_eq!(found, ["A+Cloud", "A+Edge", "B+Edge"], "{}", files[0].0);
    }
}

#[test]
fn a_log_of_a_far_point_is_asked_about_beside_others_that_hold_the_radio() {
    let read = plain(&[
        ("A to Edge.txt", &pings(5)),
        ("Cloud.txt", &pings(9)),
        ("B.txt", &pings(2)),
        ("prices.csv", PRICES),
    ]);
    let asked: Vec<_> =
        cautions(&read.notes).into_iter().filter(|own| own.contains("counts twice")).collect();
    assert!(
        matches!(&asked[..], [only] if only.contains("Cloud.txt:through=Radio/OPTION")),
        "{asked:?}"
    );
}

#[test]
fn fibre_beside_delays_of_an_unknown_kind_is_asked_about() {
    let files = [
        ("Macro.txt", "8\n9\n"),
        ("fibre.csv", "segment,option,cost,fibre_km\nRadio,Macro,1,\nTransport,Far,1,1000\n"),
    ];
    for (trip, crossing) in [(None, 5.0), (Some(Trip::OneWay), 5.0), (Some(Trip::Round), 10.0)] {
        let read = settled(&files, &Overrides { trip, ..Overrides::default() });
        assert_eq!(read.entries[1].samples.max(), crossing);
        assert_eq!(cautions(&read.notes).concat().contains("Fibre counts once"), trip.is_none());
    }
}

#[test]
fn a_pinned_combination_that_nobody_measured_is_not_said_to_lose_its_packets() {
    let mut dataset = three_pairs(30);
    dataset.apply(&Edit::SetMeasuredOnly(true)).unwrap();
    let constraints = vec![Constraint::pin("Radio", "B"), Constraint::pin("Hosting", "Cloud")];
    let answer =
        solved(&dataset.problem().unwrap(), 99.0, &Settings { constraints, ..Settings::default() });
    assert!(answer.closest().unwrap().contains("not measured") && answer.proof().is_none());
    assert!(answer.too_lossy().unwrap().contains("not measured"));
}

#[test]
fn each_case_says_whether_its_figure_is_an_estimate() {
    let rows = "segment,option,case,delay_ms\nRadio+Hosting,A+Edge,,20\nRadio+Hosting,A+Cloud,,30\nRadio+Hosting,B+Edge,north,5\nRadio+Hosting,B+Edge,south,5\nRadio+Hosting,B+Cloud,north,14\n";
    let (plan, answer) = bought(&plain(&[("rows.csv", rows), ("prices.csv", PRICES)]), 17.0);
    let marks: Vec<_> = answer.cases.iter().map(|own| (&*own.case, own.estimated)).collect();
    assert_eq!((&*plan, marks), ("B,Cloud", vec![("north", false), ("south", true)]));
}

#[test]
fn a_files_name_may_run_an_options_words_together() {
    let prices = "segment,option,cost\nRadio,5G,1\nRadio,Private 5G,5\nHosting,Edge,9\n";
    for name in ["ping_private5g_edge.log", "Private 5G to Edge.txt"] {
        assert_eq!(
            combinations(&plain(&[(name, &pings(5)), ("prices.csv", prices)])),
            ["Private 5G+Edge"]
        );
    }
}
