//! Seeded properties: known packets, written in each format and wrapped at random, read back.

use std::io::Write;

use rand::Rng;
use rand::seq::IndexedRandom;

use super::*;
use crate::numeric::random::Random;
use crate::testing::seeded;

const EPOCH: usize = 1_767_225_600;

/// A packet's number from 0, and its delay in µs.
#[derive(Clone, Copy)]
struct Sent {
    number: usize,
    micros: u32,
}

impl Sent {
    fn ms(self) -> f64 {
        f64::from(self.micros) / 1e3
    }

    fn seconds(self) -> String {
        format!("{:.6}", f64::from(self.micros) / 1e6)
    }

    fn time(self) -> usize {
        EPOCH + self.number
    }
}

struct Dialect {
    name: &'static str,
    head: &'static str,
    reply: fn(Sent) -> String,
    /// `None` where the tool records no losses; an empty text where only a gap shows one.
    loss: Option<fn(Sent) -> String>,
    /// From the numbers sent and received.
    foot: fn(usize, usize) -> String,
    /// Its lines may get a prefix, and its runs may be appended.
    is_log: bool,
}

const PLAIN: Dialect = Dialect {
    name: "",
    head: "",
    reply: |_| String::new(),
    loss: None,
    foot: |_, _| String::new(),
    is_log: false,
};
const SILENT: Option<fn(Sent) -> String> = Some(|_| String::new());

