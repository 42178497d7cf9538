//! The page's examples. All are synthetic.

use serde::{Deserialize, Serialize};

use super::cases::BENCHMARKS;
use super::generate::{Family, TrueOption, TrueSegment, World, rows_csv};
use super::law::{Kind, Law};
use crate::input::decode::damaged;
use crate::input::{Overrides, Reader};
use crate::model::saved::Saved;
use crate::model::{Choice, ModelError, Problem, Quote, Rule, Samples};
use crate::project::file;
use crate::study::StudyError;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Example {
    FiveG,
    Pings,
    Sites,
    PaperSmall,
    PaperLarge,
}

impl Example {
    pub const ALL: [Self; 5] =
        [Self::FiveG, Self::Pings, Self::Sites, Self::PaperSmall, Self::PaperLarge];

    pub fn title(self) -> &'static str {
        ["A 5G path", "Ping logs", "A dozen sites", "Too few samples", "A long path"][self as usize]
    }

    pub fn description(self) -> &'static str {
        [
            "Five segments from radio to application, with 1,000 samples per option, a quote and a rule",
            "Pings from two radios to three servers, with two pairs worked out from the others",
            "Each site buys its own radio and backhaul, and all share a core and hosting, over five years",
            "A factory's five segments with retransmissions, and only 30 samples per option",
            "A long-haul route of fifty spans, with ten offers for each",
        ][self as usize]
    }

    pub fn file_name(self) -> &'static str {
        [
            "5G path (synthetic).json",
            "Ping logs (synthetic).json",
            "Twelve sites (synthetic).json",
            "Factory cell (synthetic).csv",
            "Long-haul route (synthetic).csv",
        ][self as usize]
    }

    pub fn limit(self) -> f64 {
        [16.0, 25.0, 20.0, 27.0, 75.0][self as usize]
    }

    pub fn file(self) -> Result<String, StudyError> {
        let problem = match self {
            Self::FiveG => {
                return Ok(file::write(&(&planned_five_g()?).into(), &Saved::default()));
            }
            Self::Pings => {
                let reader = Reader {
                    overrides: &|_| Overrides::default(),
                    answers: &[],
                    progress: &|_| (),
                    decoder: &|_, _| Err(damaged("")),
                };
                let mut dataset =
                    reader.read(super::pings::files()).expect("its files are plain text");
                dataset.complete();
                return Ok(file::write(&dataset, &Saved::default()));
            }
            Self::Sites => {
                return Ok(file::write(&(&super::sites::dozen()?).into(), &Saved::default()));
            }
            Self::PaperSmall => {
                named(BENCHMARKS[3].draw(Family::App, 1)?.problem, |index| FACTORY[index].into())
            }
            Self::PaperLarge => named(BENCHMARKS[9].draw(Family::Lab, 1)?.problem, |index| {
                format!("Span km {}–{}", 40 * index, 40 * (index + 1))
            }),
        };
        Ok(rows_csv(&problem))
    }
}

const FACTORY: [&str; 5] =
    ["Shop-floor radio", "Campus backhaul", "Metro link", "Core user plane", "Control server"];
const CARRIERS: [&str; 5] = ["Northline", "Meridian", "Bluewave", "Corelink", "Skyreach"];
const TIERS: [&str; 2] = ["leased", "managed"];

/// Gives a generated problem's segments these names, and its options those of invented carriers.
fn named(mut problem: Problem, segment_name: impl Fn(usize) -> String) -> Problem {
    for (index, segment) in problem.segments.iter_mut().enumerate() {
        segment.name = segment_name(index);
        let offers =
            TIERS.iter().flat_map(|tier| CARRIERS.map(|carrier| format!("{carrier} {tier}")));
        segment.options.iter_mut().zip(offers).for_each(|(option, offer)| option.name = offer);
    }
    problem
}

fn planned_five_g() -> Result<Problem, ModelError> {
    let mut problem = five_g().measure(1000, 1)?;
    // As ping gives them, which also lets the example fit a link.
    for option in problem.segments.iter_mut().flat_map(|segment| &mut segment.options) {
        let delays = option.samples().series().into_iter().flatten();
        option.general = Some(Samples::new(delays.map(|ms| (ms * 100.0).round() / 100.0))?.into());
    }
    let offer = Quote { fixed_ms: Some(0.4), fibre_km: Some(140.0), ..Quote::default() };
    problem.segments[2].options.push(Choice::new(
        "Carrier's fibre offer",
        10.5,
        Samples::quoted(offer)?,
    )?);
    problem.with_rules(vec![Rule::needs(
        "Application hosting",
        "On premises",
        "Core user plane",
        "Edge",
    )])
}

fn five_g() -> World {
    let option = |name: &str, cost: f64, kind: Kind, mean: f64, deviation: f64| TrueOption {
        name: name.into(),
        cost,
        law: Law { kind, mean, var: deviation * deviation, retransmits: false },
    };
    let segment = |name: &str, options: Vec<TrueOption>| TrueSegment { name: name.into(), options };
    let (gamma, skewed, two_paths) = (Kind::Gamma, Kind::FatigueLife, Kind::Bimodal { shape: 1 });
    let segments = vec![
        segment(
            "Radio access",
            vec![
                option("Mid-band shared", 8.0, skewed, 6.5, 2.4),
                option("Mid-band priority", 13.5, skewed, 4.2, 1.3),
                option("URLLC slice", 24.0, gamma, 1.9, 0.45),
                option("mmWave", 19.0, skewed, 2.3, 1.2),
            ],
        ),
        segment(
            "Fronthaul",
            vec![
                option("Shared Ethernet", 2.0, gamma, 1.1, 0.55),
                option("Time-sensitive Ethernet", 4.2, gamma, 0.45, 0.1),
                option("Dark fibre", 7.5, gamma, 0.15, 0.02),
            ],
        ),
        segment(
            "Backhaul",
            vec![
                option("Microwave", 3.5, two_paths, 4.0, 1.3),
                option("Metro Ethernet", 6.0, gamma, 2.4, 0.7),
                option("Leased wavelength", 12.0, gamma, 0.9, 0.1),
            ],
        ),
        segment(
            "Core user plane",
            vec![
                option("Central", 3.0, gamma, 5.5, 1.1),
                option("Regional", 6.5, gamma, 2.6, 0.7),
                option("Edge", 12.5, gamma, 0.8, 0.25),
            ],
        ),
        segment(
            "Application hosting",
            vec![
                option("Public cloud", 4.0, skewed, 6.0, 2.2),
                option("Regional data centre", 8.5, skewed, 3.0, 1.0),
                option("Edge cloud", 15.0, gamma, 1.2, 0.4),
                option("On premises", 21.0, gamma, 0.6, 0.15),
            ],
        ),
    ];
    World { segments }
}
