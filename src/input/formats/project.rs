//! Our own project file.

use crate::input::format::{Evidence, Format, Subject};
use crate::input::project;

pub const FORMAT: Format =
    Format { name: "project", evidence, read: |subject, _| Ok(project::read(subject.text)?) };

fn evidence(subject: &Subject) -> Evidence {
    Evidence::Signature.given(project::is_project(subject.text))
}
