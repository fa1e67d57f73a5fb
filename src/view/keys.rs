//! The keys that code outside the views reads or sets, with the enums of their choices.

pub(crate) use super::guides::legend::LEGEND;
pub(crate) use super::networks::force::settings::{
    DRIVES, GATHER, INTERPOLATION, LAW, MEASURE, SHARED_LAYOUT, STRENGTH, SYMMETRIC, THRESHOLD, TOLERANCE, patch_of,
    range_of,
};
pub(crate) use super::networks::radial::{CLICK, Click, FOCUS};
pub(crate) use super::overlays::groups::{GROUPS, GroupDisplay, OPEN_GROUPS};
pub(crate) use super::overlays::lens::LENS;
pub(crate) use super::overlays::sampling::SAMPLE;
pub(crate) use super::overlays::shortest_path::{PATH_FROM, PATH_TO};
pub(crate) use super::style::force_attributes::{
    ATTRIBUTE, ATTRIBUTES, EXPRESSION, INTERVALS, PATCH_FILE, REPULSION_PATCH, SCALING, TABLE, TRANSFER, TransferKind,
    WGSL, WGSL_FILE, transfer_in_use,
};
pub(crate) use super::style::nodes::{COLOR, SIZE};
pub(crate) use super::style::uncertain::EDGE_PROBABILITY;
pub(crate) use super::text::labels::LABELS;
