//! A pane's passage from what it shows to a new frame: marks, nodes, camera and text together.

use std::sync::{Arc, Mutex, PoisonError};

use glam::Vec2;
use rayon::prelude::*;

use super::flow::Flow;
use super::labels::{Instant, Labels};
use super::text::{blend_text, pair_texts};
use super::{Easing, Moment, Morph, Pairing, PairingRule, PanePicture, Placement, PolarPath, Timing, polar};
use crate::graph::Graph;
use crate::view::labels::{self, Shown};

use crate::view::{Camera, Frame, Layer, Rect, Setting, Settings, Text};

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
    /// The labels on the way to the last camera and labels that were asked for.
    labels: Mutex<Option<(Camera, Vec<Shown>, Labels)>>,
    texts: Vec<[Option<Text>; 2]>,
}

impl Transition {
    /// Already there.
    pub fn at_rest(target: Arc<Frame>) -> Self {
        let arrived = Arc::new(Morph::still(target.clone()));
        let (polar, from_labels, labels, texts) = Default::default();
        Self {
            target,
            morph: arrived.clone(),
            arrived,
            polar,
            flow: None,
            from_camera: None,
            from_labels,
            labels,
            texts,
        }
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
        let polar = polar.unwrap_or_default();
        if settings.flag("trails") {
            let anchor = |node: usize, time: f32| anchor_at(&morph, flow.as_ref(), &polar, node, time);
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
            polar,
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
    /// While a layout runs or the zoom changes, the labels of the `previous` picture are kept where they still fit.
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
            _ => {
                let is_zoomed =
                    |old: &&PanePicture| Arc::ptr_eq(&old.morph, &self.arrived) && old.camera.zoom != camera.zoom;
                labels::choose(
                    &self.target,
                    None,
                    projection,
                    previous.filter(is_zoomed).map_or(&[], |old| &old.labels),
                )
            }
        };
        let Some(from_camera) = self.from_camera.filter(|_| time < 1.0) else {
            let (morph, texts) = (self.arrived.clone(), self.target.texts.clone());
            return PanePicture { area, morph, time: 1.0, placement, camera, texts, labels };
        };
        let share = self.eased(time);
        let texts = self.texts.iter().filter_map(|[from, to]| blend_text(from.as_ref(), to.as_ref(), time, share));
        let labels = self.labels_on_the_way(labels, [from_camera, camera], time, &placement);
        let (morph, placement) = self.flowed(time).unwrap_or_else(|| (self.morph.clone(), placement));
        let camera = from_camera.mix(camera, share);
        PanePicture { area, morph, time, placement, camera, texts: texts.collect(), labels }
    }

    fn labels_on_the_way(&self, to: Vec<Shown>, cameras: [Camera; 2], time: f32, placement: &Placement) -> Vec<Shown> {
        // Nobody knows where a running layout will take its labels, so no crossing can be foreseen.
        if matches!(placement, Placement::Live { .. }) {
            return Labels::paired(&self.from_labels, &to).at(time, self.eased(time));
        }
        let instant = |time: f32| {
            let (share, flow) = (self.eased(time), self.flow.as_ref());
            let projection = cameras[0].mix(cameras[1], share).projection(self.target.size);
            let anchor = move |node: usize| anchor_at(&self.morph, flow, &self.polar, node, time);
            Instant { time, share, on_screen: Box::new(move |label| label.on_screen(anchor(label.node), projection)) }
        };
        let mut kept = self.labels.lock().unwrap_or_else(PoisonError::into_inner);
        kept.take_if(|(camera, labels, _)| (*camera, &*labels) != (cameras[1], &to));
        let (.., labels) = kept.get_or_insert_with(|| {
            let labels = Labels::paired(&self.from_labels, &to).giving_way(instant);
            (cameras[1], to, labels)
        });
        labels.at(time, self.eased(time))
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

/// Where a node is at a share of the time, along its flow, its polar path or a straight line.
fn anchor_at(morph: &Morph, flow: Option<&Flow>, polar: &[PolarPath], node: usize, time: f32) -> Vec2 {
    match (flow, polar.get(node)) {
        (Some(flow), _) => flow.anchor(morph, node, morph.timing.easing.at(time)),
        (_, Some(path)) => path.at(morph.timing.easing.at(time)),
        _ => morph.anchors[node][0].lerp(morph.anchors[node][1], morph.shares(node, time).0),
    }
}
