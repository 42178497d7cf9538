//! Columns and rows that look like delays, losses, groups or prices, and are none.

use super::*;

fn all_varied() -> Vec<f64> {
    (0..20).map(varied).collect()
}

#[test]
fn an_unknown_status_with_no_delay_is_named_and_can_be_ignored() {
    let text = "target,status,rtt_ms\na,ok,4\n--,STOPPED,\na,ok,5\n";
    assert_cautions(&table(text), "“STOPPED”");
    let read = told(text, Overrides { ignore: vec!["stopped".into()], ..Overrides::default() });
    assert_eq!(series(&read), [4.0, 5.0]);
}

#[test]
fn a_rows_failure_counts_when_each_column_is_an_option() {
    let text = rows("dns_ms,tcp_ms,status", |at| match at {
        3 => ",,FAIL".into(),
        9 => "4.5,,FAIL".into(),
        _ => format!("{},{},ok", varied(at), varied(at + 1)),
    });
    let read = answered(&text, "Each column");
    assert_eq!(losses(&read), [1, 2]);
    assert_cautions(&read, "not of whose");
}

#[test]
fn long_text_that_mentions_a_timeout_is_no_status() {
    let settings = format!("{} timeout 60000", "setting ".repeat(20));
    assert_eq!(
        series(&table(&rows("raw,rtt_ms", |at| format!("{settings},{}", varied(at))))),
        all_varied()
    );
}

#[test]
fn only_times_that_go_with_the_delays_give_their_unit() {
    let text = |gap_us: &dyn Fn(usize) -> f64| {
        rows("sent,queued,delay", |at| {
            let sent = 1_773_000_000 + at;
            format!("{sent}.000000000,{sent}.{:09.0},{}", gap_us(at) * 1e3, varied(at))
        })
    };
    assert_eq!(series(&table(&text(&|at| varied(at * at + 3)))), all_varied());
    assert_eq!(series(&table(&text(&varied)))[0], 0.01003);
}

#[test]
fn the_unit_is_asked_before_the_clocks_offset() {
    let text = rows("latency", |at| format!("{:.5}", (varied(at) - 11.0) / 1000.0));
    assert_eq!(question(&text), Question::Unit);
    let shifted = Overrides { clock_offset: Some(2.0), ..Overrides::default() };
    let asked = read_with(&[("a.csv", text.as_bytes())], &shifted).unwrap_err();
    assert_eq!(asked.faults[0].question, Some(Question::Unit));
    assert_eq!(series(&told(&text, Overrides { unit: Some(Unit::S), ..shifted }))[0], 1.03);
}

#[test]
fn a_constant_does_not_win_by_its_heading() {
    let text = rows("diff,delay", |at| format!("{},15.2", varied(at)));
    assert_eq!(series(&answered(&text, "diff")), all_varied());
    assert_cautions(&answered(&text, "delay"), "looks like a setting");
    assert_cautions(&table("address,weight\n10.0.0.1,0\n10.0.0.2,0\n"), "exactly 0 ms");
}

#[test]
fn a_queues_delay_runs_from_arrival_to_finish() {
    let text = rows("arrival_time_ms,finish_time_ms,deadline_ms", |at| {
        format!("{},{:.2},50", 100 * at, (100 * at) as f64 + varied(at))
    });
    assert_eq!(series(&table(&text)), all_varied());
}

#[test]
fn headings_that_do_not_line_up_are_asked_about() {
    let text = rows("seqsent,received,latency_ms,size", |at| {
        format!("{at},{0}.1,{0}.2,{1},256", 1_773_000_000 + at, varied(at))
    });
    assert_eq!(series(&answered(&text, "size")), all_varied());
    let framed = "start | rtt_ms | size\n| 1 | 4.5 | 64 |\n| 2 | 5.5 | 64 |\n";
    assert_eq!(series(&table(framed)), [4.5, 5.5]);
}

#[test]
fn a_price_that_changes_with_each_row_can_be_left_out() {
    let text = rows("latency_ms,price", |at| format!("{},{}", varied(at), 5 + at));
    let read = answered(&text, "latency_ms");
    assert_eq!((series(&read), read.entries[0].cost), (all_varied(), None));
}

