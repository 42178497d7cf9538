//! The command line, run as its users run it.
#![cfg(not(target_arch = "wasm32"))]

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/path.csv");

struct Ran {
    code: i32,
    out: String,
    errors: String,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}{}", self.out, self.errors))
    }
}

/// `PATH` among the words stands for the fixture.
fn ddals_in(folder: &Path, words: &str) -> Ran {
    let words = words.split(' ').map(|word| if word == "PATH" { PATH } else { word });
    let output =
        Command::new(env!("CARGO_BIN_EXE_ddals")).current_dir(folder).args(words).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran {
        code: output.status.code().unwrap(),
        out: text(output.stdout),
        errors: text(output.stderr),
    }
}

fn ddals(words: &str) -> Ran {
    ddals_in(&std::env::temp_dir(), words)
}

#[test]
fn solve_prints_the_contracts_fields() {
    let ran = ddals("solve PATH --limit 17 --target 90% --assess --json");
    let answer = ran.json();
    let plan = json!([{"segment": "Access", "option": "Shared", "cost": 3.0}, {"segment": "Transport", "option": "Fibre", "cost": 6.0}]);
    assert_eq!((ran.code, &answer["status"], &answer["plan"]), (0, &json!("optimal"), &plan));
    assert_eq!([&answer["cost"], &answer["lower_bound"], &answer["confidence"]], [9.0, 9.0, 1.0]);
    assert_eq!(
        (&answer["confidence_bounds"], &answer["new_data"]["verdict"]),
        (&json!([1.0, 1.0]), &json!("too-few-samples"))
    );
    assert!(answer["evaluations"].as_u64() > Some(0));
    assert_eq!(
        ddals("solve PATH --limit 17 --method ddals --json").json()["lower_bound"],
        Value::Null
    );
}

#[test]
fn stats_give_the_whole_time_and_the_part_spent_reading() {
    let ran = ddals("solve PATH --limit 17 --json --stats");
    let line = ran.errors.lines().find_map(|line| line.strip_prefix("stats: ")).unwrap();
    let parts: Vec<&str> = line.split(", ").collect();
    let seconds = |part: &str, unit| part.strip_suffix(unit).unwrap().parse::<f64>().unwrap();
    assert!(seconds(parts[2], " s of reading") <= seconds(parts[0], " s"), "{line}");
    assert_eq!(ran.out, ddals("solve PATH --limit 17 --json").out);
}

#[test]
fn no_plan_exits_with_1_and_advice() {
    let ran = ddals("solve PATH --limit 3 --json");
    assert_eq!((ran.code, &ran.json()["status"]), (1, &json!("infeasible")));
    assert_eq!(
        ran.json()["advice"],
        json!({"best_target": 0.75, "least_limit_ms": 3.75, "proven": true})
    );
    assert_eq!(ddals("solve PATH --limit 3 --method greedy --json").json()["status"], "not-found");
}

#[test]
fn bad_input_or_usage_exits_with_2_and_the_reason() {
    for (words, reason) in [
        ("solve missing.csv --limit 3", "can't read missing.csv"),
        ("solve PATH", "--limit 20"),
        ("solve PATH --limit -3", "between 0 and"),
        ("solve PATH --limit NaN", "between 0 and"),
        ("solve PATH --limit 9 --target 99", "99% with its sign"),
        ("solve PATH --limit 9 --target 0.999999999", "at most 0.9999999"),
        ("solve PATH --limit 9 --time-limit 0", "time limit"),
        ("solve PATH --limit 9 --pin Copper", "no option “Copper”"),
        ("solve PATH --limit 9 --method dro", "same number of samples"),
        ("evaluate PATH --limit 9 --plan Slice", "1 option, but the input has 2 segments"),
        ("frontier PATH --limit 9 --from 0.99 --to 0.9", "upwards"),
        ("generate lab --segments 2000", "1,000 segments"),
        ("experiment main --cases lab-ls9", "no case matches"),
    ] {
        let ran = ddals(words);
        assert!(
            ran.code == 2 && ran.out.is_empty() && ran.errors.contains(reason),
            "{words}: {}",
            ran.errors
        );
    }
}

