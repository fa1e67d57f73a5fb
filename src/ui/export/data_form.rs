//! The choices for exporting the graph or one of its tables.

use bevy_egui::egui;

use super::form::{Answer, ask};
use crate::scene::Items;
use crate::ui::widgets::counted;

/// Each format's title, its ending and what it is for.
type Formats = &'static [(&'static str, &'static str, &'static str)];

const GRAPHS: Formats = &[
    ("GEXF", ".gexf", "For Gephi. It also keeps times and changing values."),
    ("GraphML", ".graphml", "For Cytoscape, igraph, networkx and Gephi."),
    ("GML", ".gml", "For yEd, igraph and networkx."),
    ("DOT", ".dot", "For Graphviz."),
    ("JSON", ".json", "Nodes and links, for d3."),
    ("networkx", ".nx.json", "JSON with nodes and edges, for node_link_graph."),
    ("CX2", ".cx2", "For Cytoscape and NDEx, with the look as a style."),
    ("Newick", ".nwk", "A tree's names and branch lengths, for FigTree and iTOL."),
];
const FORMATS_WIDTH: f32 = 300.0;
const TABLES: Formats = &[("CSV", ".csv", "Commas between the cells."), ("TSV", ".tsv", "Tabs between the cells.")];

#[derive(Clone, Copy)]
pub(super) struct DataForm {
    /// Which table to write; none for the whole graph.
    pub table: Option<Items>,
    pub only_shown: bool,
    pub positions: bool,
    pub styles: bool,
    format: usize,
}

impl DataForm {
    pub fn new(table: Option<Items>) -> Self {
        Self { table, only_shown: true, positions: table != Some(Items::Edges), styles: table.is_none(), format: 0 }
    }

    /// What follows the graph's name in the file's.
    pub fn ending(&self) -> String {
        let what = match self.table {
            None => "export",
            Some(Items::Nodes) => "nodes",
            Some(Items::Edges) => "edges",
        };
        format!("-{what}{}", self.formats()[self.format].1)
    }

    fn formats(&self) -> Formats {
        if self.table.is_some() { TABLES } else { GRAPHS }
    }

    /// So many nodes and edges, as far as the file holds them.
    pub fn count(&self, [nodes, edges]: [usize; 2]) -> String {
        match self.table {
            None => format!("{}, {}", counted(nodes, "node"), counted(edges, "edge")),
            Some(Items::Nodes) => counted(nodes, "node"),
            Some(Items::Edges) => counted(edges, "edge"),
        }
    }

    /// `shown` and `all` count nodes and edges.
    pub fn show(&mut self, context: &egui::Context, shown: [usize; 2], all: [usize; 2]) -> Answer {
        let title = match self.table {
            None => "Export the graph",
            Some(Items::Nodes) => "Export the node table",
            Some(Items::Edges) => "Export the edge table",
        };
        ask(context, title, |ui| {
            self.part_rows(ui, self.count(shown), self.count(all));
            ui.label("Format");
            ui.horizontal_wrapped(|ui| {
                ui.set_max_width(FORMATS_WIDTH);
                for (index, format) in self.formats().iter().enumerate() {
                    ui.selectable_value(&mut self.format, index, format.0);
                }
            });
            ui.end_row();
            ui.label("");
            ui.weak(self.formats()[self.format].2);
            ui.end_row();
            ui.label("Look");
            ui.horizontal(|ui| {
                if self.table == Some(Items::Edges) {
                    ui.checkbox(&mut self.styles, "Colours and widths");
                } else {
                    ui.checkbox(&mut self.positions, "Positions").on_hover_text("As x and y, from the active pane");
                    ui.checkbox(&mut self.styles, "Colours and sizes");
                }
            });
            ui.end_row();
        })
    }

    fn part_rows(&mut self, ui: &mut egui::Ui, shown: String, all: String) {
        ui.label("Include");
        if shown == all {
            ui.label(format!("All: {all}"));
        } else {
            let shown = ui.radio_value(&mut self.only_shown, true, format!("Shown: {shown}"));
            shown.on_hover_text("What the filters and the window of time leave, with the values of that time");
            ui.end_row();
            ui.label("");
            ui.radio_value(&mut self.only_shown, false, format!("All: {all}"));
        }
        ui.end_row();
    }
}
