//! From paths on the command line to sources.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::Failure;
use crate::input::{self, Source, natural_order};
use crate::model::limits;

/// Deeper than this, a folder is taken to link to itself.
const DEEPEST: usize = 16;

struct Found {
    path: PathBuf,
    /// The path as the reader sees it.
    name: String,
    size: u64,
}

fn unreadable(path: &Path) -> impl Fn(io::Error) -> Failure {
    move |error| format!("can't read {}: {error}", path.display()).into()
}

fn last_part(path: &Path) -> String {
    let whole = path
        .file_name()
        .map(PathBuf::from)
        .or_else(|| Some(path.canonicalize().ok()?.file_name()?.into()));
    whole.unwrap_or_default().to_string_lossy().into_owned()
}

fn walk(path: &Path, name: String, depth: usize, found: &mut Vec<Found>) -> Result<(), Failure> {
    let metadata = fs::metadata(path).map_err(unreadable(path))?;
    if !metadata.is_dir() {
        // A pipe may be named outright, but one that lies in a folder would never end.
        found.extend((metadata.is_file() || depth == 0).then(|| Found {
            path: path.into(),
            name,
            size: metadata.len(),
        }));
        return Ok(());
    }
    if depth > DEEPEST {
        return Err(format!(
            "{} is more than {DEEPEST} folders deep; does a link in it point back?",
            path.display()
        )
        .into());
    }
    let entries =
        fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let mut entries: Vec<PathBuf> = entries.map_err(unreadable(path))?;
    entries.retain(|entry| !last_part(entry).starts_with('.'));
    entries.sort_by(|a, b| natural_order(&last_part(a), &last_part(b)));
    entries
        .iter()
        .try_for_each(|entry| walk(entry, format!("{name}/{}", last_part(entry)), depth + 1, found))
}

pub fn is_project(path: &Path) -> bool {
    fs::read(path).is_ok_and(|bytes| {
        input::project::is_project(String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}'))
    })
}

/// `-` is standard input.
pub fn sources(paths: &[PathBuf]) -> Result<Vec<Source>, Failure> {
    let folder =
        |path: &Path| path.parent().filter(|parent| !parent.as_os_str().is_empty()).map(last_part);
    let are_spread = paths.windows(2).any(|pair| pair[0].parent() != pair[1].parent());
    let mut found = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            found.push(Found { path: path.clone(), name: "standard input".into(), size: 0 });
            continue;
        }
        // With `Radio/*.csv Core/*.csv`, the folders name the segments.
        let spread = are_spread && path.is_file();
        let name = folder(path)
            .filter(|_| spread)
            .map_or(last_part(path), |folder| format!("{folder}/{}", last_part(path)));
        let before = found.len();
        walk(path, name, 0, &mut found)?;
        if found.len() == before {
            return Err(format!("the folder {} is empty", path.display()).into());
        }
    }
    input::check_size(found.iter().map(|file| file.size).sum())?;

    let (mut sources, mut total) = (Vec::new(), 0);
    for Found { path, name, size } in found {
        let reader: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(&path).map_err(unreadable(&path))?)
        };
        let mut bytes = Vec::with_capacity(size as usize);
        total += reader
            .take(limits::BYTES.most + 1 - total)
            .read_to_end(&mut bytes)
            .map_err(unreadable(&path))? as u64;
        input::check_size(total)?;
        sources.push(Source::new(name, bytes));
    }
    Ok(sources)
}
