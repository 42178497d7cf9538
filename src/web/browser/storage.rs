//! Work and its files in IndexedDB.
//!
//! Each tab writes to a record of its own, so tabs never overwrite each other. Files are stored
//! apart from records, once, so that a change of settings rewrites only a few bytes.

use std::collections::HashMap;

use gloo::utils::window;
use idb::{
    Database, DatabaseEvent, Factory, ObjectStore, ObjectStoreParams, Query, Transaction,
    TransactionMode,
};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::Blob;

use super::fresh_id;
use crate::order::SortByNumber;
use crate::workbench::{StoredWork, Work};

const RECORDS: &str = "work";
const FILES: &str = "files";

/// The record that a tab writes to, as that tab last saw it.
#[derive(Clone, PartialEq)]
pub struct Slot {
    pub id: String,
    pub revision: String,
}

impl From<&StoredWork> for Slot {
    fn from(record: &StoredWork) -> Self {
        Self { id: record.id.clone(), revision: record.revision.clone() }
    }
}

pub struct Failure(pub String);

impl From<idb::Error> for Failure {
    fn from(error: idb::Error) -> Self {
        let text = format!("{error:?}");
        let known = [
            ("Quota", "it is full"),
            ("VersionError", "a newer version of this page has changed it"),
        ];
        Self(
            known
                .iter()
                .find(|(name, _)| text.contains(name))
                .map_or("it is blocked or unavailable", |(_, reason)| reason)
                .into(),
        )
    }
}

/// Two deployments on one host keep their work apart.
fn database_name() -> String {
    let path = window().location().pathname().unwrap_or_default();
    format!("ddals {}", &path[..path.rfind('/').map_or(0, |slash| slash + 1)])
}

/// The record that this tab had before a reload.
pub fn remembered_id() -> Option<String> {
    window().session_storage().ok()??.get_item(&database_name()).ok()?
}

pub fn remember_id(id: &str) {
    if let Ok(Some(storage)) = window().session_storage() {
        let _ = storage.set_item(&database_name(), id);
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
        let mut request = Factory::new()?.open(&database_name(), Some(1))?;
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
        if outcome?.is_committed() { Ok(records) } else { Err(Failure("it is full".into())) }
    }
}

pub async fn list() -> Result<Vec<StoredWork>, Failure> {
    let session = Session::begin(TransactionMode::ReadOnly).await?;
    session.database.close();
    session.all().await
}

pub async fn files(record: &StoredWork) -> Result<HashMap<String, Blob>, Failure> {
    let (session, mut blobs) = (Session::begin(TransactionMode::ReadOnly).await?, HashMap::new());
    session.database.close();
    for id in &record.file_ids {
        let blob =
            session.files.get(JsValue::from(id))?.await?.and_then(|value| value.dyn_into().ok());
        blobs.insert(id.clone(), blob.ok_or(Failure("a file has gone from it".into()))?);
    }
    Ok(blobs)
}

pub struct Stored {
    pub slot: Slot,
    pub records: Vec<StoredWork>,
}

/// Writes to `slot`, or to a new record if there is none or another tab has written there since.
pub async fn save(
    work: &Work,
    blobs: &HashMap<String, Blob>,
    slot: Option<Slot>,
) -> Result<Stored, Failure> {
    let session = Session::begin(TransactionMode::ReadWrite).await?;
    let existing = session.all().await?;
    let own = slot.filter(|slot| {
        existing.iter().all(|record| record.id != slot.id || record.revision == slot.revision)
    });
    let record = StoredWork::new(
        work,
        own.map_or_else(fresh_id, |slot| slot.id),
        fresh_id(),
        js_sys::Date::now(),
    );
    let held = session.files.get_all_keys(None, None)?.await?;
    for (id, blob) in
        record.file_ids.iter().filter_map(|id| Some((JsValue::from(id), blobs.get(id)?)))
    {
        if !held.contains(&id) {
            session.files.put(blob, Some(&id))?;
        }
    }
    let text = serde_json::to_string(&record).expect("plain data always serialises");
    session.records.put(&text.into(), Some(&record.id.as_str().into()))?.await?;
    Ok(Stored { slot: Slot::from(&record), records: session.commit().await? })
}

/// Removes one record, or with `None` everything.
pub async fn remove(id: Option<String>) -> Result<Vec<StoredWork>, Failure> {
    let session = Session::begin(TransactionMode::ReadWrite).await?;
    match id {
        Some(id) => session.records.delete(Query::Key(id.into()))?.await?,
        None => session.records.clear()?.await?,
    }
    session.commit().await
}
