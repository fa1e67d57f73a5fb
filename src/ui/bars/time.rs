//! The bar under the canvas for data that has times: an activity histogram with a window to drag, and play.

use std::sync::Arc;

use bevy::prelude::{Commands, In, Res, ResMut};
use bevy_egui::egui::{self, CursorIcon, Sense};

use crate::graph::{Column, Values};
use crate::scene::{Edit, Timeframe, Timeline};
use crate::ui::shared::{Root, SceneEditor};
use crate::ui::widgets::color;
use crate::view::{Scale, Spacing};
use crate::world::{Activity, Document, Playback};

const HISTOGRAM_HEIGHT: f32 = 36.0;
const TICKS_HEIGHT: f32 = 15.0;
/// How near an end of the window, in points, the pointer takes hold of it.
const GRIP: f32 = 6.0;
const SPEEDS: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

/// What a drag on the histogram does.
#[derive(Clone, Copy)]
enum WindowDrag {
    /// It moves one end of the window, while the other stays at this time.
    Stretch(f64),
    /// It moves the window, whose end stays this far after the pointer.
    Slide(f64),
}

pub(crate) fn show(
    mut root: ResMut<Root>,
    mut editor: SceneEditor,
    mut playback: ResMut<Playback>,
    mut commands: Commands,
) {
    let Some(timeline) = playback.timeline().filter(|_| editor.document.scene().stream().is_none()).cloned() else {
        return;
    };
    egui::Panel::bottom("timeline").show(&mut root, |ui| {
        ui.add_space(3.0);
        ui.horizontal(|ui| controls(ui, &timeline, &mut editor, &mut playback, &mut commands));
        histogram(ui, &timeline, &mut editor, &mut playback);
    });
}

pub(crate) fn has_timeline(playback: Res<Playback>) -> bool {
    playback.timeline().is_some()
}

pub(crate) fn has_time(document: Res<Document>, playback: Res<Playback>) -> bool {
    playback.timeline().is_some() || document.scene().stream().is_some()
}

/// Starts or stops time. A timeline that shows everything, or its end, plays from its start.
pub(crate) fn toggle(mut editor: SceneEditor, mut playback: ResMut<Playback>, mut activity: ResMut<Activity>) {
    activity.working = true;
    if editor.document.scene().stream().is_some() {
        return super::stream::toggle(&mut editor, &mut playback);
    }
    let Some(timeline) = playback.timeline().cloned() else { return };
    playback.playing ^= true;
    let when = editor.document.scene().when;
    if playback.playing && when.is_none_or(|when| when.to >= timeline.axis.last) {
        editor.edit(Edit::When(Some(timeline.rewound(when))));
    }
}

/// Moves the window by whole steps.
pub(crate) fn step(In(steps): In<f64>, mut editor: SceneEditor, mut playback: ResMut<Playback>) {
    let Some(timeline) = playback.timeline().cloned() else { return };
    let when = editor.document.scene().when.map_or_else(|| timeline.first_window(), |when| timeline.step(when, steps));
    playback.playing = false;
    editor.edit(Edit::When(Some(when)));
}

pub(super) fn play_button(ui: &mut egui::Ui, is_running: bool, commands: &mut Commands) {
    if ui.add(egui::Button::new(if is_running { "Stop" } else { "Play" }).min_size(egui::vec2(46.0, 0.0))).clicked() {
        commands.run_system_cached(toggle);
    }
}

pub(super) fn speed_menu(ui: &mut egui::Ui, playback: &mut Playback) {
    let menu = ui.menu_button(format!("{}×", playback.speed), |ui| {
        SPEEDS.into_iter().for_each(|speed| _ = ui.selectable_value(&mut playback.speed, speed, format!("{speed}×")));
    });
    menu.response.on_hover_text("How fast it plays");
}

fn controls(
    ui: &mut egui::Ui,
    timeline: &Timeline,
    editor: &mut SceneEditor,
    playback: &mut Playback,
    commands: &mut Commands,
) {
    play_button(ui, playback.playing, commands);
    for (title, steps) in [("Earlier", -1.0), ("Later", 1.0)] {
        if ui.button(title).clicked() {
            commands.run_system_cached_with(step, steps);
        }
    }
    speed_menu(ui, playback);
    let Some(shown) = editor.document.scene().when else {
        ui.weak("All times at once. Drag across the histogram to choose a window.");
        return;
    };
    let (mut when, mut accumulates) = (shown, shown.from.is_none());
    if ui.checkbox(&mut accumulates, "From the start").on_hover_text("Keep all that has been so far").changed() {
        when.from = (!accumulates).then(|| timeline.first_window().ending_at(when.to).spell().start);
    }
    ui.checkbox(&mut when.keep_idle, "Idle nodes")
        .on_hover_text("Show nodes with no times even while they have no edge");
    if ui.button("All times").clicked() {
        playback.playing = false;
        editor.edit(Edit::When(None));
    } else if when != shown {
        editor.edit(Edit::When(Some(when)));
    }
    ui.add(egui::Label::new(timeline.axis.caption(shown)).truncate());
}

