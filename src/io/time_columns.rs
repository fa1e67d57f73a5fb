//! Spells from columns of times, for files that have no spells of their own.

use super::cells::plain;
use super::draft::Owner;
use super::literals::time;
use super::report::quoted;
use super::{ReadOptions, Report};
use crate::graph::{Column, ColumnKind, GraphBuilder, Table, TimeSpan};
use crate::{Error, Result};

const INSTANTS: [&str; 5] = ["time", "timestamp", "datetime", "date", "year"];
const SPANS: [(&str, &str); 7] = [
    ("start", "end"),
    ("starttime", "endtime"),
    ("startdate", "enddate"),
    ("startyear", "endyear"),
    ("timestart", "timeend"),
    ("begin", "end"),
    ("onset", "terminus"),
];
const SETS: [&str; 5] = ["timeset", "interval", "timeinterval", "timestamps", "timestamp"];

/// Whether a column with this plain name would say when things exist.
pub(super) fn names_time(key: &str) -> bool {
    INSTANTS.contains(&key) || SETS.contains(&key) || SPANS.iter().any(|span| span.0 == key || span.1 == key)
}

/// The columns that hold times by their names and types: one of instants, or a start and an end.
pub(super) fn time_columns(table: &Table) -> Option<[&Column; 2]> {
    let find =
        |key: &str| table.columns().iter().map(|column| &**column).find(|c| holds_times(c) && plain(c.name()) == key);
    let mostly_filled =
        |column: &&Column| (0..column.rows()).filter(|&row| column.is_missing(row)).count() * 2 < column.rows();
    let span = SPANS.iter().find_map(|(start, end)| Some([find(start)?, find(end)?]));
    span.or_else(|| {
        INSTANTS.iter().chain(&SETS).find_map(|key| find(key).filter(mostly_filled).map(|column| [column; 2]))
    })
}

fn holds_times(column: &Column) -> bool {
    matches!(column.kind(), ColumnKind::Number | ColumnKind::Time)
}

/// Spells with whether they are dates, and the names of the columns they came from.
struct ColumnSpells {
    spells: Vec<(u32, TimeSpan)>,
    dates: bool,
    names: Vec<String>,
}

pub(super) fn add_spells(builder: &mut GraphBuilder, options: &ReadOptions, report: &mut Report) -> Result<()> {
    if options.time == ["none"] {
        (builder.node_spells, builder.edge_spells, report.time_columns) = Default::default();
        return Ok(());
    }
    if options.time.len() > 2 {
        return Err(Error::usage("--time takes one column, or a start and an end"));
    }
    let has_all = |table: &Table| options.time.iter().all(|name| table.get_ignoring_case(name).is_some());
    if !has_all(&builder.nodes) && !has_all(&builder.edges) {
        let known = builder.edges.columns().iter().chain(builder.nodes.columns()).map(|column| column.name());
        let absent = options.time.iter().find(|name| !known.clone().any(|known| known.eq_ignore_ascii_case(name)));
        return Err(match absent {
            Some(name) => Error::unknown("time column", name, known),
            None => Error::usage("--time needs a start and an end from the same table"),
        });
    }
    for (owner, whose) in [(Owner::Edge, "edges"), (Owner::Node, "nodes")] {
        let timed = builder.node_spells.len()
            + builder.edge_spells.len()
            + builder.node_series.len()
            + builder.edge_series.len()
            > 0;
        let (table, spells) = match owner {
            Owner::Node => (&mut builder.nodes, &mut builder.node_spells),
            Owner::Edge => (&mut builder.edges, &mut builder.edge_spells),
        };
        let named: Option<Vec<_>> = options.time.iter().map(|name| table.get_ignoring_case(name)).collect();
        let found = match named.as_deref() {
            Some([start, end]) => Some(from_columns([start, end], report)?),
            Some([only]) => {
                Some(from_sets(only, !options.as_first_release()).map_or_else(|| from_columns([only; 2], report), Ok)?)
            }
            Some([]) if spells.is_empty() => match take_sets(table, !options.as_first_release()) {
                None => time_columns(table).map(|columns| from_columns(columns, report)).transpose()?,
                found => found,
            },
            _ => None,
        };
        let Some(mut found) = found.filter(|found| !found.spells.is_empty()) else { continue };
        let names = found.names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(" to ");
        if timed && found.dates != builder.dates && !(builder.dates && years_to_dates(&mut found.spells)) {
            report.warn(format!("{names} does not time the {whose}: dates and plain numbers do not mix"));
            continue;
        }
        report.note(format!("{names} says when the {whose} exist; --time changes that"));
        if report.time_columns.is_empty() {
            report.time_columns = found.names;
        }
        builder.dates |= found.dates;
        *spells = found.spells;
    }
    Ok(())
}

