//! JSON as a flat list of spans of its text. Unlike serde's tree it keeps numbers as they were spelled, takes the
//! `NaN` that Python writes, needs no recursion for deep hierarchies, and knows every value's place.

use std::borrow::Cow;

use super::cut_short;
use crate::io::decode::line_at;
use crate::io::draft::Draft;
use crate::io::literals::number;
use crate::io::report::quoted;
use crate::io::{Report, limits};
use crate::{Error, Result};

struct Span {
    start: usize,
    end: usize,
    /// The index of the span after this one and all inside it.
    after: usize,
}

pub(super) struct Tree<'a> {
    text: &'a str,
    /// The first is the whole text, as an array of its values.
    spans: Vec<Span>,
}

/// What may come next.
#[derive(Clone, Copy, PartialEq)]
enum Expect {
    Item,
    Colon,
    Value,
    Comma,
}

impl<'a> Tree<'a> {
    pub(super) fn parse(text: &'a str, report: &mut Report) -> Result<Self> {
        let (mut tree, mut at) = (Self { text, spans: vec![Span { start: 0, end: text.len(), after: 0 }] }, 0);
        tree.scan(&mut at, report).map_err(|error| {
            let column = text[..at].rsplit('\n').next().unwrap_or_default().chars().count() + 1;
            error.at_line(line_at(text, at)).at_column(column)
        })?;
        tree.spans[0].after = tree.spans.len();
        Ok(tree)
    }

    fn scan(&mut self, at: &mut usize, report: &mut Report) -> Result<()> {
        let (text, bytes) = (self.text, self.text.as_bytes());
        let (mut open, mut expect) = (Vec::<usize>::new(), Expect::Item);
        while let Some(&byte) = bytes.get(*at) {
            let bracket = open.last().map(|&span| bytes[self.spans[span].start]);
            let is_key = bracket == Some(b'{') && expect == Expect::Item;
            let mut length = 1;
            match (byte, expect) {
                (b' ' | b'\n' | b'\t', _) => {}
                (b'/', _) if matches!(bytes.get(*at + 1), Some(b'/' | b'*')) => {
                    let end = if bytes[*at + 1] == b'/' { "\n" } else { "*/" };
                    length = text[*at..].find(end).map_or(text.len() - *at, |found| found + end.len());
                    report.note("comments, which JSON does not have, were skipped");
                }
                (b':', Expect::Colon) => expect = Expect::Value,
                (b',', Expect::Comma) => expect = Expect::Item,
                (b',', Expect::Item) if open.is_empty() => {}
                // In ASCII each closing bracket is two after its opening one.
                (b'}' | b']', Expect::Item | Expect::Comma) if bracket == Some(byte - 2) => {
                    let (closed, after) = (open.pop().unwrap_or_default(), self.spans.len());
                    self.spans[closed] = Span { end: *at + 1, after, ..self.spans[closed] };
                    expect = if open.is_empty() { Expect::Item } else { Expect::Comma };
                }
                (b'{' | b'[', Expect::Item | Expect::Value) if !is_key => {
                    open.push(self.spans.len());
                    limits::check_depth(open.len())?;
                    self.spans.push(Span { start: *at, end: *at, after: 0 });
                    expect = Expect::Item;
                }
                (_, Expect::Item | Expect::Value) if byte == b'"' || !is_key => {
                    length = scalar_length(&text[*at..])?;
                    self.spans.push(Span { start: *at, end: *at + length, after: self.spans.len() + 1 });
                    expect = if is_key { Expect::Colon } else { Expect::Comma };
                }
                (_, Expect::Colon) => return Err(Error::input("expected `:`")),
                (_, Expect::Comma) => return Err(Error::input("expected `,` or the closing bracket")),
                _ => return Err(Error::input("expected a name in double quotes")),
            }
            *at += length;
        }
        if open.is_empty() { Ok(()) } else { Err(cut_short("a bracket")) }
    }

    /// The only value, or an array of them if there is one on each line.
    pub(super) fn root(&self) -> Value<'_> {
        let single = self.spans.get(1).is_some_and(|first| first.after == self.spans.len());
        Value { tree: self, index: usize::from(single) }
    }
}

