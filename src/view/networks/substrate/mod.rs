//! Semantic substrates (Shneiderman and Aris, 2006): one region for each type of node.

mod lists;
mod pairs;
mod regions;
mod switches;

use self::pairs::Pairs;
use self::switches::Switches;
use crate::Result;
use crate::view::geometry::curve::{crowd_opacity, without_arrows};
use crate::view::settings::{Key, choices, unused};
use crate::view::shared::grouping::{Groups, natural};
use crate::view::shared::plot_items::quantities;
use crate::view::style::edges::FAN;
use crate::view::style::node_colors;
use crate::view::style::nodes::{NODE_SCALE, SIZE};
use crate::view::style::uncertain::BLUR;
use crate::view::{Changes, Context, Frame, Rect, Setting, Settings, Style, View};

choices! {
    enum Arrangement {
        Regions = "regions",
        Lists = "lists",
    }
}

choices! {
    enum Reach {
        All = "all",
        Between = "between",
        Within = "within",
    }
}

const REGIONS: Key<String> = Key::attribute(
    "regions",
    "Regions by",
    "The attribute that gives the types; by default the data's grouping, else community",
);
const ARRANGEMENT: Key<Arrangement> =
    Key::choice("arrangement", "Arrangement", "Bands with axes, or one sorted list for each type");
const PLACE_X: Key<String> = Key::attribute(
    "place_x",
    "Along by",
    "The attribute along the regions; by default the first quantity, else degree",
)
.shown_when(ARRANGEMENT, &[Arrangement::Regions.word()]);
const PLACE_Y: Key<String> =
    Key::attribute("place_y", "Up by", "The attribute up each region, or that sorts each list");
const REACH: Key<Reach> = Key::choice("reach", "Links", "Show links between regions, within them, or both");
const PAIRS: Key<Vec<String>> =
    Key::texts("pairs", "Only pairs", "Show only the links of these pairs of regions, each as FROM>TO");
const SWITCH_PAGE: Key<usize> =
    Key::integer("switch_page", "Page of switches", 0, 0..=100, "Which page of switches shows, if they need several")
        .hidden();

/// Smaller types than the largest so many share one more region.
const MOST_REGIONS: usize = 8;

pub(crate) struct Substrate;

impl View for Substrate {
    fn name(&self) -> &'static str {
        "substrate"
    }

    fn help(&self) -> &'static str {
        "Each type of node has a region, where attributes place it. Click a pair of regions to see only its links."
    }

    fn settings(&self) -> Vec<Setting> {
        let own = vec![
            REGIONS.declare(),
            ARRANGEMENT.declare(),
            PLACE_X.declare(),
            PLACE_Y.declare(),
            REACH.declare(),
            PAIRS.declare(),
            SWITCH_PAGE.declare(),
        ];
        let of_discs_and_lines = [unused::SIZES, &[NODE_SCALE.name, BLUR.name, FAN.name]];
        [own, unused::unless(ARRANGEMENT, const { &[Arrangement::Regions.word()] }, &of_discs_and_lines)].concat()
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Changes {
        let is_stale = before.get(REGIONS) != after.get(REGIONS) && !after.get(PAIRS).is_empty();
        Vec::from_iter(is_stale.then(|| PAIRS.to(Vec::new())))
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings) = (context.graph, context.settings);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let column = settings.get(REGIONS).map_or_else(|| natural(graph), |name| graph.node_attribute(name))?;
        let regions = largest(Groups::by(&column));
        let pairs = Pairs::new(context, &regions, column.name())?;
        let switches = Switches::new(&pairs, context.area);
        let area = context.area.inset(0.0, switches.height(), 0.0, 0.0);
        let layout = Layout { context, members: regions.members(), regions: &regions, area };
        let rows = match settings.get(ARRANGEMENT) {
            Arrangement::Lists => Some(lists::place(&layout, frame)?),
            Arrangement::Regions => regions::place(&layout, frame).map(|()| None)?,
        };
        if context.centres_only {
            return Ok(());
        }
        switches.draw(frame, settings.get(SWITCH_PAGE));
        let colors = node_colors(context, frame, || Ok(Some(column.clone())))?;
        let spacing = (area.size().element_product() / graph.node_count() as f32).sqrt() * 0.3;
        let styled = if rows.is_some() { without_arrows(settings).with(SIZE, "none") } else { settings.clone() };
        let edges = (0..graph.edge_count()).filter(|&edge| pairs.shows(edge));
        let style =
            Style::spaced(context, frame, styled, &colors, spacing, 0.85 * crowd_opacity(edges.clone().count()))?;
        match rows {
            Some(rows) => lists::draw(frame, &style, edges, &rows, area),
            None => regions::draw(frame, &style, edges),
        }
        Ok(())
    }
}

/// What both arrangements start from.
struct Layout<'a> {
    context: &'a Context<'a>,
    regions: &'a Groups,
    /// Each region's nodes.
    members: Vec<Vec<usize>>,
    area: Rect,
}

impl Layout<'_> {
    /// The attribute that the setting `key` names, or else a stand-in.
    fn main_attribute(&self, key: Key<String>) -> &str {
        let (graph, settings) = (self.context.graph, self.context.settings);
        let is_free = |name: &&str| {
            [REGIONS, PLACE_X, PLACE_Y].into_iter().all(|key| settings.get(key).unwrap_or_default() != *name)
        };
        settings.get(key).or_else(|| quantities(graph).map(|column| column.name()).find(is_free)).unwrap_or("degree")
    }
}

/// The largest groups in their own order, then one for the rest.
fn largest(mut groups: Groups) -> Groups {
    if groups.names.len() <= MOST_REGIONS + 1 {
        return groups;
    }
    let members = groups.members();
    let mut kept: Vec<usize> = (0..members.len()).collect();
    kept.sort_by_key(|&group| std::cmp::Reverse(members[group].len()));
    kept.truncate(MOST_REGIONS);
    kept.sort_unstable();
    groups.codes.iter_mut().for_each(|code| *code = kept.binary_search(code).unwrap_or(MOST_REGIONS));
    groups.names = kept.iter().map(|&group| groups.names[group].clone()).chain(["all others".into()]).collect();
    groups
}