#[rustfmt::skip]
const DIALECTS: [Dialect; 24] = [
    Dialect {
        name: "iputils",
        head: "PING 192.0.2.7 (192.0.2.7) 56(84) bytes of data.",
        reply: |p| format!("64 bytes from 192.0.2.7: icmp_seq={} ttl=58 time={} ms", p.number + 1, p.ms()),
        loss: SILENT,
        foot: |sent, back| format!("--- 192.0.2.7 ping statistics ---\n{sent} packets transmitted, {back} received, 5% packet loss, time 900ms"),
        is_log: true,
    },
    Dialect {
        name: "iputils in French",
        head: "PING 192.0.2.7 (192.0.2.7) 56(84) octets de données.",
        reply: |p| format!("64 octets de 192.0.2.7 : icmp_seq={} ttl=58 temps={} ms", p.number + 1, p.ms().to_string().replace('.', ",")),
        loss: SILENT,
        foot: |sent, back| format!("--- statistiques ping 192.0.2.7 ---\n{sent} paquets transmis, {back} reçus, 5 % paquets perdus, temps 900 ms"),
        is_log: true,
    },
    Dialect {
        name: "BSD",
        head: "PING 192.0.2.7 (192.0.2.7): 56 data bytes",
        reply: |p| format!("64 bytes from 192.0.2.7: icmp_seq={} ttl=58 time={:.3} ms", p.number, p.ms()),
        loss: Some(|p| format!("Request timeout for icmp_seq {}", p.number)),
        foot: |sent, back| format!("{sent} packets transmitted, {back} packets received, 5.0% packet loss"),
        is_log: true,
    },
    Dialect {
        name: "Windows",
        head: "Pinging 192.0.2.7 with 32 bytes of data:",
        reply: |p| format!("Reply from 192.0.2.7: bytes=32 time={}ms TTL=57", p.ms()),
        loss: Some(|p| ["Request timed out.", "General failure."][p.number % 2].into()),
        foot: |sent, back| format!("Ping statistics for 192.0.2.7:\n    Packets: Sent = {sent}, Received = {back}, Lost = {} (5% loss),", sent - back),
        is_log: true,
    },
    Dialect {
        name: "fping",
        reply: |p| format!("edge : [{}], 64 bytes, {} ms (9.1 avg, 0% loss)", p.number, p.ms()),
        loss: Some(|p| format!("edge : [{}], timed out (9.1 avg, 5% loss)", p.number)),
        foot: |sent, back| format!("edge : xmt/rcv/%loss = {sent}/{back}/5%"),
        is_log: true,
        ..PLAIN
    },
    Dialect {
        name: "owping",
        head: "--- owping statistics from [a]:1 to [b]:2 ---",
        reply: |p| format!("seq_no={:<10} delay={} ms\t(sync, err=0.1 ms)", p.number, p.ms()),
        loss: Some(|p| format!("seq_no={:<10} *LOST*", p.number)),
        foot: |sent, back| format!("{sent} sent, {} lost (5.000%), 0 duplicates", sent - back),
        is_log: true,
    },
    Dialect {
        name: "tcping",
        reply: |p| format!("Probing 192.0.2.7:80/tcp - Port is open - time={}ms", p.ms()),
        loss: Some(|_| "Probing 192.0.2.7:80/tcp - No response - time=2001.3ms".into()),
        is_log: true,
        ..PLAIN
    },
    Dialect {
        name: "PsPing",
        reply: |p| format!("Connecting to 192.0.2.7:80: from 192.0.2.9:5000: {}ms", p.ms()),
        loss: Some(|_| "Connecting to 192.0.2.7:80: from 0.0.0.0:5000:\nThis operation returned because the timeout period expired.".into()),
        is_log: true,
        ..PLAIN
    },
    Dialect {
        name: "RouterOS",
        head: "  SEQ HOST       SIZE TTL TIME       STATUS",
        reply: |p| format!("  {} 192.0.2.7    56  57 {}ms{}us", p.number, p.micros / 1000, p.micros % 1000),
        loss: Some(|p| format!("  {} 192.0.2.7     timeout", p.number)),
        foot: |sent, back| format!("  sent={sent} received={back} packet-loss=5%"),
        is_log: true,
    },
    Dialect {
        name: "curl",
        reply: |p| format!("http_code={} time_total={}", 200, p.seconds()),
        loss: Some(|p| format!("http_code=000 time_total={}", p.seconds())),
        is_log: true,
        ..PLAIN
    },
    Dialect {
        name: "mtr",
        head: "h 0 192.0.2.7",
        reply: |p| format!("x 0 {0}\np 0 {1} {0}", p.number, p.micros),
        loss: Some(|p| format!("x 0 {}", p.number)),
        ..PLAIN
    },
    Dialect {
        name: "sockperf",
        head: "packet, txTime(sec), rxTime(sec), latency(usec)",
        reply: |p| format!("{0}, {0}.0, {0}.1, {1}.000", p.number, p.micros),
        ..PLAIN
    },
    Dialect {
        name: "OMNeT++",
        head: "version 2\nrun a\nvector 4 Net.ue endToEndDelay:vector ETV",
        reply: |p| format!("4\t{0}\t{0}.5\t{1}", p.number, p.seconds()),
        ..PLAIN
    },
    Dialect { name: "cyclictest", reply: |p| format!("{:8}:{:8}:{:8}", 0, p.number, p.micros), ..PLAIN },
    Dialect {
        name: "hey",
        head: "response-time,DNS+dialup,DNS,Request-write,Response-delay,Response-read,status-code,offset",
        reply: |p| format!("{},0,0,0,0,0,200,{}", p.seconds(), p.number),
        loss: Some(|p| format!("{},0,0,0,0,0,503,{}", p.seconds(), p.number)),
        ..PLAIN
    },
    Dialect {
        name: "k6",
        head: "metric_name,timestamp,metric_value,error,status",
        reply: |p| format!("http_reqs,{0},1,,200\nhttp_req_duration,{0},{1:.6},,200", p.time(), p.ms()),
        loss: Some(|p| format!("http_req_duration,{},0,request timeout,0", p.time())),
        ..PLAIN
    },
    Dialect {
        name: "JMeter",
        head: "timeStamp,elapsed,label,responseCode,success,Latency",
        reply: |p| format!("{}000,{},Get,200,true,1", p.time(), p.ms()),
        loss: Some(|p| format!("{}000,2,Get,500,false,1", p.time())),
        ..PLAIN
    },
    Dialect {
        name: "InfluxDB's CSV",
        head: ",result,table,_time,_value,_field,_measurement",
        reply: |p| format!(",,0,2026-01-01T00:00:{:02}Z,{},delay_us,probe", p.number, p.micros),
        ..PLAIN
    },
    Dialect {
        name: "InfluxDB's lines",
        reply: |p| format!("probe,site=a delay_us={}i,size=64i {}000000000", p.micros, p.time()),
        ..PLAIN
    },
    Dialect {
        name: "Prometheus",
        head: "# TYPE probe_duration_seconds gauge",
        reply: |p| format!("probe_duration_seconds{{site=\"a\"}} {} {}000", p.seconds(), p.time()),
        ..PLAIN
    },
    Dialect {
        name: "irtt",
        head: r#"{"round_trips": ["#,
        reply: |p| format!(r#"{}{{"seqno": {}, "lost": "false", "delay": {{"rtt": {}000}}}}"#, if p.number > 0 { "," } else { "" }, p.number, p.micros),
        loss: Some(|p| format!(r#"{}{{"seqno": {}, "lost": "true", "delay": {{}}}}"#, if p.number > 0 { "," } else { "" }, p.number)),
        foot: |_, _| "]}".into(),
        ..PLAIN
    },
    Dialect {
        name: "RIPE Atlas",
        reply: |p| format!(r#"{{"prb_id": 1, "sent": 1, "result": [{{"rtt": {}}}]}}"#, p.ms()),
        loss: Some(|_| r#"{"prb_id": 1, "sent": 1, "result": [{"x": "*"}]}"#.into()),
        ..PLAIN
    },
    Dialect {
        name: "JSON Lines",
        reply: |p| format!(r#"{{"seq": {}, "size": 64, "rtt_ms": {}}}"#, p.number, p.ms()),
        loss: Some(|p| format!(r#"{{"seq": {}, "size": 64, "rtt_ms": null}}"#, p.number)),
        ..PLAIN
    },
    Dialect {
        name: "send and receive times",
        head: "seq,tx_time_ns,rx_time_ns",
        reply: |p| format!("{},{1}000000000,{1}{2:06}000", p.number, p.time(), p.micros),
        loss: Some(|p| format!("{},{}000000000,", p.number, p.time())),
        ..PLAIN
    },
];

/// One run's lines, and its delays.
fn run(dialect: &Dialect, rng: &mut Random) -> (String, Vec<f64>) {
    let (mut lines, mut delays) = (vec![dialect.head.to_owned()], Vec::new());
    let count = rng.random_range(4..40);
    for number in 0..count {
        let sent = Sent { number, micros: rng.random_range(1..900_000) };
        let loss = dialect.loss.filter(|_| number != 1 && rng.random_bool(0.2));
        lines.push(loss.unwrap_or(dialect.reply)(sent));
        delays.push(if loss.is_some() { LOST } else { sent.ms() });
    }
    lines.push((dialect.foot)(count, delays.iter().filter(|delay| delay.is_finite()).count()));
    (lines.join("\n") + "\n", delays)
}

fn prefixed(text: &str, rng: &mut Random) -> String {
    let prefixes: [fn(usize) -> String; 6] = [
        |_| String::new(),
        |at| format!("[{}.250000] ", EPOCH + at),
        |at| format!("2026-01-01 10:{:02}:{:02} ", at / 60, at % 60),
        |at| format!("2026-01-01T10:{:02}:{:02}.125+01:00: ", at / 60, at % 60),
        |at| format!("Thu Jan  1 10:{:02}:{:02} UTC 2026: ", at / 60, at % 60),
        |at| format!("Jan  1 10:{:02}:{:02} cpe probe[71]: ", at / 60, at % 60),
    ];
    let prefix = prefixes.choose(rng).unwrap();
    let lines = text.lines().filter(|line| !line.is_empty());
    lines.enumerate().map(|(at, line)| format!("{}{line}\n", prefix(at))).collect()
}

fn saved(text: &str, rng: &mut Random) -> Vec<u8> {
    let text = text.replace('\n', ["\n", "\r\n"].choose(rng).unwrap());
    let bytes = match rng.random_range(0..3) {
        0 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => text.into_bytes(),
    };
    match rng.random_range(0..4) {
        0 => zipped(&[("probe.log", &bytes)]),
        1 => {
            let mut packer = flate2::write::GzEncoder::new(Vec::new(), Default::default());
            packer.write_all(&bytes).unwrap();
            packer.finish().unwrap()
        }
        _ => bytes,
    }
}

#[test]
fn packets_read_back_from_every_format() {
    let mut failures = Vec::new();
    for dialect in &DIALECTS {
        let failure = seeded(60).find_map(|(seed, mut rng)| {
            let runs = if dialect.is_log { rng.random_range(1..4) } else { 1 };
            let (texts, delays): (Vec<_>, Vec<_>) =
                (0..runs).map(|_| run(dialect, &mut rng)).unzip();
            let text = texts.concat().replace("\n\n", "\n");
            let text = if dialect.is_log { prefixed(&text, &mut rng) } else { text };
            let bytes = saved(text.trim_start_matches('\n'), &mut rng);
            let read = read_with(&[("probe", &bytes)], &Overrides::default());
            let read =
                read.map(|dataset| dataset.entries.iter().map(delays_of).collect::<Vec<_>>());
            (read != Ok(vec![delays.concat()]))
                .then(|| format!("{}, seed {seed}:\n{text}{read:?}\n{delays:?}", dialect.name))
        });
        failures.extend(failure);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}
