//! The flags that say what to read, and how.

use std::path::PathBuf;

use super::reading_flags::{ReadingFlags, with_flags};
use super::search_flags::further;
use super::{Failure, files, output};

use crate::input::{
    self, CasePrice, Dataset, Entry, Note, OptionName, Reader, Rollout, typed_price,
};
use crate::model::Problem;
use crate::project::Edit;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct Input {
    /// Files, folders, zip archives or a project; - reads standard input
    #[arg(required = true, value_name = "INPUT", help_heading = None)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    reading: ReadingFlags,
    /// Put an option, such as a loose measurement file, in a segment
    #[arg(long, value_name = "OPTION=SEGMENT")]
    assign: Vec<String>,
    /// Give an option its cost, such as 4.5 or "900 + 45/month"
    #[arg(long, value_name = "SEGMENT/OPTION=COST")]
    cost: Vec<String>,
    /// Leave out a segment, SEGMENT/OPTION, or a case
    #[arg(long, value_name = "NAME")]
    remove: Vec<String>,
    /// Rename a segment, or SEGMENT/OPTION
    #[arg(long, value_name = "OLD=NEW")]
    rename: Vec<String>,
    /// Put these segments first, in this order
    #[arg(long, value_name = "SEGMENT,...")]
    order: Option<String>,
    /// Add up one-off and recurring prices over this many months
    #[arg(long, value_name = "MONTHS", allow_negative_numbers = true)]
    term: Option<f64>,
    /// Buy this segment for each case, and not once for all
    #[arg(long, value_name = "SEGMENT")]
    each: Vec<String>,
    /// One case's requirement, in place of --limit and --target, such as down=20@0.99999
    #[arg(long, value_name = "CASE=MS@TARGET")]
    require: Vec<String>,
    /// Take no combination of options that was only worked out from other measurements
    #[arg(long)]
    measured_only: bool,
}

/// Names with commas between them; one that holds a comma goes in double quotes.
pub fn comma_list(text: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .trim(csv::Trim::All)
        .from_reader(text.as_bytes());
    reader
        .records()
        .flatten()
        .next()
        .map_or(Vec::new(), |names| names.iter().map(str::to_owned).collect())
}

/// By `SEGMENT/OPTION`, or by the option's name alone where only one has it.
pub fn find_option(dataset: &Dataset, name: &str) -> Result<OptionName, Failure> {
    let having = |test: &dyn Fn(&Entry) -> bool| {
        dataset
            .entries
            .chunk_by(Entry::is_same_option)
            .map(|rows| &rows[0])
            .filter(|entry| test(entry))
            .collect::<Vec<_>>()
    };
    let by_label = having(&|entry| entry.label() == name);
    match (if by_label.is_empty() { having(&|entry| entry.option == name) } else { by_label })[..] {
        [entry] => Ok(OptionName { segment: entry.segment.clone(), option: entry.option.clone() }),
        [] => Err(format!("there is no option “{name}”; `ddals inspect` lists them").into()),
        _ => Err(format!("several options are named “{name}”; write SEGMENT/OPTION").into()),
    }
}

/// `SEGMENT/OPTION`, or `SEGMENT/OPTION@CASE` for what one case buys.
pub fn find_purchase(
    dataset: &Dataset,
    name: &str,
) -> Result<(OptionName, Option<String>), Failure> {
    let mut readings = name.match_indices('@').map(|(at, _)| (&name[..at], &name[at + 1..]));
    find_option(dataset, name).map(|found| (found, None)).or_else(|failure| {
        readings
            .find_map(|(option, case)| {
                Some((find_option(dataset, option).ok()?, Some(case.into())))
            })
            .ok_or(failure)
    })
}

/// Fails with the flags that would mend it.
pub fn problem(dataset: &Dataset) -> Result<Problem, Failure> {
    Ok(dataset.problem().map_err(with_flags)?)
}

fn sides<'a>(flag: &str, text: &'a str) -> Result<(&'a str, &'a str), Failure> {
    text.rsplit_once('=')
        .ok_or_else(|| format!("--{flag} needs NAME=VALUE, but got “{text}”").into())
}

impl Input {
    pub fn load(&self) -> Result<Dataset, Failure> {
        // Files beside a project are read as its own were.
        let project = self
            .paths
            .iter()
            .find(|path| self.paths.len() > 1 && path.is_file() && files::is_project(path));
        let mut earlier = Rollout::default();
        if let Some(path) = project {
            earlier = Reader::default().read(files::sources(std::slice::from_ref(path))?)?.rollout;
            output::remark(
                "note: samples beside a project are pooled with its own; `ddals update` replaces them",
            );
        }
        let overrides = self.reading.by_file()?.or_cases(earlier.case_column);
        let reader = Reader {
            overrides: &|path| overrides.of(path),
            answers: &earlier.answers,
            ..Reader::default()
        };
        let mut dataset = reader.read(files::sources(&self.paths)?).map_err(with_flags)?;
        overrides.check_all_used()?;
        overrides.check_cases(&dataset)?;
        overrides.remember_in(&mut dataset);
        self.edit(&mut dataset)?;
        dataset.check_whole().map_err(with_flags)?;
        Ok(dataset)
    }

