//! Writing to the terminal.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;

use super::Failure;

/// A reader that has stopped, such as `head`, is no error.
pub fn print(text: impl Display) -> Result<(), Failure> {
    match write!(io::stdout().lock(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("can't write the output: {error}").into())
        }
        _ => Ok(()),
    }
}

pub fn json(value: &impl serde::Serialize) -> Result<(), Failure> {
    print(serde_json::to_string_pretty(value)? + "\n")
}

/// One line on standard error, free of control characters that a file's name may hold.
pub fn remark(text: impl Display) {
    let _ = writeln!(io::stderr(), "{}", text.to_string().replace(char::is_control, " "));
}

/// A write that fails leaves the old file whole.
pub fn write_file(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Failure> {
    replace(path, content.as_ref())
        .map_err(|error| format!("can't write {}: {error}", path.display()).into())
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    // A new file has nothing to lose, and a device or a pipe can't be replaced.
    let Some(old) = std::fs::metadata(path).ok().filter(std::fs::Metadata::is_file) else {
        return std::fs::write(path, content);
    };
    if old.permissions().readonly() {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let own = path.canonicalize()?;
    let mut draft = tempfile::NamedTempFile::new_in(own.parent().unwrap_or(&own))?;
    draft.write_all(content)?;
    draft.as_file().set_permissions(old.permissions())?;
    draft.as_file().sync_all()?;
    draft.persist(own).map(drop).map_err(|refusal| refusal.error)
}

pub fn row<const N: usize>(cells: [&str; N]) -> Vec<String> {
    cells.map(str::to_owned).into()
}

/// Aligned columns, the first `names` to the left and the rest to the right.
pub fn table(rows: &[Vec<String>], names: usize) -> String {
    let width = |column: usize| {
        rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60)
    };
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cell = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if column < names { format!("{cell:<width$}") } else { format!("{cell:>width$}") }
        };
        row.iter()
            .zip(&widths)
            .enumerate()
            .map(cell)
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
            + "\n"
    };
    rows.iter().map(line).collect()
}
