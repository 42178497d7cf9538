//! Binary tables, written out as text. Their libraries are large, so the page loads this part only
//! when a file needs it, and the rest of the reader reaches it through a [`Decoder`].

mod arrow_schema;
mod npy;
mod parquet;
mod sheet;
mod workbook;
mod zstd_pages;

use serde::{Deserialize, Serialize};

use super::fault::Fault;
use super::source::Body;
use crate::model::ModelError;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Formulas {
    Absent,
    Saved,
    /// The workbook asks to be worked out again when opened, so its results may be placeholders.
    Doubtful,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Container {
    Xlsx(Formulas),
    Ods,
    Parquet,
    Npy,
}

impl Container {
    pub fn name(self) -> &'static str {
        match self {
            Self::Xlsx(_) | Self::Ods => "a workbook",
            Self::Parquet => "a Parquet file",
            Self::Npy => "a NumPy file",
        }
    }
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Order {
    pub container: Container,
    /// The most bytes of text that it may give.
    pub room: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Sheet {
    pub name: String,
    pub text: String,
    pub body: Body,
    pub is_hidden: bool,
}

impl Sheet {
    fn only(text: String, body: Body) -> Vec<Self> {
        vec![Self { name: String::new(), text, body, is_hidden: false }]
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Failure {
    /// It ends all reading.
    TooLarge(Fault),
    Unreadable(String),
}

impl From<ModelError> for Failure {
    fn from(error: ModelError) -> Self {
        Self::TooLarge(error.into())
    }
}

pub fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure::Unreadable(format!(
        "It is damaged, encrypted or packed in an unusual way ({error}). Save it again."
    ))
}

pub type Decoded = Result<Vec<Sheet>, Failure>;
pub type Decoder<'a> = &'a dyn Fn(Order, Vec<u8>) -> Decoded;

pub fn decode(Order { container, room }: Order, bytes: Vec<u8>) -> Decoded {
    let attempt = move || match container {
        Container::Xlsx(formulas) => workbook::xlsx(&bytes, formulas, room),
        Container::Ods => workbook::ods(&bytes, room),
        Container::Parquet => parquet::read(bytes.into(), room),
        Container::Npy => npy::read(&bytes, room),
    };
    // The libraries assert what a damaged file need not keep to.
    std::panic::catch_unwind(attempt)
        .unwrap_or_else(|_| Err(damaged("its parts don't fit together")))
}
