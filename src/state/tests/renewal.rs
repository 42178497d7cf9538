//! New measurements and prices on a work that has some.

use super::host::{Host, name, path, table};
use crate::project::{Edit, Merge};
use crate::state::*;
use crate::study::examples::Example;

const APPLY: Decision = Decision::Apply;

fn offered(host: &mut Host, file: &str, text: &str) -> Vec<String> {
    host.drop_file(file, text);
    host.settle();
    let changes = &host.state.proposal().expect("a review").changes;
    changes.options.iter().map(|own| own.change.to_string()).collect()
}

fn samples_of(host: &Host, option: &str) -> Option<u64> {
    host.state.overview()?.options().find(|own| own.option == option)?.samples
}

#[test]
fn new_samples_change_nothing_until_they_are_applied_and_then_the_old_plan_is_judged() {
    let mut host = Host::solved();
    let changes = offered(&mut host, "week 2.csv", &table(&["Radio,slow,4,12"]));
    assert!(changes[0].starts_with("Replaced"), "{changes:?}");
    assert_eq!((host.cost(), host.state.keeping()), (Some(7.0), Keeping::UpToDate));
    let verdict = host.state.forecast_of_chosen().unwrap().how_it_holds();
    assert!(verdict.contains("no longer holds"), "{verdict}");
    assert_eq!(host.state.forecast_of_best().unwrap().cost, Some(10.0));

    host.act(Event::Decide(APPLY));
    assert_eq!((host.cost(), host.state.listing.entries().len()), (Some(10.0), 4));
    assert_eq!(host.state.earlier_plan().unwrap().how_it_holds(), verdict);
    host.act(Event::Undo);
    assert_eq!((host.cost(), host.state.recap.is_none()), (Some(7.0), true));
    host.act(Event::Redo);
    assert_eq!((host.cost(), host.records().len()), (Some(10.0), 1));
}

#[test]
fn a_plan_that_survives_new_samples_is_said_to_hold() {
    let mut host = Host::solved();
    offered(&mut host, "slow.txt", "rtt\n7\n7.5\n");
    assert!(host.state.new_cautions()[0].contains("round trips"));
    host.act(Event::Decide(APPLY));
    let verdict = host.state.earlier_plan().unwrap().how_it_holds();
    assert!(verdict.starts_with("Your plan still holds: it now costs 7.00"), "{verdict}");
}

#[test]
fn samples_are_replaced_pooled_or_kept_apart_by_choice() {
    for (merge, counts) in [
        (Merge::Replace, [Some(2), None]),
        (Merge::Pool, [Some(3), None]),
        (Merge::KeepBoth, [Some(1), Some(2)]),
    ] {
        let mut host = Host::solved();
        offered(&mut host, "slow.txt", "7\n7.5\n");
        host.act(Event::Decide(Decision::Merge(merge)));
        assert_eq!(samples_of(&host, "slow"), Some(1));
        host.act(Event::Decide(APPLY));
        assert_eq!(["slow", "slow (2)"].map(|option| samples_of(&host, option)), counts);
    }
}

#[test]
fn a_review_follows_an_edit_that_is_made_while_it_is_open() {
    let mut host = Host::solved();
    offered(&mut host, "prices.csv", "segment,option,cost\nRadio,slow,6\n");
    host.set_cost(name("Radio", "slow"), 5.0);
    host.settle();
    let change = host.state.proposal().unwrap().changes.options[0].change;
    assert_eq!((change.to_string().as_str(), host.cost()), ("Price from 5.00 to 6.00", Some(8.0)));
    host.act(Event::Decide(APPLY));
    assert_eq!(host.cost(), Some(9.0));
}

#[test]
fn a_review_can_be_dismissed_or_opened_as_work_of_its_own() {
    let mut host = Host::solved();
    let (before, dearer) = (host.state.work.clone(), path().replace("slow,4", "slow,5"));
    offered(&mut host, "next.csv", &dearer);
    host.act(Event::Decide(Decision::Dismiss));
    assert!(host.state.work == before && host.state.proposal().is_none());
    offered(&mut host, "next.csv", &dearer);
    host.act(Event::Decide(Decision::OpenAsNewWork));
    assert_eq!((host.cost(), host.works()[1].clone()), (Some(8.0), before));
}

#[test]
fn a_removed_option_comes_back_with_new_samples() {
    let mut host = Host::solved();
    host.act(Event::edit(Edit::Remove { option: name("Radio", "slow") }));
    assert_eq!(host.state.listing.removal.as_ref().unwrap().label, "slow");
    host.drop_file("again.csv", &table(&["Radio,slow,3,8"]));
    host.settle();
    assert_eq!(host.cost(), Some(6.0));
}

#[test]
fn names_and_prices_outlast_their_measurements() {
    let mut host = Host::solved();
    host.act(Event::edit(Edit::Rename { from: name("Radio", "slow"), to: name("Radio", "Basic") }));
    let batch = host.state.work.catalogue.batches[0].id.clone();
    host.act(Event::RemoveFile { batch, path: "path.csv".into() });
    assert_eq!(host.cost(), None);
    host.drop_file("week 2.csv", "segment,option,delay_ms\nRadio,slow,7\nCore,near,1\n");
    host.settle();
    let answer = host.state.answer().unwrap();
    assert_eq!((answer.cost, answer.plan[0].option.as_str()), (Some(7.0), "Basic"));
}

#[test]
fn a_question_outlasts_other_files() {
    let mut host = Host::solved();
    host.drop_file("both.csv", "segment,option,cost,latency_up,latency_down\nCore,new,0,1,9\n");
    host.settle();
    host.drop_file("bad.csv", &table(&["Core,bad,1,l.5"]));
    host.drop_file("offer.csv", &table(&["Radio,offer,3,8"]));
    host.settle();
    let asking = &host.state.refusals[0];
    let Remedy { batch, path, overrides, .. } = asking.remedies(&asking.error.faults[0]).remove(0);
    host.act(Event::Overrule { batch, path, overrides });
    assert_eq!(host.cost(), Some(3.0));
}

#[test]
fn an_example_is_kept_only_if_it_holds_something_of_the_users() {
    for (keeps_scenario, count) in [(false, 1), (true, 2)] {
        let mut host = Host::new();
        host.act(Event::Example(Example::PaperSmall));
        if keeps_scenario {
            host.act(Event::KeepScenario("Mine".into()));
        }
        host.give_file(Origin::Opened, "path.csv", &path());
        host.settle();
        assert_eq!(host.records().len(), count);
    }
}
