//! One file whose reading the user is looking at, and trying out.

use super::worker_queue::Order;
use super::{Purpose, State};
use crate::input::{Glimpse, Overrides};
use crate::project::{Batch, FileRef};
use crate::worker::{Reply, Request};

/// A way to read a file that is yet to be applied.
#[derive(Clone, PartialEq)]
pub struct Tryout {
    pub batch: String,
    pub path: String,
    pub overrides: Overrides,
}

pub struct Questioning {
    pub tryout: Tryout,
    /// It differs from how the file was last read.
    pub is_changed: bool,
    /// It may be the last tryout's.
    pub glimpse: Option<Glimpse>,
}

impl State {
    fn batch_in_question(&self, id: &str) -> Option<&Batch> {
        let mut refused = self.refusals.iter().filter_map(|own| own.trial.as_ref()?.batch());
        refused.rfind(|own| own.id == id).or_else(|| self.adjusted(id))
    }

    pub(super) fn try_out(&mut self, tryout: Option<Tryout>) {
        let before = self.questioning.take();
        let Some((batch, tryout)) =
            tryout.and_then(|own| Some((self.batch_in_question(&own.batch)?, own)))
        else {
            return;
        };
        let Tryout { path, overrides, .. } = tryout.clone();
        let is_changed = overrides != batch.overrides_of(&path);
        let holds_it = |file: &&FileRef| path.starts_with(file.path.trim_end_matches(".gz"));
        let files = batch.files.iter().filter(holds_it).cloned().collect();
        let mut batch = Batch {
            answers: self.work.catalogue.rollout.answers.clone(),
            ..Batch::new(batch.id.clone(), files)
        };
        batch.overrule(path.clone(), overrides);
        let request = Request::Glimpse { batch, path };
        let attachments = self.attachments(&request);
        self.pool.reader.push(Order { purpose: Purpose::Glimpse, request, attachments });
        let is_same_file = |own: &Questioning| {
            (&own.tryout.batch, &own.tryout.path) == (&tryout.batch, &tryout.path)
        };
        self.questioning = Some(Questioning {
            glimpse: before.filter(is_same_file).and_then(|own| own.glimpse),
            is_changed,
            tryout,
        });
    }

    /// Shows the first file that the latest refusal is about.
    pub(super) fn question_refused_file(&mut self) {
        let tryout = self.refusals.last().and_then(|refusal| {
            let batch = refusal.trial.as_ref()?.batch()?;
            let path = refusal
                .error
                .faults
                .iter()
                .filter(|own| own.question.is_some())
                .find_map(|own| own.file.clone())?;
            Some(Tryout { batch: batch.id.clone(), overrides: batch.overrides_of(&path), path })
        });
        self.try_out(tryout);
    }

    pub(super) fn hear_glimpse(&mut self, reply: Reply) {
        match (reply, &mut self.questioning) {
            (Reply::Glimpse(glimpse), Some(own)) => own.glimpse = Some(glimpse),
            (Reply::Refused(_), own) => *own = None,
            _ => {}
        }
    }

    /// `None` once its file is gone.
    pub fn questioning(&self) -> Option<&Questioning> {
        self.questioning.as_ref().filter(|own| self.batch_in_question(&own.tryout.batch).is_some())
    }
}
