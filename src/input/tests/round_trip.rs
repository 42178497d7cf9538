//! Seeded properties: any way of saving a problem reads back the same, and no bytes cause a panic.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};

use super::*;
use crate::model::{Choice, Problem, Samples, Segment};
use crate::numeric::decimal;
use crate::numeric::random::Random;
use crate::testing::seeded;

const SEGMENTS: [&str; 4] = ["Radio", "Back haul", "Núcleo de la región", "Segment 4"];
const OPTIONS: [&str; 5] = ["5G mid-band", "Edge, Zürich", "say \"fast\"", "a;b", "Option 2"];

fn random_problem(rng: &mut Random) -> Problem {
    let mut segment = |name: &&str| {
        let count = rng.random_range(1..=OPTIONS.len());
        let option = |name: &&str| {
            // The quarter shows the decimal mark; without one, a file may be truly ambiguous.
            let delays = (0..rng.random_range(3..9)).map(|index| match rng.random_range(0..12) {
                _ if index == 0 => 0.00025,
                0 => LOST,
                _ => f64::from(rng.random_range(0..3_000_000)) / 1000.0,
            });
            let samples = Samples::new(delays).unwrap();
            Choice::new(*name, f64::from(rng.random_range(0..400_000)) / 100.0, samples).unwrap()
        };
        Segment::new(*name, OPTIONS[..count].iter().map(option).collect()).unwrap()
    };
    Problem::new(SEGMENTS.iter().map(&mut segment).collect()).unwrap()
}

struct Habits {
    delimiter: char,
    comma: bool,
    groups: bool,
    unit: Unit,
    unit_in_cells: bool,
    currency: &'static str,
    headings: [&'static str; 4],
    line_end: &'static str,
    preamble: &'static str,
    encoding: u32,
    quotes_all: bool,
}

impl Habits {
    fn random(rng: &mut Random) -> Self {
        let headings = [
            ["segment", "option", "cost", "delay"],
            ["CLASS", "Item", "Price", "Latency"],
            ["Segment name", "Option name", "Monthly cost", "RTT"],
        ];
        Self {
            delimiter: *[',', ';', '\t', '|'].choose(rng).unwrap(),
            comma: rng.random(),
            groups: rng.random(),
            unit: *[Unit::Us, Unit::Ms, Unit::S].choose(rng).unwrap(),
            unit_in_cells: rng.random(),
            currency: ["", "€", "EUR"].choose(rng).unwrap(),
            headings: *headings.choose(rng).unwrap(),
            line_end: ["\n", "\r\n", "\r"].choose(rng).unwrap(),
            preamble: ["", "Latency trial, March 2026\n\n", "# exported by the probe\n"]
                .choose(rng)
                .unwrap(),
            encoding: rng.random_range(0..6),
            quotes_all: rng.random(),
        }
    }

    fn number(&self, text: String) -> String {
        let (whole, fraction) = text
            .split_once('.')
            .map_or((&*text, String::new()), |(whole, fraction)| (whole, format!(".{fraction}")));
        let text = if self.groups {
            crate::numeric::display::grouped(whole.parse().unwrap())
        } else {
            whole.into()
        } + &fraction;
        if self.comma { text.replace('.', "_").replace(',', ".").replace('_', ",") } else { text }
    }

    fn cost(&self, cost: f64) -> String {
        format!("{} {}", self.number(format!("{cost:.2}")), self.currency).trim().into()
    }

    fn delay(&self, delay: f64) -> String {
        if delay.is_infinite() {
            return "timeout".into();
        }
        let number =
            self.number(decimal::shift(delay, [6, 3, 0, -3][self.unit as usize]).to_string());
        if self.unit_in_cells { format!("{number} {}", self.unit.symbol()) } else { number }
    }

    fn delay_heading(&self, suffix: &str) -> String {
        format!(
            "{}{suffix}{}",
            self.headings[3],
            if self.unit_in_cells { String::new() } else { format!(" ({})", self.unit.symbol()) }
        )
    }

