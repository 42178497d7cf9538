//! What must hold in any order of edits, drops, replies, saves, failures and crashes.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::host::{Host, name, path, table};
use crate::input::{Edit, OptionName};
use crate::numeric::random::Random;
use crate::project::Work;
use crate::state::*;
use crate::testing::seeded;

/// From the fields alone.
fn right_cost(state: &State) -> Option<f64> {
    let segments = state.listing.entries().chunk_by(|a, b| a.segment == b.segment);
    let plans = segments.fold(vec![[0.0, 0.0]], |plans, options| {
        let sums = plans.iter().flat_map(|[cost, delay]| {
            options.iter().map(move |option| {
                [cost + option.cost.unwrap(), delay + option.samples.view.summary.median.unwrap()]
            })
        });
        sums.collect()
    });
    let fitting = plans.iter().filter(|[_, delay]| Some(*delay) <= state.work.saved.limit_ms);
    fitting.map(|[cost, _]| *cost).reduce(f64::min)
}

fn check_what_is_on_show(host: &Host, seed: u64) {
    let state = &host.state;
    if let Some(answer) = state.answer() {
        for pick in &answer.plan {
            assert_eq!(
                host.cost_of(&name(&pick.segment, &pick.option)),
                Some(pick.cost),
                "seed {seed}"
            );
        }
        if state.is_proven_cheapest() {
            assert_eq!(answer.cost, right_cost(state), "seed {seed}");
        }
    }
    if state.keeping() == Keeping::UpToDate && !state.work.data.is_empty() {
        assert!(host.storage.works().any(|work| work == state.work), "seed {seed}");
    }
}

/// Returns an edit that was accepted, if it made one.
fn act(host: &mut Host, rng: &mut Random, step: u32) -> Option<Edit> {
    let option = host.state.listing.names().choose(rng).cloned();
    match (rng.random_range(0..9), option) {
        (0..3, Some(of)) => {
            let edit = Edit::SetCost { of, cost: f64::from(step) / 8.0 };
            host.send(Event::edit(edit.clone()));
            return Some(edit);
        }
        (3, Some(from)) => {
            let to = OptionName { option: format!("named {step}"), ..from.clone() };
            let edit = Edit::Rename { from, to };
            host.send(Event::edit(edit.clone()));
            return Some(edit);
        }
        (4, Some(_)) => host.set_limit(f64::from(rng.random_range(2..16))),
        (5, Some(_)) => {
            let origin = [Origin::Dropped, Origin::Added].choose(rng).unwrap().clone();
            host.give_file(
                origin,
                &format!("offer {step}.csv"),
                &table(&[&format!("Core,offer {step},2,3")]),
            );
        }
        (6, _) => host.drop_file("bad.csv", &table(&["Core,bad,1,l.5"])),
        (7, _) => {
            let id = host
                .storage
                .records
                .choose(rng)
                .filter(|_| rng.random())
                .map(|record| record.id.clone());
            host.send(Event::Storage(id.map_or(StorageEvent::Close, StorageEvent::Open)));
        }
        _ => host.drop_file(&format!("path {step}.csv"), &path()),
    }
    None
}

struct Played {
    /// At rest.
    host: Host,
    /// Those that were accepted.
    edits: Vec<Edit>,
    showed_failure: bool,
}

fn play(seed: u64, rng: &mut Random, chance_of_failure: f64) -> Played {
    let (mut host, mut edits, mut showed_failure) = (Host::solved(), Vec::new(), false);
    let eagerness = rng.random_range(0.03..0.5);
    for step in 0..150 {
        match host.pending().choose(rng) {
            Some(&next) if rng.random_bool(chance_of_failure) => host.fail(next),
            Some(&next) if !rng.random_bool(eagerness) => host.advance(next),
            _ => edits.extend(act(&mut host, rng, step)),
        }
        check_what_is_on_show(&host, seed);
        showed_failure |= host.state.keeping() == Keeping::Failed;
    }
    host.send(Event::Resume);
    host.settle();
    check_what_is_on_show(&host, seed);
    assert!(!host.state.is_reading() && !host.state.has_unread_edits(), "seed {seed}");
    if host.state.requirement().is_some() {
        assert_eq!(
            host.state.answer().map(|answer| answer.cost.filter(|_| answer.status.has_plan())),
            Some(right_cost(&host.state)),
            "seed {seed}"
        );
    }
    Played { host, edits, showed_failure }
}

#[test]
fn every_accepted_edit_reaches_the_answer_and_the_storage() {
    for (seed, mut rng) in seeded(50) {
        let Played { host, edits, .. } = play(seed, &mut rng, 0.0);
        let works: Vec<Work> = host.storage.works().collect();
        for edit in &edits {
            assert!(
                works.iter().any(|work| work.data.edits.contains(edit)),
                "seed {seed}: {edit:?}"
            );
        }
        assert_eq!(host.state.keeping(), Keeping::UpToDate, "seed {seed}");
        let before = host.cost();
        let mut host = host.reload();
        host.settle();
        assert_eq!(host.cost(), before, "seed {seed}");
    }
}

#[test]
fn crashes_and_failed_saves_never_make_the_page_say_what_is_untrue() {
    let has_failed = |(seed, mut rng): (u64, Random)| play(seed, &mut rng, 0.08).showed_failure;
    assert!(seeded(50).map(has_failed).filter(|&failed| failed).count() > 10);
}
