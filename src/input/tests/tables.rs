use super::*;
use crate::project::Edit;

#[track_caller]
fn assert_same_as_clean(text: &str) {
    assert_eq!(table(text).problem().unwrap(), table(CLEAN).problem().unwrap(), "{text}");
}

#[test]
fn workbooks_give_what_the_clean_file_gives() {
    for book in [
        &include_bytes!("../../../tests/fixtures/path.xlsx")[..],
        include_bytes!("../../../tests/fixtures/path.ods"),
    ] {
        assert_eq!(
            dataset(&[("misnamed.csv", book)]).problem().unwrap(),
            table(CLEAN).problem().unwrap()
        );
    }
}

#[test]
fn clutter_around_a_table_changes_nothing() {
    let (header, body) = CLEAN.split_once('\n').unwrap();
    assert_same_as_clean(&format!("sep=;\n{}", CLEAN.replace(',', ";")));
    assert_same_as_clean(&format!(
        "Date,2026\n,,,\n{}",
        CLEAN.replace(
            "\nTransport,Fibre,6,1",
            &format!("\n\n{header}\n# rerun\nTransport,Fibre,6,1")
        )
    ));
    assert_same_as_clean(&format!("#{header}\n{body}"));
    assert_same_as_clean(&CLEAN.replace(',', " , ").replace('\n', ",,\n"));
    assert_same_as_clean(
        &CLEAN
            .replace("Málaga ring", "\"Málaga ring\"")
            .replace(',', " ")
            .replace("delay_ms", "delay (ms)"),
    );
    assert_same_as_clean(&CLEAN.replace(',', "    "));
    assert_same_as_clean(&CLEAN.replacen("Málaga ring", "Ma\u{301}laga\u{a0}ring", 1));
    assert_same_as_clean(
        &format!(
            "|{header}|\n|---|---|---|---|\n{}",
            body.lines().map(|line| format!("| {line} |\n")).collect::<String>()
        )
        .replace(',', "|"),
    );
    assert_same_as_clean(body);
}

#[test]
fn names_carry_down_to_the_rows_that_leave_them_blank() {
    let read = table("segment,option,cost,delay\nA,x,1,5\n,,,6\n,y,2,7\nB,,,\n,x,3,8\n");
    let labels: Vec<_> =
        read.entries.iter().map(|entry| (entry.label(), entry.samples.total())).collect();
    assert_eq!(labels, [("A/x".into(), 2), ("A/y".into(), 1), ("B/x".into(), 1)]);
}

#[test]
fn east_asian_and_cyrillic_code_pages_are_recognised() {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1251};
    for (encoding, name) in [
        (SHIFT_JIS, "東京の無線アクセス"),
        (GBK, "北京无线接入网络"),
        (BIG5, "臺北無線接取網路"),
        (EUC_KR, "서울 무선 접속망"),
        (WINDOWS_1251, "Радиодоступ в городе"),
    ] {
        let text = CLEAN.replace("Access", name).replace('á', "a");
        let read = dataset(&[("data.csv", &encoding.encode(&text).0)]);
        assert_eq!(read.entries[0].segment.as_deref(), Some(name));
        assert!(notes(&read).contains(encoding.name()));
    }
}

#[test]
fn units_come_from_cells_then_the_user_then_headings_then_titles() {
    assert_eq!(series(&table("delay_ns\n1500000\n2 s\n")), [1.5, 2000.0]);
    assert_eq!(series(&table("rttUs\n1500\n")), [1.5]);
    assert_eq!(series(&table("id,latency\n,[s]\n1,0.0057\n")), [5.7]);
    assert_eq!(series(&table("latency,unit\n1500,us\n2,ms\n")), [1.5, 2.0]);
    assert_eq!(series(&table("# One-way delay in microseconds\n1500\n")), [1.5]);
    assert_eq!(series(&table("Latency from US east, every 10 s\n1500\n")), [1500.0]);
    let overrides = Overrides { unit: Some(Unit::Us), ..Overrides::default() };
    assert_eq!(
        series(&read_with(&[("a", b"delay_ms\n1500\n2 ms\n")], &overrides).unwrap()),
        [1.5, 2.0]
    );
}

