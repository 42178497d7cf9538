use std::rc::Rc;

use yew::prelude::*;

use crate::state::{Event, Listing};

/// For a part that is drawn anew only when the listing changes.
#[derive(Properties)]
pub struct ListingProps {
    pub listing: Rc<Listing>,
    pub dispatch: Callback<Event>,
}

impl PartialEq for ListingProps {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.listing, &other.listing)
    }
}
