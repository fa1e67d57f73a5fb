//! GML, as the specification has it and as yEd, Gephi, igraph and networkx write it.

use std::borrow::Cow;

use super::{ColumnComments, closing_quote, column_comments, cut_short, describe, unescape};
use crate::io::cells::DeclaredType;
use crate::io::decode::line_at;
use crate::io::draft::{Draft, Owner};
use crate::io::limits;
use crate::io::literals::{self, number};
use crate::io::report::quoted;
use crate::io::sniff::{Head, opens_with};
use crate::{Error, Result};

/// The key under which our writer keeps an id that is not a number, as GML's must be.
pub(in crate::io) const ORIGINAL_ID: &str = "originalId";
/// Lists nested deeper than this in a node or an edge are not attributes.
const DEEPEST_ATTRIBUTE: usize = 6;

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let has_list =
        |key: &str| head.body.match_indices(key).any(|(at, _)| opens_with(&head.body[at + key.len()..], '['));
    has_list("graph") && (has_list("node") || head.first_word().0 == "graph") && !head.first_line().contains(['{', ';'])
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let columns = column_comments(text, "#");
    let mut reader = Gml { text, at: 0, draft, columns, renamed: hashbrown::HashMap::new() };
    reader.document().map_err(|error| error.at_line(line_at(text, reader.at)))
}

enum Token<'a> {
    Word(&'a str),
    Text(&'a str),
    Open,
    Close,
}

/// One value of a node or an edge; the keys of nested lists are joined by dots.
struct Field<'a> {
    key: Cow<'a, str>,
    value: Cow<'a, str>,
    quoted: bool,
}

struct Gml<'a, 'b, 'c> {
    text: &'a str,
    at: usize,
    draft: &'b mut Draft<'c>,
    columns: ColumnComments<'a>,
    /// The rows of nodes that have an original id, by their id in the file.
    renamed: hashbrown::HashMap<String, usize>,
}

