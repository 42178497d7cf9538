//! The words and well-known names that give a column its role and unit.

use crate::input::values::unit::Unit;

/// Which point of a histogram's bin a column gives.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Edge {
    Lower,
    Centre,
    Upper,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Role {
    Segment,
    Option,
    Cost,
    Delay,
    Bin(Edge),
    Count,
    Fraction,
    Density,
    CumulativeCount,
    CumulativeFraction,
    /// True for a packet that arrived.
    Success,
    /// True for a packet that did not.
    Loss,
    /// Free text that may say "timeout".
    Status,
    Unit,
}

/// How surely a heading has its role.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Match {
    /// A word that often means something else, such as "time" or "name".
    Vague,
    /// The word among others, as in "uplink latency".
    Partial,
    Exact,
}

use Match::{Exact, Partial, Vague};

pub const DELAY_WORDS: &str = "delay delays latency latencies rtt rtts owd elapsed roundtrip roundtriptime responsetime latenz verzögerung latence délai latencia retardo latenza 时延 延迟 遅延 지연 задержка";

pub const VOCABULARY: [(Role, Match, &str); 22] = [
    (
        Role::Segment,
        Exact,
        "segment segments seg stage section leg abschnitt segmento tronçon 段 区間 分段 구간 сегмент",
    ),
    // The paper's word, which beside "segment" is a class of traffic.
    (Role::Segment, Partial, "class"),
    (Role::Segment, Vague, "hop domain group layer"),
    (
        Role::Option,
        Exact,
        "option options opt item choice alternative candidate variant variante opción opzione 选项 選択肢 オプション 옵션 вариант",
    ),
    (Role::Option, Vague, "name link provider vendor technology"),
    (
        Role::Cost,
        Exact,
        "cost costs price prices fee kosten preis coût prix coste costo precio prezzo 成本 价格 費用 価格 コスト 비용 цена стоимость",
    ),
    (Role::Delay, Exact, DELAY_WORDS),
    (
        Role::Delay,
        Vague,
        "ping lat duration time weight value values sample samples measurement measurements",
    ),
    (Role::Bin(Edge::Lower), Exact, "bin bins bucket edge edges range interval"),
    (Role::Bin(Edge::Lower), Partial, "lower low lo from start left begin min"),
    (Role::Bin(Edge::Centre), Partial, "centre center mid midpoint middle"),
    (Role::Bin(Edge::Upper), Partial, "upper high hi to end right le max upto"),
    (
        Role::Count,
        Exact,
        "count counts cnt frequency freq occurrence occurrences observations anzahl häufigkeit effectif",
    ),
    (Role::Count, Vague, "n packets samples hits weight requests"),
    (
        Role::Fraction,
        Exact,
        "fraction share probability prob proportion percent percentage pct pmf relativefrequency anteil",
    ),
    (Role::Density, Exact, "density pdf"),
    (Role::CumulativeCount, Exact, "totalcount cumulativecount cumcount"),
    (
        Role::CumulativeFraction,
        Exact,
        "percentile quantile cdf ecdf cumulative cumulativefraction cumulativeprobability cumulativepercent",
    ),
    (
        Role::Success,
        Exact,
        "success successful succeeded ok received delivered reachable alive replied answered valid isup issuccess pingsucceeded probesuccess",
    ),
    (Role::Loss, Exact, "lost loss dropped timeout timedout failed islost isdropped failure"),
    (Role::Status, Exact, "status result outcome state pingstatus replystatus"),
    (Role::Unit, Exact, "unit units einheit"),
];
/// Words that change nothing about a heading.
pub const FILLERS: &str =
    "in of the id name no nr number num measured network path packet packets eur usd gbp";
/// Words that make a heading about delay something other than a measured delay.
pub const NOT_MEASURED: &str = "jitter budget limit target threshold std stddev stdev variance variation sla index idx stamp timestamp mdev ipdv pdv var count perc pct percent percentage ratio";

/// With a unit of time, these make a heading likely to be a delay's.
pub const TIME_WORDS: &str = "duration time ping lat response resp reply ttfb";
/// Words for a figure that sums up many packets.
pub const STATISTICS: &str = "mean average avg median min max minimum maximum total totals subtotal sum count std stdev stddev sd timeavg variance percentile mittelwert durchschnitt summe gesamt moyenne somme promedio media totale среднее итого 平均 合計 合计 总计 평균 합계";

