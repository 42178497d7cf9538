//! The first spelling of each name. A slip of case must not add a segment to the path, or a case.

use std::collections::HashMap;

use crate::input::asking::fault::quoted;
use crate::input::values::name::folded;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Among {
    Segments,
    Cases,
    OptionsOf(String),
}

#[derive(Default)]
pub struct Spellings(HashMap<(Among, String), String>);

impl Spellings {
    /// Returns a note if it changes the name.
    fn respell(&mut self, among: Among, name: Option<&mut String>) -> Option<String> {
        let name = name?;
        let first = self.0.entry((among, folded(name))).or_insert_with(|| name.clone());
        let note =
            (first != name).then(|| format!("{} was taken for {}.", quoted(name), quoted(first)));
        name.clone_from(first);
        note
    }

    pub fn unify_case(&mut self, case: Option<&mut String>) -> Option<String> {
        self.respell(Among::Cases, case)
    }

    /// Takes a segment, an option and a case. Returns a note for each name that it changes.
    pub fn unify(&mut self, [mut segment, option, case]: [Option<&mut String>; 3]) -> Vec<String> {
        let first = self.respell(Among::Segments, segment.as_deref_mut());
        let within = Among::OptionsOf(segment.cloned().unwrap_or_default());
        [first, self.respell(within, option), self.unify_case(case)].into_iter().flatten().collect()
    }
}
