//! Tables as people's own scripts write them.

use super::*;

#[test]
fn a_row_that_lost_all_its_packets_is_a_loss_whatever_delay_stands_beside_it() {
    for (heading, all, part) in
        [("drop_rate", "1.0", "0.25"), ("loss %", "100", "1"), ("packet_loss", "100", "20")]
    {
        let read = table(&format!("{heading},rtt_ms\n0,4\n{all},4\n{part},5\n0,6\n"));
        assert_eq!(series(&read), [4.0, LOST, 5.0, 6.0], "{heading}");
        assert!(cautions(&read.notes).concat().contains("lost a share"));
    }
}

#[test]
fn cells_past_the_headings_are_left_out_where_they_cannot_be_parts_of_others() {
    assert_eq!(series(&table("rtt_ms\tcell\n4\t41\n5\t41\t57\t-109\n")), [4.0, 5.0]);
    assert_eq!(
        series(&answered("rtt_ms,cell\n4.5,41\n5.5,41,57\n6.5,41\n", "Take it")),
        [4.5, 5.5, 6.5]
    );
}

#[test]
fn a_duration_of_sending_is_a_delay_and_a_rate_is_none() {
    let text = rows("Infer(ms),Send(ms),FPS", |at| {
        format!("{},{},{}", varied(at), varied(at + 1), varied(at + 2))
    });
    let read = answered(&text, "Each column");
    assert_eq!(
        read.entries.iter().map(|own| &own.option).collect::<Vec<_>>(),
        ["Infer(ms)", "Send(ms)"]
    );
}

#[test]
fn a_word_in_a_label_or_a_host_sets_no_unit() {
    for heading in [
        "\"rtt{region=\"\"us\"\"}\"",
        "rtt region=us",
        "rtt to edge.example.us",
        "\"rtt_ms{tier=\"\"s\"\"}\"",
    ] {
        assert_eq!(
            series(&table(&format!("time,{heading}\n10:00:01,4.5\n10:00:02,6\n"))),
            [4.5, 6.0],
            "{heading}"
        );
    }
    let tagged = table("time,region,value\n10:00:01,us,4.5\n10:00:02,us,6\n");
    assert_eq!(series(&tagged), [4.5, 6.0]);
}

#[test]
fn a_row_of_units_may_hold_only_dashes() {
    assert_eq!(series(&table("segment,option,delay_us\n,,-\nRadio,A,4500\n")), [4.5]);
}

#[test]
fn text_that_may_be_thousands_of_microseconds_is_a_question() {
    assert_eq!(series(&answered("delay_us\n\"4.500\"\n\"6.250\"\n", "The comma")), [4.5, 6.25]);
    assert!(cautions(&table("delay_us\n4.500\n6.250\n").notes)[0].contains("was read as 4.5"));
}

#[test]
fn long_lines_of_numbers_under_titles_are_runs() {
    let run = |from: usize| {
        (from..from + 30).map(|at| varied(at).to_string()).collect::<Vec<_>>().join(",")
    };
    assert_eq!(
        series(&table(&format!("Run 1\n{}\nRun 2\n{}\n", run(0), run(30)))),
        (0..60).map(varied).collect::<Vec<_>>()
    );
}

#[test]
fn a_capture_is_refused_with_the_command_that_converts_it() {
    for start in [&b"\xd4\xc3\xb2\xa1\x02\0\x04\0"[..], b"\n\r\r\n\x1c\0\0\0\x4d\x3c\x2b\x1a"] {
        let error = read_with(&[("a", start)], &Overrides::default()).unwrap_err();
        assert!(error.to_string().contains("tshark -r"), "{error}");
    }
}

#[test]
fn rows_that_differ_only_far_down_are_pooled_with_a_caution() {
    let rows: String = (0..400)
        .map(|at| format!("{},{}\n", varied(at), if at < 300 { "idle" } else { "busy" }))
        .collect();
    let read = table(&format!("delay_ms,load\n{rows}"));
    assert!(cautions(&read.notes)[0].contains("differ in “load”"));
    assert!(read.files[0].groupings.contains(&Grouping::By("load".into())));
}

