use crate::input::{InputError, Overrides, Reader, Source, cautions};
use crate::model::Problem;

/// A problem that was read from files.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// What the files hold.
    pub problem: Problem,
    /// Every assumption that the reader made, in plain words.
    pub notes: Vec<String>,
    /// The notes that change what an answer means, such as that the delays are round trips.
    pub cautions: Vec<String>,
}

/// Reads files in any of the layouts of `docs/input.md` as one problem. Where one-off and recurring
/// prices meet, it still needs [`Problem::over_term`].
pub fn read(sources: Vec<Source>) -> Result<Loaded, InputError> {
    read_with(sources, |_| Overrides::default())
}

/// The same, with your word on how to read each file. `overrides` is asked with the file's path,
/// which for a member of an archive is `archive.zip/member`.
///
/// ```
/// use ddals::{Overrides, Source, Unit};
///
/// let mut overrides = Overrides::default();
/// overrides.unit = Some(Unit::S);
/// let file = Source::new("path.csv", "segment,option,cost,delay\nRadio,mmWave,9.5,0.002\n");
/// let loaded = ddals::read_with(vec![file], |_| overrides.clone())?;
/// assert_eq!(loaded.problem.segments()[0].options()[0].samples().quantile(0.5), Some(2.0));
/// # Ok::<(), ddals::InputError>(())
/// ```
pub fn read_with(
    sources: Vec<Source>,
    overrides: impl Fn(&str) -> Overrides,
) -> Result<Loaded, InputError> {
    let mut dataset = Reader { overrides: &overrides, ..Reader::default() }.read(sources)?;
    dataset.settle();
    Ok(Loaded {
        problem: dataset.problem_of_any_term()?,
        cautions: cautions(&dataset.notes),
        notes: dataset.notes.iter().map(ToString::to_string).collect(),
    })
}
