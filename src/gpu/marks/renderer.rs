//! Draws a picture. A morph is uploaded once; each frame then costs a uniform, the text and any moving anchors.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{FloatExt, UVec2, Vec2};

use super::atlas::Atlas;
use super::glyphs;
use super::pieces::{self, CHUNK_PIECES, Chunk, Piece, Shading};
use super::pipeline::{Pipeline, SOURCE};
use crate::Result;
use crate::gpu::Gpu;
use crate::gpu::memory::Buffer;
use crate::motion::{Easing, HighlightLayer, Morph, PanePicture, Picture, Placement};
use crate::view::ScaleShift;

/// The part of a picture that a target shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Viewport {
    /// The target's size in pixels.
    pub size: UVec2,
    /// The picture's pixel at the target's top left corner; not zero for a tile of a larger image.
    pub corner: UVec2,
    /// Pixels for each of the picture's points.
    pub pixels_per_point: f32,
    /// The share of the edges to draw; less than 1 only to keep a moving window responsive.
    pub edge_share: f32,
}

impl Viewport {
    /// All of a picture, with all of its edges.
    pub fn whole(size: UVec2, pixels_per_point: f32) -> Self {
        Self { size, corner: UVec2::ZERO, pixels_per_point, edge_share: 1.0 }
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct PaneUniform {
    target_size: Vec2,
    origin: Vec2,
    camera_offset: Vec2,
    fit_offset: Vec2,
    pixels_per_point: f32,
    zoom: f32,
    fit_scale: f32,
    live_count: u32,
    time: f32,
    stagger: f32,
    easing: u32,
    staged: u32,
    arrived: u32,
    width: f32,
    edge_share: f32,
    is_highlighted: u32,
    receded: f32,
    background: u32,
    padding: Vec2,
}

struct UploadedChunk {
    group: wgpu::BindGroup,
    _buffers: [Buffer; 2],
    pieces: u32,
    shading: Shading,
}

struct UploadedMorph {
    morph: Arc<Morph>,
    anchors: Buffer,
    chunks: Chunks,
}

struct UploadedHighlight {
    layer: Arc<HighlightLayer>,
    raised: Buffer,
    chunks: Chunks,
}

/// The chunks of each group of marks, bottom first.
type Chunks = [Vec<UploadedChunk>; 5];

/// The mark pipeline, with the morphs and glyphs that are on the GPU.
pub(crate) struct Renderer {
    gpu: Gpu,
    pipeline: Pipeline,
    atlas: Atlas,
    sampler: wgpu::Sampler,
    /// Two triangles for each piece of a full chunk.
    quads: Buffer,
    uploaded: Vec<UploadedMorph>,
    highlights: Vec<UploadedHighlight>,
    /// Stands for the raised nodes of a pane with no highlight.
    none_raised: Buffer,
}

impl Renderer {
    /// Sets up the pipeline on `gpu`.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        gpu.attempt(|| Self::with_shader(gpu, SOURCE))
    }

    pub(super) fn with_shader(gpu: &Gpu, source: &str) -> Result<Self> {
        let linear = wgpu::FilterMode::Linear;
        let sampler = wgpu::SamplerDescriptor { mag_filter: linear, min_filter: linear, ..Default::default() };
        let corners = (0..CHUNK_PIECES as u32).map(|piece| [0, 1, 2, 2, 1, 3].map(|corner| 4 * piece + corner));
        Ok(Self {
            gpu: gpu.clone(),
            pipeline: Pipeline::new(gpu, source),
            atlas: Atlas::new(gpu)?,
            sampler: gpu.device.create_sampler(&sampler),
            quads: buffer(gpu, &corners.collect::<Vec<_>>(), wgpu::BufferUsages::INDEX)?,
            uploaded: Vec::new(),
            highlights: Vec::new(),
            none_raised: buffer::<u32>(gpu, &[], wgpu::BufferUsages::STORAGE)?,
        })
    }

    /// Draws `picture` into `target`, whose format is [`FORMAT`](super::FORMAT), without waiting.
    ///
    /// `simulated` holds, by pane, the position buffer of a layout that is running on this GPU.
    pub fn draw(
        &mut self,
        picture: &Picture,
        target: &wgpu::Texture,
        viewport: Viewport,
        simulated: &[Option<Buffer>],
    ) -> Result<()> {
        self.gpu.clone().attempt(|| {
            self.upload_morphs(picture)?;
            self.upload_highlights(picture)?;
            let texts = self.upload_texts(picture, viewport.pixels_per_point)?;
            self.submit(picture, &texts, &target.create_view(&Default::default()), viewport, simulated)
        })
    }

    fn submit(
        &self,
        picture: &Picture,
        texts: &[UploadedChunk],
        target: &wgpu::TextureView,
        viewport: Viewport,
        simulated: &[Option<Buffer>],
    ) -> Result<()> {
        let [r, g, b] = [0, 1, 2].map(|channel| f64::from(picture.background.0[channel]) / 255.0);
        let a = f64::from(picture.background.alpha());
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color { r: r * a, g: g * a, b: b * a, a }),
            store: wgpu::StoreOp::Store,
        };
        let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("marks"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            ..Default::default()
        });
        pass.set_index_buffer(self.quads.slice(..), wgpu::IndexFormat::Uint32);
        for (index, (pane, text)) in picture.panes.iter().zip(texts).enumerate() {
            let to_pixels = |point: Vec2| (point * viewport.pixels_per_point).round() - viewport.corner.as_vec2();
            let [min, max] =
                [pane.area.min, pane.area.max].map(|corner| to_pixels(corner).as_uvec2().min(viewport.size));
            let uploaded = self.uploaded.iter().find(|uploaded| Arc::ptr_eq(&uploaded.morph, &pane.morph));
            let Some(uploaded) = uploaded.filter(|_| min.cmplt(max).all()) else { continue };
            pass.set_scissor_rect(min.x, min.y, max.x - min.x, max.y - min.y);
            let simulated = simulated.get(index).and_then(Option::as_ref);
            let highlight = pane.highlight.as_ref().and_then(|layer| self.highlight(layer));
            let buffers = [&uploaded.anchors, highlight.map_or(&self.none_raised, |highlight| &highlight.raised)];
            pass.set_bind_group(
                0,
                &self.pane_group(pane, buffers, simulated, to_pixels(pane.area.min), viewport)?,
                &[],
            );
            let over = |group: usize| highlight.into_iter().flat_map(move |highlight| &highlight.chunks[group]);
            let marks = uploaded.chunks.iter().enumerate().flat_map(|(group, chunks)| chunks.iter().chain(over(group)));
            for chunk in marks.chain([text]).filter(|chunk| chunk.pieces > 0) {
                pass.set_bind_group(1, &chunk.group, &[]);
                pass.set_pipeline(self.pipeline.variant(&self.gpu, chunk.shading));
                pass.draw_indexed(0..6 * chunk.pieces, 0, 0..1);
            }
        }
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        Ok(())
    }

    fn upload_morphs(&mut self, picture: &Picture) -> Result<()> {
        let is_over =
            |uploaded: &mut UploadedMorph| !picture.panes.iter().any(|pane| Arc::ptr_eq(&pane.morph, &uploaded.morph));
        for UploadedMorph { morph, .. } in self.uploaded.extract_if(.., is_over) {
            // Freeing a large morph's marks would hold up this frame.
            rayon::spawn(move || drop(morph));
        }
        for pane in &picture.panes {
            if !self.uploaded.iter().any(|uploaded| Arc::ptr_eq(&uploaded.morph, &pane.morph)) {
                let chunks = self.upload_marks(&pane.morph, None)?;
                let anchors = buffer(&self.gpu, &pane.morph.anchors, wgpu::BufferUsages::STORAGE)?;
                self.uploaded.push(UploadedMorph { morph: pane.morph.clone(), anchors, chunks });
            }
        }
        Ok(())
    }

    fn upload_highlights(&mut self, picture: &Picture) -> Result<()> {
        let layers = || picture.panes.iter().filter_map(|pane| Some((&pane.morph, pane.highlight.as_ref()?)));
        self.highlights.retain(|uploaded| layers().any(|(_, layer)| Arc::ptr_eq(layer, &uploaded.layer)));
        for (morph, layer) in layers() {
            if self.highlight(layer).is_none() {
                let raised = buffer(&self.gpu, &layer.raised, wgpu::BufferUsages::STORAGE)?;
                let chunks = self.upload_marks(morph, Some(layer))?;
                self.highlights.push(UploadedHighlight { layer: layer.clone(), raised, chunks });
            }
        }
        Ok(())
    }

    fn highlight(&self, layer: &Arc<HighlightLayer>) -> Option<&UploadedHighlight> {
        self.highlights.iter().find(|uploaded| Arc::ptr_eq(layer, &uploaded.layer))
    }

    fn upload_marks(&self, morph: &Morph, highlight: Option<&HighlightLayer>) -> Result<Chunks> {
        let (mut groups, mut outcome) = (Chunks::default(), Ok(()));
        for (chunks, group) in groups.iter_mut().zip(morph.draw_groups()) {
            pieces::cut(morph, highlight, group, &mut |chunk| {
                outcome = outcome.clone().and_then(|()| self.upload(chunk)).map(|uploaded| chunks.push(uploaded));
            });
        }
        outcome.map(|()| groups)
    }

    fn upload_texts(&mut self, picture: &Picture, pixels_per_point: f32) -> Result<Vec<UploadedChunk>> {
        let cut = |atlas: &mut Atlas| -> Vec<Chunk> {
            let cut = |pane: &PanePicture| {
                glyphs::cut(&self.gpu, atlas, &pane.texts_on_screen(), pane.area.size(), pixels_per_point)
            };
            picture.panes.iter().map(cut).collect()
        };
        let mut chunks = cut(&mut self.atlas);
        if self.atlas.overflowed {
            // Glyphs of earlier frames fill it; start again with only this frame's.
            self.atlas.clear();
            chunks = cut(&mut self.atlas);
        }
        chunks.iter().map(|chunk| self.upload(chunk)).collect()
    }

    fn upload(&self, chunk: &Chunk) -> Result<UploadedChunk> {
        let pieces = buffer::<Piece>(&self.gpu, &chunk.pieces, wgpu::BufferUsages::STORAGE)?;
        let points = buffer(&self.gpu, &chunk.points, wgpu::BufferUsages::STORAGE)?;
        let group = self.group(&self.pipeline.chunk_layout, [pieces.as_entire_binding(), points.as_entire_binding()]);
        Ok(UploadedChunk {
            group,
            _buffers: [pieces, points],
            pieces: chunk.pieces.len() as u32,
            shading: chunk.shading,
        })
    }

    fn pane_group(
        &self,
        pane: &PanePicture,
        [anchors, raised]: [&Buffer; 2],
        simulated: Option<&Buffer>,
        origin: Vec2,
        viewport: Viewport,
    ) -> Result<wgpu::BindGroup> {
        let (positions, fit, simulated) = match &pane.placement {
            Placement::Blended => (&[][..], ScaleShift::IDENTITY, None),
            Placement::Direct(anchors) => (&anchors[..], ScaleShift::IDENTITY, None),
            Placement::Live { positions, fit } => (&positions[..], *fit, simulated),
        };
        let (timing, projection) = (pane.morph.timing, pane.projection());
        let recedes = pane.highlight.as_ref().map_or([0.0; 2], |layer| layer.recedes.map(f32::from));
        let uniform = PaneUniform {
            target_size: viewport.size.as_vec2(),
            origin,
            camera_offset: projection.offset,
            fit_offset: fit.offset,
            pixels_per_point: viewport.pixels_per_point,
            zoom: projection.scale,
            fit_scale: fit.scale,
            live_count: positions.len() as u32,
            time: pane.time,
            stagger: timing.stagger,
            easing: timing.easing as u32,
            staged: timing.staged.into(),
            arrived: (pane.morph.is_still() || matches!(pane.placement, Placement::Direct(_))).into(),
            width: pane.morph.ends[1].size.x.max(1.0),
            edge_share: viewport.edge_share,
            is_highlighted: pane.highlight.is_some().into(),
            receded: recedes[0].lerp(recedes[1], Easing::Smooth.at(pane.time)),
            background: u32::from_le_bytes(pane.morph.ends[1].theme.background().0),
            padding: Vec2::ZERO,
        };
        let uniform = buffer(&self.gpu, &[uniform], wgpu::BufferUsages::UNIFORM)?;
        let live = simulated.cloned().map_or_else(|| buffer(&self.gpu, positions, wgpu::BufferUsages::STORAGE), Ok)?;
        let [uniform, anchors, live] = [&uniform, anchors, &live].map(|buffer| buffer.as_entire_binding());
        let (atlas, sampler) =
            (wgpu::BindingResource::TextureView(&self.atlas.view), wgpu::BindingResource::Sampler(&self.sampler));
        Ok(self.group(&self.pipeline.pane_layout, [uniform, anchors, live, atlas, sampler, raised.as_entire_binding()]))
    }

    fn group<const N: usize>(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
    }
}

/// A buffer of `items`, or of one zeroed item if there are none, since an empty buffer cannot be bound.
fn buffer<T: Pod>(gpu: &Gpu, items: &[T], usage: wgpu::BufferUsages) -> Result<Buffer> {
    let placeholder = [T::zeroed()];
    let contents = bytemuck::cast_slice(if items.is_empty() { &placeholder } else { items });
    gpu.filled_buffer("the marks", contents, usage)
}
