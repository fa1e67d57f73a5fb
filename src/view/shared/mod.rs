//! What several views work out alike. Views use these, never each other.

pub(super) mod attribute_axes;
pub(super) mod compared_graphs;
pub(super) mod ego_networks;
pub(super) mod grouping;
pub(super) mod hierarchy;
pub(super) mod matrix_cells;
pub(super) mod ordering;
pub(super) mod orientation;
pub(super) mod partition;
pub(super) mod plot_items;
