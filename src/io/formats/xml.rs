//! Streams XML as opening and closing elements, whatever their namespace.

use std::borrow::Cow;

use quick_xml::events::{BytesStart, Event};

use super::{cut_short, unescape};
use crate::io::decode::Decoder;
use crate::io::limits;
use crate::io::literals::number;
use crate::{Error, Result};

/// An element's attributes.
pub(super) struct Element<'a> {
    name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Element<'a> {
    fn new(name: &'a str, tag: &'a BytesStart) -> Result<Self> {
        let mut attributes = Vec::new();
        for attribute in tag.attributes().with_checks(false) {
            let attribute =
                attribute.map_err(|error| Error::input(format!("a broken attribute in <{name}>: {error}")))?;
            let value = match attribute.value {
                Cow::Borrowed(raw) => unescape(raw),
                Cow::Owned(raw) => unescape(&raw).into_owned().into(),
            };
            attributes.push((attribute.key.0.rsplit(':').next().unwrap_or_default(), value));
        }
        Ok(Self { name, attributes })
    }

    pub(super) fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| &**value)
    }

    pub(super) fn require(&self, name: &str) -> Result<&str> {
        self.get(name).ok_or_else(|| Error::input(format!("<{}> has no `{name}`", self.name)))
    }

    /// Programs that format numbers by locale write decimal commas here.
    pub(super) fn number(&self, name: &str) -> Option<f64> {
        self.get(name).and_then(|text| number::finite(text).or_else(|| number::finite(&text.replace(',', "."))))
    }
}

/// Is told of elements by their local names in lower case.
pub(super) trait Visitor {
    fn open(&mut self, name: &str, element: &Element) -> Result<()>;

    /// `text` is what the element holds before its first child.
    fn close(&mut self, name: &str, text: &str) -> Result<()>;
}

/// Visits the root element and all inside it. Entities that a document defines are never expanded.
pub(super) fn walk(text: &mut Decoder, visitor: &mut impl Visitor) -> Result<()> {
    let walked = visit(text, visitor);
    walked.map_err(|error| text.failure.take().unwrap_or_else(|| error.at_line(text.line())))
}

fn visit(text: &mut Decoder, visitor: &mut impl Visitor) -> Result<()> {
    let mut reader = quick_xml::Reader::from_reader(text);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    // The names and texts of the open elements; the strings are used again.
    let (mut open, mut depth, mut collecting) = (Vec::<[String; 2]>::new(), 0, false);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(|error| match error {
            quick_xml::Error::Syntax(_) => Error::input(format!("the XML is broken or cut short: {error}")),
            _ => Error::input(format!("the XML is broken: {error}")),
        })?;
        match event {
            Event::Start(tag) => {
                limits::check_depth(depth)?;
                open.resize_with(open.len().max(depth + 1), Default::default);
                let [name, content] = &mut open[depth];
                tag.name().0.rsplit(':').next().unwrap_or_default().clone_into(name);
                name.make_ascii_lowercase();
                content.clear();
                (depth, collecting) = (depth + 1, true);
                visitor.open(name, &Element::new(name, &tag)?)?;
            }
            Event::End(_) if depth > 0 => {
                (depth, collecting) = (depth - 1, false);
                visitor.close(&open[depth][0], &open[depth][1])?;
                if depth == 0 {
                    return Ok(());
                }
            }
            Event::Text(text) if collecting => open[depth - 1][1].push_str(&text),
            Event::CData(text) if collecting => open[depth - 1][1].push_str(&text),
            Event::GeneralRef(name) if collecting => open[depth - 1][1].push_str(&unescape(&format!("&{};", &*name))),
            Event::Eof if depth == 0 => return Err(Error::input("the XML has no elements")),
            Event::Eof => return Err(cut_short(&format!("<{}>", open[depth - 1][0]))),
            _ => {}
        }
    }
}
