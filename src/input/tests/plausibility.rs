//! What comes out of any reader is held against what networks do.

use super::*;

#[test]
fn plausible_delays_with_no_unit_get_a_note_and_no_caution() {
    let read = table(&rows("latency", |at| varied(at).to_string()));
    assert!(notes(&read).contains("taken as ms") && cautions(&read.notes).is_empty());
}

#[test]
fn delays_that_no_network_has_ask_for_their_unit() {
    for (scale, unit) in [(0.001, "s"), (1000.0, "µs")] {
        let text = rows("latency", |at| format!("{:.5}", varied(at) * scale));
        assert_eq!(series(&answered(&text, unit))[..2], [varied(0), varied(1)]);
    }
}

#[test]
fn delays_that_are_only_unusual_get_a_caution() {
    let read = table(&rows("latency", |at| format!("{:.4}", varied(at) / 40.0)));
    assert!(cautions(&read.notes)[0].contains("may be seconds"));
}

#[test]
fn the_digits_of_a_difference_of_unix_times_give_seconds_away() {
    let between = |seconds: f64| (1_775_120_400.0 + seconds) - 1_775_120_400.0;
    assert_eq!(
        question(&rows("latency", |at| between(varied(at) / 10.0).to_string())),
        Question::Unit
    );
    for scale in [1e-3, 1e-6] {
        let in_ms = rows("latency", |at| (between(varied(at) * scale) * 1000.0).to_string());
        assert_eq!(cautions(&table(&in_ms).notes), [""; 0]);
    }
}

#[test]
fn rows_with_a_time_and_no_delay_are_a_question() {
    let text = rows("timestamp,delay_ms", |at| {
        format!("10:00:{at:02},{}", if at == 6 { String::new() } else { varied(at).to_string() })
    });
    assert_eq!(losses(&answered(&text, "It marks")), [1]);
    assert_eq!(series(&answered(&text, "Leave")).len(), 19);
}

#[test]
fn timestamps_give_the_unit_of_the_delay_between_them() {
    let text = rows("rtt,before,after", |at| {
        let (start, seconds) = (1_775_120_400.0 + at as f64, varied(at) / 100.0);
        format!("{seconds:.4},{start:.4},{:.4}", start + seconds)
    });
    assert_eq!(series(&table(&text))[0], 100.3);
}

#[test]
fn a_setting_of_zero_is_not_taken_for_the_delays() {
    let text = rows("write,delay", |at| format!("{},0", varied(at)));
    assert_eq!(series(&answered(&text, "write"))[0], varied(0));
    assert!(cautions(&table(&rows("delay_ms", |_| "0".into())).notes)[0].contains("exactly 0"));
}

#[test]
fn stand_ins_are_asked_about_and_the_answer_works_after_any_reader() {
    let with = |stand_in: f64, at: usize| if at % 9 == 4 { stand_in } else { varied(at) / 10.0 };
    for stand_in in [0.0, 5000.0, 1_800_000.0] {
        let in_table = rows("delay_ms", |at| format!("{:.3}", with(stand_in, at)));
        let in_log = rows("", |at| {
            format!(
                "64 bytes from 192.0.2.1: icmp_seq={at} ttl=60 time={:.3} ms",
                with(stand_in, at)
            )
        });
        for text in [in_table, in_log] {
            assert_eq!(losses(&answered(&text, "It marks")), [2]);
            assert_eq!(losses(&answered(&text, "The packet arrived")), [0]);
        }
    }
}

#[test]
fn a_real_stall_and_delays_that_reach_down_to_zero_are_no_stand_ins() {
    for text in [
        rows("delay_ms", |at| if at == 7 { "2731.4".into() } else { varied(at).to_string() }),
        rows("delay_ms", |at| format!("{:.2}", varied(at) - 10.03)),
        rows("delay_ms", |at| (at % 4).to_string()),
    ] {
        assert!(cautions(&table(&text).notes).is_empty(), "{text}");
    }
}

#[test]
fn more_inferred_losses_than_arrivals_are_a_question() {
    let text = rows("seq,delay_ms", |at| format!("{},{}", at + at / 10 * 500, varied(at)));
    assert_eq!(losses(&answered(&text, "The gaps are no")), [0]);
    let counted = answered(&text, "They are lost");
    assert_eq!(losses(&counted), [500]);
    assert!(cautions(&counted.notes).concat().contains("500 losses, against 20"));
}

#[test]
fn a_counter_that_wraps_or_two_in_turn_invent_no_losses() {
    for (bits, start) in [(8, 245), (12, 4090)] {
        let text = rows("seq,delay_ms", |at| {
            format!("{},{}", (start + at + at / 15) % (1 << bits), varied(at))
        });
        assert_eq!(losses(&table(&text)), [1]);
    }
    let in_turn = |at: usize| if at % 3 == 2 { 20 + at / 3 } else { 70 + at - at / 3 };
    assert_eq!(
        losses(&table(&rows("seq,delay_ms", |at| format!("{},{}", in_turn(at), varied(at))))),
        [0]
    );
}

#[test]
fn a_running_count_is_no_histogram() {
    let text = rows("delay_ms,count", |at| format!("{},{}", varied(at), 3 * at + 1));
    assert_eq!(series(&answered(&text, "Numbered samples")).len(), 20);
    let numbered =
        rows("packet_id (count),delay_ms", |at| format!("{},{}", at + at / 10, varied(at)));
    assert_eq!(losses(&table(&numbered)), [1]);
}

#[test]
fn delays_that_each_come_several_times_get_a_caution() {
    let text = rows("delay_ms", |at| vec![varied(at).to_string(); 3].join("\n"));
    assert!(cautions(&table(&text).notes)[0].contains("3 times in a row"));
}

#[test]
fn a_target_that_never_answered_does_not_vanish() {
    let text = rows("time,a.b.example,c.d.example,e.f.example", |at| {
        format!("10:00:{at:02},{0},,{0}", varied(at))
    });
    assert_eq!(losses(&answered(&text, "It marks")), [0, 20, 0]);
    assert_eq!(losses(&answered(&text, "Leave")), [0, 0]);
}

#[test]
fn a_part_of_the_delay_does_not_pass_for_all_of_it() {
    let text = rows("total_ms,server_latency_ms", |at| {
        format!("{},{}", varied(at) + 50.0, varied(at + 3))
    });
    assert_eq!(
        question(&text),
        Question::ColumnOrAll(vec!["total_ms".into(), "server_latency_ms".into()])
    );
}

#[test]
fn timestamps_under_the_heading_of_a_delay_are_no_delays() {
    let text = rows("latency_ms,next", |at| format!("{},{}", 1_775_120_400 + at, varied(at)));
    assert_eq!(series(&answered(&text, "next"))[0], varied(0));
}

#[test]
fn the_digits_of_seconds_show_even_where_each_option_has_few_delays() {
    let seconds = |at: usize| (1.7e9 + varied(at) / 7.0) - 1.7e9;
    let text = rows("url,latency", |at| format!("/page{},{}", at % 7, seconds(at)));
    assert_eq!(question(&text), Question::Unit);
}

#[test]
fn the_least_offset_allows_for_the_first_negative_delay_too() {
    let text = rows("latency_ms", |at| [9, -70, 8, -20].get(at).unwrap_or(&5).to_string());
    assert_eq!(question(&text), Question::ClockOffset(70.0));
    assert!(refusal(&text).to_string().contains("2 delays would be negative"));
}
