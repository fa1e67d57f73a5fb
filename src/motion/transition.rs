//! A pane's transition from what it shows to a new frame: marks, nodes, camera and text together.

use std::sync::{Arc, Mutex, PoisonError};

use glam::Vec2;
use rayon::prelude::*;

use super::flow::{Anchors, Flow};
use super::labels::{Instant, Labels};
use super::text::{blend_text, pair_texts};
use super::{
    Easing, FrozenPane, HighlightLayer, Morph, Pairing, PairingRule, PanePicture, Placement, PolarPath, Timing, polar,
};
use crate::view::settings::polar::POLAR;
use crate::view::settings::{Key, choices};
use crate::view::text::labels::{self, Shown};
use crate::view::{Camera, Highlighted, Layer, Rect, Setting, Settings, Text};

choices! {
    pub(crate) enum EasingChoice {
        Auto = "auto",
        Smooth = "smooth",
        Arctan = "arctan",
        Linear = "linear",
    }
}

pub(crate) const EASING: Key<EasingChoice> =
    Key::choice("easing", "Easing", "How movement is spread over time; auto is arctan for a refocus")
        .in_group("Motion");
const TRAILS: Key<bool> =
    Key::flag("trails", "Trails", false, "Selected nodes leave a swept trail from one shape to the other")
        .in_group("Motion");
pub(crate) const STAGED: Key<bool> =
    Key::flag("staged", "Move, then morph", false, "Move first, then change shape").in_group("Motion");
pub(crate) const STAGGER: Key<f64> = Key::number(
    "stagger",
    "Stagger",
    0.0,
    0.0..=0.9,
    "The share of the time by which the right side starts after the left",
)
.in_group("Motion");
const PAIRING: Key<PairingRule> =
    Key::choice("pairing", "Extra marks", "Where a node's extra marks go when it has fewer in the other view")
        .in_group("Motion");
const ALIGN: Key<bool> =
    Key::flag("align", "Align outlines", true, "Match winding and starting points, so that no shape flips on the way")
        .in_group("Motion");

choices!(PairingRule = [("spread", PairingRule::Spread), ("last", PairingRule::Last)]);

/// A flow redraws its marks for every picture. With more marks than this, only the nodes follow it.
const MOST_FLOWING: usize = 60_000;

/// The settings that shape the transition into a view; every view has them.
pub(crate) fn settings() -> Vec<Setting> {
    vec![EASING.declare(), TRAILS.declare(), STAGED.declare(), STAGGER.declare(), PAIRING.declare(), ALIGN.declare()]
}

/// The settings for one step of a timeline or a stream. It runs into the next, so it should not slow down at its ends.
pub(crate) fn for_step_of_time(settings: Settings) -> Settings {
    if settings.get(EASING) == EasingChoice::Auto { settings.with(EASING, EasingChoice::Linear) } else { settings }
}

/// The way from one picture of a pane to the next. Any instant can be asked for, in any order.
#[derive(Debug)]
pub(crate) struct Transition {
    /// The frame that it arrives at, and the selection over it.
    pub target: Highlighted,
    /// The marks on the way, and those at the end.
    moving: Marks,
    arrived: Marks,
    polar: Vec<PolarPath>,
    flow: Option<Flow>,
    from_camera: Option<Camera>,
    from_labels: Vec<Shown>,
    /// The labels on the way to the last camera and labels that were asked for.
    labels: Mutex<Option<(Camera, Vec<Shown>, Labels)>>,
    texts: Vec<[Option<Text>; 2]>,
}

#[derive(Clone, Debug)]
struct Marks {
    morph: Arc<Morph>,
    highlight: Option<Arc<HighlightLayer>>,
}

impl Transition {
    /// Already there.
    pub fn at_rest(target: impl Into<Highlighted>) -> Self {
        let target = target.into();
        Self::resting_on(Arc::new(Morph::still(target.frame.clone())), target)
    }

