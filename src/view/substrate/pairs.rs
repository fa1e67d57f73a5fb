//! Filters links by the regions that they join, with a row of switches to click.

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec2;

use crate::view::grouping::Groups;
use crate::view::{Context, Frame, Handle, Layer, Mark, Rect, Text};
use crate::{Error, Result};

/// The height of a row of switches, in points.
const ROW: f32 = 22.0;

/// The height kept for the switches.
pub(super) fn band(regions: &Groups) -> f32 {
    6.0 + ROW * regions.names.len().div_ceil(2).min(3) as f32
}

pub(super) struct Pairs<'a> {
    regions: &'a Groups,
    /// Each edge's regions; the lower first, unless the graph is directed.
    of_edges: Vec<[usize; 2]>,
    /// Empty for all.
    chosen: BTreeSet<[usize; 2]>,
    reach: &'a str,
}

impl<'a> Pairs<'a> {
    pub fn new(context: &'a Context, regions: &'a Groups) -> Result<Self> {
        let sorted =
            |[from, to]: [usize; 2]| if from > to && !context.graph.is_directed() { [to, from] } else { [from, to] };
        let of_edges =
            context.graph.all_ends().map(|(source, target)| sorted([source, target].map(|node| regions.codes[node])));
        let mut pairs = Self {
            regions,
            of_edges: of_edges.collect(),
            chosen: BTreeSet::new(),
            reach: context.settings.text("reach"),
        };
        let count = regions.names.len();
        let all = || (0..count).flat_map(|from| (0..count).map(move |to| [from, to]));
        for wanted in context.settings.texts("pairs") {
            let unknown = || {
                Error::unknown("pair of regions", wanted, all().map(|pair| pairs.key(pair))).within("setting `pairs`")
            };
            let pair = all().find(|&pair| pairs.key(pair) == wanted).ok_or_else(unknown)?;
            pairs.chosen.insert(sorted(pair));
        }
        Ok(pairs)
    }

    /// A pair as the setting spells it.
    fn key(&self, [from, to]: [usize; 2]) -> String {
        format!("{}>{}", self.regions.names[from], self.regions.names[to])
    }

    fn is_offered(&self, [from, to]: [usize; 2]) -> bool {
        self.reach != if from == to { "between" } else { "within" }
    }

    pub fn shows(&self, edge: usize) -> bool {
        self.is_offered(self.of_edges[edge]) && (self.chosen.is_empty() || self.chosen.contains(&self.of_edges[edge]))
    }

    /// Draws a switch for each pair along the top of `area`, the chosen and the busiest first, as many as fit.
    pub fn draw_switches(&self, frame: &mut Frame, area: Rect) {
        let mut counts: BTreeMap<[usize; 2], usize> = self.chosen.iter().map(|&pair| (pair, 0)).collect();
        self.of_edges
            .iter()
            .filter(|&&pair| self.is_offered(pair))
            .for_each(|&pair| *counts.entry(pair).or_default() += 1);
        let mut counts: Vec<_> = counts.into_iter().collect();
        counts.sort_by_key(|&(pair, count)| (!self.chosen.contains(&pair), std::cmp::Reverse(count)));
        let (theme, joint) = (frame.theme, if frame.graph.is_directed() { "→" } else { "–" });
        let mut pen = area.min + Vec2::new(0.0, 6.0);
        for (pair, count) in counts {
            let ([from, to], is_on) = (pair.map(|region| &self.regions.names[region]), self.chosen.contains(&pair));
            let words = if pair[0] == pair[1] { format!("within {from}") } else { format!("{from} {joint} {to}") };
            let (fill, ink) = if is_on { (theme.edge(), theme.background()) } else { (theme.plate(), theme.muted()) };
            let text = Text::new(format!("{words} ({count})"), pen, 10.5, ink).aligned(0.0, 0.5).fixed();
            if pen.x + text.extent().x + 18.0 > area.max.x {
                pen = Vec2::new(area.min.x, pen.y + ROW);
            }
            if pen.y + ROW / 2.0 > area.min.y + band(self.regions) {
                break;
            }
            let text = Text { at: pen + Vec2::X * 9.0, ..text };
            let end = text.at + Vec2::X * text.extent().x;
            frame.guide(Layer::Fixed, Mark::stroke(text.at, end, 18.0, fill));
            let after = self.chosen.iter().copied().filter(|&other| other != pair).chain((!is_on).then_some(pair));
            frame.handles.push(Handle {
                area: Rect::new(text.at, end).shrink(Vec2::splat(-9.0)),
                fixed: true,
                hint: if is_on { "Stop singling out these links" } else { "Single out these links" }.into(),
                changes: vec![("pairs".into(), after.map(|pair| self.key(pair)).collect())],
            });
            frame.text(text);
            pen.x = end.x + 14.0;
        }
    }
}
