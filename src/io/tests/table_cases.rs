//! The tables in `tests/data/cases`, each of a kind that people really make.

use super::*;
use crate::graph::TimeSpan;

#[track_caller]
fn case(names: &str, flags: &str) -> Import {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/cases");
    let paths: Vec<_> = names.split(' ').map(|name| folder.join(name)).collect();
    read(&paths, &options(flags), &Progress::default()).unwrap()
}

/// Read with the flags that a warning must give when it is read without.
#[track_caller]
fn advised(name: &str, flags: &str) -> Import {
    case(name, "").assert_warns(flags);
    case(name, flags)
}

#[test]
fn calls_with_ids_of_their_own_are_edges() {
    let import = case("edges-read-as-nodes.csv", "");
    assert_eq!(
        [import.ids(), import.edges(), import.edge("minutes")],
        ["Ash Birch Cedar Elm", "Ash>Birch Birch>Cedar Ash>Cedar Cedar>Elm", "3|5|1|2"]
    );
    assert_eq!(import.report.warnings(), [""; 0]);
}

#[test]
fn people_by_clubs_are_two_modes() {
    let import = advised("affiliation-matrix.csv", "--shape matrix");
    assert_eq!(
        import.edges(),
        "Ash-Chess Ash-Rowing Birch-Chess Birch-Choir Cedar-Choir Cedar-Rowing Elm-Rowing Fir-Chess Fir-Choir"
    );
    assert_eq!(import.node("mode"), "row|row|row|row|row|column|column|column");
    let bare = case("affiliation-matrix-bare.txt", "");
    assert_eq!(bare.edges(), "1-7 1-8 1-10 2-7 2-9 3-8 3-9 3-10 4-9 5-7 5-8 6-9 6-10");
    assert_eq!(bare.graph.node_count(), 10);
}

#[test]
fn labels_that_r_changed_are_one_mode() {
    let import = case("matrix-labels-differ.csv", "");
    assert_eq!([import.ids(), import.edges()], ["1 2 3 4", "1-2 1-4 2-3 3-4"]);
    let prefixed = load("a.csv", ",X101,X102,Ann.Lee\n101,0,1,0\n102,0,0,2\nAnn Lee,1,0,0\n");
    assert_eq!(prefixed.edges(), "101>102 102>Ann Lee Ann Lee>101");
    let mistyped = load("a.csv", "who,Ash,Brich,Cedar\nAsh,0,1,0\nBirch,1,0,1\nCedar,0,1,0\n");
    assert_eq!([mistyped.ids(), mistyped.edges()], ["Ash Birch Cedar", "Ash-Birch Birch-Cedar"]);
    mistyped.assert_warns("`Brich` as `Birch`");
}

#[test]
fn a_cross_strikes_out_the_diagonal_and_is_a_tie_elsewhere() {
    let import = case("matrix-x-marks.xlsx", "");
    assert_eq!(
        [import.ids(), import.edges(), import.edge("weight")],
        [
            "Ash Birch Cedar Elm",
            "Ash>Birch Ash>Elm Birch>Ash Birch>Cedar Cedar>Birch Cedar>Elm Elm>Cedar",
            "1|2|1|3|2|1|1"
        ]
    );
    assert_eq!(load("a.csv", "who,a,b,c\na,,x,x\nb,x,,\nc,x,,\n").edges(), "a-b a-c");
    assert_eq!(load("a.csv", "who,a,b,c\na,X,x,\nb,,X,x\nc,,,X\n").edges(), "a>b b>c");
    assert_eq!(load("a.csv", "who,Mon,Tue,Wed\nAsh,x,,x\nElm,,x,\n").edges(), "Ash-Mon Ash-Wed Elm-Tue");
}

#[test]
fn each_name_in_a_cell_gets_an_edge() {
    for flags in ["", "--split-cells Target"] {
        let import = case("multi-valued-cell.csv", flags);
        assert_eq!(
            [import.ids(), import.edges()],
            ["Ash Birch Cedar Elm", "Ash-Birch Ash-Cedar Ash-Elm Birch-Cedar Cedar-Elm"]
        );
    }
}

