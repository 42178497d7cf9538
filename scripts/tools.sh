# shellcheck shell=bash
# Sourced by the other scripts: each `need_*` function installs one tool if it is missing.
# Tools go to a per-user cache, so that a fresh clone reuses them.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
TOOLS=${DDALS_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/ddals}
WASM=wasm32-unknown-unknown
OLDEST_NODE=20
RELEASES=${DDALS_RELEASES:-https://github.com}
TRUNK_VERSION=0.21.14
BINARYEN_VERSION=132
PLAYWRIGHT_VERSION=1.64.1
PUPPETEER_VERSION=24
AXE_VERSION=4
ESLINT_VERSION=9
PRETTIER_VERSION=3
TYPESCRIPT_VERSION=5

mkdir -p "$TOOLS/bin"
export PATH="$TOOLS/bin:$TOOLS/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"
export NODE_PATH="$TOOLS/node_modules"
cd "$ROOT" || exit

say() { echo "==> $*" >&2; }
fail() { echo "error: $*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
  have apt-get || fail "install these with your package manager, then run this again: $*"
  say "Installing system packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

wasm_libdir() { rustc --print target-libdir --target $WASM; }
have_wasm_target() { have rustc && compgen -G "$(wasm_libdir)/libtest-*.rlib" >/dev/null; }

# Links only the Rust binaries, so that the rest of /usr/bin keeps its place on PATH.
prefer_debian_rust() {
  mkdir -p "$TOOLS/debian-rust"
  for tool in cargo rustc rustdoc rustfmt cargo-fmt cargo-clippy clippy-driver; do
    ln -sf "/usr/bin/$tool" "$TOOLS/debian-rust/$tool"
  done
  export PATH="$TOOLS/debian-rust:$PATH"
  hash -r
}

# Debian ships no wasm32 library for its current compiler, but it does ship the source.
# Clippy needs its `test` crate too.
build_wasm_library() {
  say "Building the wasm32 standard library into $(wasm_libdir)"
  local crate
  crate=$(mktemp -d)
  (
    cd "$crate" || exit
    cargo init --quiet --lib --vcs none --name empty
    RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
      cargo build --quiet --release --target $WASM --target-dir target -Zbuild-std=std,panic_abort,test
    rm target/$WASM/release/deps/libempty*
    as_root rm -rf "$(wasm_libdir)"
    as_root mkdir -p "$(wasm_libdir)"
    as_root cp target/$WASM/release/deps/lib*.{rlib,rmeta} "$(wasm_libdir)"
  )
  rm -rf "$crate"
}

# require_version NAME FOUND OLDEST ADVICE
require_version() {
  [ "$(printf '%s\n' "$2" "$3" | sort -V | head -1)" = "$3" ] ||
    fail "$1 $3 or later is needed, and this is $2. $4"
}

need_rust() {
  need_wasm_target
  require_version Rust "$(rustc -V | cut -d' ' -f2)" \
    "$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)" "Run: rustup update"
}

need_wasm_target() {
  have cc || install_packages build-essential
  have_wasm_target && return
  if [ ! -d "$TOOLS/debian-rust" ] && have rustup; then
    say "Adding the $WASM target with rustup"
    rustup target add $WASM && return
    say "rustup could not add it; using Debian's Rust instead"
  fi
  if [ ! -x /usr/bin/cargo-clippy ] || [ ! -x /usr/bin/rustfmt ]; then
    install_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web
  fi
  prefer_debian_rust
  local llvm
  llvm=$(rustc -vV | sed -n 's/^LLVM version: \([0-9]*\).*/\1/p')
  have "lld-$llvm" || install_packages "lld-$llvm"
  have_wasm_target || build_wasm_library
  have_wasm_target || fail "no $WASM target: install Rust from https://rustup.rs"
}

need_linters() {
  if ! cargo clippy --version >/dev/null 2>&1 || ! cargo fmt --version >/dev/null 2>&1; then
    rustup component add clippy rustfmt
  fi
}

has_version() { have "$1" && [[ $("$1" --version 2>/dev/null) == *" $2"* ]]; }

sha256() { if have sha256sum; then sha256sum "$1"; else shasum -a 256 "$1"; fi | cut -c1-64; }

# The name that releases give this system. Linux on x86 may have its own C library.
release_target() {
  case "$(uname -s) $(uname -m)" in
    "Linux x86_64") echo "x86_64-unknown-linux-$1" ;;
    "Linux aarch64") echo aarch64-unknown-linux-gnu ;;
    "Darwin x86_64") echo x86_64-apple-darwin ;;
    "Darwin arm64") echo aarch64-apple-darwin ;;
  esac
}

download() { curl --fail --silent --location --connect-timeout 10 --output "$2" "$1"; }

