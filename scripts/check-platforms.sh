#!/usr/bin/env bash
# Type-checks the library and the program for Windows and macOS, from any system. Nothing is linked or run.
# Arguments go to `cargo clippy`.
set -euo pipefail
source "$(dirname "$0")/setup.sh"
cd "$project"

# blake3 would compile C for the target, which takes that target's compiler.
export CARGO_FEATURE_PURE=1 CARGO_FEATURE_NO_NEON=1

for target in x86_64-pc-windows-msvc aarch64-apple-darwin; do
  if [[ ! -d $(rustc --print target-libdir --target "$target") ]] && ! rustup target add "$target"; then
    echo "Rust's standard library for $target is missing, and rustup (https://rustup.rs) could not add it." >&2
    exit 1
  fi
  echo "Checking for $target" >&2
  # So would zstd-sys. Naming the library that it links stands in for its build script.
  cargo clippy --release --locked --target "$target" --config "target.$target.zstd.rustc-link-lib=['zstd']" "$@" \
    -- --deny warnings
done
