//! The example of end-to-end measurements: ping logs from two radios to three servers.

use super::law::{Kind, Law};
use crate::input::Source;
use crate::numeric::random::{self, Random};

const PACKETS: usize = 2000;

/// Its part of a round trip, in ms.
struct Stretch {
    name: &'static str,
    mean: f64,
    deviation: f64,
}

const PUBLIC: Stretch = Stretch { name: "Public 5G", mean: 17.0, deviation: 3.5 };
const PRIVATE: Stretch = Stretch { name: "Private 5G", mean: 8.0, deviation: 1.2 };
const EDGE: Stretch = Stretch { name: "Edge", mean: 0.6, deviation: 0.1 };
const REGIONAL: Stretch = Stretch { name: "Regional", mean: 7.0, deviation: 1.0 };
const CLOUD: Stretch = Stretch { name: "Cloud", mean: 19.0, deviation: 2.5 };

/// The private radio was only tried with the edge.
const MEASURED: [[&Stretch; 2]; 4] =
    [[&PUBLIC, &EDGE], [&PUBLIC, &REGIONAL], [&PUBLIC, &CLOUD], [&PRIVATE, &EDGE]];

const PRICES: &str = "segment,option,cost
Radio,Public 5G,4
Radio,Private 5G,11
Hosting,Edge,14
Hosting,Regional,5
Hosting,Cloud,2
";

fn log(path: [&Stretch; 2], random: &mut Random) -> Source {
    let [radio, server] = path.map(|own| {
        let law = Law {
            kind: Kind::Gamma,
            mean: own.mean,
            var: own.deviation.powi(2),
            retransmits: false,
        };
        law.draw(PACKETS, random)
    });
    let mut text = String::from("PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.\n");
    for (number, (radio, server)) in (1..).zip(radio.into_iter().zip(server)) {
        text += &format!(
            "64 bytes from 192.0.2.1: icmp_seq={number} ttl=60 time={:.1} ms\n",
            radio + server
        );
    }
    Source::new(format!("{} to {}.txt", path[0].name, path[1].name), text)
}

pub fn files() -> Vec<Source> {
    let random = &mut random::stream(1, 0);
    let logs = MEASURED.map(|path| log(path, random));
    [Source::new("prices.csv", PRICES)].into_iter().chain(logs).collect()
}
