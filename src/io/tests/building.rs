//! Networks that are built from a table, and merged.

use super::*;
use crate::graph::TimeSpan;
use crate::io::Guesses;

#[track_caller]
fn built(content: &str, flags: &str) -> Import {
    attempt("a.csv", content, flags).unwrap()
}

#[test]
fn names_are_found_however_they_are_separated() {
    let cells = [
        ("Ash, A.; Elm, E.; et al.", "Ash, A.-Elm, E."),
        ("Ash A., Elm E.", "Ash A.-Elm E."),
        ("Ash, A., Elm, E.-J.", "Ash, A.-Elm, E.-J."),
        ("Ash, Ann and Elm, Eve", "Ash, Ann-Elm, Eve"),
        ("Ash | Elm |", "Ash-Elm"),
        ("['Ash, Ann', 'Elm']", "Ash, Ann-Elm"),
        ("Ash\nElm", "Ash-Elm"),
        ("山田、佐藤", "山田-佐藤"),
        ("#ash #elm", "#ash-#elm"),
        ("Ash; Elm; Ash", "Ash-Elm"),
    ];
    for (cell, edge) in cells {
        assert_eq!(built(&format!("n,who\n1,\"{cell}\"\n"), "--link-within who").edges(), edge);
    }
    assert_eq!(built("n,who\n1,a;b~c\n", "--link-within who --separator ~").edges(), "a;b-c");
    assert_eq!(built("who\nAnn Ash; Eve Elm\nEve Elm; Al Fir\n", "--link-within who").ids(), "Ann Ash Eve Elm Al Fir");
}

#[test]
fn links_are_weighted_by_how_often_and_keep_their_years() {
    let import = built("who,year,cited\na;b;c,2001,5\nb;a,2003,2\nd,2004,1\n", "--link-within who");
    assert_eq!([import.ids(), import.edges(), import.edge("weight")], ["a b c d", "a-b a-c b-c", "2|1|1"]);
    assert_eq!(import.graph.edge_spells(0), [2001.0, 2003.0].map(TimeSpan::instant));
    assert_eq!(built("who,cited\na;b;c,5\nb;a,2\n", "--link-within who --weight cited").edge("weight"), "7|5|5");
}

#[test]
fn rows_or_columns_may_make_the_groups() {
    let long = built("paper,who\np,\"Ash, A\"\nq,b\np,b\nq,\"Ash, A\"\nq,c\n", "--link-within who --group-by paper");
    assert_eq!([long.edges(), long.edge("weight")], ["Ash, A-b Ash, A-c b-c", "2|1|1"]);
    assert_eq!(built("n,x,y,z\n1,a,b,c\n2,c,d,\n", "--link-within x,y,z").edges(), "a-b a-c b-c c-d");
}

#[test]
fn web_of_science_is_read_in_both_its_forms() {
    let tagged = "\u{feff}FN Clarivate Analytics Web of Science\nVR 1.0\nPT J\nAU Ash, A\n   Elm, E\nTI On roots,\n   again\n\
                  PY 2019\nER\n\nPT J\nAU Elm, E\n   Fir, F\nTI On bark\nPY 2020\nER\n\nEF";
    let tabbed =
        "PT\tAU\tBA\tTI\tPY\nJ\tAsh, A; Elm, E\t\tOn roots, again\t2019\t\nJ\tElm, E; Fir, F\t\tOn bark\t2020\t\n";
    for text in [tagged, tabbed] {
        let import = load("savedrecs.txt", text);
        assert_eq!([import.edges(), import.edge("year")], ["Ash, A-Elm, E Elm, E-Fir, F", "2019|2020"]);
    }
}

#[test]
fn scopus_is_read_with_either_separator() {
    for mark in [", ", "; "] {
        let text = "Authors,Author(s) ID,Title,Year,Page start,Page end,Source,EID\n\
                    \"Ash A.~Elm E.\",1;2;,On roots,2019,1,9,Scopus,2-s2.0-1\n\
                    [No author name available],,Errata,2019,9,10,Scopus,2-s2.0-2\n\
                    \"Fir F.~Oak O.\",3;4;,On bark,2020,10,20,Scopus,2-s2.0-3\n";
        let import = load("scopus.csv", text.replace('~', mark));
        assert_eq!([import.ids(), import.edges()], ["Ash A. Elm E. Fir F. Oak O.", "Ash A.-Elm E. Fir F.-Oak O."]);
    }
}

