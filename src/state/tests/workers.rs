//! When the workers are set to work.

use super::host::{Host, Pending, path, table};
use crate::state::*;

#[test]
fn a_worker_that_fails_before_its_first_order_is_replaced_without_a_word() {
    let mut host = Host::new();
    host.fail(Pending::Worker(WorkerKey { role: Role::Reader, generation: 0 }));
    assert_eq!(host.state.notice, None);
    host.drop_file("path.csv", &path());
    host.settle();
    assert!(host.cost().is_some());
}

#[test]
fn on_two_cores_a_large_answer_is_drawn_before_its_frontier_starts() {
    let row = |index: u32| format!("S{},o{index},{},{}", index % 2, 300 - index, 1 + index / 50);
    let rows: Vec<String> = (0..210).map(row).collect();
    let mut host = Host::new();
    host.drop_file("large.csv", &table(&rows.iter().map(String::as_str).collect::<Vec<_>>()));
    while let Some(next) = host.pending().into_iter().find(|next| *next != Pending::Timer) {
        host.advance(next);
    }
    assert!(host.cost().is_some() && host.state.results.frontier.is_empty());
    assert!(host.state.is_on(|purpose| *purpose == Purpose::Frontier));
    host.settle();
    assert!(!host.state.results.frontier.is_empty() && host.state.purposes().next().is_none());
}
