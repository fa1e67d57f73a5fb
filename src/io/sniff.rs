//! Tells formats apart, by content first and by name second.

use super::Format;
use super::decode::after_fence;
use super::format::FORMATS;
use crate::{Error, Result};

/// What shows that content is in a format. They are tried in this order, since the later ones can mislead.
pub(super) enum Clue {
    /// The first bytes of a file that is not text.
    Magic(&'static [&'static [u8]]),
    /// An element, in lower case, that no other XML format has.
    XmlElement(&'static str),
    /// An opening that no other format has.
    Opening(fn(&Head) -> bool),
    /// A word of the format's own in its proper place.
    Keyword(fn(&Head) -> bool),
    /// The way that brackets are used.
    Brackets(fn(&Head) -> bool),
    /// Only the file's name can tell.
    None,
}

/// The start of a text, in lower case.
pub(super) struct Head<'a> {
    pub text: &'a str,
    /// The same without the comments that open it.
    pub body: &'a str,
}

impl Head<'_> {
    pub fn first_line(&self) -> &str {
        self.body.lines().next().unwrap_or_default()
    }

    /// The letters that open the body, and what follows them.
    pub fn first_word(&self) -> (&str, &str) {
        self.body.split_at(self.body.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(self.body.len()))
    }

    pub fn has_line_starting(&self, word: &str) -> bool {
        self.text.lines().take(200).any(|line| line.trim_start().starts_with(word))
    }

    /// Rows of equal width, with none of the brackets that every other format has.
    pub fn is_plain_table(&self) -> bool {
        let even = |mark: char| {
            let mut widths = self.body.lines().take(5).map(|line| line.matches(mark).count());
            widths.next().is_some_and(|first| first > 0 && widths.all(|width| width == first))
        };
        let has_brackets = self.first_line().contains(['{', '[', '(', '<', '*']);
        self.body.lines().count() > 1 && !has_brackets && (even(',') || even(';'))
    }
}

/// Whether `mark` is the first thing in `text` but spaces.
pub(super) fn opens_with(text: &str, mark: char) -> bool {
    text.trim_start().starts_with(mark)
}

impl Format {
    /// The format of a file that starts with `bytes`, if that is not a format of text.
    pub(super) fn of_magic(bytes: &[u8]) -> Option<Self> {
        first_with(|clue| matches!(clue, Clue::Magic(starts) if starts.iter().any(|start| bytes.starts_with(start))))
    }

    /// The format of a text that starts with `head`, in a file whose name suggests `named`.
    pub(super) fn of_text(head: &str, named: Option<Self>) -> Result<Self> {
        let head = after_fence(head).unwrap_or(head);
        let text = head[..head.floor_char_boundary(1 << 16)].to_ascii_lowercase();
        let head = Head { text: &text, body: without_comments(&text) };
        if let Some(format) = xml_format(&head, named)? {
            return Ok(format);
        }
        if text.starts_with("version https://git-lfs") {
            return Err(Error::input("this is a Git LFS pointer, not the data; fetch it with `git lfs pull`"));
        }
        Ok(first_with(|clue| matches!(clue, Clue::Opening(fits) if fits(&head)))
            .or_else(|| first_with(|clue| matches!(clue, Clue::Keyword(fits) if fits(&head))))
            .or_else(|| first_with(|clue| matches!(clue, Clue::Brackets(fits) if fits(&head))))
            .or(named.filter(|named| (named.entry().trusts_name)(&head)))
            .unwrap_or(Self::Csv))
    }
}

fn first_with(fits: impl Fn(&Clue) -> bool) -> Option<Format> {
    FORMATS.iter().find(|entry| fits(&entry.clue)).map(|entry| entry.format)
}

/// Fails for XML of a kind that cannot be read, which must not be taken for a table.
fn xml_format(head: &Head, named: Option<Format>) -> Result<Option<Format>> {
    if !head.body.starts_with('<') || head.body.starts_with("<http") {
        return Ok(None);
    }
    let has = |tag: &str| head.text.contains(&format!("<{tag}")) || head.text.contains(&format!(":{tag}"));
    let known = || FORMATS.iter().filter(|entry| matches!(entry.clue, Clue::XmlElement(_)));
    let found: Vec<_> = known().filter(|entry| matches!(entry.clue, Clue::XmlElement(tag) if has(tag))).collect();
    match found[..] {
        [only] => Ok(Some(only.format)),
        _ if known().any(|entry| Some(entry.format) == named) => Ok(named),
        _ if has("html") => Err(Error::input("this is a web page, not the data; download the raw file")),
        _ if has("?xml") || has("/") => {
            let titles: Vec<&str> = known().map(|entry| entry.title).collect();
            Err(Error::input(format!("this XML is neither {}", titles.join(" nor "))))
        }
        _ => Ok(None),
    }
}

fn without_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = match text {
            _ if text.starts_with("/*") => "*/",
            _ if text.starts_with("//") || text.starts_with('#') => "\n",
            _ => return text,
        };
        text = text.split_once(end).map_or("", |parts| parts.1);
    }
}