/// What a column holds that is not a name, a cost, a delay or an amount.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    Clock,
    /// Numbers the packets, so that a gap is a loss.
    Sequence,
    /// Numbers the rows.
    Counter,
    Sent,
    Received,
    /// What was probed. Several such columns name the same thing.
    Target,
    /// Anything else that sets measurements apart.
    Group,
    /// Says what the row's value measures.
    Metric,
    /// Empty or 0, unless the probe failed.
    Error,
    Code,
    /// A quantity that is no delay.
    Other,
}

/// Whole headings, without spaces or punctuation. Earlier targets are preferred.
pub const SIDE_NAMES: [(Side, &str); 8] = [
    (
        Side::Sequence,
        "seq seqno seqnr seqnum seqnumber seqid sequence sequenceno sequenceid sequencenumber icmpseq rtpseq packet packetid packetno packetnr packetnum packetnumber packetseq pkt pktid pktno pktseq",
    ),
    (
        Side::Counter,
        "id no nr index indexlevel0 unnamed0 idx row rowid number framenumber run trial iteration",
    ),
    (Side::Target, TARGETS),
    (
        Side::Group,
        "series probe probeid prbid source src ipsrc client agent monitor site location region node operator carrier radio rat hosting provider vendor technology link path route direction flow flowid ue ueid device interface slice scenario name",
    ),
    (Side::Metric, "metric metricname field kpi variable parameter measure indicator"),
    (
        Side::Error,
        "error err errors errormsg errormessage errortext errorcode errno exception exitcode exitstatus returncode failuremessage failurereason fehler",
    ),
    (Side::Code, "code statuscode httpcode httpstatus httpstatuscode responsecode"),
    (Side::Clock, "t date datum zeit uhrzeit clock when created createdat starttime"),
];
pub const TARGETS: &str = "target targethost targetip host hostname destination dest dst desthost dsthost computername server endpoint instance peer website fqdn url uri destip dstip dstaddr ipdst address addr ip ipaddress";

/// Words that settle it wherever they stand in a heading.
pub const SIDE_WORDS: [(Side, &str); 2] = [
    (
        Side::Other,
        "jitter ipdv pdv mdev size bytes byte length len bits payload ttl hops port throughput goodput bandwidth bitrate rate fps speed bps kbps mbps gbps mbit kbit kb mb download upload rsrp rsrq rssi sinr snr cqi mcs dbm db signal power mhz ghz hz cpu memory temperature temp latitude longitude lon lng altitude distance km percent pct uptime interarrival delta budget limit threshold",
    ),
    (Side::Clock, "timestamp stamp ts epoch datetime unixtime unix utc"),
];
pub const SENT_WORDS: &str = "sent send sending tx txtime sendtime transmit transmitted departure start begin request pub publish published";
pub const RECEIVED_WORDS: &str =
    "received receive recv rcv rcvd rx rxtime recvtime arrival arrived end finish stop";
/// What may stand beside those, as in "packet sent at".
pub const MOMENT_WORDS: &str = "time timestamp ts t at stamp epoch unix utc date packet pkt";

pub enum Meaning {
    Delay,
    Side(Side),
}

/// Names that a tool defines, with the unit that it leaves unsaid. In lower case.
pub const WELL_KNOWN: [(Meaning, Option<Unit>, &str); 7] = [
    // Wireshark's fields, and the titles that it gives their columns
    (Meaning::Delay, Some(Unit::Ms), "icmp.resptime|icmpv6.resptime"),
    (
        Meaning::Delay,
        Some(Unit::S),
        "tcp.analysis.ack_rtt|tcp.analysis.initial_rtt|dns.time|http.time|smb2.time|rpc.time|the rtt to ack the segment was|irtt|time since request",
    ),
    (Meaning::Side(Side::Clock), Some(Unit::S), "frame.time_relative|frame.time_epoch|frame.time"),
    (Meaning::Side(Side::Other), None, "tcp.seq|tcp.ack|tcp.time_relative|tcp.stream"),
    // curl's write-out variables, of which only the total is the whole request
    (Meaning::Delay, Some(Unit::S), "time_total|%{time_total}"),
    (
        Meaning::Side(Side::Other),
        Some(Unit::S),
        "time_namelookup|time_connect|time_appconnect|time_pretransfer|time_redirect|time_starttransfer|time_posttransfer|time_queue",
    ),
    // Prometheus
    (Meaning::Side(Side::Metric), None, "__name__"),
];
