//! Places in a problem, typed so that one can't stand for another.

use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

/// A segment's place in the problem, where one that is bought for each case stands once for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SegmentIndex(pub usize);

/// An option's place among all those of its segment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct OptionIndex(pub usize);

/// A case's place among the problem's. A problem that names none has just the first.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize,
)]
pub struct CaseIndex(pub usize);

/// One option of one segment.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub segment: SegmentIndex,
    pub option: OptionIndex,
}

/// A plan as the problem's options. A search's own `Plan` counts only the options left open to it.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Selection(Vec<OptionIndex>);

impl Selection {
    pub fn segments(&self) -> impl ExactSizeIterator<Item = SegmentIndex> + Clone + use<> {
        (0..self.0.len()).map(SegmentIndex)
    }

    pub fn options(&self) -> impl Iterator<Item = OptionIndex> + Clone {
        self.0.iter().copied()
    }

    /// The segments in which it takes another option than `other` does.
    pub fn changes_from(&self, other: &Self) -> impl Iterator<Item = SegmentIndex> {
        self.segments().filter(|&segment| self[segment] != other[segment])
    }
}

impl FromIterator<OptionIndex> for Selection {
    fn from_iter<I: IntoIterator<Item = OptionIndex>>(options: I) -> Self {
        Self(options.into_iter().collect())
    }
}

impl Index<SegmentIndex> for Selection {
    type Output = OptionIndex;

    fn index(&self, segment: SegmentIndex) -> &OptionIndex {
        &self.0[segment.0]
    }
}

impl IndexMut<SegmentIndex> for Selection {
    fn index_mut(&mut self, segment: SegmentIndex) -> &mut OptionIndex {
        &mut self.0[segment.0]
    }
}
