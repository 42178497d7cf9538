use yew::prelude::*;

use super::advanced;
use super::card::card;
use super::fields::{Field, chooser, typed_number};
use crate::analysis::assess::samples_to_show;
use crate::model::{Dependence, Requirement};
use crate::numeric::decimal;
use crate::numeric::display::{counted, exact_percent, grouped};
use crate::state::Event;
use crate::web::view::View;
use crate::worker::Overview;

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

fn presets(state: &View, requirement: Requirement) -> Html {
    let label = |requirement: Requirement| {
        let classes: Vec<String> = PRESETS
            .iter()
            .filter(|preset| preset.requirement == requirement)
            .map(|preset| preset.five_qi.to_string())
            .collect();
        (
            Some(requirement),
            format!(
                "5QI {}: {} ms, {}",
                classes.join(" and "),
                requirement.limit,
                exact_percent(requirement.target)
            ),
        )
    };
    let mut choices: Vec<_> = [(None, "Your own".to_owned())]
        .into_iter()
        .chain(PRESETS.map(|preset| label(preset.requirement)))
        .collect();
    choices.dedup();
    let choose = state.on(|chosen: Option<Requirement>| {
        Event::change(move |saved| {
            chosen.into_iter().for_each(|chosen| {
                (saved.limit_ms, saved.target) = (Some(chosen.limit), Some(chosen.target))
            })
        })
    });
    chooser("5G service preset", choices, &Some(requirement), choose)
}

fn dependence(state: &View, current: Dependence) -> Html {
    let choices = [
        (Dependence::Independent, "Slow down independently"),
        (Dependence::Any, "May slow down together"),
    ];
    let choose = state.on(|chosen| Event::change(move |saved| saved.dependence = chosen));
    html! {
        <details class="advanced">
            <summary>{ if current.is_independent() { "More requirements" } else { "More requirements: segments may slow down together" } }</summary>
            <div class="fields">{ chooser("Segments", choices.map(|(value, label)| (value, label.to_owned())).into(), &current, choose) }</div>
            <p class="muted">{"Segments that share load or weather slow down together. Allow for that, and the plan keeps its target however their delays coincide, usually at a higher cost."}</p>
        </details>
    }
}

fn scarcity(overview: &Overview, requirement: Requirement) -> Option<String> {
    let (needed, fewest) = (
        samples_to_show(requirement.allowed().value)?,
        overview.options().filter_map(|option| option.samples).min()?,
    );
    let target = exact_percent(requirement.target);
    (fewest < needed).then(|| format!("Too few samples to support {target}: that takes at least {} per option, and some have only {}.", grouped(needed), counted(fewest, "sample")))
}

pub fn view(state: &View, overview: &Overview, requirement: Requirement) -> Html {
    let (dispatch, also) = (state.dispatch.clone(), state.dispatch.clone());
    let limit = Callback::from(move |text: String| {
        let limit = typed_number(&text)
            .filter(|&limit| Requirement::new(limit, 1.0).is_ok())
            .ok_or("Type a delay in ms, such as 20 or 7.5.")?;
        dispatch.emit(Event::change(move |saved| saved.limit_ms = Some(limit)));
        Ok(())
    });
    let target = Callback::from(move |text: String| {
        let target = typed_number(&text)
            .map(|percent| decimal::shift(percent, -2))
            .filter(|&target| Requirement::new(0.0, target).is_ok());
        let target = target.ok_or("Type a percentage up to 99.99999, or 100.")?;
        also.emit(Event::change(move |saved| saved.target = Some(target)));
        Ok(())
    });
    let plain = requirement.under(Dependence::Independent);
    let body = html! {<>
        <div class="fields">
            <Field label="Delay limit (ms)" numeric=true eager=true value={requirement.limit.to_string()} accept={limit} />
            <Field label="Target confidence (%)" numeric=true eager=true value={decimal::shift(requirement.target, 2).to_string()} accept={target} />
            { presets(state, plain) }
        </div>
        if state.work.limit_is_suggested {
            <p class="muted">{"This limit is a first guess, between what the fastest and the cheapest options need. Type your own."}</p>
        }
        if state.work.is_example {
            <p class="muted">{"This example is synthetic: its samples were generated, not measured."}</p>
        }
        if PRESETS.iter().any(|preset| preset.requirement == plain) {
            <p class="muted">{"A 5QI's budget covers the device to the user-plane function, so leave out any segment beyond that."}</p>
        }
        if let Some(warning) = scarcity(overview, requirement) {
            <p class="caution" data-testid="scarcity">{warning}</p>
        }
        { dependence(state, requirement.dependence) }
        { advanced::view(state, requirement) }
    </>};
    card("requirement", "Requirement", body)
}
