"""Records a crate's public API from rustdoc's JSON, or checks a crate against such a record."""

import argparse
import sys
from pathlib import Path

from crate import Crate
from promises import breaks, main_paths, promises


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("action", choices=["record", "check"])
    parser.add_argument("description", type=Path, help="rustdoc's JSON")
    parser.add_argument("listing", type=Path, help="the released API, one promise a line")
    arguments = parser.parse_args()
    if arguments.action == "record":
        lines = sorted(promises(Crate(arguments.description)))
        arguments.listing.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        return 0
    released = set(arguments.listing.read_text(encoding="utf-8").splitlines())
    current = promises(Crate(arguments.description, main_paths(released)))
    found = breaks(released, current)
    print(*found, f"{len(released)} released promises, {len(found)} broken, {len(current - released)} new", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
