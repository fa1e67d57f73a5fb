//! The Compare menu: further graphs, panes for them, the lens, and playing sampled graphs.

use std::path::PathBuf;

use bevy::prelude::{Commands, In, Res, ResMut, Resource};

use crate::scene::{Edit, Source, Towards};
use crate::ui::files::{Open, PathPrompt};
use crate::ui::shared::{Root, SceneEditor, SceneReader, set};
use crate::view::keys::{EDGE_PROBABILITY, LENS, SAMPLE, SHARED_LAYOUT};
use crate::view::overlays::sampling::LAST_SAMPLE;
use crate::world::{Activity, Command};

/// How long each sampled graph is on show.
const SAMPLE_SECONDS: f64 = 0.6;
/// A whole run of samples is one step of undo. No count of pointer presses reaches this, nor is it a story's.
const PLAYING: u64 = u64::MAX / 4;

#[derive(Resource, Default)]
pub(crate) struct Sampling {
    /// While sampled graphs play, when the next is due, in seconds since the window opened.
    next_due: Option<f64>,
}

pub(crate) fn has_several_graphs(reader: &SceneReader) -> bool {
    reader.document.scene().data.len() > 1
}

pub(crate) fn add_graph(commands: &mut Commands) {
    commands.insert_resource(PathPrompt::to_read("Compare", |In(path): In<PathBuf>, mut editor: SceneEditor| {
        let mut sources = editor.document.scene().data.clone();
        sources.push(Source::new(path));
        editor.edit(Edit::Data(sources));
    }));
}

pub(crate) fn drop_graphs(editor: &mut SceneEditor) {
    let scene = editor.document.scene();
    let mut edits: Vec<Edit> = (0..scene.panes.len()).map(|pane| Edit::InPane(pane, vec![Edit::Graph(0)])).collect();
    edits.push(Edit::Data(scene.data.iter().take(1).cloned().collect()));
    editor.edit_together(edits);
}

/// Splits the active pane into one for each of `each`, and applies those edits to it.
fn split_into(editor: &mut SceneEditor, common: Vec<Edit>, each: Vec<Edit>) {
    let (mut edits, first_new) = (common, editor.document.scene().panes.len());
    let panes = std::iter::once(editor.active_pane()).chain(first_new..);
    edits.extend(each.iter().skip(1).map(|_| Edit::Split(Towards::Right)));
    edits.extend(panes.zip(each).map(|(pane, edit)| Edit::InPane(pane, vec![edit])));
    editor.edit_together(edits);
}

pub(crate) fn graphs_side_by_side(editor: &mut SceneEditor) {
    let common = vec![Edit::View("force".into()), set(SHARED_LAYOUT.to(true))];
    let each = (0..editor.document.scene().data.len()).map(Edit::Graph).collect();
    split_into(editor, common, each);
}

/// Adds a pane of ego networks, which follows the selection made in the others.
pub(crate) fn ego_networks(editor: &mut SceneEditor) {
    let added = Edit::InPane(editor.document.scene().panes.len(), vec![Edit::View("ego".into())]);
    editor.edit_together(vec![Edit::Split(Towards::Down), added]);
}

pub(crate) fn open_example(commands: &mut Commands) {
    commands.write_message(Open::Example(include_str!("../../../scenes/uncertain-surveys.ron")));
}

pub(crate) fn switch_lens(editor: &mut SceneEditor) {
    let is_on = editor.document.loaded_scene().settings(editor.active_pane()).is_ok_and(|settings| settings.get(LENS));
    editor.edit(set(LENS.to(!is_on)));
}

pub(crate) fn can_sample(reader: SceneReader, sampling: Res<Sampling>) -> bool {
    let settings = reader.document.loaded_scene().settings(reader.active_pane()).ok();
    let name = settings.as_ref().and_then(|settings| settings.get(EDGE_PROBABILITY)).unwrap_or("probability");
    sampling.next_due.is_some() || reader.graph().is_some_and(|graph| graph.edge_attribute(name).is_ok())
}

/// Starts playing sampled graphs, or stops at the one on show.
pub(crate) fn switch_sampling(mut sampling: ResMut<Sampling>) {
    sampling.next_due = sampling.next_due.xor(Some(0.0));
}

pub(crate) fn show_probabilities(mut editor: SceneEditor, mut sampling: ResMut<Sampling>) {
    sampling.next_due = None;
    let edits = sampled_panes(&editor).into_iter().map(|(pane, _)| set_sample(pane, 0)).collect();
    editor.edit_together(edits);
}

/// The panes that show a sampled graph, each with its number.
pub(crate) fn sampled_panes(reader: &SceneReader) -> Vec<(usize, usize)> {
    let loaded = reader.document.loaded_scene();
    let sample = |pane| Some((pane, loaded.settings(pane).ok()?.get(SAMPLE))).filter(|&(_, sample)| sample > 0);
    (0..loaded.scene.panes.len()).filter_map(sample).collect()
}

fn set_sample(pane: usize, sample: usize) -> Edit {
    Edit::InPane(pane, vec![set(SAMPLE.to(sample))])
}

/// Goes on to the next sampled graph when it is due. Playing ends when no pane shows one, as after an undo.
pub(crate) fn play_samples(
    root: Res<Root>,
    mut editor: SceneEditor,
    mut sampling: ResMut<Sampling>,
    mut activity: ResMut<Activity>,
) {
    let Some(due) = sampling.next_due else { return };
    let now = root.input(|input| input.time);
    if now >= due {
        let (mut panes, active) = (sampled_panes(&editor), editor.active_pane());
        if due == 0.0 && panes.iter().all(|&(pane, _)| pane != active) {
            panes.push((active, 0));
        }
        sampling.next_due = (!panes.is_empty()).then_some(now + SAMPLE_SECONDS);
        let edits: Vec<Edit> =
            panes.into_iter().map(|(pane, sample)| set_sample(pane, sample % LAST_SAMPLE + 1)).collect();
        if !edits.is_empty() {
            editor.send(Command::Edit { pane: active, edits, gesture: Some(PLAYING) });
        }
    }
    activity.working = true;
}
