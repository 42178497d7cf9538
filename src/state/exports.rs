//! Taking a result out of the page.

use super::worker_queue::Order;
use super::{Attachment, Effect, Export, Printing, Purpose, Sharing, State};
use crate::report::export;
use crate::worker::{Reply, Request};

const TEMPLATE: &str = include_str!("template.csv");

impl State {
    pub(super) fn export(&mut self, what: Export) {
        let text = |name, media_type, text| Effect::DownloadText { name, media_type, text };
        let named = |extension| format!("{} plan.{extension}", self.work.file_stem());
        let effect = match what {
            Export::Template => {
                Some(text("ddals-template.csv".into(), "text/csv", TEMPLATE.into()))
            }
            Export::Csv => {
                self.answer().map(|answer| text(named("csv"), "text/csv", export::csv(&answer)))
            }
            Export::Json => self
                .answer()
                .map(|answer| text(named("json"), "application/json", export::json(&answer))),
            Export::Print => return self.printing = Printing::Preparing,
            Export::Project => return self.order_project(Purpose::Project),
            Export::Link => return self.order_project(Purpose::Link),
        };
        self.effects.extend(effect);
    }

    fn order_project(&mut self, purpose: Purpose) {
        let (catalogue, saved) = (self.work.catalogue.clone(), self.work.saved.clone());
        let link_name = (purpose == Purpose::Link).then(|| self.work.name.clone());
        let request = Request::Project { catalogue, saved, link_name };
        let attachments = self.attachments(&request);
        self.pool.reader.push(Order { purpose, request, attachments });
    }

    pub(super) fn hear_export(&mut self, reply: Reply, attachment: Option<Attachment>) {
        match (reply, attachment) {
            (Reply::File, Some(file)) => self
                .effects
                .push(Effect::DownloadFile { name: self.work.file_stem() + ".ddals.json", file }),
            (Reply::Link(None), _) => self.sharing = Sharing::TooLong,
            (Reply::Link(Some(fragment)), _) => self.effects.push(Effect::ShareLink(fragment)),
            (Reply::Refused(error), _) => self.notice = Some(error.to_string()),
            _ => {}
        }
    }
}
