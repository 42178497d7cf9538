use super::*;
use crate::input::{Dataset, OptionName, Overrides, Reader, Source};

const HEAD: &str = "segment,option,cost,delay_ms\n";

/// A catalogue with the files that it has been given.
#[derive(Default)]
struct Desk {
    catalogue: Catalogue,
    shelf: Shelf,
    texts: Vec<String>,
}

fn name(segment: &str, option: &str) -> OptionName {
    OptionName { segment: Some(segment.into()), option: option.into() }
}

impl Desk {
    fn with_path() -> Self {
        let mut desk = Self::default();
        desk.drop(&[(
            "path.csv",
            &format!("{HEAD}Radio,slow,4,8\nRadio,fast,9,2\nCore,far,1,6\n"),
        )]);
        desk
    }

    fn stock(&mut self, batch: &Batch) {
        let source = |file: &FileRef| {
            Source::new(&file.path, self.texts[file.id.parse::<usize>().unwrap()].clone())
        };
        let reader = Reader { overrides: &|path| batch.overrides_of(path), ..Reader::default() };
        self.shelf
            .stock(batch, || reader.read_part(batch.files.iter().map(source).collect(), true))
            .unwrap();
    }

    fn merge(&mut self, files: &[(&str, &str)], merge: Merge) -> Changes {
        let file = |&(path, text): &(&str, &str)| {
            self.texts.push(text.into());
            FileRef { id: (self.texts.len() - 1).to_string(), path: path.into() }
        };
        let files: Vec<FileRef> = files.iter().map(file).collect();
        let batch = self.catalogue.read_as_before(&Batch::new(files[0].id.clone(), files));
        self.stock(&batch);
        let changes;
        (self.catalogue, changes) = self.catalogue.with_batch(&batch, merge, &self.shelf).unwrap();
        changes
    }

    fn drop(&mut self, files: &[(&str, &str)]) -> Changes {
        self.merge(files, Merge::Replace)
    }

    fn reread(&mut self, place: usize, change: impl FnOnce(&mut Batch)) {
        let mut batch = self.catalogue.batches[place].clone();
        change(&mut batch);
        self.stock(&batch);
        self.catalogue = self.catalogue.with_reread(&batch, &self.shelf).unwrap();
    }

    fn edit(&mut self, edit: Edit) {
        self.catalogue.apply(&edit).unwrap();
    }

    fn dataset(&self) -> Dataset {
        self.shelf.assemble(&self.catalogue).unwrap().dataset
    }

    /// Each option as its label, its cost and its delays.
    fn lines(&self) -> Vec<String> {
        let line = |own: &crate::input::Entry| {
            let delays: Vec<String> = own.samples.counts().map(|bin| bin.0.to_string()).collect();
            format!("{} {} {}", own.label(), own.cost.unwrap_or(f64::NAN.into()), delays.join(","))
        };
        self.dataset().entries.iter().map(line).collect()
    }
}

#[test]
fn new_samples_replace_or_join_one_options_and_leave_the_rest() {
    for (merge, wanted) in [
        (Merge::Replace, &["Radio/slow 4 8", "Radio/fast 9 3", "Core/far 1 6"][..]),
        (Merge::Pool, &["Radio/slow 4 8", "Radio/fast 9 2,3", "Core/far 1 6"]),
        (
            Merge::KeepBoth,
            &["Radio/slow 4 8", "Radio/fast 9 2", "Radio/fast (2) NaN 3", "Core/far 1 6"],
        ),
    ] {
        for file in [
            ("week 2/FAST.txt", "3\n"),
            ("radio-fast.txt", "3\n"),
            ("fast wk2.txt", "3\n"),
            ("fast_2026-03-09.txt", "3\n"),
            ("new.csv", "segment,option,delay_ms\nradio,Fast,3\n"),
        ] {
            let mut desk = Desk::with_path();
            assert!(!desk.merge(&[file], merge).only_adds(), "{file:?}");
            assert_eq!(desk.lines(), wanted, "{file:?}");
        }
    }
}

#[test]
fn the_newer_price_wins_whether_typed_or_dropped() {
    let mut desk = Desk::with_path();
    desk.edit(Edit::SetCost { of: name("Radio", "slow"), cost: 5.0.into() });
    let changes = desk.drop(&[("prices.csv", "segment,option,cost\nRadio,slow,6\nRadio,fast,9\n")]);
    let lines: Vec<String> = changes.options.iter().map(|own| own.change.to_string()).collect();
    assert_eq!(lines, ["Price from 5.00 to 6.00"]);
    desk.edit(Edit::SetCost { of: name("Radio", "fast"), cost: 7.0.into() });
    desk.reread(0, |batch| batch.overrides.entry("path.csv".into()).or_default().halve = true);
    assert_eq!(desk.lines(), ["Radio/slow 6 4", "Radio/fast 7 1", "Core/far 1 3"]);
    assert!(desk.dataset().problem().is_ok());
}