#[test]
fn a_frame_from_r_is_nodes_however_narrow() {
    for text in [",speed\n1,850\n2,740\n3,900\n", ",1940,1945\nfood,22.2,44.5\nrent,10.5,15.5\nbooks,3.5,5.7\n"] {
        let graph = load("a.csv", text).graph;
        assert_eq!((graph.node_count(), graph.edge_count()), (3, 0), "{text}");
    }
}

#[test]
fn too_many_pairs_are_refused_before_they_are_made() {
    let names = (0..15_000).map(|number| format!("n{number}")).collect::<Vec<_>>();
    let (cell, rows) = (names.join(";"), names.join(",p\n"));
    let tables = [
        (format!("n,who\n1,a;b\n2,{cell}\n"), "--link-within who", "a.csv:3: "),
        (format!("who,paper\n{rows},p\n"), "--link-within who --group-by paper", "a.csv:2: "),
        (format!("source,target\n{cell},{cell}\n"), "--split-cells source,target --delimiter ,", "a.csv:2: "),
    ];
    for (text, flags, place) in tables {
        let message = refusal("a.csv", text, flags);
        assert!(message.starts_with(place) && message.contains("limit of 100000000 edges"), "{message}");
    }
}

#[test]
fn other_cells_describe_the_edges_unless_each_row_is_a_node() {
    let mail = built("by,to,size\na,b;c,5\na,d,7\n", "--source by --target to --split-cells to");
    assert_eq!([mail.edges(), mail.edge("size")], ["a-b a-c a-d", "5|5|7"]);
    for flags in ["--split-cells knows", "--id who --split-cells knows", ""] {
        let people = built("who,age,knows\na,30,b;c\nb,40,\nc,50,a\n", flags);
        assert_eq!([people.edges(), people.node("age")], ["a>b a>c c>a", "30|40|50"]);
    }
    let wide = built("who,\"x, y\",z\na,b,c\nb,,\n", "--source who --target 2,z");
    assert_eq!([wide.edges(), wide.edge("column")], ["a>b a>c", "x, y|z"]);
    assert!(refusal("a.csv", "a,b,c\n1,2,3\n", "--source a --target b --split-cells c").contains("neither"));
    assert!(refusal("a.csv", "who,n\na;b,1\n", "--link-within woh").contains("did you mean `who`"));
}

#[test]
fn a_comma_in_a_name_splits_nothing() {
    let import = load("a.csv", "source,target\n\"Ash, Ann\",\"Elm, Eve\"\n\"Elm, Eve\",\"Ash, Al\"\n");
    assert_eq!((import.graph.node_count(), import.report.warnings()), (3, vec![]));
    load("a.csv", "source,target\na,x;y\nb,z\n").assert_warns("--split-cells target");
}

#[test]
fn paths_make_trees() {
    for mark in ["/", ".", "\\", " > ", "::"] {
        let text = "path,size\ntop,\ntop~a~x,1\ntop~a~y,2\ntop~b,3\n".replace('~', mark);
        load("a.csv", &text).assert_warns("--tree-from path");
        let import = built(&text, "--tree-from path");
        assert_eq!([import.node("label"), import.node("size")], ["top|a|x|y|b", "||1|2|3"], "{mark}");
        assert_eq!(import.graph.parents().unwrap(), [None, Some(0), Some(1), Some(1), Some(0)]);
    }
    assert_eq!(built("file,size\n/src/a.rs,1\n/src/b.rs,2\n", "--tree-from file").ids(), "src src/a.rs src/b.rs");
}

#[test]
fn levels_may_repeat_be_left_blank_or_stop_early() {
    let import = built("l1,l2,n,note\nx,s,1,p\n,t,2,q\ny,s,3,r\ny,s,4,t\ny,,5,u\n", "--tree-from l1,l2");
    assert_eq!([import.ids(), import.node("n"), import.node("note")], ["a x x/s x/t y y/s", "||1|2|5|7", "||p|q|u|"]);
    assert_eq!(built("l1,l2,n\nx,y,1\nx/y,,2\n", "--tree-from l1,l2").graph.node_count(), 4);
}

