use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct FoldProps {
    pub summary: AttrValue,
    pub children: Html,
}

/// Draws its content only while open, since that may be a chart or thousands of files.
#[function_component]
pub fn Fold(props: &FoldProps) -> Html {
    let is_open = use_state(|| false);
    let toggled = is_open.clone();
    html! {
        <details ontoggle={move |_| toggled.set(!*toggled)}>
            <summary>{&props.summary}</summary>
            if *is_open { {props.children.clone()} }
        </details>
    }
}
