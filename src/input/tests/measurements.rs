use super::*;

const LINUX_PING: &str = "PING 192.0.2.7 (192.0.2.7) 56(84) bytes of data.
64 bytes from 192.0.2.7: icmp_seq=2 ttl=60 time=8.25 ms
64 bytes from 192.0.2.7: icmp_seq=2 ttl=60 time=9.00 ms (DUP!)
From 192.0.2.1 icmp_seq=3 Destination Host Unreachable
64 bytes from 192.0.2.7: icmp_seq=5 ttl=60 time=7.5 ms
[1766300000.5] 64 bytes from 192.0.2.7: icmp_seq=4 ttl=60 time=1400 ms
64 bytes from 192.0.2.7: icmp_seq=6 ttl=60 time=1";

const MAC_PING: &str = "PING 192.0.2.7 (192.0.2.7): 56 data bytes
Request timeout for icmp_seq 0
Request timeout for icmp_seq 1
64 bytes from 192.0.2.7: icmp_seq=1 ttl=60 time=1203.125 ms
64 bytes from 192.0.2.7: icmp_seq=2 ttl=60 time=6.500 ms

--- 192.0.2.7 ping statistics ---
4 packets transmitted, 2 packets received, 50.0% packet loss
round-trip min/avg/max/stddev = 6.500/604.812/1203.125/598.312 ms
";

const WINDOWS_PING: &str = "C:\\>ping 192.0.2.7

Pinging 192.0.2.7 with 32 bytes of data:
Reply from 192.0.2.7: bytes=32 time<1ms TTL=60
Reply from 192.0.2.1: Destination host unreachable.
Request timed out.
Reply from 192.0.2.7: bytes=32 time=12ms TTL=60

Ping statistics for 192.0.2.7:
    Packets: Sent = 4, Received = 3, Lost = 1 (25% loss),
Approximate round trip times in milli-seconds:
    Minimum = 0ms, Maximum = 12ms, Average = 6ms
";

const HDR: &str = "       Value     Percentile TotalCount 1/(1-Percentile)

       1.023 0.000000000000          1           1.00
       2.047 0.500000000000         50           2.00
       9.215 0.990000000000        100         100.00
       9.215 1.000000000000        100
#[Mean    =        3.100, StdDeviation   =        1.200]
#[Max     =        9.215, Total count    =          100]
Requests/sec:   2000.28
";

const JMETER: &str = "timeStamp,elapsed,label,responseCode,success,failureMessage,Latency
1766300000000,41,home,200,true,,7
1766300000100,3,home,500,false,\"went
wrong\",3
";

const BINS: &str = "from_ms,to_ms,count\n0,2,90\n2,5,9\n5,inf,1\n";
const SHARES: &str = "bin,fraction\n1,0.25\n1.5,0.74\n2,0.01\n";

pub const SAMPLES: [&str; 8] =
    [LINUX_PING, MAC_PING, WINDOWS_PING, HDR, JMETER, BINS, SHARES, "1.5 10\n2.5 30\n3.5 0\n"];

#[test]
fn ping_counts_gaps_as_lost_and_ignores_duplicates_and_a_cut_line() {
    assert_eq!(series(&table(LINUX_PING)), [LOST, 8.25, LOST, 1400.0, 7.5]);
    assert_eq!(series(&table(MAC_PING)), [LOST, 1203.125, 6.5, LOST]);
    assert_eq!(series(&table(&MAC_PING.repeat(2))).len(), 8);
    assert_eq!(series(&table(WINDOWS_PING)), [1.0, LOST, LOST, 12.0]);
    assert_eq!(
        series(&table(&WINDOWS_PING[..WINDOWS_PING.find("2ms TTL").unwrap()])),
        [1.0, LOST, LOST]
    );
}

#[test]
fn ping_is_read_in_other_languages_and_past_the_wrap_of_its_numbers() {
    let german = "Ping wird ausgeführt für 192.0.2.7 mit 32 Bytes Daten:\nAntwort von 192.0.2.7: Bytes=32 Zeit=9ms TTL=60\nZeitüberschreitung der Anforderung.\n";
    assert_eq!(series(&table(german)), [9.0, LOST]);
    let wrapped: String = [65534, 65535, 1]
        .map(|number| format!("64 bytes from a: icmp_seq={number} time=2 ms\n"))
        .concat();
    assert_eq!(series(&table(&wrapped)), [2.0, 2.0, LOST, 2.0]);
}

#[test]
fn jmeter_gives_elapsed_and_a_failure_is_lost() {
    assert_eq!(series(&table(JMETER)), [41.0, LOST]);
}

