//! Which attributes shape the forces. They also colour the nodes, in the force view and in any view that follows it,
//! so the keys that decide them are read here whether the view declares them or not.

use super::first_grouping;
use crate::graph::Graph;
use crate::graph::scaling::Scaling;
use crate::view::Settings;
use crate::view::settings::{Key, choices};

pub(crate) const ATTRIBUTE: Key<String> =
    Key::attribute("attribute", "Shape by", "The attribute that shapes the forces");
pub(crate) const TRANSFER: Key<TransferKind> =
    Key::choice("transfer", "Function", "How the attribute shapes them; auto goes by the other settings");
pub(crate) const SCALING: Key<Scaling> =
    Key::choice("scaling", "Scaling", "How the attribute is spread over 0 to 1").hidden();
pub(crate) const INTERVALS: Key<Vec<String>> =
    Key::texts("intervals", "Intervals", "ranges, differences: spans such as 20..30 or 50.., or category names")
        .hidden();
pub(crate) const EXPRESSION: Key<String> = Key::text(
    "expression",
    "Expression",
    "A formula in a and b, in the attribute's units; true or high means together",
)
.hidden();
pub(crate) const TABLE: Key<Vec<String>> =
    Key::texts("table", "Table", "Entries such as left:right=0.2; unless set, like pairs have 1 and others 0").hidden();
pub(crate) const WGSL: Key<String> =
    Key::text("wgsl", "WGSL", "WGSL that defines affinity, repulsion, stiffness or rest_length").hidden();
pub(crate) const WGSL_FILE: Key<String> =
    Key::text("wgsl_file", "WGSL file", "A file of such WGSL, used instead and read again when it changes").hidden();
pub(crate) const REPULSION_PATCH: Key<String> =
    Key::text("repulsion_patch", "Repulsion patch", "G's control points, from 0 to 1, row by row: 0 1 / 1 0").hidden();
pub(crate) const STIFFNESS_PATCH: Key<String> =
    Key::text("stiffness_patch", "Stiffness patch", "Ks's control points").hidden();
pub(crate) const LENGTH_PATCH: Key<String> = Key::text("length_patch", "Length patch", "L's control points").hidden();
pub(crate) const PATCH_FILE: Key<String> =
    Key::text("patch_file", "Patch file", "A RON or XML file of patches, used instead of the patch settings").hidden();
pub(crate) const ATTRIBUTES: Key<Vec<String>> =
    Key::attributes("attributes", "Attributes", "similarity: the attributes to compare; by default the stored numbers");

choices! {
    /// The kind of function that turns attributes into forces.
    pub(crate) enum TransferKind {
        Auto = "auto",
        None = "none",
        ClusterSimilar = "cluster-similar",
        EmphasizeHigh = "emphasize-high",
        Ranges = "ranges",
        Differences = "differences",
        Patch = "patch",
        Expression = "expression",
        Table = "table",
        Wgsl = "wgsl",
        Similarity = "similarity",
    }
}

/// The `transfer` setting, with `auto` decided by the other settings and the graph.
pub(crate) fn transfer_in_use(graph: &Graph, settings: &Settings) -> TransferKind {
    let has_attribute = settings.carried(ATTRIBUTE).is_some();
    let is_drawn = ["x", "y"].iter().all(|name| graph.node_table().get(name).is_some());
    match written_transfer(settings) {
        Some(kind) => kind,
        // With no edges, only the attributes can say where a node belongs.
        None if graph.edge_count() == 0 && (has_attribute || !is_drawn) => TransferKind::Similarity,
        None if has_attribute => TransferKind::ClusterSimilar,
        None => TransferKind::None,
    }
}

/// The `transfer` setting or, if that is `auto`, the kind of function that another setting spells out.
pub(crate) fn written_transfer(settings: &Settings) -> Option<TransferKind> {
    let any_given = |keys: &[Key<String>]| keys.iter().any(|&key| settings.carried(key).is_some());
    Some(match settings.carried(TRANSFER) {
        _ if !settings.has(TRANSFER) => TransferKind::None,
        TransferKind::Auto if any_given(&[EXPRESSION]) => TransferKind::Expression,
        TransferKind::Auto if any_given(&[WGSL, WGSL_FILE]) => TransferKind::Wgsl,
        TransferKind::Auto if any_given(&[PATCH_FILE, REPULSION_PATCH, STIFFNESS_PATCH, LENGTH_PATCH]) => {
            TransferKind::Patch
        }
        TransferKind::Auto if !settings.carried(TABLE).is_empty() => TransferKind::Table,
        TransferKind::Auto if !settings.carried(INTERVALS).is_empty() => TransferKind::Ranges,
        TransferKind::Auto => return None,
        chosen => chosen,
    })
}

/// The one attribute that shapes the forces: the chosen one, or one that suits the function.
pub(crate) fn shaping_attribute(graph: &Graph, settings: &Settings) -> Option<String> {
    let kind = transfer_in_use(graph, settings);
    let compared = if kind == TransferKind::Similarity { settings.carried(ATTRIBUTES) } else { Vec::new() };
    match (&compared[..], settings.carried(ATTRIBUTE), kind) {
        (&[only], ..) => Some(only.into()),
        ([_, ..], ..) => None,
        (_, Some(chosen), _) => Some(chosen.into()),
        (.., TransferKind::None | TransferKind::Similarity) => None,
        (.., TransferKind::EmphasizeHigh) => Some("betweenness".into()),
        _ => Some(first_grouping(graph).map_or("community".into(), |column| column.name().into())),
    }
}

/// The scaling that the forces give their attribute.
pub(crate) fn shaping_scaling(settings: &Settings) -> Scaling {
    match (written_transfer(settings), settings.carried(SCALING)) {
        (Some(TransferKind::Table), _) => Scaling::Categories,
        // Spreading a skewed attribute out would hide how far its highest values stand above the rest.
        (Some(TransferKind::EmphasizeHigh), Scaling::Auto) => Scaling::Linear,
        (_, chosen) => chosen,
    }
}

/// The node attributes that the forces depend on.
pub(crate) fn compared_attributes(graph: &Graph, settings: &Settings) -> Vec<String> {
    if transfer_in_use(graph, settings) == TransferKind::None {
        return Vec::new();
    } else if let Some(only) = shaping_attribute(graph, settings) {
        return vec![only];
    }
    match settings.carried(ATTRIBUTES) {
        chosen if chosen.is_empty() => crate::force::transfer::default_attributes(graph),
        chosen => chosen.into_iter().map(str::to_owned).collect(),
    }
}
