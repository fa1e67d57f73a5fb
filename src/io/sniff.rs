//! Tells formats apart, by content first and by name second.

use super::decode::after_fence;
use super::format::{FORMATS, FormatEntry};
use super::{Format, foreign};
use crate::{Error, Result};

const WEB_PAGE: &str = "this is a web page, not the data; download the raw file";

/// What shows that content is in a format. They are tried in this order, since the later ones can mislead.
pub(super) enum Clue {
    /// The first bytes of a file that is not text.
    Magic(&'static [&'static [u8]]),
    /// An opening of the format's own, which may also fit XML or a wider format.
    Signature(fn(&Head) -> bool),
    /// The root element, in lower case.
    XmlElement(&'static str),
    /// An opening that no other format has.
    Opening(fn(&Head) -> bool),
    /// A word of the format's own in its proper place.
    Keyword(fn(&Head) -> bool),
    /// The way that brackets are used.
    Brackets(fn(&Head) -> bool),
    /// A pattern of lines, with no word of its own.
    Pattern(fn(&Head) -> bool),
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
        let fits =
            |clue: &Clue| matches!(clue, Clue::Magic(starts) if starts.iter().any(|start| bytes.starts_with(start)));
        first_with(FORMATS, fits)
    }

    /// The format of a text that starts with `head`, in a file whose name suggests `named`.
    pub(super) fn of_text(head: &str, named: Option<Self>) -> Result<Self> {
        with_head(head, |head| match recognised(FORMATS, head, named)? {
            Self::Csv => foreign::of_text(head).map_or(Ok(Self::Csv), Err),
            format => Ok(format),
        })
    }

    /// What the first release took the text for.
    pub(super) fn of_text_at_first_release(head: &str, named: Option<Self>) -> Result<Self> {
        let known = &FORMATS[..FORMATS.partition_point(|entry| entry.format.is_of_first_release())];
        with_head(head, |head| recognised(known, head, named.filter(|named| named.is_of_first_release())))
    }
}

fn with_head<T>(start: &str, judge: impl FnOnce(&Head) -> T) -> T {
    let start = after_fence(start).unwrap_or(start);
    let text = start[..start.floor_char_boundary(1 << 16)].to_ascii_lowercase();
    judge(&Head { text: &text, body: without_comments(&text) })
}

fn recognised(known: &[FormatEntry], head: &Head, named: Option<Format>) -> Result<Format> {
    if let Some(format) = first_with(known, |clue| matches!(clue, Clue::Signature(fits) if fits(head))) {
        return Ok(format);
    } else if let Some(format) = xml_format(known, head, named)? {
        return Ok(format);
    } else if head.text.starts_with("version https://git-lfs") {
        return Err(Error::input("this is a Git LFS pointer, not the data; fetch it with `git lfs pull`"));
    }
    Ok(first_with(known, |clue| matches!(clue, Clue::Opening(fits) if fits(head)))
        .or_else(|| first_with(known, |clue| matches!(clue, Clue::Keyword(fits) if fits(head))))
        .or_else(|| first_with(known, |clue| matches!(clue, Clue::Brackets(fits) if fits(head))))
        .or_else(|| first_with(known, |clue| matches!(clue, Clue::Pattern(fits) if fits(head))))
        .or(named.filter(|named| (named.entry().trusts_name)(head)))
        .unwrap_or(Format::Csv))
}

fn first_with(known: &[FormatEntry], fits: impl Fn(&Clue) -> bool) -> Option<Format> {
    known.iter().find(|entry| fits(&entry.clue)).map(|entry| entry.format)
}

/// Fails for XML of a kind that cannot be read, which must not be taken for a table.
fn xml_format(known: &[FormatEntry], head: &Head, named: Option<Format>) -> Result<Option<Format>> {
    if !head.body.starts_with('<') || head.body.starts_with("<http") {
        return Ok(None);
    }
    let root = root_element(head.body);
    let has = |tag: &str| head.text.contains(&format!("<{tag}")) || head.text.contains(&format!(":{tag}"));
    let xml = || known.iter().filter(|entry| matches!(entry.clue, Clue::XmlElement(_)));
    let named = named.filter(|named| xml().any(|entry| entry.format == *named));
    // XGMML's root is also an element of the others, so it tells nothing where it is wrapped, and little against a name.
    let is_telling = |tag: &str| tag != "graph" || (tag == root && (named.is_none() || head.text.contains("xgmml")));
    let with = |fits: &dyn Fn(&str) -> bool| -> Vec<Format> {
        let found = xml().filter(|entry| matches!(entry.clue, Clue::XmlElement(tag) if fits(tag) && is_telling(tag)));
        found.map(|entry| entry.format).collect()
    };
    match (&with(&|tag| tag == root)[..], &with(&has)[..]) {
        ([only], _) | (_, [only]) => Ok(Some(*only)),
        _ if named.is_some() => Ok(named),
        _ if root == "html" => Err(Error::input(WEB_PAGE)),
        _ if let Some(error) = foreign::of_xml(root) => Err(error),
        _ if has("html") => Err(Error::input(WEB_PAGE)),
        _ if has("?xml") || has("/") => {
            let titles: Vec<&str> = xml().map(|entry| entry.title).collect();
            Err(Error::input(format!("this XML is neither {}; export the graph as one of those", titles.join(" nor "))))
        }
        _ => Ok(None),
    }
}

/// The local name of the first element.
fn root_element(mut xml: &str) -> &str {
    while let Some((_, tag)) = xml.split_once('<') {
        xml = tag.strip_prefix("!--").map_or(tag, |comment| comment.split_once("-->").map_or("", |parts| parts.1));
        if !tag.starts_with(['?', '!']) {
            let name = tag.split(|c: char| c.is_whitespace() || matches!(c, '>' | '/')).next().unwrap_or_default();
            return name.rsplit(':').next().unwrap_or_default();
        }
    }
    ""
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
