use super::*;
use crate::graph::TimeSpan;

#[test]
fn ids_are_text() {
    let import = load("a.csv", "source,target\n1,1.0\n007,7\n12345678901,12345678902\nNA,null\n");
    assert_eq!(import.ids(), "1 1.0 007 7 12345678901 12345678902 NA null");
    assert_eq!(import.graph.row("7"), Some(3));
}

#[test]
fn long_ids_that_end_alike_stay_apart() {
    let import = load("a.csv", "source,target\na/the/same/long/tail,b/the/same/long/tail\n");
    assert_eq!(import.graph.node_count(), 2);
}

#[test]
fn a_third_column_is_a_weight() {
    for text in ["1 2 3\n2 3 7\n", "source,target\n1,2,3\n2,3,7\n", "from,to,calls\n1,2,3\n2,3,7\n"] {
        let import = load("a.txt", text);
        assert_eq!((import.edges().as_str(), import.edge("weight").as_str()), ("1-2 2-3", "3|7"), "{text}");
    }
}

#[test]
fn an_all_zero_matrix_row_is_a_node() {
    let import = load("a.csv", ",a,b,c\na,0,2.5,0\nb,1,0,0\nc,0,0,0\n");
    assert_eq!([import.ids(), import.edges(), import.edge("weight")], ["a b c", "a>b b>a", "2.5|1"]);
}

#[test]
fn matrices_come_with_any_labels_or_none() {
    for text in ["0 1 0\n1 0 1\n0 1 0\n", ",1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n", "1,2,3\n1,0,1,0\n2,1,0,1\n3,0,1,0\n"] {
        assert_eq!(load("a.csv", text).edges(), "1-2 2-3", "{text}");
    }
    assert_eq!(load("a.csv", "x,B,A\na,1,0\nb,0,0\n").edges(), "a>b");
    let two_mode = load("a.csv", ",e1,e2,e3\nnorth,1,0,1\nsouth,0,0,1\n");
    assert_eq!(
        [two_mode.edges(), two_mode.node("mode")],
        ["north-e1 north-e3 south-e3", "row|row|column|column|column"]
    );
}

#[test]
fn a_matrix_may_have_units_and_a_spoiled_one_is_reported() {
    let matrix = ",a,b,c\na,0,2.5,0\nb,1,0,0\nc,0,3,0\n";
    for units in [",-,-,-", ",km,km,km"] {
        let import = load("a.csv", matrix.replace("c\na", &format!("c\n{units}\na")));
        assert_eq!(import.edges(), "a>b b>a c>b");
        import.assert_warns("line 2 was skipped");
    }
    let spoiled = matrix.replace("2.5", "about 2");
    load("a.csv", &spoiled).assert_warns("--shape matrix");
    assert!(refusal("a.csv", spoiled, "--shape matrix").starts_with("a.csv:2: `about 2`"));
}

#[test]
fn day_counts_are_dates_only_under_the_name_of_one() {
    let import = load("a.csv", "id,Due date (UTC),created_at,DOB,salary,candidate\na,45306,45306,45306,45306,45306\n");
    let values = ["Due date (UTC)", "created_at", "DOB", "salary", "candidate"].map(|name| import.node(name));
    assert_eq!(values, ["2024-01-15", "2024-01-15", "2024-01-15", "45306", "45306"]);
}

#[test]
fn ragged_rows_are_adjacency_lists_unless_the_extra_is_a_weight() {
    assert_eq!(load("a.txt", "a b c d\nb c\ne\n").edges(), "a-b a-c a-d b-c");
    assert_eq!(load("a.txt", "1 2\n2 3 0.5\n3 4\n").edge("weight"), "|0.5|");
    assert_eq!(attempt("a.txt", "1 2 3\n2 4 5\n", "--shape lists").unwrap().edges(), "1-2 1-3 2-4 2-5");
}