#[test]
fn evaluate_frontier_and_inspect_agree_with_a_count_by_hand() {
    // Only 16 + 1 misses 16.9 ms, which is one of eight pairs.
    for evaluator in ["convolution", "exact"] {
        let found = ddals(&format!(
            "evaluate PATH --limit 16.9 --plan Transport/Fibre,Access/Shared --evaluator {evaluator} --json"
        ));
        assert_eq!(
            found.json(),
            json!({"cost": 9.0, "confidence": 0.875, "confidence_bounds": [0.875, 0.875], "any_dependence": 0.75})
        );
    }
    let frontier = ddals("frontier PATH --limit 16.9 --from 0.5 --json").json();
    let points: Vec<_> = frontier["points"]
        .as_array()
        .unwrap()
        .iter()
        .map(|point| json!([point["cost"], point["confidence"], point["proven"]]))
        .collect();
    assert_eq!(json!(points), json!([[5.0, 0.75, true], [9.0, 0.875, true], [10.5, 1.0, true]]));
    let first = &ddals("inspect PATH --json").json()["options"][0];
    assert_eq!(
        [&first["samples"], &first["lost"], &first["min"], &first["max"]],
        [4.0, 0.0, 4.5, 16.0]
    );
}

#[test]
fn flags_complete_loose_files_and_a_project_keeps_it_all() {
    let folder = tempfile::tempdir().unwrap();
    for (name, delays) in [("near.txt", "1500\n2000\n"), ("far.txt", "6000\n8000\n")] {
        std::fs::write(folder.path().join(name), delays).unwrap();
    }
    let flags = "--unit us --assign near=Radio --assign far=Radio --cost near=9 --cost Radio/far=4 --rename Radio=Air --exclude far";
    let first = ddals_in(
        folder.path(),
        &format!("solve near.txt far.txt {flags} --limit 8 --save-project saved.json"),
    );
    assert!(
        first.out.contains("Air      near    9.00") && first.errors.contains("converted to ms"),
        "{}{}",
        first.out,
        first.errors
    );
    assert_eq!(ddals_in(folder.path(), "solve saved.json").out, first.out);
}

#[test]
fn generated_problems_repeat_and_know_their_real_confidence() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| ddals_in(folder.path(), words);
    run("generate app --size ss1 --samples 20000 --seed 4 --out a.csv");
    assert!(
        run("generate app --size ss1 --samples 20000 --seed 4").out
            == std::fs::read_to_string(folder.path().join("a.csv")).unwrap()
    );
    let found = run("evaluate a.csv --limit 15 --plan o1,o2,o3 --laws a.laws.json --json").json();
    assert!(
        (found["confidence"].as_f64().unwrap() - found["real_confidence"].as_f64().unwrap()).abs()
            < 0.015,
        "{found}"
    );
}

#[test]
fn parts_of_an_experiment_join_to_the_whole() {
    let folder = tempfile::tempdir().unwrap();
    let run = |words: &str| ddals_in(folder.path(), words).out;
    let whole = run("experiment ablation --cases lab-ss2@18 --seeds 1-4");
    run("experiment ablation --cases lab-ss2@18 --seeds 1,2 --out a.csv");
    run("experiment ablation --cases lab-ss2@18 --seeds 2-4 --threads 1 --out b.csv");
    assert!(whole.contains("no-Degrade") && whole.contains("PDR"));
    assert_eq!(run("summarise a.csv b.csv"), whole);
}

