//! The works that Undo and Redo lead to. They hold no samples, and so are kept whole.

use super::Work;

const UNDO_STEPS: usize = 100;

#[derive(Default)]
pub struct History {
    pub past: Vec<Work>,
    pub future: Vec<Work>,
}

impl History {
    /// For a work that a change has just replaced.
    pub fn remember(&mut self, work: Work) {
        self.future.clear();
        if !work.catalogue.is_empty() {
            self.past.push(work);
            self.past.drain(..self.past.len().saturating_sub(UNDO_STEPS));
        }
    }

    pub fn undo(&mut self, present: &Work) -> Option<Work> {
        self.past.pop().inspect(|_| self.future.push(present.clone()))
    }

    pub fn redo(&mut self, present: &Work) -> Option<Work> {
        self.future.pop().inspect(|_| self.past.push(present.clone()))
    }

    pub fn works(&mut self) -> impl Iterator<Item = &mut Work> {
        self.past.iter_mut().chain(&mut self.future)
    }
}
