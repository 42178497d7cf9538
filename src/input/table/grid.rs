//! Text as rows of cells.

use csv::StringRecord;

use crate::input::values::unit::Unit;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Delimiter {
    Byte(u8),
    /// Two or more spaces, as in aligned columns whose names have spaces of their own.
    Gap,
    Space,
    /// Each line is one cell.
    None,
}

#[derive(Clone, Copy)]
pub struct Table<'a> {
    pub text: &'a str,
    pub delimiter: Delimiter,
}

#[derive(Clone, Default)]
pub struct Row {
    record: StringRecord,
    /// Where it starts and ends in the text.
    pub start: usize,
    pub end: usize,
}

impl Row {
    /// Trimmed, and empty past the row's end.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.record.get(column).map_or("", clean)
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> + Clone {
        self.record.iter().map(clean)
    }

    pub fn len(&self) -> usize {
        self.record.len()
    }

    /// Up to the last cell that holds anything.
    pub fn width(&self) -> usize {
        self.last_filled(usize::MAX)
    }

    /// The width that the row would have if it ended before column `end`.
    pub fn last_filled(&self, end: usize) -> usize {
        (0..end.min(self.len()))
            .rfind(|&column| !self.cell(column).is_empty())
            .map_or(0, |column| column + 1)
    }
}

#[inline(always)]
fn clean(cell: &str) -> &str {
    let plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_alphanumeric);
    if plain(cell.as_bytes().first()) && plain(cell.as_bytes().last()) {
        cell
    } else {
        unpadded(cell)
    }
}

fn unpadded(cell: &str) -> &str {
    // Quotes that follow a space are not the CSV reader's to remove.
    let trimmed = cell.trim();
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| cell.starts_with(' ')).map_or(trimmed, str::trim)
}

impl<'a> Table<'a> {
    /// The rows from a byte offset on, without blank ones.
    pub fn rows(self, from: usize) -> Rows<'a> {
        let reader = match self.delimiter {
            Delimiter::Byte(byte) => {
                let mut builder = csv::ReaderBuilder::new();
                Some(
                    builder
                        .delimiter(byte)
                        .has_headers(false)
                        .flexible(true)
                        .from_reader(&self.text.as_bytes()[from..]),
                )
            }
            _ => None,
        };
        Rows { table: self, from, reader, row: Row { end: from, ..Row::default() } }
    }

    pub fn line_at(self, offset: usize) -> usize {
        1 + self.text.as_bytes()[..offset].iter().filter(|&&byte| byte == b'\n').count()
    }

    /// Whether the row is a comment, a ruled line or a code fence. `#1` may be a name, and `#N/A` is an error.
    #[inline]
    pub fn is_remark(self, row: &Row) -> bool {
        if self.text.as_bytes()[row.start].is_ascii_alphanumeric() {
            return false;
        }
        let line = self.text[row.start..row.end].trim();
        let first = row.cell(0);
        let is_error = first == "#N/A"
            || first.ends_with(['!', '?'])
                && !first.contains(|c: char| c == ' ' || c.is_lowercase());
        let hashed = line
            .strip_prefix('#')
            .is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
        let ruled = line.contains(['-', '='])
            && line.len() > 2
            && line.bytes().all(|byte| b"-=+|: ".contains(&byte));
        hashed && !is_error
            || ruled
            || ["//", "% ", "```"].iter().any(|mark| line.starts_with(mark))
    }
}

pub struct Rows<'a> {
    table: Table<'a>,
    from: usize,
    reader: Option<csv::Reader<&'a [u8]>>,
    row: Row,
}

impl Rows<'_> {
    pub fn next(&mut self) -> Option<&Row> {
        let text = self.table.text;
        loop {
            let blank =
                text.as_bytes()[self.row.end..].iter().take_while(|&&byte| byte == b'\n').count();
            self.row.start = self.row.end + blank;
            if self.row.start == text.len() {
                return None;
            }
            if let Some(reader) = &mut self.reader {
                reader.read_record(&mut self.row.record).ok().filter(|&read| read)?;
                self.row.end = self.from + reader.position().byte() as usize;
            } else {
                let line = text[self.row.start..].split_inclusive('\n').next()?;
                self.row.end = self.row.start + line.len();
                split_on_spaces(line.trim(), self.table.delimiter, &mut self.row.record);
            }
            if self.row.cells().any(|cell| !cell.is_empty()) {
                return Some(&self.row);
            }
        }
    }

    /// Up to `count` rows; fewer if they are very long.
    pub fn first_within(mut self, count: usize) -> Vec<Row> {
        let mut rows: Vec<Row> = Vec::new();
        while rows.len() < count && (rows.len() < 4 || self.row.end - self.from < 1 << 20) {
            let Some(row) = self.next() else { break };
            rows.push(row.clone());
        }
        rows
    }
}

fn split_on_spaces(mut line: &str, delimiter: Delimiter, record: &mut StringRecord) {
    record.clear();
    let word_end = |text: &str| match delimiter {
        Delimiter::Gap => {
            text.find("  ").unwrap_or(text.len()).min(text.find('\t').unwrap_or(text.len()))
        }
        Delimiter::Space => text.find([' ', '\t']).unwrap_or(text.len()),
        _ => text.len(),
    };
    while !line.is_empty() {
        if let Some((inside, rest)) = line.strip_prefix('"').and_then(|rest| rest.split_once('"'))
            && (rest.is_empty() || rest.starts_with([' ', '\t']) && delimiter != Delimiter::None)
        {
            record.push_field(inside);
            line = rest.trim_start();
            continue;
        }
        let mut end = word_end(line);
        // A unit belongs to the word before it: "delay (ms)", "5.5 ms", "4 €".
        if let Some(rest) = line[end..].strip_prefix(' ').filter(|_| delimiter == Delimiter::Space)
        {
            let next = &rest[..word_end(rest)];
            let measured = line[..end].ends_with(|c: char| c.is_ascii_digit())
                && line.starts_with(|c: char| c.is_ascii_digit());
            let is_unit = Unit::from_word(next).is_some() || ["€", "$", "£"].contains(&next);
            if next.starts_with(['(', '[']) && !measured || measured && is_unit {
                end += 1 + next.len();
            }
        }
        record.push_field(&line[..end]);
        line = line[end..].trim_start();
    }
}