# from_release BINARY ARCHIVE CHECKSUM_SUFFIX: its makers' own build, if it can be fetched.
from_release() {
  local work status=1
  work=$(mktemp -d)
  if download "$RELEASES/$2$3" "$work/sum" && download "$RELEASES/$2" "$work/archive"; then
    if [ "$(sha256 "$work/archive")" = "$(head -c 64 "$work/sum")" ]; then
      tar -xzf "$work/archive" -C "$work" &&
        install "$(find "$work" -type f -name "$1")" "$TOOLS/bin/$1" && status=0
    else
      say "The download of $1 does not match its checksum, and is not used"
    fi
  fi
  rm -rf "$work"
  hash -r
  return $status
}

# from_conda_forge BINARY VERSION. Micromamba verifies the checksum.
from_conda_forge() {
  have micromamba &&
    micromamba create --yes --quiet --prefix "$TOOLS/conda/$1" \
      --override-channels --channel conda-forge "$1=$2" >/dev/null 2>&1 &&
    ln -sf "$TOOLS/conda/$1/bin/$1" "$TOOLS/bin/$1" && hash -r
}

# need_crate BINARY VERSION CRATE [FLAG...]
need_crate() {
  local binary=$1 version=$2
  shift 2
  has_version "$binary" "$version" && return
  rm -f "$TOOLS/bin/$binary"
  say "Building $binary $version into $TOOLS (some minutes, once)"
  # Light optimisation: these tools take far longer to build than to run.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_LTO=off \
    CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 \
    cargo install --quiet --force --root "$TOOLS" --version "$version" --bin "$binary" "$@"
  hash -r
}

need_trunk() {
  has_version trunk $TRUNK_VERSION && return
  from_release trunk \
    "trunk-rs/trunk/releases/download/v$TRUNK_VERSION/trunk-$(release_target gnu).tar.gz" .sha256 ||
    from_conda_forge trunk $TRUNK_VERSION || true
  # This also replaces a binary that does not run here.
  need_crate trunk $TRUNK_VERSION trunk --locked
}

need_wasm_bindgen() {
  local version archive
  version=$(grep -A1 '^name = "wasm-bindgen"$' Cargo.lock | sed -n 's/^version = "\(.*\)"/\1/p')
  has_version wasm-bindgen "$version" && return
  archive=wasm-bindgen-$version-$(release_target musl).tar.gz
  from_release wasm-bindgen "wasm-bindgen/wasm-bindgen/releases/download/$version/$archive" .sha256sum || true
  # Not --locked: its lock file names a crate version that is no longer served.
  need_crate wasm-bindgen "$version" wasm-bindgen-cli
}

need_node() {
  have npm || install_packages nodejs npm
  require_version Node.js "$(node -p process.versions.node)" $OLDEST_NODE "Get it from https://nodejs.org"
}

need_node_package() {
  need_node
  [ -d "$NODE_PATH/$1" ] && return
  say "Installing $1 into $TOOLS"
  npm install --silent --no-fund --no-audit --prefix "$TOOLS" "$1@$2"
}

need_page_tools() {
  need_node
  need_rust
  need_trunk
  need_wasm_bindgen
  need_node_package binaryen $BINARYEN_VERSION
  # Trunk's --offline also stops cargo from fetching.
  cargo fetch --quiet --locked
}

# The source lines of panics are 20 KB of the download, and only an unstable flag drops them.
small_trunk() {
  RUSTC_BOOTSTRAP=1 CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS=-Zlocation-detail=none trunk "$@"
}

need_script_checkers() {
  need_node_package eslint $ESLINT_VERSION
  need_node_package @eslint/js $ESLINT_VERSION
  need_node_package globals 16
  need_node_package prettier $PRETTIER_VERSION
  need_node_package typescript $TYPESCRIPT_VERSION
}

find_chromium() {
  local name
  for name in chromium chromium-browser google-chrome \
    {,"$HOME"}/Applications/{"Google Chrome.app/Contents/MacOS/Google Chrome",Chromium.app/Contents/MacOS/Chromium}; do
    command -v "$name" && return
  done
}

need_browser() {
  need_node_package playwright-core $PLAYWRIGHT_VERSION
  need_node_package axe-core $AXE_VERSION
  if [ -z "${CHROMIUM:-}" ]; then
    find_chromium >/dev/null || install_packages chromium
    CHROMIUM=$(find_chromium) || fail "no Chromium: install it, or set CHROMIUM to its path"
  fi
  export CHROMIUM
}

find_firefox() {
  local name
  for name in firefox-esr firefox {,"$HOME"}/Applications/Firefox.app/Contents/MacOS/firefox; do
    command -v "$name" && return
  done
}

need_firefox() {
  need_node_package puppeteer-core $PUPPETEER_VERSION
  if [ -z "${FIREFOX:-}" ]; then
    find_firefox >/dev/null || install_packages firefox-esr
    FIREFOX=$(find_firefox) || fail "no Firefox: install it, or set FIREFOX to its path"
  fi
  export FIREFOX
}
