//! What several views work out alike. Views use these, never each other.

pub(crate) mod attribute_axes;
pub(crate) mod ego_networks;
pub(crate) mod grouping;
pub(crate) mod hierarchy;
pub(crate) mod items;
pub(crate) mod ordering;
pub(crate) mod orientation;
pub(crate) mod sides;
pub(crate) mod split;
