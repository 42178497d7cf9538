//! The first screen.

use yew::prelude::*;

use super::stored;
use crate::state::{Event, Export, Origin};
use crate::study::examples::Example;
use crate::web::controls::fields::{Picks, file_button};
use crate::web::view::View;
use crate::web::views::data::quote_form;

pub fn view(state: &View) -> Html {
    let dropped = || state.on(|files| Event::Files(files, Origin::Dropped));
    let example = |example: Example| {
        html! {
            <button class="example" onclick={state.on(move |_| Event::Example(example))}>
                <strong>{example.title()}</strong>
                <span>{example.description()}</span>
            </button>
        }
    };
    html! {
        <section class="welcome">
            <h2>{"The cheapest path that meets your delay target"}</h2>
            <p class="lead">{"Give it delay samples and a price for each option, and it picks one option per segment, proves that nothing cheaper will do, and says how the plan will hold on new traffic."}</p>
            <div class="drop-area">
                <p class="prompt">{"Drop your measurements here"}</p>
                <p>{"CSV, Excel, ping logs, histograms, a folder or a zip. Or paste cells from a spreadsheet."}</p>
                <p class="buttons">
                    { file_button("Choose files", "primary", Picks::Files, dropped()) }
                    { file_button("Choose a folder", "", Picks::Folder, dropped()) }
                    <button onclick={state.on(|_| Event::Export(Export::Template))}>{"Download a template"}</button>
                </p>
                <p class="muted">{"Your data never leaves this browser."}</p>
            </div>
            { quote_form::view("Nothing measured yet? Start from a quote", state) }
            <h3>{"Or try a synthetic example"}</h3>
            <div class="examples">{ for Example::ALL.map(example) }</div>
            <div>{stored::view(state)}</div>
            <footer>{"ddals builds on DDALS, the published method for the chance-constrained multiple-choice knapsack problem."}</footer>
        </section>
    }
}
