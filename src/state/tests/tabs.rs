//! One stored record for each piece of work, whichever tabs have it open.

use super::host::{Host, name};
use crate::state::*;

fn titles(host: &Host) -> Vec<String> {
    host.records().into_iter().map(|record| record.title).collect()
}

#[test]
fn work_that_is_opened_again_is_the_same_work_under_the_name_it_was_given() {
    let mut host = Host::solved();
    host.act(Event::Rename(" Plant 4 ".into()));
    for limit in [20.0, 30.0] {
        host = host.duplicate();
        host.set_limit(limit);
        host.settle();
    }
    assert_eq!(
        (titles(&host), host.works()[0].saved.limit_ms),
        (vec!["Plant 4".into()], Some(30.0))
    );
}

#[test]
fn two_tabs_stay_in_step() {
    let mut first = Host::solved();
    let mut second = first.duplicate();
    second.set_cost(name("Radio", "slow"), 5.0);
    second.settle();
    first.settle();
    first.set_cost(name("Core", "near"), 4.0);
    first.settle();
    second.settle();
    assert_eq!((first.cost(), second.cost(), first.records().len()), (Some(9.0), Some(9.0), 1));
}

#[test]
fn changes_in_two_tabs_at_once_are_both_kept() {
    let mut first = Host::solved();
    let mut second = first.duplicate();
    first.set_cost(name("Radio", "slow"), 5.0);
    second.set_cost(name("Radio", "slow"), 6.0);
    first.settle();
    second.settle();
    first.settle();
    assert_eq!((first.cost(), second.cost()), (Some(8.0), Some(9.0)));
    assert_eq!(titles(&first), ["path.csv (2)", "path.csv"]);
    assert!(second.state.notice.unwrap().contains("path.csv (2)"));
}

#[test]
fn a_deletion_is_told_to_the_tab_that_has_the_work_and_can_be_undone() {
    let mut first = Host::solved();
    let mut second = first.duplicate();
    second.act(Event::Storage(StorageEvent::Close));
    second.act(Event::Storage(StorageEvent::Remove(first.state.work.id.clone())));
    first.settle();
    assert_eq!((first.state.keeping(), first.state.has_unsaved_work()), (Keeping::Deleted, true));
    second.act(Event::Storage(StorageEvent::Restore));
    first.settle();
    assert_eq!(
        (first.state.keeping(), first.works()),
        (Keeping::UpToDate, vec![first.state.work.clone()])
    );
}
