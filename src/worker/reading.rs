//! From the page's catalogue and files to a data set.

use super::{Channel, Intake, Newness, Reply};
use crate::input::{Dataset, Fault, Glimpse, InputError, Reader, Source};
use crate::project::{Batch, Catalogue, Changes, FileRef, Merge, Shelf};

/// A request's files, which are its attachments from `first` on.
pub struct Attached<'a> {
    pub files: Vec<&'a FileRef>,
    pub first: usize,
    pub channel: &'a dyn Channel,
}

impl Attached<'_> {
    fn with_reader<T>(
        &self,
        batch: &Batch,
        work: impl FnOnce(Reader, Vec<Source>) -> T,
    ) -> Result<T, Fault> {
        let channel = self.channel;
        let places: std::collections::HashMap<_, _> =
            self.files.iter().map(|file| &file.id).zip(self.first..).collect();
        let source = |file: &FileRef| {
            let bytes =
                channel.attachment(places[&file.id]).map_err(|fault| fault.in_file(&file.path))?;
            Ok::<_, Fault>(Source::new(&file.path, bytes))
        };
        let reader = Reader {
            overrides: &|path| batch.overrides_of(path),
            answers: &batch.answers,
            progress: &|share| channel.send(Reply::Reading(share)),
            decoder: &|order, bytes| channel.decode(order, bytes),
        };
        Ok(work(reader, batch.files.iter().map(source).collect::<Result<_, _>>()?))
    }

    /// `has_options` says that a price list has something to be about.
    pub fn read(&self, batch: &Batch, has_options: bool) -> Result<Dataset, InputError> {
        self.with_reader(batch, |reader, sources| reader.read_part(sources, has_options))?
    }

    pub fn glimpse(&self, batch: &Batch, path: &str) -> Result<Glimpse, Fault> {
        self.with_reader(batch, |reader, sources| reader.glimpse(sources, path))?
    }

    fn stock(&self, shelf: &mut Shelf, batch: &Batch, has_options: bool) -> Result<(), InputError> {
        shelf.stock(batch, || self.read(batch, has_options))
    }
}

/// A catalogue after an intake.
#[derive(Default)]
pub struct Taken {
    pub catalogue: Catalogue,
    /// `None` where the files are work of their own, or are no new ones.
    pub changes: Option<Changes>,
    /// Earlier edits that no longer apply.
    pub stale_edits: Vec<Fault>,
}

fn add(
    shelf: &mut Shelf,
    attached: &Attached,
    present: &Catalogue,
    batch: &Batch,
    merge: Merge,
    newness: Newness,
) -> Result<Taken, InputError> {
    let batch = &Batch { answers: present.rollout.answers.clone(), ..batch.clone() };
    let alike = present.read_as_before(batch);
    if alike != *batch && attached.stock(shelf, &alike, true).is_ok() {
        let (catalogue, changes) = present.with_batch(&alike, merge, shelf)?;
        // The same name on other options is chance, and another file's settings would misread it.
        if changes.known_options > 0 {
            let read = shelf
                .get(&alike)
                .into_iter()
                .flat_map(|read| &read.files)
                .map(|file| file.path.clone());
            let inherited =
                read.filter(|path| alike.overrides.get(path) != batch.overrides.get(path));
            let changes = Some(Changes { read_as_before: inherited.collect(), ..changes });
            return Ok(Taken { catalogue, changes, ..Taken::default() });
        }
    }
    attached.stock(shelf, batch, !present.options.is_empty())?;
    let (merged, read) =
        (present.with_batch(batch, merge, shelf), shelf.get(batch).expect("it is stocked"));
    let is_related = merged
        .as_ref()
        .is_ok_and(|(_, changes)| changes.known_options > 0 || changes.shares_segments);
    let is_path =
        read.entries.first().map(|own| &own.segment) != read.entries.last().map(|own| &own.segment);
    let is_own_work = present.is_empty()
        || match newness {
            Newness::Never => false,
            _ if read.saved.is_some() => true,
            Newness::IfUnrelated => !is_related && !read.entries.is_empty(),
            Newness::IfOtherPath => {
                !is_related
                    && is_path
                    && read.problem().is_ok()
                    && shelf.assemble(present)?.dataset.problem().is_ok()
            }
        };
    let (catalogue, changes) =
        if is_own_work { Catalogue::default().with_batch(batch, merge, shelf) } else { merged }?;
    Ok(Taken { catalogue, changes: (!is_own_work).then_some(changes), ..Taken::default() })
}

/// Leaves on the shelf all that the catalogue needs, before the intake and after it.
pub fn take(
    shelf: &mut Shelf,
    attached: &Attached,
    present: &Catalogue,
    intake: Option<&Intake>,
) -> Result<Taken, InputError> {
    let incoming = intake.map(Intake::batch);
    shelf.retain(|held| {
        present.batches.contains(held)
            || incoming.as_ref().is_some_and(|new| new.files == held.files)
    });
    present.batches.iter().try_for_each(|batch| attached.stock(shelf, batch, true))?;
    let plain = |catalogue| Taken { catalogue, ..Taken::default() };
    match intake {
        None => Ok(plain(present.clone())),
        Some(Intake::Add { batch, merge, newness }) => {
            add(shelf, attached, present, batch, *merge, *newness)
        }
        Some(Intake::Reread(batch)) => {
            attached.stock(shelf, batch, true)?;
            Ok(plain(present.with_reread(batch, shelf)?))
        }
        Some(Intake::Migrate(earlier)) => {
            attached.stock(shelf, &earlier.batch, true)?;
            let (catalogue, stale_edits) = earlier.catalogue(shelf)?;
            Ok(Taken { stale_edits, ..plain(catalogue) })
        }
    }
}
