//! Shows what is going on in a live graph, in any view: hosts that have dropped, a trace, and passing messages.

use glam::Vec2;

use crate::graph::live::{PULSE_SECONDS, SPEECH_SECONDS, Traffic};
use crate::view::{Color, Frame, Layer, Legend, Mark, Rect, Request, SelectionStyle, Swatch, Text};

const TRACED: Color = Color::hex(0xe02424);
const DROPPED: Color = Color::hex(0x323945);
const FONT_SIZE: f32 = 12.0;
/// How far a message's text floats up, and how wide it may be, in points.
const RISE: f32 = 16.0;
const WIDEST: f32 = 220.0;

pub(crate) fn apply(frame: &mut Frame, request: &Request) {
    let Some(traffic) = request.graph.traffic() else { return };
    let (own, theme) = (frame.graph.clone(), frame.theme);
    let mut colors: Vec<Option<Color>> = vec![None; own.node_count()];
    let mut entries = Vec::new();
    if let Some(connected) = own.node_table().get("connected") {
        (0..colors.len())
            .filter(|&node| connected.number(node) == Some(0.0))
            .for_each(|node| colors[node] = Some(DROPPED));
        entries.push((Swatch::Disc(DROPPED, 5.0), "not connected".to_owned()));
    }
    for mark in &mut frame.edges {
        let (source, target) = own.ends(mark.row());
        if colors[source].or(colors[target]).is_some() {
            mark.paint = mark.paint.faded(0.35);
        }
    }
    traffic.traced.iter().filter_map(|id| own.row(id)).for_each(|node| colors[node] = Some(TRACED));
    entries.extend((!traffic.traced.is_empty()).then(|| (Swatch::Disc(TRACED, 5.0), "relayed the trace".to_owned())));
    // For each node that shows, how far its marks reach above its centre.
    let mut heights: Vec<Option<f32>> = vec![None; own.node_count()];
    for mark in &mut frame.nodes {
        let row = mark.row();
        heights[row] = Some(mark.shape.bounds().map_or(0.0, |bounds| (frame.anchors[row].y - bounds.min.y).min(24.0)));
        if let Some(color) = colors[row] {
            (mark.paint.fill, mark.paint.fill_end) = [color.with_alpha(mark.paint.fill.alpha()); 2].into();
        }
    }
    // Dimming all but a clicked node would hide where its query goes.
    if frame.selection.style == SelectionStyle::RestRecedes {
        frame.selection.style = SelectionStyle::OneIsOutlined;
    }
    draw_messages(frame, traffic, &heights);
    if own.node_table().get("messages").and_then(|counts| counts.range()).is_some_and(|(_, most)| most > 0.0) {
        entries.push((Swatch::Disc(theme.category(2), 2.5), "message".to_owned()));
    }
    frame.legends.push(Legend::Swatches { title: "live".into(), entries });
}

fn draw_messages(frame: &mut Frame, traffic: &Traffic, heights: &[Option<f32>]) {
    let (graph, theme) = (frame.graph.clone(), frame.theme);
    let shown = |id: &str| graph.row(id).and_then(|node| Some((node, heights[node]?)));
    let color = |is_traced: bool| if is_traced { TRACED } else { theme.category(2) };
    for pulse in &traffic.pulses {
        let Some(((source, _), (target, _))) = shown(&pulse.source).zip(shown(&pulse.content)) else { continue };
        let at = frame.anchors[source].lerp(frame.anchors[target], ((traffic.now - pulse.sent) / PULSE_SECONDS) as f32);
        // With a key, it glides on to its place in the next frame.
        frame.keyed_guide(
            format!("message {}", pulse.serial),
            Layer::Over,
            Mark::disc(at, 2.5, color(pulse.is_traced)),
        );
    }
    let mut taken: Vec<Rect> = Vec::new();
    for speech in &traffic.speeches {
        let Some((node, height)) = shown(&speech.source) else { continue };
        let age = ((traffic.now - speech.sent) / SPEECH_SECONDS) as f32;
        let at = frame.anchors[node] - Vec2::Y * (height + 9.0 + RISE * age);
        let text = Text::new(&*speech.content, at, FONT_SIZE, color(speech.is_traced).mix(theme.ink(), 0.2)).bold();
        let text = text.fitted(WIDEST).with_halo(theme.background()).faded((3.0 * (1.0 - age)).clamp(0.2, 1.0));
        let area = text.bounds();
        if taken.iter().all(|other| !other.overlaps(area)) {
            taken.push(area);
            frame.text(text);
        }
    }
}
