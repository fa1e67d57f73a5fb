//! Semantic substrates (Shneiderman and Aris, 2006): one region for each type of node.

mod lists;
mod pairs;
mod regions;
mod switches;

use self::pairs::Pairs;
use self::switches::Switches;
use crate::Result;
use crate::view::geometry::curve::{crowd_opacity, without_arrows};
use crate::view::settings::unused;
use crate::view::shared::grouping::{Groups, natural};
use crate::view::shared::items::quantities;
use crate::view::style::node_colors;
use crate::view::{Context, Frame, Rect, Setting, SettingKind, Settings, Style, Value, View};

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
        let attribute = |name, help| Setting::new(name, SettingKind::Attribute, help);
        let own = vec![
            attribute("regions", "The attribute that gives the types; by default the data's grouping, else community"),
            Setting::choice("arrangement", &["regions", "lists"], "Bands with axes, or one sorted list for each type"),
            attribute("place_x", "The attribute along the regions; by default the first quantity, else degree")
                .shown_when("arrangement", &["regions"]),
            attribute("place_y", "The attribute up each region, or that sorts each list"),
            Setting::choice("reach", &["all", "between", "within"], "Show links between regions, within them, or both"),
            Setting::new("pairs", SettingKind::Texts, "Show only the links of these pairs of regions, each as FROM>TO"),
            Setting::integer("switch_page", 0, 0..=100, "Which page of switches shows, if they need several").hidden(),
        ];
        let of_discs_and_lines = [unused::SIZES, &["node_scale", "blur", "fan"]];
        [own, unused::unless("arrangement", &["regions"], &of_discs_and_lines)].concat()
    }

    fn follow_up(&self, before: &Settings, after: &Settings) -> Vec<(String, Value)> {
        let is_stale = before.get("regions") != after.get("regions") && !after.texts("pairs").is_empty();
        Vec::from_iter(is_stale.then(|| ("pairs".into(), Value::List(Vec::new()))))
    }

    fn draw(&self, context: &Context, frame: &mut Frame) -> Result<()> {
        let (graph, settings) = (context.graph, context.settings);
        if graph.node_count() == 0 {
            return Ok(());
        }
        let column = settings.chosen("regions").map_or_else(|| natural(graph), |name| graph.node_attribute(name))?;
        let regions = largest(Groups::by(&column));
        let pairs = Pairs::new(context, &regions, column.name())?;
        let switches = Switches::new(&pairs, context.area);
        let area = context.area.inset(0.0, switches.height(), 0.0, 0.0);
        let layout = Layout { context, members: regions.members(), regions: &regions, area };
        let rows = match settings.text("arrangement") {
            "lists" => Some(lists::place(&layout, frame)?),
            _ => regions::place(&layout, frame).map(|()| None)?,
        };
        if context.centres_only {
            return Ok(());
        }
        switches.draw(frame, settings.integer("switch_page"));
        let colors = node_colors(context, frame, || Ok(Some(column.clone())))?;
        let spacing = (area.size().element_product() / graph.node_count() as f32).sqrt() * 0.3;
        let styled = if rows.is_some() { without_arrows(settings).with("size", "none") } else { settings.clone() };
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
    fn main_attribute(&self, key: &str) -> &str {
        let (graph, settings) = (self.context.graph, self.context.settings);
        let is_free = |name: &&str| ["regions", "place_x", "place_y"].iter().all(|key| settings.text(key) != *name);
        settings.chosen(key).or_else(|| quantities(graph).map(|column| column.name()).find(is_free)).unwrap_or("degree")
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
