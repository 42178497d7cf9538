use crate::model::Rule;

#[derive(Debug, Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct GivenRule {
    pub rule: Rule,
    /// Both are `None` for one that was made on the page.
    pub file: Option<String>,
    pub line: Option<usize>,
}

impl From<Rule> for GivenRule {
    fn from(rule: Rule) -> Self {
        Self { rule, file: None, line: None }
    }
}
