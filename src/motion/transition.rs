//! A pane's passage from what it shows to a new frame: marks, nodes, camera and text together.

use std::sync::Arc;

use glam::{FloatExt, Vec2};
use hashbrown::HashMap;
use rayon::prelude::*;

use super::flow::Flow;
use super::{Easing, Moment, Morph, Pairing, PairingRule, PanePicture, Phase, Placement, PolarPath, Timing, polar};
use crate::graph::Graph;
use crate::view::labels::{self, Shown};
use crate::view::wrap::Part;
use crate::view::{Camera, Frame, Layer, Rect, Setting, Settings, Text};

/// Plain text that would travel further than this, in points, fades out and in instead.
const FURTHEST_TEXT_MOVE: f32 = 24.0;
/// A flow redraws its marks for every picture. With more marks than this, only the nodes follow it.
const MOST_FLOWING: usize = 60_000;

/// The settings that shape the transition into a view; every view has them.
pub(crate) fn settings() -> Vec<Setting> {
    [
        Setting::choice(
            "easing",
            &["auto", "smooth", "arctan", "linear"],
            "How movement is spread over time; auto is arctan for a refocus",
        ),
        Setting::flag("trails", false, "Selected nodes leave a swept trail from one shape to the other"),
        Setting::flag("staged", false, "Move first, then change shape"),
        Setting::number(
            "stagger",
            0.0,
            0.0..=0.9,
            "The share of the time by which the right side starts after the left",
        ),
        Setting::choice(
            "pairing",
            &["spread", "last"],
            "Where a node's extra marks go when it has fewer in the other view",
        ),
        Setting::flag("align", true, "Match winding and starting points, so that no shape flips on the way"),
    ]
    .map(|setting| setting.in_group("Motion"))
    .into()
}

/// The way from one picture of a pane to the next. Any instant can be asked for, in any order.
#[derive(Debug)]
pub(crate) struct Transition {
    /// The frame that it arrives at.
    pub target: Arc<Frame>,
    morph: Arc<Morph>,
    arrived: Arc<Morph>,
    polar: Vec<PolarPath>,
    flow: Option<Flow>,
    from_camera: Option<Camera>,
    from_labels: Vec<Shown>,
    texts: Vec<[Option<Text>; 2]>,
}

impl Transition {
    /// Already there.
    pub fn at_rest(target: Arc<Frame>) -> Self {
        let arrived = Arc::new(Morph::still(target.clone()));
        let (polar, from_labels, texts) = (Vec::new(), Vec::new(), Vec::new());
        Self { target, morph: arrived.clone(), arrived, polar, flow: None, from_camera: None, from_labels, texts }
    }

    /// From `from` to `target`, as the target's settings say.
    pub fn new(from: &Moment, target: Arc<Frame>, settings: &Settings) -> Self {
        let refocus = from.frame.rings.as_ref().zip(target.rings.as_ref());
        let easing = match settings.text("easing") {
            "linear" => Easing::Linear,
            "arctan" => Easing::Arctan,
            "auto" if refocus.is_some() => Easing::Arctan,
            _ => Easing::Smooth,
        };
        let timing = Timing { easing, staged: settings.flag("staged"), stagger: settings.number("stagger") as f32 };
        let rule = if settings.text("pairing") == "last" { PairingRule::Last } else { PairingRule::Spread };
        let pairing = Pairing { rule, align: settings.flag("align") };
        let mut morph = Morph::between(from.frame.clone(), target.clone(), pairing, timing);
        let flow = Flow::between(&morph, [&from.frame, &target]);
        let polar = refocus
            .filter(|_| flow.is_none() && settings.flag("polar"))
            .map(|(old, new)| polar::paths(&morph.anchors, [old, new], [&from.frame.graph, &target.graph]));
        if settings.flag("trails") {
            let anchor = |node: usize, time: f32| match (&flow, &polar) {
                (Some(flow), _) => flow.anchor(&morph, node, easing.at(time)),
                (_, Some(paths)) => paths[node].at(easing.at(time)),
                _ => morph.anchors[node][0].lerp(morph.anchors[node][1], morph.shares(node, time).0),
            };
            let trails = super::trail::pairs(&morph, &target.selected, anchor);
            morph.add_guides(Layer::Over, trails);
        }
        let relabel = |label: &Shown| {
            let mut label = label.clone();
            label.node = morph.ends[1].graph.row(from.frame.graph.id(label.node))?;
            Some(label)
        };
        Self {
            from_labels: from.labels.iter().filter_map(relabel).collect(),
            texts: pair_texts(&from.frame.texts, &target.texts),
            from_camera: Some(from.camera),
            polar: polar.unwrap_or_default(),
            flow,
            morph: Arc::new(morph),
            ..Self::at_rest(target)
        }
    }