#[test]
fn every_experiment_yields_its_table() {
    for (study, expected) in [
        ("main", "DDALS(V3)"),
        ("models", "Brute force"),
        ("lambda", "λ = 10"),
        ("iterations", "100 iterations"),
        ("accuracy", "10^6 draws"),
        ("screening --draws 100", "speed-up"),
        ("sample-sizes", "138629437"),
        ("calibration", "bound holds"),
    ] {
        let ran = ddals(&format!("experiment {study} --cases lab-ss1@14 --seeds 1"));
        assert!(ran.code == 0 && ran.out.contains(expected), "{study}: {}{}", ran.out, ran.errors);
    }
}

#[test]
fn a_folder_of_probe_output_is_answered_with_its_cautions_or_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let write = |path: &str, text: &str| {
        let path = folder.path().join("trial").join(path);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    };
    write("prices.csv", "segment,option,cost\nRadio,near,9\nCore,edge,7\n");
    write("Radio/near.csv", "rtt_ms\n8\n8\n8\n9999\n");
    write("Core/edge.txt", "The probe did not start.\n");
    let solve = |flags: &str| {
        ddals_in(folder.path(), &format!("solve trial --limit 5 --target 0.5 --json {flags}"))
    };
    let refused = solve("--halve");
    assert!(
        refused.code == 2 && refused.errors.contains("“Core” has no samples"),
        "{}",
        refused.errors
    );
    assert_eq!(solve("--remove Core").code, 1);
    let answer = solve("--remove Core --for Radio:halve --for near.csv:loss-marker=9999").json();
    assert_eq!([&answer["cost"], &answer["confidence"]], [9.0, 0.75]);
    assert!(answer["cautions"][0].as_str().unwrap().contains("symmetric"));

    let shown = ddals_in(folder.path(), "inspect trial/Radio/near.csv --loss-marker 9999");
    assert!((shown.out + &shown.errors).contains("3 delays and 1 lost packet"));
}

/// A folder with `data.csv`, from the generator's words.
fn generated(words: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(ddals_in(folder.path(), &format!("generate {words} --out data.csv")).code, 0);
    folder
}

#[test]
fn a_plan_for_any_dependence_is_dearer_proven_and_kept_in_its_project() {
    let folder = generated("lab --size ss4");
    let solve = |flags: &str| ddals_in(folder.path(), &format!("solve {flags} --json"));
    let usual = solve("data.csv --limit 18 --target 0.9").json();
    let any =
        solve("data.csv --limit 18 --target 0.9 --dependence any --save-project p.json").json();
    let number = |answer: &Value, field: &str| answer[field].as_f64().unwrap();
    assert!(number(&usual, "any_dependence") < 0.9 && number(&any, "any_dependence") >= 0.9);
    assert!(number(&any, "confidence") > number(&any, "any_dependence"));
    assert!(any["status"] == "optimal" && number(&any, "cost") > number(&usual, "cost"));
    assert_eq!(solve("p.json").json()["plan"], any["plan"]);
    assert!(
        std::fs::read_to_string(folder.path().join("p.json")).unwrap().contains("\"version\":2")
    );
    assert!(
        solve("p.json --method greedy").errors.contains("Greedy takes the segments as independent")
    );

    let advice = &solve("p.json --limit 4").json()["advice"];
    let least = number(advice, "least_limit_ms");
    assert_eq!(
        [least, least * 0.999].map(|limit| solve(&format!("p.json --limit {limit}")).code),
        [0, 1]
    );
}

#[test]
fn a_back_test_catches_what_only_came_later() {
    let folder = tempfile::tempdir().unwrap();
    let row = |at: u32| format!("Radio,a,1,{}\n", if at < 2500 { 1 + at * 7919 % 3 } else { 9 });
    let rows: String = (0..3000).map(row).collect();
    std::fs::write(folder.path().join("data.csv"), format!("segment,option,cost,delay_ms\n{rows}"))
        .unwrap();
    let rounds = ddals_in(folder.path(), "experiment back-test data.csv --limit 5 --json").json();
    let first = &rounds[0]["cheapest"];
    assert_eq!(
        (&first["verdict"], &first["later"], &rounds[3]["safest"]["later"]),
        (&json!("safe"), &json!(0.75), &json!(0.0))
    );
    assert!(ddals("experiment back-test PATH --limit 12").errors.contains("in the order measured"));
}

