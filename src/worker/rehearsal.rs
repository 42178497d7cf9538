//! A made-up problem, read and solved before the user's own comes. A browser compiles code when it
//! first runs, and well only once it has run for a while; all workers share the result.

use super::{Overview, packed_problem};
use crate::input::decode::damaged;
use crate::input::{Overrides, Reader, Source};
use crate::job::{self, Job, Task, Update};
use crate::model::Requirement;
use crate::model::deadline::Clock;
use crate::model::settings::Settings;
use crate::study::generate::{Family, Size, World, rows_csv};

const SIZE: Size = Size { segments: 20, options: 10, samples: 500 };
/// In ms. It makes the search choose, and needs a short proof.
const LIMIT: f64 = 40.0;

/// Returns the solve's last update.
pub fn rehearse(clock: Clock) -> Option<Update> {
    let file = rows_csv(&World::random(Family::Lab, SIZE, 0).measure(SIZE.samples, 0).ok()?);
    let reader = Reader {
        overrides: &|_| Overrides::default(),
        answers: &[],
        progress: &|_| (),
        // The default would bring the decoders into this module.
        decoder: &|_, _| Err(damaged("")),
    };
    let dataset = reader.read(vec![Source::new("rehearsal.csv", file.into_bytes())]).ok()?;
    let problem = dataset.problem();
    std::hint::black_box(Overview::new(&dataset, Vec::new(), problem.as_ref()));
    let packed = packed_problem::pack(&problem.ok()?).collect::<Vec<_>>().concat();
    let job = Job::new(Requirement::new(LIMIT, 0.99).ok()?, &Settings::default(), Task::Solve);
    let mut last = None;
    job::run(&packed_problem::unpack(&packed).ok()?, &job, clock, &mut |update| {
        last = Some(update)
    });
    last
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rehearsal_runs_to_its_end() {
        assert_eq!(rehearse(&|| 0.0), Some(Update::Done { complete: true }));
    }
}
