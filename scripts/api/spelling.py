"""Spells types and signatures so that two which mean the same to a caller read the same.

Aliases and `Self` are expanded, generic parameters are numbered, bounds are sorted, and arguments lose their names.
"""

from dataclasses import dataclass, field, replace

from crate import Crate, Json, variant

# Stands for a type that users cannot name, and whose name is therefore free to change.
UNNAMED = "<unnamed>"


@dataclass(frozen=True)
class Speller:
    crate: Crate
    # What each generic parameter in scope is spelled as.
    scope: dict[str, str] = field(default_factory=dict)

    def within(self, generics: Json) -> "Speller":
        scope = dict(self.scope)
        for parameter in _declared(generics):
            is_lifetime = "lifetime" in parameter["kind"]
            count = sum(name.startswith("'") == is_lifetime for name in scope if name != "Self")
            scope[parameter["name"]] = f"'l{count}" if is_lifetime else f"T{count}"
        return replace(self, scope=scope)

    def with_self(self, own_type: Json) -> "Speller":
        return replace(self, scope=self.scope | {"Self": self.type(own_type)})

    def type(self, tagged: Json) -> str:
        match variant(tagged):
            case "resolved_path", path:
                return self.path(path)
            case "generic" | "primitive", name:
                return self._parameter(name)
            case "tuple", parts:
                return f"({self._types(parts)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {self._parameter(array['len'])}]"
            case "borrowed_ref", reference:
                words = [self._lifetime(reference["lifetime"]), "mut" * reference["is_mutable"]]
                return "&" + " ".join(filter(None, [*words, self.type(reference["type"])]))
            case "raw_pointer", pointer:
                return f"*{'mut' if pointer['is_mutable'] else 'const'} {self.type(pointer['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                traits = sorted(self.path(bound["trait"]) for bound in dynamic["traits"])
                return "dyn " + " + ".join(filter(None, [*traits, self._lifetime(dynamic["lifetime"])]))
            case "function_pointer", pointer:
                return f"{_qualifiers(pointer['header'])}fn{self._call(pointer['sig'])}"
            case "qualified_path", path:
                return f"<{self.type(path['self_type'])}>::{path['name']}{self._arguments(path['args'])}"
        raise ValueError(f"rustdoc describes a type in an unknown way: {tagged}")

    def path(self, path: Json) -> str:
        item = self.crate.item(path["id"])
        if item and "type_alias" in item["inner"]:
            return self._expanded(item["inner"]["type_alias"], path["args"])
        return (self.crate.name(path["id"]) or UNNAMED) + self._arguments(path["args"])

    def bounds(self, bounds: Json) -> str:
        return " + ".join(sorted(map(self._bound, bounds)))

    def parameters(self, generics: Json) -> str:
        spelled = []
        for parameter in _declared(generics):
            kind, inner = variant(parameter["kind"])
            text = self._parameter(parameter["name"])
            if kind == "const":
                text = f"const {text}: {self.type(inner['type'])}"
            if default := inner.get("default"):
                text += f" = {self.type(default) if kind == 'type' else default}"
            spelled.append(text)
        return f"<{', '.join(spelled)}>" if spelled else ""

    def conditions(self, generics: Json) -> str:
        """All bounds as one `where` clause, wherever they were written."""
        found: set[str] = set()
        for parameter in _declared(generics):
            inner, name = variant(parameter["kind"])[1], self._parameter(parameter["name"])
            found.update(f"{name}: {self._bound(bound)}" for bound in inner.get("bounds", []))
            found.update(f"{name}: {self._lifetime(other)}" for other in inner.get("outlives", []))
        for kind, inner in map(variant, generics["where_predicates"]):
            if kind == "bound_predicate":
                found.update(f"{self.type(inner['type'])}: {self._bound(bound)}" for bound in inner["bounds"])
            else:
                name = self._lifetime(inner["lifetime"])
                found.update(f"{name}: {self._lifetime(other)}" for other in inner["outlives"])
        return f" where {', '.join(sorted(found))}" if found else ""

    def function(self, function: Json) -> str:
        generics = function["generics"]
        inside = self.within(generics)
        head = f"{_qualifiers(function['header'])}fn{inside.parameters(generics)}"
        return head + inside._call(function["sig"]) + inside.conditions(generics)

    def _call(self, signature: Json) -> str:
        inputs = (("self: " if name == "self" else "") + self.type(given) for name, given in signature["inputs"])
        return f"({', '.join(inputs)}){self._output(signature['output'])}"

    def _output(self, output: Json) -> str:
        return f" -> {self.type(output)}" if output else ""

    def _types(self, types: Json) -> str:
        return ", ".join(map(self.type, types))

    def _parameter(self, name: str) -> str:
        return self.scope.get(name, name)

    def _lifetime(self, name: str | None) -> str:
        return "" if name in (None, "'_") else self._parameter(str(name))

    def _bound(self, bound: Json) -> str:
        match variant(bound):
            case "trait_bound", inner:
                return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
            case "outlives", lifetime:
                return self._lifetime(lifetime) or "'_"
            case _, captured:
                return f"use<{', '.join(sorted(self._parameter(variant(name)[1]) for name in captured))}>"

    def _argument(self, argument: Json) -> str:
        match variant(argument):
            case "lifetime", name:
                return self._lifetime(name)
            case "type", given:
                return self.type(given)
            case _, constant:
                return self._parameter(constant["expr"])

    def _arguments(self, arguments: Json) -> str:
        if not arguments:
            return ""
        kind, inner = variant(arguments)
        if kind == "parenthesized":
            return f"({self._types(inner['inputs'])}){self._output(inner['output'])}"
        spelled = list(filter(None, map(self._argument, inner["args"])))
        for constraint in inner["constraints"]:
            kind, binding = variant(constraint["binding"])
            right = f" = {self._argument(binding)}" if kind == "equality" else f": {self.bounds(binding)}"
            spelled.append(constraint["name"] + right)
        return f"<{', '.join(spelled)}>" if spelled else ""

    def _expanded(self, alias: Json, arguments: Json) -> str:
        given = variant(arguments)[1]["args"] if arguments else []
        lifetimes = (self._argument(argument) for argument in given if "lifetime" in argument)
        others = (self._argument(argument) for argument in given if "lifetime" not in argument)
        scope: dict[str, str] = {}
        for parameter in alias["generics"]["params"]:
            kind, inner = variant(parameter["kind"])
            default = inner.get("default") or ""
            if default and kind == "type":
                default = Speller(self.crate, scope).type(default)
            scope[parameter["name"]] = next(lifetimes if kind == "lifetime" else others, default)
        return Speller(self.crate, scope).type(alias["type"])


def _declared(generics: Json) -> list[Json]:
    """The parameters, without those that rustdoc makes up for `impl Trait` arguments."""
    return [given for given in generics["params"] if not given["kind"].get("type", {}).get("is_synthetic")]


def _qualifiers(header: Json) -> str:
    abi = variant(header["abi"])[0]
    words = {"async ": header["is_async"], "unsafe ": header["is_unsafe"], f"extern {abi} ": abi != "Rust"}
    return "".join(word for word, applies in words.items() if applies)