impl<'a> Gml<'a, '_, '_> {
    fn token(&mut self, is_value: bool) -> Result<Option<Token<'a>>> {
        let mut rest = self.text[self.at..].trim_start();
        // A colour such as #ff0000 is sometimes written bare, and so starts no comment.
        while rest.starts_with('#')
            && !(is_value && rest.split_whitespace().next().and_then(literals::color::channels).is_some())
        {
            rest = rest.split_once('\n').map_or("", |parts| parts.1).trim_start();
        }
        self.at = self.text.len() - rest.len();
        let (token, length) = match rest.as_bytes().first() {
            None => return Ok(None),
            Some(b'[') => (Token::Open, 1),
            Some(b']') => (Token::Close, 1),
            Some(b'"') => {
                let length = closing_quote(&rest[1..]).ok_or_else(|| cut_short("quotation marks"))?;
                (Token::Text(&rest[1..=length]), length + 2)
            }
            Some(_) => {
                let length =
                    rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"')).unwrap_or(rest.len());
                (Token::Word(&rest[..length]), length)
            }
        };
        self.at += length;
        Ok(Some(token))
    }

    fn document(&mut self) -> Result<()> {
        let (mut path, mut fields, mut graphs) = (Vec::<&str>::new(), Vec::new(), 0);
        let is = |key: &str, word: &str| key.eq_ignore_ascii_case(word);
        while let Some(token) = self.token(false)? {
            let in_graph = graphs == 1 && path.first().is_some_and(|key| is(key, "graph"));
            let key = match token {
                Token::Word(key) => key,
                Token::Close => {
                    let closed = path.pop().ok_or_else(|| Error::input("this `]` closes nothing"))?;
                    match closed {
                        _ if !in_graph || path.len() != 1 => continue,
                        _ if is(closed, "node") => self.node(&fields)?,
                        _ if is(closed, "edge") => self.edge(&fields)?,
                        _ => {}
                    }
                    fields.clear();
                    continue;
                }
                Token::Text(text) => {
                    return Err(Error::input(format!("expected a key, not the text {}", quoted(text))));
                }
                Token::Open => return Err(Error::input("this `[` has no key before it")),
            };
            if key.starts_with(|first: char| first.is_ascii_digit() || first == '-') && !path.is_empty() {
                return Err(Error::input(format!("expected a key, not {}", quoted(key))));
            }
            let (value, quoted) =
                match self.token(true)?.ok_or_else(|| cut_short(&format!("the entry {}", quoted(key))))? {
                    Token::Word(word) => (word.into(), false),
                    Token::Text(text) if text.contains("\\\"") => (unescape(text).replace("\\\"", "\"").into(), true),
                    Token::Text(text) => (unescape(text), true),
                    Token::Close => return Err(Error::input(format!("{} has no value", quoted(key)))),
                    Token::Open => {
                        graphs += usize::from(path.is_empty() && is(key, "graph"));
                        path.push(key);
                        limits::check_depth(path.len())?;
                        continue;
                    }
                };
            match path.len() {
                0 if is(key, "creator") => self.draft.builder.metadata.set("creator", &*value),
                _ if !in_graph => {}
                1 if is(key, "directed") => self.draft.directed = literals::flag(&value),
                1 if ["multigraph", "hierarchic", "id"].iter().any(|word| is(key, word)) => {}
                1 => describe(self.draft, key, &value, if quoted { DeclaredType::Text } else { DeclaredType::Number }),
                2 => fields.push(Field { key: key.into(), value, quoted }),
                3..=DEEPEST_ATTRIBUTE => {
                    fields.push(Field { key: format!("{}.{key}", path[2..].join(".")).into(), value, quoted })
                }
                _ => {}
            }
        }
        if let Some(open) = path.last() {
            return Err(cut_short(&format!("`{open} [`")));
        }
        if graphs > 1 {
            self.draft.report.warn(format!("only the first of {graphs} graphs was read"));
        }
        self.draft.directed.get_or_insert(false);
        if graphs == 0 { Err(Error::input("there is no `graph [`")) } else { Ok(()) }
    }

    fn row(&mut self, id: &str) -> usize {
        self.renamed.get(id).copied().unwrap_or_else(|| self.draft.node(id))
    }

    fn node(&mut self, fields: &[Field]) -> Result<()> {
        let id =
            find(fields, "id").or_else(|| find(fields, "label")).ok_or_else(|| Error::input("a node has no `id`"))?;
        let original = find(fields, ORIGINAL_ID);
        let row = self.draft.declare(original.unwrap_or(id));
        self.renamed.extend(original.map(|_| (id.to_owned(), row)));
        if let Some(parent) = find(fields, "gid").filter(|parent| *parent != "-1") {
            let parent = self.row(parent);
            self.draft.builder.parent(row, parent);
        }
        let measure = |key: &str| find(fields, key).and_then(number::finite);
        let place = |prefix: &str| measure(&format!("{prefix}x")).zip(measure(&format!("{prefix}y")));
        if fields.iter().any(|field| field.key.contains('.')) {
            if let Some((x, y)) = place("graphics.").or_else(|| place("graphics.center.")) {
                self.draft.position(row, x, y);
            }
            if let Some(width) = measure("graphics.w") {
                self.draft.nodes.set_number("viz_size", row, width.max(measure("graphics.h").unwrap_or(width)));
            }
        }
        self.attributes(Owner::Node, row, fields, &["id", "gid", "isGroup", ORIGINAL_ID]);
        self.draft.check_size()
    }

    fn edge(&mut self, fields: &[Field]) -> Result<()> {
        let mut end = |key: &str| {
            Ok::<_, Error>(self.row(find(fields, key).ok_or_else(|| Error::input(format!("an edge has no `{key}`")))?))
        };
        let (source, target) = (end("source")?, end("target")?);
        let row = self.draft.edge(source, target)?;
        if let Some(directed) = find(fields, "directed").and_then(literals::flag) {
            self.draft.builder.edge_direction(row, directed);
        }
        self.attributes(Owner::Edge, row, fields, &["id", "source", "target", "directed"]);
        Ok(())
    }

    fn attributes(&mut self, owner: Owner, row: usize, fields: &[Field], used: &[&str]) {
        if let Some(fill) = find(fields, "graphics.fill") {
            self.draft.color(owner, row, fill);
        }
        let sheet = self.draft.sheet(owner);
        if let Some(text) = find(fields, "LabelGraphics.text").filter(|_| find(fields, "label").is_none()) {
            sheet.set_declared("label", row, text, DeclaredType::Text);
        }
        let is_drawing = |key: &str| {
            key.split_once('.')
                .is_some_and(|(list, _)| list.to_ascii_lowercase().ends_with("graphics") || list == "edgeAnchor")
        };
        // A repeated key is how networkx writes a list.
        for run in fields.chunk_by(|a, b| a.key == b.key) {
            let Field { key, value, quoted } = &run[0];
            if is_drawing(key) || used.iter().any(|used| used.eq_ignore_ascii_case(key)) {
                continue;
            }
            let items = || run.iter().map(|field| &*field.value).filter(|value| *value != "_networkx_list_start");
            let value = if run.len() > 1 { &items().collect::<Vec<_>>().join("|") } else { &**value };
            match self.columns[owner as usize].get(&**key) {
                Some(column) => sheet.set_declared(&column.name, row, value, column.declared),
                None => sheet.set_declared(
                    key,
                    row,
                    value,
                    if *quoted { DeclaredType::Text } else { DeclaredType::Unknown },
                ),
            }
        }
    }
}

fn find<'a>(fields: &'a [Field], key: &str) -> Option<&'a str> {
    fields.iter().find(|field| field.key.eq_ignore_ascii_case(key)).map(|field| &*field.value)
}
