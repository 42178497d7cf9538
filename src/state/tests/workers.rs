//! When the workers are set to work.

use super::host::{Host, Pending, path};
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
fn only_what_the_open_view_shows_is_worked_out() {
    let mut host = Host::solved();
    let has = |state: &State| {
        let prices = state.answer().unwrap().prices;
        [
            state.time_split().is_some(),
            state.detail().is_some(),
            !state.results.frontier.points.is_empty() && !prices.is_empty(),
            !state.results.trace.is_empty(),
        ]
    };
    assert_eq!(has(&host.state), [true, false, false, false]);
    for (index, tab) in [Tab::Evidence, Tab::Compare, Tab::Method].into_iter().enumerate() {
        host.send(Event::Go(tab));
        host.settle();
        assert_eq!(has(&host.state), [0, 1, 2, 3].map(|part| part <= index + 1), "{tab:?}");
    }
}

#[test]
fn leaving_a_view_ends_its_work_and_returning_finishes_it() {
    let mut host = Host::solved();
    host.send(Event::Go(Tab::Compare));
    while !host.state.is_on(|purpose| *purpose == Purpose::Frontier) {
        host.advance(host.pending()[0]);
    }
    host.send(Event::Go(Tab::Plan));
    assert!(!host.state.is_on(|purpose| *purpose == Purpose::Frontier));
    host.settle();
    host.send(Event::Go(Tab::Compare));
    host.settle();
    assert_eq!(host.state.results.frontier.ends, [true, true]);
}

#[test]
fn a_rehearsal_starts_only_on_an_empty_page_and_gives_way_to_data() {
    let is_rehearsing = |host: &Host| host.state.is_on(|purpose| *purpose == Purpose::Rehearse);
    let mut idle = Host::new();
    idle.advance(Pending::Timer);
    assert!(is_rehearsing(&idle));
    idle.drop_file("path.csv", &path());
    assert!(!is_rehearsing(&idle));

    let mut busy = Host::new();
    busy.drop_file("path.csv", &path());
    busy.advance(Pending::Timer);
    assert!(!is_rehearsing(&busy));
}
