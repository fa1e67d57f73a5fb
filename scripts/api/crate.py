"""A crate as rustdoc's JSON describes it, and the paths by which its users reach each item."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any


def variant(tagged: Json) -> tuple[str, Json]:
    """The name and content of one of rustdoc's enums."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


class Crate:
    def __init__(self, file: Path, preferred: frozenset[str] = frozenset()) -> None:
        """An item with several public paths is named by a `preferred` one, so a new re-export renames nothing."""
        self._document: Json = json.loads(file.read_text(encoding="utf-8"))
        root = self.item(self._document["root"])
        self.exports: list[tuple[str, int]] = sorted(set(self._walk(root, root["name"], ())))
        self._names: dict[int, str] = {}
        for path, number in sorted(self.exports, key=lambda export: (export[0] not in preferred, len(export[0]))):
            self._names.setdefault(number, path)

    def item(self, number: int) -> Json:
        """None for what is hidden or belongs to another crate."""
        return self._document["index"].get(str(number))

    def is_foreign(self, number: int) -> bool:
        return bool(self._document["paths"].get(str(number), {}).get("crate_id"))

    def name(self, number: int) -> str | None:
        """A name that holds no private module; None for an item that users cannot name."""
        if not self.is_foreign(number):
            return self._names.get(number)
        path: list[str] = self._document["paths"][str(number)]["path"]
        return f"{'std' if path[0] in ('core', 'alloc') else path[0]}::{path[-1]}"

    def _walk(self, module: Json, prefix: str, above: tuple[int, ...]) -> Iterator[tuple[str, int]]:
        if module["id"] in above:
            return
        for name, number in self._members(module, ()):
            yield f"{prefix}::{name}", number
            if (item := self.item(number)) and "module" in item["inner"]:
                yield from self._walk(item, f"{prefix}::{name}", (*above, module["id"]))

    def _members(self, holder: Json, globbed: tuple[int, ...]) -> Iterator[tuple[str, int]]:
        """What a module offers, or an enum under a glob import."""
        _, content = variant(holder["inner"])
        for item in filter(None, map(self.item, content.get("items") or content.get("variants", []))):
            kind, inner = variant(item["inner"])
            if kind != "use":
                yield item["name"], item["id"]
            elif not inner["is_glob"]:
                yield inner["name"], inner["id"]
            elif (source := self.item(inner["id"])) and source["id"] not in globbed:
                yield from self._members(source, (*globbed, source["id"]))
