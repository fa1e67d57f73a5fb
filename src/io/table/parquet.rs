//! Parquet tables. Nested columns get dotted names, and lists are joined by bars.

use parquet::basic::{ConvertedType, LogicalType, TimeUnit};
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::DataType;
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::schema::types::ColumnDescriptor;

use super::{Grid, panics, parquet_limits};
use crate::graph::{number_text, time_text};
use crate::io::cells::{Cells, DeclaredType, unused_name};
use crate::io::draft::Draft;
use crate::io::limits;
use crate::io::report::quoted;
use crate::{Error, Result};

/// Rows that are decoded at a time.
const BATCH: usize = 1 << 13;
/// What pandas calls an index that has no name.
const INDEX: &str = "__index_level_0__";

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!("the Parquet file is damaged or cut short: {cause}"))
}

pub(in crate::io) fn read_parquet(bytes: &[u8], draft: &mut Draft) -> Result<Vec<Grid>> {
    Ok(vec![panics::caught(|| grid(bytes, draft)).unwrap_or_else(|| Err(damaged("a value cannot be decoded")))?])
}

fn grid(bytes: &[u8], draft: &mut Draft) -> Result<Grid> {
    parquet_limits::check_schema(bytes)?;
    let file = SerializedFileReader::new(bytes::Bytes::copy_from_slice(bytes)).map_err(damaged)?;
    let rows = parquet_limits::check_pages(bytes, file.metadata())?;
    let (mut columns, mut size) = (Vec::<Cells>::new(), 0);
    for (at, about) in file.metadata().file_metadata().schema_descr().columns().iter().enumerate() {
        let parts = about.path().parts().iter().enumerate();
        let is_wrapper =
            |name: &str| about.max_rep_level() > 0 && ["list", "element", "item", "array", "key_value"].contains(&name);
        let name: Vec<&str> =
            parts.filter(|(depth, name)| *depth == 0 || !is_wrapper(name)).map(|part| part.1.as_str()).collect();
        let mut column = Decoded { about, cells: Cells::default(), rows: 0, list: String::new(), is_text: true };
        column.cells.name = unused_name(&name.join("."), |name| columns.iter().any(|cells| cells.name == name));
        let mut check = |added: usize| {
            size += added as u64;
            limits::check_size(size, bytes.len() as u64).and_then(|()| draft.progress.advance(0))
        };
        for group in 0..file.num_row_groups() {
            column.add(
                file.get_row_group(group).and_then(|group| group.get_column_reader(at)).map_err(damaged)?,
                &mut check,
            )?;
        }
        let name = quoted(&column.cells.name);
        match (column.cells.name.as_str(), column.cells.declared) {
            _ if column.rows != rows => return Err(damaged(format!("{name} has {} of {rows} rows", column.rows))),
            _ if !column.is_text => draft.report.warn_case("columns of binary data were left out", || name),
            (INDEX, DeclaredType::Number) if !columns.is_empty() => {}
            (INDEX, _) => {
                column.cells.name = unused_name("id", |name| columns.iter().any(|cells| cells.name == name));
                columns.insert(0, column.cells);
            }
            _ => columns.push(column.cells),
        }
    }
    if rows == 0 || columns.is_empty() {
        return Err(Error::input("the table is empty"));
    }
    Ok(Grid { medium: "Parquet", ..Grid::of_records(columns, (1..=rows as u32).collect()) })
}

/// A column as it is being read.
struct Decoded<'a> {
    about: &'a ColumnDescriptor,
    cells: Cells,
    rows: usize,
    /// The items so far of the last row's list.
    list: String,
    /// Whether every value could be spelled.
    is_text: bool,
}

