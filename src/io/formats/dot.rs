//! Graphviz's DOT language.

use std::borrow::Cow;
use std::rc::Rc;

use hashbrown::{HashMap, HashSet};

use super::dot_tokens::{Token, Tokens, resolve};
use super::{ColumnComments, column_comments, cut_short};
use crate::io::cells::DeclaredType;
use crate::io::decode::line_at;
use crate::io::draft::{Draft, Owner};
use crate::io::limits;
use crate::io::literals::number;
use crate::io::report::quoted;
use crate::io::sniff::{Head, opens_with};
use crate::{Error, Result};

/// Subgraphs are read by recursion, so they get a lower limit than other nesting.
const DEEPEST: usize = 64;

type Attributes<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let (word, after) = head.first_word();
    ["graph", "digraph", "strict"].contains(&word)
        && after.split_once('{').is_some_and(|(name, _)| !name.contains([',', '[']) || opens_with(name, '"'))
}

pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<()> {
    let mut reader = Dot {
        tokens: Tokens { rest: text, current: Token::End },
        draft,
        columns: column_comments(text, "//"),
        strict: None,
        subgraphs: HashMap::new(),
        filled: HashSet::new(),
    };
    reader.document().map_err(|error| error.at_line(line_at(text, text.len() - reader.tokens.rest.len())))
}

/// What a graph or subgraph hands down.
#[derive(Clone, Default)]
struct Scope<'a> {
    /// For nodes and for edges.
    defaults: [Attributes<'a>; 2],
    cluster: Option<Rc<str>>,
    depth: usize,
}

struct Dot<'a, 'b, 'c> {
    tokens: Tokens<'a>,
    draft: &'b mut Draft<'c>,
    columns: ColumnComments<'a>,
    /// In a strict graph, the edge of each pair.
    strict: Option<HashMap<(usize, usize), usize>>,
    /// The nodes of named subgraphs, which can be opened again.
    subgraphs: HashMap<String, Vec<usize>>,
    /// Nodes with a fill colour, which outranks their outline's.
    filled: HashSet<usize>,
}

impl<'a> Dot<'a, '_, '_> {
    fn unexpected(&self, expected: &str) -> Error {
        let found = match &self.tokens.current {
            Token::End => return cut_short("the graph"),
            Token::Word(word) => quoted(word),
            Token::Text(text) => quoted(text),
            Token::Link => "an edge".into(),
            Token::Mark(mark) => format!("`{mark}`"),
        };
        Error::input(format!("expected {expected}, not {found}"))
    }

