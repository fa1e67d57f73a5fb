//! The settings that every view has besides its own.

use crate::view::guides::legend;
use crate::view::overlays::{crowds, groups, lens, sampling, shortest_path};
use crate::view::text::{group_names, labels};
use crate::view::{Setting, View, style};

impl dyn View {
    /// The view's own settings, then the common ones that it does not declare itself.
    pub fn drawing_settings(&self) -> Vec<Setting> {
        let mut all = self.settings();
        let mut common = [
            style::settings(),
            crowds::settings(),
            labels::settings(),
            group_names::settings(),
            groups::settings(),
            shortest_path::settings(),
            legend::settings(),
            sampling::settings(),
            lens::settings(),
        ]
        .concat();
        // One that is declared again under the same heading keeps its place there.
        for setting in &mut common {
            if let Some(index) = all.iter().position(|own| (own.name, own.group) == (setting.name, setting.group)) {
                *setting = all.remove(index);
            }
        }
        common.retain(|setting| all.iter().all(|own| own.name != setting.name));
        all.extend(common);
        all
    }
}