impl Decoded<'_> {
    fn add(&mut self, reader: ColumnReader, check: &mut dyn FnMut(usize) -> Result<()>) -> Result<()> {
        let about = self.about;
        self.cells.declared = if about.max_rep_level() > 0 { DeclaredType::Text } else { declared_type(about) };
        let float = |value: f64, text: String| Some(if value.is_nan() { String::new() } else { text });
        match reader {
            ColumnReader::BoolColumnReader(reader) => self.values(reader, check, |value| Some(value.to_string())),
            ColumnReader::Int32ColumnReader(reader) => {
                self.values(reader, check, |&value| match about.converted_type() {
                    ConvertedType::UINT_32 => Some(value.cast_unsigned().to_string()),
                    _ => Some(whole(value.into(), about)),
                })
            }
            ColumnReader::Int64ColumnReader(reader) => {
                self.values(reader, check, |&value| match about.converted_type() {
                    ConvertedType::UINT_64 => Some(value.cast_unsigned().to_string()),
                    _ => Some(whole(value.into(), about)),
                })
            }
            ColumnReader::Int96ColumnReader(reader) => {
                self.values(reader, check, |value| Some(time_text(value.to_millis() as f64 / 1e3)))
            }
            // Widening 0.1 would spell seventeen digits.
            ColumnReader::FloatColumnReader(reader) => {
                self.values(reader, check, |&value| float(value.into(), value.to_string()))
            }
            ColumnReader::DoubleColumnReader(reader) => {
                self.values(reader, check, |&value| float(value, number_text(value)))
            }
            ColumnReader::ByteArrayColumnReader(reader) => {
                self.values(reader, check, |value| spelled(value.data(), about))
            }
            ColumnReader::FixedLenByteArrayColumnReader(reader) => {
                self.values(reader, check, |value| spelled(value.data(), about))
            }
        }
    }

    fn values<T: DataType>(
        &mut self,
        mut reader: ColumnReaderImpl<T>,
        check: &mut dyn FnMut(usize) -> Result<()>,
        spell: impl Fn(&T::T) -> Option<String>,
    ) -> Result<()> {
        loop {
            let (mut defined, mut repeated, mut values) = (Vec::new(), Vec::new(), Vec::new());
            let (.., levels) =
                reader.read_records(BATCH, Some(&mut defined), Some(&mut repeated), &mut values).map_err(damaged)?;
            if levels == 0 {
                self.end_row();
                return Ok(());
            }
            let (mut values, mut added) = (values.iter(), 0);
            for level in 0..levels {
                if repeated.get(level).is_none_or(|&depth| depth == 0) || self.rows == 0 {
                    self.end_row();
                    self.rows += 1;
                }
                if defined.get(level).is_none_or(|&depth| depth == self.about.max_def_level()) {
                    let text = values.next().and_then(&spell);
                    self.is_text &= text.is_some();
                    self.list
                        .extend([if self.list.is_empty() { "" } else { "|" }, text.as_deref().unwrap_or_default()]);
                    // A dictionary repeats a long text at no cost.
                    added += text.map_or(0, |text| text.len());
                    if added > 1 << 20 {
                        check(std::mem::take(&mut added))?;
                    }
                }
            }
            check(added)?;
        }
    }

    fn end_row(&mut self) {
        if !self.list.is_empty() {
            self.cells.push(self.rows - 1, &self.list);
            self.list.clear();
        }
    }
}

fn declared_type(about: &ColumnDescriptor) -> DeclaredType {
    use parquet::basic::Type;
    match (about.physical_type(), about.converted_type()) {
        (_, ConvertedType::DECIMAL) => DeclaredType::Number,
        (Type::BOOLEAN, _) => DeclaredType::Boolean,
        (Type::INT96, _) => DeclaredType::Time,
        // A data frame often holds numbers and dates as text.
        (Type::BYTE_ARRAY | Type::FIXED_LEN_BYTE_ARRAY, _) => DeclaredType::Unknown,
        _ if seconds_per_unit(about).is_some() => DeclaredType::Time,
        _ => DeclaredType::Number,
    }
}

/// For a column of dates or instants.
fn seconds_per_unit(about: &ColumnDescriptor) -> Option<f64> {
    match (about.logical_type_ref(), about.converted_type()) {
        (Some(LogicalType::Timestamp(time)), _) if time.unit == TimeUnit::NANOS => Some(1e-9),
        (_, ConvertedType::TIMESTAMP_MICROS) => Some(1e-6),
        (Some(LogicalType::Timestamp(time)), _) if time.unit == TimeUnit::MICROS => Some(1e-6),
        (Some(LogicalType::Timestamp(_)), _) | (_, ConvertedType::TIMESTAMP_MILLIS) => Some(1e-3),
        (_, ConvertedType::DATE) => Some(86_400.0),
        _ => None,
    }
}

fn whole(value: i128, about: &ColumnDescriptor) -> String {
    match seconds_per_unit(about) {
        Some(seconds) => time_text(value as f64 * seconds),
        None if about.converted_type() == ConvertedType::DECIMAL && about.type_scale() > 0 => {
            format!("{value}e-{}", about.type_scale()).parse().map(number_text).unwrap_or_default()
        }
        None => value.to_string(),
    }
}

fn spelled(bytes: &[u8], about: &ColumnDescriptor) -> Option<String> {
    match about.logical_type_ref() {
        _ if about.converted_type() == ConvertedType::DECIMAL => {
            let sign = if bytes.first()? & 0x80 == 0 { 0 } else { -1 };
            let value = bytes.iter().try_fold(sign, |sum: i128, &byte| sum.checked_mul(256)?.checked_add(byte.into()));
            Some(whole(value?, about))
        }
        Some(LogicalType::Uuid) => {
            let digits = format!("{:032x}", u128::from_be_bytes(bytes.try_into().ok()?));
            Some([&digits[..8], &digits[8..12], &digits[12..16], &digits[16..20], &digits[20..]].join("-"))
        }
        Some(LogicalType::Float16) => None,
        None if about.converted_type() == ConvertedType::NONE && bytes.contains(&0) => None,
        _ => str::from_utf8(bytes).ok().map(str::to_owned),
    }
}
