//! Measurements inside lists, cells, titles and other programs' output.

use super::*;
use crate::input::decode::sheet::{Cell, SheetWriter};

#[test]
fn a_cell_may_list_a_runs_delays() {
    for lists in
        [["\"[4.5, 5, 6]\"", "\"[7, 'timeout']\""], ["4.5;5;6", "7;lost"], ["[4.5 5 6]", "[7 inf]"]]
    {
        let text = format!("run,avg_rtt_ms,rtts_ms\n1,5.2,{}\n2,7,{}\n", lists[0], lists[1]);
        assert_eq!(series(&table(&text)), [4.5, 5.0, 6.0, 7.0, LOST], "{text}");
    }
}

#[test]
fn a_failed_run_with_an_empty_list_is_a_loss() {
    let text = "status,delays_ms\nok,\"[4, 5, 6]\"\ntimeout,[]\n";
    assert_eq!(series(&table(text)), [4.0, 5.0, 6.0, LOST]);
}

#[test]
fn zeros_that_a_crash_left_are_passed_over_with_the_line_that_they_cut() {
    let read = table(&format!("rtt_ms\n41\n4{}43\n44\n", "\0".repeat(5000)));
    assert_eq!(series(&read), [41.0, 43.0, 44.0]);
    assert_cautions(&read, "zero bytes");
}

#[test]
fn a_title_of_several_words_heads_no_columns() {
    let text = rows("Sensor Type: Latencies:", |at| format!("{}ms", varied(at)));
    assert_eq!(table(&(text + "Average Latency: 15.2ms\n")).entries[0].samples.total(), 20);
}

#[test]
fn a_few_lines_of_a_log_below_a_table_do_not_displace_it() {
    let figures = rows(",Socket,Kafka", |at| format!("{at},{},{}", varied(at), varied(at + 1)));
    let text = figures + &"Elapsed Time: 14 ms\n".repeat(4);
    assert!(
        matches!(question(&text), Question::ColumnOrAll(names) if names.contains(&"Kafka".into()))
    );
}

#[test]
fn a_sheets_cell_may_hold_a_whole_ping() {
    let mut sheet = SheetWriter::new();
    let replies: String = (1..=5)
        .map(|at| format!("64 bytes from 192.0.2.1: icmp_seq={at} ttl=60 time={at} ms\n"))
        .collect();
    for (column, words) in ["edge".into(), replies].into_iter().enumerate() {
        assert!(sheet.put(0, column as u64, Cell::Words(words), u64::MAX).is_ok());
    }
    assert_eq!(series(&table(&sheet.finish("").text)), [1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn iperfs_reports_may_stand_in_a_scripts_own_json() {
    let report = r#"{"start": {"connected": [{"remote_host": "a"}]}, "intervals": [{"streams": [{"rtt": 4500}]}]}"#;
    let text = format!(r#"[{{"data": {{"rate": "1K", "result": {report}}}}}, {report}]"#);
    assert_eq!(series(&table(&text)), [4.5, 4.5]);
}

#[test]
fn a_simulators_vector_may_have_a_name_of_the_models_own() {
    let text = "Queue length Net.queue (#0 - General-0),,Delay Net.sink (#0 - General-0),\n0,1,0.5,0.004\n1,2,1.5,0.006\n";
    assert_eq!(series(&table(text)), [4.0, 6.0]);
}

#[test]
fn flents_series_of_means_are_named_when_left_out() {
    let text = r#"{"metadata": {"SERIES_META": {}}, "raw_values": {
        "Ping (ms) ICMP": [{"seq": 1, "val": 4}], "Ping (ms) UDP BE": [{"dur": 0.2, "val": 94.5}]}}"#;
    assert_cautions(&table(text), "“Ping (ms) UDP BE”");
}

#[test]
fn summaries_of_pings_are_refused_as_such() {
    let run = " a.example10 packets transmitted, 10 received\nrtt min/avg/max/mdev = 1/2/3/1 ms\n";
    assert!(refusal(run).to_string().contains("only a summary"));
}
