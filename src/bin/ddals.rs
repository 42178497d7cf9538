#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    ddals::cli::main()
}

/// The command line has no use in a browser, but every binary must build for both targets.
#[cfg(target_arch = "wasm32")]
fn main() {}
