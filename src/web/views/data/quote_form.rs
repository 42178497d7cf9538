//! An option that nobody has measured, typed from its vendor's quote.

use yew::prelude::*;

use super::props::ListingProps;
use crate::input::{Fault, OptionName};
use crate::model::{Price, Quote, Samples};
use crate::project::{Delays, Edit};
use crate::state::Event;
use crate::web::controls::fields::{Field, SEGMENT_NAMES};
use crate::web::controls::numbers::{self, Parsed};
use crate::web::controls::{Fold, form, replace_question, submit_button};
use crate::web::view::View;

const PERCENTS: [f64; 5] = [50.0, 90.0, 99.0, 99.9, 99.99];

#[derive(Clone, Default)]
struct Draft {
    segment: String,
    option: String,
    cost: Option<Price>,
    constants: Quote,
    percentiles: [Option<f64>; PERCENTS.len()],
}

/// Where a field keeps its number.
type Place = Box<dyn Fn(&mut Draft) -> &mut Option<f64>>;

impl Draft {
    fn name(&self) -> OptionName {
        OptionName { segment: Some(self.segment.clone()), option: self.option.clone() }
    }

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
        Ok(Edit::Quote { of: self.name(), cost, quote })
    }
}

#[function_component]
fn Form(ListingProps { listing, dispatch }: &ListingProps) -> Html {
    let asked_about = use_state(|| None::<OptionName>);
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
    let amount = |label: String, parse: fn(&str) -> Parsed<f64>, place: Place| {
        let (value, draft) = (
            place(&mut (*draft).clone()).map_or(String::new(), |value| value.to_string()),
            draft.clone(),
        );
        let accept = Callback::from(move |text: String| {
            let mut next = (*draft).clone();
            *place(&mut next) = numbers::optional(&text, parse)?;
            draft.set(next);
            Ok(())
        });
        html! { <Field {label} {value} numeric=true optional=true {accept} /> }
    };
    let priced = draft.clone();
    let accept_price = Callback::from(move |text: String| {
        numbers::optional(&text, numbers::charge)
            .map(|cost| priced.set(Draft { cost, ..(*priced).clone() }))
    });
    let add = {
        let (draft, problem, dispatch, asked) =
            (draft.clone(), problem.setter(), dispatch.clone(), asked_about.setter());
        Callback::from(move |()| {
            asked.set(None);
            problem.set(draft.edit().err().map(|fault| fault.to_string()));
            if let Ok(edit) = draft.edit() {
                dispatch.emit(Event::edit(edit));
                draft.set(Draft { segment: draft.segment.clone(), ..Draft::default() });
            }
        })
    };
    let known = listing.known_spelling(&draft.name());
    let is_quoted = listing
        .entries()
        .iter()
        .any(|own| OptionName::from(own) == known && own.samples.is_quote());
    let (asking, leaving) = (asked_about.setter(), asked_about.setter());
    let question = (asked_about.as_ref() == Some(&known)).then(|| {
        let keep = Callback::from(move |_| leaving.set(None));
        replace_question(format!("a quote named “{}”", known.option), add.reform(drop), keep)
    });
    let must_ask = is_quoted && draft.edit().is_ok();
    let submit = move || if must_ask { asking.set(Some(known.clone())) } else { add.emit(()) };
    let percentile = |(index, percent): (usize, f64)| {
        amount(
            format!("{percent}% within (ms)"),
            numbers::limit,
            Box::new(move |draft| &mut draft.percentiles[index]),
        )
    };
    let body = html! {
        <>
            <div class="fields">
                { name("Quoted segment", Some(SEGMENT_NAMES), |draft| &mut draft.segment) }
                { name("Quoted option", None, |draft| &mut draft.option) }
                <Field label="Price" numeric=true optional=true value={draft.cost.map_or(String::new(), |cost| cost.to_string())} accept={accept_price} />
                { amount("Fixed delay (ms)".into(), numbers::limit, Box::new(|draft| &mut draft.constants.fixed_ms)) }
                { amount("Fibre (km)".into(), numbers::plain, Box::new(|draft| &mut draft.constants.fibre_km)) }
            </div>
            <div class="fields">
                { for PERCENTS.into_iter().enumerate().map(percentile) }
                { amount("All within (ms)".into(), numbers::limit, Box::new(|draft| &mut draft.constants.max_ms)) }
            </div>
            <p class="muted">{"Fill in what was quoted. The fixed delay and the fibre add to the percentiles. Packets beyond the last percentile count as lost, unless you say what all are within."}</p>
            <p class="buttons">{submit_button("Add the quote")}<span class="problem" role={problem.is_some().then_some("alert")}>{(*problem).clone()}</span></p>
            <div>{question}</div>
        </>
    };
    form("quote", submit, body)
}

pub fn view(summary: &'static str, state: &View) -> Html {
    html! { <div class="advanced"><Fold {summary}><Form listing={state.listing.clone()} dispatch={state.dispatch.clone()} /></Fold></div> }
}
