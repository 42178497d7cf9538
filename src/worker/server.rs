use super::reading::{self, Attached, Taken};
use super::rehearsal::rehearse;
use super::{Channel, Overview, ProblemId, Reply, Request, check, packed_problem};
use crate::input::{Fault, InputError, Note};
use crate::job;
use crate::model::Problem;
use crate::model::deadline::Clock;
use crate::project::{Assembled, Batch, Shelf, file, link};

/// Answers one request after another.
#[derive(Default)]
pub struct Server {
    shelf: Shelf,
    problem: Option<(ProblemId, Problem)>,
}

fn send_file(channel: &dyn Channel, text: String) {
    channel.send_with(Reply::File, &mut std::iter::once(text.into_bytes()));
}

impl Server {
    pub fn serve(&mut self, request: Request, channel: &dyn Channel, clock: Clock) {
        if let Err(error) = self.attempt(request, channel, clock) {
            channel.send(Reply::Refused(error));
        }
        channel.send(Reply::Finished);
    }

    fn problem(&mut self, id: ProblemId, channel: &dyn Channel) -> Result<&Problem, Fault> {
        let problem = match self.problem.take().filter(|(held, _)| *held == id) {
            Some((_, problem)) => problem,
            None => packed_problem::unpack(&channel.attachment(0)?)?,
        };
        Ok(&self.problem.insert((id, problem)).1)
    }

    fn attempt(
        &mut self,
        request: Request,
        channel: &dyn Channel,
        clock: Clock,
    ) -> Result<(), InputError> {
        let attached = |first| Attached { files: request.files(), first, channel };
        match &request {
            &Request::Read { ref catalogue, ref intake, problem: id } => {
                // It shares its samples with the shelf, and would keep those of a batch that is let go.
                self.problem = None;
                let Taken { catalogue, changes, stale_edits } =
                    reading::take(&mut self.shelf, &attached(0), catalogue, intake.as_ref())?;
                let Assembled { mut dataset, batches } = self.shelf.assemble(&catalogue)?;
                let stale =
                    |fault| Note::new("Your changes", format!("One no longer applies. {fault}"));
                dataset.notes.extend(stale_edits.iter().map(stale));
                let problem = dataset.problem();
                let overview = Box::new(Overview::new(&dataset, batches, problem.as_ref()));
                channel.send_with(
                    Reply::Read { catalogue, changes, overview, problem: id },
                    &mut problem.iter().flat_map(packed_problem::pack),
                );
                // A decoded one would be a second copy.
                self.problem = problem.ok().map(|problem| (id, problem));
            }
            Request::Project { catalogue, saved, link_name } => {
                reading::take(&mut self.shelf, &attached(0), catalogue, None)?;
                let dataset = self.shelf.assemble(catalogue)?.dataset;
                match link_name {
                    Some(name) => {
                        let decoder = |order, bytes| channel.decode(order, bytes);
                        channel.send(Reply::Link(link::fragment(&dataset, saved, name, &decoder)?))
                    }
                    None => send_file(channel, file::write(&dataset, saved)),
                }
            }
            Request::Example(example) => {
                send_file(channel, example.file().map_err(|error| Fault::new(error.to_string()))?)
            }
            Request::Glimpse { batch, path } => {
                channel.send(Reply::Glimpse(attached(0).glimpse(batch, path)?))
            }
            Request::Rehearse => drop(rehearse(clock)),
            Request::Run { problem, job } => {
                let problem = self.problem(*problem, channel)?;
                job::run(problem, job, clock, &mut |update| channel.send(Reply::Update(update)));
            }
            Request::Check { problem, plan, requirements, batch, catalogue } => {
                let batch = Batch {
                    answers: catalogue.rollout.answers.clone(),
                    cases: catalogue.rollout.case_column.clone(),
                    ..batch.clone()
                };
                let read = |batch: &Batch| attached(1).read(batch, false);
                let mut fresh =
                    read(&catalogue.read_as_before(&batch)).or_else(|_| read(&batch))?;
                catalogue.rename_as_own(&mut fresh);
                let problem = self.problem(*problem, channel)?;
                channel.send(Reply::Checked(check::check(problem, requirements, plan, &fresh)?));
            }
        }
        Ok(())
    }
}
