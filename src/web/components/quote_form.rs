//! An option that nobody has measured, typed from its vendor's quote.

use yew::prelude::*;

use super::fields::{Field, SEGMENT_NAMES, typed_amount};
use super::fold::Fold;
use crate::input::{Edit, Fault, OptionName};
use crate::model::{Quote, Samples};
use crate::state::Event;

const PERCENTS: [f64; 5] = [50.0, 90.0, 99.0, 99.9, 99.99];

#[derive(Clone, Default)]
struct Draft {
    segment: String,
    option: String,
    cost: Option<f64>,
    constants: Quote,
    percentiles: [Option<f64>; PERCENTS.len()],
}

/// Where a field keeps its number.
type Place = Box<dyn Fn(&mut Draft) -> &mut Option<f64>>;

impl Draft {
    fn edit(&self) -> Result<Edit, Fault> {
        let cost =
            self.cost.filter(|_| !self.segment.trim().is_empty() && !self.option.trim().is_empty());
        let cost = cost.ok_or(Fault::new("Type a segment, a name and a price."))?;
        let quoted = PERCENTS
            .into_iter()
            .zip(self.percentiles)
            .filter_map(|(percent, ms)| Some((percent, ms?)));
        let quote = quoted.fold(self.constants.clone(), |quote, (percent, ms)| {
            quote.with_percentile(percent, ms)
        });
        Samples::quoted(quote.clone())?;
        Ok(Edit::Quote {
            of: OptionName { segment: Some(self.segment.clone()), option: self.option.clone() },
            cost,
            quote,
        })
    }
}

#[derive(Properties, PartialEq)]
struct FormProps {
    dispatch: Callback<Event>,
}

#[function_component]
fn Form(FormProps { dispatch }: &FormProps) -> Html {
    let (draft, problem) = (use_state(Draft::default), use_state(|| None::<String>));
    let name = |label: &'static str,
                suggestions: Option<&'static str>,
                place: fn(&mut Draft) -> &mut String| {
        let (value, draft) = (place(&mut (*draft).clone()).clone(), draft.clone());
        let accept = Callback::from(move |text: String| {
            let mut next = (*draft).clone();
            *place(&mut next) = text;
            draft.set(next);
            Ok(())
        });
        html! { <Field {label} {value} {suggestions} optional=true {accept} /> }
    };
    let amount = |label: String, place: Place| {
        let (value, draft) = (
            place(&mut (*draft).clone()).map_or(String::new(), |value| value.to_string()),
            draft.clone(),
        );
        let accept = Callback::from(move |text: String| {
            let mut next = (*draft).clone();
            *place(&mut next) = typed_amount(&text)?;
            draft.set(next);
            Ok(())
        });
        html! { <Field {label} {value} numeric=true optional=true {accept} /> }
    };
    let form = use_node_ref();
    let add = {
        let (draft, problem, dispatch, form) =
            (draft.clone(), problem.clone(), dispatch.clone(), form.clone());
        move |_| {
            let unread = form
                .cast::<web_sys::Element>()
                .and_then(|form| form.query_selector("[aria-invalid]").ok()?);
            match draft.edit() {
                _ if unread.is_some() => {
                    problem.set(Some("Correct the marked field first.".into()))
                }
                Err(fault) => problem.set(Some(fault.to_string())),
                Ok(edit) => {
                    dispatch.emit(Event::edit(edit));
                    draft.set(Draft { segment: draft.segment.clone(), ..Draft::default() });
                    problem.set(None);
                }
            }
        }
    };
    let percentile = |(index, percent): (usize, f64)| {
        amount(
            format!("{percent}% within (ms)"),
            Box::new(move |draft| &mut draft.percentiles[index]),
        )
    };
    html! {
        <div ref={form}>
            <div class="fields">
                { name("Quoted segment", Some(SEGMENT_NAMES), |draft| &mut draft.segment) }
                { name("Quoted option", None, |draft| &mut draft.option) }
                { amount("Price".into(), Box::new(|draft| &mut draft.cost)) }
                { amount("Fixed delay (ms)".into(), Box::new(|draft| &mut draft.constants.fixed_ms)) }
                { amount("Fibre (km)".into(), Box::new(|draft| &mut draft.constants.fibre_km)) }
            </div>
            <div class="fields">
                { for PERCENTS.into_iter().enumerate().map(percentile) }
                { amount("All within (ms)".into(), Box::new(|draft| &mut draft.constants.max_ms)) }
            </div>
            <p class="muted">{"Fill in what was quoted. The fixed delay and the fibre add to the percentiles. Packets beyond the last percentile count as lost, unless you say what all are within."}</p>
            <p class="buttons"><button onclick={add}>{"Add the quote"}</button><span class="problem" role={problem.is_some().then_some("alert")}>{(*problem).clone()}</span></p>
        </div>
    }
}

pub fn view(summary: &'static str, dispatch: &Callback<Event>) -> Html {
    html! { <div class="advanced"><Fold {summary}><Form dispatch={dispatch.clone()} /></Fold></div> }
}
