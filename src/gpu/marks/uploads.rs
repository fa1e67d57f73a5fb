//! The morphs and highlights that are on the GPU. Each is uploaded once, and stays for as long as it is shown.

use std::sync::Arc;

use bytemuck::Pod;

use super::pieces::{self, Chunk, Piece, Shading};
use super::pipeline::{Pipeline, bind_group};
use crate::Result;
use crate::gpu::Gpu;
use crate::gpu::memory::Buffer;
use crate::motion::{HighlightLayer, Morph, PanePicture, Picture};
use crate::view::Crowds;

/// With more marks than this, a morph's crowds are drawn by the CPU even beside a fast GPU: the pieces would take
/// hundreds of megabytes, and most of a second to make after every change.
const MOST_SUMMED: usize = 1_500_000;

pub(super) struct UploadedChunk {
    pub group: wgpu::BindGroup,
    _buffers: [Buffer; 2],
    pub pieces: u32,
    pub shading: Shading,
}

impl UploadedChunk {
    pub fn new(gpu: &Gpu, pipeline: &Pipeline, chunk: &Chunk) -> Result<Self> {
        let pieces = buffer::<Piece>(gpu, &chunk.pieces, wgpu::BufferUsages::STORAGE)?;
        let points = buffer(gpu, &chunk.points, wgpu::BufferUsages::STORAGE)?;
        let group = bind_group(gpu, &pipeline.chunk_layout, [pieces.as_entire_binding(), points.as_entire_binding()]);
        Ok(Self { group, _buffers: [pieces, points], pieces: chunk.pieces.len() as u32, shading: chunk.shading })
    }
}

/// The marks of a morph or of a highlight.
pub(super) struct Uploaded<T> {
    source: Arc<T>,
    /// A morph's anchors, or the nodes that a highlight raises.
    pub nodes: Buffer,
    /// The marks that are not summed, for each group, bottom first.
    pub laid: [Vec<UploadedChunk>; 5],
    /// Those of each layer of a crowd, unless the CPU draws them.
    pub summed: [Vec<UploadedChunk>; 4],
}

#[derive(Default)]
pub(super) struct Uploads {
    morphs: Vec<Uploaded<Morph>>,
    highlights: Vec<Uploaded<HighlightLayer>>,
}

/// Whether the GPU sums a morph's crowds. A software driver takes many times as long as our own rasteriser.
pub(super) fn is_summed_on(gpu: &Gpu, morph: &Morph) -> bool {
    gpu.is_hardware()
        && gpu.device.features().contains(wgpu::Features::FLOAT32_BLENDABLE)
        && morph.ends.iter().all(|end| end.nodes.len() + end.edge_mark_count() <= MOST_SUMMED)
        && morph.ends.iter().all(|end| end.links.as_ref().is_none_or(|links| links.bundles.is_none()))
}

impl Uploads {
    pub fn morph(&self, pane: &PanePicture) -> Option<&Uploaded<Morph>> {
        self.morphs.iter().find(|uploaded| Arc::ptr_eq(&uploaded.source, &pane.morph))
    }

    pub fn highlight(&self, pane: &PanePicture) -> Option<&Uploaded<HighlightLayer>> {
        let layer = pane.highlight.as_ref()?;
        self.highlights.iter().find(|uploaded| Arc::ptr_eq(&uploaded.source, layer))
    }

    pub fn follow(&mut self, gpu: &Gpu, pipeline: &Pipeline, picture: &Picture) -> Result<()> {
        let is_over =
            |old: &mut Uploaded<Morph>| !picture.panes.iter().any(|pane| Arc::ptr_eq(&pane.morph, &old.source));
        for Uploaded { source, .. } in self.morphs.extract_if(.., is_over) {
            // Freeing a large morph's marks would hold up this frame.
            rayon::spawn(move || drop(source));
        }
        let layers = || picture.panes.iter().filter_map(|pane| pane.highlight.as_ref());
        self.highlights.retain(|old| layers().any(|layer| Arc::ptr_eq(layer, &old.source)));
        for pane in &picture.panes {
            if self.morph(pane).is_none() {
                let anchors = buffer(gpu, &pane.morph.anchors, wgpu::BufferUsages::STORAGE)?;
                let marks = (&*pane.morph, None, pane.morph.crowds_at(0.5));
                self.morphs.push(Uploaded::new(gpu, pipeline, pane.morph.clone(), anchors, marks)?);
            }
            if let Some(layer) = pane.highlight.as_ref().filter(|_| self.highlight(pane).is_none()) {
                let raised = buffer(gpu, &layer.raised, wgpu::BufferUsages::STORAGE)?;
                let marks = (&*pane.morph, Some(&**layer), pane.crowds());
                self.highlights.push(Uploaded::new(gpu, pipeline, layer.clone(), raised, marks)?);
            }
        }
        Ok(())
    }
}

impl<T> Uploaded<T> {
    fn new(
        gpu: &Gpu,
        pipeline: &Pipeline,
        source: Arc<T>,
        nodes: Buffer,
        marks: (&Morph, Option<&HighlightLayer>, Crowds),
    ) -> Result<Self> {
        let (morph, highlight, crowds) = marks;
        let upload = |group, summed| {
            let mut chunks = Vec::new();
            pieces::cut(morph, highlight, group, summed, &mut |chunk| {
                if chunks.last().is_none_or(Result::is_ok) {
                    chunks.push(UploadedChunk::new(gpu, pipeline, chunk));
                }
            });
            chunks.into_iter().collect::<Result<Vec<_>>>()
        };
        let mut uploaded = Self { source, nodes, laid: Default::default(), summed: Default::default() };
        for (chunks, group) in uploaded.laid.iter_mut().zip(morph.draw_groups()) {
            *chunks = upload(group, None)?;
        }
        for layer in crowds.layers().filter(|_| is_summed_on(gpu, morph)) {
            uploaded.summed[layer as usize] = upload(crate::motion::DrawGroup::of(layer), Some(layer.tier()))?;
        }
        Ok(uploaded)
    }
}

/// A buffer of `items`, or of one zeroed item if there are none, since an empty buffer cannot be bound.
pub(super) fn buffer<T: Pod>(gpu: &Gpu, items: &[T], usage: wgpu::BufferUsages) -> Result<Buffer> {
    let placeholder = [T::zeroed()];
    let contents = bytemuck::cast_slice(if items.is_empty() { &placeholder } else { items });
    gpu.filled_buffer("the marks", contents, usage)
}
