//! Work and its files in IndexedDB.
//!
//! Files are stored apart from records, once, so that a change of settings rewrites only the record.

use std::collections::HashMap;

use idb::{
    Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Query, Transaction,
    TransactionMode,
};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::Blob;

use super::tab;
use crate::numeric::order::SharedSort;
use crate::project::StoredWork;
use crate::state::{
    Attachment, Bundle, Draft, Errand, ErrandDone, Files, StorageFailure as Failure,
};

const RECORDS: &str = "work";
const FILES: &str = "files";

impl From<idb::Error> for Failure {
    fn from(error: idb::Error) -> Self {
        match format!("{error:?}") {
            text if text.contains("Quota") => Self::Full,
            text if text.contains("VersionError") => Self::Newer,
            _ => Self::Blocked,
        }
    }
}

struct Session {
    database: Database,
    transaction: Transaction,
    records: ObjectStore,
    files: ObjectStore,
}

impl Session {
    async fn begin(mode: TransactionMode) -> Result<Self, Failure> {
        let mut request = Factory::new()?.open(&tab::site_name(), Some(1))?;
        request.on_upgrade_needed(|event| {
            for name in [RECORDS, FILES] {
                let _ = event.database().and_then(|database| {
                    database.create_object_store(name, ObjectStoreParams::new())
                });
            }
        });
        let database = request.await?;
        let transaction = database.transaction(&[RECORDS, FILES], mode)?;
        Ok(Self {
            records: transaction.object_store(RECORDS)?,
            files: transaction.object_store(FILES)?,
            database,
            transaction,
        })
    }

    /// Newest first.
    async fn all(&self) -> Result<Vec<StoredWork>, Failure> {
        let texts = self.records.get_all(None, None)?.await?;
        let mut records: Vec<StoredWork> =
            texts.iter().filter_map(|text| serde_json::from_str(&text.as_string()?).ok()).collect();
        records.sort_by_number(|record| -record.saved_at);
        Ok(records)
    }

    /// Drops the files that no record names, and returns the records.
    async fn commit(self) -> Result<Vec<StoredWork>, Failure> {
        let records = self.all().await?;
        let is_named = |key: &JsValue| {
            records
                .iter()
                .flat_map(|record| &record.file_ids)
                .any(|id| key.as_string().as_ref() == Some(id))
        };
        // A record that can't be read may name any file.
        if records.len() == self.records.count(None)?.await? as usize {
            for key in
                self.files.get_all_keys(None, None)?.await?.into_iter().filter(|key| !is_named(key))
            {
                self.files.delete(Query::Key(key))?;
            }
        }
        let outcome = self.transaction.await;
        self.database.close();
        outcome?
            .is_committed()
            .then_some(records)
            .inspect(|_| tab::announce_change())
            .ok_or(Failure::Full)
    }
}

pub async fn list() -> Result<Vec<StoredWork>, Failure> {
    let session = Session::begin(TransactionMode::ReadOnly).await?;
    session.database.close();
    session.all().await
}

/// A file is stored as a blob, or as a buffer.
fn as_blob(value: JsValue) -> Option<Blob> {
    value
        .dyn_into()
        .or_else(|buffer| Blob::new_with_buffer_source_sequence(&js_sys::Array::of1(&buffer)))
        .ok()
}

pub async fn bundle(record: StoredWork) -> Result<Bundle, Failure> {
    let (session, mut files) = (Session::begin(TransactionMode::ReadOnly).await?, Files::new());
    session.database.close();
    for id in &record.file_ids {
        let blob = session.files.get(JsValue::from(id))?.await?.and_then(as_blob);
        files.insert(id.clone(), Attachment::new(blob.ok_or(Failure::Gone)?));
    }
    Ok(Bundle { record, files })
}

async fn open(id: &str) -> Result<Bundle, Failure> {
    bundle(list().await?.into_iter().find(|record| record.id == id).ok_or(Failure::Gone)?).await
}

/// `files` may lack those that are stored already.
async fn write(
    Draft { record, seen }: Draft,
    files: &HashMap<&String, JsValue>,
) -> Result<ErrandDone, Failure> {
    let session = Session::begin(TransactionMode::ReadWrite).await?;
    let mut record = record.placed(&seen, &session.all().await?);
    record.saved_at = js_sys::Date::now();
    let held = session.files.get_all_keys(None, None)?.await?;
    for id in record.file_ids.iter().filter(|id| !held.contains(&JsValue::from(*id))) {
        session.files.put(files.get(id).ok_or(Failure::Gone)?, Some(&id.into()))?;
    }
    let text = serde_json::to_string(&record).expect("plain data always serialises");
    session.records.put(&text.into(), Some(&record.id.as_str().into()))?.await?;
    Ok(ErrandDone::Saved(record, session.commit().await?))
}

/// Blobs need no copy in memory, but WebKit's private mode takes only buffers.
async fn save(draft: Draft, files: &Files) -> Result<ErrandDone, Failure> {
    let blobs = files.iter().map(|(id, file)| (id, file.get::<Blob>()));
    let outcome =
        write(draft.clone(), &blobs.clone().map(|(id, blob)| (id, blob.into())).collect()).await;
    if outcome.is_ok() || files.is_empty() {
        return outcome;
    }
    let mut buffers = HashMap::new();
    for (id, blob) in blobs {
        buffers.insert(id, JsFuture::from(blob.array_buffer()).await.map_err(|_| Failure::Gone)?);
    }
    write(draft, &buffers).await
}

/// Removes one record, or with `None` everything.
async fn remove(id: Option<&str>) -> Result<Vec<StoredWork>, Failure> {
    let session = Session::begin(TransactionMode::ReadWrite).await?;
    match id {
        Some(id) => session.records.delete(Query::Key(id.into()))?.await?,
        None => session.records.clear()?.await?,
    }
    session.commit().await
}

pub async fn run(errand: Errand) -> Result<ErrandDone, Failure> {
    Ok(match errand {
        Errand::Save(draft, files) => save(draft, &files).await?,
        Errand::List => ErrandDone::Listed(list().await?),
        Errand::Open(id) | Errand::Follow(id) => ErrandDone::Opened(open(&id).await?),
        Errand::Remove(id) => ErrandDone::Removed(open(&id).await.ok(), remove(Some(&id)).await?),
        Errand::Discard(id) => ErrandDone::Listed(remove(Some(&id)).await?),
        Errand::RemoveAll => ErrandDone::Listed(remove(None).await?),
    })
}

/// Without it a browser may clear the storage when it is short of room. It may say no.
pub async fn ask_for_persistence() -> bool {
    let manager = gloo::utils::window().navigator().storage();
    let Some(Ok(answer)) = (!manager.is_undefined()).then(|| manager.persist()) else {
        return false;
    };
    JsFuture::from(answer).await.is_ok_and(|granted| granted.is_truthy())
}
