//! Describes the window in a JSON file after every frame, so that a test can find what a user would see.

use std::path::PathBuf;
use std::sync::LazyLock;

use bevy::prelude::{Local, Query, Res, Result};
use bevy_egui::{EguiContexts, egui};
use serde_json::{Value, json};

use crate::ui::shared::CanvasArea;
use crate::world::{Activity, Document, Notices, Pane, Shown};

/// Nodes listed for each pane.
const MOST_NODES: usize = 2_000;

static FILE: LazyLock<Option<PathBuf>> = LazyLock::new(|| std::env::var_os("KINEGRAPH_PROBE").map(PathBuf::from));

pub(crate) fn is_wanted() -> bool {
    FILE.is_some()
}

pub(crate) fn write(
    mut contexts: EguiContexts,
    (document, notices, activity): (Res<Document>, Res<Notices>, Res<Activity>),
    (area, panes): (Res<CanvasArea>, Query<(&Pane, &Shown)>),
    (device, faults): (Res<crate::gpu::Device>, Res<crate::world::Faults>),
    mut frame: Local<u64>,
) -> Result {
    let (Some(file), context) = (&*FILE, contexts.ctx_mut()?) else { return Ok(()) };
    *frame += 1;
    // No driver can be asked to fail, so a test of that destroys the device instead.
    if std::fs::remove_file(file.with_extension("lose-device")).is_ok() {
        device.0.device.destroy();
    }
    let mut texts = Vec::new();
    for layer in context.memory(|memory| memory.layer_ids().collect::<Vec<_>>()) {
        context.graphics(|graphics| {
            let entries = graphics.get(layer).into_iter().flat_map(|list| list.all_entries());
            entries.for_each(|entry| gather_text(&entry.shape, entry.clip_rect, &mut texts));
        });
    }
    let corner = glam::Vec2::new(area.whole.min.x, area.whole.min.y);
    let mut panes: Vec<_> = panes.iter().map(|(pane, shown)| (pane, &shown.0)).collect();
    panes.sort_by_key(|(pane, _)| pane.index);
    let panes = panes.into_iter().map(|(pane, picture)| {
        let (graph, corner) = (&picture.morph.ends[1].graph, corner + pane.area.min);
        let place =
            |node: usize| (graph.id(node).to_owned(), json!(corner + picture.projection().apply(picture.anchor(node))));
        let texts = picture
            .texts_on_screen()
            .into_iter()
            .map(|text| json!({"text": text.content, "at": corner + text.corners()[0].midpoint(text.corners()[2])}));
        json!({
            "area": [corner, corner + pane.area.size()],
            "time": picture.time,
            "fault": pane.fault.as_ref().map(ToString::to_string),
            "nodes": (0..graph.node_count().min(MOST_NODES)).map(place).collect::<serde_json::Map<_, _>>(),
            "texts": texts.collect::<Value>(),
        })
    });
    let state = json!({
        "frame": *frame,
        "busy": activity.moving || activity.working,
        "pointer": context.pointer_latest_pos().map(|pointer| [pointer.x, pointer.y]),
        "errors": notices.errors,
        "left out": faults.0.iter().map(|fault| fault.error.to_string()).collect::<Value>(),
        "scene": **document.scene(),
        "panes": panes.collect::<Value>(),
        "texts": texts,
    });
    let partial = file.with_extension("part");
    // The user's work matters more than its description, so a failure here does not end the program.
    _ = std::fs::write(&partial, state.to_string()).and_then(|()| std::fs::rename(partial, file));
    Ok(())
}

pub(crate) fn gather_text(shape: &egui::Shape, clip: egui::Rect, texts: &mut Vec<Value>) {
    match shape {
        egui::Shape::Vec(shapes) => shapes.iter().for_each(|shape| gather_text(shape, clip, texts)),
        egui::Shape::Text(text) if clip.contains(shape.visual_bounding_rect().center()) => {
            let centre = shape.visual_bounding_rect().center();
            texts.push(json!({"text": text.galley.text(), "at": [centre.x, centre.y]}));
        }
        _ => {}
    }
}
