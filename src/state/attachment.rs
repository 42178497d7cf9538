use std::any::Any;
use std::collections::HashMap;
use std::rc::Rc;

/// Bytes that the state passes on without looking at them. In a browser they are a blob.
#[derive(Clone)]
pub struct Attachment(Rc<dyn Any>);

impl Attachment {
    pub fn new(bytes: impl Any) -> Self {
        Self(Rc::new(bytes))
    }

    /// `T` is whatever its host made it from.
    pub fn get<T: Any>(&self) -> &T {
        self.0.downcast_ref().expect("a host makes all its attachments of one type")
    }
}

/// By the file's id.
pub type Files = HashMap<String, Attachment>;