#[test]
fn a_stray_quote_drops_nothing() {
    let import = load("a.csv", "source,target,label\na,b,\"5 inch\nb,c,ok\nc,d,\"x\"\nd,e,7\"\n");
    assert_eq!(import.edge("label"), "\"5 inch|ok|x|7\"");
    import.assert_warns("stray quotation marks");
    let between_two = load("a.csv", "source,target,label\na,b,\"x\nb,c,ok\nc,d,5\"\nd,e,f\n");
    assert_eq!(between_two.edges(), "a-b b-c c-d d-e");
}

#[test]
fn quotes_are_escaped_in_any_of_three_ways() {
    for cell in [r#""say ""hi"" now, ok""#, r#""say \"hi\" now, ok""#, r#""say "hi" now, ok""#] {
        let import = load("a.csv", format!("source,target,label\na,b,{cell}\nb,c,end\n"));
        assert_eq!(import.edge("label"), "say \"hi\" now, ok|end", "{cell}");
    }
    assert_eq!(load("a.csv", "id,note\na,\"two\nlines\"\nb,\"C:\\dir\\\"\n").node("note"), "two\nlines|C:\\dir\\");
}

#[test]
fn cells_of_many_lines_do_not_hide_the_delimiter() {
    let import = load("a.csv", "id,text\na,\"one; 1\ntwo; 2\nthree; 3\nfour; 4\"\nb,\n");
    assert_eq!([import.ids(), import.node("text")], ["a b", "one; 1\ntwo; 2\nthree; 3\nfour; 4|"]);
}

#[test]
fn repeats_and_loops_are_kept_and_reported() {
    let import = load("a.csv", "source,target\na,b\na,b\nc,c\n");
    assert_eq!(import.edges(), "a-b a-b c-c");
    assert_eq!(
        import.report.warnings(),
        [
            "loops were kept: 1 (at `c`)",
            "repeated edges were kept: 1 (between `a` and `b`); --merge-edges sum merges them"
        ]
    );
}

#[test]
fn direction_comes_from_the_flag_the_file_or_pairs_listed_both_ways() {
    assert_eq!(load("a.csv", "source,target,Type\na,b,Directed\nb,c,undirected\n").edges(), "a>b b-c");
    assert_eq!(load("a.txt", "# Directed graph\n# FromNodeId\tToNodeId\n1\t2\n").edges(), "1>2");
    assert_eq!(load("a.txt", "1 2\n2 1\n").edges(), "1>2 2>1");
    assert_eq!(attempt("a.txt", "1 2\n2 1\n", "--direction undirected").unwrap().edges(), "1-2 2-1");
}

#[test]
fn edges_and_nodes_join_in_either_order() {
    let (edges, nodes) =
        (("e.csv", "Source,Target\nb,a\nb,z\n"), ("n.csv", "Id,Label,age\na,North,3\nb,South,4\nc,East,5\n"));
    for files in [[edges, nodes], [nodes, edges]] {
        let import = load_together(&files, "").unwrap();
        assert_eq!([import.ids(), import.edges(), import.node("label")], ["a b c z", "b-a b-z", "North|South|East|"]);
        import.assert_warns("not listed were created: 1 (`z`)");
    }
}

