use std::io::Write;
use std::path::Path;

use tempfile::NamedTempFile;

use super::{Player, SIMULATION};
use crate::Progress;
use crate::graph::Graph;

fn following(text: &str) -> (NamedTempFile, Player) {
    let mut file = NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    let mut player = Player::open(file.path(), 0, &[]).unwrap();
    player.catch_up(0.0, usize::MAX).unwrap();
    (file, player)
}

fn simulation(seed: u64, queries: &[(f64, String)], seconds: f64) -> Player {
    let mut player = Player::open(Path::new(SIMULATION), seed, queries).unwrap();
    player.keep_journal().unwrap();
    player.play_to(seconds, &Progress::default()).unwrap();
    player
}

/// Each node with its attributes, then each edge with its own.
fn described(graph: &Graph) -> Vec<String> {
    let values = |table: &crate::graph::Table, row: usize| -> String {
        table.columns().iter().filter_map(|column| Some(format!(" {}={}", column.name(), column.text(row)?))).collect()
    };
    let nodes = (0..graph.node_count()).map(|node| format!("{}{}", graph.id(node), values(graph.node_table(), node)));
    let edges = graph.all_ends().enumerate().map(|(edge, (source, target))| {
        let tie = if graph.edge_is_directed(edge) { ">" } else { "-" };
        format!("{}{tie}{}{}", graph.id(source), graph.id(target), values(graph.edge_table(), edge))
    });
    nodes.chain(edges).collect()
}

#[test]
fn our_events_and_gephis_build_the_same_graph() {
    let ours = r#"{"event":"add_node","id":"a","label":"North","age":3}
{"event":"add_node","id":7,"attributes":{"age":4}}
{"event":"add_edge","source":"a","target":7,"weight":1}
{"event":"add_edge","source":7,"target":"c","directed":true}
{"event":"add_edge","source":"c","target":"d"}
{"event":"add_edge","source":"c","target":"a"}
{"event":"change_edge","source":7,"target":"a","weight":2}
{"event":"change_node","id":"a","label":null}
{"event":"remove_edge","source":"a","target":"c"}
{"event":"remove_node","id":"d"}
"#;
    let gephis = [
        r#"{"an":{"a":{"label":"North","age":3},"7":{"age":4}}}"#,
        r#"{"ae":{"e":{"source":"a","target":"7","directed":false,"weight":1}}}"#,
        r#"{"ae":{"f":{"source":"7","target":"c"},"g":{"source":"c","target":"d","directed":false}}}"#,
        r#"{"ae":{"h":{"source":"c","target":"a"}},"id":"event 4","t":4}"#,
        r#"{"ce":{"e":{"weight":2}},"cn":{"a":{"label":null}}}"#,
        r#"{"de":{"h":{}}}"#,
        r#"{"dn":{"d":{}}}"#,
        "",
    ];
    for text in [ours, &gephis.join("\r"), &gephis.join("\r\n")] {
        let (_file, player) = following(text);
        let expected = ["a age=3 messages=0", "7 age=4 messages=0", "c messages=0", "a-7 weight=2", "7>c"];
        assert_eq!(described(&player.snapshot()), expected);
        assert_eq!((player.tally().events, player.tally().skipped), (10, 0));
    }
}

