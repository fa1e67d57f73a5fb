"""Lists what a crate promises its users, one `PATH: PROMISE` a line, and finds what a later crate breaks."""

from collections.abc import Iterator

from crate import Crate, Json, variant
from spelling import UNNAMED, Speller

# The one kind of line that breaks users by appearing; all others do by vanishing.
REQUIRED = "must be implemented"
# rustdoc lists these, but stable Rust cannot name them.
UNSTABLE_TRAITS = {"std::Freeze", "std::StructuralPartialEq", "std::TrivialClone", "std::UnsafeUnpin"}

Promises = Iterator[tuple[str, str]]


def promises(crate: Crate) -> set[str]:
    lines = set()
    for path, number in crate.exports:
        if (name := crate.name(number)) not in (None, path):
            lines.add(f"{path}: is {name}")
        elif item := crate.item(number):
            lines.update(f"{subject}: {promise}" for subject, promise in _of_item(Speller(crate), path, item))
    return lines


def main_paths(lines: set[str]) -> frozenset[str]:
    """The paths under which a listing describes items, as opposed to their re-exports."""
    return frozenset(_subject(line) for line in lines if not line.startswith(f"{_subject(line)}: is "))


def breaks(released: set[str], current: set[str]) -> list[str]:
    """One sentence for each broken promise."""
    known, added = set(map(_subject, released)), sorted(current - released)
    found = []
    for line in sorted(released - current):
        if not line.endswith(REQUIRED):
            instead = "".join(f"\n  now {new}" for new in added if _subject(new) == _subject(line))
            found.append(f"lost {line}{instead}")
    demands = (line for line in added if line.endswith(REQUIRED))
    return found + [f"new {line}" for line in demands if _subject(line).rpartition("::")[0] in known]


def _subject(line: str) -> str:
    return line.partition(": ")[0]


def _of_item(speller: Speller, path: str, item: Json) -> Promises:
    kind, inner = variant(item["inner"])
    match kind:
        case "function":
            yield path, speller.function(inner)
            if inner["header"]["is_const"]:
                yield path, "callable in constants"
        case "constant" | "assoc_const" | "static":
            yield path, f"{'static' if kind == 'static' else 'const'} {speller.type(inner['type'])}"
        case "assoc_type":
            yield path, f"type {speller.within(inner['generics']).bounds(inner['bounds'])}".rstrip()
        case "struct" | "enum" | "union" | "trait" | "type_alias":
            generics = inner["generics"]
            speller = speller.within(generics)
            yield path, kind + speller.parameters(generics) + speller.conditions(generics)
            yield from _of_definition(speller, path, item)
        case _:
            yield path, kind


def _of_definition(speller: Speller, path: str, item: Json) -> Promises:
    kind, inner = variant(item["inner"])
    match kind:
        case "type_alias":
            yield path, f"stands for {speller.type(inner['type'])}"
        case "trait":
            yield from _of_trait(speller, path, inner)
        case "enum":
            yield from _of_enum(speller, path, item)
        case _:
            yield from _of_fields(speller, path, inner.get("kind", {"plain": inner}), item)
    for number in inner.get("impls", inner.get("implementations", [])):
        yield from _of_impl(speller.crate, path, speller.crate.item(number)["inner"]["impl"])


def _of_fields(speller: Speller, path: str, shape: Json, item: Json) -> Promises:
    kind, inner = variant(shape)
    numbers = inner["fields"] if isinstance(inner, dict) else inner or []
    fields = [speller.crate.item(number) for number in numbers if number is not None]
    for field in fields:
        yield f"{path}.{field['name']}", speller.type(field["inner"]["struct_field"])
    has_private = inner["has_stripped_fields"] if isinstance(inner, dict) else None in numbers
    if not has_private and "non_exhaustive" not in item["attrs"]:
        names = ", ".join(sorted(field["name"] for field in fields))
        written = "nothing" if inner is None else f"({names})" if kind == "tuple" else f"{{{names}}}"
        yield path, f"built from {written}"


def _of_enum(speller: Speller, path: str, item: Json) -> Promises:
    inner = item["inner"]["enum"]
    variants = [speller.crate.item(number) for number in inner["variants"]]
    is_castable = all(each["inner"]["variant"]["kind"] == "plain" for each in variants)
    value = -1
    for each in variants:
        own, described = f"{path}::{each['name']}", each["inner"]["variant"]
        value = int(described["discriminant"]["value"]) if described["discriminant"] else value + 1
        yield own, "variant"
        yield from _of_fields(speller, own, described["kind"], each)
        if is_castable:
            yield own, f"casts to {value}"
    if not inner["has_stripped_variants"] and "non_exhaustive" not in item["attrs"]:
        yield path, f"matched by {', '.join(sorted(each['name'] for each in variants))}"


def _of_trait(speller: Speller, path: str, trait: Json) -> Promises:
    yield path, f"{'unsafe, ' * trait['is_unsafe']}extends {speller.bounds(trait['bounds']) or 'nothing'}"
    if trait["is_dyn_compatible"]:
        yield path, "usable as dyn"
    for item in filter(None, map(speller.crate.item, trait["items"])):
        kind, inner = variant(item["inner"])
        yield from _of_item(speller, f"{path}::{item['name']}", item)
        if not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]:
            yield f"{path}::{item['name']}", REQUIRED


def _of_impl(crate: Crate, path: str, block: Json) -> Promises:
    # A blanket impl follows from the others; a trait's own ones are listed under it with `blanket_impl` unset.
    if block["blanket_impl"] or block["is_negative"]:
        return
    speller = Speller(crate).within(block["generics"]).with_self(block["for"])
    items = list(filter(None, map(crate.item, block["items"])))
    own_type, conditions = speller.type(block["for"]), speller.conditions(block["generics"])
    if not block["trait"]:
        context = f" in impl {own_type}{conditions}" if own_type != path or conditions else ""
        for item in items:
            yield from ((name, text + context) for name, text in _of_item(speller, f"{path}::{item['name']}", item))
        return
    trait = speller.path(block["trait"])
    head = f"impl {trait}{f' for {own_type}' * (own_type != path)}{conditions}"
    if trait not in UNSTABLE_TRAITS and UNNAMED not in head:
        yield path, head
        for item in items:
            if associated := item["inner"].get("assoc_type"):
                yield path, f"{head} has {item['name']} = {speller.type(associated['type'])}"
