//! Views: functions from a graph, its settings and a rectangle to marks.
//!
//! No view knows another. Drawing, picking, morphing and export work on the [`Frame`] that a view fills.

mod attributes;
mod built_in;
pub(crate) mod core;
pub(crate) mod geometry;
pub(crate) mod guides;
pub(crate) mod keys;
pub(crate) mod networks;
pub(crate) mod overlays;
pub(crate) mod settings;
mod shared;
mod style;
#[cfg(test)]
mod tests;
pub(crate) mod text;
mod trees;

pub use self::core::camera::Camera;
pub(crate) use self::core::camera::ScaleShift;
pub use self::core::context::{Context, Request};
pub(crate) use self::core::crowd::{CrowdLayer, Crowds, Tier, Tone, ToneCurve};
pub use self::core::frame::Frame;
pub use self::core::frame_parts::Layer;
pub(crate) use self::core::frame_parts::{Guide, Handle, MotionHints, Rings};
pub(crate) use self::core::link::Link;
pub use self::core::mark::Mark;
pub(crate) use self::core::mark::{MarkKind, Paint, Shape};
pub(crate) use self::core::placement::Placements;
pub(crate) use self::core::registry::{ChosenLaw, Forces, Scope, Subject};
pub use self::core::registry::{Gesture, View, Views};
pub use geometry::Rect;
pub(crate) use geometry::ring_walk::Heading;
pub use glam::Vec2;
pub use guides::axis::{Axis, Side};
pub use guides::brush::Brush;
pub(crate) use guides::brush::Track;
pub use guides::legend::{Legend, Swatch};
pub use guides::scale::{Scale, Spacing};
pub(crate) use overlays::highlight::{FEW_SELECTED, Highlight, Highlighted, Selection, SelectionStyle};
pub use settings::{Changes, Setting, SettingKind, Settings, Value};
pub use style::Style;
pub use style::color::Color;
pub(crate) use style::short_number;
pub use style::theme::Theme;
pub use text::Text;
pub use text::labels::Label;
