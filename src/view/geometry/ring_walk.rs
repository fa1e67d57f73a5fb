//! Steps from node to node in a picture in rings.

use crate::view::Rings;

/// A direction in a picture in rings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Heading {
    /// To the parent.
    Inward,
    /// To the middle child.
    Outward,
    /// To the next node on the ring.
    Clockwise,
    /// To the one before.
    Anticlockwise,
}

impl Rings {
    /// The node one step from `node`, if there is any. With no node, or one that does not show, the root is left.
    pub fn beside(&self, node: Option<usize>, heading: Heading) -> Option<usize> {
        let root = *self.order.first()?;
        let node = node.map(|node| node as u32).filter(|node| self.order.contains(node)).unwrap_or(root);
        let parent = |node: &u32| self.parents[*node as usize];
        let depth = |node: u32| std::iter::successors(Some(node), parent).count();
        let next = match heading {
            Heading::Inward => parent(&node)?,
            _ if heading == Heading::Outward || node == root => {
                let children: Vec<u32> =
                    self.order.iter().copied().filter(|child| parent(child) == Some(node)).collect();
                *children.get(children.len() / 2)?
            }
            _ => {
                let within = |rings: usize| self.order.partition_point(|&other| depth(other) < rings);
                let ring = &self.order[within(depth(node))..within(depth(node) + 1)];
                let step = if heading == Heading::Clockwise { 1 } else { ring.len() - 1 };
                ring[(ring.iter().position(|&other| other == node)? + step) % ring.len()]
            }
        };
        Some(next as usize)
    }
}
