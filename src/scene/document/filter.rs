//! Filters hide nodes and edges. What remains keeps its place.

use std::cmp::Reverse;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::is_default;
use crate::graph::metrics::Accuracy;
use crate::graph::{Column, ColumnKind, Expression, Graph};
use crate::{Error, Progress, Result};

/// Nodes or edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Items {
    /// The nodes.
    #[default]
    Nodes,
    /// The edges.
    Edges,
}

impl Items {
    pub(crate) fn attribute(self, graph: &Graph, name: &str) -> Result<Arc<Column>> {
        if self == Self::Nodes { graph.node_attribute(name) } else { graph.edge_attribute(name) }
    }

    pub(crate) fn count(self, graph: &Graph) -> usize {
        if self == Self::Nodes { graph.node_count() } else { graph.edge_count() }
    }
}

/// A condition for being shown. Components, cores and distances are those of what the filters before have left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum Filter {
    /// Nodes for which this expression of their attributes is true.
    Nodes(String),
    /// Edges for which this expression of their attributes is true.
    Edges(String),
    /// Those whose value lies between two bounds, both included. With a bound, a missing value does not pass.
    Range {
        /// Whose attribute it is.
        #[serde(default, skip_serializing_if = "is_default")]
        of: Items,
        /// A number or a time.
        attribute: String,
        /// The least value shown.
        #[serde(default, skip_serializing_if = "is_default")]
        low: Option<f64>,
        /// The greatest value shown.
        #[serde(default, skip_serializing_if = "is_default")]
        high: Option<f64>,
    },
    /// Those of any category but the listed ones.
    Categories {
        /// Whose attribute it is.
        #[serde(default, skip_serializing_if = "is_default")]
        of: Items,
        /// Any attribute, such as the type of a node or edge.
        attribute: String,
        /// The values to hide; the empty text stands for a missing one.
        hide: Vec<String>,
    },
    /// This many of the largest connected components.
    Components(usize),
    /// The k-core: the largest part in which every node has this many neighbours.
    Core(usize),
    /// The nodes near one.
    Ego {
        /// Its id or label.
        node: String,
        /// The most steps from it, in either direction.
        distance: usize,
    },
    /// A filter that is kept, but hides nothing.
    Off(Box<Filter>),
}

/// For each row, whether it is hidden; empty if nothing was filtered.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct HiddenRows {
    pub nodes: Vec<bool>,
    pub edges: Vec<bool>,
}

impl HiddenRows {
    pub fn by(filters: &[Filter], graph: &Graph) -> Result<Self> {
        let mut hidden = Self::default();
        filters.iter().try_for_each(|filter| hidden.apply(filter, graph))?;
        Ok(hidden)
    }

    pub fn is_every_node(&self) -> bool {
        !self.nodes.is_empty() && !self.nodes.contains(&false)
    }

    /// Whether a row is out of sight, which an edge also is when either of its nodes is.
    pub fn hides(&self, graph: &Graph, items: Items, row: usize) -> bool {
        let node = |node: usize| self.nodes.get(node) == Some(&true);
        match items {
            Items::Nodes => node(row),
            Items::Edges => self.edges.get(row) == Some(&true) || node(graph.ends(row).0) || node(graph.ends(row).1),
        }
    }

    fn keep(&mut self, graph: &Graph, items: Items, passes: impl Fn(usize) -> bool) {
        let rows = if items == Items::Nodes { &mut self.nodes } else { &mut self.edges };
        rows.resize(items.count(graph), false);
        rows.iter_mut().enumerate().for_each(|(row, hide)| *hide |= !passes(row));
    }

    /// Keeps the nodes that `choose` flags in the graph of what is still shown.
    fn keep_of_rest(&mut self, graph: &Graph, choose: impl FnOnce(&Graph) -> Result<Vec<bool>>) -> Result<()> {
        let rest = graph.without(&self.nodes, &self.edges);
        let chosen = choose(&rest)?;
        self.keep(graph, Items::Nodes, |node| rest.row(graph.id(node)).is_some_and(|row| chosen[row]));
        Ok(())
    }

    fn apply(&mut self, filter: &Filter, graph: &Graph) -> Result<()> {
        let metric = |graph: &Graph, name| graph.metric(name, Accuracy::Automatic, &Progress::of_this_thread());
        match filter {
            Filter::Off(_) | Filter::Range { low: None, high: None, .. } => {}
            Filter::Nodes(text) | Filter::Edges(text) | Filter::Ego { node: text, .. } if text.is_empty() => {}
            Filter::Nodes(text) => {
                self.keep(
                    graph,
                    Items::Nodes,
                    condition(text, Expression::parse(text)?.node_column(graph, "filter")?)?,
                );
            }
            Filter::Edges(text) => {
                self.keep(
                    graph,
                    Items::Edges,
                    condition(text, Expression::parse(text)?.edge_column(graph, "filter")?)?,
                );
            }
            Filter::Range { of, attribute, low, high } => {
                let column = of.attribute(graph, attribute)?;
                if !matches!(column.kind(), ColumnKind::Number | ColumnKind::Time) {
                    return Err(Error::usage(format!(
                        "a range needs numbers or times, which `{attribute}` does not hold"
                    )));
                }
                let range = low.unwrap_or(f64::MIN)..=high.unwrap_or(f64::MAX);
                self.keep(graph, *of, |row| column.number(row).is_some_and(|value| range.contains(&value)));
            }
            Filter::Categories { of, attribute, hide } => {
                let column = of.attribute(graph, attribute)?;
                let hide: hashbrown::HashSet<&str> = hide.iter().map(String::as_str).collect();
                self.keep(graph, *of, |row| !hide.contains(&*column.text(row).unwrap_or_default()));
            }
            Filter::Components(count) => {
                self.keep_of_rest(graph, |rest| Ok(in_largest_groups(&*metric(rest, "component")?, *count)))?;
            }
            Filter::Core(least) => self.keep_of_rest(graph, |rest| {
                let cores = metric(rest, "coreness")?;
                Ok((0..cores.rows()).map(|node| cores.number(node) >= Some(*least as f64)).collect())
            })?,
            Filter::Ego { node, distance } => self.keep_of_rest(graph, |rest| {
                let mut near = vec![false; rest.node_count()];
                if let Some(centre) = rest.row(graph.id(graph.find(node)?)) {
                    rest.ego(centre, *distance).into_iter().for_each(|node| near[node] = true);
                }
                Ok(near)
            })?,
        }
        Ok(())
    }
}

