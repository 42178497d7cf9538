//! How far each price may move before the answer changes.

use serde::Serialize;

use super::Pick;
use crate::numeric::display::money;

/// The price of one option at which the cheapest plan changes, while all others stay as they are.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct BreakEven {
    /// The option, at today's price.
    #[serde(flatten)]
    pub pick: Pick,
    /// Whether the plan takes it.
    pub chosen: bool,
    /// A chosen option stays chosen up to this price, and another is chosen below it. `None` if no
    /// price would change anything.
    pub price: Option<f64>,
    /// If not, the true price may be higher for an option that is not chosen, and lower for one that is.
    pub proven: bool,
}

impl BreakEven {
    pub(crate) fn words(&self) -> String {
        let about = if self.proven { "" } else { "about " };
        match (self.chosen, self.price) {
            (true, Some(price)) => format!("Chosen up to {about}{}", money(price)),
            (false, Some(price)) => format!("Would be chosen below {about}{}", money(price)),
            (_, None) if !self.proven => "Not settled in the time".into(),
            (true, None) => "Chosen at any price".into(),
            (false, None) => "Not chosen even if free".into(),
        }
    }
}