    fn name(&mut self) -> Result<Cow<'a, str>> {
        if !matches!(self.tokens.current, Token::Word(_) | Token::Text(_)) {
            return Err(self.unexpected("a name"));
        }
        Ok(match self.tokens.advance()? {
            Token::Word(word) => word.into(),
            Token::Text(text) => text,
            _ => "".into(),
        })
    }

    fn document(&mut self) -> Result<()> {
        self.tokens.advance()?;
        if self.tokens.is_keyword("strict") {
            self.strict = Some(HashMap::new());
            self.tokens.advance()?;
        }
        if !self.tokens.is_keyword("graph") && !self.tokens.is_keyword("digraph") {
            return Err(self.unexpected("`graph` or `digraph`"));
        }
        self.draft.directed = Some(self.tokens.is_keyword("digraph"));
        self.tokens.advance()?;
        if self.tokens.current != Token::Mark('{') {
            let name = self.name()?;
            self.draft.builder.metadata.set("name", &*resolve(&name, None));
        }
        self.block(Scope::default())?;
        while self.tokens.take(';')? {}
        if self.tokens.current != Token::End {
            self.draft.report.warn("only the first graph was read; more text follows it");
        }
        Ok(())
    }

    /// The statements between braces. Gives the nodes that they name.
    fn block(&mut self, mut scope: Scope<'a>) -> Result<Vec<usize>> {
        limits::check(scope.depth, DEEPEST, "levels of subgraphs")?;
        if !self.tokens.take('{')? {
            return Err(self.unexpected("`{`"));
        }
        let mut members = Vec::new();
        while !self.tokens.take('}')? {
            if self.tokens.take(';')? || self.tokens.take(',')? {
                continue;
            }
            match ["node", "edge", "graph"].iter().position(|keyword| self.tokens.is_keyword(keyword)) {
                Some(which) => {
                    self.tokens.advance()?;
                    for attribute in self.attributes()? {
                        let Some(defaults) = scope.defaults.get_mut(which) else {
                            self.describe(&attribute.0, &attribute.1, scope.depth);
                            continue;
                        };
                        defaults.retain(|old| old.0 != attribute.0);
                        defaults.push(attribute);
                    }
                }
                None => members.extend(self.statement(&scope)?.into_iter().flatten().filter(|_| scope.depth > 0)),
            }
        }
        let mut seen = HashSet::new();
        members.retain(|&node| seen.insert(node));
        Ok(members)
    }

    /// Keeps a setting of the outermost graph, unless it is about how the file is encoded or was laid out.
    fn describe(&mut self, name: &str, value: &str, depth: usize) {
        if depth == 0
            && !["charset", "bb", "lp", "lheight", "lwidth", "xdotversion"].contains(&name)
            && !name.ends_with("draw_")
        {
            self.draft.builder.metadata.set(&resolve(name, None), &*resolve(value, None));
        }
    }

    /// A setting, some nodes, or a chain of edges. Gives the nodes at each stop of the chain.
    fn statement(&mut self, scope: &Scope<'a>) -> Result<Vec<Vec<usize>>> {
        let is_subgraph = self.at_subgraph();
        let mut stops = vec![self.stop(scope)?];
        while self.tokens.current == Token::Link {
            self.tokens.advance()?;
            stops.push(self.stop(scope)?);
        }
        let attributes = self.attributes()?;
        if stops.len() == 1 && !is_subgraph {
            stops[0].iter().for_each(|&node| self.apply(Owner::Node, node, &attributes));
        }
        for pair in stops.windows(2) {
            limits::check(self.draft.edge_count() + pair[0].len() * pair[1].len(), limits::EDGES, "edges")?;
            for (&source, &target) in pair[0].iter().flat_map(|source| pair[1].iter().map(move |to| (source, to))) {
                let directed = self.draft.directed == Some(true);
                let key = if directed { (source, target) } else { (source.min(target), source.max(target)) };
                let fresh = self.draft.edge_count();
                let edge = self.strict.as_mut().map_or(fresh, |edges| *edges.entry(key).or_insert(fresh));
                if edge == fresh {
                    self.draft.edge(source, target)?;
                    self.apply(Owner::Edge, edge, &scope.defaults[1]);
                }
                self.apply(Owner::Edge, edge, &attributes);
            }
        }
        Ok(stops)
    }

    fn at_subgraph(&self) -> bool {
        self.tokens.is_keyword("subgraph") || self.tokens.current == Token::Mark('{')
    }

    /// A subgraph, or nodes with commas between them.
    fn stop(&mut self, scope: &Scope<'a>) -> Result<Vec<usize>> {
        if self.at_subgraph() {
            return self.subgraph(scope);
        }
        let mut nodes = Vec::new();
        loop {
            let name = self.name()?;
            if self.tokens.take('=')? {
                let value = self.name()?;
                self.describe(&name, &value, scope.depth);
                return Ok(nodes);
            }
            let known = self.draft.ids().len();
            let node = self.draft.node(&resolve(&name, None));
            if node == known {
                self.apply(Owner::Node, node, &scope.defaults[0]);
            }
            self.draft.nodes.set_declared(
                "cluster",
                node,
                scope.cluster.as_deref().unwrap_or_default(),
                DeclaredType::Text,
            );
            nodes.push(node);
            while self.tokens.take(':')? {
                self.name()?;
            }
            if !self.tokens.take(',')? || !matches!(self.tokens.current, Token::Word(_) | Token::Text(_)) {
                return Ok(nodes);
            }
        }
    }

    fn subgraph(&mut self, outer: &Scope<'a>) -> Result<Vec<usize>> {
        let mut scope = Scope { depth: outer.depth + 1, ..outer.clone() };
        if self.tokens.is_keyword("subgraph") {
            self.tokens.advance()?;
        }
        if self.tokens.current == Token::Mark('{') {
            return self.block(scope);
        }
        let name = self.name()?.into_owned();
        if let Some(rest) = name.strip_prefix("cluster") {
            scope.cluster = Some(if rest.len() > 1 { rest.trim_start_matches('_') } else { &name }.into());
        }
        let added = if self.tokens.current == Token::Mark('{') { self.block(scope)? } else { Vec::new() };
        let members = self.subgraphs.entry(name).or_default();
        let old: HashSet<usize> = members.iter().copied().collect();
        members.extend(added.into_iter().filter(|node| !old.contains(node)));
        Ok(members.clone())
    }

    fn attributes(&mut self) -> Result<Attributes<'a>> {
        let mut attributes = Vec::new();
        while self.tokens.take('[')? {
            while !self.tokens.take(']')? {
                if !self.tokens.take(',')? && !self.tokens.take(';')? {
                    let name = self.name()?;
                    attributes.push((name, if self.tokens.take('=')? { self.name()? } else { "true".into() }));
                }
            }
        }
        Ok(attributes)
    }

    fn apply(&mut self, owner: Owner, row: usize, attributes: &Attributes) {
        for (name, text) in attributes {
            let name = &*resolve(name, None);
            let id = if owner == Owner::Node { self.draft.ids().get(row) } else { "" };
            let value = &*resolve(text, (name == "label").then_some(id));
            if let Some(column) = self.columns[owner as usize].get(name) {
                self.draft.sheet(owner).set_declared(&column.name, row, value, column.declared);
                continue;
            }
            let mut numbers = value.trim_end_matches('!').split(',').map(number::finite);
            let first_color = value.split([':', ';']).next().unwrap_or_default();
            match (owner, name) {
                (Owner::Node, "pos") => {
                    if let (Some(Some(x)), Some(Some(y))) = (numbers.next(), numbers.next()) {
                        self.draft.position(row, x, -y);
                    }
                }
                (Owner::Node, "width") => self.draft.nodes.set("viz_size", row, value),
                (Owner::Node, "fillcolor") if self.draft.color(owner, row, first_color) => _ = self.filled.insert(row),
                (Owner::Node, "color") if self.filled.contains(&row) => {}
                (_, "color") if self.draft.color(owner, row, first_color) => {}
                (_, "color") => self.draft.sheet(owner).set("color_name", row, value),
                (Owner::Edge, "dir") if value == "none" || value == "forward" => {
                    self.draft.builder.edge_direction(row, value == "forward");
                }
                // What Graphviz adds when it lays a graph out.
                (Owner::Edge, "pos" | "lp") => {}
                _ if name.starts_with('_') && name.ends_with("draw_") => {}
                _ => self.draft.sheet(owner).column(name).push(row, value),
            }
        }
    }
}