fn from_columns(columns: [&Column; 2], report: &mut Report) -> Result<ColumnSpells> {
    let [start, end] = columns;
    if let Some(column) = columns.into_iter().find(|column| !holds_times(column)) {
        let name = quoted(column.name());
        return Err(Error::input(format!(
            "{name} holds neither numbers nor clear dates; --date-order may settle them"
        )));
    }
    let mut spells = Vec::with_capacity(start.rows());
    for row in (0..start.rows()).filter(|&row| !(start.is_missing(row) && end.is_missing(row))) {
        let (start, end) = (start.number(row).unwrap_or(f64::NEG_INFINITY), end.number(row).unwrap_or(f64::INFINITY));
        if end < start {
            report.warn_case("times that end before they start were swapped", || format!("row {}", row + 1));
        }
        spells.push((row as u32, TimeSpan { start: start.min(end), end: start.max(end) }));
    }
    let mut names = columns.map(|column| column.name().to_owned()).to_vec();
    names.dedup();
    Ok(ColumnSpells { spells, dates: start.kind() == ColumnKind::Time, names })
}

/// A column of sets says nothing that its spells do not, so it is taken out.
fn take_sets(table: &mut Table, by_others: bool) -> Option<ColumnSpells> {
    let mut named = table.columns().iter().filter(|column| SETS.contains(&plain(column.name()).as_str()));
    let (name, found) = named.find_map(|column| Some((column.name().to_owned(), from_sets(column, by_others)?)))?;
    table.remove(&name);
    Some(found)
}

fn from_sets(column: &Column, by_others: bool) -> Option<ColumnSpells> {
    let mut found = ColumnSpells { spells: Vec::new(), dates: false, names: vec![column.name().into()] };
    // One pair may be an interval or two instants. A set of one or three shows which the column has.
    let lists_instants = |text: String| text.starts_with("<[") && !text.contains(';') && text.matches(',').count() != 1;
    let instants = plain(column.name()).starts_with("timestamp")
        || (by_others && (0..column.rows().min(1000)).filter_map(|row| column.text(row)).any(lists_instants));
    for (row, text) in (0..column.rows()).filter_map(|row| Some((row as u32, column.text(row)?))) {
        let (spells, dates) = time::parse_set(Some(&text).filter(|text| text.starts_with(['<', '[']))?, instants)?;
        found.spells.extend(spells.into_iter().map(|spell| (row, spell)));
        found.dates |= dates;
    }
    Some(found)
}

/// Stretches spells of whole years over those years, if that is what they all are.
fn years_to_dates(spells: &mut [(u32, TimeSpan)]) -> bool {
    let is_year = |time: f64| time.is_infinite() || (time.fract() == 0.0 && (1000.0..3000.0).contains(&time));
    let all_years = spells.iter().all(|(_, spell)| is_year(spell.start) && is_year(spell.end));
    for (_, spell) in spells.iter_mut().filter(|_| all_years) {
        let new_year = |year: f64| time::midnight(year as i16, 1, 1).unwrap_or(year);
        *spell = TimeSpan { start: new_year(spell.start), end: new_year(spell.end + 1.0) - 1.0 };
    }
    all_years
}
