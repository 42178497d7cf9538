use yew::prelude::*;

use super::card::card;
use super::fields::{Field, chooser, typed_limit, typed_target};
use super::{advanced, further};
use crate::analysis::assess::samples_to_show;
use crate::model::{Dependence, Goal, Requirement};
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
        let limit = typed_limit(&text)?;
        dispatch.emit(Event::change(move |saved| saved.limit_ms = Some(limit)));
        Ok(())
    });
    let target = Callback::from(move |text: String| {
        let target = typed_target(&text)?;
        also.emit(Event::change(move |saved| saved.target = Some(target)));
        Ok(())
    });
    let goal = state.work.saved.settings.goal;
    let plain = requirement.under(Dependence::Independent);
    let body = html! {<>
        <div class="fields">
            <span>if goal != Goal::Delay { <Field label="Delay limit (ms)" numeric=true eager=true value={requirement.limit.to_string()} accept={limit} /> }</span>
            <Field label="Target confidence (%)" numeric=true eager=true value={decimal::shift(requirement.target, 2).to_string()} accept={target} />
            { presets(state, plain) }
        </div>
        if goal == Goal::Confidence {
            <p class="muted">{"The search ignores the target under this goal. The verdict on new traffic is held against it."}</p>
        }
        if state.work.limit_is_suggested && goal != Goal::Delay {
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
        { further::view(state, requirement) }
        { advanced::view(state, requirement) }
    </>};
    card("requirement", "Requirement", body)
}
