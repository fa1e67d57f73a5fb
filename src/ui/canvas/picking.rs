//! Finds the node and the edge under the pointer. That takes a scan, so the answer is kept while it holds.

use bevy::prelude::Resource;
use bevy_egui::egui;

use super::pane_on_screen::PaneOnScreen;
use crate::world::Simulation;

/// While a layout with more edges than this is running, its edges are not picked: each frame would scan them anew.
const MOST_MOVING_EDGES: usize = 20_000;

/// Rows of the frame's graph. Where there are both, the edge is what the pointer means.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Hit {
    pub node: Option<usize>,
    pub edge: Option<usize>,
}

/// All that a hit depends on.
#[derive(Clone, Copy, PartialEq)]
struct Request {
    pane: usize,
    /// From the pane's corner.
    pointer: glam::Vec2,
    picture_version: u32,
    wants_edges: bool,
}

/// The last hit.
#[derive(Resource, Default)]
pub(crate) struct Picker {
    request: Option<Request>,
    hit: Hit,
}

impl Picker {
    pub(super) fn pick(&mut self, pane: &PaneOnScreen, pointer: egui::Pos2, layout: Option<&Simulation>) -> Hit {
        let wants_edges =
            pane.frame.edge_mark_count() <= MOST_MOVING_EDGES || !layout.is_some_and(Simulation::is_running);
        let request =
            Request { pane: pane.index, pointer: pane.on_pane(pointer), picture_version: pane.version, wants_edges };
        if self.request.replace(request) != Some(request) {
            let node = pane.node_at(pointer);
            self.hit = Hit { node, edge: wants_edges.then(|| pane.edge_at(pointer, node.is_some())).flatten() };
        }
        self.hit
    }
}

#[cfg(test)]
mod tests {
    use bevy_egui::egui::Event;

    use super::*;
    use crate::scene::Edit;
    use crate::ui::HeadlessWindow;
    use crate::view::Camera;
    use crate::world::Command;

    const MIDDLE: egui::Pos2 = egui::pos2(700.0, 400.0);

    /// Whether `change` has the pointer's place scanned again, which overwrites a hit that no scan would give.
    fn scans_after(window: &mut HeadlessWindow, change: impl FnOnce(&mut HeadlessWindow)) -> bool {
        let planted = Hit { node: Some(0), edge: Some(0) };
        window.app.world_mut().resource_mut::<Picker>().hit = planted;
        change(window);
        window.come_to_rest();
        window.app.world().resource::<Picker>().hit != planted
    }

    #[test]
    fn marks_are_scanned_only_when_the_pointer_the_picture_or_the_camera_changes() {
        let mut window = HeadlessWindow::of("sample:florentine");
        window.hover(MIDDLE);
        assert!(!scans_after(&mut window, |_| {}));
        assert!(scans_after(&mut window, |window| window.hover(MIDDLE + egui::Vec2::X)));
        for edit in [Edit::Camera(Camera { zoom: 2.0, ..Camera::default() }), Edit::View("radial".into())] {
            assert!(scans_after(&mut window, |window| window.obey(Command::edit(0, edit))));
            assert!(!scans_after(&mut window, |_| {}));
        }
    }

    #[test]
    fn the_edges_of_a_large_layout_are_picked_only_while_it_stands_still() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("dense.csv");
        let edges: String = (0..=MOST_MOVING_EDGES).map(|edge| format!("a{},b{}\n", edge % 150, edge / 150)).collect();
        std::fs::write(&path, format!("source,target\n{edges}")).unwrap();
        let mut window = HeadlessWindow::new(Default::default());
        let scene = crate::scene::Scene { data: vec![crate::scene::Source::new(path)], ..Default::default() };
        window.app.world_mut().write_message(Command::Open(Box::new(scene), None));
        let request = |window: &HeadlessWindow| window.app.world().resource::<Picker>().request;
        window.run_until(|window| {
            window.frame(vec![Event::PointerMoved(MIDDLE)]);
            request(window).is_some_and(|request| !request.wants_edges)
        });
        assert_eq!(window.app.world().resource::<Picker>().hit.edge, None);
        window.click("Pause");
        window.hover(MIDDLE);
        assert!(request(&window).unwrap().wants_edges);
    }
}
