//! The names in a zip, which old tools write in their machine's code page without saying which.

use crate::input::decode::{Decoder, Failure, Order};
use crate::input::text;

/// Only a member this small can be a price list.
const LONGEST_LIST: usize = 1 << 16;

pub struct Member {
    pub raw_name: Vec<u8>,
    pub bytes: Vec<u8>,
}

/// The text of the archive's small tables, which may mention its files.
fn mentions(members: &[Member], decoder: Decoder) -> Result<String, Failure> {
    let is_small =
        |member: &&Member| member.bytes.len() <= LONGEST_LIST && !member.bytes.is_ascii();
    let text = |member: &Member| {
        Ok(text::decode(member.bytes.clone(), decoder)?.map_or(String::new(), |text| text.content))
    };
    members.iter().filter(is_small).take(20).map(text).collect()
}

pub fn decoded(members: &[Member], decoder: Decoder) -> Result<Vec<String>, Failure> {
    let raw_names = members.iter().map(|member| member.raw_name.clone());
    let legacy: Vec<_> = raw_names.clone().filter(|raw| str::from_utf8(raw).is_err()).collect();
    let mut read = match legacy.is_empty() {
        true => Vec::new(),
        false => {
            decoder(Order::LegacyNames(legacy), mentions(members, decoder)?.into_bytes())?.sheets()
        }
    }
    .into_iter();
    let name = |raw| {
        let name = String::from_utf8(raw).ok().or_else(|| Some(read.next()?.name));
        name.unwrap_or_default().replace('\\', "/").trim_start_matches("./").to_owned()
    };
    Ok(raw_names.map(name).collect())
}
