//! Installing from the repository, as the manual says to.
#![cfg(not(target_arch = "wasm32"))]

use std::path::{Path, PathBuf};

/// Where `cargo install --git` looks for packages: every folder that is neither hidden nor built.
fn manifests(folder: &Path) -> Vec<PathBuf> {
    let within = |path: PathBuf| match path.file_name().unwrap().to_str().unwrap() {
        "Cargo.toml" => vec![path],
        name if path.is_dir() && !name.starts_with('.') && name != "target" => manifests(&path),
        _ => Vec::new(),
    };
    folder.read_dir().unwrap().flat_map(|entry| within(entry.unwrap().path())).collect()
}

#[test]
fn cargo_install_finds_one_package_to_choose() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    assert_eq!(manifests(root), [root.join("Cargo.toml")]);
}
