//! Moves nodes down until the arcs are as short in all as they can be: the layering of Gansner, Koutsofios, North
//! and Vo (1993), found here as the dual of a flow.
//!
//! A node with more arcs below than above gains by sinking, and pushes with that surplus along the arcs that span
//! just one layer. Nodes with more arcs above push back. Whatever a surplus reaches without being met sinks.

/// The search stops after looking at about so many arcs; the layers are valid at every step.
const MOST_VISITS: usize = 40_000_000;

/// Every arc leads to a later one of the `layers`, before and after.
pub(super) fn shorten(layers: &mut [usize], arcs: &[[usize; 2]]) {
    let mut pushes = Pushes::new(layers.len(), arcs);
    for _ in 0..MOST_VISITS / (layers.len() + 2 * arcs.len()).max(1) {
        let reached = pushes.spread(layers);
        if pushes.settle(&reached) {
            continue;
        }
        let leaving = arcs.iter().filter(|&&[upper, lower]| pushes.is_reached(upper) && !pushes.is_reached(lower));
        let Some(slack) = leaving.map(|&[upper, lower]| layers[lower] - layers[upper] - 1).min() else { return };
        reached.into_iter().for_each(|node| layers[node] += slack);
    }
}

/// How the search came to a node.
#[derive(Clone, Copy, PartialEq)]
enum Way {
    Unreached,
    Start,
    /// By this arc, from the one of its ends that has this index.
    By(usize, usize),
}

struct Pushes<'a> {
    arcs: &'a [[usize; 2]],
    /// For each node, its arcs with the index of its own end.
    touching: Vec<Vec<(usize, usize)>>,
    /// What each node has left to push with; negative if it can still push back.
    surpluses: Vec<isize>,
    /// The push that each arc carries.
    carried: Vec<isize>,
    ways: Vec<Way>,
}

impl<'a> Pushes<'a> {
    fn new(count: usize, arcs: &'a [[usize; 2]]) -> Self {
        let (mut touching, mut surpluses) = (vec![Vec::new(); count], vec![0; count]);
        for (arc, ends) in arcs.iter().enumerate() {
            for (end, sign) in [(0, 1), (1, -1)] {
                touching[ends[end]].push((arc, end));
                surpluses[ends[end]] += sign;
            }
        }
        Self { arcs, touching, surpluses, carried: vec![0; arcs.len()], ways: vec![Way::Unreached; count] }
    }

    fn is_reached(&self, node: usize) -> bool {
        self.ways[node] != Way::Unreached
    }

    /// The nodes that a surplus reaches, breadth first: down arcs that cannot shrink, and up those that carry a push.
    fn spread(&mut self, layers: &[usize]) -> Vec<usize> {
        let mut reached: Vec<usize> = (0..layers.len()).filter(|&node| self.surpluses[node] > 0).collect();
        self.ways.fill(Way::Unreached);
        reached.iter().for_each(|&node| self.ways[node] = Way::Start);
        let mut done = 0;
        while let Some(&node) = reached.get(done) {
            for &(arc, end) in &self.touching[node] {
                let next = self.arcs[arc][1 - end];
                let is_open = if end == 0 { layers[next] == layers[node] + 1 } else { self.carried[arc] > 0 };
                if is_open && self.ways[next] == Way::Unreached {
                    self.ways[next] = Way::By(arc, end);
                    reached.push(next);
                }
            }
            done += 1;
        }
        reached
    }

    /// Sends surpluses along the ways found to the `reached` nodes that push back. Tells whether there were any.
    fn settle(&mut self, reached: &[usize]) -> bool {
        // What each node can take, with all that was reached through it.
        let mut wanted: Vec<isize> = self.surpluses.iter().map(|surplus| (-surplus).max(0)).collect();
        for &node in reached.iter().rev() {
            if let Way::By(arc, end) = self.ways[node] {
                wanted[node] = if end == 0 { wanted[node] } else { wanted[node].min(self.carried[arc]) };
                wanted[self.arcs[arc][end]] += wanted[node];
            }
        }
        let mut has_sent = false;
        for &node in reached {
            if let Way::By(arc, end) = self.ways[node] {
                let before = self.arcs[arc][end];
                let sent = wanted[node].min(self.surpluses[before].max(0));
                self.surpluses[before] -= sent;
                self.surpluses[node] += sent;
                self.carried[arc] += if end == 0 { sent } else { -sent };
                has_sent |= sent > 0;
            }
        }
        has_sent
    }
}
