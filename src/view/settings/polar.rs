//! The one setting that views declare and transitions read.

use super::Key;

/// Declared by the views whose frames have [`Rings`](crate::view::Rings).
pub(crate) const POLAR: Key<bool> =
    Key::flag("polar", "Move along arcs", true, "Move nodes along arcs when the focus changes, not in straight lines")
        .in_group("Motion");
