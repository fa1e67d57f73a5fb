//! Draws a picture. A morph is uploaded once; each frame then costs a uniform, the text and any moving anchors.

use bytemuck::{Pod, Zeroable};
use glam::{FloatExt, UVec2, Vec2};

use super::atlas::Atlas;
use super::crowd_images::CrowdImage;
use super::crowd_pipeline::{CrowdPipeline, CrowdSource};
use super::glyphs;
use super::pieces::{CHUNK_PIECES, Chunk, Shading};
use super::pipeline::{Pipeline, SOURCE, SUM_FORMAT, bind_group};
use super::uploads::{UploadedChunk, Uploads, buffer, is_summed_on};
use crate::gpu::Gpu;
use crate::gpu::memory::{Buffer, Texture};
use crate::motion::{Easing, PanePicture, Picture, Placement};
use crate::raster::Region;
use crate::view::{CrowdLayer, Rect, ScaleShift};
use crate::{Progress, Result};

/// Whether a large crowd may be rough for now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Urgency {
    /// It is drawn whole, however long that takes.
    Exact,
    /// It is rough until the background has drawn it whole.
    Resting,
    /// It is rough, since another picture will soon follow.
    Moving,
}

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
    pub urgency: Urgency,
}

impl Viewport {
    /// All of a picture, with all of its edges.
    pub fn whole(size: UVec2, pixels_per_point: f32) -> Self {
        Self { size, corner: UVec2::ZERO, pixels_per_point, edge_share: 1.0, urgency: Urgency::Exact }
    }

    /// The target's pixel at a pane's corner, and the part of the pane that the target shows, if any.
    fn region_of(self, pane: &PanePicture) -> Option<(Vec2, Region)> {
        let to_pixels = |point: Vec2| (point * self.pixels_per_point).round() - self.corner.as_vec2();
        let [min, max] = [pane.area.min, pane.area.max].map(|corner| to_pixels(corner).as_uvec2().min(self.size));
        let (origin, size) = (to_pixels(pane.area.min), max.saturating_sub(min));
        let region = Region { corner: min.as_vec2() - origin, size, pixels_per_point: self.pixels_per_point };
        (size.min_element() > 0).then_some((origin, region))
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
    crowd_kept: f32,
    summed_discs: f32,
}

/// A pane that the target shows.
struct VisiblePane<'a> {
    index: usize,
    picture: &'a PanePicture,
    /// Its pixels in the target.
    area: Rect,
    group: wgpu::BindGroup,
}

impl VisiblePane<'_> {
    fn confine(&self, pass: &mut wgpu::RenderPass) {
        let [corner, size] = [self.area.min, self.area.size()].map(|vector| vector.as_uvec2());
        pass.set_scissor_rect(corner.x, corner.y, size.x, size.y);
    }
}

