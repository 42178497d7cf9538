use std::path::PathBuf;

use serde::Serialize;

use super::reading_flags::{ReadingFlags, with_flags};
use super::{Failure, Outcome, files, output};
use crate::input::{Dataset, Reader, cautions, condensed};
use crate::library::solve;
use crate::model::saved::Saved;
use crate::model::settings::{Constraint, Method, Settings};
use crate::model::{Problem, Requirement, SolveError};

use crate::project::{Batch, Catalogue, Changes, Merge, Shelf, file};
use crate::report::{Answer, Names, Pick};

#[derive(clap::Args)]
pub struct Update {
    /// The project to renew
    project: PathBuf,
    /// New measurements, prices, quotes or rules
    #[arg(required = true, value_name = "FILE")]
    paths: Vec<PathBuf>,
    /// Add new samples to an option's old ones, in place of replacing them
    #[arg(long)]
    pool: bool,
    /// Print the changes, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadingFlags,
}

#[derive(Serialize)]
struct Report {
    changes: Changes,
    /// The project's plan on the new data, and the best there is now. Both need a limit and whole data.
    earlier_plan: Option<Answer>,
    best_plan: Option<Answer>,
    /// Those that the project did not have before.
    cautions: Vec<String>,
    written: bool,
}

/// With the project's own settings, or else for these options alone, whatever is pinned.
fn answer(
    dataset: &Dataset,
    saved: &Saved,
    only: Option<Vec<Constraint>>,
) -> Result<Option<Answer>, SolveError> {
    let requirement = saved.limit_ms.and_then(|limit| {
        Requirement::new(limit, saved.target.unwrap_or(Requirement::USUAL_TARGET)).ok()
    });
    let Some((problem, requirement)) = dataset.problem().ok().zip(requirement) else {
        return Ok(None);
    };
    let own = Settings { assess: true, ..saved.settings.clone() };
    let settings = match only {
        Some(constraints) => Settings { constraints, safe: false, method: Method::Auto, ..own },
        None => own,
    };
    solve(&problem, requirement.under(saved.dependence), &settings).map(Some)
}

/// The adopted plan, or else the answer, as pins.
fn chosen(dataset: &Dataset, saved: &Saved) -> Result<Option<Vec<Constraint>>, SolveError> {
    let picks = match (&saved.adopted, dataset.problem()) {
        (Some(names), Ok(problem)) => problem.select(names).ok().map(|plan| problem.picks(&plan)),
        _ => answer(dataset, saved, None)?.filter(|own| own.status.has_plan()).map(|own| own.plan),
    };
    let pin =
        |pick: Pick| Constraint { case: pick.case, ..Constraint::pin(pick.segment, pick.option) };
    Ok(picks.map(|picks| picks.into_iter().map(pin).collect()))
}

/// The names of the segments that are bought, once each.
fn stated(problem: &Problem) -> Vec<&String> {
    let mut names: Vec<&String> = problem.segments().iter().map(|own| &own.name).collect();
    names.dedup();
    names
}

impl Update {
    fn read(&self, shelf: &mut Shelf, batches: &[Batch; 2]) -> Result<(), Failure> {
        let project =
            Reader::default().read(files::sources(std::slice::from_ref(&self.project))?)?;
        if project.saved.is_none() || project.files.len() != 1 || !files::is_project(&self.project)
        {
            let path = self.project.display();
            return Err(format!(
                "{path} is no project file; `ddals solve --save-project` makes one"
            )
            .into());
        }
        let overrides = self.reading.by_file()?.or_cases(project.rollout.case_column.clone());
        let reader = Reader {
            overrides: &|path| overrides.of(path),
            answers: &project.rollout.answers,
            ..Reader::default()
        };
        let mut new = reader.read_part(files::sources(&self.paths)?, true).map_err(with_flags)?;
        overrides.check_all_used()?;
        overrides.remember_in(&mut new);
        let notes = condensed(&new.notes)
            .into_iter()
            .filter(|note| !note.is_about_spare_prices() && (self.json || !note.is_caution));
        notes.for_each(|note| output::remark(format!("note: {note}")));
        shelf.stock(&batches[0], || Ok(project))?;
        shelf.stock(&batches[1], || Ok(new))?;
        Ok(())
    }

    pub fn run(self) -> Result<Outcome, Failure> {
        let mut shelf = Shelf::default();
        let batches = [Batch::named(&self.project.to_string_lossy()), Batch::named("")];
        self.read(&mut shelf, &batches)?;
        let (present, _) = Catalogue::default().with_batch(&batches[0], Merge::Replace, &shelf)?;
        let before = shelf.assemble(&present)?.dataset;
        let merge = if self.pool { Merge::Pool } else { Merge::Replace };
        let (renewed, changes) = present.with_batch(&batches[1], merge, &shelf)?;
        let (after, mut saved) =
            (shelf.assemble(&renewed)?.dataset, before.saved.clone().unwrap_or_default());
        if let (Ok(_), Err(lack)) = (before.problem(), after.problem()) {
            return Err(format!("{}\nThe project has been left as it is.", with_flags(lack)).into());
        }
        // A plan of the shorter path is none of the longer one.
        let pins = chosen(&before, &saved)?.filter(|_| {
            after
                .problem()
                .is_ok_and(|new| before.problem().is_ok_and(|old| stated(&old) == stated(&new)))
        });
        saved.adopted.take_if(|names| {
            pins.is_none() || after.problem().is_ok_and(|own| own.select(names).is_err())
        });
        let earlier_cautions = cautions(&before.notes);
        let report = Report {
            cautions: cautions(&after.notes)
                .into_iter()
                .filter(|own| !earlier_cautions.contains(own))
                .collect(),
            earlier_plan: pins
                .map(|pins| answer(&after, &saved, Some(pins)))
                .transpose()?
                .flatten(),
            best_plan: answer(&after, &saved, None)?,
            written: !self.dry_run && !changes.is_empty(),
            changes,
        };
        if report.written {
            output::write_file(&self.project, file::write(&after, &saved))?;
        }
        if self.json { output::json(&report) } else { output::print(report.text()) }?;
        Ok(Outcome::Answered)
    }
}

impl Report {
    fn text(&self) -> String {
        let options =
            self.changes.options.iter().map(|own| format!("{}: {}", own.label(), own.change));
        let earlier = self.earlier_plan.iter().map(Answer::how_it_holds);
        let best = self.best_plan.iter().map(Answer::what_is_best_now);
        let ending = if self.written {
            "The project has been written."
        } else {
            "Nothing has been written."
        };
        let lines = options
            .chain(self.changes.remarks())
            .chain(earlier)
            .chain(best)
            .chain(self.cautions.iter().map(|own| format!("Caution: {own}")))
            .chain([ending.into()]);
        lines.map(|line| line.replace(char::is_control, " ") + "\n").collect()
    }
}
