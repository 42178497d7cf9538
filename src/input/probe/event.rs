//! What one line of a probe's log says.

use crate::input::reading::sequence::Fate;

/// A target as a line names it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Host<'a> {
    pub name: Option<&'a str>,
    pub address: Option<&'a str>,
}

impl<'a> Host<'a> {
    pub fn named(name: &'a str) -> Self {
        Self { name: Some(name), address: None }
    }
}

/// A tool's own counts for a run. Some put the two on lines of their own.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Totals {
    pub sent: Option<u64>,
    pub received: Option<u64>,
    /// The first sequence number of the tool that words its totals so.
    pub base: i64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Event<'a> {
    /// A run begins, at this sequence number if its tool has them.
    Start {
        host: Host<'a>,
        base: Option<i64>,
    },
    Reply {
        host: Host<'a>,
        number: Option<i64>,
        delay: f64,
    },
    /// Any other news of a packet.
    NoDelay {
        host: Host<'a>,
        number: Option<i64>,
        fate: Fate,
    },
    /// A sentence that is not known, where a packet's line could stand.
    Doubtful,
    /// The totals that follow are this host's.
    Focus(Host<'a>),
    Totals(Host<'a>, Totals),
    LeftOut(&'static str),
    Other,
}

pub const DUPLICATES: &str = "duplicate answers";

impl<'a> Event<'a> {
    pub fn lost(host: Host<'a>, number: Option<i64>) -> Self {
        Self::NoDelay { host, number, fate: Fate::Failed }
    }
}
