//! Views: functions from a graph, its settings and a rectangle to marks.
//!
//! No view knows another. Drawing, picking, morphing and export work on the [`Frame`] that a view fills.

mod attribute_axes;
mod axis;
pub(crate) mod brush;
mod bullseye;
mod camera;
mod color;
mod column;
mod context;
mod ego;
mod emphasis;
mod force;
mod frame;
pub(crate) mod geometry;
mod glyph;
mod groups;
mod hull;
mod items;
pub(crate) mod labels;
mod legend;
pub(crate) mod lens;
pub(crate) mod link;
pub(crate) mod mark;
mod parallel;
mod picking;
mod radial;
mod registry;
mod route;
pub(crate) mod sampling;
pub(crate) mod scale;
mod scatter;
mod settings;
mod style;
mod text;
mod theme;
pub(crate) mod typeset;

pub use axis::{Axis, Side};
pub use brush::{Brush, Track};
pub use camera::{Camera, Similitude};
pub use color::Color;
pub use context::{Context, Request};
pub use frame::{Frame, Guide, Handle, Layer, Rings};
pub use geometry::Rect;
pub use items::{Scope, Subject};
pub use labels::Label;
pub use legend::{Legend, Swatch};
pub use link::Link;
pub use mark::{Mark, Paint, Shape};
pub use registry::{Forces, Gesture, View, Views};
pub use scale::{Scale, Spacing};
pub use settings::{Setting, SettingKind, Settings, Value};
pub use style::Style;
pub use text::Text;
pub use theme::Theme;
