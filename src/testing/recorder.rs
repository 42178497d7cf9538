use std::cell::RefCell;

use serde::Serialize;

use crate::input::Fault;
use crate::input::decode::{Decoded, Order};
use crate::worker::{Channel, Reply};

/// A worker's channel, which keeps the replies.
pub struct Recorder {
    attachments: Vec<Vec<u8>>,
    replies: RefCell<Vec<(Reply, Vec<u8>)>>,
}

/// Messages travel as postcard, which can't carry skipped or flattened fields.
pub fn as_posted<T: Serialize + serde::de::DeserializeOwned>(value: &T) -> T {
    postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap()
}

impl Channel for Recorder {
    fn attachment(&self, index: usize) -> Result<Vec<u8>, Fault> {
        Ok(self.attachments[index].clone())
    }

    fn decode(&self, order: Order, bytes: Vec<u8>) -> Decoded {
        as_posted(&crate::input::decode::decode(as_posted(&order), bytes))
    }

    fn send_with(&self, reply: Reply, pieces: &mut dyn Iterator<Item = Vec<u8>>) {
        self.replies.borrow_mut().push((as_posted(&reply), pieces.flatten().collect()));
    }
}

impl Recorder {
    pub fn new(attachments: Vec<Vec<u8>>) -> Self {
        Self { attachments, replies: RefCell::default() }
    }

    /// Each with its attachment's bytes.
    pub fn replies(self) -> Vec<(Reply, Vec<u8>)> {
        self.replies.take()
    }
}