fn scalar_length(text: &str) -> Result<usize> {
    let bytes = text.as_bytes();
    if bytes[0] == b'"' {
        let mut at = 1;
        loop {
            at += bytes
                .get(at..)
                .and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
                .ok_or_else(|| cut_short("quotation marks"))?;
            if bytes[at] == b'"' {
                return Ok(at + 1);
            }
            at += 2;
        }
    }
    let word = &text[..bytes.iter().position(|byte| b",]}: \n\t/".contains(byte)).unwrap_or(bytes.len())];
    match word {
        "true" | "false" | "null" => Ok(word.len()),
        _ if word.parse::<f64>().is_ok() => Ok(word.len()),
        _ if word.len() == text.len() => Err(cut_short("a value")),
        _ => Err(Error::input(format!(
            "expected a value, not {}",
            quoted(&text[..text.ceil_char_boundary(word.len().max(1))])
        ))),
    }
}

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Value<'a> {
    /// The value as the file spells it.
    pub(super) fn source(self) -> &'a str {
        let span = &self.tree.spans[self.index];
        &self.tree.text[span.start..span.end]
    }

    pub(super) fn offset(self) -> usize {
        self.tree.spans[self.index].start
    }

    pub(super) fn error(self, cause: impl Into<String>) -> Error {
        Error::input(cause).at_line(line_at(self.tree.text, self.offset()))
    }

    pub(super) fn is_array(self) -> bool {
        self.index == 0 || self.source().starts_with('[')
    }

    pub(super) fn is_object(self) -> bool {
        self.index > 0 && self.source().starts_with('{')
    }

    pub(super) fn is_string(self) -> bool {
        self.index > 0 && self.source().starts_with('"')
    }

    /// The text of a string, number or boolean.
    pub(super) fn text(self) -> Option<Cow<'a, str>> {
        let source = self.source();
        match source.strip_prefix('"').and_then(|inside| inside.strip_suffix('"')) {
            _ if self.is_array() || self.is_object() || source == "null" => None,
            Some(inside) if inside.contains('\\') => {
                Some(serde_json::from_str::<String>(source).map_or(inside.into(), Cow::Owned))
            }
            Some(inside) => Some(inside.into()),
            None => Some(source.into()),
        }
    }

    fn children(self) -> impl Iterator<Item = Value<'a>> + Clone {
        let (tree, end) = (self.tree, self.tree.spans[self.index].after);
        let inside = move |index: usize| (index < end).then_some(index);
        std::iter::successors(inside(self.index + 1), move |&index| inside(tree.spans[index].after))
            .map(move |index| Value { tree, index })
    }

    /// An array's items; none for anything else.
    pub(super) fn items(self) -> impl Iterator<Item = Value<'a>> + Clone {
        self.children().take(if self.is_array() { usize::MAX } else { 0 })
    }

    /// An object's members; none for anything else.
    pub(super) fn members(self) -> impl Iterator<Item = (Cow<'a, str>, Value<'a>)> + Clone {
        let mut children = self.children().take(if self.is_object() { usize::MAX } else { 0 });
        std::iter::from_fn(move || Some((children.next()?.text()?, children.next()?)))
    }

    /// The member with this name, in any capitals.
    pub(super) fn get(self, name: &str) -> Option<Value<'a>> {
        self.members().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }

    pub(super) fn text_of(self, name: &str) -> Option<Cow<'a, str>> {
        self.get(name)?.text()
    }

    pub(super) fn number_of(self, name: &str) -> Option<f64> {
        number::finite(&self.text_of(name)?)
    }

    /// Keeps this as a value of the graph as a whole.
    pub(super) fn describe(self, name: &str, draft: &mut Draft) {
        let as_text = || self.text().unwrap_or(self.source().into()).into();
        draft
            .builder
            .metadata
            .set(name, serde_json::from_str::<serde_json::Value>(self.source()).unwrap_or_else(|_| as_text()));
    }
}
