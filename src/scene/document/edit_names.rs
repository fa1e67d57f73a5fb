//! What the menu calls a change, after "Undo".

use crate::scene::{Edit, Scene, Source, declared_settings};
use crate::view::Views;

impl Scene {
    /// Names the most telling of some edits to the pane at `index`.
    pub(crate) fn name_of(&self, index: usize, edits: &[Edit], views: &Views) -> String {
        // These often come along with another edit, which is then what the user meant.
        let rank = |edit: &&Edit| match edit {
            Edit::Data(_) => 0,
            Edit::Select(_) | Edit::Camera(_) | Edit::Trace(_) => 2,
            _ => 1,
        };
        let label = |name: &str| {
            let view = self.panes.get(index).and_then(|pane| views.get(&pane.view).ok());
            let declared = view.map(|view| declared_settings(&**view)).unwrap_or_default();
            declared
                .into_iter()
                .find(|setting| setting.name == name)
                .map_or(name.into(), |setting| setting.label.into_owned())
        };
        let Some(edit) = edits.iter().min_by_key(rank) else { return String::new() };
        match edit {
            Edit::InPane(index, edits) => return self.name_of(*index, edits, views),
            Edit::View(name) => return format!("switch to {name}"),
            Edit::Set(name, _) => return format!("change “{}”", label(name)),
            Edit::Unset(name) => return format!("reset “{}”", label(name)),
            Edit::Pin(id, _) => return format!("move {id}"),
            Edit::Unpin(id) => return format!("unpin {id}"),
            Edit::Data(sources) => name_of_data(&self.data, sources),
            Edit::Camera(_) => "pan or zoom",
            Edit::UnpinAll => "unpin all",
            Edit::Select(ids) if ids.is_empty() => "select none",
            Edit::Select(_) => "select",
            Edit::Brushes(_) => "brush",
            Edit::Link(true) => "link the pane",
            Edit::Link(false) => "unlink the pane",
            Edit::Graph(_) => "show another graph",
            Edit::Split(_) => "split the pane",
            Edit::ClosePane => "close the pane",
            Edit::Arrange(_) => "resize the panes",
            Edit::Filters(filters) if filters.len() > self.filters.len() => "add a filter",
            Edit::Filters(filters) if filters.len() < self.filters.len() => "remove filters",
            Edit::Filters(_) => "change a filter",
            Edit::When(_) | Edit::StreamAt(_) => "change the time",
            Edit::Trace(_) => "trace a query",
            Edit::Theme(_) => "switch light and dark",
            Edit::Seed(_) => "reseed",
            Edit::Place(_) => "place the nodes",
            Edit::ResumeLayout => "run the forces",
            Edit::Scene(_) => "show another scene",
            Edit::Table(_) => "change what the table lists",
            Edit::Story(..) => "change the story",
        }
        .into()
    }
}

fn name_of_data(old: &[Source], new: &[Source]) -> &'static str {
    let same_columns = |(old, new): (&Source, &Source)| {
        (&old.options.derive, &old.options.derive_edge) == (&new.options.derive, &new.options.derive_edge)
    };
    match new.len().cmp(&old.len()) {
        std::cmp::Ordering::Greater => "add a graph",
        std::cmp::Ordering::Less => "remove graphs",
        _ if old.iter().zip(new).all(same_columns) => "change how the data is read",
        _ => "change the computed columns",
    }
}
