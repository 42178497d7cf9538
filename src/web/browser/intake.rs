//! Files from a drop, a file chooser or the clipboard.

use gloo::events::{EventListener, EventListenerOptions};
use gloo::utils::window;
use js_sys::{Array, Function, Promise, Reflect};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::{
    Blob, ClipboardEvent, DataTransfer, DragEvent, Element, Event, FileList,
    FileSystemDirectoryEntry, FileSystemEntry, FileSystemFileEntry, Response,
};
use yew::Callback;

use crate::input::{self, Fault, InputError, natural_order};
use crate::numeric::order::SharedSort;
use crate::state::{Arrival, Attachment, Incoming};
use crate::web::wire;

#[derive(Clone, PartialEq)]
pub struct Chosen {
    pub path: String,
    pub blob: Blob,
}

fn unreadable(error: JsValue) -> InputError {
    Fault::new(format!(
        "The browser could not read that ({}). Choose it again.",
        wire::describe(&error)
    ))
    .into()
}

pub fn listed(files: Option<FileList>) -> Vec<Chosen> {
    let files =
        files.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index)));
    let incoming = |file: web_sys::File| {
        let relative = Reflect::get(&file, &"webkitRelativePath".into())
            .ok()
            .and_then(|path| path.as_string());
        Chosen {
            path: relative.filter(|path| !path.is_empty()).unwrap_or(file.name()),
            blob: file.into(),
        }
    };
    files.map(incoming).collect()
}

/// Copies the files, so that later changes on disk don't spoil them.
pub async fn secured(files: Vec<Chosen>) -> Arrival {
    let incoming = |Chosen { path, blob }| Incoming { path, bytes: Attachment::new(blob) };
    copied(files).await.map_or_else(Arrival::Failed, |files| {
        Arrival::Files(files.into_iter().map(incoming).collect())
    })
}

async fn copied(mut files: Vec<Chosen>) -> Result<Vec<Chosen>, InputError> {
    files.retain(|file| !file.path.split('/').skip(1).any(|part| part.starts_with('.')));
    if files.is_empty() {
        return Err(Fault::new("That folder is empty.").into());
    }
    input::check_size(files.iter().map(|file| file.blob.size() as u64).sum())?;
    if files.iter().any(|file| file.path.contains('/')) {
        files.sort_short_by(|a, b| natural_order(&a.path, &b.path));
    }
    for file in &mut files {
        let copy = Response::new_with_opt_readable_stream(Some(&file.blob.stream()))
            .and_then(|response| response.blob());
        file.blob =
            JsFuture::from(copy.map_err(unreadable)?).await.map_err(unreadable)?.unchecked_into();
    }
    Ok(files)
}

async fn called_back(mut call: impl FnMut(&Function, &Function)) -> Result<JsValue, JsValue> {
    JsFuture::from(Promise::new(&mut |resolve, reject| call(&resolve, &reject))).await
}

async fn walk(mut entries: Vec<FileSystemEntry>) -> Result<Vec<Chosen>, JsValue> {
    let mut files = Vec::new();
    entries.reverse();
    while let Some(entry) = entries.pop() {
        if entry.is_file() {
            let file = called_back(|done, failed| {
                entry
                    .unchecked_ref::<FileSystemFileEntry>()
                    .file_with_callback_and_callback(done, failed)
            });
            files.push(Chosen {
                path: entry.full_path().trim_start_matches('/').into(),
                blob: file.await?.unchecked_into(),
            });
            continue;
        }
        // A folder's entries come in batches, until one is empty.
        let reader = entry.unchecked_ref::<FileSystemDirectoryEntry>().create_reader();
        loop {
            let batch = called_back(|done, failed| {
                drop(reader.read_entries_with_callback_and_callback(done, failed))
            });
            let batch: Array = batch.await?.unchecked_into();
            if batch.length() == 0 {
                break;
            }
            entries.extend(
                batch
                    .iter()
                    .map(JsCast::unchecked_into::<FileSystemEntry>)
                    .filter(|entry| !entry.name().starts_with('.')),
            );
        }
    }
    Ok(files)
}

/// A transfer can be read only during its event, so this takes what it needs at once.
fn receive(transfer: &DataTransfer, prefers_text: bool, arrived: &Callback<Arrival>) {
    let items = transfer.items();
    let entries: Vec<FileSystemEntry> = (0..items.length())
        .filter_map(|index| items.get(index)?.webkit_get_as_entry().ok()?)
        .collect();
    let mut files = listed(transfer.files());
    // Spreadsheets put a picture of the cells beside their text.
    let text = transfer.get_data("text/plain").unwrap_or_default();
    if !text.trim().is_empty() && (files.is_empty() || prefers_text && text.contains(['\t', '\n']))
    {
        let name = format!("Pasted cells {}", js_sys::Date::new_0().to_locale_time_string("en-GB"));
        files = wire::blob([text], "")
            .into_iter()
            .map(|blob| Chosen { path: name.clone(), blob })
            .collect();
    } else if files.is_empty() {
        return;
    }
    leave_field();
    arrived.emit(Arrival::Coming);
    let arrived = arrived.clone();
    spawn_local(async move {
        let files = if entries.iter().any(FileSystemEntry::is_directory) {
            walk(entries).await.map_err(unreadable)
        } else {
            Ok(files)
        };
        arrived.emit(match files {
            Ok(files) => secured(files).await,
            Err(error) => Arrival::Failed(error),
        });
    });
}

/// That makes it report what was typed, before its work is left.
pub fn leave_field() {
    let active = gloo::utils::document().active_element();
    if let Some(field) =
        active.and_then(|active| active.dyn_into::<web_sys::HtmlInputElement>().ok())
    {
        let _ = field.blur();
    }
}

fn is_in_field(event: &Event) -> bool {
    event
        .target()
        .and_then(|target| target.dyn_into::<Element>().ok())
        .is_some_and(|element| element.tag_name() == "INPUT")
}

/// Makes the whole window take drops and pastes. `hovering` hears when files are dragged over it.
pub fn listen(arrived: Callback<Arrival>, hovering: Callback<bool>) -> Vec<EventListener> {
    let on = |name: &'static str, handle: Box<dyn Fn(&Event)>| {
        EventListener::new_with_options(
            &window(),
            name,
            EventListenerOptions::enable_prevent_default(),
            handle,
        )
    };
    let carried_files = |event: &Event| {
        let transfer = event.unchecked_ref::<DragEvent>().data_transfer();
        transfer.filter(|transfer| transfer.types().includes(&"Files".into(), 0))
    };
    let (over, left, pasted) = (hovering.clone(), hovering.clone(), arrived.clone());
    vec![
        on(
            "dragover",
            Box::new(move |event| {
                if carried_files(event).is_some() {
                    event.prevent_default();
                    over.emit(true);
                }
            }),
        ),
        on(
            "dragleave",
            Box::new(move |event| {
                if event.unchecked_ref::<DragEvent>().related_target().is_none() {
                    left.emit(false);
                }
            }),
        ),
        on(
            "drop",
            Box::new(move |event| {
                hovering.emit(false);
                if let Some(transfer) = carried_files(event) {
                    event.prevent_default();
                    receive(&transfer, false, &arrived);
                }
            }),
        ),
        on(
            "paste",
            Box::new(move |event| {
                if let Some(transfer) = event
                    .unchecked_ref::<ClipboardEvent>()
                    .clipboard_data()
                    .filter(|_| !is_in_field(event))
                {
                    event.prevent_default();
                    receive(&transfer, true, &pasted);
                }
            }),
        ),
    ]
}