#[test]
fn a_delay_column_is_found_among_others() {
    assert_eq!(series(&table("5.5\n\ntimeout\n7\n")), [5.5, LOST, 7.0]);
    assert_eq!(series(&table("5,5\n4\n6,25\n")), [5.5, 4.0, 6.25]);
    assert_eq!(series(&table("5.5, 4, 6.25\n")), [5.5, 4.0, 6.25]);
    assert_eq!(series(&table("1766300000,9\n1766300001,4\n")), [9.0, 4.0]);
    assert_eq!(series(&table("1\t5.5\n2\t4.25\n3\t6\n")), [5.5, 4.25, 6.0]);
    assert_eq!(
        series(&table("time(ms) delay(ms) sinr(db) \n1766300000000 26 -3 \n1766300000050 21 4 \n")),
        [26.0, 21.0]
    );
    assert_eq!(series(&table("rtt,status\n5,ok\n,timeout\n")), [5.0, LOST]);
    assert_eq!(series(&table("probe_a\n3\n4\n")), [3.0, 4.0]);
}

#[test]
fn a_bin_counts_at_its_upper_edge() {
    let expected = [(2.0, 90), (5.0, 9), (LOST, 1)];
    for text in [
        BINS,
        "range,count\n0-2,90\n2-5,9\n>5,1\n",
        "le,count\n2,90\n5,99\n+Inf,100\n",
        "delay,count\n2,90\n5,9\nlost,1\n",
    ] {
        assert_eq!(bins(&table(text)), expected, "{text}");
    }
    for text in [
        "0.1 10\n0.2 30\n",
        "bin_start_us,count\n100,10\n200,30\n",
        "bin centre,frequency\n0.15,10\n0.25,30\n",
        "0.1,0.2,10\n0.2,0.3,30\n",
    ] {
        assert_eq!(bins(&table(text)), [(0.2, 10), (0.3, 30)], "{text}");
    }
}

#[test]
fn percentile_tables_count_at_the_next_percentile() {
    assert_eq!(bins(&table(HDR)), [(1.023, 1), (2.047, 49), (9.215, 50)]);
    assert_eq!(
        bins(&table("percentile,latency_ms\n50,2\n99,8\n")),
        [(2.0, 50), (8.0, 49), (LOST, 1)]
    );
    assert!(refusal(&HDR[..HDR.find("       9.215").unwrap()]).to_string().contains("cut off"));
}

#[test]
fn shares_have_no_sample_count_until_the_user_gives_one() {
    let read = table(SHARES);
    assert_eq!(
        (bins(&read), read.entries[0].samples.measured()),
        (vec![(1.5, 25), (2.0, 74), (2.5, 1)], None)
    );
    let counted = read_with(
        &[("a", SHARES.as_bytes())],
        &Overrides { sample_count: Some(4000), ..Overrides::default() },
    );
    assert_eq!(counted.unwrap().entries[0].samples.measured(), Some(4000));
    assert!(refusal("delay,fraction\n1,0.5\n2,0.4\n").to_string().contains("add up to 0.9"));
}

#[test]
fn what_other_tools_write_around_their_numbers_is_no_sample() {
    assert_eq!(series(&table(",0\n0,5.5\n1,4.5\n2,7\n")), [5.5, 4.5, 7.0]);
    assert_eq!(series(&table("\"rtt\" \"jitter\"\n\"1\" 5.5 1\n\"2\" 4 2\n")), [5.5, 4.0]);
    assert_eq!(series(&table("# unit: us\n500\n600\n")), [0.5, 0.6]);
    assert_eq!(series(&table("seq,rtt_us_east\n1,5.5\n2,6\n")), [5.5, 6.0]);
    assert_eq!(series(&table("Operator's latency\n5.5\n")), [5.5]);
    assert_eq!(
        series(&table("segment,option,cost,frequency,delay\nA,x,4,3500,5\nA,x,4,3500,6\n")),
        [5.0, 6.0]
    );
    assert_eq!(
        series(&table(
            "segment,A\noption,x\ncost,1\nbandwidth,1000\njitter_us,3\nP99,9\nsample_1,4\n"
        )),
        [4.0]
    );
    assert_eq!(
        bins(&table(&format!(" 50.000%    2.00ms\n100.000%   9.00ms\n\n{HDR}"))),
        bins(&table(HDR))
    );
    assert_eq!(bins(&table("delay,count\n1,\"1,200\"\n2,50\n")), [(1.0, 1200), (2.0, 50)]);
}

#[test]
fn a_second_run_in_one_file_is_never_dropped() {
    let replies: String =
        [1, 2, 1].map(|number| format!("64 bytes from a: icmp_seq={number} time=2 ms\n")).concat();
    assert_eq!(series(&table(&replies)).len(), 3);
    assert!(refusal(&HDR.repeat(2)).to_string().contains("second table"));
}

#[test]
fn unknown_amounts_beside_rising_delays_are_a_question() {
    assert_eq!(
        refusal("latency,visits\n1.5,30\n2.5,10\n").faults[0].question,
        Some(Question::Shape)
    );
    assert_eq!(
        refusal("id;delay_us\na;1.500\nb;950\n").faults[0].question,
        Some(Question::DecimalMark)
    );
}
