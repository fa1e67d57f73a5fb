//! The ids of edges: `a – b` or `a → b` from the ids of their ends, then ` #2`, ` #3` and so on for repeats.
//!
//! They depend on no row, so they match between readings and between graphs. Saved selections hold them.

use super::{Graph, Ids};

/// What stands between the two ends' ids in the id of an undirected and of a directed edge.
const JOINTS: [&str; 2] = [" – ", " → "];
/// What stands before the count that tells repeated edges apart.
const REPEAT: &str = " #";

impl Graph {
    /// An edge's id, which no other edge of this graph has. The first call numbers all repeats.
    pub(crate) fn edge_id(&self, edge: usize) -> String {
        numbered(self.joined_ends(edge, |node| self.id(node)), self.repeat_number(edge))
    }

    /// The row of the edge that has this [id](Self::edge_id).
    pub(crate) fn edge_row(&self, id: &str) -> Option<usize> {
        self.ends_spelled_by(id).find_map(|(ends, count)| {
            let number = count.map_or(Some(1), |count| count.parse().ok())?;
            let [first, second] = ends.map(|node| self.edges_at(node));
            let mut edges = if first.len() < second.len() { first } else { second };
            edges.find(|&edge| {
                self.repeat_number(edge) == number && self.ends_in_id_order(edge) == ends && self.edge_id(edge) == id
            })
        })
    }

    /// The edge with this id or, failing that, any between the nodes that it names: a view's own graph may have
    /// turned or merged the edges of the data.
    pub(crate) fn edge_like(&self, id: &str) -> Option<usize> {
        self.edge_row(id).or_else(|| {
            let [first, second] = self.ends_named(id)?;
            self.edges_at(first).find(|&edge| [(first, second), (second, first)].contains(&self.ends(edge)))
        })
    }

    /// The two nodes that an edge's id names, if the graph has them. It need not have the edge.
    pub(crate) fn ends_named(&self, id: &str) -> Option<[usize; 2]> {
        self.ends_spelled_by(id).next().map(|(ends, _)| ends)
    }

    /// The `name` of each end, joined as in the edge's id.
    pub(super) fn joined_ends<T: AsRef<str>>(&self, edge: usize, name: impl Fn(usize) -> T) -> String {
        let [first, second] = self.ends_in_id_order(edge).map(name);
        [first.as_ref(), JOINTS[usize::from(self.edge_is_directed(edge))], second.as_ref()].concat()
    }

    fn ends_in_id_order(&self, edge: usize) -> [usize; 2] {
        let (source, target) = self.ends(edge);
        let swapped = !self.edge_is_directed(edge) && self.id(target) < self.id(source);
        if swapped { [target, source] } else { [source, target] }
    }

    /// Every way to read `id` as two nodes and perhaps a count. A node's own id may hold a joint or a count.
    fn ends_spelled_by<'a>(&'a self, id: &'a str) -> impl Iterator<Item = ([usize; 2], Option<&'a str>)> {
        let counted = id.rsplit_once(REPEAT).map(|(ends, count)| (ends, Some(count)));
        [(id, None)].into_iter().chain(counted).flat_map(move |(ends, count)| {
            let split = move |joint: &'static str| {
                // Two joints may share a space, so the search is for the sign alone.
                ends.match_indices(joint.trim()).filter_map(move |(at, sign)| {
                    let (first, second) = (ends[..at].strip_suffix(' ')?, ends[at + sign.len()..].strip_prefix(' ')?);
                    Some(([self.row(first)?, self.row(second)?], count))
                })
            };
            JOINTS.into_iter().flat_map(split)
        })
    }

    /// The count that ends an edge's id, or 1 if none does.
    fn repeat_number(&self, edge: usize) -> u32 {
        self.shape.repeat_numbers.get_or_init(|| self.number_repeats())[edge]
    }

    fn number_repeats(&self) -> Vec<u32> {
        let (mut numbers, mut keys) = (vec![1; self.edge_count()], Vec::with_capacity(self.edge_count()));
        let is_ambiguous = self.nodes_with_ambiguous_ids();
        let (mut taken, mut counts) = (Ids::default(), hashbrown::HashMap::<String, u32>::new());
        for (edge, (source, target)) in self.all_ends().enumerate() {
            if !is_ambiguous[source] && !is_ambiguous[target] {
                keys.push(EdgeKey::new(source, target, self.edge_is_directed(edge), edge));
                continue;
            }
            // Edges with other ends may spell this one's id, so only the text can tell which count is free.
            let ends = self.joined_ends(edge, |node| self.id(node));
            let mut id = ends.clone();
            while taken.find(&id).is_some() {
                numbers[edge] = *counts.entry_ref(&ends).and_modify(|count| *count += 1).or_insert(2);
                id = numbered(ends.clone(), numbers[edge]);
            }
            taken.intern(&id);
        }
        keys.sort_unstable();
        for repeats in keys.chunk_by(|a, b| a.ends() == b.ends()) {
            (2..).zip(&repeats[1..]).for_each(|(number, key)| numbers[key.row()] = number);
        }
        numbers
    }

    /// Flags the ids that could be taken for more than one part of an edge's id, and `b` wherever there is a `b #2`.
    fn nodes_with_ambiguous_ids(&self) -> Vec<bool> {
        let mut flags = vec![false; self.node_count()];
        for node in 0..self.node_count() {
            let id = self.id(node);
            flags[node] |= !id.is_ascii() && id.split(' ').any(|word| JOINTS.iter().any(|joint| joint.trim() == word));
            let stem = id.trim_end_matches(|letter: char| letter.is_ascii_digit()).strip_suffix(REPEAT);
            if let Some(stem) = stem {
                [node].into_iter().chain(self.row(stem)).for_each(|node| flags[node] = true);
            }
        }
        flags
    }
}

fn numbered(ends: String, number: u32) -> String {
    if number == 1 { ends } else { format!("{ends}{REPEAT}{number}") }
}

/// An edge as one number, such that sorting brings repeats together in the order of their rows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeKey(u128);

impl EdgeKey {
    pub fn new(source: usize, target: usize, is_directed: bool, row: usize) -> Self {
        let (first, second) = if is_directed || source < target { (source, target) } else { (target, source) };
        Self((first as u128) << 96 | (second as u128) << 64 | u128::from(is_directed) << 32 | row as u128)
    }

    /// Equal for repeats, and only for them.
    pub fn ends(self) -> u128 {
        self.0 >> 32
    }

    pub fn row(self) -> usize {
        self.0 as u32 as usize
    }
}
