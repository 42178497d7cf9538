use yew::prelude::*;

use super::further;
use crate::project::Edit;
use crate::worker::Overview;

use crate::model::{Dependence, Goal, Requirement, Trip};
use crate::numeric::decimal;
use crate::numeric::display::exact_percent;
use crate::state::Event;
use crate::web::controls::fields::{Field, chooser};
use crate::web::controls::numbers;
use crate::web::view::View;

/// A target up to this was likely typed as a fraction.
const SUSPECT_TARGET: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
struct Preset {
    five_qi: u8,
    requirement: Requirement,
}

const fn preset(five_qi: u8, limit: f64, target: f64) -> Preset {
    Preset {
        five_qi,
        requirement: Requirement { limit, target, dependence: Dependence::Independent },
    }
}

/// The delay-critical classes of 3GPP TS 23.501, table 5.7.4-1. A late packet counts as an error.
const PRESETS: [Preset; 9] = [
    preset(82, 10.0, 0.9999),
    preset(83, 10.0, 0.9999),
    preset(84, 30.0, 0.99999),
    preset(85, 5.0, 0.99999),
    preset(86, 5.0, 0.9999),
    preset(87, 5.0, 0.999),
    preset(88, 10.0, 0.999),
    preset(89, 15.0, 0.9999),
    preset(90, 20.0, 0.9999),
];

/// A budget is one way, so a round trip may take twice as long.
fn presets_for(trip: Trip) -> [Preset; 9] {
    let crossings = if trip == Trip::Round { 2.0 } else { 1.0 };
    PRESETS
        .map(|own| preset(own.five_qi, crossings * own.requirement.limit, own.requirement.target))
}

fn presets(state: &View, requirement: Requirement, trip: Trip) -> Html {
    let all = presets_for(trip);
    let label = |requirement: Requirement| {
        let classes: Vec<String> = all
            .iter()
            .filter(|preset| preset.requirement == requirement)
            .map(|preset| preset.five_qi.to_string())
            .collect();
        (
            Some(requirement),
            format!(
                "5QI {}: {} ms{}, {}",
                classes.join(" and "),
                requirement.limit,
                trip.suffix(),
                exact_percent(requirement.target)
            ),
        )
    };
    let mut choices: Vec<_> = [(None, "Your own".to_owned())]
        .into_iter()
        .chain(all.map(|preset| label(preset.requirement)))
        .collect();
    choices.dedup();
    let choose = state.on(|chosen: Option<Requirement>| {
        Event::change(move |saved| {
            chosen.into_iter().for_each(|chosen| {
                (saved.limit_ms, saved.target) = (Some(chosen.limit), Some(chosen.target))
            })
        })
    });
    chooser("5G service", choices, &Some(requirement), choose)
}

fn hints(state: &View, asked: Requirement, trip: Trip) -> Html {
    let meant = Requirement::new(0.0, decimal::shift(asked.target, 2))
        .ok()
        .filter(|_| asked.target <= SUSPECT_TARGET);
    html! {
        <div class="hints">
            if let Some(Requirement { target, .. }) = meant {
                <p class="caution" role="alert">
                    {format!("That is {} of packets. ", exact_percent(asked.target))}
                    <button class="toggle" onclick={state.on(move |_| Event::change(move |saved| saved.target = Some(target)))}>{format!("Use {}", exact_percent(target))}</button>
                </p>
            }
            if state.work.saved.settings.goal == Goal::Confidence {
                <p class="muted">{"Under this goal, only the verdict uses the target."}</p>
            }
            if presets_for(trip).iter().any(|preset| preset.requirement == asked) {
                <p class="muted">{"A 5QI's budget covers the device to the user-plane function, so leave out any segment beyond that."}</p>
            }
        </div>
    }
}

/// Only where some price recurs.
fn term(state: &View, overview: &Overview) -> Option<Html> {
    let (months, dispatch) = (state.listing.rollout().term_months, state.dispatch.clone());
    let accept = Callback::from(move |text: String| {
        numbers::optional(&text, numbers::term)
            .map(|months| dispatch.emit(Event::edit(Edit::SetTerm(months))))
    });
    let is_needed = overview.billing.months().is_none();
    overview.billing.is_split.then(|| html! {
        <Field label="Term (months)" numeric=true eager=true optional={!is_needed} value={months.map_or(String::new(), |months| months.to_string())} {accept} />
    })
}

pub fn view(state: &View, overview: &Overview) -> Html {
    let saved = &state.work.saved;
    let (limit, target) = (saved.limit_ms, saved.target.unwrap_or(Requirement::USUAL_TARGET));
    let asked = Requirement {
        limit: limit.unwrap_or_default(),
        target,
        dependence: Dependence::Independent,
    };
    let accept_limit = state.accepting(numbers::limit, |saved, limit| saved.limit_ms = Some(limit));
    let accept_target =
        state.accepting(numbers::target, |saved, target| saved.target = Some(target));
    html! {<>
        <div class="fields requirement">
            <span>if saved.settings.goal != Goal::Delay {
                <Field label="Delay limit (ms)" numeric=true eager=true optional=true value={limit.map_or(String::new(), |limit| limit.to_string())} accept={accept_limit} />
            }</span>
            <Field label="Target confidence (%)" numeric=true eager=true value={numbers::percent_text(target)} accept={accept_target} />
            <span>{ term(state, overview) }</span>
            { presets(state, asked, overview.trip) }
        </div>
        { hints(state, asked, overview.trip) }
        { further::view(state, overview,  asked.under(saved.dependence)) }
    </>}
}