    fn resting_on(morph: Arc<Morph>, target: Highlighted) -> Self {
        let arrived =
            Marks { morph, highlight: HighlightLayer::between(&target.frame, [target.highlight.as_ref(); 2]) };
        let (polar, flow, from_camera, from_labels, labels, texts) = Default::default();
        Self { target, moving: arrived.clone(), arrived, polar, flow, from_camera, from_labels, labels, texts }
    }

    /// To another highlight of the frame that is `shown`, without touching its marks. None if it shows any other.
    pub fn highlighting(shown: &PanePicture, target: &Highlighted) -> Option<Self> {
        if !shown.morph.is_still() || !Arc::ptr_eq(&shown.morph.ends[1], &target.frame) {
            return None;
        }
        let highlight = HighlightLayer::between(&target.frame, [shown.highlight(), target.highlight.as_ref()]);
        Some(Self {
            moving: Marks { morph: shown.morph.clone(), highlight },
            from_camera: Some(shown.camera),
            from_labels: shown.labels.clone(),
            texts: pair_texts(&shown.texts, &target.frame.guides.texts),
            ..Self::resting_on(shown.morph.clone(), target.clone())
        })
    }

    /// From `from` to `target`, as the target's settings say.
    pub fn new(from: &FrozenPane, target: impl Into<Highlighted>, settings: &Settings) -> Self {
        let arrived = Self::at_rest(target);
        let target = arrived.target.flattened();
        let refocus = from.frame.motion.rings.as_ref().zip(target.motion.rings.as_ref());
        let easing = match settings.get(EASING) {
            EasingChoice::Linear => Easing::Linear,
            EasingChoice::Arctan => Easing::Arctan,
            EasingChoice::Auto if refocus.is_some() => Easing::Arctan,
            EasingChoice::Auto | EasingChoice::Smooth => Easing::Smooth,
        };
        let timing = Timing { easing, staged: settings.get(STAGED), stagger: settings.get(STAGGER) as f32 };
        let pairing = Pairing { rule: settings.get(PAIRING), align: settings.get(ALIGN) };
        let mut morph = Morph::between(from.frame.clone(), target.clone(), pairing, timing);
        let flow = Flow::between(&morph, [&from.frame, &target]);
        let polar = refocus
            .filter(|_| flow.is_none() && settings.carried(POLAR))
            .map(|(old, new)| polar::paths(&morph.anchors, [old, new], [&from.frame.graph, &target.graph]));
        let polar = polar.unwrap_or_default();
        if settings.get(TRAILS) {
            let anchor = |node: usize, time: f32| anchors_at(&morph, flow.as_ref(), &polar, time)(node);
            let trails = super::trail::pairs(&morph, &target.selection.nodes, anchor);
            morph.add_guides(Layer::Over, trails);
        }
        let row = |node: usize| morph.ends[1].graph.row(from.frame.graph.id(node));
        Self {
            from_labels: from.labels.iter().filter_map(|label| label.renumbered(row)).collect(),
            texts: pair_texts(&from.frame.guides.texts, &target.guides.texts),
            from_camera: Some(from.camera),
            polar,
            flow,
            moving: Marks { morph: Arc::new(morph), highlight: None },
            ..arrived
        }
    }

    /// Where the nodes of a refocus are at a share of the time, while they are on their way.
    pub fn refocused(&self, time: f32) -> Option<Placement> {
        (time < 1.0 && !self.polar.is_empty()).then(|| Placement::Direct(Arc::new(self.anchors(time))))
    }

    fn anchors(&self, time: f32) -> Vec<Vec2> {
        let anchor = anchors_at(&self.moving.morph, self.flow.as_ref(), &self.polar, time);
        (0..self.moving.morph.anchors.len()).into_par_iter().with_min_len(2048).map(&*anchor).collect()
    }

    /// The marks that it blends at a share of the time.
    pub fn morph_at(&self, time: f32) -> &Morph {
        if time < 1.0 { &self.moving.morph } else { &self.arrived.morph }
    }

