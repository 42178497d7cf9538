//! Rules and quotes.

use crate::input::Dataset;
use crate::input::OptionName;
use crate::input::Reader;
use crate::input::Source;
use crate::model::Rule;
use crate::model::saved::Saved;
use crate::project::Edit;

const PRICES: &str = "segment,option,cost,fixed_ms,fibre_km,p50_ms,p99.9_ms,max_ms\nRadio,Cell,1,,,2,5,\nCore,Near,9,0.5,200,,,\nCore,Far,4,1,,2,5,8\n";
const HEADINGS: &str = "segment,option,rule,other_segment,other_option\n";

fn read(files: &[[&str; 2]]) -> Result<Dataset, String> {
    let sources = files.iter().map(|[path, text]| Source::new(*path, *text)).collect();
    let dataset = Reader::default().read(sources).map_err(|error| error.to_string())?;
    dataset.problem().map_err(|error| error.to_string())?;
    Ok(dataset)
}

fn with_rules(rows: &str) -> Result<Dataset, String> {
    read(&[["prices.csv", PRICES], ["rules.csv", &format!("{HEADINGS}{rows}")]])
}

fn laws(dataset: &Dataset) -> Vec<Vec<(f64, u64)>> {
    dataset.entries.iter().map(|entry| entry.samples.counts().collect()).collect()
}

#[test]
fn quotes_read_the_same_however_they_are_written() {
    let plain = laws(&read(&[["prices.csv", PRICES]]).unwrap());
    assert_eq!(
        plain,
        [
            vec![(2.0, 500), (5.0, 499), (f64::INFINITY, 1)],
            vec![(1.5, 1)],
            vec![(3.0, 500), (6.0, 499), (9.0, 1)]
        ]
    );
    let german = "Segment;Option;Preis;Fixed (µs);Fiber km;P50 (ms);p999 ms;Max latency (ms)\nRadio;Cell;1,00 €;;;2,0;5;-\nCore;Near;9 €;500;200 km;;;\n;Far;4 €;1000;;2;5;8\n";
    assert_eq!(laws(&read(&[["prices.csv", german]]).unwrap()), plain);
}

#[test]
fn measurements_win_over_a_quote_with_a_note() {
    let dataset = read(&[["prices.csv", PRICES], ["Core/Far.txt", "7\n"]]).unwrap();
    assert_eq!(laws(&dataset)[2], [(7.0, 1)]);
    assert!(
        dataset
            .notes
            .iter()
            .any(|note| note.text.contains("take the place of the quote for “Far”"))
    );
}

#[test]
fn a_bad_quote_or_rule_gets_its_file_line_and_cause() {
    for (outcome, start, cause) in [
        (
            read(&[["prices.csv", &PRICES.replace("2,5,8", "2,9,8")]]),
            "prices.csv, line 4",
            "falls as the percentile rises",
        ),
        (
            read(&[["prices.csv", &PRICES.replace("200", "far")]]),
            "prices.csv, line 3",
            "“far” is not a number",
        ),
        (
            with_rules("Radio,Cell,needs,Core,Near\nRadio,Cell,needs,Core,Nowhere\n"),
            "rules.csv, line 3",
            "“Nowhere”",
        ),
        (with_rules("Radio,Cell,likes,Core,Near\n"), "rules.csv, line 2", "“likes”"),
        (with_rules("Core,Far,excludes,Core,Near\n"), "rules.csv, line 2", "two segments"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.starts_with(start) && error.contains(cause), "{error}");
    }
}

#[test]
fn rules_follow_a_renaming_and_keep_what_an_option_needs() {
    let mut dataset = with_rules("radio,CELL,Needs,Core,near\n").unwrap();
    let name = |option: &str| OptionName { segment: Some("Core".into()), option: option.into() };
    dataset.apply(&Edit::Rename { from: name("Near"), to: name("Edge") }).unwrap();
    dataset.apply(&Edit::RenameSegment { from: "Radio".into(), to: "Air".into() }).unwrap();
    assert_eq!(dataset.problem().unwrap().rules(), [Rule::needs("Air", "Cell", "Core", "Edge")]);
    assert!(
        dataset
            .apply(&Edit::Remove { option: name("Edge") })
            .unwrap_err()
            .message
            .contains("“Cell” needs “Edge”")
    );
}

#[test]
fn rules_and_quotes_are_saved_whole_as_version_2() {
    let dataset = with_rules("Radio,Cell,excludes,Core,Far\n").unwrap();
    let text = crate::project::file::write(&dataset, &Saved::default());
    assert!(text.contains("\"version\":2"));
    assert_eq!(read(&[["saved.json", &text]]).unwrap().problem(), dataset.problem());
}

#[test]
fn a_slip_of_case_in_a_price_list_adds_no_segment() {
    let prices = "segment,option,cost,fixed_ms\nRadio,near,1,\nRADIO,far,2,\nradio.,offer,3,4\n";
    let measured = "segment,option,delay_ms\nRadio,near,1\nRadio,far,2\n";
    let problem = read(&[["a.csv", measured], ["b.csv", prices]]).unwrap().problem().unwrap();
    assert_eq!((problem.segments.len(), problem.segments[0].options.len()), (1, 3));
}