#[test]
fn a_margin_is_stated_kept_in_its_project_and_gives_the_safe_plan_its_prices() {
    let folder = generated("lab --size ls1");
    let solve = |flags: &str| ddals_in(folder.path(), &format!("solve {flags} --json"));
    let first =
        solve("data.csv --limit 26 --safe --margin 2x,5% --survival 3 --save-project p.json");
    let (first, again) = (first.json(), solve("p.json --prices").json());
    assert_eq!(first["new_data"]["margin"], json!({"slower": 0.05, "misses": 2.0}));
    assert_eq!([&first["new_data"]["verdict"], &first["safety"]["status"]], ["safe", "optimal"]);
    assert_eq!(
        (&again["new_data"], &again["outages"]["survival"]),
        (&first["new_data"], &json!(3))
    );
    for one in again["prices"].as_array().unwrap().iter().filter(|one| one["chosen"] == true) {
        assert!(one["price"].is_null() || one["price"].as_f64() >= one["cost"].as_f64(), "{one}");
    }
    assert_eq!(solve("p.json --margin steady").json()["new_data"]["margin"], "steady");
    for (margin, reason) in
        [("10", "10%,5x"), ("-5%", "from 0%"), ("0.5x", "from 1"), ("1%,2%", "steady")]
    {
        let ran = solve(&format!("p.json --margin {margin}"));
        assert!(ran.code == 2 && ran.errors.contains(reason), "{margin}: {}", ran.errors);
    }
}

fn folder_headed(heading: &str, files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, rows) in files {
        std::fs::write(folder.path().join(name), format!("{heading}{rows}")).unwrap();
    }
    folder
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    folder_headed("segment,option,cost,delay_ms\n", files)
}

