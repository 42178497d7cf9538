//! Segments that were measured together.
//!
//! They keep their options and prices, and have no delays. Those stand in a further segment after
//! all the stated ones, which costs nothing and has an option for each combination of theirs.

use serde::{Deserialize, Serialize};

use super::{OptionIndex, SegmentIndex, Selection};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Member {
    pub segment: SegmentIndex,
    pub options: usize,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Span {
    /// The one that holds the delays.
    pub segment: SegmentIndex,
    /// Its options count through theirs, the last one's fastest.
    pub members: Vec<Member>,
}

impl Span {
    pub fn combinations(&self) -> usize {
        self.members.iter().map(|member| member.options).product()
    }

    pub fn covers(&self, segment: SegmentIndex) -> bool {
        self.members.iter().any(|member| member.segment == segment)
    }

    /// What a combination takes in the member at this place.
    pub fn part(&self, combination: OptionIndex, place: usize) -> OptionIndex {
        let later: usize = self.members[place + 1..].iter().map(|member| member.options).product();
        OptionIndex(combination.0 / later % self.members[place].options)
    }

    pub fn combination(&self, plan: &Selection) -> OptionIndex {
        let step = |count, member: &Member| count * member.options + plan[member.segment].0;
        OptionIndex(self.members.iter().fold(0, step))
    }

    /// With the combinations that the plan's options in the `stated` segments lead to.
    pub fn complete(spans: &[Self], plan: &Selection, stated: usize) -> Selection {
        plan.options().take(stated).chain(spans.iter().map(|span| span.combination(plan))).collect()
    }
}
