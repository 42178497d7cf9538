//! Taking a result out of the page.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;
use web_sys::Blob;

use super::{Action, Purpose, State};
use crate::report::export;
use crate::web::browser::{address, download};
use crate::web::lane::Order;
use crate::web::wire;
use crate::workbench::{Reply, Request};

const TEMPLATE: &str = include_str!("../template.csv");

#[derive(Clone, Copy)]
pub enum Export {
    Template,
    Csv,
    Json,
    Project,
    Link,
    Print,
}

#[derive(Clone, PartialEq)]
pub enum Sharing {
    Closed,
    Ready { url: String, copied: bool },
    TooLong,
}

impl State {
    pub(super) fn export(&mut self, what: Export) {
        let saved = match (what, self.answer()) {
            (Export::Template, _) => download::text("ddals-template.csv", "text/csv", TEMPLATE),
            (Export::Csv, Some(answer)) => {
                download::text("plan.csv", "text/csv", &export::csv(&answer))
            }
            (Export::Json, Some(answer)) => {
                download::text("plan.json", "application/json", &export::json(&answer))
            }
            (Export::Csv | Export::Json, None) => Ok(()),
            (Export::Print, _) => gloo::utils::window().print(),
            (Export::Project | Export::Link, _) => {
                let as_link = matches!(what, Export::Link);
                let request = Request::Project {
                    data: self.work.data.clone(),
                    saved: self.work.saved.clone(),
                    as_link,
                };
                let purpose = if as_link { Purpose::Link } else { Purpose::Project };
                self.crew.desk.push(Order {
                    purpose,
                    request,
                    blobs: self.attachments(&self.work.data),
                });
                Ok(())
            }
        };
        self.report_failed_save(saved);
    }

    fn report_failed_save(&mut self, saved: Result<(), JsValue>) {
        if let Err(error) = saved {
            self.notice = Some(format!("The file could not be saved: {}.", wire::describe(&error)));
        }
    }

    pub(super) fn hear_export(&mut self, reply: Reply, blob: Option<Blob>) {
        match (reply, blob) {
            (Reply::File, Some(blob)) => {
                self.report_failed_save(download::blob("project.ddals.json", &blob))
            }
            (Reply::Link(None), _) => self.sharing = Sharing::TooLong,
            (Reply::Link(Some(fragment)), _) => {
                let (url, dispatch) = (address::bare() + &fragment, self.dispatch.clone());
                self.sharing = Sharing::Ready { url: url.clone(), copied: false };
                spawn_local(async move {
                    if address::copy(&url).await {
                        dispatch.emit(Action::Shared(Sharing::Ready { url, copied: true }));
                    }
                });
            }
            (Reply::Refused(error), _) => self.notice = Some(error.to_string()),
            _ => {}
        }
    }
}
