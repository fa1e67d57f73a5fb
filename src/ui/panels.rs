//! Every panel, in the order in which it takes its place in the window.
//!
//! A panel is a system. It asks things of the others through messages, through resources that it inserts, and through
//! systems that it runs by `Commands`. All of those have taken effect before the next panel runs.

use bevy::ecs::schedule::{ScheduleLabel, SingleThreadedExecutor};
use bevy::prelude::*;
use bevy_egui::egui;

use super::actions::{self, compare, palette, shortcut_sheet};
use super::files::{
    self, changed_data, drops, import_report, leaving, newer_data, opening, other_reading, path_prompt, preview,
    recovery, welcome,
};
use super::shared::{metric_job, root, scene};
use super::{bars, canvas, export, inspector, side, story, table};
use crate::world::Document;

/// Runs once for each of egui's passes over the first window.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct Panels;

/// What the window is doing. It is chosen once in a pass, so that no pass shows parts of two modes.
#[derive(Resource, Clone, Copy, Default, PartialEq, Eq)]
enum Mode {
    #[default]
    Welcome,
    Editing,
    Presenting,
}

/// The panels and their state, with or without a window.
pub(super) fn plugin(app: &mut App) {
    use Mode::{Editing, Presenting, Welcome};
    let (during, unless) = (resource_equals::<Mode>, |mode: Mode| not(resource_equals(mode)));
    let no_prompt = || not(resource_exists::<path_prompt::PathPrompt>);

    let preparation = (
        scene::count_presses,
        export::data::follow,
        story::follow_document,
        choose_mode,
        story::present::prepare.run_if(during(Presenting)),
        (actions::refresh.run_if(actions::may_be_used), actions::shortcuts::follow, compare::play_samples)
            .chain()
            .run_if(unless(Presenting)),
    );
    // Each takes a side of the room that those before it leave.
    let docked = (
        bars::menu::show.run_if(unless(Presenting)),
        recovery::show.run_if(unless(Presenting)),
        newer_data::offer.run_if(during(Editing)),
        other_reading::offer.run_if(during(Editing)),
        bars::status::show.run_if(unless(Presenting)),
        story::panel::show.run_if(during(Editing)),
        side::show.run_if(during(Editing).or_else(during(Presenting).and_then(story::present::shows_settings))),
        side::transfer::show.run_if(during(Editing)),
        canvas::toolbar::show.run_if(during(Editing)),
        table::show.run_if(during(Editing)),
        bars::stream::show.run_if(during(Editing)),
        bars::time::show.run_if(during(Editing)),
    );
    let centre = (
        root::measure_canvas,
        welcome::show.run_if(during(Welcome)),
        (
            story::show_on_canvas,
            story::callouts::show_over_panes,
            canvas::paint,
            canvas::pointer::follow,
            canvas::pointer::mark_hovered,
            canvas::overlay::draw,
            canvas::dividers::show,
        )
            .chain()
            .run_if(unless(Welcome)),
    );
    let floating = (
        inspector::show.run_if(during(Editing)),
        import_report::show.run_if(during(Editing)),
        (export::show, export::data::show).chain().run_if(unless(Presenting)),
        bars::errors::show,
        story::present::show_controls.run_if(during(Presenting)),
        drops::show.run_if(unless(Presenting)),
    );
    let dialogs = (
        palette::show.run_if(unless(Presenting)),
        shortcut_sheet::show.run_if(unless(Presenting)),
        preview::show.run_if(unless(Presenting)).run_if(no_prompt()),
        changed_data::ask.run_if(no_prompt()).run_if(not(resource_exists::<leaving::PendingLeave>)),
        leaving::ask.run_if(no_prompt()),
        path_prompt::show,
    );
    let requests =
        (metric_job::follow, opening::handle_requests, opening::finish_reading, scene::request_frame_for_commands);

    let mut schedule = Schedule::new(Panels);
    // They all draw into one `Ui`, so other threads would only cost time.
    schedule.set_executor(SingleThreadedExecutor::new());
    schedule.add_systems(
        (preparation.chain(), docked.chain(), centre.chain(), floating.chain(), dialogs.chain(), requests.chain())
            .chain(),
    );
    app.add_schedule(schedule).init_resource::<Mode>().add_plugins((
        super::shared::plugin,
        actions::plugin,
        bars::plugin,
        canvas::plugin,
        export::plugin,
        files::plugin,
        side::plugin,
        story::plugin,
    ));
}

fn choose_mode(document: Res<Document>, story: Res<story::StoryState>, mut mode: ResMut<Mode>) {
    *mode = match document.data().graphs.is_empty() {
        _ if story.is_presenting() => Mode::Presenting,
        true => Mode::Welcome,
        false => Mode::Editing,
    };
}

/// Fills a window with the panels.
pub(super) fn run(world: &mut World, context: &egui::Context) {
    world.insert_resource(root::Root(root::whole_window(context, "root")));
    world.run_schedule(Panels);
    world.remove_resource::<root::Root>();
}
