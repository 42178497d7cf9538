//! The flags that say what to read, and how.

use std::path::PathBuf;

use super::reading_flags::{ReadingFlags, with_flags};
use super::{Failure, files, output};
use crate::input::{self, Dataset, Entry, OptionName, Reader};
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
    /// Give an option its cost
    #[arg(long, value_name = "SEGMENT/OPTION=COST")]
    cost: Vec<String>,
    /// Leave out a segment, or SEGMENT/OPTION
    #[arg(long, value_name = "NAME")]
    remove: Vec<String>,
    /// Rename a segment, or SEGMENT/OPTION
    #[arg(long, value_name = "OLD=NEW")]
    rename: Vec<String>,
    /// Put these segments first, in this order
    #[arg(long, value_name = "SEGMENT,...")]
    order: Option<String>,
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
        dataset.entries.iter().filter(|entry| test(entry)).collect::<Vec<_>>()
    };
    let by_label = having(&|entry| entry.label() == name);
    match (if by_label.is_empty() { having(&|entry| entry.option == name) } else { by_label })[..] {
        [entry] => Ok(OptionName { segment: entry.segment.clone(), option: entry.option.clone() }),
        [] => Err(format!("there is no option “{name}”; `ddals inspect` lists them").into()),
        _ => Err(format!("several options are named “{name}”; write SEGMENT/OPTION").into()),
    }
}

fn sides<'a>(flag: &str, text: &'a str) -> Result<(&'a str, &'a str), Failure> {
    text.rsplit_once('=')
        .ok_or_else(|| format!("--{flag} needs NAME=VALUE, but got “{text}”").into())
}

impl Input {
    pub fn load(&self) -> Result<Dataset, Failure> {
        let overrides = self.reading.by_file()?;
        let reader = Reader { overrides: &|path| overrides.of(path), ..Reader::default() };
        let mut dataset = reader.read(files::sources(&self.paths)?).map_err(with_flags)?;
        overrides.check_all_used()?;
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
        let dataset = self.load()?;
        input::condensed(&dataset.notes)
            .iter()
            .for_each(|note| output::remark(format!("note: {note}")));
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
        for text in &self.cost {
            let (name, cost) = sides("cost", text)?;
            let cost =
                cost.trim().parse().map_err(|_| format!("the cost “{cost}” is not a number"))?;
            dataset.apply(&Edit::SetCost { of: find_option(dataset, name)?, cost })?;
        }
        for name in &self.remove {
            let unmeasured =
                dataset.unmeasured.iter().find(|unmeasured| unmeasured.label() == *name);
            let edit = if let Some(unmeasured) = unmeasured {
                Edit::removal_of(unmeasured.segment.clone(), unmeasured.option.clone())
            } else if is_segment(dataset, name) {
                Edit::RemoveSegment { segment: name.clone() }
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
        Ok(())
    }
}
