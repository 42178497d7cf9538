//! Tables of probes: which column is the delay, which rows are losses, and what splits options.

use super::*;

/// Checks all cases before it fails, so that one fault doesn't hide the next.
#[track_caller]
fn assert_series(cases: &[(&str, &[f64])]) {
    let wrong = cases.iter().filter_map(|&(text, wanted)| {
        let read = read_with(&[("data.csv", text.as_bytes())], &Overrides::default());
        let read = read.map(|dataset| dataset.entries.iter().map(delays_of).collect::<Vec<_>>());
        (read != Ok(vec![wanted.to_vec()])).then(|| format!("{text}\n{read:?}"))
    });
    let wrong: Vec<String> = wrong.collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n\n"));
}

fn overruled(text: &str, setting: Setting) -> Dataset {
    let mut overrides = Overrides::default();
    overrides.set(setting);
    read_with(&[("data.csv", text.as_bytes())], &overrides).unwrap()
}

fn question(text: &str) -> Option<Question> {
    refusal(text).faults.remove(0).question
}

fn options(dataset: &Dataset) -> Vec<&str> {
    dataset.entries.iter().map(|entry| &*entry.option).collect()
}

#[test]
fn a_failure_is_a_loss_whatever_number_stands_beside_it() {
    let wanted: &[f64] = &[4.5, LOST, 6.0];
    assert_series(&[
        ("rtt_ms,status\n4.5,ok\n1000,timeout\n6,OK\n", wanted),
        ("Result;Latency (ms)\nSuccess;4,5\nTimedOut;0\nSuccess;6\n", wanted),
        ("delay_ms,success\n4.5,1\n0,0\n6,1\n", wanted),
        ("delay_ms,lost\n4.5,False\n0,True\n6,False\n", wanted),
        ("delay_ms,error\n4.5,\n2,connection refused\n6,\n", wanted),
        ("latency_ms,http_code\n4.5,200\n2,504\n6,204\n", wanted),
        ("latency_ms,exit_code\n4.5,0\n2,7\n6,0\n", wanted),
        ("seq,rtt_ms\n1,4.5\n2,-1\n3,6\n", wanted),
        ("seq,rtt_ms\n1,4.5\n2,\n3,6\n", wanted),
        ("latency_ms,request_failed\n4.5,0\n1,1\n6,0\n", wanted),
        ("latency_ms,is_timeout\n4.5,no\n1000,yes\n6,no\n", wanted),
        ("latency_ms,not_answered\n4.5,false\n0,true\n6,false\n", wanted),
        ("icmp_seq,rtt_ms\n6,3\n7,4.5\n9,6\n", &[3.0, 4.5, LOST, 6.0]),
        ("sequence,rtt_ms\n65534,3\n65535,4.5\n1,6\n2,7\n", &[3.0, 4.5, LOST, 6.0, 7.0]),
    ]);
}

#[test]
fn an_unknown_status_is_a_question_whose_answers_work() {
    let text = "rtt_ms,status\n4,ok\n9,degraded\n";
    assert_eq!(question(text), Some(Question::Outcome("degraded".into())));
    assert_eq!(series(&overruled(text, Setting::Lost("degraded".into()))), [4.0, LOST]);
    assert_eq!(series(&overruled(text, Setting::Arrived("Degraded".into()))), [4.0, 9.0]);
}

#[test]
fn a_marker_can_be_named_a_loss_or_left_out() {
    let text = "rtt_ms\n4\n9999.0\n5\n";
    assert_eq!(series(&overruled(text, Setting::Lost("9999".into()))), [4.0, LOST, 5.0]);
    assert_eq!(series(&overruled(text, Setting::Ignored("9999".into()))), [4.0, 5.0]);
}

#[test]
fn the_unit_is_found_wherever_it_is_named() {
    let wanted: &[f64] = &[4.5, 6.0];
    assert_series(&[
        ("size,delay\nbytes,us\n64,4500\n64,6000\n", wanted),
        ("size,delay\n[B],[s]\n64,0.0045\n64,0.006\n", wanted),
        ("latency,unit\n4500,us\n6,ms\n", wanted),
        ("Delays in microseconds\n\ndelay\n4500\n6000\n", wanted),
        ("latencyNanos\n4500000\n6000000\n", wanted),
        ("rtt_sec\n0.0045\n0.006\n", wanted),
        ("time_connect,time_total\n0.001,0.0045\n0.001,0.006\n", wanted),
        ("frame.number\ticmp.resptime\n2\t4.5\n4\t6\n", wanted),
        ("frame.len,dns.time\n90,0.0045\n90,0.006\n", wanted),
        ("遅延(ｍｓ)\n４．５\n６\n", wanted),
    ]);
}