    /// A project may be saved over itself, since that keeps all it holds.
    pub fn check_is_not_among(&self, target: &std::path::Path) -> Result<(), Failure> {
        let Ok(own) = target.canonicalize() else { return Ok(()) };
        let is_input = self
            .paths
            .iter()
            .filter_map(|path| path.canonicalize().ok())
            .any(|path| own.starts_with(path));
        if is_input && own.is_file() && !files::is_project(&own) {
            return Err(format!(
                "{} is one of the inputs; save the project under another name",
                target.display()
            )
            .into());
        }
        Ok(())
    }

    /// The same, with its notes on standard error.
    pub fn load_aloud(&self) -> Result<Dataset, Failure> {
        self.load_telling(|_| true)
    }

    /// The same for some of the notes.
    pub fn load_telling(&self, is_told: impl Fn(&&Note) -> bool) -> Result<Dataset, Failure> {
        let dataset = self.load()?;
        input::condensed(&dataset.notes)
            .iter()
            .filter(is_told)
            .for_each(|note| output::remark(format!("note: {note}")));
        if let Some(column) = dataset.files.iter().find_map(|file| file.offered_cases.as_ref()) {
            output::remark(format!(
                "note: --cases {column:?} makes each meet the target by itself"
            ));
        }
        Ok(dataset)
    }

    fn edit(&self, dataset: &mut Dataset) -> Result<(), Failure> {
        let is_segment = |dataset: &Dataset, name: &str| {
            dataset.entries.iter().any(|entry| entry.segment.as_deref() == Some(name))
        };
        for text in &self.assign {
            let (name, segment) = sides("assign", text)?;
            dataset.apply(&Edit::assignment(find_option(dataset, name)?, segment.into()))?;
        }
        dataset.complete();
        dataset.rollout.is_measured_only |= self.measured_only;
        for text in &self.cost {
            let (name, cost) = sides("cost", text)?;
            let cost = cost
                .trim()
                .parse()
                .map(f64::into)
                .or_else(|_| typed_price(cost))
                .map_err(|_| format!("the cost “{cost}” is not a number"))?;
            dataset.apply(&match find_purchase(dataset, name)? {
                (of, Some(case)) => Edit::SetCasePrice(CasePrice { of, case, cost }),
                (of, None) => Edit::SetCost { of, cost },
            })?;
        }
        for name in &self.remove {
            let unmeasured =
                dataset.unmeasured.iter().find(|unmeasured| unmeasured.label() == *name);
            let edit = if let Some(unmeasured) = unmeasured {
                Edit::removal_of(unmeasured.segment.clone(), unmeasured.option.clone())
            } else if is_segment(dataset, name) {
                Edit::RemoveSegment { segment: name.clone() }
            } else if find_option(dataset, name).is_err() && dataset.cases().contains(&name) {
                Edit::RemoveCase(name.clone())
            } else {
                Edit::Remove { option: find_option(dataset, name)? }
            };
            dataset.apply(&edit)?;
        }
        for text in &self.rename {
            let (old, new) = sides("rename", text)?;
            let edit = if is_segment(dataset, old) {
                Edit::RenameSegment { from: old.into(), to: new.into() }
            } else {
                let from = find_option(dataset, old)?;
                Edit::Rename { to: OptionName { option: new.into(), ..from.clone() }, from }
            };
            dataset.apply(&edit)?;
        }
        for (place, segment) in
            self.order.as_deref().map_or(Vec::new(), comma_list).into_iter().enumerate()
        {
            dataset.apply(&Edit::MoveSegment { segment, place })?;
        }
        for segment in self.each.clone() {
            dataset.apply(&Edit::BuyForEachCase { segment, is_on: true })?;
        }
        for text in &self.require {
            let (case, asked) = sides("require", text)?;
            let asked = further(asked).map_err(|reason| format!("--require {text}: {reason}"))?;
            dataset.apply(&Edit::Require { case: case.trim().into(), requirement: Some(asked) })?;
        }
        if self.term.is_some() {
            dataset.apply(&Edit::SetTerm(self.term))?;
        }
        dataset.settle();

        Ok(())
    }
}
