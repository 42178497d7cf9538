//! What is still open at a node of the tree. Every change can be undone.

use super::order::{Choice, Order};

struct Slot {
    is_open: Vec<bool>,
    left: usize,
    taken: Option<usize>,
}

enum Change {
    Closed(Choice),
    Taken { depth: usize },
}

/// A moment to go back to.
#[derive(Clone, Copy)]
pub struct Mark(usize);

pub struct Choices<'a> {
    order: &'a Order,
    slots: Vec<Slot>,
    changes: Vec<Change>,
}

impl<'a> Choices<'a> {
    pub fn new(order: &'a Order) -> Self {
        let slots = order.levels.iter().map(|level| {
            let is_open: Vec<bool> = level.children.iter().map(|child| child.is_open).collect();
            Slot { left: is_open.iter().filter(|&&own| own).count(), is_open, taken: None }
        });
        Self { order, slots: slots.collect(), changes: Vec::new() }
    }

    /// The positions that a level may still take, rising.
    pub fn open(&self, depth: usize) -> impl Iterator<Item = usize> + Clone {
        let Slot { is_open, taken, .. } = &self.slots[depth];
        taken.map_or(0..is_open.len(), |own| own..own + 1).filter(|&position| is_open[position])
    }

    /// The position that a level must take, if it has just one left.
    pub fn forced(&self, depth: usize) -> Option<usize> {
        let slot = &self.slots[depth];
        slot.taken.or_else(|| self.open(depth).next().filter(|_| slot.left == 1))
    }

    /// Returns whether its level still has a choice.
    pub fn close(&mut self, choice: Choice) -> bool {
        let slot = &mut self.slots[choice.depth];
        if std::mem::take(&mut slot.is_open[choice.position]) {
            slot.left -= 1;
            self.changes.push(Change::Closed(choice));
        }
        slot.left > 0 && slot.taken != Some(choice.position)
    }

    /// Closes what the choice bars, and its mirror images. Returns whether any plan is left.
    pub fn take(&mut self, Choice { depth, position }: Choice) -> bool {
        let (slot, levels) = (&mut self.slots[depth], &self.order.levels);
        if slot.taken.is_some() || !slot.is_open[position] {
            return slot.taken == Some(position);
        }
        slot.taken = Some(position);
        self.changes.push(Change::Taken { depth });
        let child = &levels[depth].children[position];
        let mirrored = levels[depth].twin.into_iter().flat_map(|depth| {
            let earlier =
                levels[depth].children.iter().enumerate().filter(|own| own.1.item < child.item);
            earlier.map(move |(position, _)| Choice { depth, position })
        });
        child.bars.iter().copied().chain(mirrored).all(|barred| self.close(barred))
    }

    /// Each level's position, once all are taken.
    pub fn positions(&self) -> impl Iterator<Item = usize> {
        self.slots.iter().map(|slot| slot.taken.unwrap_or(0))
    }

    pub fn mark(&self) -> Mark {
        Mark(self.changes.len())
    }

    pub fn undo(&mut self, Mark(kept): Mark) {
        for change in self.changes.drain(kept..) {
            match change {
                Change::Taken { depth } => self.slots[depth].taken = None,
                Change::Closed(Choice { depth, position }) => {
                    self.slots[depth].is_open[position] = true;
                    self.slots[depth].left += 1;
                }
            }
        }
    }
}
