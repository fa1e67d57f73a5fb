//! Parquet tables. `tests/data/types.parquet` is pyarrow's, with a column of each type in two groups of rows.

use std::sync::Arc;

use ::parquet::data_type::{ByteArray, ByteArrayType};
use ::parquet::file::writer::SerializedFileWriter;
use ::parquet::schema::parser::parse_message_type;

use super::*;

pub(super) const TYPES: &[u8] = include_bytes!("../../../tests/data/types.parquet");

/// A file with this schema, whose columns all hold text.
pub(super) fn file(schema: &str, columns: &[Vec<ByteArray>]) -> Vec<u8> {
    let schema = Arc::new(parse_message_type(&format!("message table {{ {schema} }}")).unwrap());
    let mut writer = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
    let mut group = writer.next_row_group().unwrap();
    for values in columns {
        let mut column = group.next_column().unwrap().unwrap();
        column.typed::<ByteArrayType>().write_batch(values, None, None).unwrap();
        column.close().unwrap();
    }
    group.close().unwrap();
    writer.into_inner().unwrap()
}

pub(super) const ENDS: &str = "required binary source (UTF8); required binary target (UTF8);";

pub(super) fn edges() -> Vec<u8> {
    file(ENDS, &[["a", "b"], ["b", "c"]].map(|column| column.map(ByteArray::from).to_vec()))
}

#[test]
fn every_type_is_read() {
    let import = load("misnamed.csv", TYPES);
    assert_eq!(import.edges(), "a-b b-c c-a");
    let columns = [
        ("weight", "0.1||2.5", ColumnKind::Number),
        ("when", "2024-01-15T10:00:00Z||2024-02-03", ColumnKind::Time),
        ("day", "2024-01-15||1960-01-01", ColumnKind::Time),
        ("price", "-1.25||3", ColumnKind::Number),
        ("tags", "x|y||", ColumnKind::Category),
        ("at.q", "u||v", ColumnKind::Category),
        ("ok", "true|false|", ColumnKind::Boolean),
        ("big", "18446744073709551615|1|2", ColumnKind::Category),
    ];
    columns
        .iter()
        .for_each(|&(name, values, kind)| assert_eq!((import.edge(name).as_str(), import.kind(name)), (values, kind)));
    import.assert_warns("`blob`");
}

#[test]
fn the_flags_of_a_table_hold() {
    assert_eq!(attempt("a.parquet", edges(), "--source target --target source").unwrap().edges(), "b-a c-b");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    let whole = edges();
    (5..whole.len()).for_each(|end| assert!(refusal("a.parquet", &whole[..end], "").contains("cut short"), "{end}"));
}

#[test]
fn deep_schemas_and_repeated_long_texts_are_refused() {
    let deep = format!("{}required binary leaf;{}", "required group inner { ".repeat(70), "}".repeat(70));
    assert!(refusal("a.parquet", file(&deep, &[vec!["a".into()]]), "").contains("limit of 64 levels"));
    let long = ByteArray::from(vec![b'a'; 100_000]);
    assert!(refusal("a.parquet", file("required binary id (UTF8);", &[vec![long; 1500]]), "").contains("limit"));
}
