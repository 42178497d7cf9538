//! What the user is looking at. None of it is part of the work.

use crate::model::{Place, SegmentIndex};

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Tab {
    #[default]
    Plan,
    Evidence,
    Compare,
    Data,
    Method,
}

impl Tab {
    pub const ALL: [Self; 5] =
        [Self::Plan, Self::Evidence, Self::Compare, Self::Data, Self::Method];

    pub fn label(self) -> &'static str {
        ["Plan", "Evidence", "Compare", "Data", "Method"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|tab| tab.label().eq_ignore_ascii_case(name))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Exploring {
    /// Under the pointer, or with the focus.
    pub pointed: Option<Place>,
    /// Its menu is open.
    pub opened: Option<Place>,
    /// Its folded options are on show.
    pub unfolded: Option<SegmentIndex>,
}

impl Exploring {
    pub fn previewed(self) -> Option<Place> {
        self.opened.or(self.pointed)
    }

    pub(super) fn segment(self) -> Option<SegmentIndex> {
        self.previewed().map(|place| place.segment).or(self.unfolded)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub enum Printing {
    #[default]
    No,
    /// The report is printed once its figures are there.
    Preparing,
    Yes,
}
