#!/usr/bin/env bash
# Fails if the public API breaks a promise of the release. Arguments go to `cargo doc`, in place of --release.
# `check-api.sh --record COMMIT` lists that commit's promises instead, as the ones to keep.
set -euo pipefail
source "$(dirname "$0")/setup.sh"
command -v python3 >/dev/null || install_packages python3
export PYTHONDONTWRITEBYTECODE=1
tools=$project/scripts/api

action=check sources=$project
if [[ ${1:-} == --record ]]; then
  action=record sources=$(mktemp -d)
  # The commit shares the build folder, so Cargo must not take its build script's output for the project's.
  trap 'rm -r "$sources"; touch "$project/build.rs"' EXIT
  git -C "$project" archive "${2:?--record needs a commit}" | tar -xm -C "$sources"
  shift 2
fi

# rustdoc's JSON changes between versions of Rust, so first see that it is still read correctly.
python3 -m unittest discover --quiet --start-directory "$tools"
description=$CARGO_TARGET_DIR/doc/kinegraph.json
rm -f "$description"
# Cargo looks for this page to judge the documentation fresh.
rm -f "$CARGO_TARGET_DIR/doc/kinegraph/index.html"
cd "$sources"
RUSTDOC=$tools/rustdoc-json cargo doc --locked --no-deps --lib "${@:---release}"
python3 "$tools/main.py" "$action" "$description" "$project/tests/data/released/api.txt"
