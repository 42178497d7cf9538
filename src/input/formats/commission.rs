//! Has the decoder read a file, for a format whose reader the page's worker does not carry.

use std::cell::RefCell;

use serde::{Deserialize, Serialize};

use super::evidence::Subject;
use crate::input::asking::fault::Fault;
use crate::input::asking::glimpse::SketchedColumn;
use crate::input::asking::overrides::Overrides;
use crate::input::decode::{Decoder, Order, Output};
use crate::input::reading::{Context, Reading, Refusal};
use crate::input::unpack::source::Body;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Commission {
    format: String,
    body: Body,
    overrides: Overrides,
    samples_before: u64,
    bundled: bool,
    is_named_summary: bool,
    wants_sketch: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Delivery {
    outcome: Result<Reading, Refusal>,
    sketch: Vec<SketchedColumn>,
}

pub fn send(
    format: &str,
    subject: &Subject,
    context: Context,
    decoder: Decoder,
) -> Result<Reading, Refusal> {
    let commission = Commission {
        format: format.into(),
        body: subject.body,
        overrides: context.overrides.clone(),
        samples_before: context.samples_before,
        bundled: context.bundled,
        is_named_summary: context.is_named_summary,
        wants_sketch: context.sketch.is_some(),
    };
    let output =
        decoder(Order::Read(commission.into()), subject.text.into()).map_err(Fault::from)?;
    let Output::Read(delivery) = output else { unreachable!("a commission gets a delivery") };
    if let Some(sketch) = context.sketch {
        sketch.replace(delivery.sketch);
    }
    delivery.outcome
}

impl Commission {
    pub fn carry_out(&self, text: &str) -> Delivery {
        let sketch = RefCell::default();
        let context = Context {
            overrides: &self.overrides,
            samples_before: self.samples_before,
            bundled: self.bundled,
            is_named_summary: self.is_named_summary,
            progress: &|_| (),
            sketch: self.wants_sketch.then_some(&sketch),
        };
        let subject = Subject::new(text, self.body, self.overrides.decimal);
        let outcome = super::read_here(&self.format, &subject, context);
        Delivery { outcome, sketch: sketch.into_inner() }
    }
}
