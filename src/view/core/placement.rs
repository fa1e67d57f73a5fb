//! Placement apart from paint: where a view puts things is kept for as long as nothing that it depends on changes.

use std::any::{Any, TypeId};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use glam::Vec2;

use super::context::{Context, Request};
use crate::graph::{Graph, TimeSpan};
use crate::view::Rect;
use crate::view::settings::UsedSettings;
use crate::{ByAddress, Result};

/// What a placement may depend on, besides its own key and the settings that it reads.
#[derive(PartialEq)]
struct PlacementRequest {
    work: TypeId,
    graph: ByAddress<Graph>,
    graphs: Vec<ByAddress<Graph>>,
    graph_index: usize,
    seed: u64,
    window: Option<TimeSpan>,
}

struct Placement {
    request: PlacementRequest,
    key: Box<dyn Any + Send + Sync>,
    settings: UsedSettings,
    result: Arc<dyn Any + Send + Sync>,
    /// Whether the frame being drawn has asked for it.
    is_wanted: bool,
}

/// The placements of one pane's last frame. Clones share them.
#[derive(Clone, Default)]
pub(crate) struct Placements(Arc<Mutex<Vec<Placement>>>);

impl Placements {
    fn lock(&self) -> MutexGuard<'_, Vec<Placement>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Forgets those that the frame just drawn did not ask for.
    pub(super) fn forget_unwanted(&self) {
        self.lock().retain_mut(|placement| std::mem::take(&mut placement.is_wanted));
    }

    /// Where each result lies in memory, which tells one that was kept from one that was made again.
    #[cfg(test)]
    pub(crate) fn results(&self) -> Vec<Arc<dyn Any + Send + Sync>> {
        self.lock().iter().map(|placement| placement.result.clone()).collect()
    }
}

impl Context<'_> {
    /// The result of `work`, from this frame or the last if it would be the same.
    ///
    /// `work` captures nothing. Its context has the graphs, seed, time and settings, but no area, theme, selection,
    /// filters, positions or pins: whatever else it needs goes into `key`. Calls may nest.
    pub(crate) fn placed<Key, Placed, Work>(&self, key: Key, work: Work) -> Result<Arc<Placed>>
    where
        Key: PartialEq + Send + Sync + 'static,
        Placed: Send + Sync + 'static,
        Work: FnOnce(&Context, &Key) -> Result<Placed> + 'static,
    {
        const { assert!(size_of::<Work>() == 0, "a placement takes its inputs from the context and its key") };
        let request = PlacementRequest {
            work: TypeId::of::<Work>(),
            graph: ByAddress::of(self.graph),
            graphs: self.graphs.iter().map(ByAddress::of).collect(),
            graph_index: self.graph_index,
            seed: self.seed,
            window: self.window,
        };
        let is_same = |known: &&mut Placement| {
            known.request == request && known.key.downcast_ref() == Some(&key) && known.settings.hold_for(self.settings)
        };
        if let Some(known) = self.placements.lock().iter_mut().find(is_same)
            && let Ok(result) = known.result.clone().downcast()
        {
            known.is_wanted = true;
            return Ok(result);
        }
        let (result, settings) = self.settings.watch(|settings| {
            let bare = Request {
                graphs: self.graphs,
                graph_index: self.graph_index,
                seed: self.seed,
                window: self.window,
                placements: Some(&self.placements),
                ..Request::new(self.graph, settings, Vec2::ZERO)
            };
            work(&Context::new(bare, Rect::default(), false), &key)
        });
        let result = Arc::new(result?);
        let placement = Placement { request, key: Box::new(key), settings, result: result.clone(), is_wanted: true };
        self.placements.lock().push(placement);
        Ok(result)
    }
}
