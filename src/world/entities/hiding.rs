//! Hiding as a component. The filters and the time window set it, and the panes leave out whatever has it.

use std::ops::Range;
use std::sync::Arc;

use bevy::prelude::{Commands, Component, Entity, Query, RemovedComponents, Res, ResMut, Resource, With};

use super::{Entities, Item, move_marker, place_of};
use crate::graph::Graph;
use crate::scene::{Dataset, Fault, Filter, FilterMask, HiddenRows, Items, Timeframe};
use crate::world::{Activity, Document, Job, WaitBudget};
use crate::{ByAddress, Progress};

/// On the nodes and edges that a filter or the time window hides, and on the edges of such nodes.
///
/// Inserting it hides an item in the window until the filters, the time or the data next change. That is not saved.
/// In a graph of millions of items it follows the filters over several frames, after the picture.
#[derive(Component, Clone, Copy, Debug, Default)]
#[component(storage = "SparseSet")]
pub struct Hidden;

/// The entities whose component is brought into line with the masks in one frame.
const ROWS_IN_A_FRAME: usize = 150_000;

#[derive(Clone, Default, PartialEq)]
struct MaskRequest {
    data: ByAddress<Dataset>,
    filters: Vec<Filter>,
    when: Option<Timeframe>,
}

/// What is hidden of one graph.
#[derive(Clone)]
struct GraphMask {
    mask: Arc<FilterMask>,
    /// The graph with the values that it has in the time window.
    in_time: Arc<Graph>,
    /// The filters that the mask is without.
    faults: Vec<Fault>,
}

impl MaskRequest {
    /// A filter that has become faulty hides what it did `before`.
    fn answer(&self, before: &[GraphMask]) -> crate::Result<Vec<GraphMask>> {
        let answer = |(index, graph): (usize, &Arc<Graph>)| {
            let last_good = before.get(index).map_or(&[][..], |last| &last.mask.filters);
            let (mask, faults) = FilterMask::tolerating(&self.data, graph, &self.filters, last_good, self.when)?;
            Ok(GraphMask { mask: Arc::new(mask), in_time: self.data.in_time(graph, self.when), faults })
        };
        self.data.graphs.iter().enumerate().map(answer).collect()
    }
}

/// What is hidden of every loaded graph, gathered from the entities.
#[derive(Resource, Default)]
pub(crate) struct FilterMasks {
    asked: MaskRequest,
    job: Option<Job<Vec<GraphMask>>>,
    /// Empty until the first job for the present data has ended.
    graphs: Vec<GraphMask>,
    /// How many entities were hidden when they were last gathered.
    gathered: usize,
    /// The entities that have yet to follow the masks, counted through all graphs and round again.
    unmarked: Range<usize>,
    /// Whether that takes several frames, in which the components say nothing.
    is_marking: bool,
}

impl FilterMasks {
    /// What is hidden of the graph with this index; none while nothing is.
    pub fn of(&self, graph: usize) -> Option<&Arc<FilterMask>> {
        let hides_any = |mask: &&Arc<FilterMask>| mask.hidden_count(Items::Nodes) + mask.hidden_count(Items::Edges) > 0;
        self.graphs.get(graph).map(|own| &own.mask).filter(hides_any)
    }

    /// The graph with this index as it is in the time window, once that is known.
    pub fn in_time(&self, graph: usize) -> Option<&Arc<Graph>> {
        self.graphs.get(graph).map(|own| &own.in_time)
    }

    /// The mask to paint a graph with; none while a newer one is on its way.
    pub(in crate::world) fn ready(&self, graph: usize) -> Option<&Arc<FilterMask>> {
        self.graphs.get(graph).filter(|_| self.job.is_none()).map(|own| &own.mask)
    }

    /// The filters that do not apply to a graph.
    pub(in crate::world) fn faults(&self, graph: usize) -> &[Fault] {
        self.graphs.get(graph).map_or(&[], |own| &own.faults)
    }

    fn hidden_count(&self) -> usize {
        self.graphs.iter().map(|own| own.mask.hidden_count(Items::Nodes) + own.mask.hidden_count(Items::Edges)).sum()
    }

    /// The progress of any metric that a filter waits for.
    pub fn progress(&self) -> Option<&Progress> {
        self.job.as_ref().map(|job| &job.progress)
    }
}