    /// The graph whose rows the transition uses: the target's nodes, then any that are leaving.
    pub fn graph(&self) -> &Graph {
        &self.morph.ends[1].graph
    }

    /// Each node's polar path in a refocus; otherwise empty. The target's rows come first.
    pub fn polar_paths(&self) -> &[PolarPath] {
        &self.polar
    }

    /// The share of the movement done at a share of the time.
    pub fn eased(&self, time: f32) -> f32 {
        self.morph.timing.easing.at(time)
    }

    /// The pane at a share of the time, arriving at `camera`.
    pub fn picture(&self, area: Rect, time: f32, camera: Camera) -> PanePicture {
        let placement = match time < 1.0 && !self.polar.is_empty() {
            true => Placement::Direct(Arc::new(self.polar.iter().map(|path| path.at(self.eased(time))).collect())),
            false => Placement::Blended,
        };
        self.picture_with(area, time, camera, placement, None)
    }

    /// Like [`picture`](Self::picture), with the nodes placed by the caller.
    ///
    /// While a layout runs, the labels of the `previous` picture are kept where they still fit.
    pub fn picture_with(
        &self,
        area: Rect,
        time: f32,
        camera: Camera,
        placement: Placement,
        previous: Option<&PanePicture>,
    ) -> PanePicture {
        let projection = camera.projection(self.target.size);
        let labels = match &placement {
            Placement::Live { positions, fit } => {
                let anchor = |node: usize| positions.get(node).map_or(Vec2::NAN, |&position| fit.apply(position));
                labels::choose(
                    &self.target,
                    Some(&anchor),
                    projection,
                    previous.map_or(&[], |previous| &previous.labels),
                )
            }
            _ => labels::choose(&self.target, None, projection, &[]),
        };
        let Some(from_camera) = self.from_camera.filter(|_| time < 1.0) else {
            let (morph, texts) = (self.arrived.clone(), self.target.texts.clone());
            return PanePicture { area, morph, time: 1.0, placement, camera, texts, labels };
        };
        let share = self.eased(time);
        let texts = self.texts.iter().filter_map(|[from, to]| blend_text(from.as_ref(), to.as_ref(), time, share));
        let (morph, placement) = self.flowed(time).unwrap_or_else(|| (self.morph.clone(), placement));
        PanePicture {
            area,
            morph,
            time,
            placement,
            camera: from_camera.mix(camera, share),
            texts: texts.collect(),
            labels: blend_labels(&self.from_labels, &labels, time, share),
        }
    }

    /// The marks and the nodes' places at a share of the time, if they follow a flow.
    fn flowed(&self, time: f32) -> Option<(Arc<Morph>, Placement)> {
        let (flow, morph, share) = (self.flow.as_ref()?, &self.morph, self.eased(time));
        let anchors = (0..morph.anchors.len()).into_par_iter().map(|node| flow.anchor(morph, node, share)).collect();
        if morph.ends.iter().any(|end| end.nodes.len() + end.edges.len() > MOST_FLOWING) {
            return Some((morph.clone(), Placement::Direct(Arc::new(anchors))));
        }
        Some((Arc::new(Morph::passing(flow.frame_at(morph, time, anchors))), Placement::Blended))
    }
}