#[test]
fn saving_destroys_nothing_and_a_flag_overrules_a_saved_pin() {
    let folder = folder_with(&[("a.csv", "A,a,1,2\nA,b,2,1\n")]);
    let (run, read) = (
        |words: &str| ddals_in(folder.path(), words),
        |name: &str| std::fs::read_to_string(folder.path().join(name)).unwrap(),
    );
    let data = read("a.csv");
    for input in ["a.csv", "."] {
        let ran = run(&format!("solve {input} --limit 6 --save-project ./a.csv"));
        assert!(ran.code == 2 && ran.errors.contains("one of the inputs") && read("a.csv") == data);
    }
    run("solve a.csv --limit 6 --pin A/a --save-project p.json");
    let saved = read("p.json");
    assert_eq!(run("solve p.json --goal delay --method ga --save-project p.json").code, 2);
    assert_eq!(read("p.json"), saved);
    for flag in ["--pin A/b", "--exclude A/a"] {
        assert_eq!(run(&format!("solve p.json {flag} --json")).json()["cost"], 2.0);
    }
    assert_eq!(run("solve p.json --limit 7 --save-project p.json").code, 0);
    assert_eq!(run("solve p.json --json").json()["limit_ms"], 7.0);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_midway_leaves_the_old_project() {
    let folder = generated("lab --size ss4");
    ddals_in(folder.path(), "solve data.csv --limit 18 --save-project p.json");
    let before = std::fs::read(folder.path().join("p.json")).unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; \"$0\" solve p.json --limit 19 --save-project p.json";
    let mut shell = Command::new("sh");
    let ran =
        shell.current_dir(folder.path()).args(["-c", script, env!("CARGO_BIN_EXE_ddals")]).output();
    assert_eq!(ran.unwrap().status.code(), Some(2));
    assert_eq!(std::fs::read(folder.path().join("p.json")).unwrap(), before);
}

#[test]
fn the_order_of_files_changes_no_result() {
    let folder = folder_with(&[
        ("a.csv", "A,a,1,9\nA,a,1,1\n"),
        ("b.csv", "A,a,1,9\nA,a,1,1\n"),
        ("c.csv", "A,a,1,2\nA,a,1,8\n"),
    ]);
    let solved = |files: &str| {
        let answer = ddals_in(
            folder.path(),
            &format!("solve {files} --limit 5 --target 0.5 --assess --json"),
        )
        .json();
        json!([answer["confidence"], answer["outages"]["packets"], answer["outages"]["longest"]])
    };
    for files in ["a.csv b.csv c.csv", "a.csv c.csv b.csv", "c.csv b.csv a.csv"] {
        assert_eq!(solved(files), json!([0.5, 4, 1]), "{files}");
    }
}

#[test]
fn update_prints_its_changes_and_what_becomes_of_the_plan() {
    let folder = folder_with(&[("a.csv", "A,a,1,2\nA,b,2,1\n"), ("new.csv", "A,a,1.5,9\n")]);
    std::fs::write(folder.path().join("c.txt"), "1\n").unwrap();
    let run = |words: &str| ddals_in(folder.path(), words);
    let cost = || run("solve p.json --json").json()["cost"].clone();
    run("solve a.csv --limit 6 --save-project p.json");
    let tried = run("update p.json new.csv --dry-run").out;
    for line in [
        "A/a: Price from 1.00 to 1.50",
        "A/a: Replaced",
        "no longer holds",
        "new data costs 2.00",
        "Nothing has been written",
    ] {
        assert!(tried.contains(line), "{line} is not in {tried}");
    }
    assert_eq!([run("update p.json c.txt").code, run("update a.csv new.csv").code], [2, 2]);
    assert_eq!(cost(), 1.0);
    assert_eq!(
        run("update p.json new.csv --pool --json").json()["earlier_plan"]["confidence"],
        0.5
    );
    assert_eq!(cost(), 2.0);
}

#[test]
fn sites_buy_for_themselves_over_a_term_and_a_project_keeps_that() {
    let (fixtures, folder) = (Path::new(PATH).parent().unwrap(), tempfile::tempdir().unwrap());
    for name in ["sites.csv", "sites-prices.csv"] {
        std::fs::copy(fixtures.join(name), folder.path().join(name)).unwrap();
    }
    let run = |words: &str| ddals_in(folder.path(), words);
    let input = "sites.csv sites-prices.csv --limit 12 --cases site --each Radio";
    let termless = run(&format!("solve {input}"));
    assert!(termless.code == 2 && termless.errors.contains("--term"), "{}", termless.errors);
    assert!(run("solve sites.csv --cases sight").errors.contains("“sight”"));

    let answer =
        run(&format!("solve {input} --term 60 --prices --json --save-project p.json")).json();
    let south = json!({"segment": "Radio", "option": "Private", "case": "south", "cost": 46000.0, "one_off": 40000.0, "monthly": 100.0});
    assert_eq!(
        [&answer["plan"][1], &answer["cost"], &answer["currency"]],
        [&south, &json!(117000.0), &json!("€")]
    );
    assert_eq!(answer["other_terms"]["longer"]["months"], 70.0);
    assert_eq!(run("solve p.json --pin Radio/Private@north --json").json()["cost"], 122000.0);
    assert_eq!(run("solve p.json --require south=13@0.9 --json").json()["cost"], 89000.0);

    let confidences = |plan: &str| {
        let found = run(&format!("evaluate p.json --json --plan {plan}")).json();
        [0, 1].map(|case| found["cases"][case]["confidence"].as_f64().unwrap())
    };
    assert_eq!(confidences("Public,Regional"), [1.0, 0.0]);
    assert_eq!(confidences("Public,Regional,Radio/Private@south"), [1.0, 1.0]);
    assert_eq!(confidences("Hosting/Regional,Radio/Public,Radio/Private@south"), [1.0, 1.0]);
    assert_eq!(run("evaluate p.json --plan Radio/Public,Hosting/Cloud,Radio/Private@east").code, 2);
    let stricter = run("evaluate p.json --plan Public,Regional --target 0.9999 --json").json();
    assert_eq!(stricter["cases"][0]["target"], 0.9999);

    std::fs::write(
        folder.path().join("new.csv"),
        "segment,option,site,delay_ms\nRadio,Public,north,9\n",
    )
    .unwrap();
    let renewed = run("update p.json new.csv --json").json();
    assert_eq!(
        [&renewed["earlier_plan"]["status"], &renewed["best_plan"]["cost"]],
        [&json!("infeasible"), &json!(122000.0)]
    );
}

#[test]
fn flags_name_the_columns_and_a_project_keeps_them_for_next_week() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, ms: f64| {
        let text =
            format!("n,t_out,t_in\n1,1000.0,{:.1}\n2,2000.0,{:.1}\n", 1000.0 + ms, 2001.0 + ms);
        std::fs::write(folder.path().join(name), text).unwrap();
    };
    let run = |words: &str| ddals_in(folder.path(), words);
    write("edge.csv", 4.5);
    assert!(run("inspect edge.csv").errors.contains("--sent NAME --received NAME"));
    let flags = "--sent t_out --received t_in --unit ms --clock-offset -1";
    let solved = run(&format!(
        "solve edge.csv {flags} --assign edge=Core --cost edge=3 --limit 4.5 --save-project p.json --json"
    ));
    assert_eq!(solved.json()["confidence"], 1.0);
    write("core-edge.csv", 5.5);
    let renewed = run("update p.json core-edge.csv --json");
    assert_eq!(renewed.json()["changes"]["options"][0]["change"]["replaced"]["to"]["p99_ms"], 5.5);
}

