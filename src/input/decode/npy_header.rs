//! The Python dictionary at the start of a NumPy file. The libraries for it bring a whole parser
//! generator, for which the page's download has no room.

/// One field of the array's elements.
#[derive(Debug, PartialEq)]
pub struct Field {
    pub name: String,
    /// NumPy's letter for the type.
    pub kind: char,
    pub bytes: usize,
    pub is_big_endian: bool,
    /// Of a duration or a date.
    pub unit: Option<String>,
}

#[derive(Debug, PartialEq)]
pub struct Header {
    /// `None` if a field has fields or dimensions of its own.
    pub fields: Option<Vec<Field>>,
    pub shape: Vec<u64>,
    pub is_by_columns: bool,
}

/// Lists, tuples and dictionaries are all groups, and any other value is its text.
enum Literal {
    Text(String),
    Group(Vec<Literal>),
}

const DEEPEST: u32 = 8;

/// Reads up to and including the bracket that ends the group.
fn group(chars: &mut std::iter::Peekable<std::str::Chars>, depth: u32) -> Option<Vec<Literal>> {
    let mut values = Vec::new();
    loop {
        let mut text = String::new();
        match chars.next()? {
            ')' | ']' | '}' => return Some(values),
            '(' | '[' | '{' => {
                values.push(Literal::Group(group(chars, depth.checked_sub(1)?)?));
                continue;
            }
            quote @ ('\'' | '"') => loop {
                match chars.next()? {
                    '\\' => text.push(escaped(chars)?),
                    c if c == quote => break,
                    c => text.push(c),
                }
            },
            first if first.is_alphanumeric() || first == '-' => {
                text.push(first);
                text.extend(std::iter::from_fn(|| chars.next_if(|c| c.is_alphanumeric())));
            }
            _ => continue,
        }
        values.push(Literal::Text(text));
    }
}

fn escaped(chars: &mut impl Iterator<Item = char>) -> Option<char> {
    let digits = match chars.next()? {
        'x' => 2,
        'u' => 4,
        'U' => 8,
        'n' | 'r' | 't' => return Some(' '),
        other => return Some(other),
    };
    char::from_u32(u32::from_str_radix(&chars.take(digits).collect::<String>(), 16).ok()?)
}

/// `code` is such as `<f8`, `|O` or `<m8[us]`.
fn field(name: &str, code: &str) -> Option<Field> {
    let (code, unit) = code.split_once('[').map_or((code, None), |parts| (parts.0, Some(parts.1)));
    let mut chars = code.strip_prefix(['<', '>', '|'])?.chars();
    let kind = chars.next()?;
    let size: usize = if kind == 'O' { 0 } else { chars.as_str().parse().ok()? };
    Some(Field {
        name: name.into(),
        kind,
        bytes: size.checked_mul(if kind == 'U' { 4 } else { 1 })?,
        is_big_endian: code.starts_with('>'),
        unit: unit.map(|unit| unit.trim_end_matches(']').into()),
    })
}

/// The header, and the bytes after it.
pub fn read(file: &[u8]) -> Option<(Header, &[u8])> {
    let version = *file.get(6)?;
    let (length, rest) = file.get(8..)?.split_at_checked(if version == 1 { 2 } else { 4 })?;
    let length = length.iter().rev().fold(0, |length, &byte| length << 8 | usize::from(byte));
    let (text, data) = rest.split_at_checked(length)?;
    let text: String = match version {
        1 | 2 => text.iter().copied().map(char::from).collect(),
        3 => str::from_utf8(text).ok()?.into(),
        _ => return None,
    };
    let entries = group(&mut text.trim_start().strip_prefix('{')?.chars().peekable(), DEEPEST)?;
    let value = |wanted: &str| {
        entries.chunks(2).find_map(|entry| match entry {
            [Literal::Text(key), value] if key == wanted => Some(value),
            _ => None,
        })
    };
    let named = |one: &Literal| match one {
        Literal::Group(parts) => match &parts[..] {
            [Literal::Text(name), Literal::Text(code)] => field(name, code),
            _ => None,
        },
        Literal::Text(_) => None,
    };
    let fields = match value("descr")? {
        Literal::Text(code) => Some(vec![field("value", code)?]),
        Literal::Group(fields) => fields.iter().map(named).collect(),
    };
    let (Literal::Group(shape), Literal::Text(order)) = (value("shape")?, value("fortran_order")?)
    else {
        return None;
    };
    let length = |one: &Literal| match one {
        // Python 2 wrote long integers so.
        Literal::Text(digits) => digits.trim_end_matches('L').parse().ok(),
        Literal::Group(_) => None,
    };
    let shape = shape.iter().map(length).collect::<Option<_>>()?;
    Some((Header { fields, shape, is_by_columns: order == "True" }, data))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn header(text: &str) -> Option<Header> {
        let file = [b"\x93NUMPY\x03\0", &(text.len() as u32).to_le_bytes()[..], text.as_bytes()];
        read(&file.concat()).map(|found| found.0)
    }

    #[test]
    fn records_keep_their_names_sizes_and_units() {
        let text = r#"{'descr': [("it's, (µs)", '>m8[us]'), ('a\xa0b', '<U3')], 'fortran_order': True, 'shape': (2L, 3), }"#;
        let Header { fields, shape, is_by_columns } = header(text).unwrap();
        assert_eq!((shape, is_by_columns), (vec![2, 3], true));
        let [first, second] = &fields.unwrap()[..] else { panic!("not two fields") };
        assert_eq!((first.name.as_str(), first.unit.as_deref()), ("it's, (µs)", Some("us")));
        assert!(first.is_big_endian && !second.is_big_endian);
        assert_eq!((second.name.as_str(), second.kind, second.bytes), ("a\u{a0}b", 'U', 12));
    }

    #[test]
    fn nested_fields_are_told_from_damage() {
        let text = "{'descr': [('a', '<f8', (2,))], 'fortran_order': False, 'shape': (), }";
        assert_eq!(header(text).unwrap().fields, None);
        assert!((0..text.len()).all(|end| header(&text[..end]).is_none()));
        assert_eq!(header(&"{".repeat(100_000)), None);
    }
}
