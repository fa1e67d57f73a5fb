"""Holds the comparison to changes that break users and to changes that do not, through the real rustdoc."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from crate import Crate
from promises import breaks, main_paths, promises

OPEN = "#[non_exhaustive] pub"
# Each case is a module before and after a change.
BREAKING = {
    "removed": ("pub fn f() {}", ""),
    "made_private": ("pub struct S;", "pub(crate) struct S;"),
    "hidden": ("pub fn f() {}", "#[doc(hidden)] pub fn f() {}"),
    "moved_in_public": ("pub mod a { pub struct S; }", "pub mod a {} pub struct S;"),
    "lost_reexport": ("pub mod a { pub struct S; } pub use a::S;", "pub mod a { pub struct S; }"),
    "lost_foreign_reexport": ("pub use std::ops::Range;", ""),
    "lost_under_glob": ("mod a { pub struct S; } pub use a::*;", "mod a { pub struct T; } pub use a::*;"),
    "other_kind": ("pub struct S(u8);", "pub enum S {}"),
    "other_argument": ("pub fn f(_: &[u8]) {}", "pub fn f(_: &mut [u8]) {}"),
    "other_result": ("pub fn f() -> Option<u8> { None }", "pub fn f() -> Option<u16> { None }"),
    "other_closure": ("pub fn f(_: impl FnMut(u8)) {}", "pub fn f(_: impl Fn(u8)) {}"),
    "other_lifetime": ("pub fn f(_: &str) {}", "pub fn f(_: &'static str) {}"),
    "other_receiver": ("pub struct S; impl S { pub fn f(&self) {} }", "pub struct S; impl S { pub fn f(self) {} }"),
    "other_constant": ("pub const C: u8 = 0;", "pub const C: i8 = 0;"),
    "other_private_alias": ("type A = u8; pub fn f(_: A) {}", "type A = i8; pub fn f(_: A) {}"),
    "new_bound": ("pub fn f<T>(_: T) {}", "pub fn f<T: Send>(_: T) {}"),
    "no_longer_const": ("pub const fn f() {}", "pub fn f() {}"),
    "now_unsafe": ("pub fn f() {}", "pub unsafe fn f() {}"),
    "other_field_type": (f"{OPEN} struct S {{ pub a: u8 }}", f"{OPEN} struct S {{ pub a: i8 }}"),
    "field_made_private": (f"{OPEN} struct S {{ pub a: u8 }}", f"{OPEN} struct S {{ a: u8 }}"),
    "new_field": ("pub struct S { pub a: u8 }", "pub struct S { pub a: u8, pub b: u8 }"),
    "new_private_field": ("pub struct S(pub u8);", "pub struct S(pub u8, u8);"),
    "struct_made_open": ("pub struct S;", f"{OPEN} struct S;"),
    "enum_made_open": ("pub enum E { A }", f"{OPEN} enum E {{ A }}"),
    "new_variant": ("pub enum E { A }", "pub enum E { A, B }"),
    "lost_variant": (f"{OPEN} enum E {{ A, B }}", f"{OPEN} enum E {{ A }}"),
    "new_variant_field": ("pub enum E { A { a: u8 } }", "pub enum E { A { a: u8, b: u8 } }"),
    "other_discriminants": ("pub enum E { A, B }", "pub enum E { B, A }"),
    "new_required_method": ("pub trait T {}", "pub trait T { fn f(&self); }"),
    "new_required_type": ("pub trait T {}", "pub trait T { type A; }"),
    "lost_default": ("pub trait T { fn f(&self) {} }", "pub trait T { fn f(&self); }"),
    "new_supertrait": ("pub trait T {}", "pub trait T: Send {}"),
    "no_longer_dyn": ("pub trait T {}", "pub trait T { fn f<A>(&self) {} }"),
    "lost_derive": ("#[derive(Clone)] pub struct S;", "pub struct S;"),
    "lost_foreign_impl": ("pub trait T {} impl T for u8 {}", "pub trait T {}"),
    "lost_blanket_impl": ("pub trait T {} impl<A: Copy> T for A {}", "pub trait T {}"),
    "no_longer_sync": ("pub struct S(u8);", "pub struct S(std::cell::Cell<u8>);"),
    "other_associated_type": (
        "pub trait T { type A; } impl T for u8 { type A = u8; }",
        "pub trait T { type A; } impl T for u8 { type A = i8; }",
    ),
}
HARMLESS = {
    "moved_in_private": (
        "mod a { pub struct S; } pub use a::S; pub fn f(_: a::S) {}",
        "mod b { pub mod c { pub struct R; } } pub use b::c::R as S; pub fn f(_: b::c::R) {}",
    ),
    "new_shorter_path": (
        "pub mod a { pub struct S; } pub fn f(_: a::S) {}",
        "pub mod a { pub struct S; } pub use a::S; pub fn f(_: S) {}",
    ),
    "new_items": ("pub struct S;", "#[derive(Clone)] pub struct S; impl S { pub fn f() {} } pub trait T { fn f(); }"),
    "renamed_parameters": (
        "pub fn f<'a, T: Copy + Send>(a: &'a T) -> &'a T { a }",
        "pub fn f<'b, U>(b: &'b U) -> &'b U where U: Send + Copy { b }",
    ),
    "self_spelled_out": (
        "pub struct S; impl S { pub fn f() -> Self { S } }",
        "pub struct S; impl S { pub fn f() -> S { S } }",
    ),
    "new_alias": ("pub fn f(_: Result<u8, i8>) {}", "pub type A<T, E = i8> = Result<T, E>; pub fn f(_: A<u8>) {}"),
    "other_private_fields": ("pub struct S { pub a: u8, b: u8 }", "pub struct S { c: String, pub a: u8 }"),
    "open_struct_grows": (f"{OPEN} struct S {{}}", f"{OPEN} struct S {{ pub a: u8 }}"),
    "open_enum_grows": (f"{OPEN} enum E {{ A }}", f"{OPEN} enum E {{ A, B }}"),
    "new_provided_method": ("pub trait T {}", "pub trait T { fn f(&self) {} }"),
    "new_default": ("pub trait T { fn f(&self); }", "pub trait T { fn f(&self) {} }"),
    "lost_private_impl": ("pub struct S; trait T {} impl T for S {}", "pub struct S;"),
    "now_const": ("pub fn f() {}", "pub const fn f() {}"),
}


def described(side: int, preferred: frozenset[str]) -> set[str]:
    """The promises of one crate that holds every case, before (0) or after (1) its change."""
    source = "\n".join(f"pub mod {name} {{ {sides[side]} }}" for name, sides in (BREAKING | HARMLESS).items())
    rustdoc = Path(__file__).with_name("rustdoc-json")
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--edition=2024", "--crate-name=cases", "--crate-type=lib", "--cap-lints=allow", "-o", folder]
        subprocess.run([str(rustdoc), *flags, "-"], input=source, text=True, check=True)
        return promises(Crate(Path(folder) / "cases.json", preferred))


class Comparison(unittest.TestCase):
    def test_exactly_the_breaking_changes_are_reported(self) -> None:
        released = described(0, frozenset())
        found = breaks(released, described(1, main_paths(released)))
        self.assertEqual({sentence.split("::")[1] for sentence in found}, set(BREAKING))