#[test]
fn next_weeks_files_find_what_was_renamed_and_bring_back_what_was_removed() {
    let mut desk = Desk::with_path();
    desk.edit(Edit::RenameSegment { from: "Radio".into(), to: "Air".into() });
    desk.edit(Edit::Rename { from: name("Air", "fast"), to: name("Air", "mmWave") });
    desk.edit(Edit::Remove { option: name("Air", "slow") });
    desk.drop(&[("path.csv", &format!("{HEAD}Radio,slow,4,7\nRadio,fast,9,1\nCore,far,1,5\n"))]);
    assert_eq!(desk.lines(), ["Air/mmWave 9 1", "Air/slow 4 7", "Core/far 1 5"]);
    assert_eq!(desk.catalogue.batches.len(), 1);
}

#[test]
fn removed_measurements_leave_their_segment_names_and_prices() {
    let mut desk = Desk::default();
    desk.drop(&[("Radio/near.txt", "1\n"), ("Core/edge.txt", "2\n")]);
    desk.edit(Edit::SetCost { of: name("Core", "edge"), cost: 7.0.into() });
    desk.edit(Edit::Rename { from: name("Core", "edge"), to: name("Core", "Edge site") });
    desk.reread(0, |batch| batch.overrides.entry("Core/edge.txt".into()).or_default().skip = true);
    assert_eq!(desk.dataset().unmeasured[0].segment, "Core");
    assert!(desk.drop(&[("edge.txt", "3\n")]).only_adds());
    assert_eq!(desk.lines(), ["Radio/near NaN 1", "Core/Edge site 7 3"]);
    assert!(desk.dataset().unmeasured.is_empty());
}

#[test]
fn prices_and_loose_files_meet_in_either_order() {
    let (prices, files) = (
        [("prices.csv", "segment,option,cost\nRadio,near,9\nRadio,far,4\n")],
        [("near.txt", "1\n"), ("far.txt", "6\n")],
    );
    for order in [[&prices[..], &files], [&files, &prices]] {
        let mut desk = Desk::default();
        assert!(order.iter().all(|files| desk.drop(files).only_adds()));
        assert_eq!(desk.lines(), ["Radio/near 9 1", "Radio/far 4 6"]);
        assert!(desk.dataset().problem().is_ok());
    }
}

#[test]
fn a_file_of_the_same_name_is_read_as_the_last_one_was() {
    let mut desk = Desk::default();
    desk.drop(&[("siteA/ping.txt", "8\n")]);
    desk.reread(0, |batch| {
        _ = batch
            .overrides
            .insert("siteA/ping.txt".into(), Overrides { halve: true, ..Overrides::default() })
    });
    assert!(!desk.drop(&[("siteB/ping.txt", "6\n")]).only_adds());
    assert_eq!(desk.lines(), ["siteA/ping NaN 3"]);
}

#[test]
fn the_same_files_again_change_nothing_even_when_pooled() {
    let mut desk = Desk::with_path();
    desk.merge(&[("fast.txt", "3\n")], Merge::Pool);
    let before = desk.catalogue.clone();
    assert!(desk.merge(&[("fast.txt", "3\n")], Merge::Pool).is_empty());
    assert_eq!(desk.catalogue, before);
}

#[test]
fn a_link_holds_every_delay_and_timestamp_or_is_not_made() {
    use rand::Rng;
    let mut rng = crate::numeric::random::seeded(1);
    let mut timed = |count: u32| {
        let row = |at: u32| {
            let delay = if at % 97 == 5 {
                "lost".into()
            } else {
                format!("{:.3}", rng.random_range(1.0..90.0))
            };
            format!(
                "Radio,a,1,{},{delay}\n",
                1_700_000_000.0 + f64::from(at) * 0.1 + rng.random_range(0.0..0.05)
            )
        };
        let text = format!(
            "segment,option,cost,timestamp,delay_ms\n{}",
            (0..count).map(row).collect::<String>()
        );
        Reader::default().read(vec![Source::new("timed.csv", text)]).unwrap()
    };
    let (small, large) = (timed(2000), timed(20_000));
    let fragment =
        link::fragment(&small, &Default::default(), "Tender", &crate::input::decode::decode)
            .unwrap()
            .unwrap();
    let packed = link::packed_project(&fragment).unwrap().unwrap();
    let opened = Reader::default().read(vec![Source::new("link", packed)]).unwrap();
    assert!(small.entries[0].samples.timeline().is_some());
    assert_eq!((opened.entries, opened.name.as_deref()), (small.entries, Some("Tender")));
    assert_eq!(
        link::fragment(&large, &Default::default(), "Tender", &crate::input::decode::decode)
            .unwrap(),
        None
    );
}

