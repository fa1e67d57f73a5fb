//! Habits of people and programs that once misled the choice of a reading.

use super::*;

#[track_caller]
fn counts(text: &str) -> (usize, usize) {
    let graph = load("a.csv", text).graph;
    (graph.node_count(), graph.edge_count())
}

fn table(header: &str, rows: usize, row: impl Fn(usize) -> String) -> String {
    std::iter::once(header.to_owned()).chain((0..rows).map(row)).map(|line| line + "\n").collect()
}

#[test]
fn a_message_s_subject_is_not_its_name() {
    let row = |at: usize| {
        format!("{at},About the plan of week {},p{},p{}", "i".repeat(at + 1), at % 7, (at + 1 + at / 7) % 7)
    };
    assert_eq!(counts(&table("id,topic,wrote,got", 30, row)), (7, 30));
}

#[test]
fn numbers_that_fill_their_range_and_never_meet_are_ids() {
    let row = |at: usize| format!("{},{},{}", at + 1, at * 7 % 30 + 1, (at * 7 + 1 + at * at % 29) % 30 + 1);
    assert_eq!(counts(&table("id,mentor,protege", 50, row)), (30, 50));
}

#[test]
fn a_frame_that_was_saved_twice_has_two_indexes() {
    let import = load("a.csv", ",Unnamed: 0,user,friend\n0,0,1,2\n1,1,2,3\n2,2,1,3\n3,3,3,4\n4,4,4,1\n");
    assert_eq!((import.edges().as_str(), import.graph.edge_table().columns().len()), ("1-2 2-3 1-3 3-4 4-1", 0));
}

#[test]
fn a_survey_tool_s_own_columns_come_before_the_names() {
    let names = ["Ash", "Birch", "Cedar", "Elm", "Fir", "Oak"];
    let row = |at: usize| {
        format!("100,{},R_{at}x,{},{},{}", 90 + at * at * 31, names[at], names[(at + 1) % 6], names[(at + 3) % 6])
    };
    assert_eq!(counts(&table("Progress,Duration,Response,Q1,Q2_1,Q2_2", 6, row)), (6, 12));
}

#[test]
fn from_and_to_may_be_when_someone_held_office() {
    assert_eq!(counts("Monarch,From,To\nAsh,1066,1087\nElm,1087,1100\nFir,1100,1135\n"), (3, 0));
    assert_eq!(counts("who,from,to\nAsh,2020-01-05,2021-02-03\nElm,2021-02-03,2022-11-30\n"), (2, 0));
    assert_eq!(counts("from,to\n1066,1087\n1087,1100\n"), (3, 2));
}

#[test]
fn attendance_may_be_in_words_and_under_years() {
    for (above, [yes, no]) in
        [("Mai,Juin,Août", ["oui", "non"]), ("Mon,Tue,Wed", ["P", "A"]), ("2011,2012,2013", ["1", "0"])]
    {
        let text = format!(
            "who,{above}\nAsh,{yes},{no},{yes}\nElm,{no},{yes},{no}\nFir,{yes},{no},{no}\nOak,{no},{no},{yes}\n"
        );
        load("a.csv", &text).assert_warns("--shape matrix");
        let graph = attempt("a.csv", &text, "--shape matrix").unwrap().graph;
        assert_eq!((graph.node_count(), graph.edge_count()), (7, 5), "{above}");
    }
}

#[test]
fn a_bare_matrix_may_have_one_row_more_than_columns() {
    assert_eq!(counts("1,0,1\n0,1,0\n1,1,0\n0,0,1\n"), (7, 6));
}

#[test]
fn columns_that_are_only_numbered_stand_for_the_rows() {
    for above in ["V1,V2,V3,V4", "1,2,3,4"] {
        let import = load("a.csv", format!(",{above}\na,0,1,0,0\nb,0,0,1,1\nc,0,0,0,1\nd,1,0,0,0\n"));
        assert_eq!(import.edges(), "a>b b>c b>d c>d d>a");
    }
}

#[test]
fn a_lone_sign_in_every_line_is_an_arrow() {
    assert_eq!(load("a.txt", "Ann Ash > Eve Elm\nEve Elm > Al Fir\n").edges(), "Ann Ash>Eve Elm Eve Elm>Al Fir");
    assert_eq!(
        load("a.txt", "Ann Ash-Oak - Eve Elm\nEve Elm - Al Fir\n").edges(),
        "Ann Ash-Oak-Eve Elm Eve Elm-Al Fir"
    );
}

#[test]
fn names_between_slashes_are_split() {
    assert_eq!(load("a.csv", "source,target\na,b / c\nb,c\nc,a\n").edges(), "a>b a>c b>c c>a");
}

#[test]
fn numbered_rows_with_few_partners_may_be_nodes_with_their_groups() {
    let text: String = (0..60).map(|node| format!("{node} {}\n", node * 7 % 4)).collect();
    load("a.txt", &text).assert_warns("--shape nodes --id column_1");
    assert_eq!(attempt("a.txt", text, "--shape nodes --id column_1").unwrap().graph.id(0), "0");
}

#[test]
fn an_attendance_sheet_may_have_classes_and_totals() {
    let text = "who,class,Mon,Tue,Wed,Thu,days\nAsh,5a,x,,x,,2\nElm,5b,,x,,,1\nFir,5a,x,x,,x,3\n";
    load("a.csv", text).assert_warns("--shape matrix");
    let import = attempt("a.csv", text, "--shape matrix").unwrap();
    assert_eq!(import.edges(), "Ash-Mon Ash-Wed Elm-Tue Fir-Mon Fir-Tue Fir-Thu");
    assert_eq!([import.node("class"), import.node("days")], ["5a|5b|5a||||", "2|1|3||||"]);
}

#[test]
fn a_survey_may_ask_for_the_name_last() {
    assert_eq!(
        load("a.csv", "Friend 1,Friend 2,Name\nb,c,a\na,d,b\nd,a,c\nc,b,d\n").edges(),
        "a>b a>c b>a b>d c>d c>a d>c d>b"
    );
}

#[test]
fn a_thin_sample_of_a_long_table_tells_as_much() {
    const ROWS: usize = 30_000;
    let other = |at: usize, choice: usize| (at + 1 + (at * 7919 + choice * 10_007) % (ROWS - 1)) % ROWS;
    let survey = |at: usize| format!("{at},{},{}", other(at, 1), other(at, 2));
    assert_eq!(counts(&table("pupil,nom1,nom2", ROWS, survey)), (ROWS, 2 * ROWS));
    let cast =
        |at: usize| (0..=at % 5).map(|place| format!("Actor N{}", 5 * at + place)).collect::<Vec<_>>().join(", ");
    load("a.csv", table("film,cast", ROWS, |at| format!("F{at},\"{}\"", cast(at)))).assert_warns("--link-within cast");
    let shop = |at: usize| format!("R{},T{},S{at}", at / 600, at / 4);
    load("a.csv", table("region,town,shop", ROWS, shop)).assert_warns("--tree-from region,town,shop");
}
