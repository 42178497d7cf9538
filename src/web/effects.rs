//! Carries out what the state asks for.

use gloo::timers::callback::Timeout;
use gloo::utils::window;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use yew::Callback;

use super::browser::{address, download, intake, storage, tab};
use super::wire;
use super::workers::Workers;
use crate::state::{
    Arrival, Effect, Errand, ErrandDone, Event, Files, Origin, Remembered, Sharing, StorageEvent,
};

/// Whether the address has a project.
async fn open_link(dispatch: &Callback<Event>) -> bool {
    let arrival = match address::linked_project().await {
        Some(Ok(file)) => intake::secured(vec![file]).await,
        Some(Err(fault)) => Arrival::Failed(fault.into()),
        None => return false,
    };
    dispatch.emit(Event::Files(arrival, Origin::Link));
    true
}

/// Ends the saves that a reload or a closing cut short, and returns what this tab had open.
async fn recover() -> Option<Remembered> {
    let mut remembered = tab::remembered();
    for mut journal in tab::journals() {
        for draft in std::mem::take(&mut journal.drafts) {
            let was_open = remembered == Some(Remembered::Work(draft.record.id.clone()));
            if let Ok(ErrandDone::Saved(saved, _)) =
                storage::run(Errand::Save(draft, Files::new())).await
                && was_open
            {
                remembered = Some(Remembered::Work(saved.id));
            }
        }
        journal.remove();
    }
    remembered
}

async fn find_first_work(dispatch: Callback<Event>) {
    let tell = |event| dispatch.emit(Event::Storage(event));
    let remembered = recover().await;
    let is_linked = open_link(&dispatch).await;
    let records = storage::list().await;
    let first = Remembered::first_work(remembered.as_ref(), records.as_deref().unwrap_or_default());
    let first = first.filter(|_| !is_linked).cloned();
    tell(StorageEvent::Listed(records));
    if let Some(record) = first {
        match storage::bundle(record.clone()).await {
            Ok(bundle) => tell(StorageEvent::Found(bundle)),
            Err(failure) => dispatch.emit(Event::Notify(format!(
                "“{}” could not be opened from the browser's storage: {failure}.",
                record.title
            ))),
        }
    }
    tell(StorageEvent::Started);
}

async fn share(url: String, dispatch: Callback<Event>) {
    dispatch.emit(Event::Shared(Sharing::Ready { url: url.clone(), copied: false }));
    if address::copy(&url).await {
        dispatch.emit(Event::Shared(Sharing::Ready { url, copied: true }));
    }
}

pub fn run(effect: Effect, workers: &mut Workers, dispatch: Callback<Event>) {
    let handed_over = |outcome: Result<(), JsValue>| {
        if let Err(error) = outcome {
            dispatch.emit(Event::Notify(format!(
                "The file could not be saved: {}.",
                wire::describe(&error)
            )));
        }
    };
    match effect {
        Effect::Worker(key, order) => workers.obey(key, order, &dispatch),
        Effect::Wait(timer) => drop(
            Timeout::new(timer.milliseconds(), move || dispatch.emit(Event::Elapsed(timer)))
                .forget(),
        ),
        Effect::FindFirstWork => spawn_local(find_first_work(dispatch)),
        Effect::OpenLink => spawn_local(async move {
            if !open_link(&dispatch).await {
                dispatch.emit(Event::Storage(StorageEvent::LinkLeft));
            }
        }),
        Effect::ForgetLink => address::forget_link(),
        Effect::Storage(errand) => spawn_local(async move {
            dispatch.emit(Event::Storage(StorageEvent::Done(storage::run(errand).await)))
        }),
        Effect::Journal(drafts) => tab::write_journal(&drafts),
        Effect::Remember(work) => tab::remember(&work),

        Effect::DownloadText { name, media_type, text } => {
            handed_over(download::text(&name, media_type, &text))
        }
        Effect::DownloadFile { name, file } => handed_over(download::blob(&name, file.get())),
        Effect::ShareLink(fragment) => spawn_local(share(address::bare() + &fragment, dispatch)),
        Effect::Print => _ = Timeout::new(0, || _ = window().print()).forget(),
        Effect::NoteTab { tab, is_step } => address::note_tab(tab, is_step),
    }
}