#[test]
fn authors_of_one_paper_are_linked() {
    for flags in ["", "--link-within Authors"] {
        let import = case("coauthors.csv", flags);
        assert_eq!(import.edges(), "Ash A.-Birch B. Ash A.-Cedar C. Birch B.-Cedar C. Birch B.-Elm E. Ash A.-Elm E.");
        assert_eq!([import.edge("weight"), import.node("occurrences")], ["1|1|1|1|1", "2|2|1|2"]);
        assert_eq!(import.graph.edge_spells(4), [TimeSpan::instant(2021.0)]);
    }
}

#[test]
fn a_survey_links_each_name_to_its_friends() {
    let import = case("survey-wide.csv", "");
    assert_eq!(import.ids(), "Ash Birch Cedar Elm");
    assert_eq!(import.edges(), "Ash>Birch Ash>Cedar Birch>Ash Birch>Elm Cedar>Elm Cedar>Ash Elm>Cedar Elm>Birch");
    assert!(import.edge("column").starts_with("Friend 1|Friend 2|Friend 1"));
}

#[test]
fn what_r_and_pandas_add_is_left_out() {
    let numbered = case("r-row-numbers.csv", "");
    assert_eq!([numbered.ids(), numbered.edges()], ["1 2 3 4", "1>2 2>3 3>4 1>3 4>1 2>4"]);
    let headed = case("pandas-default-header.csv", "");
    assert_eq!([headed.ids(), headed.edges()], ["10 11 12 13", "10-11 11-12 12-13 10-12"]);
    assert!([numbered, headed].iter().all(|import| import.graph.edge_table().columns().is_empty()));
    let floats = case("pandas-float-ids.csv", "");
    assert_eq!([floats.ids(), floats.edges()], ["1 2 3 4", "1-2 2-3 3-1"]);
    assert!(floats.report.notes().iter().any(|note| note.contains("`2.0` is the node `2`")));
    let missing = case("na-end.csv", "");
    assert_eq!([missing.ids(), missing.edges()], ["a b c d e", "a-b b-c"]);
}

#[test]
fn words_above_names_are_a_header() {
    let import = case("header-as-data.csv", "");
    assert_eq!([import.ids(), import.parents()], ["Birch Cedar Elm Ash", "Ash|Birch|Birch|"]);
    assert_eq!(import.edges(), "Ash>Birch Birch>Cedar Birch>Elm");
}

#[test]
fn spellings_of_one_id_are_merged_on_request() {
    let import = advised("near-duplicate-ids.csv", "--merge-ids");
    assert_eq!([import.ids(), import.edges()], ["Ash Birch Cedar", "Ash-Birch Birch-Cedar Cedar-Ash"]);
}

#[test]
fn workbooks_keep_their_ties_and_their_merged_cells() {
    let import = case("workbook-edges-dropped.xlsx", "");
    assert_eq!(
        [import.ids(), import.node("Dept"), import.edges(), import.edge("weight")],
        ["Ash Birch Cedar", "x|y|x", "Ash-Birch Birch-Cedar Ash-Cedar", "2|3|1"]
    );
    let merged = case("merged-cells.xlsx", "");
    assert_eq!(
        [merged.ids(), merged.edges()],
        ["Ash Birch Cedar Elm", "Ash-Birch Ash-Cedar Ash-Elm Birch-Cedar Birch-Elm"]
    );
}

#[test]
fn pairs_listed_both_ways_become_one_edge() {
    let import = advised("both-ways.tsv", "--merge-edges mean --direction undirected");
    assert_eq!(
        [import.ids(), import.edges(), import.edge("combined_score"), import.edge("coexpression")],
        ["GA GB GC", "GA-GB GA-GC GB-GC", "0.9|0.45|0.7", "0.1|0|0.2"]
    );
}

#[test]
fn some_headings_imply_a_direction() {
    let import = case("direction-by-name.csv", "");
    assert_eq!([import.ids(), import.edges()], ["p2 p1 p3 p4", "p2>p1 p3>p1 p3>p2 p4>p3"]);
    for header in ["sender,recipient", "Sender email,Recipient email", "Absender,Empfänger", "payer,payee"] {
        assert_eq!(load("a.csv", format!("{header},date\na,b,2024-01-31\nb,c,2024-02-01\n")).edges(), "a>b b>c");
    }
    assert_eq!(load("a.csv", "cited_paper,citing_paper,year\na,b,2001\nb,c,2002\n").edges(), "b>a c>b");
}

