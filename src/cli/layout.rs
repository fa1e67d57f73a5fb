//! `kinegraph layout`: each node's centre in a view.

use std::path::PathBuf;

use glam::Vec2;

use super::showing::SceneFlags;
use crate::export::look::Look;
use crate::graph::Graph;
use crate::io::TableKind;
use crate::scene::{Items, LoadedScene, Scene};
use crate::view::{Views, overlays};
use crate::{Error, Progress, Result, io};

#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// A table of id, x and y in pixels (.csv, .tsv, or - for standard output), or a graph file as `convert` writes
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Also write the colours and sizes of nodes and edges; a table then has every attribute of the nodes
    #[arg(long)]
    look: bool,
    /// Keep what the filters and the window of time hide
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    showing: SceneFlags,
}

pub(super) fn run(
    Arguments { output, look, all, showing }: Arguments,
    views: Views,
    progress: &Progress,
) -> Result<()> {
    if Scene::is_file_name(&output) {
        return Err(Error::usage("`kinegraph save` writes scenes").in_file(output));
    }
    io::check_output(&output)?;
    showing.refuse_as_output(&output, &views)?;
    let settled = showing.settle(views, &super::backend::open(showing.backend), progress)?;
    for setting in overlays::displacing(&settled.loaded.settings(0)?) {
        let remedy = "`render -o FILE.json` gives the marks as they are drawn";
        super::terminal::say(format_args!("warning: `{setting}` changes the picture, not the layout; {remedy}"));
    }
    let area = settled.loaded.scene.pane_areas(showing.size.canvas())[0];
    let (frame, graph) = if look {
        let look = Look::of(&settled.loaded, 0, area.size(), settled.positions(0))?;
        let graph = look.with_styles(&look.frame.graph, showing.size.pixels_per_point());
        (look.frame, graph)
    } else {
        let frame = settled.loaded.centres(0, area.size(), settled.positions(0))?;
        let graph = Graph::clone(&frame.graph);
        (frame, graph)
    };
    let shown = if all { graph } else { shown_part(&settled.loaded, &graph)? };
    let anchors = (0..shown.node_count()).filter_map(|node| Some(frame.anchors[frame.graph.row(shown.id(node))?]));
    let centres: Vec<Vec2> = anchors.map(|anchor| (area.min + anchor) * showing.size.pixels_per_point()).collect();
    match look {
        true => io::write(&shown, Some(&centres), &output, TableKind::Nodes),
        false => io::write_positions(&shown, &centres, &output),
    }
}

/// What filters and the window of time leave of the graph that the first pane drew, which may be one of its own.
fn shown_part(loaded: &LoadedScene, drawn: &Graph) -> Result<Graph> {
    let (graph, hidden) = (loaded.graph(0)?, loaded.hidden(0)?);
    if drawn.has_rows_of(graph) {
        return Ok(drawn.without(&hidden.nodes, &hidden.edges));
    }
    let is_hidden = |node| graph.row(drawn.id(node)).is_some_and(|row| hidden.hides(graph, Items::Nodes, row));
    Ok(drawn.without(&(0..drawn.node_count()).map(is_hidden).collect::<Vec<_>>(), &[]))
}
