//! What the window and the commands ask of a running layout, on either back end.

use std::sync::Arc;

use glam::Vec2;

use super::Model;
use crate::Result;

/// A running layout. The same calls in the same order give the same positions.
pub(crate) trait Solver: Send + Sync {
    /// Advances one step; does nothing once settled.
    fn step(&mut self) -> Result<()>;

    /// How far the layout has settled, from 0 to 1. At 1 it has stopped.
    fn settled(&self) -> f32;

    /// Every node's position after all steps so far. A GPU back end waits for its device.
    fn positions(&mut self) -> Result<&[Vec2]>;

    /// Changes the forces on the same nodes, and wakes the layout where it stands.
    fn set_model(&mut self, model: Arc<Model>) -> Result<()>;

    /// Holds exactly these nodes at these positions, and wakes the layout gently.
    fn set_pins(&mut self, pins: &[(usize, Vec2)]) -> Result<()>;
}
