//! Zip archives: which of the files in one are its graph, or its tables.

use std::io::{Cursor, Read};
use std::path::Path;

use zip::ZipArchive;

use super::decode::{Decoder, Source};
use super::draft::Draft;
use super::format::{Reader, name_parts};
use super::formats::chosen_part;
use super::report::quoted;
use super::{Format, foreign, limits};
use crate::{Error, Progress, Result};

/// Past this many files of data, the rest are not looked at.
const MOST_MEMBERS: usize = 200;
/// How much of a file is unpacked to tell its format.
const SAMPLE: u64 = 1 << 16;
/// The starts of the names of files that come with data.
const NOTES: [&str; 7] = ["readme", "read_me", "licen", "citing", "citation", "changelog", "gprops"];

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    size: u64,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the zip archive is damaged or cut short: {cause}"))
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let names = zip.file_names().map(|name| name.unwrap_or_default().replace('\\', "/")).collect();
        Ok(Self { zip, names, size: bytes.len() as u64 })
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.names.iter().any(|name| name.to_lowercase().starts_with("xl/workbook.") || name == "content.xml")
    }

    pub(super) fn name(&self, member: usize) -> &str {
        &self.names[member]
    }

    /// A member's content, and its packed size.
    pub(super) fn content(&mut self, member: usize) -> Result<(impl Read, u64)> {
        let file = self.zip.by_index(member).map_err(|error| match error {
            zip::result::ZipError::Io(_) | zip::result::ZipError::InvalidArchive(_) => damaged(error),
            _ => Error::input(format!("cannot unpack this ({error}); unpack the archive first")),
        })?;
        let (size, packed) = (file.size(), file.compressed_size().clamp(1, self.size));
        Ok((Bounded { file, left: size }, packed))
    }

    /// The members to read: the one that the user chose, or else the first graph, or else the tables.
    pub(super) fn choose(&mut self, draft: &mut Draft) -> Result<Vec<usize>> {
        if let Some(error) = self.names.iter().find_map(|name| foreign::of_member(name)) {
            return Err(error);
        }
        let is_data = |name: &str| {
            let stem = name_parts(Path::new(name)).0.to_lowercase();
            let is_hidden =
                name.split('/').any(|part| part.starts_with("__MACOSX") || (part.starts_with('.') && part != "."));
            !name.ends_with('/') && !is_hidden && !NOTES.iter().any(|note| stem.starts_with(note))
        };
        let listed: Vec<usize> =
            (0..self.names.len()).filter(|&member| is_data(&self.names[member])).take(MOST_MEMBERS).collect();
        let mut ranked: Vec<(Rank, usize)> =
            listed.iter().filter_map(|&member| Some((self.rank(member)?, member))).collect();
        ranked.sort();
        let named = self.named_by(draft.part, &ranked)?;
        draft.part = draft.part.filter(|_| named.is_none());
        let chosen = match (named, ranked.first(), &listed[..]) {
            // Reading it will say what is wrong with it.
            (Some(member), ..) | (_, None, &[member]) => vec![member],
            (_, None, _) => return Err(Error::input("the zip archive holds no graph and no table")),
            (_, Some(&(Rank::Graph, member)), _) => vec![member],
            (_, Some(&(best, _)), _) => ranked.iter().filter(|one| one.0 == best).map(|one| one.1).collect(),
        };
        // Plain text beside the data is most likely its description.
        let left = ranked.iter().filter(|one| one.0 != Rank::Text && !chosen.contains(&one.1) && named.is_none());
        for &(_, member) in left {
            draft
                .report
                .warn_case("files in the archive were left out; --sheet reads one", || quoted(self.name(member)));
        }
        let size = |&member: &usize| self.zip.by_index_raw(member).map_or(0, |file| file.size());
        limits::check_size(chosen.iter().map(size).fold(0, u64::saturating_add), self.size)?;
        Ok(chosen)
    }

    /// The member that `--sheet` names. In an archive of one file, the flag is for the parts of that.
    fn named_by(&self, sheet: Option<&str>, ranked: &[(Rank, usize)]) -> Result<Option<usize>> {
        let Some(sheet) = sheet.filter(|_| ranked.len() > 1) else { return Ok(None) };
        let names: Vec<String> = ranked.iter().map(|one| self.name(one.1).to_owned()).collect();
        let is_named = |name: &String| {
            let file = name.rsplit('/').next().unwrap_or(name);
            file.eq_ignore_ascii_case(sheet) || name_parts(Path::new(name)).0.eq_ignore_ascii_case(sheet)
        };
        let at = names.iter().position(is_named).map_or_else(|| chosen_part("file", Some(sheet), &names), Ok)?;
        Ok(Some(ranked[at].1))
    }

    fn rank(&mut self, member: usize) -> Option<Rank> {
        let path = Path::new(self.name(member));
        let (named, (stem, extension)) = (Format::of_name(path), name_parts(path));
        if named.is_none() && !["", "xml"].contains(&extension.as_str()) {
            return None;
        }
        let mut sample = Vec::new();
        // What is wrong with a file is said when it is read.
        _ = self.content(member).map(|(content, _)| content.take(SAMPLE).read_to_end(&mut sample));
        let progress = Progress::default();
        let text = || {
            let whole_lines = sample.iter().rposition(|&byte| byte == b'\n').filter(|_| sample.len() as u64 == SAMPLE);
            let source = Source::new(&sample[..whole_lines.unwrap_or(sample.len())], 0, &progress).ok()?;
            Some(Decoder::new(source, None).ok()?.head().to_owned())
        };
        let text = text().unwrap_or_default();
        let format = Format::of_magic(&sample).or_else(|| Format::of_text(&text, named).ok()).or(named)?;
        let is_graph = |key: &&str| text.contains(&format!("\"{key}\""));
        let names_table = ["node", "edge", "link", "vert"].iter().any(|word| stem.to_lowercase().contains(word));
        match (format, format.entry().reader) {
            (Format::Xlsx | Format::Zip, _) if named != Some(Format::Xlsx) => None,
            (Format::Json, _)
                if !names_table
                    && ["nodes", "links", "edges", "elements", "children", "network", "graphDataset"]
                        .iter()
                        .any(is_graph) =>
            {
                Some(Rank::Graph)
            }
            (_, Reader::Stream(_) | Reader::Text(_)) => Some(Rank::Graph),
            _ if names_table || !["", "txt", "dat", "json"].contains(&extension.as_str()) => Some(Rank::Table),
            _ => Some(Rank::Text),
        }
    }
}

/// How likely a file is to be the data, the likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Graph,
    Table,
    /// A table, or prose.
    Text,
}

/// Fails once a file is larger than its archive says.
struct Bounded<R> {
    file: R,
    left: u64,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.file.read(buffer)?;
        let left = self.left.checked_sub(count as u64);
        self.left = left.ok_or_else(|| std::io::Error::other("it is larger than its archive says"))?;
        Ok(count)
    }
}
