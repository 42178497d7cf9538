use gloo::timers::callback::Timeout;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct LaterProps {
    /// From when it first appears.
    pub wait_ms: u32,
    pub children: Html,
}

/// Draws its content after a wait, so that a large page is laid out in several short steps.
#[function_component]
pub fn Later(props: &LaterProps) -> Html {
    let wait_ms = props.wait_ms;
    let is_due = use_state_eq(|| wait_ms == 0);
    let due = is_due.setter();
    use_effect_with((), move |()| {
        let timer = Timeout::new(wait_ms, move || due.set(true));
        move || drop(timer)
    });
    if *is_due { props.children.clone() } else { Html::default() }
}
