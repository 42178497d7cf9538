//! Cases, and prices that recur.

use super::*;
use crate::model::Problem;

const SITES: &str = "segment,option,site,delay_ms\nRadio,own,north,3\nRadio,own,south,4\nRadio,public,north,8\nHost,edge,,1\n";
const PRICES: &str = "segment,option,cost\nRadio,own,9\nRadio,public,2\nHost,edge,6\n";

fn by_column(column: &str, files: &[(&str, &str)]) -> Result<Dataset, InputError> {
    let files: Vec<_> = files.iter().map(|&(path, text)| (path, text.as_bytes())).collect();
    let mut read = read_with(
        &files,
        &Overrides {
            cases: Some(column.into()).filter(|_| !column.is_empty()),
            ..Overrides::default()
        },
    )?;
    read.settle();
    Ok(read)
}

fn purchases(problem: &Problem) -> Vec<String> {
    let all =
        problem.segments.iter().flat_map(|own| own.options.iter().map(move |option| (own, option)));
    all.map(|(own, option)| {
        format!("{}/{} {} {}", own.name, option.name, own.case().unwrap_or("all"), option.cost)
    })
    .collect()
}

#[test]
fn a_column_of_sites_is_pooled_with_a_caution_until_it_is_chosen() {
    for heading in ["site", "Direction", "route"] {
        let files = [("a.csv", &*SITES.replace("site", heading)), ("prices.csv", PRICES)];
        let pooled = by_column("", &files).unwrap();
        assert!(
            pooled.cases().is_empty() && cautions(&pooled.notes).concat().contains("as cases"),
            "{heading}"
        );
        assert_eq!(pooled.files[0].offered_cases.as_deref(), Some(heading));
        let parted = by_column(heading, &files).unwrap();
        assert_eq!(parted.cases(), ["north", "south"]);
        assert_eq!(
            cautions(&parted.notes),
            ["Cases: “Radio/public” has no samples for “south”, so no plan can take it."]
        );
    }
}

#[test]
fn a_case_in_the_price_list_has_its_segment_bought_for_each() {
    let prices = "segment,option,site,cost\nRadio,own,North,9\nRadio,own,south,10\nRadio,public,,2\nHost,edge,,6\n";
    let problem =
        by_column("site", &[("a.csv", SITES), ("prices.csv", prices)]).unwrap().problem().unwrap();
    assert_eq!(
        purchases(&problem),
        ["Radio/own North 9", "Radio/public North 2", "Radio/own south 10", "Host/edge all 6"]
    );
}

#[test]
fn files_in_an_options_folder_are_runs_or_cases() {
    let files = [
        ("d/Radio/own/north.txt", "3\n"),
        ("d/Radio/own/south.txt", "4\n"),
        ("d/Radio/public/north.txt", "8\n"),
        ("d/Host/edge/north.txt", "1\n"),
        ("d/prices.csv", PRICES),
    ];
    let pooled = by_column("", &files).unwrap();
    assert_eq!(
        (pooled.entries[0].label(), delays_of(&pooled.entries[0])),
        ("Radio/own".into(), vec![3.0, 4.0])
    );
    let parted = by_column("file", &files).unwrap();
    assert_eq!(parted.problem().unwrap().routes().iter().map(Vec::len).collect::<Vec<_>>(), [2, 1]);
    assert!(
        notes(&parted).contains("The segment “Host” has no samples for “south”"),
        "{}",
        notes(&parted)
    );
}

#[test]
fn a_table_gives_cases_their_requirements_and_an_unknown_case_is_refused() {
    let read = |asked| {
        by_column("site", &[("a.csv", SITES), ("prices.csv", PRICES), ("asked.csv", asked)])
            .unwrap()
            .problem()
    };
    let own =
        read("case,limit_ms,target\nSouth,20,99.999%\n").unwrap().cases[1].requirement.unwrap();
    assert_eq!([own.limit, own.target], [20.0, 0.99999]);
    assert!(
        read("case,limit_ms,target\neast,20,0.9\n").unwrap_err().to_string().contains("“east”")
    );
}

#[test]
fn more_than_a_thousand_cases_are_refused() {
    let sites = |count: u32| {
        format!(
            "segment,option,cost,case,delay_ms\n{}",
            (0..count).map(|at| format!("Radio,own,1,s{at},3\n")).collect::<String>()
        )
    };
    assert_eq!(table(&sites(1000)).problem().unwrap().cases.len(), 1000);
    assert!(refusal(&sites(1001)).to_string().contains("1,000 cases"));
}

fn priced(heading: &str, cells: &str) -> Result<Dataset, InputError> {
    by_column(
        "",
        &[
            ("Radio/own.txt", "3\n"),
            ("prices.csv", &format!("segment,option,{heading}\nRadio,own,{cells}\n")),
        ],
    )
}