#[test]
fn gephis_filters_choose_what_is_changed_or_removed_and_a_saved_stream_replays_that() {
    let start = r#"{"cg":{"title":"Calls"},"t":"0"}
{"an":{"a":{"team":1},"b":{"team":"1"},"c":{"team":2},"filter":{}}}
{"ae":{"e":{"source":"a","target":"b","kind":"old"},"f":{"source":"b","target":"c","directed":"FALSE"}}}
{"event":"add_edge","source":"c","target":"b"}
{"dn":{"filter":{}}}
"#;
    let by_team = r#"{"NodeAttribute":{"attribute":"team","value":1}}"#;
    for (line, expected) in [
        (r#"{"dn":{"filter":"ALL"}}"#.to_owned(), ""),
        (r#"{"de":{"filter":"all"}}"#.to_owned(), "a team=1|b team=1|c team=2"),
        (format!(r#"{{"dn":{{"filter":{by_team}}}}}"#), "c team=2"),
        (
            format!(
                r#"{{"cn":{{"filter":{by_team},"attributes":{{"team":3}}}},"ce":{{"filter":"ALL","attributes":{{"kind":"new"}}}}}}"#
            ),
            "a team=3|b team=3|c team=2|a>b kind=new|b-c kind=new|c-b kind=new",
        ),
        (
            r#"{"de":{"filter":{"EdgeAttribute":{"attribute":"kind","value":"old"}},"attributes":{}}}"#.to_owned(),
            "a team=1|b team=1|c team=2|b-c|c-b",
        ),
    ] {
        let (file, _) = following(&format!("{start}{line}\n"));
        let mut player = Player::open(file.path(), 0, &[]).unwrap();
        player.keep_journal().unwrap();
        player.catch_up(0.0, usize::MAX).unwrap();
        let saved = NamedTempFile::new().unwrap();
        player.save(saved.path()).unwrap();
        for player in [following(&std::fs::read_to_string(saved.path()).unwrap()).1, player] {
            assert_eq!(described(&player.snapshot()).join("|").replace(" messages=0", ""), expected, "{line}");
            assert_eq!(player.tally().skipped, 0, "{:?}", player.tally().faults);
        }
    }
    let (_file, player) = following(&format!("{start}{}\n", r#"{"dn":{"filter":"SOME"}}"#));
    assert_eq!((player.snapshot().node_count(), player.tally().skipped), (3, 1));
}

#[test]
fn a_bad_line_is_reported_with_its_number_and_skipped() {
    let lines = [
        r#"{"event":"add_node","id":"a"}"#,
        r#"{"event":"add_node",,}"#,
        "",
        r#"{"event":"add_nod","id":"b"}"#,
        r#"{"event":"message","source":"nobody"}"#,
        r#"[1]"#,
        r#"{"event":"add_node","id":"z","time":"soon"}"#,
        r#"{"event":"add_node","id":"c"}"#,
        "",
    ];
    let (_file, player) = following(&lines.join("\r\n"));
    let faults = &player.tally().faults;
    assert_eq!(faults.iter().filter_map(|fault| fault.line()).collect::<Vec<_>>(), [2, 4, 5, 6, 7]);
    assert!(faults[1].to_string().contains("did you mean `add_node`"));
    assert_eq!(player.snapshot().node_count(), 2);
}

#[test]
fn a_half_written_line_waits_for_its_end() {
    let (mut file, mut player) = following("");
    let line = "{\"event\":\"add_node\",\"id\":\"Noël\"}\r\n".as_bytes();
    for (index, byte) in line.iter().enumerate() {
        file.write_all(&[*byte]).unwrap();
        player.catch_up(0.1, usize::MAX).unwrap();
        assert_eq!((player.tally().events, player.tally().skipped), (u64::from(index + 2 >= line.len()), 0));
    }
    assert_eq!(player.snapshot().id(0), "Noël");
    file.as_file().set_len(0).unwrap();
    assert!(player.is_stale());
}

#[test]
fn a_whole_file_needs_no_last_line_end_and_plays_by_its_times() {
    let text = r#"{"event":"add_node","id":"a","time":"2024-01-01T00:00:00Z"}
{"event":"add_node","id":"b","time":"2024-01-01T00:00:05Z"}"#;
    let (file, _) = following(text);
    let (mut player, progress) = (Player::open(file.path(), 0, &[]).unwrap(), Progress::default());
    player.wait_for_end(&progress).unwrap();
    player.play_to(4.9, &progress).unwrap();
    assert_eq!(player.tally().events, 1);
    player.play_to(f64::INFINITY, &progress).unwrap();
    assert_eq!((player.tally().events, player.now()), (2, 5.0));
}

#[test]
fn messages_are_counted_and_only_the_latest_trace_marks_its_senders() {
    let (_file, player) = following(
        r#"{"event":"add_edge","source":"a","target":"b"}
{"event":"add_edge","source":"b","target":"c"}
{"event":"message","source":"c","target":"b","kind":"ping","trace":"old"}
{"event":"message","source":"a","target":"b","kind":"query","text":"jazz","trace":"new"}
{"event":"message","source":"b","target":"c","kind":"query","text":"jazz","trace":"new"}
{"event":"message","source":"c","target":"b","kind":"ping","trace":"old"}
"#,
    );
    let graph = player.snapshot();
    let traffic = graph.traffic().unwrap();
    assert_eq!(traffic.traced, ["a", "b"]);
    assert_eq!(described(&graph)[2], "c messages=2 ping_messages=2 query_messages=0");
    assert_eq!((traffic.pulses.len(), traffic.speeches.len()), (4, 1));
}

#[test]
fn the_history_stops_growing() {
    let size_after = |rounds: usize| {
        let round = |round: usize| {
            format!(
                r#"{{"event":"add_edge","source":"hub","target":"n{round:05}"}}
{{"event":"message","source":"n{round:05}","target":"hub","text":"t{round:05}","trace":"t{round:05}"}}
{{"event":"remove_node","id":"n{round:05}"}}
bad
"#
            )
        };
        let (_file, player) = following(&(0..rounds).map(round).collect::<String>());
        format!("{:?}{:?}", player.graph, player.tally().faults.len()).replace(char::is_numeric, "").len()
    };
    assert_eq!(size_after(1500), size_after(3000));
}

#[test]
fn the_simulation_depends_on_its_seed_alone_and_a_saved_stream_replays_it() {
    let folder = tempfile::tempdir().unwrap();
    let (path, queries) = (folder.path().join("saved.jsonl"), [(2.0, "host 3".to_owned())]);
    let mut player = simulation(1, &queries, 12.0);
    player.save(&path).unwrap();
    let graph = player.snapshot();
    let traffic = graph.traffic().unwrap();
    assert!(traffic.is_simulated && traffic.traced.contains(&"host 3".to_owned()) && traffic.traced.len() > 5);
    assert_ne!(described(&simulation(2, &queries, 12.0).snapshot()), described(&graph));
    let untraced = simulation(1, &[], 12.0).snapshot();
    assert!(untraced.all_ends().eq(graph.all_ends()) && untraced.traffic().unwrap().traced.is_empty());

    let mut replay = Player::open(&path, 0, &[]).unwrap();
    replay.play_to(12.0, &Progress::default()).unwrap();
    assert_eq!(described(&replay.snapshot()), described(&graph));
    assert_eq!(replay.snapshot().traffic(), Some(traffic));
}

#[test]
fn the_simulated_network_stays_in_one_piece() {
    let graph = simulation(0, &[], 200.0).snapshot();
    assert!((100..=190).contains(&graph.node_count()));
    assert_eq!(graph.ego(0, usize::MAX).len(), graph.node_count());
}
