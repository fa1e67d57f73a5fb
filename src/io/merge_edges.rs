//! Makes one edge of those that join the same nodes.

use rayon::prelude::*;

use super::cells::{plain, unused_name};
use super::report::quoted;
use super::{MergeRule, Report, repeats, time_columns};
use crate::graph::{Column, ColumnKind, GraphBuilder, Series, Table, TimeSpan, Values};

/// Whether numbers under this name can be added up, as weights can and years or kinds cannot.
pub(super) fn is_amount(name: &str) -> bool {
    const OTHERS: [&str; 11] =
        ["time", "date", "year", "type", "kind", "layer", "label", "group", "class", "start", "probability"];
    let key = plain(name);
    !key.ends_with("id") && key != "key" && !OTHERS.iter().any(|word| key.contains(word))
}

pub(super) fn merge(builder: &mut GraphBuilder, rule: MergeRule, report: &mut Report) {
    let mut order: Vec<(u64, usize)> = repeats::keys(builder, builder.directed).into_iter().zip(0..).collect();
    order.par_sort_unstable();
    let edges: Vec<usize> = order.iter().map(|entry| entry.1).collect();
    let mut rest = &edges[..];
    let lengths = order.chunk_by(|a, b| a.0 == b.0).map(<[_]>::len);
    let mut groups: Vec<&[usize]> = lengths.filter_map(|length| rest.split_off(..length)).collect();
    groups.par_sort_unstable_by_key(|group| group[0]);
    let mut new_row = vec![0; edges.len()];
    (0..).zip(&groups).for_each(|(row, group)| group.iter().for_each(|&edge| new_row[edge] = row));

    builder.edges = merged_table(&builder.edges, &groups, rule, report);
    builder.ends = groups.iter().map(|group| builder.ends[group[0]]).collect();
    builder.directions.iter_mut().for_each(|stated| stated.0 = new_row[stated.0 as usize]);
    merge_spells(&mut builder.edge_spells, &new_row, &groups);
    builder.edge_series.iter_mut().for_each(|series| *series = merged_series(series, &new_row, rule));
    if groups.len() < edges.len() {
        report.note(format!("{} edges were merged into {}", edges.len(), groups.len()));
    }
}

fn combined(values: impl Iterator<Item = f64> + Clone, rule: MergeRule) -> f64 {
    let mut rest = values.clone();
    let Some(first) = rest.next() else { return f64::NAN };
    let value = match rule {
        MergeRule::Sum => values.sum(),
        MergeRule::Mean => values.clone().sum::<f64>() / values.count() as f64,
        MergeRule::Min => rest.fold(first, f64::min),
        MergeRule::Max => rest.fold(first, f64::max),
        MergeRule::First => first,
    };
    if value.is_finite() { value } else { f64::NAN }
}

fn merged_table(old: &Table, groups: &[&[usize]], rule: MergeRule, report: &mut Report) -> Table {
    let mut table = Table::default();
    let times = time_columns::time_columns(old).map(|columns| columns.map(Column::name));
    for column in old.columns() {
        let (name, kind) = (column.name(), column.kind());
        let by_rule = |rule: MergeRule, absent: Option<f64>| {
            let value =
                |group: &&[usize]| combined(group.iter().filter_map(|&edge| column.number(edge).or(absent)), rule);
            let values = groups.iter().map(value).collect();
            Column::new(name, if kind == ColumnKind::Time { Values::Time(values) } else { Values::Number(values) })
        };
        let is_number = kind == ColumnKind::Number && column.uncertainty().is_none();
        table.insert(match times {
            _ if rule == MergeRule::First => column.select(&Vec::from_iter(groups.iter().map(|group| Some(group[0])))),
            Some([start, _]) if start == name => by_rule(MergeRule::Min, None),
            Some([_, end]) if end == name => by_rule(MergeRule::Max, None),
            _ if name == "weight" && kind == ColumnKind::Number => {
                by_rule(rule, (rule == MergeRule::Sum).then_some(1.0))
            }
            _ if is_number && (is_amount(name) || old.get("weight").is_some_and(|w| w.values() == column.values())) => {
                by_rule(rule, None)
            }
            _ => agreed(column, groups, report),
        });
    }
    let name = if rule == MergeRule::Sum && old.get("weight").is_none() { "weight" } else { "merged" };
    let counts = groups.iter().map(|group| group.len() as f64).collect();
    table.insert(Column::numbers(unused_name(name, |name| old.get(name).is_some()), counts));
    table
}

/// The value of each group whose edges have but one.
fn agreed(column: &Column, groups: &[&[usize]], report: &mut Report) -> Column {
    let mut lost = 0;
    let row = |group: &&[usize]| {
        let mut given = group.iter().copied().filter(|&edge| !column.is_missing(edge));
        let first = given.next()?;
        let agree = given.all(|edge| column.text(edge) == column.text(first));
        lost += usize::from(!agree);
        agree.then_some(first)
    };
    let merged = column.select(&groups.iter().map(row).collect::<Vec<_>>());
    if lost > 0 {
        let name = quoted(column.name());
        report.warn(format!("{name} is left empty where merged edges disagree: {lost}; --merge-edges first keeps one"));
    }
    merged
}

/// A merged edge exists whenever one of its edges does, and an edge with no spell always does.
fn merge_spells(spells: &mut Vec<(u32, TimeSpan)>, new_row: &[u32], groups: &[&[usize]]) {
    let mut is_timed = vec![false; new_row.len()];
    spells.iter().for_each(|spell| is_timed[spell.0 as usize] = true);
    let all_timed: Vec<bool> = groups.iter().map(|group| group.iter().all(|&edge| is_timed[edge])).collect();
    spells.retain_mut(|(edge, _)| {
        *edge = new_row[*edge as usize];
        all_timed[*edge as usize]
    });
    spells.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.start.total_cmp(&b.1.start)).then(a.1.end.total_cmp(&b.1.end)));
    spells.dedup();
}

/// Every changing value under its merged edge. Numbers for the same span of time become one.
fn merged_series(series: &Series, new_row: &[u32], rule: MergeRule) -> Series {
    let moved = series.entries.iter().map(|&(edge, spell)| (new_row[edge as usize], spell));
    let mut order: Vec<((u32, TimeSpan), usize)> = moved.zip(0..).collect();
    order.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.start.total_cmp(&b.1.start)));
    let runs = || order.chunk_by(|a, b| a.0 == b.0);
    let values = match series.values.kind() {
        ColumnKind::Number => {
            let numbers =
                runs().map(|run| combined(run.iter().filter_map(|entry| series.values.number(entry.1)), rule));
            Column::numbers(series.values.name(), numbers.collect())
        }
        _ => series.values.select(&runs().map(|run| Some(run[0].1)).collect::<Vec<_>>()),
    };
    Series { entries: runs().map(|run| run[0].0).collect(), values }
}