#[test]
fn every_spelling_of_a_price_comes_to_the_same_over_a_term() {
    for (heading, cells, currency) in [
        ("price,monthly fee", "900,50", None),
        ("Capex (GBP),Opex per year (GBP)", "900,600", Some("£")),
        ("NRC,MRC,Qty", "450,25,2", None),
        ("setup,installation,per quarter,currency", "800,100,150,CHF", Some("CHF")),
        ("cost,monthly fee,annual maintenance", "900,40,120", None),
        ("cost,monthly,annual", "900,,600", None),
        ("cost", "€900 + €50/month", Some("€")),
        ("cost,billing", "900,one-off\nRadio,own,50,monthly", None),
    ] {
        let mut read = priced(heading, cells).unwrap();
        assert_eq!(
            read.problem().unwrap_err().faults[0].question,
            Some(Question::Term),
            "{heading}"
        );
        read.rollout.term_months = Some(24.0);
        let problem = read.problem().unwrap();
        assert_eq!(
            (problem.segments[0].options[0].cost, problem.billing.currency.as_deref()),
            (2100.0, currency),
            "{heading}"
        );
        assert!(!cautions(&read.notes).concat().contains("prices.csv"), "{}", notes(&read));
    }
}

#[test]
fn one_kind_of_price_stands_as_it_is_and_no_figure_goes_unused_in_silence() {
    let problem = priced("price per year", "600").unwrap().problem().unwrap();
    assert_eq!(
        (problem.segments[0].options[0].cost, problem.billing.span()),
        (600.0, " a year".into())
    );
    assert!(cautions(&priced("cost,levy", "9,700").unwrap().notes).concat().contains("“levy”"));
    assert_eq!(
        priced("monthly,annual", "50,600").unwrap().problem().unwrap().segments[0].options[0].cost,
        50.0
    );
    assert!(priced("capex,opex", "900,50").unwrap_err().to_string().contains("how often"));
    assert!(priced("cost,monthly", "€900,$50").unwrap_err().to_string().contains("currency"));
}

#[test]
fn version_3_of_a_project_keeps_its_cases_and_its_term() {
    let project = include_str!("../../../tests/fixtures/version-3.rollout.ddals.json");
    let opened = by_column("", &[("rollout.ddals.json", project)]).unwrap();
    let problem = opened.problem().unwrap();
    assert_eq!(
        purchases(&problem),
        [
            "Radio/Public north 18000",
            "Radio/Private north 46000",
            "Radio/Public south 18000",
            "Radio/Private south 46000",
            "Hosting/Cloud all 30000",
            "Hosting/Regional all 53000"
        ]
    );
    let own = problem.cases[1].requirement.unwrap();
    assert_eq!([own.limit, own.target], [13.0, 0.999]);
}

#[test]
fn sites_in_a_table_of_pings_are_not_pooled_in_silence() {
    let pings = rows("site,radio,server,rtt_ms", |at| {
        format!(
            "{},public,{},{}",
            ["north", "south"][at % 2],
            ["edge", "cloud"][at / 10],
            varied(at)
        )
    });
    let files = [
        ("pings.csv", &*pings),
        ("prices.csv", "segment,option,cost\nRadio,public,2\nHost,edge,6\nHost,cloud,1\n"),
    ];
    assert_cautions(&by_column("", &files).unwrap(), "differ in “site” were pooled");
    assert_eq!(by_column("site", &files).unwrap().cases(), ["north", "south"]);
}

#[test]
fn a_site_and_a_direction_may_name_a_case_together() {
    let both =
        "segment,option,site,direction,delay_ms\nRadio,own,north,up,3\nRadio,own,north,down,1\n";
    let by_site = by_column("site", &[("a.csv", both)]).unwrap();
    assert_eq!(by_site.files[0].offered_cases.as_deref(), Some("site+direction"));
    assert_eq!(
        by_column("site+direction", &[("a.csv", both)]).unwrap().cases(),
        ["north up", "north down"]
    );
    let refusal = by_column("site+direction", &[("a.csv", both), ("b.csv", SITES)]).unwrap_err();
    assert!(refusal.to_string().contains("has only the first"), "{refusal}");
}

#[test]
fn prices_in_thousands_are_shown_as_such_and_never_added_to_single_units() {
    let priced = |headings: &str| {
        let prices = format!("segment,option,{headings}\nRadio,own,9,24\n");
        by_column("", &[("own.txt", "3\n"), ("prices.csv", &prices)])
    };
    for headings in ["Capex (k€),Opex p.a. (k€)", "Setup (kEUR),Price per year (TEUR)"] {
        let read = priced(headings).unwrap();
        assert_eq!(read.entries[0].cost.unwrap().over(6.0), 21.0, "{headings}");
        assert_eq!(read.billing().money(21.0), "k€21");
    }
    assert!(priced("Capex (k€),Monthly (€)").unwrap_err().to_string().contains("one currency"));
}
