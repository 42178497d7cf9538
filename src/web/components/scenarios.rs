//! Plans that are kept under names, side by side.

use yew::prelude::*;

use super::card::card;
use super::fields::Field;
use super::new_traffic::badge;
use crate::input::Scenario;
use crate::numeric::display::{confidence, estimate, money};
use crate::report::Names;
use crate::report::conditions::{self, Terms};
use crate::state::{Event, Review};
use crate::web::view::View;
use crate::worker::Overview;

#[derive(Properties, PartialEq)]
struct KeepProps {
    /// For when none is typed.
    usual_name: String,
    has_plan: bool,
    dispatch: Callback<Event>,
}

#[function_component]
fn Keep(props: &KeepProps) -> Html {
    let name = use_state(String::new);
    let (typed, cleared, dispatch) = (name.clone(), name.clone(), props.dispatch.clone());
    let accept = Callback::from(move |text: String| {
        typed.set(text.trim().into());
        Ok(())
    });
    let chosen = if name.is_empty() { props.usual_name.clone() } else { (*name).clone() };
    let keep = move |_| {
        dispatch.emit(Event::KeepScenario(chosen.clone()));
        cleared.set(String::new());
    };
    html! {
        <div class="fields in-a-row on-screen">
            <Field label="Scenario name" optional=true value={(*name).clone()} {accept} />
            <button disabled={!props.has_plan} onclick={keep}>{"Keep this plan"}</button>
        </div>
    }
}

fn lines(all: impl Iterator<Item = String>) -> Html {
    all.map(|line| html! { <div>{line}</div> }).collect()
}

fn terms<'a>(scenario: &'a Scenario, overview: &'a Overview) -> Option<Terms<'a>> {
    Some(Terms {
        main: scenario.requirement().ok()?,
        settings: &scenario.settings,
        rules: &overview.rules,
    })
}

fn asked(terms: Terms) -> Html {
    let together =
        (!terms.main.dependence.is_independent()).then(|| "Under any dependence".to_owned());
    lines(
        terms
            .figures()
            .chain(together)
            .chain(terms.settings.constraints.iter().map(conditions::constraint)),
    )
}

fn on_samples(terms: Terms, Review { certified, .. }: &Review) -> Html {
    let main = crate::model::Requirement {
        limit: certified.delay.unwrap_or(terms.main.limit),
        ..terms.main
    };
    let standings = [&certified.main].into_iter().chain(&certified.also);
    let reached =
        [&main].into_iter().chain(&terms.settings.also).zip(standings).map(|(asked, standing)| {
            format!(
                "{} within {} ms",
                confidence(standing.assured(main.dependence), asked.target),
                asked.limit
            )
        });
    html! {<>{lines(reached)}if let Some(unmet) = certified.unmet { <div class="miss">{format!("It {}", terms.failure(unmet))}</div> }</>}
}

fn table(state: &View, overview: &Overview) -> Html {
    let all = &state.work.saved.scenarios;
    let row = |title: &str, cell: &dyn Fn(&Scenario) -> Option<Html>| {
        html! { <tr><th scope="row">{title}</th>{ for all.iter().map(|scenario| html! { <td class="text">{cell(scenario)}</td> }) }</tr> }
    };
    let figures = |scenario: &Scenario| match (overview.plan_of(scenario), state.review(scenario)) {
        (None, _) => Some(html! { <span class="miss">{"Its plan no longer fits the data"}</span> }),
        (_, None) => Some(html! { "…" }),
        (_, Some(review)) => Some(on_samples(terms(scenario, overview)?, review)),
    };
    let later = |scenario: &Scenario| {
        let found = state.review(scenario)?.assessment.as_ref()?;
        Some(
            html! {<>{badge(found.verdict)}<div>{format!("About {}", estimate(found.confidence))}</div></>},
        )
    };
    let plans: Vec<_> = all
        .iter()
        .map(|scenario| overview.plan_of(scenario).map(|plan| overview.picks(&plan)))
        .collect();
    let segment = |(index, name): (usize, &String)| {
        let options: Vec<_> =
            plans.iter().map(|plan| plan.as_ref().map(|picks| &picks[index])).collect();
        let differs = options.iter().any(|pick| *pick != options[0]);
        let cell = |pick: &Option<&crate::report::Pick>| html! { <td class="text">{pick.map(|pick| pick.option.clone())}if pick.is_some_and(|pick| pick.quoted) { <small>{" quoted"}</small> }</td> };
        html! { <tr class={differs.then_some("current")}><th scope="row">{name}</th>{ for options.iter().map(cell) }</tr> }
    };
    let heading = |(index, Scenario { name, .. }): (usize, &Scenario)| {
        let gone = name.clone();
        let remove = state.on(move |_| {
            let gone = gone.clone();
            Event::change(move |saved| saved.scenarios.retain(|scenario| scenario.name != gone))
        });
        html! {
            <th scope="col" class="text"><strong>{name}</strong><div class="buttons">
                <button class="toggle" aria-label={format!("Show the scenario {name}")} onclick={state.on(move |_| Event::OpenScenario(index))}>{"Show"}</button>
                <button class="toggle" aria-label={format!("Remove the scenario {name}")} onclick={remove}>{"Remove"}</button>
            </div></th>
        }
    };
    html! {
        <div class="scroller" tabindex="0" role="group" aria-label="Scenarios side by side"><table class="scenarios" data-testid="scenarios">
            <caption>{"On today's data and prices. Shaded segments differ."}</caption>
            <thead><tr><td />{ for all.iter().enumerate().map(heading) }</tr></thead>
            <tbody>
                { row("Asked for", &|scenario| terms(scenario, overview).map(asked)) }
                { row("Cost", &|scenario| Some(html! { <strong>{money(state.review(scenario)?.certified.cost)}</strong> })) }
                { row("On the samples", &figures) }
                { row("On new traffic", &later) }
                { for overview.segments.iter().filter_map(|segment| segment.name.as_ref()).enumerate().map(segment) }
            </tbody>
        </table></div>
    }
}

pub fn view(state: &View, overview: &Overview) -> Html {
    let all = &state.work.saved.scenarios;
    let mut names = (1..).map(|number| format!("Scenario {number}"));
    let usual_name =
        names.find(|name| all.iter().all(|scenario| scenario.name != *name)).unwrap_or_default();
    let body = html! {<>
        <Keep {usual_name} has_plan={state.shown().is_some()} dispatch={state.dispatch.clone()} />
        if all.is_empty() {
            <p class="muted on-screen">{"Keep a plan with its requirements, to compare it with others."}</p>
        } else {
            { table(state, overview) }
        }
    </>};
    card("scenarios", "Scenarios", body)
}
