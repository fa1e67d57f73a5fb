//! Holds a Parquet file to the limits before the library reads it. The library believes the sizes in a page's header,
//! and recurses through the schema.

use std::io::Read;

use parquet::basic::Compression;
use parquet::file::metadata::ParquetMetaData;

use super::parquet::damaged;
use crate::Result;
use crate::io::limits;

const DEEPEST: usize = 64;
const MOST_COLUMNS: usize = 20_000;
/// What a value costs in memory before it is spelled.
const VALUE_BYTES: u64 = 8;
/// Gzip grows at most this many times.
const GZIP_GROWTH: usize = 1032;

/// Thrift's compact encoding, as far as is needed to find its whole numbers.
struct Thrift<'a>(&'a [u8]);

impl Thrift<'_> {
    fn take(&mut self, count: usize) -> Option<u8> {
        self.0.split_off(..count).map(|taken| taken.first().copied().unwrap_or(0))
    }

    fn unsigned(&mut self) -> Option<u64> {
        let length = self.0.iter().take(10).position(|byte| byte & 0x80 == 0)? + 1;
        Some(self.0.split_off(..length)?.iter().rev().fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f)))
    }

    fn signed(&mut self) -> Option<i64> {
        self.unsigned().map(|folded| (folded >> 1).cast_signed() ^ -(folded & 1).cast_signed())
    }

    /// Passes a struct. `visit` is told of each whole number, and with `None` of each struct's end, by the fields that
    /// lead to it.
    fn structure(&mut self, path: &mut Vec<i64>, visit: &mut dyn FnMut(&[i64], Option<i64>)) -> Option<()> {
        let mut field = 0_i64;
        while let head @ 1.. = self.take(1)? {
            field = if head >> 4 == 0 { self.signed()? } else { field.checked_add((head >> 4).into())? };
            path.push(field);
            // A field's truth is in its type.
            if head & 15 > 2 {
                self.value(head & 15, path, 0, visit)?;
            }
            path.pop();
        }
        visit(path, None);
        Some(())
    }

    fn value(
        &mut self,
        kind: u8,
        path: &mut Vec<i64>,
        lists: usize,
        visit: &mut dyn FnMut(&[i64], Option<i64>),
    ) -> Option<()> {
        match kind {
            _ if path.len() > 16 || lists > 4 => return None,
            1..=3 => _ = self.take(1)?,
            4..=6 => visit(path, Some(self.signed()?)),
            7 => _ = self.take(8)?,
            8 => _ = self.unsigned().and_then(|length| self.take(length.try_into().ok()?))?,
            9 | 10 => {
                let head = self.take(1)?;
                let count = if head >> 4 == 15 { self.unsigned()? } else { (head >> 4).into() };
                (0..count).try_for_each(|_| self.value(head & 15, path, lists + 1, visit))?;
            }
            12 => self.structure(path, visit)?,
            _ => return None,
        }
        Some(())
    }
}

/// Refuses a schema that is nested too deeply, or has too many columns.
pub(super) fn check_schema(bytes: &[u8]) -> Result<()> {
    let ending = bytes.strip_suffix(b"PAR1").and_then(|rest| rest.split_last_chunk());
    let footer =
        ending.and_then(|(rest, &length)| rest.get(rest.len().checked_sub(u32::from_le_bytes(length) as usize)?..));
    let footer = footer.ok_or_else(|| damaged("its footer is missing or encrypted"))?;
    // How many more children each open group has. The schema is field 2, and an element's count of children field 5.
    let (mut open, mut children, mut deepest, mut elements) = (Vec::<i64>::new(), 0, 0, 0);
    let mut visit = |path: &[i64], number: Option<i64>| match (path, number) {
        ([2, 5], Some(count)) => children = count,
        ([2], None) => {
            open.last_mut().into_iter().for_each(|left| *left -= 1);
            open.push(std::mem::take(&mut children).max(0));
            (deepest, elements) = (deepest.max(open.len()), elements + 1);
            while open.pop_if(|left| *left <= 0).is_some() {}
        }
        _ => {}
    };
    Thrift(footer).structure(&mut Vec::new(), &mut visit).ok_or_else(|| damaged("its footer cannot be decoded"))?;
    if !open.is_empty() {
        return Err(damaged("its schema lacks columns"));
    }
    limits::check(deepest, DEEPEST, "levels of nesting")?;
    limits::check(elements, MOST_COLUMNS, "columns")
}

/// Refuses pages that would unpack to too much, and gives the number of rows.
pub(super) fn check_pages(bytes: &[u8], about: &ParquetMetaData) -> Result<usize> {
    let (mut rows, mut unpacked, mut all_values) = (0_usize, 0_u64, 0_usize);
    for group in about.row_groups() {
        rows = rows.saturating_add(group.num_rows().try_into().map_err(damaged)?);
        limits::check(rows, limits::EDGES, "rows")?;
        for column in group.columns() {
            let start = usize::try_from(column.dictionary_page_offset().unwrap_or(column.data_page_offset())).ok();
            let chunk = start.and_then(|start| bytes.get(start..)?.get(..column.compressed_size().try_into().ok()?));
            let mut pages = Thrift(chunk.ok_or_else(|| damaged("a column lies outside it"))?);
            while !pages.0.is_empty() {
                let page = Page::next(&mut pages).ok_or_else(|| damaged("a page cannot be decoded"))?;
                unpacked = unpacked.saturating_add(page.size as u64 + page.values as u64 * VALUE_BYTES);
                all_values = all_values.saturating_add(page.values);
                limits::check(all_values, limits::CELLS, "values")?;
                limits::check_size(unpacked, bytes.len() as u64)?;
                if page.outgrows_its_size(column.compression()) {
                    return Err(damaged("a page is larger than its header says"));
                }
            }
        }
    }
    Ok(rows)
}

struct Page<'a> {
    /// Unpacked.
    size: usize,
    values: usize,
    packed: &'a [u8],
}

impl<'a> Page<'a> {
    fn next(pages: &mut Thrift<'a>) -> Option<Self> {
        let (mut size, mut packed, mut values, mut levels, mut is_dictionary) = (0, 0, 0, 0_i64, false);
        pages.structure(&mut Vec::new(), &mut |path, number| match (path, number) {
            ([2], Some(number)) => size = number,
            ([3], Some(number)) => packed = number,
            ([kind @ (5 | 7 | 8), 1], Some(number)) => (values, is_dictionary) = (number, *kind == 7),
            // The second kind of data page starts with levels that are not packed.
            ([8, 5 | 6], Some(number)) => levels = levels.saturating_add(number),
            _ => {}
        })?;
        let [size, packed, values, levels] =
            [size, packed, values, levels].map(|number| u32::try_from(number).ok().map(|number| number as usize));
        // Each entry of a dictionary takes at least a bit.
        (!is_dictionary || values? / 8 <= size?).then_some(())?;
        Some(Self { size: size?, values: values?, packed: pages.0.split_off(..packed?)?.get(levels?..)? })
    }

    /// The library unpacks these two to their end, however far that is.
    fn outgrows_its_size(&self, compression: Compression) -> bool {
        let unpacker: Box<dyn Read> = match compression {
            Compression::BROTLI(_) => Box::new(brotli::Decompressor::new(self.packed, 1 << 12)),
            Compression::GZIP(_) if self.packed.len() * GZIP_GROWTH > 1 << 27 => {
                Box::new(flate2::read::MultiGzDecoder::new(self.packed))
            }
            _ => return false,
        };
        std::io::copy(&mut unpacker.take(self.size as u64 + 1), &mut std::io::sink())
            .is_ok_and(|size| size > self.size as u64)
    }
}
