use crate::io::{sample, samples};

#[test]
fn every_sample_builds_the_same_twice() {
    for name in samples().iter().map(|sample| sample.name).chain(["scale-free-0", "scale-free-50", "grid-0", "grid-10"])
    {
        let (first, second) = (sample(name).unwrap(), sample(name).unwrap());
        assert!(first.all_ends().eq(second.all_ends()), "{name}");
        assert!(first.node_table().columns().iter().all(|column| column.rows() == first.node_count()), "{name}");
        assert!(first.edge_table().columns().iter().all(|column| column.rows() == first.edge_count()), "{name}");
    }
    assert!(sample("florentin").unwrap_err().to_string().contains("`florentine`"));
}

/// igraph gives the same figure for these marriages.
#[test]
fn the_medici_lie_between_the_other_families() {
    let graph = sample("florentine").unwrap();
    let kinds = graph.edge_attribute("type").unwrap();
    let marriages: Vec<_> = (0..graph.edge_count()).filter(|&edge| kinds.text(edge).unwrap() == "marriage").collect();
    assert_eq!((graph.node_count(), graph.edge_count(), marriages.len()), (16, 35, 20));
    let married = graph.subgraph(&(0..16).collect::<Vec<_>>(), &marriages);
    let medici = married.node_attribute("betweenness").unwrap().number(married.row("Medici").unwrap()).unwrap();
    assert!((medici - 47.5).abs() < 1e-9);
}

#[test]
fn the_planted_groups_can_be_found() {
    let graph = sample("communities").unwrap();
    let [planted, found, component] =
        ["group", "community", "component"].map(|name| graph.node_attribute(name).unwrap());
    let agree =
        graph.all_ends().filter(|&(a, b)| (planted.text(a) == planted.text(b)) == (found.text(a) == found.text(b)));
    assert!(agree.count() * 10 > graph.edge_count() * 9);
    assert_eq!(component.range(), Some((0.0, 0.0)));
}

#[test]
fn sized_samples_have_their_size() {
    let counts = |name| sample(name).map(|graph| (graph.node_count(), graph.edge_count())).unwrap();
    assert_eq!([counts("scale-free-1000"), counts("grid-100")], [(1000, 2994), (100, 180)]);
    assert!(sample("grid-99999999999").is_err());
}