#[test]
fn the_delay_runs_from_sending_to_receiving() {
    assert_series(&[
        (
            "sent,received\n1767225600.100000,1767225600.104500\n1767225601.0,1767225601.006\n",
            &[4.5, 6.0],
        ),
        ("tx_us,rx_us,size\n1000,5500,64\n9000,15000,64\n", &[4.5, 6.0]),
        ("send time,receive time\n2026-01-01 23:59:59.998,2026-01-02 00:00:00.004\n", &[6.0]),
    ]);
}

#[test]
fn sizes_rates_and_clocks_are_never_delays() {
    for text in [
        "packet_size\n64\n1500\n",
        "timestamp,bytes\n1767225600,64\n1767225601,1500\n",
        "time,throughput_mbps,jitter_ms\n1,90.5,0.4\n2,88.1,0.7\n",
        "1767225600\n1767225601\n1767225602\n",
        "No.,Time,Source,Destination,Protocol,Length,Info\n1,0.0,a,b,TCP,66,SYN\n2,0.1,b,a,TCP,66,ACK\n",
    ] {
        assert!(!refusal(text).faults.is_empty());
    }
}

#[test]
fn footers_and_other_metrics_are_no_samples() {
    assert_series(&[
        ("probe,delay_ms\n1,4\n2,6\nAverage,5\nMax,6\n", &[4.0, 6.0]),
        ("Nr;Latenz (ms)\n1;4\n2;6\n;\nMittelwert;5\n", &[4.0, 6.0]),
        ("metric,value\nrtt_ms,4\nrsrp,-90\nrtt_ms,6\nthroughput,300\n", &[4.0, 6.0]),
    ]);
}

#[test]
fn hosts_are_options_unless_pooled_and_any_column_can_group() {
    let text = "host,band,rtt_ms\nedge,n78,4\ncloud,n78,30\nedge,n28,5\n";
    assert_eq!(options(&table(text)), ["edge", "cloud"]);
    assert_eq!(series(&overruled(text, Setting::Group(Grouping::Pooled))), [4.0, 30.0, 5.0]);
    let by_band = overruled(text, Setting::Group(Grouping::By("band".into())));
    assert_eq!(
        (options(&by_band), delays_of(&by_band.entries[0])),
        (vec!["n78", "n28"], vec![4.0, 30.0])
    );
}

#[test]
fn each_host_has_its_own_sequence() {
    let read = table("target,seq,rtt_ms\na,1,4\nb,1,30\nb,2,31\na,3,5\nb,3,32\na,4,6\n");
    let all: Vec<_> = read.entries.iter().map(delays_of).collect();
    assert_eq!(all, [&[4.0, LOST, 5.0, 6.0][..], &[30.0, 31.0, 32.0]]);
}

#[test]
fn dated_rows_are_put_in_order_and_keep_their_times() {
    let read = table("time,delay_ms\n2026-01-01 00:01:00,6\n2026-01-01 00:00:00,4\n");
    let span = read.entries[0].samples.timeline().map(|timeline| timeline.seconds());
    assert_eq!((series(&read), span), (vec![4.0, 6.0], Some(60.0)));
}

#[test]
fn halving_says_what_it_assumes() {
    let text = b"rtt_ms\n9\ntimeout\n";
    assert!(cautions(&dataset(&[("a.csv", text)]).notes)[0].contains("one-way"));
    let halved = Overrides { halve: true, ..Overrides::default() };
    let read = read_with(&[("a.csv", text)], &halved).unwrap();
    assert_eq!(series(&read), [4.5, LOST]);
    assert!(cautions(&read.notes)[0].contains("symmetric"));
}

#[test]
fn an_option_named_edge_is_no_histogram() {
    assert!(matches!(question("edge,cloud\n7,21\n8,20\n9,30\n"), Some(Question::ColumnOrAll(_))));
}
