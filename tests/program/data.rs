//! `info`, `convert`, the import report and exporting data.

use serde_json::{Value, json};

use crate::support::{Program, Window};

const CALLS: &str = "Calls in March\nFrom;To;Minutes;Date\nNorth;South;1,5;01/03/2024\nSouth;East;9;02/03/2024\nEast;East;2;03/03/2024\n";

#[test]
fn info_tells_what_was_guessed_and_repaired() {
    let program = Program::new();
    program.write("calls.csv", CALLS);
    let text = program.run("info calls.csv");
    for expected in
        ["edge table, semicolon-separated", "3 nodes, 3 undirected edges", "1.5 to 9", "decimal comma", "--date-order"]
    {
        assert!(text.contains(expected), "no `{expected}` in {text}");
    }
    let info: Value =
        serde_json::from_str(&program.run("info calls.csv --json --date-order dmy --direction directed")).unwrap();
    assert_eq!([&info["nodes"], &info["directed"], &info["time"]["dates"]], [&json!(3), &json!(true), &json!(true)]);
    assert_eq!(info["edge_attributes"][1], json!({"name": "Date", "type": "time", "missing": 0, "uncertainty": false}));
    assert_eq!(info["warnings"].as_array().unwrap().len(), 2, "{info}");
}

#[test]
fn convert_adds_metrics_and_keeps_an_attribute_of_the_same_name() {
    let program = Program::new();
    program.write("edges.csv", "source,target\na,b\nb,c\n");
    program.write("nodes.csv", "id,degree\nc,PhD\nb,MSc\na,\n");
    let table = program.run("convert edges.csv nodes.csv --metrics degree,betweenness -o -");
    assert_eq!(table, "id,degree_original,degree,betweenness\nc,PhD,1,0\nb,MSc,2,1\na,,1,0\n");
    assert!(program.refusal("convert edges.csv --metrics degre -o -", 2).contains("`degree`"));
    assert!(program.refusal("convert edges.csv -o ./edges.csv", 2).contains("this is an input"));
    assert!(program.refusal("convert edges.csv -o graph.docx", 2).contains(".gexf"));
    assert_eq!(program.read("edges.csv"), "source,target\na,b\nb,c\n");
}

#[test]
fn a_scene_is_written_whole_or_as_shown() {
    let program = Program::new();
    program.write("calls.csv", "source,target,time\na,b,1\nb,c,1\nc,a,1\nc,d,1\na,c,9\n");
    program.run("save calls.csv --view circular --filter degree>1 --when 0..2 -o calls.ron");
    let rows = |command: &str| program.run(&format!("{command} calls.ron -o -")).lines().count() - 1;
    assert_eq!(["convert", "convert --shown", "layout", "layout --all"].map(rows), [4, 3, 3, 4]);
    assert_eq!(["convert --table edges", "convert --table edges --shown"].map(rows), [5, 3]);
    let warning = program.command("convert calls.ron -o -").output().unwrap().stderr;
    assert!(String::from_utf8(warning).unwrap().contains("--shown"));
}

#[test]
fn a_graph_written_with_its_look_opens_in_the_same_colours_beside_its_own_attributes() {
    let program = Program::new();
    program.write("edges.csv", "source,target,weight\na,b,1\nb,c,4\n");
    program.write("nodes.csv", "id,team,color,size\na,x,warm,900\nb,y,cold,5\nc,x,warm,70\n");
    let shown = "edges.csv nodes.csv --view circular --set color=team --set size=degree";
    let colors = |input: &str| {
        let geometry = program.geometry(input);
        let nodes = geometry["nodes"].as_array().unwrap().iter();
        nodes
            .map(|node| (node["id"].to_string(), node["colors"].to_string()))
            .collect::<std::collections::BTreeSet<_>>()
    };
    let expected = colors(shown);
    assert!(expected.iter().all(|(_, color)| color.contains('#')), "{expected:?}");
    for name in ["a.gexf", "a.graphml", "a.gml", "a.dot", "a.json", "a.csv"] {
        program.run(&format!("layout {shown} --look -o {name}"));
        assert_eq!(colors(name), expected, "{name}");
        let ids = |filter: &str| program.run(&format!("convert {name} --filter {filter} -o -")).lines().count() - 1;
        assert_eq!([ids("size>800"), ids("color=='warm'"), ids("viz_size>0")], [1, 2, 3], "{name}");
    }
}