#[test]
fn a_nested_key_is_a_status_only_by_its_last_part() {
    let record = |name: &str, status: &str, delay: &str| {
        format!(r#"{{"result": {{"mood": "{name}", "status": "{status}", "delay_ms": {delay}}}}}"#)
    };
    let text = [
        record("fine", "connected", "4"),
        record("dead", "disconnected", "null"),
        record("odd", "connected", "6"),
    ]
    .join("\n");
    assert_eq!(series(&table(&text)), [4.0, LOST, 6.0]);
}

#[test]
fn down_is_a_loss_where_it_has_no_delay_and_else_a_direction() {
    let log = |down: &str| {
        rows("", |at| {
            format!(
                "10:00:{at:02},{}",
                if at % 5 == 1 { format!("DOWN,{down}") } else { format!("UP,{}", varied(at)) }
            )
        })
    };
    assert_eq!(losses(&table(&log(""))), [4]);
    assert_eq!(losses(&table(&log("7.5"))), [0, 0]);
}

#[test]
fn json_may_stand_in_a_fence_or_between_prompts() {
    let records = "[\n{\"rtt_ms\": 4},\n{\"rtt_ms\": 6}\n]";
    for (before, after) in [("```json", "```"), ("# exported", ""), ("$ cat run.json", "$")] {
        assert_eq!(series(&table(&format!("{before}\n{records}\n{after}\n"))), [4.0, 6.0]);
    }
}

#[test]
fn lines_around_json_stay_if_they_could_be_measurements() {
    use crate::input::text::json::unframed;
    assert_eq!(unframed("4.5\n6\n{\"mean\": 5.25}\n"), None);
    assert_eq!(unframed("{\"rtt\": 4}\n{\"rtt\": 5}\nRequest timed out\n"), None);
    assert_eq!(unframed("{\"rtt\": 4}\n{\"rtt\": 5}\n{\"rtt\n"), None);
}

#[test]
fn a_simulators_export_may_be_saved_again_by_a_spreadsheet() {
    let text = "Results\nName;Run;Type;Module;VecTime;VecValue\n\
        delay:vector;a;vector;ue;0,5 1;0,006 0,0085\n";
    assert_eq!(series(&table(text)), [6.0, 8.5]);
    let of_means = table(&text.replace(":vector", ":vector(mean)"));
    assert!(cautions(&of_means.notes).concat().contains("sums up many packets"));
}

#[test]
fn a_line_that_is_not_understood_is_shown_and_can_be_called_a_loss() {
    let text = "Ping: 4 ms\nPing: 5 ms\nnada de nada\nPing: 6 ms\n";
    assert!(cautions(&table(text).notes)[0].contains("“nada de nada”"));
    let said = Overrides { loss_marker: vec!["Nada".into()], ..Overrides::default() };
    let read = read_with(&[("a.log", text.as_bytes())], &said).unwrap();
    assert_eq!(series(&read), [4.0, 5.0, LOST, 6.0]);
}

#[test]
fn the_time_that_a_run_of_pings_took_is_no_delay() {
    let run = |ms| format!("a.example10 packets transmitted, 10 received, 0% loss, time {ms}ms\n");
    assert!(refusal(&[9010, 9012, 9008].map(run).concat()).to_string().contains("ping output"));
}

#[test]
fn with_no_headings_a_column_that_only_rises_or_stays_is_no_delay() {
    let text = rows("", |at| format!("{at},64,{},{}", 7 * at + 100, varied(at)));
    assert_eq!(series(&table(&text)), (0..20).map(varied).collect::<Vec<_>>());
}

#[test]
fn the_lines_of_a_log_may_end_with_json() {
    let line = |at: usize, delay: &str| {
        format!("2026-03-01T10:00:0{at}Z INFO {{\"seq\": {at}, \"rtt_ms\": {delay}}}\n")
    };
    let read = table(&[line(1, "4"), line(2, "null"), line(3, "6")].concat());
    assert_eq!(series(&read), [4.0, LOST, 6.0]);
    assert!(read.files[0].account.has_timestamps);
}

#[test]
fn records_keyed_by_number_may_have_their_totals_beside_them() {
    let records: Vec<String> =
        (1..=5).map(|at| format!("\"{at}\": {{\"rtt_ms\": {at}}}")).collect();
    let text = format!("{{{}, \"all\": {{\"rtt_ms\": 15}}}}", records.join(", "));
    assert_eq!(series(&table(&text)), [1.0, 2.0, 3.0, 4.0, 5.0]);
}

#[test]
fn an_arrow_may_lead_from_the_time_to_the_delay() {
    assert_eq!(
        series(&table(
            "2026-03-01 10:00:01->98ms\n2026-03-01 10:00:02->49ms\n2026-03-01 10:00:03->85ms\n"
        )),
        [98.0, 49.0, 85.0]
    );
}

#[test]
fn columns_that_repeat_one_delay_need_no_question() {
    let text = rows("delay_s,delay_us", |at| format!("{},{}", varied(at) / 1e3, varied(at) * 1e3));
    assert_eq!(table(&text).entries[0].samples.total(), 20);
}

#[test]
fn a_class_with_no_items_beside_it_is_no_segment() {
    assert_eq!(series(&table("class,latency_ms\n1,4\n3,5\n1,6\n")), [4.0, 5.0, 6.0]);
}

#[test]
fn an_unnamed_true_or_false_tells_of_losses_and_quick_web_requests_may_be_seconds() {
    let outcome =
        |at| if at == 7 { "False,None".into() } else { format!("True,{}", varied(at) / 10.0) };
    let read = table(&rows("", |at| {
        format!("2026-03-01 10:00:{at:02},https://{}.example,{}", ["a", "b"][at % 2], outcome(at))
    }));
    assert_eq!(losses(&read), [0, 1]);
    assert!(cautions(&read.notes).concat().contains("may be seconds"));
}

#[test]
fn several_columns_may_name_the_options_together() {
    let text =
        rows("band,edge node,delay_ms", |at| format!("n{},x{},{}", at % 2, at / 10, varied(at)));
    let said = Overrides { group: Some("band+edge node".into()), ..Overrides::default() };
    let read = read_with(&[("a.csv", text.as_bytes())], &said).unwrap();
    assert_eq!(
        Vec::from_iter(read.entries.iter().map(|own| &own.option)),
        ["n0 x0", "n1 x0", "n0 x1", "n1 x1"]
    );
}