    fn save(&self, rows: &[Vec<String>]) -> Vec<u8> {
        let cell = |cell: &String| {
            if self.quotes_all || cell.contains([self.delimiter, '"']) {
                format!("\"{}\"", cell.replace('"', "\"\""))
            } else {
                cell.clone()
            }
        };
        let lines: String = rows
            .iter()
            .map(|row| {
                row.iter().map(cell).collect::<Vec<_>>().join(&self.delimiter.to_string()) + "\n"
            })
            .collect();
        let text = format!("{}{lines}", self.preamble).replace('\n', self.line_end);
        let marked = format!("\u{feff}{text}");
        match self.encoding {
            0 => text.into(),
            1 => marked.into(),
            2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            4 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        }
    }
}

fn written(
    problem: &Problem,
    layout: u64,
    habits: &Habits,
    rng: &mut Random,
) -> Vec<(String, Vec<u8>)> {
    let keys: Vec<String> = habits.headings[..3].iter().map(|&heading| heading.into()).collect();
    let options: Vec<(Vec<String>, Vec<String>)> = problem
        .segments
        .iter()
        .flat_map(|segment| {
            segment.options.iter().map(|option| {
                let delays =
                    option.samples().series().unwrap().map(|delay| habits.delay(delay)).collect();
                (vec![segment.name.clone(), option.name.clone(), habits.cost(option.cost)], delays)
            })
        })
        .collect();
    let long = |columns: usize| -> Vec<Vec<String>> {
        let rows = options.iter().flat_map(|(keys, delays)| {
            delays.iter().map(move |delay| [&keys[..columns], std::slice::from_ref(delay)].concat())
        });
        [[&keys[..columns], &[habits.delay_heading("")]].concat()].into_iter().chain(rows).collect()
    };
    let numbered = (1..=8).map(|number| habits.delay_heading(&format!(" {number}")));
    let wide: Vec<Vec<String>> = [keys.iter().cloned().chain(numbered).collect()]
        .into_iter()
        .chain(options.iter().map(|(keys, delays)| [&keys[..], delays].concat()))
        .collect();
    let prices = (
        "trial/prices.csv".to_owned(),
        habits.save(&wide.iter().map(|row| row[..3].to_vec()).collect::<Vec<_>>()),
    );
    let one = |rows: &[Vec<String>]| vec![("data.csv".to_owned(), habits.save(rows))];
    match layout {
        0 => {
            let mut order = [0, 1, 2, 3, 4];
            order.shuffle(rng);
            let indexed = long(3).into_iter().enumerate().map(|(index, row)| {
                [row, vec![if index == 0 { "id".into() } else { index.to_string() }]].concat()
            });
            one(&indexed
                .map(|row| order.iter().map(|&column| row[column].clone()).collect())
                .collect::<Vec<_>>())
        }
        1 => one(&wide),
        2 => one(&(0..11)
            .map(|column| {
                wide.iter().map(|row| row.get(column).cloned().unwrap_or_default()).collect()
            })
            .collect::<Vec<_>>()),
        3 => vec![("trial/samples.csv".into(), habits.save(&long(2))), prices],
        _ => {
            let file = |(keys, delays): &(Vec<String>, Vec<String>)| {
                let rows: Vec<Vec<String>> = [habits.delay_heading("")]
                    .iter()
                    .chain(delays)
                    .map(|cell| vec![cell.clone()])
                    .collect();
                (format!("trial/{}/{}.csv", keys[0], keys[1]), habits.save(&rows))
            };
            options.iter().map(file).chain([prices]).collect()
        }
    }
}

#[test]
fn a_problem_reads_back_the_same_in_any_layout_dialect_and_encoding() {
    for (seed, mut rng) in seeded(600) {
        let (problem, habits) = (random_problem(&mut rng), Habits::random(&mut rng));
        let files = written(&problem, seed % 5, &habits, &mut rng);
        let mut files: Vec<(&str, &[u8])> =
            files.iter().map(|(path, bytes)| (&**path, &**bytes)).collect();
        let (first, archive) = (String::from_utf8_lossy(files[0].1), zipped(&files));
        if seed % 3 == 0 {
            files = vec![("upload.bin", &archive)];
        }
        let read = read_with(&files, &Overrides::default()).and_then(|dataset| dataset.problem());
        // A currency, and headings of "Monthly cost" and "RTT", are among the habits.
        let read = read.map(|mut own| {
            own.segments
                .iter_mut()
                .flat_map(|own| &mut own.options)
                .for_each(|own| own.price = own.cost.into());
            Problem { billing: Default::default(), trip: Default::default(), ..own }
        });
        assert!(read.as_ref() == Ok(&problem), "seed {seed}: {:?}\n{first}", read.err());
    }
}

#[test]
fn damaged_and_arbitrary_bytes_never_panic() {
    let pieces = [
        "\"",
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        " ",
        "#",
        "-",
        ".",
        "1e400",
        "999999999999999999999",
        "0",
        "é",
        "\0",
        "count",
        "bin",
        "le",
        "cost",
        "option",
        "sep=",
        "icmp_seq=",
        "time=",
        "%",
        "inf",
        "sample_1",
        "percentile",
        "ms",
        "segment",
    ];
    let mut accepted = 0;
    for (seed, mut rng) in seeded(6000) {
        let mut bytes = match seed % 8 {
            0 => (0..rng.random_range(0..200)).map(|_| rng.random()).collect(),
            1 => Vec::new(),
            2 => include_bytes!("../../../tests/fixtures/path.xlsx").to_vec(),
            3 => include_bytes!("../../../tests/fixtures/version-1.ddals.json").to_vec(),
            4 | 5 => super::measurements::SAMPLES.choose(&mut rng).unwrap().as_bytes().to_vec(),
            _ => {
                written(&random_problem(&mut rng), seed % 3, &Habits::random(&mut rng), &mut rng)
                    .remove(0)
                    .1
            }
        };
        for _ in 0..rng.random_range(1..if bytes.is_empty() { 30 } else { 5 }) {
            let at = rng.random_range(0..=bytes.len());
            bytes.splice(
                at..(at + rng.random_range(0..4)).min(bytes.len()),
                pieces.choose(&mut rng).unwrap().bytes(),
            );
        }
        let overrides = Overrides {
            column: rng.random_bool(0.1).then(|| rng.random_range(0..5).to_string()),
            read_as: rng.random_bool(0.1).then_some(Shape::Histogram),
            ..Overrides::default()
        };
        match read_with(&[("data", &bytes)], &overrides) {
            Ok(_) => accepted += 1,
            Err(error) => assert!(!error.faults.is_empty(), "seed {seed}"),
        }
    }
    assert!(accepted > 300, "only {accepted} got past the first checks");
}
