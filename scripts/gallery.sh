#!/usr/bin/env bash
# Draws docs/images/views/ from the embedded samples. Usage: scripts/gallery.sh [BINARY]
set -euo pipefail
source "$(dirname "$0")/setup.sh"

kinegraph=${1:-}
if [[ -z $kinegraph ]]; then
  install_packages "${run_packages[@]}"
  cargo build --release --locked --manifest-path "$project/Cargo.toml"
  kinegraph=$CARGO_TARGET_DIR/release/kinegraph
fi

# What to draw for a view; one that is not listed shows sample:communities.
declare -A examples=(
  [radial]="sample:florentine"
  [parallel]="sample:florentine --set color=community"
  [bullseye]="sample:survey-a --compare sample:survey-b"
  [column]="sample:survey-a --compare sample:survey-b"
  [glyph]="sample:florentine"
  [ego]="sample:survey-a --compare sample:survey-b"
  [tree]="sample:tree"
  [hyperbolic]="sample:tree"
  [treemap]="sample:tree"
  [icicle]="sample:tree"
  [sunburst]="sample:tree"
  [pack]="sample:tree"
  [layered]="sample:pedigree"
  [arc]="sample:florentine"
  [circular]="sample:florentine --set rim=wealth,priorates"
)

folder=$project/docs/images/views
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
mkdir -p "$folder"
views=$("$kinegraph" views | sed -n 's/^\([a-z-]*\): .*/\1/p')
for view in $views; do
  read -ra example <<<"${examples[$view]:-sample:communities}"
  "$kinegraph" render "${example[@]}" --view "$view" --size 720x540 -o "$scratch/$view.png"
  # A palette makes the file a third of the size.
  ffmpeg -nostdin -v error -y -i "$scratch/$view.png" -compression_level 9 -bitexact \
    -vf 'split[image][copy];[copy]palettegen=max_colors=112:reserve_transparent=0[palette];[image][palette]paletteuse=dither=none' \
    "$folder/$view.png"
  grep -q "images/views/$view.png" "$project/docs/views.md" || echo "docs/views.md does not show $view" >&2
done
