//! Filters links by the regions that they join.

use std::collections::{BTreeMap, BTreeSet};

use super::{PAIRS, REACH, Reach};
use crate::view::shared::grouping::Groups;
use crate::view::{Context, Value};
use crate::{Error, Result};

/// Two regions; the lower first, unless the graph is directed.
pub(super) type Pair = [usize; 2];

pub(super) struct Pairs<'a> {
    regions: &'a Groups,
    of_edges: Vec<Pair>,
    /// Empty for all.
    pub chosen: BTreeSet<Pair>,
    reach: Reach,
    is_directed: bool,
}

impl<'a> Pairs<'a> {
    /// For the `regions` that this `attribute` gives.
    pub fn new(context: &'a Context, regions: &'a Groups, attribute: &str) -> Result<Self> {
        let (graph, settings, is_directed) = (context.graph, context.settings, context.graph.is_directed());
        let sorted = |[from, to]: Pair| if from > to && !is_directed { [to, from] } else { [from, to] };
        let of_edges =
            graph.all_ends().map(|(source, target)| sorted([source, target].map(|node| regions.codes[node])));
        let chosen = settings.get(PAIRS).into_iter().map(|text| parse(text, &regions.names, attribute).map(sorted));
        let chosen = chosen.collect::<Result<_>>().map_err(|error| error.within("setting `pairs`"))?;
        Ok(Self { regions, of_edges: of_edges.collect(), chosen, reach: settings.get(REACH), is_directed })
    }

    fn is_offered(&self, [from, to]: Pair) -> bool {
        self.reach != if from == to { Reach::Between } else { Reach::Within }
    }

    pub fn shows(&self, edge: usize) -> bool {
        self.is_offered(self.of_edges[edge]) && (self.chosen.is_empty() || self.chosen.contains(&self.of_edges[edge]))
    }

    /// The pairs that have links or are chosen, each with its caption, the busiest first.
    pub fn captioned(&self) -> Vec<(Pair, String)> {
        let mut counts: BTreeMap<Pair, usize> = self.chosen.iter().map(|&pair| (pair, 0)).collect();
        let offered = self.of_edges.iter().filter(|&&pair| self.is_offered(pair));
        offered.for_each(|&pair| *counts.entry(pair).or_default() += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        let caption = |pair: Pair, count: usize| match pair.map(|region| &self.regions.names[region]) {
            [from, _] if pair[0] == pair[1] => format!("within {from} ({count})"),
            [from, to] => format!("{from} {} {to} ({count})", if self.is_directed { "→" } else { "–" }),
        };
        counts.into_iter().map(|(pair, count)| (pair, caption(pair, count))).collect()
    }

    /// The change that switches one pair on or off.
    pub fn toggled(&self, pair: Pair) -> (String, Value) {
        let spelled = |&[from, to]: &Pair| format!("{}>{}", self.regions.names[from], self.regions.names[to]);
        let names: Vec<String> = self.chosen.symmetric_difference(&BTreeSet::from([pair])).map(spelled).collect();
        PAIRS.to(names.iter().map(String::as_str).collect())
    }
}

/// Reads `FROM>TO`. A region called after its attribute and a code, such as `community 1`, also answers to the code.
fn parse(text: &str, names: &[String], attribute: &str) -> Result<Pair> {
    let position = |wanted: &str| names.iter().position(|name| name == wanted);
    let region = |side: &str| {
        position(side).or_else(|| position(side.trim())).or_else(|| position(&format!("{attribute} {}", side.trim())))
    };
    // A name may itself hold a `>`.
    let mut splits = text.match_indices('>').map(|(at, _)| [&text[..at], &text[at + 1..]]);
    splits.find_map(|[from, to]| Some([region(from)?, region(to)?])).ok_or_else(|| {
        let regions = names.join("`, `");
        Error::usage(format!("`{text}` is not two regions as FROM>TO; the regions are `{regions}`"))
    })
}
