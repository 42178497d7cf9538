//! Work and its files in IndexedDB.
//!
//! Each tab writes to a record of its own, so tabs never overwrite each other. Files are stored
//! apart from records, once, so that a change of settings rewrites only a few bytes.

use idb::{
    Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Query, Transaction,
    TransactionMode,
};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::Blob;

use super::tab;
use crate::numeric::order::SharedSort;
use crate::project::StoredWork;
use crate::state::{Attachment, Draft, Errand, ErrandDone, Files, StorageFailure as Failure};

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
        if outcome?.is_committed() { Ok(records) } else { Err(Failure::Full) }
    }
}

pub async fn list() -> Result<Vec<StoredWork>, Failure> {
    let session = Session::begin(TransactionMode::ReadOnly).await?;
    session.database.close();
    session.all().await
}

pub async fn files(record: &StoredWork) -> Result<Files, Failure> {
    let (session, mut files) = (Session::begin(TransactionMode::ReadOnly).await?, Files::new());
    session.database.close();
    for id in &record.file_ids {
        let blob: Option<Blob> =
            session.files.get(JsValue::from(id))?.await?.and_then(|value| value.dyn_into().ok());
        files.insert(id.clone(), Attachment::new(blob.ok_or(Failure::Gone)?));
    }
    Ok(files)
}

/// `files` may lack those that are stored already.
async fn save(Draft { record, seen }: Draft, files: &Files) -> Result<ErrandDone, Failure> {
    let session = Session::begin(TransactionMode::ReadWrite).await?;
    let mut record = record.placed(&seen, &session.all().await?);
    record.saved_at = js_sys::Date::now();
    let held = session.files.get_all_keys(None, None)?.await?;
    for id in record.file_ids.iter().filter(|id| !held.contains(&JsValue::from(*id))) {
        session.files.put(files.get(id).ok_or(Failure::Gone)?.get::<Blob>(), Some(&id.into()))?;
    }
    let text = serde_json::to_string(&record).expect("plain data always serialises");
    session.records.put(&text.into(), Some(&record.id.as_str().into()))?.await?;
    Ok(ErrandDone::Saved(record.slot(), session.commit().await?))
}

/// Removes one record, or with `None` everything.
async fn remove(id: Option<String>) -> Result<ErrandDone, Failure> {
    let session = Session::begin(TransactionMode::ReadWrite).await?;
    match id {
        Some(id) => session.records.delete(Query::Key(id.into()))?.await?,
        None => session.records.clear()?.await?,
    }
    session.commit().await.map(ErrandDone::Removed)
}

pub async fn run(errand: Errand) -> Result<ErrandDone, Failure> {
    match errand {
        Errand::Save(draft, files) => save(draft, &files).await,
        Errand::Remove(id) => remove(Some(id)).await,
        Errand::RemoveAll => remove(None).await,
        Errand::Open(id) => {
            let record =
                list().await?.into_iter().find(|record| record.id == id).ok_or(Failure::Gone)?;
            files(&record).await.map(|files| ErrandDone::Opened(record, files))
        }
    }
}
