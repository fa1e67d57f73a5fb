//! Finds nodes by part of their label, id or text.

use std::cmp::Reverse;

use super::{ColumnKind, Graph};
use crate::{Progress, Result};

/// How a text holds the query, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum MatchRank {
    Whole,
    Start,
    StartOfWord,
    Inside,
    InAttribute,
}

fn match_rank(text: &str, query: &str) -> Option<MatchRank> {
    let text = text.to_lowercase();
    let at = |(start, _): (usize, &str)| match text[..start].chars().next_back() {
        None if text.len() == query.len() => MatchRank::Whole,
        None => MatchRank::Start,
        Some(before) if before.is_alphanumeric() => MatchRank::Inside,
        Some(_) => MatchRank::StartOfWord,
    };
    text.match_indices(query).map(at).min()
}

impl Graph {
    /// The nodes that hold `query` in any capitals: the closest names first, and among equals the best connected.
    pub(crate) fn search(&self, query: &str, progress: &Progress) -> Result<Vec<usize>> {
        let (query, mut found) = (query.trim().to_lowercase(), Vec::new());
        let mut worded = self.node_table().columns().to_vec();
        worded.retain(|column| matches!(column.kind(), ColumnKind::Text | ColumnKind::Category));
        for node in (0..self.node_count()).filter(|_| !query.is_empty()) {
            progress.advance(1)?;
            let by_name =
                [&*self.label(node), self.id(node)].into_iter().filter_map(|name| match_rank(name, &query)).min();
            let by_attribute = || {
                let mut texts = worded.iter().filter_map(|column| column.text(node));
                texts.find_map(|text| match_rank(&text, &query)).map(|_| MatchRank::InAttribute)
            };
            found.extend(
                by_name.or_else(by_attribute).map(|rank| (rank, Reverse(self.adjacency().of(node).len()), node)),
            );
        }
        found.sort_unstable();
        Ok(found.into_iter().map(|(.., node)| node).collect())
    }
}

#[cfg(test)]
mod tests {
    use crate::graph::{Column, GraphBuilder};

    #[test]
    fn closer_names_come_first_and_then_better_connected_ones() {
        let mut builder = GraphBuilder::new("", false);
        let names = ["Airport", "Old Port", "Portal", "Portico", "PORT", "Field", "Mill"];
        names.iter().for_each(|name| _ = builder.node(name));
        builder.edge(3, 6);
        builder.node_column(Column::categories("use", (0..7).map(|node| (node == 5).then_some("Sports"))));
        let graph = builder.build();
        assert_eq!(graph.search(" port", &Default::default()).unwrap(), [4, 3, 2, 1, 0, 5]);
        assert!(graph.search(" ", &Default::default()).unwrap().is_empty());
    }
}
