//! Labels that our writers fill in for other programs, and that reading takes out again.

use hashbrown::HashMap;

use crate::io::cells::DeclaredType;
use crate::io::draft::Draft;

/// What a file of ours says where nodes without a label were given their name or id as one.
pub(in crate::io) const FILLED_IN: &str = "labels filled in by Kinegraph";

/// Keeps those of the `labels` that say more than the node's name or id, which must have been read.
pub(super) fn keep_own<'a>(draft: &mut Draft, labels: impl Iterator<Item = (usize, &'a str)>) {
    let columns = ["NAME", "Name", "name"].into_iter().filter_map(|name| draft.nodes.get(name));
    let names: HashMap<usize, &str> = columns.flat_map(|cells| cells.iter()).collect();
    let is_own = |&(row, label): &(usize, &str)| label != names.get(&row).copied().unwrap_or(draft.ids().get(row));
    let own: Vec<_> = labels.filter(is_own).collect();
    drop(names);
    for (row, label) in own {
        draft.nodes.set_declared("label", row, label, DeclaredType::Text);
    }
}