#[test]
fn a_total_is_not_added_to_its_own_parts() {
    for (heading, beyond) in [("frame_ms", 0.0), ("e2e_ms", 7.0)] {
        let text = rows(&format!("up_ms,down_ms,{heading}"), |at| {
            format!("{},{},{:.2}", varied(at), varied(at + 1), varied(at) + varied(at + 1) + beyond)
        });
        assert!((series(&answered(&text, "Add them up"))[0] - 23.95 - beyond).abs() < 1e-9);
    }
}

#[test]
fn a_column_that_starts_partway_splits_no_option() {
    let text = rows("", |at| {
        let maker = if at < 10 { "" } else { ",Unknown" };
        format!("2026-03-01 10:00:{at:02},192.0.2.{},{}{maker}", at % 2, varied(at))
    });
    assert_eq!(option_names(&table(&text)), ["192.0.2.0", "192.0.2.1"]);
}

#[test]
fn routes_and_devices_are_not_pooled_in_silence() {
    let routes =
        rows("from,to,latency_ms", |at| format!("a,{},{}", ["b", "c"][at % 2], varied(at)));
    assert_eq!(option_names(&table(&routes)), ["b", "c"]);
    assert_cautions(
        &table(&rows("rnti,delay_ms", |at| format!("{},{}", at % 2 * 7, varied(at)))),
        "“rnti”",
    );
}

#[test]
fn a_json_record_takes_no_name_from_the_one_before() {
    let record =
        |at| format!("{{{}\"rtt_ms\": {}}}", ["\"host\": \"a\", ", ""][at % 2], varied(at));
    assert_eq!(option_names(&table(&rows("", record))), ["a", "(blank)"]);
}

#[test]
fn a_target_that_never_answers_keeps_its_own_losses_and_a_router_gets_none() {
    let round = "a.example is up, time: 4 ms\nb.example is up, time: 5 ms\nc.example is offline\n";
    assert_eq!(losses(&table(&round.repeat(3))), [0, 0, 3]);
    let reported = round.replace("c.example is offline", "Router 192.0.2.1 says unreachable");
    assert_eq!(losses(&table(&reported.repeat(3))), [0, 3]);
}

#[test]
fn a_segment_or_an_item_that_numbers_the_packets_names_nothing() {
    for heading in ["segment", "item"] {
        let read = table(&rows(&format!("{heading},rtt"), |at| format!("{at},{}", varied(at))));
        assert_eq!((read.entries.len(), series(&read).len()), (1, 20), "{heading}");
    }
}

#[test]
fn a_blank_at_a_rows_end_is_a_gap_unless_its_column_has_ended() {
    let by_columns = |marker: &[&str]| Overrides {
        group: Some(Grouping::Columns),
        loss_marker: marker.iter().map(|&own| own.into()).collect(),
        ..Overrides::default()
    };
    let gapped = "near,far\n4,9\n5,\n3,\n6,8\n";
    assert_cautions(&told(gapped, by_columns(&[])), "2 empty delays");
    assert_eq!(losses(&told(gapped, by_columns(&["empty"]))), [0, 2]);
    assert!(cautions(&told("near,far\n4,9\n6,8\n5,\n3,\n", by_columns(&[])).notes).is_empty());
}

#[test]
fn two_headings_show_that_a_comma_between_whole_numbers_is_no_decimal_mark() {
    let text = "wifi,lte\n12,45\n13,47\n11,52\n";
    assert_eq!(option_names(&answered(text, "Each column")), ["wifi", "lte"]);
    let one = told(text, Overrides { decimal: Some(DecimalMark::Comma), ..Overrides::default() });
    assert_eq!(series(&one), [12.45, 13.47, 11.52]);
}

#[test]
fn a_unit_after_a_comma_is_no_second_heading() {
    for heading in ["Latency, ms", "Latency,ms", "Ping, ms"] {
        assert_eq!(
            series(&table(&format!("{heading}\n12,45\n13\n11,5\n"))),
            [12.45, 13.0, 11.5],
            "{heading}"
        );
    }
    assert_eq!(series(&table("seq,ms\n1,45\n2,47\n")), [45.0, 47.0]);
}
