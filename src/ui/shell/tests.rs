//! The order of the app's systems.

use bevy::ecs::schedule::Schedules;
use bevy::prelude::*;
use bevy::render::{MainWorld, RenderApp};
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;

use super::launch;
use crate::gpu::{Device, Gpu};
use crate::ui::KinegraphPlugins;
use crate::world::Notices;

/// The app as the program builds it, but with no window.
fn whole_app() -> App {
    let windows = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
    let engine = launch::engine(Gpu::shared(), windows).disable::<WinitPlugin>().disable::<bevy::log::LogPlugin>();
    let mut app = App::new();
    app.insert_resource(Device(Gpu::shared().clone())).add_plugins((engine, KinegraphPlugins, launch::plugin));
    app.finish();
    app
}

/// The schedules that hold systems of ours, and each pair of those that touch the same data in no declared order.
fn ambiguities(world: &mut World) -> (Vec<String>, Vec<String>) {
    let labels: Vec<_> = world.resource::<Schedules>().iter().map(|(_, schedule)| schedule.label()).collect();
    let (mut schedules, mut pairs) = (Vec::new(), Vec::new());
    for label in labels {
        world.schedule_scope(label, |world, schedule| {
            schedule.initialize(world).unwrap();
            let names = schedule.systems().unwrap().map(|(key, system)| (key, system.name().to_string()));
            let ours: hashbrown::HashMap<_, _> = names.filter(|(_, name)| name.contains("kinegraph::")).collect();
            schedules.extend((!ours.is_empty()).then(|| format!("{label:?}")));
            for (first, second, _) in schedule.graph().conflicting_systems().iter() {
                if let (Some(first), Some(second)) = (ours.get(first), ours.get(second)) {
                    pairs.push(format!("{label:?}: {first} and {second}"));
                }
            }
        });
    }
    (schedules, pairs)
}

#[test]
fn no_two_of_our_systems_run_in_an_ambiguous_order() {
    let mut app = whole_app();
    let (mut schedules, mut pairs) = ambiguities(app.world_mut());
    // The systems that extract data can be set up only while the render world has the main one.
    let mut main = MainWorld::default();
    std::mem::swap(&mut *main, app.world_mut());
    let render_world = app.sub_app_mut(RenderApp).insert_resource(main).world_mut();
    let render = ambiguities(render_world);
    schedules.extend(render.0);
    pairs.extend(render.1);
    assert!(pairs.is_empty(), "{pairs:#?}");
    for expected in ["PreUpdate", "Update", "Last", "EguiPrimaryContextPass", "Panels", "NotesPass", "ExtractSchedule"]
    {
        assert!(schedules.iter().any(|schedule| schedule == expected), "{expected} is not among {schedules:?}");
    }
}

#[test]
fn a_system_with_no_declared_order_is_found() {
    fn unordered(_: ResMut<Notices>) {}
    let (_, pairs) = ambiguities(whole_app().add_systems(Update, unordered).world_mut());
    assert!(pairs.iter().any(|pair| pair.contains("unordered")), "{pairs:#?}");
}

#[test]
fn a_texture_that_egui_makes_is_announced_to_the_renderer_in_the_same_frame() {
    let mut app = App::new();
    app.add_plugins((TaskPoolPlugin::default(), AssetPlugin::default(), super::upload_glyphs_at_once));
    app.init_asset::<Image>().edit_schedule(PostUpdate, |schedule| {
        let ambiguity_detection = bevy::ecs::schedule::LogLevel::Error;
        schedule.set_build_settings(bevy::ecs::schedule::ScheduleBuildSettings { ambiguity_detection, ..default() });
    });
    let grow = |mut images: ResMut<Assets<Image>>| drop(images.add(Image::default()));
    app.add_systems(PostUpdate, grow.in_set(bevy_egui::EguiPostUpdateSet::PostProcessOutput));
    app.update();
    assert_eq!(app.world().resource::<Messages<AssetEvent<Image>>>().len(), 1);
}
