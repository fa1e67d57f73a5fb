//! The Compare menu: further graphs, panes for them, the lens, and playing sampled graphs.

use bevy_egui::egui;

use super::files;
use super::workbench::Workbench;
use crate::scene::{Edit, Scene, Source, Towards};
use crate::view::Value;
use crate::view::overlays::sampling::LAST_SAMPLE;
use crate::world::{Command, Opening};

/// How long each sampled graph is on show.
const SAMPLE_SECONDS: f64 = 0.6;
/// A whole run of samples is one step of undo. No count of pointer presses reaches this, nor is it a story's.
const PLAYING: u64 = u64::MAX / 4;

pub(super) fn has_several_graphs(bench: &Workbench) -> bool {
    bench.document.scene().data.len() > 1
}

pub(super) fn add_graph(bench: &mut Workbench) {
    files::ask(bench, "Compare", false, String::new(), |bench, path| {
        let mut sources = bench.document.scene().data.clone();
        sources.push(Source::new(path));
        bench.edit(Edit::Data(sources));
    });
}

pub(super) fn drop_graphs(bench: &mut Workbench) {
    let scene = bench.document.scene();
    let mut edits: Vec<Edit> = (0..scene.panes.len()).map(|pane| Edit::InPane(pane, vec![Edit::Graph(0)])).collect();
    edits.push(Edit::Data(scene.data.iter().take(1).cloned().collect()));
    bench.edit_together(edits);
}

/// Splits the active pane into one for each of `each`, and applies those edits to it.
fn fan_out(bench: &mut Workbench, common: Vec<Edit>, each: Vec<Edit>) {
    let (mut edits, first_new) = (common, bench.document.scene().panes.len());
    let panes = std::iter::once(bench.active_pane()).chain(first_new..);
    edits.extend(each.iter().skip(1).map(|_| Edit::Split(Towards::Right)));
    edits.extend(panes.zip(each).map(|(pane, edit)| Edit::InPane(pane, vec![edit])));
    bench.edit_together(edits);
}

pub(super) fn graphs_side_by_side(bench: &mut Workbench) {
    let common = vec![Edit::View("force".into()), Edit::Set("shared_layout".into(), true.into())];
    let each = (0..bench.document.scene().data.len()).map(Edit::Graph).collect();
    fan_out(bench, common, each);
}

/// Adds a pane of ego networks, which follows the selection made in the others.
pub(super) fn ego_networks(bench: &mut Workbench) {
    let added = Edit::InPane(bench.document.scene().panes.len(), vec![Edit::View("ego".into())]);
    bench.edit_together(vec![Edit::Split(Towards::Down), added]);
}

pub(super) fn open_example(bench: &mut Workbench) {
    if let Some(mut scene) = bench.notices.accept(Scene::parse(include_str!("../../scenes/uncertain-surveys.ron"))) {
        scene.theme = bench.document.scene().theme;
        files::replace(bench, Opening::new(scene, None));
    }
}

pub(super) fn switch_lens(bench: &mut Workbench) {
    let is_on = bench.document.loaded_scene().settings(bench.active_pane()).is_ok_and(|settings| settings.flag("lens"));
    bench.edit(Edit::Set("lens".into(), (!is_on).into()));
}

pub(super) fn can_sample(bench: &Workbench) -> bool {
    let settings = bench.document.loaded_scene().settings(bench.active_pane()).unwrap_or_default();
    let name = settings.chosen("edge_probability").unwrap_or("probability");
    bench.session.next_sample.is_some() || bench.graph().is_some_and(|graph| graph.edge_attribute(name).is_ok())
}

/// Starts playing sampled graphs, or stops at the one on show.
pub(super) fn switch_sampling(bench: &mut Workbench) {
    bench.session.next_sample = bench.session.next_sample.xor(Some(0.0));
}

pub(super) fn show_probabilities(bench: &mut Workbench) {
    bench.session.next_sample = None;
    let edits = sampled_panes(bench).into_iter().map(|(pane, _)| set_sample(pane, 0)).collect();
    bench.edit_together(edits);
}

/// The panes that show a sampled graph, each with its number.
pub(super) fn sampled_panes(bench: &Workbench) -> Vec<(usize, usize)> {
    let loaded = bench.document.loaded_scene();
    let sample = |pane| Some((pane, loaded.settings(pane).ok()?.integer("sample"))).filter(|&(_, sample)| sample > 0);
    (0..loaded.scene.panes.len()).filter_map(sample).collect()
}

fn set_sample(pane: usize, sample: usize) -> Edit {
    Edit::InPane(pane, vec![Edit::Set("sample".into(), Value::Number(sample as f64))])
}

/// Goes on to the next sampled graph when it is due. Playing ends when no pane shows one, as after an undo.
pub(super) fn play(context: &egui::Context, bench: &mut Workbench) {
    let Some(due) = bench.session.next_sample else { return };
    let now = context.input(|input| input.time);
    if now >= due {
        let (mut panes, active) = (sampled_panes(bench), bench.active_pane());
        if due == 0.0 && panes.iter().all(|&(pane, _)| pane != active) {
            panes.push((active, 0));
        }
        bench.session.next_sample = (!panes.is_empty()).then_some(now + SAMPLE_SECONDS);
        let edits: Vec<Edit> =
            panes.into_iter().map(|(pane, sample)| set_sample(pane, sample % LAST_SAMPLE + 1)).collect();
        if !edits.is_empty() {
            bench.send(Command::Edit { pane: active, edits, gesture: Some(PLAYING) });
        }
    }
    bench.activity.working = true;
}
