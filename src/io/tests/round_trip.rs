//! What is written reads back the same.

use glam::Vec2;
use proptest::prelude::*;

use super::*;
use crate::graph::{Column, GraphBuilder, Table, TimeSpan, Values};
use crate::io::format::Writer;
use crate::io::{TableKind, write, write_positions};

const GRAPH_FORMATS: [&str; 7] = ["gexf", "graphml", "gml", "dot", "json", "nx.json", "cx2"];

pub(super) fn written(graph: &Graph, extension: &str, table: TableKind) -> String {
    let mut bytes = Vec::new();
    Writer::of_extension(extension).unwrap().encode(graph, table, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub(super) fn through(graph: &Graph, extension: &str) -> Graph {
    let [nodes, edges] = [TableKind::Nodes, TableKind::Edges].map(|table| written(graph, extension, table));
    let import = match extension {
        "csv" | "tsv" => load_together(&[("edges.csv", &edges), ("nodes.csv", &nodes)], ""),
        _ => attempt(&format!("a.{extension}"), &nodes, ""),
    };
    import.unwrap_or_else(|error| panic!("{error}\n{nodes}")).graph
}

#[track_caller]
fn assert_alike(before: &Graph, after: &Graph, format: &str) {
    let ids = |graph: &Graph| (0..graph.node_count()).map(|node| graph.id(node).to_owned()).collect::<Vec<_>>();
    assert_eq!(
        (ids(before), edges_of(before), before.parents()),
        (ids(after), edges_of(after), after.parents()),
        "{format}"
    );
    let compare = |before: &Table, after: &Table| {
        for (column, row) in before.columns().iter().flat_map(|column| (0..column.rows()).map(move |row| (column, row)))
        {
            let other = after.get(column.name()).and_then(|other| Some((other.text(row)?, other.kind())));
            // GML gives every node a label.
            if !(format == "gml" && column.name() == "label" && column.is_missing(row)) {
                assert_eq!(column.text(row), other.clone().map(|other| other.0), "{format}: {}", column.name());
                let is_text = |kind| matches!(kind, ColumnKind::Text | ColumnKind::Category);
                assert!(
                    other.is_none_or(|(_, kind)| kind == column.kind() || (is_text(kind) && is_text(column.kind()))),
                    "{format}: {}",
                    column.name()
                );
            }
        }
    };
    compare(before.node_table(), after.node_table());
    compare(before.edge_table(), after.edge_table());
    assert!((0..before.node_count()).all(|node| before.node_spells(node) == after.node_spells(node)), "{format}");
    assert!((0..before.edge_count()).all(|edge| before.edge_spells(edge) == after.edge_spells(edge)), "{format}");
}

fn random_graph(seed: u64) -> Graph {
    const PIECES: [&str; 26] = [
        "\"", "'", "\\", "<", ">", "&", "&amp;", ",", ";", "\t", "\n", " ", "=", "@", "-", "#", "%", "]", "[", "{",
        "é", "下", "\\n", "007", "->", "|",
    ];
    let mut random = fastrand::Rng::with_seed(seed);
    let text = |random: &mut fastrand::Rng| {
        let mut pieces: Vec<&str> = (0..random.usize(..4)).map(|_| PIECES[random.usize(..PIECES.len())]).collect();
        pieces.insert(random.usize(..=pieces.len()), "q");
        pieces.concat()
    };
    let mut builder = GraphBuilder::new("graph", random.bool());
    let (numbered, mixed, timed, nested) = (random.bool(), random.u8(..4) == 0, random.bool(), random.bool());
    for node in 0..random.usize(2..9) {
        let id = if numbered { (node * 7).to_string() } else { format!("{}{node}", text(&mut random)) };
        builder.node(&id);
        if nested && node > 0 {
            builder.parent(node, random.usize(..node));
        }
    }
    let (nodes, edges) = (builder.ids.len(), random.usize(1..12));
    for edge in 0..edges {
        builder.edge(random.usize(..nodes), random.usize(..nodes));
        if mixed {
            builder.edge_direction(edge, random.bool());
        }
        for start in (0..random.u8(..3)).filter(|_| timed).map(|spell| f64::from(spell) * 10.0) {
            builder.edge_spell(edge, TimeSpan { start, end: if random.bool() { start + 2.5 } else { f64::INFINITY } });
        }
    }
    let mut columns = |rows: usize, number: &str| {
        let mut numbers = |value: fn(&mut fastrand::Rng) -> f64| {
            (0..rows).map(|_| if random.u8(..5) == 0 { f64::NAN } else { value(&mut random) }).collect::<Vec<_>>()
        };
        let amounts = numbers(|random| (random.f64() - 0.5) * 10_f64.powi(random.i32(-20..20)));
        let (counts, days) = (numbers(|random| random.i32(..).into()), numbers(|random| random.u32(..).into()));
        let flags = (0..rows).map(|_| random.bool().then(|| random.bool())).collect();
        let mut texts = || Values::Text((0..rows).map(|_| random.bool().then(|| text(&mut random))).collect());
        [
            Column::new("label", texts()),
            Column::new("a \"note\" <é>", texts()),
            Column::numbers(number, amounts),
            Column::numbers("2 tally", counts),
            Column::new("seen", Values::Time(days)),
            Column::new("flag", Values::Boolean(flags)),
        ]
    };
    columns(nodes, "size").into_iter().for_each(|column| builder.node_column(column));
    columns(edges, "weight").into_iter().for_each(|column| builder.edge_column(column));
    builder.build()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_graph_survives_every_format(seed: u64) {
        let graph = random_graph(seed);
        for format in GRAPH_FORMATS.into_iter().chain(["csv", "tsv"]) {
            assert_alike(&graph, &through(&graph, format), format);
        }
    }
}

#[test]
fn gexf_keeps_drawing_and_changing_values() {
    let graph = load("a.gexf", formats::GEXF).graph;
    let again = through(&graph, "gexf");
    [0.0, 2.0, 3.0].into_iter().for_each(|time| assert_alike(&graph.at_time(time), &again.at_time(time), "gexf"));
}

#[test]
fn a_pairing_by_flag_survives() {
    let graph = attempt("a.csv", "id,age,doubt\na,3,0.25\n", "--uncertainty age=doubt").unwrap().graph;
    for format in GRAPH_FORMATS {
        assert_eq!(through(&graph, format).node_attribute("age").unwrap().uncertainty(), Some(&[0.25][..]));
    }
}

#[test]
fn a_spreadsheet_gets_no_live_formula() {
    let labels = ["=1+1", "+cmd|x", "-2+3", "@SUM(A1)", "'=kept", " =padded", "-5", "it's"];
    let mut builder = GraphBuilder::new("graph", false);
    labels.iter().for_each(|label| _ = builder.node(label));
    let graph = builder.build();
    let text = written(&graph, "csv", TableKind::Nodes);
    assert_eq!(text, "id\n'=1+1\n\"'+cmd|x\"\n'-2+3\n'@SUM(A1)\n''=kept\n\"' =padded\"\n-5\nit's\n");
    assert_eq!(load("a.csv", text).ids(), labels.join(" "));
}

#[test]
fn positions_come_back_the_same_way_up() {
    let (graph, folder) = (load("a.csv", "source,target\na,b\n").graph, tempfile::tempdir().unwrap());
    for extension in GRAPH_FORMATS.into_iter().chain(["csv", "tsv", "gexf.gz"]) {
        let path = folder.path().join(format!("a.{extension}"));
        write_positions(&graph, &[Vec2::new(0.1, 2.0), Vec2::new(-3.0, 0.0)], &path).unwrap();
        let import = read(&[path], &ReadOptions::default(), &Progress::default()).unwrap();
        assert_eq!([import.node("x"), import.node("y")], ["0.1|-3", "2|0"], "{extension}");
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let (graph, folder) = (load("a.csv", "source,target\na,b\n").graph, tempfile::tempdir().unwrap());
    for (name, positions) in [("a.docx", None), ("a.gexf", Some(&[Vec2::ZERO][..]))] {
        let path = folder.path().join(name);
        std::fs::write(&path, "earlier work").unwrap();
        assert!(write(&graph, positions, &path, TableKind::Nodes).is_err());
        assert_eq!(std::fs::read_to_string(path).unwrap(), "earlier work");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 2);
}
