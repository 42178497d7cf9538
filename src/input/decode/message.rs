//! What a decoder is asked, and what it gives back.

use serde::{Deserialize, Serialize};

use super::archive::Archive;
use crate::input::asking::fault::Fault;
use crate::input::formats::commission::{Commission, Delivery};
use crate::input::unpack::source::Body;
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

#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Order {
    /// `room` is the most bytes of text that they may give.
    Tables {
        container: Container,
        room: u64,
    },
    /// Gives one sheet, which is named by its code page.
    LegacyText,
    Unzip {
        room: u64,
    },
    /// Gives one sheet, with the project packed for a link.
    Link,
    /// The bytes are the text of a tool's output.
    Read(Box<Commission>),
}

#[derive(Serialize, Deserialize)]
pub struct Sheet {
    pub name: String,
    pub text: String,
    pub body: Body,
    pub is_hidden: bool,
}

impl Sheet {
    pub fn only(text: String, body: Body) -> Vec<Self> {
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

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::TooLarge(fault) => fault,
            Failure::Unreadable(reason) => Self::new(reason),
        }
    }
}

pub fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure::Unreadable(format!(
        "It is damaged, encrypted or packed in an unusual way ({error}). Save it again."
    ))
}

#[derive(Serialize, Deserialize)]
pub enum Output {
    Sheets(Vec<Sheet>),
    Archive(Archive),
    Read(Box<Delivery>),
}

impl Output {
    pub fn sheets(self) -> Vec<Sheet> {
        if let Self::Sheets(sheets) = self { sheets } else { Vec::new() }
    }
}

pub type Decoded<T = Output> = Result<T, Failure>;
pub type Decoder<'a> = &'a dyn Fn(Order, Vec<u8>) -> Decoded;