#[test]
fn repeated_edges_merge_by_each_rule() {
    let text = "source,target,weight,kind,layer\na,b,1,x,1\nb,c,5,y,1\na,b,6,x,2\na,b,2,x,1\n";
    for (rule, weights) in [("sum", "9|5"), ("mean", "3|5"), ("min", "1|5"), ("max", "6|5"), ("first", "1|5")] {
        let import = built(text, &format!("--merge-edges {rule}"));
        assert_eq!([import.edges(), import.edge("weight"), import.edge("merged")], ["a-b b-c", weights, "3|1"]);
        assert_eq!([import.edge("kind"), import.edge("layer")], ["x|y", if rule == "first" { "1|1" } else { "|1" }]);
    }
    let both_ways = "source,target\na,b\nb,a\na,b\n";
    assert_eq!(built(both_ways, "--merge-edges sum").edge("weight"), "2|1");
    assert_eq!(built(both_ways, "--merge-edges sum --direction undirected").edge("weight"), "3");
    assert!(load("a.csv", "source,target,weight\na,b,1\nb,a,2\n").report.warnings().is_empty());
    let sample = read(&["sample:florentine".into()], &options("--merge-edges sum"), &Progress::default()).unwrap();
    assert_eq!(sample.graph.edge_count(), 27);
}

#[test]
fn a_merged_edge_exists_whenever_one_of_its_edges_does() {
    let import = built("source,target,start,end\na,b,5,6\nb,a,1,2\nb,c,1,2\nb,c,,\n", "--merge-edges sum");
    assert_eq!(import.graph.edge_spells(0), [TimeSpan { start: 1.0, end: 2.0 }, TimeSpan { start: 5.0, end: 6.0 }]);
    assert_eq!((import.graph.edge_spells(1), import.edge("end").as_str()), (&[][..], "6|2"));
    let changing = "source,target,weight\na,b,\"<[1, 5]; [2, 1]>\"\na,b,\"<[2, 3]>\"\n";
    let graph = built(changing, "--merge-edges sum").graph;
    assert_eq!(
        [1.0, 2.0].map(|time| graph.at_time(time).edge_attribute("weight").unwrap().number(0)),
        [Some(5.0), Some(4.0)]
    );
}

#[test]
fn ids_merge_across_capitals_spaces_forms_and_files() {
    let edges = "source,target\nJose\u{301}  Ash,STRASSE\nｅｌｍ,jose ash\n";
    let files = [("e.csv", edges), ("n.csv", "id,age\nJosé Ash,3\nStraße,4\nElm,5\n")];
    load_together(&files, "").unwrap().assert_warns("--merge-ids");
    let import = load_together(&files, "--merge-ids").unwrap();
    assert_eq!(import.edges(), "José Ash-Straße Elm-jose ash", "an accent is a difference");
    assert_eq!(built("n,who\n1,Ash;ASH;elm\n2,Elm;ash\n", "--link-within who --merge-ids").edge("weight"), "2");
}

#[test]
fn a_word_for_nothing_is_no_node_unless_it_is_like_the_others() {
    assert_eq!(load("a.csv", "from,to\nash,elm\nelm,NA\nfir,NA\n").ids(), "ash elm fir");
    assert_eq!(load("a.csv", "from,to\n1,2\nNaN,3\n").ids(), "1 2 3");
    assert_eq!(load("a.csv", "from,to\nZA,NA\nBW,NA\n").ids(), "ZA NA BW");
    assert_eq!(load("a.csv", "\"from\",\"to\"\n\"ash\",\"NA\"\n\"elm\",NA\n").ids(), "ash NA elm");
    load("a.csv", "from,to\nNA,ash\nash,elm\n").assert_warns("--missing NA");
    assert_eq!(built("from,to\nNA,ash\nash,elm\n", "--missing NA").ids(), "ash elm");
    assert_eq!(built("from,to\nash,NA\n", "--missing=").ids(), "ash NA");
}

