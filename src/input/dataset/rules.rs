//! Rules as they were given. They are checked last, since an edit may yet supply their options.

use std::collections::{HashMap, HashSet};

use super::Dataset;
use super::given_rule::GivenRule;
use crate::input::asking::fault::{Fault, MOST_FAULTS, quoted};
use crate::input::values::name::loosely;
use crate::model::Rule;

impl<S> Dataset<S> {
    pub fn plain_rules(&self) -> Vec<Rule> {
        self.rules.iter().map(|given| given.rule.clone()).collect()
    }

    fn names(&self) -> impl Iterator<Item = [&str; 2]> {
        self.entries.iter().filter_map(|entry| Some([entry.segment.as_deref()?, &entry.option]))
    }

    pub(in crate::input) fn rule_faults(&self) -> Vec<Fault> {
        let names: HashSet<_> = self.names().take_while(|_| !self.rules.is_empty()).collect();
        let fault = |given: &GivenRule| {
            let error =
                given.rule.check(|segment, option| names.contains(&[segment, option])).err()?;
            Some(Fault { file: given.file.clone(), line: given.line, ..error.into() })
        };
        self.rules.iter().filter_map(fault).take(MOST_FAULTS).collect()
    }

    /// Spells the rules' names as the options do, and drops repeated rules.
    pub fn add_rules(&mut self, rules: Vec<GivenRule>) {
        let mut spellings: HashMap<_, Vec<[String; 2]>> = HashMap::new();
        for name in self.names().take_while(|_| !rules.is_empty()) {
            spellings.entry(name.map(loosely)).or_default().push(name.map(Into::into));
        }
        for mut given in rules {
            for [segment, option] in given.rule.ends_mut() {
                if let Some([only]) =
                    spellings.get(&[loosely(segment), loosely(option)]).map(Vec::as_slice)
                {
                    [*segment, *option] = only.clone();
                }
            }
            if self.rules.iter().all(|known| known.rule != given.rule) {
                self.rules.push(given);
            }
        }
    }

    /// Drops the rules about an option. Without its last needed option, another would pass for free.
    pub fn forget_rules_of(&mut self, segment: &str, option: &str) -> Result<(), Fault> {
        let is_about = |end: &[&String; 2]| end[0] == segment && end[1] == option;
        let rules = self.rules.iter().map(|given| &given.rule);
        let is_last_need = |rule: &&Rule| {
            rule.need().is_some()
                && is_about(&rule.ends()[1])
                && rules.clone().filter(|other| other.need() == rule.need()).count() == 1
        };
        if let Some(rule) = rules.clone().find(is_last_need) {
            let [needy, needed] = [&rule.option, &rule.other_option].map(|name| quoted(name));
            return Err(Fault::new(format!(
                "{needy} needs {needed}. Remove {needy} or that rule first."
            )));
        }
        self.rules.retain(|given| !given.rule.ends().iter().any(is_about));
        Ok(())
    }
}
