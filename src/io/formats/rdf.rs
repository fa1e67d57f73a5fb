//! RDF in N-Triples, N-Quads, Turtle and TriG. A statement about two resources is an edge, and one with a literal is
//! an attribute.

use hashbrown::{HashMap, HashSet};
use oxrdf::{NamedOrBlankNode, Quad, Term};
use oxttl::{NQuadsParser, TriGParser, TurtleParseError};

use crate::io::cells::{DeclaredType, unused_name};
use crate::io::decode::Decoder;
use crate::io::draft::Draft;
use crate::io::limits;
use crate::io::sniff::Head;
use crate::{Error, Result};

const TYPE: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
/// The properties that name a resource, best first.
const NAMES: [&str; 4] = ["label", "prefLabel", "name", "title"];
/// What relative names are taken to be relative to. It is taken off again.
const BASE: &str = "file:///";

pub(in crate::io) fn sniff(head: &Head) -> bool {
    let is_name =
        |word: &str| word.starts_with("_:") || (word.starts_with('<') && word.ends_with('>') && !word.contains("><"));
    match head.body.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["@prefix" | "@base", ..] => true,
        ["prefix", name, place] => name.ends_with(':') && place.starts_with('<'),
        ["base", place, _] => is_name(place),
        [subject, predicate, _] => {
            let ends_statement = head.first_line().trim_end().ends_with(['.', ';']) || predicate.contains("://");
            is_name(subject) && (is_name(predicate) || predicate == "a") && ends_statement && !subject.starts_with("<?")
        }
        _ => false,
    }
}

pub(in crate::io) fn read(text: &mut Decoder, draft: &mut Draft) -> Result<()> {
    draft.directed = Some(true);
    // Turtle and TriG include N-Triples, but not N-Quads.
    let start = &text.head()[..text.head().floor_char_boundary(1 << 16)];
    let has_quads = NQuadsParser::new()
        .lenient()
        .for_slice(start)
        .map_while(Result::ok)
        .any(|quad| !quad.graph_name.is_default_graph());
    let mut reader =
        Rdf { draft, blanks: HashMap::new(), columns: HashMap::new(), values: Vec::new(), edges: HashSet::new() };
    let mut add = |quad: Result<Quad, TurtleParseError>| reader.add(quad.map_err(refusal)?);
    let read = match TriGParser::new().lenient().with_base_iri(BASE) {
        Ok(parser) if !has_quads => parser.for_reader(&mut *text).try_for_each(&mut add),
        _ => NQuadsParser::new().lenient().for_reader(&mut *text).try_for_each(&mut add),
    };
    read.map_err(|error| text.failure.take().unwrap_or(error))?;
    reader.finish()
}

fn refusal(error: TurtleParseError) -> Error {
    match error {
        TurtleParseError::Syntax(error) => {
            let start = error.location().start;
            let cause: String = error.message().chars().filter(|letter| !letter.is_control()).take(120).collect();
            Error::input(format!("the RDF is broken or cut short: {cause}"))
                .at_line(start.line as usize + 1)
                .at_column(start.column as usize + 1)
        }
        TurtleParseError::Io(error) => Error::input(format!("cannot read: {error}")),
    }
}

/// The last part of a resource's name.
fn local(name: &str) -> &str {
    name.trim_end_matches(['/', '#']).rsplit(['/', '#']).next().filter(|last| !last.is_empty()).unwrap_or(name)
}

struct Value {
    column: usize,
    row: usize,
    /// Whether it is in a language other than English.
    is_foreign: bool,
    text: String,
    declared: DeclaredType,
}

struct Rdf<'a, 'b> {
    draft: &'a mut Draft<'b>,
    /// The rows of blank nodes. The parser names some at random, so all are numbered afresh.
    blanks: HashMap<String, usize>,
    /// A number for each predicate.
    columns: HashMap<String, usize>,
    values: Vec<Value>,
    /// A statement that is made twice is one statement.
    edges: HashSet<[u32; 3]>,
}

impl Rdf<'_, '_> {
    fn node(&mut self, resource: &NamedOrBlankNode) -> usize {
        match resource {
            NamedOrBlankNode::NamedNode(name) => {
                self.draft.node(name.as_str().strip_prefix(BASE).unwrap_or(name.as_str()))
            }
            NamedOrBlankNode::BlankNode(blank) => {
                let number = self.blanks.len() + 1;
                *self.blanks.entry_ref(blank.as_str()).or_insert_with(|| self.draft.node(&format!("_:{number}")))
            }
        }
    }

    fn add(&mut self, Quad { subject, predicate, object, .. }: Quad) -> Result<()> {
        let (row, next) = (self.node(&subject), self.columns.len());
        let column = *self.columns.entry_ref(predicate.as_str()).or_insert(next);
        let target: NamedOrBlankNode = match object {
            Term::NamedNode(name) => name.into(),
            Term::BlankNode(blank) => blank.into(),
            Term::Literal(literal) => {
                let is_foreign = literal.language().is_some_and(|language| !language.starts_with("en"));
                let declared = match DeclaredType::named(local(literal.datatype().as_str())) {
                    DeclaredType::Text => DeclaredType::Unknown,
                    declared => declared,
                };
                self.values.push(Value { column, row, is_foreign, text: literal.value().to_owned(), declared });
                return limits::check(self.values.len(), limits::CELLS, "node values");
            }
        };
        if let (NamedOrBlankNode::NamedNode(class), TYPE) = (&target, predicate.as_str()) {
            let text = local(class.as_str()).to_owned();
            self.values.push(Value { column, row, is_foreign: false, text, declared: DeclaredType::Text });
        }
        let target = self.node(&target);
        if self.edges.insert([row, column, target].map(|number| number as u32)) {
            let edge = self.draft.edge(row, target)?;
            self.draft.edges.set_declared("predicate", edge, local(predicate.as_str()), DeclaredType::Text);
        }
        Ok(())
    }

    fn finish(self) -> Result<()> {
        let Self { draft, columns, mut values, .. } = self;
        if draft.ids().len() == 0 {
            return Err(Error::input("there is no statement"));
        }
        let mut names = vec![""; columns.len()];
        columns.iter().for_each(|(predicate, &column)| names[column] = local(predicate));
        values.sort_by_key(|value| (value.column, value.row, value.is_foreign));
        let mut labels = vec![None; draft.ids().len()];
        for name in NAMES {
            for value in values.iter().filter(|value| names[value.column] == name) {
                labels[value.row].get_or_insert(value.text.as_str());
            }
        }
        for (row, label) in labels.into_iter().enumerate() {
            let label = label.unwrap_or(local(draft.builder.ids.get(row)));
            draft.nodes.set_declared("label", row, label, DeclaredType::Text);
        }
        for column in values.chunk_by(|a, b| a.column == b.column).filter(|column| names[column[0].column] != "label") {
            let name = unused_name(names[column[0].column], |name| draft.nodes.get(name).is_some());
            for cell in column.chunk_by(|a, b| a.row == b.row) {
                let mut texts: Vec<&str> = cell.iter().map(|value| value.text.as_str()).collect();
                texts.dedup();
                let declared = if texts.len() == 1 { cell[0].declared } else { DeclaredType::Text };
                draft.nodes.set_declared(&name, cell[0].row, &texts.join("|"), declared);
            }
            draft.check_size()?;
        }
        Ok(())
    }
}
