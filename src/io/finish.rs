//! Turns a draft into a graph: types its columns and gives them their roles.

use super::cells::{CellTable, plain, unused_name};
use super::column_types::{Conventions, typed};
use super::draft::Draft;
use super::guesses::RULES;
use super::literals::color;
use super::report::quoted;
use super::{Direction, Import, ReadOptions, Report, merge_edges, repeats, time_columns};
use crate::graph::{Column, ColumnKind, GraphBuilder, Ids, Series, Table, Values};
use crate::{Error, Result};

/// Attributes with a meaning of their own, which are known in any capitals.
const ROLES: [&str; 11] =
    ["label", "weight", "x", "y", "color", "size", "probability", "sire", "dam", "father", "mother"];
/// Names that edge weights go by.
const WEIGHTS: [&str; 9] = ["value", "weights", "w", "strength", "count", "frequency", "freq", "amount", "edgeweight"];

pub(super) fn finish(mut draft: Draft) -> Result<Import> {
    draft.report.file = None;
    draft.check_size()?;
    draft.spellings.iter().for_each(|spellings| spellings.report(&mut draft.report));
    if draft.lists_nodes {
        let mut undeclared = (0..draft.ids().len()).filter(|&row| !draft.is_declared(row));
        let (first, count) = (undeclared.next().map(|row| quoted(draft.ids().get(row))), undeclared.count() + 1);
        if let Some(first) = first {
            draft.report.warn_cases("nodes that are linked to but not listed were created", count, || first);
        }
    }
    adopt_parents(&mut draft)?;
    let order = listed_order(&draft);
    let Draft { options, progress, mut report, mut builder, nodes, edges, directed, semicolons, merge_edges, .. } =
        draft;
    progress.begin("typing attributes", (nodes.columns.len() + edges.columns.len()) as u64);
    let conventions = Conventions::infer(nodes.columns.iter().chain(&edges.columns), options, semicolons);
    let mut table = |sheet: CellTable, rows: usize| -> Result<(Table, Vec<Series>)> {
        let (mut table, mut all_series) = (Table::default(), Vec::new());
        let names: Vec<String> = sheet.columns.iter().map(|cells| cells.name.clone()).collect();
        for mut cells in sheet.columns {
            let role = cells.name.to_lowercase().replace("colour", "color");
            if ROLES.contains(&role.as_str()) && !names.contains(&role) && table.get(&role).is_none() {
                cells.name = role;
            }
            let (column, series) = typed(&cells, rows, conventions, &mut report);
            table.insert(column);
            all_series.extend(series);
            progress.advance(1)?;
        }
        adopt_drawing(&mut table, &mut report);
        Ok((table, all_series))
    };
    (builder.nodes, builder.node_series) = table(nodes, builder.ids.len())?;
    (builder.edges, builder.edge_series) = table(edges, builder.ends.len())?;

    if let Some(saved) = &options.guessed {
        if saved.rules > RULES {
            return Err(Error::too_new("reading rules", saved.rules, RULES));
        }
        (report.guesses.rules, report.guesses.direction) = (saved.rules, saved.direction);
    }
    let directed = directed.or(report.guesses.direction.map(|saved| saved == Direction::Directed));
    builder.directed = directed.unwrap_or(false);
    let unstated = directed.is_none() && options.direction.is_none() && builder.directions.is_empty();
    give_roles(&mut builder, options, &mut report)?;
    repeats::settle(&mut builder, unstated, merge_edges, &mut report);
    let mut children: Vec<u32> = builder.parents.iter().map(|link| link.0).collect();
    let mut graph = builder.build();
    children.retain(|&child| graph.parents().is_some_and(|parents| parents[child as usize].is_none()));
    children.dedup();
    report.warn_cases("cycles in the hierarchy were cut", children.len(), || {
        format!("above {}", quoted(graph.id(children[0] as usize)))
    });
    if let Some(order) = order {
        graph = graph.induced(&order);
    }

    Ok(Import { graph, report })
}

