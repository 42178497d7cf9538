use super::reading::Reading;
use super::rehearsal::rehearse;
use super::{Channel, Overview, ProblemId, Reply, Request, check, packed_problem};
use crate::input::{Fault, InputError, project};
use crate::job;
use crate::model::Problem;
use crate::model::deadline::Clock;
use crate::project::link;

/// Answers one request after another.
#[derive(Default)]
pub struct Server {
    reading: Reading,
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
        match request {
            Request::Read { data, dropped, problem: id } => {
                let (data, dataset) = match dropped {
                    Some(dropped) => self.reading.after_drop(data, &dropped, channel)?,
                    None => {
                        self.reading.edited(&data, 0, channel).map(|dataset| (data, dataset))?
                    }
                };
                let problem = dataset.problem();
                channel.send_with(
                    Reply::Read {
                        data,
                        overview: Overview::new(&dataset, problem.as_ref()),
                        problem: id,
                    },
                    &mut problem.iter().flat_map(packed_problem::pack),
                );
                // It shares its samples with the data set, where a decoded one would be a second copy.
                self.problem = problem.ok().map(|problem| (id, problem));
            }
            Request::Project { data, saved, as_link } => {
                let dataset = self.reading.edited(&data, 0, channel)?;
                if as_link {
                    channel.send(Reply::Link(link::fragment(&dataset, &saved)));
                } else {
                    send_file(channel, project::write(&dataset, &saved));
                }
            }
            Request::Example(example) => {
                send_file(channel, example.file().map_err(|error| Fault::new(error.to_string()))?)
            }
            Request::Rehearse => drop(rehearse(clock)),
            Request::Run { problem, job } => {
                let problem = self.problem(problem, channel)?;
                job::run(problem, &job, clock, &mut |update| channel.send(Reply::Update(update)));
            }
            Request::Check { problem, plan, requirements, data } => {
                let problem = self.problem(problem, channel)?;
                channel.send(Reply::Checked(check::check(
                    problem,
                    &requirements,
                    &plan,
                    &data,
                    channel,
                )?));
            }
        }
        Ok(())
    }
}
