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
