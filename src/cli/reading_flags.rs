//! The flags that overrule the reader, for all files or for one.

use std::cell::Cell;
use std::collections::HashSet;

use clap::Parser;

use super::Failure;
use crate::input::{BY_FILE, Dataset, InputError, Overrides, Question, StandingAnswer, remember};

#[derive(clap::Args)]
pub struct ReadingFlags {
    #[command(flatten)]
    overrides: Overrides,
    /// Give one of the flags above to one file or folder alone, as in ping.txt:halve or a.csv:unit=s
    #[arg(long = "for", value_name = "FILE:FLAG[=VALUE]")]
    for_file: Vec<String>,
    /// Leave out a file, a folder or a sheet
    #[arg(long, value_name = "FILE")]
    skip: Vec<String>,
}

#[derive(Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
struct OneFlag {
    #[command(flatten)]
    overrides: Overrides,
}

struct Exception {
    /// Whole parts of a path.
    file: String,
    overrides: Overrides,
    is_used: Cell<bool>,
}

pub struct ByFile {
    common: Overrides,
    exceptions: Vec<Exception>,
}

impl ReadingFlags {
    pub fn by_file(&self) -> Result<ByFile, Failure> {
        let exception = |file: &str, overrides| Exception {
            file: file.trim_start_matches("./").trim_matches('/').into(),
            overrides,
            is_used: Cell::new(false),
        };
        let mut exceptions: Vec<Exception> = self
            .skip
            .iter()
            .map(|file| exception(file, Overrides { skip: true, ..Overrides::default() }))
            .collect();
        for text in &self.for_file {
            let readings = text
                .match_indices(':')
                .map(|(at, _)| (&text[..at], text[at + 1..].trim_start_matches('-')));
            let mut parsed = readings.filter_map(|(file, flag)| {
                Some(exception(
                    file,
                    OneFlag::try_parse_from([format!("--{flag}")]).ok()?.overrides,
                ))
            });
            exceptions.push(parsed.next().ok_or_else(|| {
                format!("--for needs a file and a flag, as in a.csv:unit=s, but got “{text}”")
            })?);
        }
        Ok(ByFile { common: self.overrides.clone(), exceptions })
    }
}

impl ByFile {
    pub fn of(&self, path: &str) -> Overrides {
        let within = format!("/{path}/");
        // The reader's paths start at the folder or file that was named.
        let applies = |exception: &&Exception| {
            within.contains(&format!("/{}/", exception.file))
                || exception.file.ends_with(&format!("/{path}"))
        };
        self.exceptions.iter().filter(applies).fold(self.common.clone(), |overrides, exception| {
            exception.is_used.set(true);
            exception.overrides.clone().or(overrides)
        })
    }

    /// A slip in the column's name would pool the cases after all.
    pub fn check_cases(&self, dataset: &Dataset) -> Result<(), Failure> {
        match self.common.cases.as_ref().filter(|_| dataset.cases().is_empty()) {
            Some(name) if name == BY_FILE => {
                Err("--cases file needs files in SEGMENT/OPTION/NAME.ext, and there are none"
                    .into())
            }
            Some(name) => Err(format!(
                "--cases names the column “{name}”, but no table has cases under that heading"
            )
            .into()),
            None => Ok(()),
        }
    }

    /// What the flags say of all files holds for later ones of their shapes.
    pub fn remember_in(&self, dataset: &mut Dataset) {
        let overrides = self.common.about_shape();
        let measured = dataset
            .files
            .iter()
            .filter(|file| file.unit.is_some() && overrides != Overrides::default());
        let mut seen = HashSet::new();
        for file in measured.filter(|file| seen.insert(&file.shape)) {
            remember(
                &mut dataset.rollout.answers,
                StandingAnswer { shape: file.shape.clone(), overrides: overrides.clone() },
            );
        }
    }

    /// Later files are read by the column that the earlier ones were.
    pub fn or_cases(mut self, column: Option<String>) -> Self {
        self.common.cases = self.common.cases.or(column);
        self
    }

    pub fn check_all_used(&self) -> Result<(), Failure> {
        match self.exceptions.iter().find(|exception| !exception.is_used.get()) {
            Some(unused) => Err(format!(
                "there is no file “{}” in the input; `ddals inspect` lists them",
                unused.file
            )
            .into()),
            None => Ok(()),
        }
    }
}

/// Adds to each question the flag that answers it.
pub fn with_flags(mut error: InputError) -> InputError {
    for fault in &mut error.faults {
        let flags = match &fault.question {
            Some(Question::Column(_)) => "--column NAME, or --sent NAME --received NAME; with --unit if not ms".into(),
            Some(Question::ColumnOrAll(_)) => {
                "--column NAME, --group columns for an option each, --same-packets for their sum, or --sent NAME --received NAME; with --unit if not ms"
                    .into()
            }
            Some(Question::Times { .. }) => "--sent NAME --received NAME, or --column NAME".into(),
            Some(Question::ClockOffset(_)) => "--clock-offset MS, or --loss-marker negative".into(),
            Some(Question::Gaps) => "--sequence-column none, or --as-read to count them".into(),
            Some(Question::AsRead) => "--as-read leaves the further cells out".into(),
            Some(Question::DecimalMark) => "--decimal point, or --decimal comma".into(),
            Some(Question::Unit) => "--unit ns, us, ms or s".into(),
            Some(Question::Shape) => "--read-as samples, or --read-as histogram".into(),
            Some(Question::Outcome(word)) => {
                format!("--loss-marker {word:?}, or --arrived {word:?}")
            }
            Some(Question::StandIn(word)) => {
                format!("--loss-marker {word:?}, --arrived {word:?} or --ignore {word:?}")
            }
            Some(Question::LossMarker(word)) => {
                format!("--loss-marker {word:?}, or --ignore {word:?}")
            }
            Some(Question::Ignoring(word)) => format!("--ignore {word:?} leaves those cells out"),
            Some(Question::Format(_)) => "--format NAME".into(),
            Some(Question::Removal { segment, option: None }) => format!("--remove {segment:?}"),
            Some(Question::Removal { segment, option: Some(option) }) => {
                format!("--remove {:?}", format!("{segment}/{option}"))
            }
            Some(Question::Cases(column)) => format!("--cases {column:?}"),
            Some(Question::Term) => "--term MONTHS".into(),
            Some(Question::Measurements) | None => continue,
        };
        fault.message += &format!(" ({flags})");
    }
    error
}
