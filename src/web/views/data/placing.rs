//! Asks which priced options each loose file's packets passed through.

use yew::prelude::*;

use crate::input::{Leg, OptionName, joined, legs};
use crate::project::{Catalogue, Delays, Edit};
use crate::state::Event;
use crate::web::controls::fields::chooser;
use crate::web::controls::once;
use crate::web::view::View;

/// Beyond these, a table of lists is no help.
const MOST_SEGMENTS: usize = 8;
const MOST_FILES: usize = 24;

#[derive(Clone, PartialEq)]
struct PricedSegment {
    name: String,
    options: Vec<String>,
}

#[derive(Properties, PartialEq)]
struct PlacingProps {
    files: Vec<OptionName>,
    segments: Vec<PricedSegment>,
    dispatch: Callback<Event>,
}

#[derive(Clone)]
struct Passage {
    file: OptionName,
    leg: Leg,
}

#[function_component]
fn Placing(PlacingProps { files, segments, dispatch }: &PlacingProps) -> Html {
    let passages = use_state(Vec::<Passage>::new);
    let leg_of = |file: &OptionName, segment: &PricedSegment| {
        passages
            .iter()
            .find(|own| own.file == *file && own.leg.segment == segment.name)
            .map(|own| own.leg.clone())
    };
    let choice = |file: &OptionName, segment: &PricedSegment| {
        let options = segment.options.iter().map(|name| (Some(name.clone()), name.clone()));
        let (all, own, name) = (passages.clone(), file.clone(), segment.name.clone());
        let choose = Callback::from(move |option: Option<String>| {
            let others =
                all.iter().filter(|other| other.file != own || other.leg.segment != name).cloned();
            let new = option.map(|option| Passage {
                file: own.clone(),
                leg: Leg { segment: name.clone(), option },
            });
            all.set(others.chain(new).collect());
        });
        let choices = [(None, "None".to_owned())].into_iter().chain(options).collect();
        chooser(&segment.name, choices, &leg_of(file, segment).map(|leg| leg.option), choose)
    };
    let row = |file: &OptionName| {
        html! {
            <div class="fields" role="group" aria-label={file.option.clone()}>
                <strong class="file">{&file.option}</strong>{ for segments.iter().map(|segment| choice(file, segment)) }
            </div>
        }
    };
    let edit = |file: &OptionName| {
        let path: Vec<Leg> = segments.iter().filter_map(|segment| leg_of(file, segment)).collect();
        (!path.is_empty()).then(|| Edit::Rename { from: file.clone(), to: joined(&path) })
    };
    let edits: Vec<Edit> = files.iter().filter_map(edit).collect();
    html! {
        <div class="placing on-screen" data-testid="placing">
            <p>{"What did each file's packets pass through? Choose all that they did, so that nothing counts twice."}</p>
            <div>{ for files.iter().map(row) }</div>
            <button class="primary" disabled={edits.is_empty()} onclick={once(dispatch.reform(move |_| Event::Edit(edits.clone())))}>{"Place them on the path"}</button>
        </div>
    }
}

fn priced_segments(catalogue: &Catalogue) -> Vec<PricedSegment> {
    let segments = catalogue.options.chunk_by(|a, b| a.segment == b.segment).filter_map(|rows| {
        let is_priced = rows.iter().any(|own| own.cost.is_some())
            || catalogue.rollout.has_case_prices(&rows[0].segment);
        let mut options: Vec<String> = rows.iter().map(|own| own.option.clone()).collect();
        options.dedup();
        Some(PricedSegment { name: rows[0].segment.clone().filter(|_| is_priced)?, options })
    });
    segments.collect()
}

pub fn view(state: &View) -> Option<Html> {
    let catalogue = &state.work.catalogue;
    let segments =
        Some(priced_segments(catalogue)).filter(|all| (2..=MOST_SEGMENTS).contains(&all.len()))?;
    let is_unplaced = |OptionName { segment, option }: &OptionName| {
        legs(segment.as_deref(), option).is_none()
            && segments.iter().all(|own| Some(&own.name) != segment.as_ref())
    };
    let measured =
        catalogue.options.iter().filter(|own| own.cost.is_none() && !own.samples.is_empty());
    let mut files: Vec<OptionName> = measured.map(OptionName::from).filter(is_unplaced).collect();
    files.dedup();
    files.truncate(MOST_FILES);
    (!files.is_empty())
        .then(|| html! { <Placing {files} {segments} dispatch={state.dispatch.clone()} /> })
}