/// Whether each row passes, given the `results` of the expression `text`.
fn condition(text: &str, results: Column) -> Result<impl Fn(usize) -> bool> {
    if matches!(results.kind(), ColumnKind::Category | ColumnKind::Text) {
        let example = (0..results.rows()).find_map(|row| results.text(row)).unwrap_or_default();
        return Err(Error::usage(format!("`{text}` gives text, not true or false; compare it: {text} == {example:?}")));
    }
    Ok(move |row| results.number(row).is_some_and(|value| value != 0.0))
}

fn in_largest_groups(groups: &Column, count: usize) -> Vec<bool> {
    let group_of = |node| groups.number(node).unwrap_or(0.0) as usize;
    let mut sizes = vec![0_usize; groups.rows()];
    (0..groups.rows()).for_each(|node| sizes[group_of(node)] += 1);
    let mut largest: Vec<usize> = (0..sizes.len()).collect();
    largest.sort_by_key(|&group| Reverse(sizes[group]));
    let mut kept = vec![false; sizes.len()];
    largest.into_iter().take(count).for_each(|group| kept[group] = true);
    (0..groups.rows()).map(|node| kept[group_of(node)]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::GraphBuilder;

    /// A triangle `abc` with the tail `cde`, the pair `fg`, and `h` alone.
    fn shown(filters: &str) -> Result<String> {
        let mut builder = GraphBuilder::new("", false);
        "a b c d e f g h".split(' ').for_each(|id| _ = builder.node(id));
        [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (5, 6)].into_iter().for_each(|(from, to)| _ = builder.edge(from, to));
        builder.node_column(Column::numbers("age", vec![1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, f64::NAN]));
        builder.edge_column(Column::categories(
            "type",
            ["kin", "kin", "work", "work", "kin", "kin"].map(Some).into_iter(),
        ));
        let graph = builder.build();
        let scene = crate::scene::Scene::parse(&format!("(version: 1, filters: [{filters}])"))?;
        let hidden = HiddenRows::by(&scene.filters, &graph)?;
        Ok((0..8).filter(|&node| !hidden.hides(&graph, Items::Nodes, node)).map(|node| graph.id(node)).collect())
    }

    #[test]
    fn an_expression_that_gives_text_is_no_filter() {
        let error = shown(r#"Edges("type")"#).unwrap_err().to_string();
        assert!(error.ends_with(r#"compare it: type == "kin""#), "{error}");
    }

    #[test]
    fn each_filter_keeps_what_it_says() {
        for (filters, expected) in [
            (r#"Range(attribute: "age", low: 2, high: 4)"#, "bcd"),
            (r#"Range(attribute: "age", low: 0)"#, "abcdefg"),
            (r#"Range(attribute: "age")"#, "abcdefgh"),
            (r#"Categories(attribute: "age", hide: ["1", ""])"#, "bcdefg"),
            (r#"Nodes("degree == 1")"#, "efg"),
            ("Components(1)", "abcde"),
            ("Components(2)", "abcdefg"),
            ("Core(2)", "abc"),
            (r#"Ego(node: "e", distance: 2)"#, "cde"),
            ("Off(Core(2))", "abcdefgh"),
        ] {
            assert_eq!(shown(filters).unwrap(), expected, "{filters}");
        }
    }

    #[test]
    fn structure_is_judged_on_what_earlier_filters_left() {
        let kin = r#"Categories(of: Edges, attribute: "type", hide: ["work"])"#;
        assert_eq!(shown(&format!("{kin}, Components(1)")).unwrap(), "abc");
        assert_eq!(shown(&format!("{kin}, Core(2)")).unwrap(), "");
        assert_eq!(shown(&format!("Core(2), {kin}")).unwrap(), "abc");
        assert_eq!(shown(r#"Nodes("id != 'c'"), Ego(node: "a", distance: 9)"#).unwrap(), "ab");
        assert_eq!(shown(r#"Nodes("false"), Components(1), Core(1), Ego(node: "a", distance: 9)"#).unwrap(), "");
    }

    #[test]
    fn a_wrong_attribute_is_named() {
        assert!(shown(r#"Range(attribute: "agee", low: 1)"#).unwrap_err().to_string().contains("`age`"));
        assert!(shown(r#"Range(of: Edges, attribute: "type", low: 1)"#).unwrap_err().to_string().contains("numbers"));
    }
}