#[test]
fn advice_can_be_pasted_into_a_shell() {
    load("a.csv", "id,Who's in $it\n1,a;b\n2,b;c\n").assert_warns(r"--link-within 'Who'\''s in $it'");
}

fn with_guesses(content: &str, guesses: Guesses, flags: &str) -> Import {
    let saved = ReadOptions { guessed: Some(guesses), ..ReadOptions::default() };
    let saved = ron::from_str(&ron::to_string(&saved).unwrap()).unwrap();
    read_bytes(Path::new("a.csv"), content.as_bytes(), &options(flags).over(saved), &Progress::default()).unwrap()
}

#[test]
fn saved_guesses_outlast_new_evidence_but_not_flags_or_their_columns() {
    let saved = load("a.csv", "id,p,q,n\n1,a,b,1\n2,b,c,2\n").report.guesses;
    let grown = "id,p,q,n\n1,a,a,1\n2,b,b,2\n3,c,d,2\n4,d,c,1\n5,e,e,1\n";
    assert_eq!(load("a.csv", grown).edges(), "");
    assert_eq!(with_guesses(grown, saved.clone(), "").edges(), "a-a b-b c-d d-c e-e");
    assert_eq!(with_guesses(grown, saved.clone(), "--shape nodes").ids(), "1 2 3 4 5");
    let renamed = with_guesses("source,target\na,b\n", saved, "");
    assert_eq!(renamed.edges(), "a-b");
    renamed.assert_warns("judged anew");
}

#[test]
fn the_first_release_s_rules_read_as_it_did() {
    let tables = [
        ("id,caller,callee\n1,a,b\n2,b,c\n", "1 2", ""),
        ("\"from\",\"to\"\n\"a\",NA\n", "a NA", "a-NA"),
        ("citing,cited\n1,2.0\n", "1 2.0", "1-2.0"),
        ("Source,Target\na,b;c\nb,c\n", "a b;c b c", "a-b;c b-c"),
        ("A -> B\nB -> C\n", "A -> B", "A--> B-->"),
        ("% bip\n1 1\n1 2\n", "1 2", "1-1 1-2"),
    ];
    for (text, ids, edges) in tables {
        let first = with_guesses(text, Guesses::of_first_release(), "");
        assert_eq!([first.ids(), first.edges()], [ids, edges]);
        assert_eq!(with_guesses(text, first.report.guesses, "").edges(), edges);
    }
}

#[test]
fn other_formats_too_are_read_as_the_first_release_did() {
    let first = |text| with_guesses(text, Guesses::of_first_release(), "");
    assert_eq!([first("((1,2)3,4)5;").ids(), load("a", "((1,2)3,4)5;").ids()], ["#1 #2 1 2 4", "5 3 1 2 4"]);
    assert_eq!(first("<urn:a> <urn:p> <urn:b> .\n").edges(), "<urn:a>-<urn:p>");
}

#[test]
fn a_scene_that_keeps_links_as_nodes_says_so() {
    let saved = load("a.csv", "id,p,q\n1,a,x\n2,b,y\n").report.guesses;
    let mended = with_guesses("id,source,target\n1,a,x\n2,b,y\n", saved, "");
    assert_eq!(mended.edges(), "");
    mended.assert_warns("--source source --target target");
}

#[test]
fn a_weight_can_be_declined() {
    for text in ["source,target,minutes\na,b,3\n", "source,target,value,kind\na,b,3,x\n", "a b 3\nb c 4\n"] {
        let has_weight = |flags| built(text, flags).graph.edge_table().get("weight").is_some();
        assert!(has_weight("") && !has_weight("--weight none"), "{text}");
    }
}

#[test]
fn flags_for_one_sheet_leave_the_others_alone() {
    let book = workbook::workbook(&[("People", "who,age\na,1\nb,2\nc,3"), ("Calls", "p,q,r\na,b,c\nb,c,a")]);
    let import = attempt("a.xlsx", &book, "--source p --target r").unwrap();
    assert_eq!([import.edges(), import.node("age")], ["a-c b-a", "1|2|3"]);
    assert!(refusal("a.xlsx", &book, "--source p --target s").contains("--target column"));
}
