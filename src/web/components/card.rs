use yew::prelude::*;

/// A titled part of the page.
pub fn card(id: &'static str, title: &str, body: Html) -> Html {
    html! {
        <section class="card" {id} aria-labelledby={format!("{id}-title")}>
            <h2 id={format!("{id}-title")}>{title}</h2>
            {body}
        </section>
    }
}
