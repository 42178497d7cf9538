//! The names in a zip, which old tools write in their machine's code page without saying which.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

use crate::input::source::split_extension;
use crate::input::text::{self, loosely};

/// Only a member this small can be a price list.
const LONGEST_LIST: usize = 1 << 16;

#[derive(Clone, Copy)]
enum CodePage {
    /// Western Windows, where accented letters stand alone among ASCII.
    Dos,
    Other(&'static Encoding),
}

impl CodePage {
    fn read(self, raw: &[u8]) -> Option<String> {
        const DOS_LETTERS: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑ";
        let dos = |&byte: &u8| match byte {
            0..0x80 => Some(char::from(byte)),
            0xE1 => Some('ß'),
            _ => DOS_LETTERS.chars().nth(usize::from(byte - 0x80)),
        };
        match self {
            Self::Dos => raw.iter().map(dos).collect(),
            Self::Other(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(raw).map(Into::into)
            }
        }
    }
}

pub struct Member {
    pub raw_name: Vec<u8>,
    pub bytes: Vec<u8>,
}

/// Short names are little to guess by, so the code page is the one in which the archive's own
/// tables mention the most of them.
fn code_page(members: &[Member], legacy: &[&[u8]]) -> Option<CodePage> {
    let small = members
        .iter()
        .filter(|member| member.bytes.len() <= LONGEST_LIST && !member.bytes.is_ascii())
        .take(20);
    let tables: String = small
        .filter_map(|member| text::decode(member.bytes.clone()))
        .map(|text| loosely(&text.content))
        .collect();
    let mentions = |page: &CodePage| {
        let names: Vec<String> = legacy.iter().map(|raw| page.read(raw)).collect::<Option<_>>()?;
        let parts = names
            .iter()
            .take(200)
            .flat_map(|name| name.split(['/', '\\']))
            .filter(|part| !part.is_ascii());
        Some(parts.filter(|part| tables.contains(&loosely(split_extension(part).0))).count())
    };
    let is_sparse = legacy.iter().all(|raw| raw.windows(3).all(|run| run.iter().any(u8::is_ascii)));
    let others = [
        text::guess(&legacy.join(&b'\n')),
        SHIFT_JIS,
        GBK,
        BIG5,
        EUC_KR,
        IBM866,
        WINDOWS_1251,
        WINDOWS_1252,
    ];
    let likeliest_first = is_sparse
        .then_some(CodePage::Dos)
        .into_iter()
        .chain(others.map(CodePage::Other))
        .chain([CodePage::Dos]);
    likeliest_first.rev().max_by_key(mentions)
}

pub fn decoded(members: &[Member]) -> Vec<String> {
    let legacy: Vec<&[u8]> = members
        .iter()
        .map(|member| &member.raw_name[..])
        .filter(|raw| str::from_utf8(raw).is_err())
        .collect();
    let page = (!legacy.is_empty()).then(|| code_page(members, &legacy)).flatten();
    let name = |Member { raw_name, .. }: &Member| {
        let name = String::from_utf8(raw_name.clone()).ok().or_else(|| page?.read(raw_name));
        let name = name.unwrap_or_else(|| String::from_utf8_lossy(raw_name).into_owned());
        name.replace('\\', "/").trim_start_matches("./").to_owned()
    };
    members.iter().map(name).collect()
}