/// Takes a `parent` attribute of ids as the hierarchy. A file with nothing but a hierarchy gets it as edges.
fn adopt_parents(draft: &mut Draft) -> Result<()> {
    if let Some(cells) = draft.nodes.get("parent").filter(|_| draft.builder.parents.is_empty()) {
        let link = |(row, id): (usize, &str)| Some((row as u32, draft.ids().find(id)? as u32));
        let links: Option<Vec<_>> = cells.iter().filter(|cell| !cell.1.is_empty()).map(link).collect();
        if let Some(links) = links.filter(|links| !links.is_empty()) {
            draft.builder.parents = links;
            draft.nodes.columns.retain(|cells| cells.name != "parent");
        }
    }
    if draft.edge_count() == 0 {
        let links = std::mem::take(&mut draft.builder.parents);
        links.into_iter().try_for_each(|(child, parent)| draft.branch(parent as usize, child as usize).map(drop))?;
    }
    Ok(())
}

/// The rows in the order of the file's list of nodes, if edges that came before it gave another.
fn listed_order(draft: &Draft) -> Option<Vec<usize>> {
    let listed = draft.declared.iter().map(|&row| row as usize);
    let others = (0..draft.ids().len()).filter(|&row| !draft.is_declared(row));
    (!draft.declared.is_sorted()).then(|| listed.chain(others).collect())
}

/// Does to a graph that needed no reading what the user asked for.
pub(super) fn apply_options(builder: &mut GraphBuilder, options: &ReadOptions, report: &mut Report) -> Result<()> {
    give_roles(builder, options, report)?;
    options.merge_edges.into_iter().for_each(|rule| merge_edges::merge(builder, rule, report));
    Ok(())
}

/// The roles that the user asked for, and those that columns have by their names.
fn give_roles(builder: &mut GraphBuilder, options: &ReadOptions, report: &mut Report) -> Result<()> {
    if let Some(direction) = options.direction {
        builder.directed = direction == Direction::Directed;
        builder.directions.clear();
    }
    if let Some(name) = &options.label {
        assign(&mut builder.nodes, name, "label")?;
    }
    let weight = options.weight.clone().or_else(|| guess_weight(&builder.edges, report));
    if let Some(name) = &weight.filter(|name| name != "none" || builder.edges.get(name).is_some()) {
        report.weight_column = Some(name.clone());
        if assign(&mut builder.edges, name, "weight")? != ColumnKind::Number {
            return Err(Error::input(format!("the weights in {} are not all numbers", quoted(name))));
        }
        let changing = builder.edge_series.iter().find(|series| series.values.name().eq_ignore_ascii_case(name));
        let weights = changing.cloned().map(|series| Series { values: series.values.renamed("weight"), ..series });
        builder.edge_series.retain(|series| series.values.name() != "weight");
        builder.edge_series.extend(weights);
    }
    time_columns::add_spells(builder, options, report)?;
    pair_uncertainties([&mut builder.nodes, &mut builder.edges], options, report)
}

/// Copies the column `name` into `role`. What held the role before stays under another name.
fn assign(table: &mut Table, name: &str, role: &str) -> Result<ColumnKind> {
    let known = table.columns().iter().map(|column| column.name());
    let column = table.get_ignoring_case(name).ok_or_else(|| Error::unknown(&format!("{role} column"), name, known))?;
    let column = Column::clone(column);
    if let Some(old) = table.get(role).filter(|_| column.name() != role) {
        table.insert(Column::clone(old).renamed(unused_name(role, |name| table.get(name).is_some())));
    }
    let kind = column.kind();
    table.insert(column.renamed(role));
    Ok(kind)
}

fn guess_weight(edges: &Table, report: &mut Report) -> Option<String> {
    let numbers = || edges.columns().iter().filter(|column| column.kind() == ColumnKind::Number);
    let named = WEIGHTS.iter().find_map(|name| numbers().find(|column| plain(column.name()) == *name));
    let name = named.filter(|_| edges.get("weight").is_none())?.name();
    report.note(format!("{} is the weight; --weight changes that", quoted(name)));
    Some(name.to_owned())
}

/// Gives the file's drawing its plain names, where no attribute has them.
fn adopt_drawing(table: &mut Table, report: &mut Report) {
    let channels = ["r", "g", "b"].map(|name| table.get(name).filter(|c| c.kind() == ColumnKind::Number).cloned());
    // Gephi writes colours to GraphML as three attributes beside the position.
    if let ([Some(red), Some(green), Some(blue)], Some(_), None) = (channels, table.get("x"), table.get("color")) {
        let hex = |row| Some(color::hex([red.number(row)?, green.number(row)?, blue.number(row)?], 1.0));
        table.insert(Column::new("color", Values::Text((0..red.rows()).map(hex).collect())));
    }
    for names in [&["x", "y"][..], &["z"], &["color"], &["size"], &["thickness"], &["shape"]] {
        let drawn: Vec<_> = names.iter().filter_map(|name| table.get(&format!("viz_{name}")).cloned()).collect();
        let same = |own: &Column, drawn: &Column| (0..own.rows()).all(|row| own.text(row) == drawn.text(row));
        let clash = drawn.iter().any(|drawn| table.get(&drawn.name()[4..]).is_some_and(|own| !same(own, drawn)));
        for column in drawn {
            let name = &column.name()[4..];
            if clash {
                report.note(format!("an attribute is called `{name}`, so the drawing's is `viz_{name}`"));
            } else {
                table.remove(column.name());
                table.insert(Column::clone(&column).renamed(name));
            }
        }
    }
}

