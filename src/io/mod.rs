//! Reading and writing data files. `docs/formats.md` is the manual.
//!
//! Every reader fills a `Draft` with ids, edges and cells of text. One step then types the cells and builds the
//! graph, so all formats treat numbers, dates, colours and missing values alike.

mod archive;
mod atomic;
mod cells;
mod choices;
mod column_types;
mod decode;
mod draft;
mod file_names;
mod finish;
mod foreign;
mod format;
mod formats;
mod guesses;
mod limits;
mod literals;
mod merge_edges;
mod options;
mod read;
mod repeats;
mod report;
mod roles;
mod samples;
mod small_file;
mod sniff;
mod spellings;
pub(crate) mod stream;
mod table;
#[cfg(test)]
mod tests;
mod time_columns;
mod write;

pub(crate) use atomic::{PendingFile, check_replaceable, keep_beside, replace, write_atomically};
pub(crate) use choices::{Choice, Choices};
pub(crate) use file_names::{as_typed, file_stem_for};
pub use format::Format;
pub(crate) use guesses::Guesses;
pub use options::{DateOrder, DecimalMark, Direction, MergeRule, ReadOptions, TableShape};

pub(crate) use literals::time::parse_time;
pub use read::{Import, read};
pub(crate) use read::{derive, open, read_through, unreadable};
pub use report::{Finding, Report, Severity};
pub(crate) use roles::Roles;
pub(crate) use samples::{Sample, sample, samples};
pub(crate) use small_file::read_small_file;
pub(crate) use table::TablePreview;
pub use write::{TableKind, write};
pub(crate) use write::{check_output, write_positions};