#[test]
fn no_command_replaces_an_input() {
    let program = Program::new();
    program.write("edges.csv", "source,target\na,b\n");
    program.write("patch.ron", "a function");
    for name in ["linked.gif", "linked.vtt", "linked.ron"] {
        std::os::unix::fs::symlink("edges.csv", program.path(name)).unwrap();
    }
    for command in [
        "record --to radial -o linked.gif",
        "record --to radial -o a.gif --captions linked.vtt",
        "save -o linked.ron",
        "save --embed --set patch_file=patch.ron -o patch.ron",
    ] {
        assert!(program.refusal(&format!("{command} edges.csv"), 2).contains("this is an input"), "{command}");
    }
}

#[test]
fn convert_cuts_out_egos_paths_and_cores() {
    let program = Program::new();
    program.write("roads.txt", "a b 1\nb c 1\na c 5\nc d 1\n");
    let ids = |flags: &str| program.run(&format!("convert roads.txt {flags} -o -")).replace('\n', " ");
    assert_eq!([ids("--ego d"), ids("--ego d --distance 2"), ids("--core 2")], ["id c d ", "id a b c d ", "id a b c "]);
    assert_eq!([ids("--filter degree>1"), ids("--edge-filter weight<5 --path a d")], ["id a b c ", "id a b c d "]);
    assert_eq!([ids("--path a d"), ids("--path a d --travel weighted")], ["id a c d ", "id a b c d "]);
    let backward = "convert roads.txt --direction directed --path d a --travel directed -o -";
    assert!(program.refusal(backward, 1).contains("no path"));
}

#[test]
fn the_import_report_settles_a_doubt_and_the_result_is_exported() {
    let program = Program::new();
    program.write("calls.csv", CALLS);
    let mut window = Window::open(&program, "calls.csv");
    window.click("3 import warnings");
    window.find("Loops were kept: 1 (at “East”).");
    window.screenshot("import-findings");
    window.click("Reading options");
    let name = window.find("Date order");
    window.click_at(name + glam::Vec2::X * 100.0);
    window.click("dmy");
    window.screenshot("import-options");
    window.click("Read again");
    window.find("2 import warnings");
    assert_eq!(window.rest()["scene"]["data"][0]["options"], json!({"date_order": "dmy"}));
    window.click("Attributes");
    window.find("2024-03-01 to 2024-03-03");
    window.screenshot("import-attributes");

    window.click("File");
    window.click("Export node table…");
    window.click("Choose a file…");
    window.find("Export");
    window.key("Return");
    window.find("Exported calls-nodes.csv");
    assert!(program.read("calls-nodes.csv").lines().next().is_some_and(|header| header.ends_with(",x,y")));
    window.key("ctrl+z");
    window.find("3 import warnings");
}

#[test]
fn a_table_of_co_authors_becomes_a_network_by_mouse() {
    let program = Program::new();
    let papers =
        "Title,Written by,Year\nOn roots,Ash; Birch; Cedar,2019\nOn bark,Birch; Ash,2020\nOn leaves,Cedar; Elm,2021\n";
    program.write("papers.csv", papers);
    let mut window = Window::open(&program, "");
    ["Open a file…", "papers.csv"].iter().for_each(|text| window.click(text));
    window.find("3 nodes · no edges");
    window.click("Links between two kinds of node, “Title” and “Written by”");
    window.find("7 edges");
    window.click("Written by");
    window.screenshot("import-roles");
    window.click("Linked names");
    window.find("4 edges");
    window.rest();
    window.screenshot("import-co-authors");
    window.click("Import");
    window.find("4 nodes, 4 edges");
    let state = window.rest();
    assert_eq!(state["scene"]["data"][0]["options"], json!({"link_within": ["Written by"]}));
    assert!(state["panes"][0]["nodes"].as_object().unwrap().keys().eq(["Ash", "Birch", "Cedar", "Elm"]));
}
