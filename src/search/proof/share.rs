use serde::{Deserialize, Serialize};

use super::order::Choice;
use crate::numeric::random::mix;

/// One of `count` parts of a job, for threads or workers that never talk to each other.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Share {
    pub index: usize,
    pub count: usize,
}

impl Share {
    pub const WHOLE: Self = Self { index: 0, count: 1 };
}

/// Where the choices for the first levels have left the first children. That alone decides whose
/// share a plan is in, so shares agree however each of them searches.
#[derive(Clone, Copy, Default)]
pub(super) struct Departures {
    count: u32,
    hash: u64,
}

impl Departures {
    /// After one more choice, unless that leads into another share. A subtree goes to one share
    /// at `split_at` departures. Earlier nodes are few, and every share visits them.
    pub fn after(self, choice: Choice, share: Share, split_at: u32) -> Option<Self> {
        if choice.position == 0 {
            return Some(self);
        }
        let hash = mix(self.hash, (choice.depth as u64) << 32 | choice.position as u64);
        let next = Self { count: self.count + 1, hash };
        (next.count != split_at || hash % share.count as u64 == share.index as u64).then_some(next)
    }
}
