use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::value_parser;

use super::{Failure, Outcome, output};
use crate::study::cases::{BENCHMARKS, Drawn};
use crate::study::generate::{Family, Size, World, rows_csv};

#[derive(clap::Args)]
pub struct Generate {
    family: Family,
    /// One of the paper's sizes, drawn again until its limits can be met
    #[arg(long, default_value = "ls1", value_parser = PossibleValuesParser::new(BENCHMARKS.iter().map(|size| size.name)))]
    size: String,
    /// Another number of segments
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    segments: Option<u32>,
    /// Another number of options per segment
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    options: Option<u32>,
    /// Another number of samples per option
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    samples: Option<u32>,
    /// The seed for the laws, the costs and the samples
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// Keep the laws and costs, and draw new samples with this seed
    #[arg(long, value_name = "N")]
    sample_seed: Option<u64>,
    /// Write FILE, and its laws beside it as .laws.json, in place of standard output
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Generate {
    pub fn run(self) -> Result<Outcome, Failure> {
        let benchmark =
            BENCHMARKS.iter().find(|size| size.name == self.size).ok_or("there is no such size")?;
        let or_usual =
            |given: Option<u32>, usual: usize| given.map_or(usual, |count| count as usize);
        let size = Size {
            segments: or_usual(self.segments, benchmark.size.segments),
            options: or_usual(self.options, benchmark.size.options),
            samples: or_usual(self.samples, benchmark.size.samples),
        };
        size.check()?;
        let (world, drawn) = if self.segments.is_none() && self.options.is_none() {
            let Drawn { world, problem } = benchmark.draw(self.family, self.seed)?;
            let [tight, loose] = benchmark.limits(self.family);
            output::remark(format!(
                "note: the usual limits for this size are {tight} and {loose} ms"
            ));
            (world, Some(problem).filter(|_| size == benchmark.size && self.sample_seed.is_none()))
        } else {
            (World::random(self.family, size, self.seed), None)
        };
        let sample_seed = self
            .sample_seed
            .map_or(self.seed, |other| crate::numeric::random::mix(self.seed, other));
        let csv = rows_csv(&drawn.map_or_else(|| world.measure(size.samples, sample_seed), Ok)?);
        match &self.out {
            Some(path) => {
                output::write_file(path, csv)?;
                output::write_file(
                    &path.with_extension("laws.json"),
                    serde_json::to_string_pretty(&world)? + "\n",
                )?;
            }
            None => output::print(csv)?,
        }
        Ok(Outcome::Answered)
    }
}
