//! What must hold in any order of edits, drops, reviews, undoing, replies, saves and failures, in one
//! tab or two.

use rand::Rng;
use rand::seq::{IndexedMutRandom, IndexedRandom};

use super::host::{Host, Pending, name, path, table};
use crate::input::OptionName;
use crate::model::Goal;
use crate::numeric::random::Random;
use crate::project::{Edit, Merge};
use crate::state::*;
use crate::testing::seeded;

/// From the fields alone.
fn right_cost(state: &State) -> Option<f64> {
    let segments = state.listing.entries().chunk_by(|a, b| a.segment == b.segment);
    let plans = segments.fold(vec![[0.0, 0.0]], |plans, options| {
        let sums = plans.iter().flat_map(|[cost, delay]| {
            options.iter().map(move |option| {
                [
                    cost + option.cost.unwrap().one_off,
                    delay + option.samples.view.summary.max.unwrap(),
                ]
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
        if state.is_proven_cheapest()
            && state.has_cost_goal()
            && state.showing() == Showing::Cheapest
        {
            assert_eq!(answer.cost, right_cost(state), "seed {seed}");
        }
    }
    // Another tab may have changed it since, which this one has yet to show.
    let is_current =
        !host.pending().iter().any(|next| matches!(next, Pending::News | Pending::Storage))
            && !state.is_reading()
            && state.proposal().is_none();
    if is_current && state.keeping() == Keeping::UpToDate && !state.work.catalogue.is_empty() {
        assert!(host.works().contains(&state.work), "seed {seed}");
    }
}

fn look_around(host: &mut Host, rng: &mut Random) {
    let goal = *[Goal::Cost, Goal::Confidence, Goal::Delay].choose(rng).unwrap();
    host.send(match rng.random_range(0..6) {
        0 => Event::Stop,
        1 => Event::Resume,
        2 => Event::ShowSafe,
        3 => Event::Adopt(host.state.alternatives().next().map(|own| own.plan.clone())),
        4 => Event::Go(*Tab::ALL.choose(rng).unwrap()),
        _ => Event::change(move |saved| {
            (saved.settings.goal, saved.settings.budget) =
                (goal, (goal != Goal::Cost).then_some(99.0))
        }),
    });
}

fn give_files(host: &mut Host, rng: &mut Random, step: u32) {
    let (origin, file) =
        ([Origin::Dropped, Origin::Added].choose(rng).unwrap().clone(), format!("{step}.csv"));
    match rng.random_range(0..4) {
        0 => host.give_file(origin, &file, &table(&[&format!("Core,offer {step},2,3")])),
        1 => host.give_file(
            origin,
            &file,
            &table(&[&format!("Core,far,{},{}", step % 5, 1 + step % 7)]),
        ),
        2 => host.drop_file("bad.csv", &table(&["Core,bad,1,l.5"])),
        _ => host.give_file(Origin::Opened, &file, &path()),
    }
}

/// Returns a name that it gave, which nothing but Undo takes away.
fn act(host: &mut Host, rng: &mut Random, step: u32, may_undo: bool) -> Option<String> {
    let option = host.state.listing.entries().choose(rng).map(OptionName::from);
    let decisions = [
        Decision::Apply,
        Decision::Apply,
        Decision::Dismiss,
        Decision::Merge(Merge::Pool),
        Decision::Merge(Merge::KeepBoth),
    ];
    match (rng.random_range(0..12), option) {
        _ if host.state.proposal().is_some() && rng.random() => {
            host.send(Event::Decide(*decisions.choose(rng).unwrap()))
        }
        (0 | 1, Some(of)) => host.set_cost(of, f64::from(step) / 8.0),
        (2 | 3, Some(from)) => {
            let to = OptionName { option: format!("named {step}"), ..from.clone() };
            host.send(Event::edit(Edit::Rename { from, to: to.clone() }));
            return host
                .state
                .work
                .catalogue
                .options
                .iter()
                .any(|own| to.names(own))
                .then_some(to.option);
        }
        (4, Some(_)) => host.set_limit(f64::from(rng.random_range(2..16))),
        (5 | 6, Some(_)) => give_files(host, rng, step),
        (7 | 8, Some(_)) => look_around(host, rng),
        (9 | 10, _) if may_undo => {
            host.send(if rng.random_bool(0.7) { Event::Undo } else { Event::Redo })
        }
        _ => {
            let id = host
                .records()
                .choose(rng)
                .filter(|_| rng.random_bool(0.8))
                .map(|record| record.id.clone());
            host.send(Event::Storage(id.map_or(StorageEvent::Close, StorageEvent::Open)));
        }
    }
    None
}

#[derive(Clone, Copy, Default)]
struct Conditions {
    chance_of_failure: f64,
    may_undo: bool,
    has_second_tab: bool,
}

struct Played {
    /// At rest.
    tabs: Vec<Host>,
    names: Vec<String>,
    showed_failure: bool,
}

fn come_to_rest(host: &mut Host, seed: u64) {
    host.settle();
    while host.state.proposal().is_some() {
        host.act(Event::Decide(Decision::Apply));
    }
    host.send(Event::change(|saved| (saved.settings, saved.adopted) = Default::default()));
    host.act(Event::Resume);
    check_what_is_on_show(host, seed);
    assert!(!host.state.is_reading() && !host.state.has_unread_edits(), "seed {seed}");
    if host.state.requirement().is_some() && host.state.work.saved.target.is_none() {
        let cost =
            host.state.answer().map(|answer| answer.cost.filter(|_| answer.status.has_plan()));
        assert_eq!(cost, Some(right_cost(&host.state)), "seed {seed}");
    }
}

fn play(seed: u64, rng: &mut Random, conditions: Conditions) -> Played {
    let (mut tabs, mut names, mut showed_failure) = (vec![Host::solved()], Vec::new(), false);
    tabs.extend(conditions.has_second_tab.then(|| tabs[0].duplicate()));
    let eagerness = rng.random_range(0.03..0.5);
    for step in 0..250 {
        let host = tabs.choose_mut(rng).unwrap();
        match host.pending().choose(rng) {
            Some(&next) if rng.random_bool(conditions.chance_of_failure) => host.fail(next),
            Some(&next) if !rng.random_bool(eagerness) => host.advance(next),
            _ => names.extend(act(host, rng, step, conditions.may_undo)),
        }
        check_what_is_on_show(host, seed);
        showed_failure |= host.state.keeping() == Keeping::Failed;
    }
    tabs.iter_mut().for_each(|host| come_to_rest(host, seed));
    Played { tabs, names, showed_failure }
}

fn check_reload(mut host: Host, seed: u64) {
    host.settle();
    assert_eq!(host.state.keeping(), Keeping::UpToDate, "seed {seed}");
    let before = host.state.work.clone();
    let mut host = host.reload();
    host.settle();
    assert!(before.catalogue.is_empty() || host.state.work == before, "seed {seed}");
}

#[test]
fn every_accepted_edit_reaches_the_answer_and_the_storage_from_one_tab_or_two() {
    for (seed, mut rng) in seeded(50) {
        let conditions = Conditions { has_second_tab: seed % 2 == 0, ..Conditions::default() };
        let Played { tabs, names, .. } = play(seed, &mut rng, conditions);
        let options: Vec<_> =
            tabs[0].works().into_iter().flat_map(|work| work.catalogue.options).collect();
        let stored: Vec<_> = options
            .iter()
            .flat_map(|own| {
                own.samples.aliases.iter().map(|alias| &alias.option).chain([&own.option])
            })
            .collect();
        for name in &names {
            assert!(stored.contains(&name), "seed {seed}: {name}");
        }
        tabs.into_iter().for_each(|host| check_reload(host, seed));
    }
}

#[test]
fn undo_and_redo_leave_what_is_shown_and_what_is_stored_in_step() {
    for (seed, mut rng) in seeded(40) {
        let conditions =
            Conditions { may_undo: true, has_second_tab: seed % 2 == 0, ..Conditions::default() };
        play(seed, &mut rng, conditions).tabs.into_iter().for_each(|host| check_reload(host, seed));
    }
}

#[test]
fn crashes_and_failed_saves_never_make_the_page_say_what_is_untrue() {
    let conditions = Conditions { chance_of_failure: 0.08, may_undo: true, has_second_tab: false };
    let has_failed =
        |(seed, mut rng): (u64, Random)| play(seed, &mut rng, conditions).showed_failure;
    assert!(seeded(50).map(has_failed).filter(|&failed| failed).count() > 10);
}
