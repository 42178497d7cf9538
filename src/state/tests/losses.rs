//! Orders of events in which typing is easily lost.

use super::host::{Host, Pending, name, path, table};
use crate::input::OptionName;
use crate::project::Edit;
use crate::state::*;
use crate::study::examples::Example;

fn rows(host: &Host) -> Vec<Vec<u32>> {
    host.state.listing.groups().iter().map(|group| group.rows.clone()).collect()
}

#[test]
fn rows_stay_put_while_one_is_edited() {
    let mut host = Host::new();
    for file in ["a.txt", "b.txt"] {
        host.drop_file(file, "1\n2\n");
        host.settle();
    }
    let before = rows(&host);
    host.send(Event::Editing(true));
    host.send(Event::edit(Edit::assignment(
        OptionName { segment: None, option: "a".into() },
        "Radio".into(),
    )));
    host.settle();
    assert_eq!(rows(&host), before);
    host.set_cost(name("Radio", "a"), 5.0);
    host.send(Event::Editing(false));
    host.settle();
    assert_eq!((rows(&host).len(), host.cost_of(&name("Radio", "a"))), (2, Some(5.0)));
}

#[test]
fn a_file_and_an_edit_both_count_whichever_comes_first() {
    let add =
        |host: &mut Host| host.give_file(Origin::Added, "more.csv", &table(&["Core,new,2,1"]));
    let edit = |host: &mut Host| host.set_cost(name("Radio", "slow"), 5.0);
    for [first, second] in [[add, edit], [edit, add]] {
        let mut host = Host::solved();
        first(&mut host);
        second(&mut host);
        assert_eq!(host.cost(), None);
        host.settle();
        assert_eq!(host.cost(), Some(7.0));
        assert_eq!(host.state.answer().unwrap().plan[1].option, "new");
    }
}

#[test]
fn an_edit_outlasts_leaving_at_once_and_stays_with_its_own_work() {
    let other = |host: &mut Host| host.give_file(Origin::Opened, "other.csv", &path());
    let close = |host: &mut Host| host.send(Event::Storage(StorageEvent::Close));
    for leave in [other, close] {
        let mut host = Host::solved();
        let id = host.state.work.id.clone();
        host.set_cost(name("Radio", "slow"), 5.0);
        leave(&mut host);
        host.settle();
        assert_ne!(host.cost_of(&name("Radio", "slow")), Some(5.0));
        host.send(Event::Storage(StorageEvent::Open(id)));
        host.settle();
        assert_eq!(host.cost(), Some(8.0));
    }
}

#[test]
fn an_edit_outlasts_a_reload_at_once() {
    let mut host = Host::solved();
    host.set_cost(name("Radio", "slow"), 5.0);
    assert!(host.state.has_unsaved_work());
    let mut host = host.reload();
    host.settle();
    assert_eq!((host.cost(), host.state.keeping()), (Some(8.0), Keeping::UpToDate));
}

#[test]
fn a_limit_typed_while_a_file_replaces_an_example_stands() {
    let mut host = Host::new();
    host.send(Event::Example(Example::PaperSmall));
    while host.state.overview().is_none() {
        host.advance(host.pending()[0]);
    }
    host.drop_file("path.csv", &path());
    host.set_limit(3.5);
    host.settle();
    assert_eq!((host.state.work.saved.limit_ms, host.cost()), (Some(3.5), Some(12.0)));
}

#[test]
fn a_dropped_row_adds_its_option() {
    let mut host = Host::solved();
    host.drop_file("offer.csv", &table(&["Core,new,2,1"]));
    host.settle();
    assert_eq!((host.state.listing.entries().len(), host.cost()), (5, Some(6.0)));
}

#[test]
fn a_failed_save_is_never_up_to_date() {
    let mut host = Host::solved();
    host.set_limit(20.0);
    host.fail(Pending::Storage);
    host.settle();
    assert_eq!((host.state.keeping(), host.state.has_unsaved_work()), (Keeping::Failed, true));
    host.set_limit(21.0);
    host.settle();
    assert_eq!((host.state.keeping(), host.state.has_unsaved_work()), (Keeping::UpToDate, false));
}