#[test]
fn two_columns_may_number_different_sets() {
    let stated = case("two-mode-shared-numbers.tsv", "");
    assert_eq!(stated.edges(), "1-target:1 1-target:2 2-target:1 3-target:2 3-target:3");
    assert_eq!([stated.node("mode"), stated.node("label")], ["source|target|target|source|source|target", "|1|2|||3"]);
    let asked = attempt("a.csv", "user,film\n1,1\n2,1\n", "--two-mode").unwrap();
    assert_eq!([asked.edges(), asked.node("mode")], ["1-film:1 2-film:1", "user|film|user"]);
}

#[test]
fn levels_make_a_tree_under_one_root() {
    let import = advised("tree-by-level-columns.csv", "--tree-from Division,Department,Team");
    assert_eq!((import.graph.node_count(), import.graph.edge_count()), (10, 9));
    assert_eq!(import.node("label"), "|North|Sales|Retail|Online|Support|Desk|South|Finance|Audit");
    assert_eq!(import.node("Headcount"), "|||12|7||5|||3");
    assert!(import.parents().starts_with("|tree-by-level-columns|North|North/Sales|North/Sales|North|North/Support|"));
}

#[test]
fn arrows_join_the_names_beside_them() {
    let import = case("arrows.txt", "");
    assert_eq!([import.ids(), import.edges()], ["A B C", "A>B B>C C>A"]);
    assert_eq!(
        load("a.txt", "New York->Boston -> Salem\nTroy <- Salem\nRye\n").ids(),
        "New York Boston Salem Troy Rye"
    );
    assert_eq!(load("a.txt", "a -> b 3\nb <- c 4\nc -- a 5\n").edges(), "a>b c>b c-a");
    let triples = load("a.txt", "ash likes elm\nelm likes fir\nfir knows ash\n");
    assert_eq!([triples.edges(), triples.edge("column_2")], ["ash-elm elm-fir fir-ash", "likes|likes|knows"]);
}

#[test]
fn one_table_may_hold_nodes_and_then_edges() {
    let import = case("neo4j-one-table.csv", "");
    assert_eq!(
        [import.node("name"), import.node("born"), import.edges(), import.edge("_type"), import.edge("since")],
        ["Ash|Birch|Acme", "1970|1980|", "0>1 1>2", "KNOWS|WORKS_AT", "2001|2010"]
    );
}

#[test]
fn a_short_last_row_is_read_with_a_warning() {
    let import = case("short-last-row.csv", "");
    assert_eq!([import.node("label"), import.node("note"), import.edges()], ["Ash|Birch|Cedar|Elm", "x|y|z|", ""]);
    import.assert_warns("may be cut short: line 5");
}

#[test]
fn weights_from_gephi_change_with_time() {
    let import = case("gephi-changing-weight.csv", "");
    assert_eq!([import.ids(), import.edges()], ["a b c", "a-b b-c"]);
    let weight = |year| import.graph.at_time(year).edge_attribute("weight").unwrap().number(0);
    assert_eq!([2010.0, 2011.0, 2012.0].map(weight), [5.0, 1.0, 8.0].map(Some));
    assert_eq!(import.graph.edge_spells(1), [TimeSpan::instant(2011.0)]);
}

#[test]
fn a_multigraph_keeps_its_keys() {
    let import = case("edge-column-named-key.csv", "");
    assert_eq!([import.edges(), import.edge("key"), import.edge("length")], ["1-2 2-3 2-3", "0|0|1", "10.5|4.25|6.5"]);
    // networkx passes each attribute to `add_edge` by its title, beside a `key` of its own.
    let gexf = round_trip::written(&import.graph, "gexf", crate::io::TableKind::Nodes);
    assert!(gexf.contains(r#"title="key_2""#) && !gexf.contains(r#"title="key""#));
    assert_eq!(load("a.gexf", gexf).edge("key"), "0|0|1");
}

#[test]
fn a_name_with_spaces_joins_one_with_underscores() {
    let import = case("newick-underscores.nwk newick-underscores.csv", "");
    assert_eq!((import.graph.node_count(), import.graph.edge_count()), (5, 4));
    assert_eq!(import.node("host").trim_matches('|').replace("||", "|"), "oak|birch|elm");
}