/// Matches text that stays, moves a little, or is a title; the rest has one end only.
fn pair_texts(from: &[Text], to: &[Text]) -> Vec<[Option<Text>; 2]> {
    let mut unmatched: HashMap<(&str, bool, bool), Vec<usize>> = HashMap::new();
    for (index, text) in from.iter().enumerate() {
        unmatched.entry((&text.content, text.bold, text.fixed)).or_default().push(index);
    }
    let mut leaving: Vec<Option<Text>> = from.iter().cloned().map(Some).collect();
    let mut pairs: Vec<[Option<Text>; 2]> = to.iter().map(|text| [None, Some(text.clone())]).collect();
    // What stays in place is matched first, so that a neighbour does not take its partner.
    for reach in [0.0, FURTHEST_TEXT_MOVE] {
        for (pair, text) in pairs.iter_mut().zip(to).filter(|(pair, _)| pair[0].is_none()) {
            let alike = unmatched.get(&(&*text.content, text.bold, text.fixed)).into_iter().flatten();
            let distances = alike
                .filter(|&&index| leaving[index].is_some())
                .map(|&index| (from[index].at.distance(text.at), index));
            let is_title = text.bold && !text.fixed && reach > 0.0;
            let nearest =
                distances.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(distance, _)| distance <= reach || is_title);
            pair[0] = nearest.and_then(|(_, index)| leaving[index].take());
        }
    }
    // A clock or a count changes its figures at once; fading out and in at every tick would make it blink.
    let wording = |text: &Text| text.content.replace(|letter: char| letter.is_ascii_digit(), "");
    for (pair, text) in pairs.iter_mut().zip(to).filter(|(pair, text)| pair[0].is_none() && text.content.contains(' '))
    {
        let is_alike = |old: &mut Text| old.at == text.at && wording(old) == wording(text);
        pair[0] = leaving.iter_mut().find_map(|old| old.take_if(is_alike));
    }
    leaving.into_iter().flatten().map(|text| [Some(text), None]).chain(pairs).collect()
}

fn blend_text(from: Option<&Text>, to: Option<&Text>, time: f32, share: f32) -> Option<Text> {
    let text = match (from, to) {
        (Some(from), Some(to)) => Text {
            at: from.at.lerp(to.at, share),
            align: from.align.lerp(to.align, share),
            size: from.size.lerp(to.size, share),
            angle: from.angle.lerp(to.angle, share),
            color: from.color.mix(to.color, share),
            halo: from.halo.mix(to.halo, share),
            ..to.clone()
        },
        (Some(from), None) => from.clone().faded(1.0 - Phase::Leaving.share(time, share)),
        (None, to) => to?.clone().faded(Phase::Entering.share(time, share)),
    };
    (text.color.alpha() > 0.0).then_some(text)
}

/// A label shown at both ends stays up throughout; the others fade. An amount changes its figures at once.
fn blend_labels(from: &[Shown], to: &[Shown], time: f32, share: f32) -> Vec<Shown> {
    let same = |a: &Shown, b: &Shown| {
        (a.node, a.part, a.text.bold) == (b.node, b.part, b.text.bold)
            && (a.part == Part::Amount || a.text.content == b.text.content)
            && (a.text.angle - b.text.angle).abs() < 1.0
    };
    let leaving = from.iter().filter(|old| !to.iter().any(|new| same(old, new))).map(|old| (Some(old), None));
    let arriving = to.iter().map(|new| (from.iter().find(|old| same(old, new)), Some(new)));
    let blend = |(old, new): (Option<&Shown>, Option<&Shown>)| {
        let text = blend_text(old.map(|old| &old.text), new.map(|new| &new.text), time, share)?;
        let (old, new) = (old.or(new)?, new.or(old)?);
        Some(Shown {
            node: new.node,
            offset: old.offset.lerp(new.offset, share),
            shift: old.shift.lerp(new.shift, share),
            text,
            part: new.part,
        })
    };
    leaving.chain(arriving).filter_map(blend).collect()
}
