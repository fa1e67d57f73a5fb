# Shared by ./run, ./test and .ci/run: finds Cargo, picks the build folder, and installs what is missing.
# shellcheck shell=bash

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
# Outside the checkout, so that every clone and CI share one build of Bevy.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/kinegraph/target}
export PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

run_packages=(gcc libc6-dev mesa-vulkan-drivers libvulkan1 libxkbcommon-x11-0 libx11-xcb1 libxcursor1 libxi6 libxrandr2 ffmpeg)
# shellcheck disable=SC2034
test_packages=("${run_packages[@]}" xvfb xdotool util-linux fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji)

if ! command -v cargo >/dev/null; then
  echo "Kinegraph is built with Rust 1.95 or later, and cargo was not found. Install it from https://rustup.rs" >&2
  exit 1
fi

# Installs those of the named Debian packages that are missing. Elsewhere, names them.
install_packages() {
  if ! command -v apt-get >/dev/null; then
    echo "This system has no apt. If anything fails, install its equivalents of: $*" >&2
    return
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    command -v sudo >/dev/null || { echo "Ask an administrator to run: apt-get install ${missing[*]}" >&2; exit 1; }
    as_root=(sudo)
  fi
  echo "Installing missing system packages with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}