/// Works out the masks in the background, and sets the component from them.
pub(in crate::world) fn follow_scene(
    mut commands: Commands,
    (document, entities): (Res<Document>, Res<Entities>),
    hidden: Query<(), With<Hidden>>,
    mut masks: ResMut<FilterMasks>,
    (mut wait_budget, mut activity): (ResMut<WaitBudget>, ResMut<Activity>),
) {
    let (data, scene) = (ByAddress::of(document.data()), document.scene());
    if masks.asked.data != data {
        (masks.job, masks.graphs, masks.unmarked) = (None, Vec::new(), 0..0);
    }
    let request = MaskRequest { data, filters: scene.filters.clone(), when: scene.when };
    // A job is left to finish, and the next begins a frame later, so that a long drag still shows its way.
    let outcome = if masks.job.is_some() || masks.asked == request {
        Job::finished(&mut masks.job)
    } else {
        let before = masks.graphs.clone();
        masks.asked = request.clone();
        if request.filters.is_empty() && request.when.is_none() {
            Some(request.answer(&before))
        } else {
            masks.job = Some(Job::spawn(move |_| request.answer(&before)));
            wait_budget.wait_for(&mut masks.job)
        }
    };
    activity.working |= masks.job.is_some() || outcome.is_some();
    let total: usize = entities.present.iter().flat_map(|own| &own.rows).map(Vec::len).sum();
    if let Some(Ok(graphs)) = outcome {
        // Going on from where the last masks got to lets every entity have its turn, however often they change.
        let first = masks.unmarked.start % total.max(1);
        masks.graphs = graphs;
        masks.unmarked = first..first + if masks.hidden_count() + hidden.iter().len() > 0 { total } else { 0 };
    }
    if masks.unmarked.is_empty() {
        return;
    }
    let turn = masks.unmarked.start..masks.unmarked.end.min(masks.unmarked.start + ROWS_IN_A_FRAME);
    let lists = masks.graphs.iter().zip(&entities.present).flat_map(|(own, entities)| {
        [Items::Nodes, Items::Edges].map(|items| (&own.mask, items, &entities.rows[items as usize]))
    });
    let (mut changes, mut passed) = ([Vec::new(), Vec::new()], 0);
    for (mask, items, rows) in lists.clone().chain(lists) {
        for (row, &entity) in
            rows.iter().enumerate().take(turn.end.saturating_sub(passed)).skip(turn.start.saturating_sub(passed))
        {
            let hides = mask.hides(items, row);
            changes[usize::from(hides)].extend((hidden.contains(entity) != hides).then_some(entity));
        }
        passed += rows.len();
    }
    let [shown_again, wanted]: [Vec<Entity>; 2] = changes;
    move_marker::<Hidden>(&mut commands, shown_again.into_iter(), wanted.into_iter());
    (masks.unmarked.start, masks.is_marking, activity.working) = (turn.end, total > ROWS_IN_A_FRAME, true);
}

/// Makes the masks say what the entities do, whichever system hid or showed them.
pub(in crate::world) fn gather(
    entities: Res<Entities>,
    hidden: Query<Item, With<Hidden>>,
    mut removed: RemovedComponents<Hidden>,
    counted: Query<(), With<Hidden>>,
    mut masks: ResMut<FilterMasks>,
) {
    // `Added` would take a pass over all that is hidden in every frame. With none removed, the count tells as much.
    let (count, has_lost) = (counted.iter().len(), removed.read().count() > 0);
    if masks.is_marking {
        (masks.gathered, masks.is_marking) = (masks.hidden_count(), !masks.unmarked.is_empty());
        return;
    } else if masks.graphs.is_empty() || !(has_lost || count != masks.gathered) {
        return;
    }
    let none = |own: &super::GraphEntities| own.rows.each_ref().map(|rows| vec![false; rows.len()]);
    let mut flags: Vec<[Vec<bool>; 2]> = entities.present.iter().map(none).collect();
    hidden.iter().filter_map(place_of).for_each(|(graph, items, row)| flags[graph][items as usize][row] = true);
    for ((own, [nodes, edges]), entities) in masks.graphs.iter_mut().zip(flags).zip(&entities.present) {
        let agrees =
            |items, flags: &[bool]| flags.iter().enumerate().all(|(row, &flag)| own.mask.hides(items, row) == flag);
        if !agrees(Items::Nodes, &nodes) || !agrees(Items::Edges, &edges) {
            own.mask = Arc::new(own.mask.hiding(&entities.graph, HiddenRows { nodes, edges }));
        }
    }
    masks.gathered = count;
}