/// The column that holds the uncertainty of `name` by its own name, and whether it is a confidence.
pub(super) fn companion<'a>(table: &'a Table, name: &str) -> Option<(&'a Column, bool)> {
    let spellings = ["uncertainty", "confidence"].into_iter().flat_map(|word| ['_', ' ', '.'].map(|gap| (gap, word)));
    let mut found =
        spellings.filter_map(|(gap, word)| Some((table.get_ignoring_case(&format!("{name}{gap}{word}"))?, word)));
    found
        .find(|(column, _)| column.kind() == ColumnKind::Number)
        .map(|(column, word)| (&**column, word == "confidence"))
}

fn pair_uncertainties(mut tables: [&mut Table; 2], options: &ReadOptions, report: &mut Report) -> Result<()> {
    for table in &mut tables {
        let is_companion = |name: String| name.ends_with("uncertainty") || name.ends_with("confidence");
        if !table.columns().iter().any(|column| is_companion(column.name().to_lowercase())) {
            continue;
        }
        for column in table.columns().to_vec() {
            let Some((other, confidence)) = companion(table, column.name()) else { continue };
            match paired(&column, other, confidence, report) {
                Ok(column) => table.insert(column),
                Err(error) => report.warn(format!("{error}, so it is not paired with {}", quoted(column.name()))),
            }
        }
    }
    if let Some(Err(error)) = tables[1].get_ignoring_case("probability").map(|column| column.shares()) {
        report.warn(format!("{error}, so it is not taken as the chance that an edge exists"));
    }
    let uncertain = options.uncertainty.iter().map(|pair| (pair, false));
    for (pair, confidence) in uncertain.chain(options.confidence.iter().map(|pair| (pair, true))) {
        let (name, other) = assignment(pair, "ATTRIBUTE=COLUMN")?;
        let has = |table: &Table, name| table.get_ignoring_case(name).is_some();
        let on_edges = has(tables[1], name) && !(has(tables[0], name) && has(tables[0], other));
        let table = &mut *tables[usize::from(on_edges)];
        let known = || table.columns().iter().map(|column| column.name());
        let find = |name| table.get_ignoring_case(name).ok_or_else(|| Error::unknown("attribute", name, known()));
        table.insert(paired(find(name)?, find(other)?, confidence, report)?);
    }
    Ok(())
}

/// The two sides of `NAME=VALUE`.
pub(super) fn assignment<'a>(text: &'a str, form: &str) -> Result<(&'a str, &'a str)> {
    let sides =
        text.split_once('=').map(|(name, value)| (name.trim(), value.trim())).filter(|sides| !sides.0.is_empty());
    sides.ok_or_else(|| Error::usage(format!("{} is not of the form {form}", quoted(text))))
}

fn paired(column: &Column, other: &Column, confidence: bool, report: &mut Report) -> Result<Column> {
    let (name, other_name, shares) = (quoted(column.name()), quoted(other.name()), other.shares()?);
    report.note(format!("{other_name} is the {} of {name}", if confidence { "confidence" } else { "uncertainty" }));
    if other.holds_percentages() {
        report.warn(format!("{other_name} goes above 1, so it is read as a percentage"));
    }
    let uncertainties = shares.into_iter().map(|share| if confidence { 1.0 - share } else { share });
    Ok(column.clone().with_uncertainty(uncertainties.collect::<Vec<_>>()))
}

/// An id for a node that has only a name, which other nodes may share.
pub(super) fn unique_id(ids: &Ids, name: &str) -> String {
    match ids.find(name) {
        None if !name.is_empty() => name.to_owned(),
        _ => unused_name(&format!("{name}#{}", ids.len() + 1), |id| ids.find(id).is_some()),
    }
}