#[test]
fn settings_pass_to_the_file_that_is_most_alike_however_it_is_packed() {
    let batch = |paths: &[&str]| {
        Batch::new(
            "id".into(),
            paths.iter().map(|&path| FileRef { id: path.into(), path: path.into() }).collect(),
        )
    };
    let mut first = batch(&["w1/Radio/ping.txt.gz", "w1/Core/ping.txt", "w1.zip"]);
    for path in ["w1/Radio/ping.txt", "w1.zip/a.txt"] {
        first.overrides.entry(path.into()).or_default().halve = true;
    }
    let catalogue = Catalogue { batches: vec![first], ..Catalogue::default() };
    let next =
        catalogue.read_as_before(&batch(&["w2/Core/ping.txt", "w2/Radio/ping.txt.gz", "w2.zip"]));
    assert!(next.overrides.keys().eq(["w2.zip/a.txt", "w2/Radio/ping.txt"]));
}

#[test]
fn next_weeks_sites_are_read_as_cases_and_renew_their_own_samples() {
    let (mut desk, head) = (Desk::default(), "segment,option,cost,site,delay_ms\n");
    desk.drop(&[("week 1.csv", &format!("{head}Radio,own,9,north,3\nRadio,own,9,south,4\n"))]);
    assert_eq!(desk.lines(), ["Radio/own 9 3,4"]);
    desk.reread(0, |batch| batch.cases = Some("site".into()));
    assert_eq!(desk.lines(), ["Radio/own 9 3", "Radio/own 9 4"]);
    desk.edit(Edit::BuyForEachCase { segment: "Radio".into(), is_on: true });
    desk.edit(Edit::RenameSegment { from: "Radio".into(), to: "Air".into() });
    let changes =
        desk.drop(&[("week 2.csv", &format!("{head}Radio,own,9,South,5\nRadio,own,9,east,6\n"))]);
    assert_eq!((changes.new_cases, changes.measured_again), (vec!["east".into()], 1));
    assert_eq!(desk.lines(), ["Air/own 9 3", "Air/own 9 5", "Air/own 9 6"]);
    assert_eq!(desk.dataset().problem().unwrap().segments.len(), 3);
}

#[test]
fn a_rollout_survives_a_file_and_a_link() {
    for (seed, rollout) in crate::testing::rollouts::rollouts(40) {
        let problem = rollout.problem.over_term(12.0).unwrap();
        let (dataset, saved) = (Dataset::from(&problem), Default::default());
        let packed = link::packed_project(
            &link::fragment(&dataset, &saved, "Sites", &crate::input::decode::decode)
                .unwrap()
                .unwrap(),
        )
        .unwrap()
        .unwrap();
        for bytes in [file::write(&dataset, &saved).into_bytes(), packed] {
            let opened = Reader::default().read(vec![Source::new("p.json", bytes)]).unwrap();
            assert_eq!(
                (&opened.entries, &opened.rollout),
                (&dataset.entries, &dataset.rollout),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_project_file_keeps_where_a_loose_log_was_placed() {
    let mut desk = Desk::default();
    desk.drop(&[("run1.txt", "3\n"), ("prices.csv", "segment,option,cost\nRadio,a,1\nHost,b,2\n")]);
    let from = OptionName { segment: None, option: "run1".into() };
    desk.edit(Edit::Rename { from, to: name("Radio+Host", "a+b") });
    let mut later = Desk::default();
    later.drop(&[("p.json", &file::write(&desk.dataset(), &Default::default()))]);
    assert_eq!(later.drop(&[("run1.txt", "4\n")]).options[0].name, name("Radio+Host", "a+b"));
}

#[test]
fn a_price_that_drops_one_of_its_parts_is_pointed_out() {
    let mut desk = Desk::with_path();
    desk.drop(&[("a.csv", "segment,option,setup,monthly\nRadio,slow,100,5\n")]);
    let changes = desk.drop(&[("b.csv", "segment,option,monthly\nRadio,slow,6\n")]);
    assert!(changes.in_short().contains("“Radio/slow” replaces both"));
}

#[test]
fn a_column_with_one_radio_says_what_the_pings_passed_through_each_week() {
    let pings = |radio: &str| {
        format!("radio,server,rtt_ms\n{}", format!("{radio},edge,4\n{radio},cloud,9\n").repeat(3))
    };
    let prices = "segment,option,cost\nRadio,a,1\nRadio,b,2\nHost,edge,2\nHost,cloud,1\n";
    let mut desk = Desk::default();
    desk.drop(&[("pings.csv", &pings("a")), ("prices.csv", prices)]);
    let changes = desk.drop(&[("pings.csv", &pings("b"))]);
    let names: Vec<_> = changes.options.iter().map(|own| own.name.clone()).collect();
    assert_eq!(names, [name("Radio+Host", "b+edge"), name("Radio+Host", "b+cloud")]);
}
