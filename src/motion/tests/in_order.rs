//! Marks that pair up as they lie, and anchors that have a depth.

use proptest::prelude::*;

use super::*;

fn discs(graph: &Arc<Graph>, rows: &[usize], color: Color) -> Frame {
    let mut frame =
        frame(graph, (0..graph.node_count()).map(|row| (row, Mark::disc(Vec2::splat(row as f32), 3.0, color))));
    frame.nodes = rows.iter().map(|&row| frame.nodes[row].clone()).collect();
    frame
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_row_at_both_ends_is_never_seen_to_come_or_go(
        rows in prop::array::uniform2(prop::collection::vec(0..4usize, 0..6)),
    ) {
        let graph = graph(&["a", "b", "c", "d"], &[]);
        let [from, to] = [(&rows[0], RED), (&rows[1], Color::hex(0x0000ff))].map(|(rows, color)| Arc::new(discs(&graph, rows, color)));
        let mut visits = [0; 4];
        Morph::between(from, to, Pairing::default(), Timing::default()).visit(DrawGroup::Nodes, |from, to, _| {
            visits[to.row()] += 1;
            let is_there = [from, to].map(|mark| mark.paint.fill.alpha() > 0.0);
            assert_eq!((from.row(), is_there), (to.row(), rows.each_ref().map(|rows| rows.contains(&to.row()))));
        });
        let most = |row| rows.iter().map(|rows| rows.iter().filter(|&&other| other == row).count()).max().unwrap();
        prop_assert_eq!(visits, [0, 1, 2, 3].map(most));
    }
}

struct Stairs;

impl crate::view::View for Stairs {
    fn name(&self) -> &'static str {
        "stairs"
    }

    fn help(&self) -> &'static str {
        "Later nodes lie further back."
    }

    fn draw(&self, context: &crate::view::Context, frame: &mut Frame) -> crate::Result<()> {
        for node in 0..context.graph.node_count() {
            frame.node(node, Mark::disc(Vec2::splat(node as f32), 9.0, RED));
            frame.set_depth(node, 10.0 * node as f32);
        }
        (0..context.graph.edge_count()).for_each(|edge| frame.edge(edge, Mark::link(Link::straight(1.0), RED)));
        Ok(())
    }
}

#[test]
fn nearer_nodes_cover_further_ones_and_a_morph_blends_their_depths() {
    let graph = graph(&["a", "b", "c"], &[(0, 1), (1, 2)]);
    let deep = Request::new(&graph, &Settings::default(), SIZE).frame(&Stairs).unwrap();
    let rows = |marks: &[Mark]| marks.iter().map(Mark::row).collect::<Vec<_>>();
    assert_eq!((rows(&deep.nodes), rows(&deep.edges)), (vec![2, 1, 0], vec![1, 0]));
    let flat = discs(&super::graph(&["c", "b"], &[]), &[0, 1], RED);
    let morph = Morph::between(Arc::new(deep), Arc::new(flat), Pairing::default(), Timing::default());
    assert_eq!(morph.frame_at(0.5, vec![Vec2::ZERO; 3]).depths, [10.0, 5.0, 0.0]);
}
