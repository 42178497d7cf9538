use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};

use super::back_test::BackTest;
use super::search_flags::{Effort, Judging, Tuning};
use super::{Failure, Outcome, output};
use crate::model::settings::Settings;
use crate::study::experiments::{Case, Experiment, Record, Study, summary};

const MOST_SEEDS: u64 = 100_000;

#[derive(Clone)]
struct Seeds(Vec<u64>);

fn seeds(text: &str) -> Result<Seeds, String> {
    let range = |part: &str| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        let (first, last): (u64, u64) = (first.trim().parse().ok()?, last.trim().parse().ok()?);
        (last.checked_sub(first)? < MOST_SEEDS).then_some(first..=last)
    };
    let ranges: Option<Vec<_>> = text.split(',').map(range).collect();
    Ok(Seeds(
        ranges
            .ok_or("write seeds as 7, 1-10 or 1,4,9, with at most 100,000 in a range")?
            .into_iter()
            .flatten()
            .collect(),
    ))
}

#[derive(clap::Subcommand)]
enum OnOwnData {
    /// Plan on parts of your own measurements, and judge each verdict by what came later
    BackTest(Box<BackTest>),
}

#[derive(clap::Args)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
pub struct Run {
    #[command(subcommand)]
    on_own_data: Option<OnOwnData>,
    #[arg(required = true)]
    study: Option<Study>,
    /// Only the cases whose names hold one of these, as in lab-ss or app-ls4@70
    #[arg(long, value_name = "PATTERN,...", value_delimiter = ',')]
    cases: Vec<String>,
    /// One repeat for each of these seeds
    #[arg(long, value_name = "FIRST-LAST", default_value = "1-10", value_parser = seeds)]
    seeds: Seeds,
    /// The seed for the instances, as `ddals generate --seed` takes it
    #[arg(long, value_name = "N", default_value_t = 1)]
    instance_seed: u64,
    #[command(flatten)]
    judging: Judging,
    #[command(flatten)]
    tuning: Tuning,
    #[command(flatten)]
    effort: Effort,
    /// Write every run's figures to this CSV file
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

fn print_tables(records: &[Record]) -> Result<Outcome, Failure> {
    output::print(
        summary::tables(records)
            .iter()
            .map(|rows| output::table(rows, 2))
            .collect::<Vec<_>>()
            .join("\n"),
    )?;
    Ok(Outcome::Answered)
}

impl Run {
    pub fn run(self) -> Result<Outcome, Failure> {
        if let Some(OnOwnData::BackTest(test)) = self.on_own_data {
            return test.run();
        }
        let study = self.study.ok_or("name a study")?;
        let mut settings = Settings::default();
        self.judging.apply(&mut settings);
        self.tuning.apply(&mut settings);
        self.effort.apply(&mut settings);
        settings.check()?;
        let cases = Case::matching(study, &self.cases)?;
        // A path that can't be written should show before the hours of work, not after.
        let writable = |path: &PathBuf| {
            std::fs::File::options()
                .append(true)
                .create(true)
                .open(path)
                .map_err(|error| format!("can't write {}: {error}", path.display()))
        };
        self.out.as_ref().map(writable).transpose()?;

        let experiment = Experiment {
            study,
            cases,
            seeds: self.seeds.0,
            instance_seed: self.instance_seed,
            settings: &settings,
        };
        let runs = experiment.runs() as u64;
        let bar = ProgressBar::new(runs)
            .with_style(ProgressStyle::with_template("{wide_bar} {pos}/{len} runs, {elapsed}")?);
        let records = experiment.conduct(self.effort.threads(), &|| {
            bar.inc(1);
            // A log file gets lines where a terminal gets the bar.
            if bar.is_hidden() && bar.position().is_multiple_of(runs.div_ceil(20)) {
                output::remark(format!("{} of {runs} runs", bar.position()));
            }
        });
        bar.finish_and_clear();
        let records = records?;
        if let Some(path) = &self.out {
            let mut writer = csv::Writer::from_writer(Vec::new());
            records.iter().try_for_each(|record| writer.serialize(record))?;
            output::write_file(path, writer.into_inner()?)?;
        }
        print_tables(&records)
    }
}

#[derive(clap::Args)]
pub struct Summarise {
    /// Files from `ddals experiment --out`
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
}

impl Summarise {
    pub fn run(self) -> Result<Outcome, Failure> {
        let mut records = Vec::new();
        for path in &self.paths {
            let unreadable = |error: csv::Error| {
                format!("can't read {} as an experiment's rows: {error}", path.display())
            };
            let mut reader = csv::Reader::from_path(path).map_err(unreadable)?;
            let headings = reader.headers().map_err(unreadable)?.clone();
            for row in reader.records() {
                // Files that were joined with `cat` repeat their headings.
                if let Some(row) = Some(row.map_err(unreadable)?).filter(|row| *row != headings) {
                    records.push(row.deserialize(Some(&headings)).map_err(unreadable)?);
                }
            }
        }
        if records.is_empty() {
            return Err("these files hold no rows".into());
        }
        print_tables(&records)
    }
}
