//! The patches of G, Ks and L together, and their RON and XML files.

use std::fmt::Write;
use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use serde::{Deserialize, Serialize};

use super::patch::{parse_row, row_text};
use super::{Interpolation, Patch, PerTerm, Range, Term};
use crate::io::read_small_file;
use crate::{Error, ErrorKind, Result};

const VERSION: u32 = 1;

/// A whole hand-drawn transfer function, as it is saved.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PatchSet {
    /// Each term's patch; a term without one is left alone.
    pub patches: PerTerm<Option<Patch>>,
    /// The factors that each patch's heights 0 and 1 stand for.
    pub ranges: PerTerm<Option<Range>>,
    /// How the patches are filled in.
    pub interpolation: Interpolation,
    /// Whether both nodes of a pair feel the same force.
    pub symmetric: bool,
}

impl Default for PatchSet {
    fn default() -> Self {
        let (patches, ranges, interpolation) = Default::default();
        Self { patches, ranges, interpolation, symmetric: true }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct RonFile {
    version: u32,
    interpolation: Interpolation,
    symmetric: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    repulsion: Option<RonPatch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stiffness: Option<RonPatch>,
    #[serde(skip_serializing_if = "Option::is_none")]
    length: Option<RonPatch>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct RonPatch {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    range: Option<(f32, f32)>,
    heights: Patch,
}

impl Default for RonFile {
    fn default() -> Self {
        Self::from(&PatchSet::default())
    }
}

impl From<&PatchSet> for RonFile {
    fn from(set: &PatchSet) -> Self {
        let [repulsion, stiffness, length] = Term::ALL.map(|term| {
            let range = set.ranges[term].map(|range| (range.low, range.high));
            set.patches[term].clone().map(|heights| RonPatch { range, heights })
        });
        let PatchSet { interpolation, symmetric, .. } = *set;
        Self { version: VERSION, interpolation, symmetric, repulsion, stiffness, length }
    }
}

fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

impl PatchSet {
    /// Reads a RON or an XML file, telling which by its content.
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&read_small_file(path)?).map_err(|error| error.with_kind(ErrorKind::Input).in_file(path))
    }

    pub(crate) fn parse(text: &str) -> Result<Self> {
        if text.trim_start().starts_with('<') { Self::from_xml(text) } else { Self::from_ron(text) }
    }

    /// The content of the file `path`: XML if its name ends so, else RON.
    pub fn file_text(&self, path: &Path) -> Result<String> {
        if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("xml")) {
            return Ok(self.to_xml());
        }
        let layout = ron::ser::PrettyConfig::new().depth_limit(3);
        let text = ron_options().to_string_pretty(&RonFile::from(self), layout);
        text.map(|text| text + "\n").map_err(|error| Error::system(error.to_string()))
    }

    pub(super) fn from_ron(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }
        // The version comes first, since a newer file may have fields that would be refused as mistakes.
        ron_options().from_str(text).map_or(Ok(()), |Header { version }| check_version(version))?;
        let file: RonFile = ron_options().from_str(text).map_err(|error| {
            Error::input(error.code.to_string()).at_line(error.span.start.line).at_column(error.span.start.col)
        })?;

        let mut set = Self { interpolation: file.interpolation, symmetric: file.symmetric, ..Self::default() };
        for (term, patch) in Term::ALL.into_iter().zip([file.repulsion, file.stiffness, file.length]) {
            if let Some(RonPatch { range, heights }) = patch {
                set.ranges[term] = range.map(|(low, high)| Range::checked(term, low, high)).transpose()?;
                set.patches[term] = Some(heights);
            }
        }
        Ok(set)
    }

    fn to_xml(&self) -> String {
        let interpolation = Interpolation::NAMED[self.interpolation as usize].0;
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
             <transfer version=\"{VERSION}\" interpolation=\"{interpolation}\" symmetric=\"{}\">\n",
            self.symmetric
        );
        for (term, patch) in Term::ALL.into_iter().filter_map(|term| Some((term, self.patches[term].as_ref()?))) {
            let range = self.ranges[term].map(|Range { low, high }| format!(" low=\"{low}\" high=\"{high}\""));
            let rows: String = patch.rows().iter().map(|row| format!("    <row>{}</row>\n", row_text(row))).collect();
            let _ = writeln!(xml, "  <{0}{1}>\n{rows}  </{0}>", term.name(), range.unwrap_or_default());
        }
        xml + "</transfer>\n"
    }

    pub(super) fn from_xml(text: &str) -> Result<Self> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        read_transfer(&mut reader).map_err(|error| {
            let read = text.bytes().take(reader.buffer_position() as usize);
            error.at_line(1 + read.filter(|&byte| byte == b'\n').count())
        })
    }
}

fn check_version(version: u32) -> Result<()> {
    if version > VERSION { Err(Error::too_new("patch format", version, VERSION)) } else { Ok(()) }
}

type Reader<'a> = quick_xml::Reader<&'a [u8]>;

fn malformed(error: impl ToString) -> Error {
    Error::input(error.to_string())
}

/// The next child of the open element with its index in `names`, or `None` once that element closes.
fn next_child<'a>(reader: &mut Reader<'a>, names: &[&str]) -> Result<Option<(usize, BytesStart<'a>)>> {
    loop {
        match reader.read_event().map_err(malformed)? {
            Event::Start(element) => {
                let name = element.name().into_inner();
                let index = names.iter().position(|known| *known == name);
                return Ok(Some((index.ok_or_else(|| Error::unknown("element", name, names))?, element)));
            }
            Event::End(_) => return Ok(None),
            Event::Eof => return Err(Error::input("the file ends before </transfer>")),
            _ => {}
        }
    }
}

fn attribute<T: std::str::FromStr>(element: &BytesStart, name: &str) -> Result<Option<T>> {
    let Some(found) = element.try_get_attribute(name).map_err(malformed)? else { return Ok(None) };
    let value = found.value.trim();
    value.parse().map(Some).map_err(|_| Error::input(format!("`{value}` is not a valid `{name}`")))
}

fn read_transfer(reader: &mut Reader) -> Result<PatchSet> {
    let (_, root) = next_child(reader, &["transfer"])?.ok_or_else(|| Error::input("expected <transfer>"))?;
    check_version(attribute(&root, "version")?.unwrap_or(VERSION))?;
    let mut set = PatchSet { symmetric: attribute(&root, "symmetric")?.unwrap_or(true), ..PatchSet::default() };
    if let Some(name) = attribute::<String>(&root, "interpolation")? {
        set.interpolation = super::named("interpolation", &Interpolation::NAMED, &name)?;
    }
    while let Some((index, element)) = next_child(reader, &Term::ALL.map(Term::name))? {
        let term = Term::ALL[index];
        set.ranges[term] = match (attribute(&element, "low")?, attribute(&element, "high")?) {
            (Some(low), Some(high)) => Some(Range::checked(term, low, high)?),
            (None, None) => None,
            _ => return Err(Error::input("`low` and `high` go together")),
        };
        let mut rows = Vec::new();
        while let Some((_, row)) = next_child(reader, &["row"])? {
            rows.push(parse_row(&reader.read_text(row.name()).map_err(malformed)?)?);
        }
        set.patches[term] = Some(rows.try_into()?);
    }
    Ok(set)
}