fn histogram(ui: &mut egui::Ui, timeline: &Timeline, editor: &mut SceneEditor, playback: &mut Playback) {
    let size = egui::vec2(ui.available_width(), HISTOGRAM_HEIGHT + TICKS_HEIGHT);
    let (response, painter) = ui.allocate_painter(size, Sense::click_and_drag());
    let (axis, theme, when) = (timeline.axis, editor.document.scene().theme, editor.document.scene().when);
    let bars = response.rect.with_max_y(response.rect.top() + HISTOGRAM_HEIGHT).shrink2(egui::vec2(GRIP, 0.0));
    // The first and last times lie in the middles of their bars.
    let width = bars.width() / timeline.activity.len() as f32;
    let (left, length) = (bars.left() + width / 2.0, (bars.width() - width).max(1.0));
    let x_of = |time: f64| left + length * axis.share(time) as f32;
    let time_at = |x: f32| axis.first + (axis.last - axis.first) * f64::from((x - left) / length);
    let window = when.map(|when| egui::Rangef::new(x_of(when.spell().start), x_of(when.to)).expand(width / 2.0));

    painter.rect_filled(bars, 2.0, color(theme.plate()));
    let busiest = timeline.activity.iter().copied().max().unwrap_or(0).max(1) as f32;
    for (index, &count) in timeline.activity.iter().enumerate().filter(|(_, count)| **count > 0) {
        let (middle, height) = (left + width * index as f32, (HISTOGRAM_HEIGHT * count as f32 / busiest).max(1.0));
        let fill =
            if window.is_none_or(|window| window.contains(middle)) { theme.category(0) } else { theme.missing() };
        let across = egui::Rangef::point(middle).expand(width * 0.42);
        painter.rect_filled(
            egui::Rect::from_x_y_ranges(across, bars.bottom() - height..=bars.bottom()),
            0.0,
            color(fill),
        );
    }
    let ends = vec![axis.first, axis.last];
    let ends = Column::new("time", if axis.is_dated { Values::Time(ends) } else { Values::Number(ends) });
    for (share, label) in Scale::new(Arc::new(ends), Spacing::Linear).ticks((length / 130.0) as usize) {
        let at = egui::pos2(left + length * share, bars.bottom());
        painter.vline(at.x, at.y..=at.y + 3.0, egui::Stroke::new(1.0, color(theme.muted())));
        let text = painter.layout_no_wrap(label, egui::FontId::proportional(10.5), color(theme.muted()));
        let start = (at.x - text.size().x / 2.0).min(bars.right() - text.size().x).max(bars.left());
        painter.galley(egui::pos2(start, at.y + 3.0), text, color(theme.muted()));
    }
    if let Some(window) = window {
        let (frame, outline) =
            (egui::Rect::from_x_y_ranges(window, bars.y_range()), egui::Stroke::new(1.5, color(theme.ink())));
        painter.rect(frame, 2.0, color(theme.category(0).faded(0.12)), outline, egui::StrokeKind::Inside);
    }

    let drag_at = |x: f32| match when.zip(window) {
        Some((when, window)) if window.shrink(GRIP.min(window.span() / 4.0)).contains(x) => {
            WindowDrag::Slide(when.to - time_at(x))
        }
        Some((Timeframe { from: None, .. }, _)) => WindowDrag::Slide(0.0),
        Some((Timeframe { from: Some(from), .. }, window)) if (x - window.max).abs() < GRIP => {
            WindowDrag::Stretch(from)
        }
        Some((when, window)) if (x - window.min).abs() < GRIP => WindowDrag::Stretch(when.to),
        _ => WindowDrag::Stretch(timeline.snap(time_at(x))),
    };
    if let Some(pointer) = response.hover_pos() {
        let slides = matches!(drag_at(pointer.x), WindowDrag::Slide(_));
        ui.ctx().set_cursor_icon(if slides { CursorIcon::Grab } else { CursorIcon::ResizeHorizontal });
    }
    if let Some(origin) = ui.input(|input| input.pointer.press_origin()).filter(|_| response.drag_started()) {
        ui.data_mut(|data| _ = data.insert_temp(response.id, drag_at(origin.x)));
    }
    let Some(time) = response.interact_pointer_pos().map(|pointer| time_at(pointer.x)) else { return };
    let base = when.unwrap_or_else(|| timeline.first_window());
    let drag = ui.data(|data| data.get_temp::<WindowDrag>(response.id)).filter(|_| response.dragged());
    let chosen = match drag {
        Some(WindowDrag::Slide(ahead)) => base.ending_at(timeline.snap(time + ahead)),
        Some(WindowDrag::Stretch(other)) => {
            Timeframe { from: Some(timeline.snap(time).min(other)), to: timeline.snap(time).max(other), ..base }
        }
        None if response.clicked() => {
            base.ending_at(timeline.snap(time + base.from.map_or(0.0, |from| (base.to - from) / 2.0)))
        }
        None => return,
    };
    playback.playing = false;
    if Some(chosen) != when {
        editor.edit_in_drag(vec![Edit::When(Some(chosen))]);
    }
}