    /// The share of the movement done at a share of the time.
    pub fn eased(&self, time: f32) -> f32 {
        self.moving.morph.timing.easing.at(time)
    }

    /// The pane at a share of the time, arriving at `camera`.
    pub fn picture(&self, area: Rect, time: f32, camera: Camera) -> PanePicture {
        self.picture_with(area, time, camera, self.refocused(time).unwrap_or_default(), None)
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
        let frame = &self.target.frame;
        let (offering, projection) = ((&**frame, self.target.highlight.as_deref()), camera.projection(frame.size));
        let labels = match &placement {
            Placement::Live { positions, fit } => {
                let anchor = |node: usize| positions.get(node).map_or(Vec2::NAN, |&position| fit.apply(position));
                labels::choose(offering, Some(&anchor), projection, previous.map_or(&[], |previous| &previous.labels))
            }
            _ => {
                let is_zoomed =
                    |old: &&PanePicture| Arc::ptr_eq(&old.morph, &self.arrived.morph) && old.camera.zoom != camera.zoom;
                labels::choose(offering, None, projection, previous.filter(is_zoomed).map_or(&[], |old| &old.labels))
            }
        };
        let Some(from_camera) = self.from_camera.filter(|_| time < 1.0) else {
            let (Marks { morph, highlight }, texts) = (self.arrived.clone(), frame.guides.texts.clone());
            return PanePicture { area, morph, highlight, time: 1.0, placement, camera, texts, labels };
        };
        let share = self.eased(time);
        let texts = self.texts.iter().filter_map(|[from, to]| blend_text(from.as_ref(), to.as_ref(), time, share));
        let labels = self.labels_on_the_way(labels, [from_camera, camera], time, &placement);
        let (morph, placement) = self.flowed(time).unwrap_or_else(|| (self.moving.morph.clone(), placement));
        let (camera, highlight) = (from_camera.mix(camera, share), self.moving.highlight.clone());
        PanePicture { area, morph, highlight, time, placement, camera, texts: texts.collect(), labels }
    }

    fn labels_on_the_way(&self, to: Vec<Shown>, cameras: [Camera; 2], time: f32, placement: &Placement) -> Vec<Shown> {
        // Nobody knows where a running layout will take its labels, so no crossing can be foreseen.
        if matches!(placement, Placement::Live { .. }) {
            return Labels::paired(&self.from_labels, &to).at(time, self.eased(time));
        }
        let instant = |time: f32| {
            let (share, flow) = (self.eased(time), self.flow.as_ref());
            let projection = cameras[0].mix(cameras[1], share).projection(self.target.frame.size);
            let anchor = anchors_at(&self.moving.morph, flow, &self.polar, time);
            Instant { time, share, on_screen: Box::new(move |label| label.on_screen(&anchor, projection)) }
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
        let (flow, morph) = (self.flow.as_ref()?, &self.moving.morph);
        let anchors = self.anchors(time);
        if morph.ends.iter().any(|end| end.nodes.len() + end.edge_mark_count() > MOST_FLOWING) {
            return Some((morph.clone(), Placement::Direct(Arc::new(anchors))));
        }
        Some((Arc::new(Morph::passing(flow.frame_at(morph, time, anchors))), Placement::Blended))
    }
}

/// Where the nodes are at a share of the time, along their flow, their polar paths or straight lines.
fn anchors_at<'a>(morph: &'a Morph, flow: Option<&'a Flow>, polar: &'a [PolarPath], time: f32) -> Anchors<'a> {
    let share = morph.timing.easing.at(time);
    match flow {
        Some(flow) => flow.anchors(morph, share),
        None if !polar.is_empty() => Box::new(move |node| polar[node].at(share)),
        None => Box::new(move |node| morph.anchors[node][0].lerp(morph.anchors[node][1], morph.shares(node, time).0)),
    }
}