/// The mark pipeline, with the morphs and glyphs that are on the GPU.
pub(crate) struct Renderer {
    gpu: Gpu,
    pipeline: Pipeline,
    atlas: Atlas,
    sampler: wgpu::Sampler,
    /// Two triangles for each piece of a full chunk.
    quads: Buffer,
    uploads: Uploads,
    crowd_pipeline: CrowdPipeline,
    /// For each pane and layer, the crowd's image if the CPU draws it.
    images: Vec<[Option<CrowdImage>; 4]>,
    /// For each layer, the sums of all panes if the GPU makes any.
    sums: [Option<(Texture, wgpu::TextureView)>; 4],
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
            uploads: Uploads::default(),
            crowd_pipeline: CrowdPipeline::default(),
            images: Vec::new(),
            sums: Default::default(),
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
            self.uploads.follow(&self.gpu, &self.pipeline, picture)?;
            self.prepare_crowds(picture, viewport)?;
            let texts = self.upload_texts(picture, viewport.pixels_per_point)?;
            self.submit(picture, &texts, &target.create_view(&Default::default()), viewport, simulated)
        })
    }

    fn images(&self) -> impl Iterator<Item = &CrowdImage> {
        self.images.iter().flatten().flatten()
    }

    /// Whether any crowd was rough in the last picture.
    pub fn is_rough(&self) -> bool {
        !self.images().all(CrowdImage::is_finished)
    }

    /// Whether drawing the last picture again at this `urgency` would bring it nearer to being whole.
    pub fn can_refine(&mut self, urgency: Urgency) -> bool {
        let is_idle =
            |image: &CrowdImage| urgency != Urgency::Moving && !image.is_finished() && image.progress().is_none();
        self.images.iter_mut().flatten().flatten().any(|image| image.receive() || is_idle(image))
    }

    /// The progress of a crowd that the background is drawing whole.
    pub fn progress(&self) -> Option<Progress> {
        self.images().filter_map(CrowdImage::progress).find_map(|(progress, is_whole)| is_whole.then_some(progress))
    }

    fn prepare_crowds(&mut self, picture: &Picture, viewport: Viewport) -> Result<()> {
        self.images.resize_with(picture.panes.len(), Default::default);
        let mut sums = std::mem::take(&mut self.sums);
        for (pane, images) in picture.panes.iter().zip(&mut self.images) {
            let mut old = std::mem::take(images);
            let Some((_, region)) = viewport.region_of(pane) else { continue };
            for layer in pane.crowds().layers() {
                let at = layer as usize;
                if !is_summed_on(&self.gpu, &pane.morph) {
                    images[at] =
                        Some(CrowdImage::updated(old[at].take(), &self.gpu, pane, layer, region, viewport.urgency)?);
                } else if self.sums[at].is_none() {
                    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
                    let kept = sums[at]
                        .take()
                        .map(|sums| sums.0)
                        .filter(|old| [old.width(), old.height()] == viewport.size.to_array());
                    let texture =
                        kept.map_or_else(|| self.gpu.texture_of(SUM_FORMAT, "a crowd", viewport.size, usage), Ok)?;
                    self.sums[at] = Some((texture.clone(), texture.create_view(&Default::default())));
                }
            }
        }
        Ok(())
    }

    fn submit(
        &self,
        picture: &Picture,
        texts: &[UploadedChunk],
        target: &wgpu::TextureView,
        viewport: Viewport,
        simulated: &[Option<Buffer>],
    ) -> Result<()> {
        let mut panes = Vec::new();
        for (index, pane) in picture.panes.iter().enumerate() {
            let Some(((origin, region), morph)) = viewport.region_of(pane).zip(self.uploads.morph(pane)) else {
                continue;
            };
            let raised = self.uploads.highlight(pane).map_or(&self.none_raised, |highlight| &highlight.nodes);
            // What lies over a crowd from the CPU must have its nodes where that has them, and is not worth thinning.
            let has_image = |layer: CrowdLayer| self.images[index][layer as usize].is_some();
            let simulated =
                simulated.get(index).and_then(Option::as_ref).filter(|_| !CrowdLayer::ALL.into_iter().any(has_image));
            let edge_share = if has_image(CrowdLayer::Edges) { 1.0 } else { viewport.edge_share };
            let group =
                self.pane_group(pane, [&morph.nodes, raised], simulated, origin, Viewport { edge_share, ..viewport })?;
            let corner = origin + region.corner;
            panes.push(VisiblePane {
                index,
                picture: pane,
                area: Rect::new(corner, corner + region.size.as_vec2()),
                group,
            });
        }
        let mut encoder = self.gpu.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        for (layer, (_, sums)) in
            CrowdLayer::ALL.into_iter().zip(&self.sums).filter_map(|(layer, sums)| Some((layer, sums.as_ref()?)))
        {
            let mut pass = self.begin(&mut encoder, sums, wgpu::Color::TRANSPARENT);
            for pane in &panes {
                pane.confine(&mut pass);
                self.draw_chunks(&mut pass, pane, self.summed_chunks(pane.picture, layer), Some(Shading::Summed));
            }
        }
        let [r, g, b, a] = picture.background.0.map(|channel| f64::from(channel) / 255.0);
        let mut pass = self.begin(&mut encoder, target, wgpu::Color { r: r * a, g: g * a, b: b * a, a });
        for pane in &panes {
            pane.confine(&mut pass);
            let (morph, highlight) = (self.uploads.morph(pane.picture), self.uploads.highlight(pane.picture));
            for (at, group) in pane.picture.morph.draw_groups().into_iter().enumerate() {
                let [crowd, raised] = group.layers().map_or([None; 2], |layers| layers.map(Some));
                self.draw_crowd(&mut pass, pane, crowd, viewport.size)?;
                self.draw_chunks(&mut pass, pane, morph.iter().flat_map(|morph| &morph.laid[at]), None);
                self.draw_crowd(&mut pass, pane, raised, viewport.size)?;
                self.draw_chunks(&mut pass, pane, highlight.iter().flat_map(|highlight| &highlight.laid[at]), None);
            }
            self.draw_chunks(&mut pass, pane, texts.get(pane.index).into_iter(), None);
        }
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        Ok(())
    }

    fn begin<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        view: &wgpu::TextureView,
        clear: wgpu::Color,
    ) -> wgpu::RenderPass<'a> {
        let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store: wgpu::StoreOp::Store };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("marks"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            ..Default::default()
        });
        pass.set_index_buffer(self.quads.slice(..), wgpu::IndexFormat::Uint32);
        pass
    }

    fn summed_chunks(&self, pane: &PanePicture, layer: CrowdLayer) -> impl Iterator<Item = &UploadedChunk> {
        let [morph, highlight] =
            [self.uploads.morph(pane).map(|own| &own.summed), self.uploads.highlight(pane).map(|own| &own.summed)];
        morph.into_iter().chain(highlight).flat_map(move |summed| &summed[layer as usize])
    }

    /// Draws chunks with one `shading`, or else each with its own.
    fn draw_chunks<'a>(
        &self,
        pass: &mut wgpu::RenderPass,
        pane: &VisiblePane,
        chunks: impl Iterator<Item = &'a UploadedChunk>,
        shading: Option<Shading>,
    ) {
        for chunk in chunks.filter(|chunk| chunk.pieces > 0) {
            pass.set_pipeline(self.pipeline.variant(&self.gpu, shading.unwrap_or(chunk.shading)));
            pass.set_bind_group(0, &pane.group, &[]);
            pass.set_bind_group(1, &chunk.group, &[]);
            pass.draw_indexed(0..6 * chunk.pieces, 0, 0..1);
        }
    }

    fn draw_crowd(
        &self,
        pass: &mut wgpu::RenderPass,
        pane: &VisiblePane,
        layer: Option<CrowdLayer>,
        size: UVec2,
    ) -> Result<()> {
        let crowds = pane.picture.crowds();
        let Some((layer, tone)) = layer.and_then(|layer| Some((layer, crowds.tone(layer)?))) else { return Ok(()) };
        let source = match (&self.images[pane.index][layer as usize], &self.sums[layer as usize]) {
            (Some(image), _) => CrowdSource::Image(
                &image.view,
                Rect::new(image.area().min + pane.area.min, image.area().max + pane.area.min),
            ),
            (None, Some((_, sums))) => CrowdSource::Sums(sums, tone.curve(pane.picture.camera.zoom)),
            (None, None) => return Ok(()),
        };
        self.crowd_pipeline.draw(&self.gpu, pass, source, crowds.kept(layer), size.as_vec2())?;
        // Discs that have grown too large to be summed lie over the sum.
        let discs = self
            .summed_chunks(pane.picture, layer)
            .filter(|chunk| !layer.is_of_edges() && chunk.shading == Shading::Bar);
        self.draw_chunks(pass, pane, discs, None);
        Ok(())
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
        chunks.iter().map(|chunk| UploadedChunk::new(&self.gpu, &self.pipeline, chunk)).collect()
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
            crowd_kept: pane.crowds().kept(CrowdLayer::Nodes),
            summed_discs: pane.crowds().tone(CrowdLayer::Nodes).map_or(0.0, |tone| tone.discs),
        };
        let uniform = buffer(&self.gpu, &[uniform], wgpu::BufferUsages::UNIFORM)?;
        let live = simulated.cloned().map_or_else(|| buffer(&self.gpu, positions, wgpu::BufferUsages::STORAGE), Ok)?;
        let [uniform, anchors, live] = [&uniform, anchors, &live].map(|buffer| buffer.as_entire_binding());
        let (atlas, sampler) =
            (wgpu::BindingResource::TextureView(&self.atlas.view), wgpu::BindingResource::Sampler(&self.sampler));
        let resources = [uniform, anchors, live, atlas, sampler, raised.as_entire_binding()];
        Ok(bind_group(&self.gpu, &self.pipeline.pane_layout, resources))
    }
}
