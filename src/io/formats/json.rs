//! JSON: nodes and links as d3, networkx, graphology, GoJS and Cytoscape write them, nested children, and records.

use std::borrow::Cow;

use super::json_ends::{EndNames, are_positions, end_id, id_text, member, usual_ends};
use super::json_tree::{Tree, Value};
use super::{direction_named, gephi_lite, gojs, kumu, vosviewer};
use crate::io::cells::{CellTable, DeclaredType};
use crate::io::draft::{Draft, Owner};
use crate::io::finish::unique_id;
use crate::io::literals::{self, number};
use crate::io::sniff::{Head, opens_with};
use crate::io::table::Grid;
use crate::{Error, Result};

/// Objects whose members count as the members of the object that holds them.
const WRAPPERS: [&str; 4] = ["data", "attributes", "properties", "metadata"];

pub(in crate::io) fn sniff(head: &Head) -> bool {
    match head.body.split_at_checked(1) {
        Some(("{", rest)) => ['"', '}', '/'].into_iter().any(|mark| opens_with(rest, mark)),
        Some(("[", rest)) => ['{', '[', ']'].into_iter().any(|mark| opens_with(rest, mark)),
        _ => false,
    }
}

/// Reads a graph into the draft, or gives a table.
pub(in crate::io) fn read(text: &str, draft: &mut Draft) -> Result<Option<Grid>> {
    let tree = Tree::parse(text, &mut draft.report)?;
    let root = tree.root();
    if let Some(read) = read_own_form(root, draft) {
        return read.map(|()| None);
    }
    let inner =
        [Some(root), root.get("graph"), root.get("graphs").and_then(|graphs| graphs.items().next()), root.get("data")];
    let first = root.items().next();
    if let Some(graph) = inner
        .into_iter()
        .flatten()
        .find(|graph| lists(*graph).iter().any(Option::is_some) || graph.get("elements").is_some())
    {
        node_link(graph, draft)?;
    } else if first
        .and_then(|first| first.get("data"))
        .is_some_and(|data| data.get("id").or(data.get("source")).is_some())
    {
        node_link(root, draft)?;
    } else if root.get("children").is_some()
        || root.items().any(|item| item.get("children").is_some_and(|list| list.items().any(Value::is_object)))
    {
        hierarchy(root, draft)?;
    } else if root.is_array() {
        return records(root, text).map(Some);
    } else if let Some((_, list)) = root.members().find(|(_, value)| value.items().next().is_some_and(Value::is_object))
    {
        return records(list, text).map(Some);
    } else if root.members().next().is_some() && root.members().all(|(_, value)| value.is_array() || value.is_object())
    {
        return keyed(root, draft);
    } else {
        return Err(root.error("this JSON has no `nodes`, `links`, `elements`, `children` or array of records"));
    }
    Ok(None)
}

/// Reads the JSON of a program that has a form of its own.
fn read_own_form(root: Value, draft: &mut Draft) -> Option<Result<()>> {
    let has_list = |owner: Value, name| owner.get(name).is_some_and(Value::is_array);
    let read: &dyn Fn(&mut Draft) -> Result<()> = match (root.get("network"), root.get("graphDataset")) {
        _ if draft.options.as_first_release() => return None,
        (Some(network), _)
            if has_list(network, "items") || has_list(network, "links") && !has_list(network, "nodes") =>
        {
            &move |draft| vosviewer::read(root, network, draft)
        }
        (_, Some(dataset)) => &move |draft| gephi_lite::read(root, dataset, draft),
        _ if has_list(root, "elements") && has_list(root, "connections") => &|draft| kumu::read(root, draft),
        _ if has_list(root, "nodeDataArray") => &|draft| gojs::read(root, draft),
        _ => return None,
    };
    Some(refuse_second_graph(draft).and_then(|()| read(draft)))
}

fn refuse_second_graph(draft: &Draft) -> Result<()> {
    match draft.ids().len() {
        0 => Ok(()),
        _ => Err(Error::usage("only tables can be joined to a graph; add a second graph with --compare")),
    }
}

fn lists(graph: Value) -> [Option<Value>; 2] {
    let list = |names: &[&str]| {
        names.iter().find_map(|name| graph.get(name).filter(|list| list.is_array() || list.is_object()))
    };
    [list(&["nodes", "vertices"]), list(&["links", "edges", "relationships"])]
}

