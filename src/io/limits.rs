//! Limits well above real use. Past them a file is refused before it can exhaust the machine.

use super::ReadOptions;
use crate::{Error, Result};

/// Bytes of one file, after decompression.
pub(super) const BYTES: u64 = 4 << 30;
/// How many times its own size a compressed file may grow, once past `FREE_EXPANSION` bytes.
const EXPANSION: u64 = 400;
const FREE_EXPANSION: u64 = 128 << 20;
pub(super) const NODES: usize = 20_000_000;
pub(super) const EDGES: usize = 100_000_000;
/// The pairs that a reading may make when nobody has chosen it yet.
const TRIED_EDGES: usize = 2_000_000;
/// Rows times columns, of the nodes or of the edges.
pub(super) const CELLS: usize = 500_000_000;
/// Levels of XML elements, JSON values, GML lists or DOT subgraphs.
pub(super) const DEPTH: usize = 10_000;

/// Refuses more than `limit` of `what`.
pub(super) fn check(count: usize, limit: usize, what: &str) -> Result<()> {
    if count > limit { Err(Error::input(format!("more than the limit of {limit} {what}"))) } else { Ok(()) }
}

/// The sum of the pairs that rows would make, each given with its line, unless that is too many edges.
pub(super) fn check_pairs(rows: impl Iterator<Item = (usize, u32)>, options: &ReadOptions) -> Result<usize> {
    let limit = if options.is_trial { TRIED_EDGES } else { EDGES };
    let (all, (most, line)) =
        rows.fold((0_usize, (0, 0)), |(all, most), row| (all.saturating_add(row.0), most.max(row)));
    if all <= limit {
        return Ok(all);
    }
    let cause = format!("the names here make {most} pairs, and the table's {all} pass the limit of {limit} edges");
    Err(Error::input(cause).at_line(line as usize))
}

pub(super) fn check_depth(depth: usize) -> Result<()> {
    check(depth, DEPTH, "levels of nesting")
}

/// Refuses content that is too large, or that grew too much from its `stored` size.
pub(super) fn check_size(content: u64, stored: u64) -> Result<()> {
    if content > BYTES {
        Err(Error::input(format!("larger than the limit of {} GiB", BYTES >> 30)))
    } else if content > FREE_EXPANSION && content / EXPANSION > stored {
        Err(Error::input(format!("expands past the limit of {EXPANSION} times its size; unpack it first to read it")))
    } else {
        Ok(())
    }
}