#[test]
fn assumptions_are_noted() {
    let read = table("row,delay\n1,5\n2,\n3,lost\n");
    assert_eq!(series(&read), [5.0, LOST]);
    assert!(
        ["taken as ms", "1 empty delay", "the column “delay”"]
            .iter()
            .all(|words| notes(&read).contains(words)),
        "{}",
        notes(&read)
    );
    assert_eq!(notes(&table(CLEAN)), "");
}

#[test]
fn one_telling_number_settles_the_decimal_mark_for_the_file() {
    assert_eq!(series(&table("delay;id\n1.250;a\n0,5;b\n")), [1250.0, 0.5]);
    assert_eq!(series(&table("delay,id\n\"1,250\",a\n0.5,b\n")), [1250.0, 0.5]);
    let mixed = table("segment;option;cost;delay\nA;x;1.200,50 €;1.25\nA;y;1.300 €;1.125\n");
    assert_eq!(
        (mixed.entries[1].cost, mixed.entries[1].samples.max()),
        (Some(1300.0.into()), 1.125)
    );
}

#[test]
fn extra_columns_are_not_taken_for_samples() {
    assert_eq!(
        series(&table("segment,option,cost,sample_1,sample_2,mean,note\nA,x,1,4,6,5,fine\n")),
        [4.0, 6.0]
    );
    assert_eq!(series(&table("segment,option,cost,samples\nA,x,1,4,6,8\n")), [4.0, 6.0, 8.0]);
    assert_eq!(
        series(&table(
            "sample,segment,option,cost,delay,jitter_ms\n1,A,x,1,4,0.5\n2,A,x,1,6,0.7\n"
        )),
        [4.0, 6.0]
    );
    assert_eq!(series(&table("segment,A\noption,x\ncost,1\n1,4\n2,6\nmean,5\n")), [4.0, 6.0]);
}

#[test]
fn edits_apply_in_turn_and_a_clash_changes_nothing() {
    let name = |segment: &str, option: &str| OptionName {
        segment: Some(segment.into()),
        option: option.into(),
    };
    let mut read = table(CLEAN);
    for edit in [
        Edit::Rename { from: name("Access", "Slice"), to: name("Core", "Own") },
        Edit::SetCost { of: name("Core", "Own"), cost: 1.5.into() },
        Edit::RenameSegment { from: "Access".into(), to: " Radio ".into() },
        Edit::MoveSegment { segment: "Core".into(), place: 1 },
        Edit::Remove { option: name("Transport", "Málaga ring") },
    ] {
        read.apply(&edit).unwrap();
    }
    let listed: Vec<_> = read
        .entries
        .iter()
        .map(|entry| format!("{} {}", entry.label(), entry.cost.unwrap()))
        .collect();
    assert_eq!(listed, ["Radio/Shared 3", "Core/Own 1.5", "Transport/Fibre 6"]);
    let before = read.clone();
    assert!(
        read.apply(&Edit::RenameSegment { from: "Core".into(), to: "Radio".into() })
            .unwrap_err()
            .message
            .contains("used twice")
    );
    assert_eq!(read, before);
}

#[test]
fn a_slip_in_a_name_adds_no_segment_and_a_stray_byte_spoils_no_name() {
    for slip in ["TRANSPORT", "Transport.", "Ｔｒａｎｓｐｏｒｔ"] {
        let text = CLEAN.replace("Transport,Fibre,6,1", &format!("{slip},fibre,6,1"));
        assert_same_as_clean(&text);
        assert!(notes(&table(&text)).contains("was taken for “Transport”"));
    }
    let stray = [b"# \xff\n", CLEAN.as_bytes()].concat();
    assert_eq!(dataset(&[("a", &stray)]).entries, table(CLEAN).entries);
}

#[test]
fn numbered_columns_may_come_in_any_order_and_remarks_are_left_out() {
    assert_eq!(
        series(&table("run 2,cost,run 1,option,run 3,segment\n5,1,4,x,6,A\n")),
        [5.0, 4.0, 6.0]
    );
    assert_eq!(series(&table("segment,A,note\noption,x,seen\ncost,1,seen\n1,4,seen\n")), [4.0]);
    let percentiles = table("segment,option,cost,p50,p99\nA,x,1,4,9\n");
    assert!(percentiles.entries[0].samples.quote().is_some());
}