/// A value as one cell. A list is joined by bars, and anything deeper stays as it is spelled.
pub(super) fn cell_text(value: Value<'_>) -> Option<Cow<'_, str>> {
    value.text().or_else(|| {
        let items: Option<Vec<_>> = value.items().map(Value::text).collect();
        let joined = items.filter(|_| value.is_array()).map(|items| items.join("|").into());
        joined.or_else(|| Some(value.source().into()).filter(|source| source != "null"))
    })
}

/// Sets a row's cells from an object. Nested objects give dotted names, and lists are joined by bars.
pub(super) fn flatten(item: Value, prefix: &str, used: &[&str], sheet: &mut CellTable, row: usize, depth: usize) {
    for (key, value) in item.members().filter(|(key, _)| !used.iter().any(|used| used.eq_ignore_ascii_case(key))) {
        let name = if prefix.is_empty() { key.clone() } else { format!("{prefix}.{key}").into() };
        match value.text() {
            Some(text) => sheet.set(&name, row, &text),
            None if value.is_object() && depth == 0 && WRAPPERS.contains(&&*key) => {
                flatten(value, "", if key == "data" { used } else { &[] }, sheet, row, 1);
            }
            None if value.is_object() && depth < 4 => flatten(value, &name, &[], sheet, row, depth + 1),
            None if value.source() == "null" => _ = sheet.column(&name),
            None => sheet.set(&name, row, &cell_text(value).unwrap_or_default()),
        }
    }
}

pub(super) fn node_link(graph: Value, draft: &mut Draft) -> Result<()> {
    refuse_second_graph(draft)?;
    let elements = graph.get("elements").unwrap_or(graph);
    let [node_list, edge_list] = lists(elements);
    let other_list =
        || ["connections", "arcs", "ties"].iter().find_map(|name| graph.get(name).filter(|list| list.is_array()));
    let edge_list = edge_list.or_else(|| other_list().filter(|_| !draft.options.as_first_release()));
    let (mut edges, mut nodes): (Vec<Value>, Vec<Value>) =
        elements.items().partition(|item| usual_ends(*item).is_some());
    nodes.extend(node_list.into_iter().flat_map(Value::items));
    edges.extend(edge_list.into_iter().flat_map(|list| list.items().chain(list.members().map(|member| member.1))));
    let stated = graph.get("directed").and_then(|directed| literals::flag(&directed.text()?));
    draft.directed = stated.or_else(|| match &*graph.get("options")?.get("type")?.text()? {
        "mixed" => Some(true),
        other => direction_named(other),
    });

    let is_id = |name: &&str| nodes.iter().any(|node| member(*node, name).is_some());
    let id_key = draft.options.id.as_deref().into_iter().chain(["id", "key", "_id"]).find(is_id);
    for (at, &node) in nodes.iter().enumerate() {
        let row = match id_key.and_then(|key| member(node, key)).map_or_else(|| node.text(), id_text) {
            Some(id) => draft.declare(&id),
            None if id_key.is_some() => return Err(node.error("a node has no id")),
            None => {
                let name = ["name", "label"].iter().find_map(|key| member(node, key)?.text());
                draft.declare(&unique_id(draft.ids(), &name.unwrap_or_else(|| at.to_string().into())))
            }
        };
        add_node(node, row, id_key.unwrap_or_default(), draft);
    }
    for (id, node) in node_list.into_iter().flat_map(Value::members) {
        let row = draft.declare(&id);
        add_node(node, row, "id", draft);
    }
    add_edges(&edges, Some((&nodes, id_key)), draft)?;
    // networkx's adjacency form lists each undirected edge from both ends.
    for (source, neighbours) in
        graph.get("adjacency").into_iter().flat_map(Value::items).enumerate().take(draft.declared.len())
    {
        for neighbour in neighbours.items() {
            let target = draft.node(&end_id(neighbour).ok_or_else(|| neighbour.error("a neighbour has no id"))?);
            if stated == Some(true) || source <= target {
                let row = draft.edge(source, target)?;
                flatten(neighbour, "", &["id", "key"], &mut draft.edges, row, 0);
            }
        }
    }
    // Where networkx, graphology, Cytoscape and JSON Graph Format describe the graph.
    let holders = ["graph", "attributes", "data", "metadata"].into_iter().filter_map(|name| graph.get(name));
    for (name, value) in holders.flat_map(Value::members) {
        if !["node_types", "edge_types"].contains(&&*name) && !super::is_cytoscape_state(&name) {
            value.describe(&name, draft);
        }
    }
    for (owner, key) in [(Owner::Node, "node_types"), (Owner::Edge, "edge_types")] {
        for (name, kind) in graph.get("graph").and_then(|about| about.get(key)).into_iter().flat_map(Value::members) {
            draft.sheet(owner).column(&name).declared = DeclaredType::named(&kind.text().unwrap_or_default());
        }
    }
    Ok(())
}

fn add_node(node: Value, row: usize, id_key: &str, draft: &mut Draft) {
    let coordinate = |name: &str| number::finite(&node.get("position")?.get(name)?.text()?);
    let place = coordinate("x").zip(coordinate("y"));
    place.into_iter().for_each(|(x, y)| draft.position(row, x, y));
    let is_cytoscape =
        node.get("data").is_some() && node.get("group").is_some_and(|group| group.source() == "\"nodes\"");
    let used = [id_key, place.map_or("", |_| "position")];
    flatten(if is_cytoscape { node.get("data").unwrap_or(node) } else { node }, "", &used, &mut draft.nodes, row, 0);
}

/// Adds the edges. Their ends may be positions only if the `nodes` are given, with the key of their ids.
pub(super) fn add_edges(edges: &[Value], nodes: Option<(&[Value], Option<&str>)>, draft: &mut Draft) -> Result<()> {
    let end_names = EndNames::of(edges.first().copied(), draft)?;
    let all_ends = edges.iter().filter_map(|edge| end_names.ends(*edge)).flat_map(|(ends, _)| ends);
    let by_index = nodes.is_some_and(|(nodes, id_key)| are_positions(all_ends, nodes, id_key, draft));
    for &edge in edges {
        let unnamed = || edge.error("an edge has no `source` and `target`; name its ends with --source and --target");
        let (ends, names) = end_names.ends(edge).ok_or_else(unnamed)?;
        let mut row_of = |end: Value| match (end_id(end), end.source().parse::<usize>()) {
            (_, Ok(index)) if by_index => Ok(index),
            (Some(id), _) => Ok(draft.node(&id)),
            _ => Err(end.error("an end of an edge is not an id")),
        };
        let (source, target) = (row_of(ends[0])?, row_of(ends[1])?);
        let row = draft.edge(source, target)?;
        let flag = |name: &str| literals::flag(&edge.get(name)?.text()?);
        if let Some(directed) = flag("directed").or_else(|| Some(!flag("undirected")?)) {
            draft.builder.edge_direction(row, directed);
        }
        flatten(edge, "", &[names[0], names[1], "id", "key", "directed", "undirected"], &mut draft.edges, row, 0);
        if let Some(third) = edge.items().nth(2) {
            flatten(third, "", &[], &mut draft.edges, row, 0);
            draft.edges.set("weight", row, &third.text().unwrap_or_default());
        }
    }
    Ok(())
}

fn hierarchy(root: Value, draft: &mut Draft) -> Result<()> {
    let mut pending: Vec<(Value, Option<usize>)> =
        root.items().chain(root.is_object().then_some(root)).map(|item| (item, None)).collect();
    pending.reverse();
    while let Some((item, parent)) = pending.pop() {
        let name = ["id", "name", "label"].iter().find_map(|key| item.get(key)?.text()).or_else(|| item.text());
        let row = draft.declare(&unique_id(draft.ids(), &name.unwrap_or_default()));
        flatten(item, "", &["id", "children", "parent"], &mut draft.nodes, row, 0);
        if let Some(parent) = parent {
            draft.branch(parent, row)?;
        }
        let first = pending.len();
        pending.extend(item.get("children").into_iter().flat_map(Value::items).map(|child| (child, Some(row))));
        pending[first..].reverse();
    }
    Ok(())
}

/// An array of objects, or of arrays.
fn records(list: Value, text: &str) -> Result<Grid> {
    let (mut line, mut counted) = (1, 0);
    let mut line_of = |item: Value| {
        line += memchr::memchr_iter(b'\n', &text.as_bytes()[std::mem::replace(&mut counted, item.offset())..counted])
            .count();
        line
    };
    if list.items().all(Value::is_array) {
        let mut grid = Grid::of_json_rows();
        for item in list.items() {
            grid.push_row(line_of(item), &item.items().map(|cell| cell.text().unwrap_or_default()).collect::<Vec<_>>());
        }
        return Ok(grid);
    }
    let (mut sheet, mut lines) = (CellTable::default(), Vec::new());
    for item in list.items() {
        if !item.is_object() {
            return Err(item.error("expected a record in braces"));
        }
        flatten(item, "", &[], &mut sheet, lines.len(), 0);
        lines.push(line_of(item) as u32);
    }
    Ok(Grid::of_records(sheet.columns, lines))
}

/// An object of columns, of each node's neighbours, or of each node's attributes.
fn keyed(root: Value, draft: &mut Draft) -> Result<Option<Grid>> {
    let inside = || {
        root.members()
            .flat_map(|(_, value)| value.items().filter_map(Value::text).chain(value.members().map(|member| member.0)))
    };
    let keys: hashbrown::HashSet<_> = root.members().map(|member| member.0).collect();
    let (mut sheet, mut rows) = (CellTable::default(), 0);
    if usual_ends(root).is_none() && inside().any(|text| keys.contains(&text)) {
        draft.report.note("each key is read as a node, and its value as its neighbours");
        root.members().for_each(|(id, _)| _ = draft.node(&id));
        for (id, value) in root.members() {
            for (other, about) in value.items().filter_map(|item| Some((item.text()?, value))).chain(value.members()) {
                let row = draft.edge_between(&id, &other)?;
                flatten(about, "", &[], &mut draft.edges, row, 0);
                draft.edges.set("weight", row, &about.text().unwrap_or_default());
            }
        }
        return Ok(None);
    }
    let by_column =
        usual_ends(root).is_some() || root.get("id").is_some() || root.members().all(|(_, value)| value.is_array());
    for (key, value) in root.members() {
        if by_column {
            for (row, cell) in value.items().chain(value.members().map(|member| member.1)).enumerate() {
                sheet.set(&key, row, &cell.text().unwrap_or_default());
                rows = rows.max(row + 1);
            }
        } else {
            sheet.set("id", rows, &key);
            flatten(value, "", &["id"], &mut sheet, rows, 0);
            rows += 1;
        }
    }
    Ok(Some(Grid::of_records(sheet.columns, vec![1; rows])))
}