#[test]
fn a_node_table_joins_by_whichever_column_the_edges_use() {
    let files = [("e.csv", "from,to\nNorth,South\n"), ("n.csv", "id,name,age\n1,North,3\n2,South,4\n")];
    assert_eq!(load_together(&files, "").unwrap().ids(), "North South");
    let graph = ("g.gml", r#"graph [ node [ id 0 label "North" ] node [ id 1 label "South" ] ]"#);
    let import = load_together(&[graph, ("n.csv", "name,age\nSouth,4\nNorth,3\n")], "").unwrap();
    assert_eq!([import.ids(), import.node("age")], ["0 1", "3|4"]);
}

#[test]
fn headerless_tables_are_told_apart() {
    let files = [("d.txt", "0 7\n1 7\n2 8\n"), ("e.txt", "0 1\n0 2\n")];
    let import = load_together(&files, "--columns id,department").unwrap();
    assert_eq!([import.edges(), import.node("department")], ["0-1 0-2", "7|7|8"]);
}

#[test]
fn a_second_graph_is_refused() {
    for second in [("b.gml", "graph [ node [ id 2 ] ]"), ("b.json", r#"{"nodes": [{"id": 2}]}"#)] {
        let error = load_together(&[("a.gml", "graph [ node [ id 1 ] ]"), second], "").unwrap_err();
        assert!(error.to_string().contains("--compare"), "{error}");
    }
}

#[test]
fn flags_choose_the_roles() {
    let text = "when,caller,callee,minutes,weight\n5,a,b,30,1\n6,b,c,40,1\n";
    let import = attempt("a.csv", text, "--source callee --target 2 --weight minutes --time when").unwrap();
    assert_eq!([import.edges(), import.edge("weight"), import.edge("weight_2")], ["b-a c-b", "30|40", "1|1"]);
    assert_eq!(import.graph.edge_spells(1), [TimeSpan::instant(6.0)]);
    assert!(refusal("a.csv", text, "--source calle --target caller").contains("did you mean `calle"));
    let nodes = attempt("a.csv", "source,code,title\nweb,x1,One\n", "--id code --label title").unwrap();
    assert_eq!([nodes.ids(), nodes.graph.label(0)], ["x1", "One"]);
}

#[test]
fn words_that_headers_use_are_still_data() {
    assert_eq!(load("a.csv", "a,b\nb,c\nfrom,to\nc,d\n").edges(), "a-b b-c from-to c-d");
    assert_eq!(load("a.csv", "node1,node2\nnode2,node3\n").edges(), "node1-node2 node2-node3");
    assert_eq!(load("a.csv", "source,target\na,b\nb,total\nsum,3\n").edges(), "a-b b-total sum-3");
    assert_eq!(load("a.csv", "#rust,#bevy\n#rust,#wgpu\n").edges(), "#rust-#bevy #rust-#wgpu");
    assert_eq!(load("a.csv", "id,label,type\nsource,target,x\nb,B,y\n").ids(), "source b");
}

#[test]
fn row_numbers_from_r_and_pandas_are_left_out() {
    for text in ["\"from\",\"to\"\n\"1\",\"a\",\"b\"\n\"2\",\"b\",\"c\"\n", ",source,target\n0,a,b\n1,b,c\n"] {
        let import = load("a.csv", text);
        assert_eq!((import.edges().as_str(), import.graph.edge_table().columns().len()), ("a-b b-c", 0));
    }
}

#[test]
fn networkx_dictionaries_become_attributes() {
    let import = load("a.edgelist", "0 1 {'weight': 4, 'kind': 'a, b'}\n1 2 {}\n");
    assert_eq!([import.edge("weight"), import.edge("kind")], ["4|", "a, b|"]);
}

#[test]
fn parents_make_a_tree_alone_and_a_hierarchy_beside_edges() {
    let tree = ("t.csv", "id,parent\n1,\n2,1.0\n3,2\n");
    let alone = load(tree.0, tree.1);
    assert_eq!([alone.edges(), alone.parents()], ["1>2 2>3", "|1|2"]);
    let beside = load_together(&[tree, ("e.csv", "source,target\n3,1\n")], "").unwrap();
    assert_eq!([beside.edges(), beside.parents()], ["3-1", "|1|2"]);
    let cyclic = load("a.csv", "id,parent\na,b\nb,a\n");
    assert_eq!((cyclic.edges().as_str(), cyclic.parents().as_str()), ("b>a a>b", "b|"));
    cyclic.assert_warns("cycle");
}

#[test]
fn a_pedigree_knows_the_marks_for_unknown_parents() {
    let import = load("a.csv", "animal,Sire,Dam\na,0,NA\nb,,*\nc,a,b\nd,a,b\ne,c,d\n");
    assert_eq!([import.edges(), import.node("inbreeding")], ["a>c a>d c>e b>c b>d d>e", "0|0|0|0|0.25"]);
}

#[test]
fn plain_rows_are_nodes() {
    let import = load("a.csv", "length,width,species\n5.1,3.5,x\n4.9,3.5,y\n");
    assert_eq!([import.ids(), import.edges(), import.node("width")], ["1 2", "", "3.5|3.5"]);
}

#[test]
fn columns_get_types_and_missing_values() {
    let text = "id,n,flag,day,zip,country\na,1.5,TRUE,2024-01-31,01234,NA\nb,NA,no,,99999,DE\nc,-2e3,,2024-02-01,,NA\n";
    let import = load("a.csv", text);
    let kinds = ["n", "flag", "day", "zip", "country"].map(|name| import.kind(name));
    assert_eq!(
        kinds,
        [ColumnKind::Number, ColumnKind::Boolean, ColumnKind::Time, ColumnKind::Category, ColumnKind::Category]
    );
    assert_eq!(
        ["n", "flag", "zip", "country"].map(|name| import.node(name)),
        ["1.5||-2000", "true|false|", "01234|99999|", "NA|DE|NA"]
    );
    load("a.csv", "id,n\na,1\nb,2\nc,about 3\n").assert_warns("`about 3` is not a number");
}

#[test]
fn uncertainty_pairs_by_name_or_by_flag() {
    let text = "id,a,a_uncertainty,b,b_confidence,c,doubt\nx,1,0.25,2,0.75,3,50\ny,1,,2,1,3,10\n";
    let graph = attempt("a.csv", text, "--uncertainty c=doubt").unwrap().graph;
    let of = |name: &str| graph.node_attribute(name).unwrap().uncertainty().unwrap().to_vec();
    assert!(of("a")[0] == 0.25 && of("a")[1].is_nan());
    assert_eq!([of("b"), of("c")], [[0.25, 0.0], [0.5, 0.1]]);
}

#[test]
fn start_and_end_columns_are_spells() {
    let graph = load("a.csv", "source,target,Start,End\na,b,2001,2003\nb,c,2002,\nc,d,,\n").graph;
    assert_eq!(graph.edge_spells(1), [TimeSpan { start: 2002.0, end: f64::INFINITY }]);
    assert_eq!(
        (graph.edge_spells(2), graph.time_range(), graph.times_are_dates()),
        (&[][..], Some((2001.0, 2003.0)), false)
    );
    let sets = load("a.csv", "source,target,timeset\na,b,\"<[1, 2]; [5, 6]>\"\n").graph;
    assert!(sets.edge_exists(0, TimeSpan::instant(5.5)) && !sets.edge_exists(0, TimeSpan::instant(3.0)));
}

#[test]
fn derived_columns_use_attributes_metrics_and_each_other() {
    let flags = "--derive double=2*degree --derive more=double+1 --derive-edge half=weight/2";
    let import = attempt("a.txt", "a b 3\nb c 5\n", flags).unwrap();
    assert_eq!([import.node("more"), import.edge("half")], ["3|5|3", "1.5|2.5"]);
    assert!(refusal("a.txt", "a b\n", "--derive x=degre").contains("`degree`"));
}

#[test]
fn options_survive_a_scene_file() {
    let options = options("--columns a,b --direction directed --decimal , --header no --format csv");
    assert_eq!(ron::from_str::<ReadOptions>(&ron::to_string(&options).unwrap()).unwrap(), options);
    assert_eq!(ron::to_string(&ReadOptions::default()).unwrap(), "()");
}

#[test]
fn a_column_that_would_make_a_tree_is_pointed_out() {
    load("a.csv", "name,boss\na,\nb,a\nc,a\nd,b\n").assert_warns("`boss` holds the ids of other rows");
    load("a.csv", "name,spouse\na,b\nb,a\nc,\n").assert_warns("--source name --target spouse");
    for other in ["id,rooms\n1,2\n2,3\n3,2\n", "name,town\na,\nb,a\nc,x\n"] {
        assert!(load("a.csv", other).report.warnings().is_empty(), "{other}");
    }
}