#[test]
fn next_weeks_log_passes_through_what_this_weeks_did() {
    let folder = folder_headed(
        "",
        &[
            ("A.csv", "rtt_ms\n4\n5\n"),
            ("Cloud.csv", "rtt_ms\n9\n10\n"),
            ("prices.csv", "segment,option,cost\nRadio,A,1\nHosting,Cloud,2\n"),
        ],
    );
    let run = |words: &str| ddals_in(folder.path(), words);
    run(
        "solve A.csv Cloud.csv prices.csv --for Cloud.csv:through=Radio/A --limit 12 --save-project p.json",
    );
    std::fs::write(folder.path().join("Cloud.csv"), "rtt_ms\n11\n13\n").unwrap();
    let renewed = run("update p.json Cloud.csv --dry-run --json").json();
    assert_eq!(renewed["changes"]["options"][0]["name"]["option"], "A+Cloud");
    assert_eq!(renewed["earlier_plan"]["confidence"], 0.5);
    let alone = run("update p.json Cloud.csv --through none --dry-run").out;
    assert!(alone.contains("“A+Cloud” still rests on the earlier measurement"), "{alone}");
}

#[test]
fn new_samples_that_no_case_uses_get_a_caution_and_files_beside_a_project_are_read_like_it() {
    let folder = folder_headed(
        "",
        &[
            ("a.csv", "segment,option,cost,site,delay_ms\nR,a,1,north,2\nR,a,1,south,3\n"),
            ("nowhere.csv", "segment,option,delay_ms\nR,a,9\n"),
            ("north.csv", "segment,option,site,delay_ms\nR,a,north,9\n"),
        ],
    );
    let run = |words: &str| ddals_in(folder.path(), words);
    run("solve a.csv --cases site --limit 5 --save-project p.json");
    assert!(run("update p.json nowhere.csv --dry-run").out.contains("which are not used"));
    let pooled = run("evaluate p.json north.csv --plan a --json");
    assert!(pooled.json()["confidence"] == 0.5 && pooled.errors.contains("ddals update"));
}
