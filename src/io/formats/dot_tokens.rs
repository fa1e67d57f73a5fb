//! The words and marks of the DOT language.

use std::borrow::Cow;

use super::{cut_short, unescape};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A bare name or number, which may be a keyword.
    Word(&'a str),
    /// A quoted string, still with its backslashes.
    Text(Cow<'a, str>),
    /// `->` or `--`.
    Link,
    Mark(char),
    End,
}

pub(super) struct Tokens<'a> {
    pub(super) rest: &'a str,
    pub(super) current: Token<'a>,
}

impl<'a> Tokens<'a> {
    /// Gives the current token and moves on.
    pub(super) fn advance(&mut self) -> Result<Token<'a>> {
        let next = self.scan()?;
        Ok(std::mem::replace(&mut self.current, next))
    }

    /// Moves past `mark` if it is the current token.
    pub(super) fn take(&mut self, mark: char) -> Result<bool> {
        if self.current == Token::Mark(mark) { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self.current, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    fn skip_gaps(&mut self) -> Result<()> {
        loop {
            self.rest = self.rest.trim_start();
            if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest = comment.split_once("*/").ok_or_else(|| cut_short("a comment"))?.1;
            } else if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.rest = self.rest.split_once('\n').map_or("", |parts| parts.1);
            } else {
                return Ok(());
            }
        }
    }

    fn scan(&mut self) -> Result<Token<'a>> {
        self.skip_gaps()?;
        let rest = self.rest;
        let in_word = |letter: char| {
            letter.is_ascii_alphanumeric() || "_.".contains(letter) || !(letter.is_ascii() || letter.is_whitespace())
        };
        let (token, length) = match rest.chars().next() {
            None => (Token::End, 0),
            Some('"') => return self.string(),
            Some('<') => {
                let mut depth = 0;
                let end = rest.find(|letter| {
                    depth += i64::from(letter == '<') - i64::from(letter == '>');
                    depth == 0
                });
                let end = end.ok_or_else(|| cut_short("an HTML label"))?;
                (Token::Text(without_tags(&rest[1..end]).into()), end + 1)
            }
            _ if rest.starts_with("->") || rest.starts_with("--") => (Token::Link, 2),
            Some(first) if in_word(first) || first == '-' => {
                let mut previous = ' ';
                let numeric = first.is_ascii_digit() || first == '-' || first == '.';
                let ends = |&(at, letter): &(usize, char)| {
                    let exponent = numeric
                        && previous == 'e'
                        && "+-".contains(letter)
                        && rest[at + 1..].starts_with(|c: char| c.is_ascii_digit());
                    previous = letter;
                    at > 0 && !in_word(letter) && !exponent
                };
                let length = rest.char_indices().find(ends).map_or(rest.len(), |found| found.0);
                (Token::Word(&rest[..length]), length)
            }
            Some(mark) if "{}[]=;,:".contains(mark) => (Token::Mark(mark), 1),
            Some(other) => {
                return Err(Error::input(format!("unexpected `{}`; quote names that hold it", other.escape_debug())));
            }
        };
        self.rest = &rest[length..];
        Ok(token)
    }

    /// A quoted string, and any others joined to it by `+`.
    fn string(&mut self) -> Result<Token<'a>> {
        let mut text = Cow::Borrowed("");
        loop {
            let (inside, mut escaped) = (&self.rest[1..], false);
            let closes = |byte: u8| {
                let closes = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            };
            let end = inside.bytes().position(closes).ok_or_else(|| cut_short("quotation marks"))?;
            text += &inside[..end];
            self.rest = inside[end + 1..].trim_start();
            match self.rest.strip_prefix('+').map(str::trim_start).filter(|next| next.starts_with('"')) {
                Some(next) => self.rest = next,
                None => return Ok(Token::Text(text)),
            }
        }
    }
}

fn without_tags(html: &str) -> String {
    let texts = html.split('<').map(|part| part.split_once('>').map_or(part, |parts| parts.1));
    texts.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ").replace('\\', "\\\\")
}

/// The text that a string stands for. In a label, which comes with its node's `id`, more escapes have a meaning.
pub(super) fn resolve<'a>(text: &'a str, label_of: Option<&str>) -> Cow<'a, str> {
    if !text.contains(['\\', '&']) {
        return text.into();
    }
    let (mut plain, mut letters) = (String::new(), text.chars());
    while let Some(letter) = letters.next() {
        match ((letter == '\\').then(|| letters.next()).flatten(), label_of) {
            (None, _) => plain.push(letter),
            (Some('l' | 'r'), Some(_)) if letters.as_str().is_empty() => {}
            (Some('\n'), _) => {}
            (Some('N'), Some(id)) => plain.push_str(id),
            (Some('n' | 'l' | 'r'), Some(_)) => plain.push('\n'),
            (Some(escaped @ ('"' | '\\')), _) => plain.push(escaped),
            (Some(other), _) => plain.extend(['\\', other]),
        }
    }
    if label_of.is_some() { unescape(&plain).into_owned().into() } else { plain.into() }
}
