//! Draws the canvas into an image, only when its picture has changed, and shows that image to Bevy's renderer.

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::TextureView;
use bevy::render::renderer::{RenderAdapter, RenderDevice, RenderInstance, RenderQueue};
use bevy::render::texture::{DefaultImageSampler, GpuImage};
use bevy::render::{Extract, RenderApp};

use super::assumptions::Assumptions;
use super::force::GpuSolver;
use super::marks::Urgency;
use super::memory::{Buffer, Texture};
use super::simulate::Device;
use super::{FORMAT, Gpu, Renderer, Viewport};
use crate::motion::Picture;
use crate::world::{Activity, Canvas, CanvasPicture, Notices, Pane, Simulation, SolverJob};
use crate::{Error, Progress, Result};

/// While moving, edges are thinned out until a frame takes no more than this many seconds.
const FRAME_BUDGET: f32 = 1.0 / 20.0;
/// Thinning stops at this many edges; fewer would no longer look like the graph.
const FEWEST_EDGES: f32 = 5_000.0;
/// The seconds of stillness after which all edges are drawn again.
const REST_SECONDS: f32 = 0.15;
/// The least time between attempts to draw after a failure, each of which uploads all marks again.
const RETRY_SECONDS: f32 = 0.5;

/// The canvas as an image that Bevy and egui can show.
#[derive(Resource)]
pub(crate) struct CanvasImage {
    /// None until the first picture, and after a failure.
    renderer: Option<Renderer>,
    texture: Option<Texture>,
    failure: Option<Failure>,
    /// The share of the edges that fits the frame budget, and the share in the texture now.
    affordable: f32,
    drawn: f32,
    /// Seconds since the picture last changed.
    still_for: f32,
}

/// Why the texture still holds an earlier picture.
struct Failure {
    fault: Error,
    seconds_since: f32,
    /// Whether anything has changed that might let the next attempt succeed.
    is_worth_retrying: bool,
}

impl Failure {
    fn notice(&self) -> Error {
        let remedy = "show fewer nodes or edges, make the window smaller, or close other programs";
        Error::system(format!("the canvas is out of date: {}; {remedy}. The scene is unharmed", self.fault))
    }
}

impl CanvasImage {
    /// The image's id. It exists only in the render world.
    pub const ID: AssetId<Image> =
        AssetId::Uuid { uuid: bevy::asset::uuid::Uuid::from_u128(0x6b1f0c0e_5a52_4d7b_9c1e_3f7a2b8d4e60) };

    /// The image's size in pixels, once there is one.
    pub fn size(&self) -> Option<UVec2> {
        self.texture.as_ref().map(|texture| UVec2::new(texture.width(), texture.height()))
    }

    /// The progress of a large crowd that is rough on the canvas, and is being drawn whole.
    pub fn progress(&self) -> Option<Progress> {
        self.renderer.as_ref()?.progress()
    }

    /// What went wrong, if the last frame tried to draw and failed.
    pub(super) fn fresh_fault(&self) -> Option<&Error> {
        self.failure.as_ref().filter(|failure| failure.seconds_since == 0.0).map(|failure| &failure.fault)
    }

    fn draw(&mut self, gpu: &Gpu, picture: &Picture, viewport: Viewport, simulated: &[Option<Buffer>]) -> Result<()> {
        let mut renderer = self.renderer.take().map_or_else(|| Renderer::new(gpu), Ok)?;
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
        let kept = self.texture.clone().filter(|_| self.size() == Some(viewport.size));
        let texture = kept.map_or_else(|| gpu.texture("the canvas", viewport.size, usage), Ok)?;
        renderer.draw(picture, &texture, viewport, simulated)?;
        (self.renderer, self.texture, self.drawn) = (Some(renderer), Some(texture), viewport.edge_share);
        Ok(())
    }
}

pub(super) fn connect(app: &mut App) {
    if !app.world().contains_resource::<Device>() {
        let render_world = app.sub_app(RenderApp).world();
        let gpu = Gpu::of(
            wgpu::Instance::clone(render_world.resource::<RenderInstance>()),
            wgpu::Adapter::clone(render_world.resource::<RenderAdapter>()),
            (
                render_world.resource::<RenderDevice>().wgpu_device().clone(),
                wgpu::Queue::clone(render_world.resource::<RenderQueue>()),
            ),
            // Another program's device is not ours to refuse over a misspelt variable.
            Assumptions::from_environment().unwrap_or_default(),
        );
        app.insert_resource(Device(gpu));
    }
    app.insert_resource(CanvasImage {
        renderer: None,
        texture: None,
        failure: None,
        affordable: 1.0,
        drawn: 1.0,
        still_for: f32::INFINITY,
    });
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(ExtractSchedule, publish);
    }
}

pub(super) fn draw(
    (device, canvas, picture, time): (Res<Device>, Res<Canvas>, Res<CanvasPicture>, Res<Time<Real>>),
    solver_jobs: Query<(&Pane, &Simulation, &SolverJob<GpuSolver>)>,
    mut image: ResMut<CanvasImage>,
    (mut activity, mut notices): (ResMut<Activity>, ResMut<Notices>),
    mut last_size: Local<UVec2>,
) {
    let limit = device.0.device.limits().max_texture_dimension_2d;
    let size = (canvas.size.max(picture.0.size) * canvas.pixels_per_point)
        .round()
        .as_uvec2()
        .clamp(UVec2::ONE, UVec2::splat(limit));
    let mut simulated = vec![None; picture.0.panes.len()];
    for (pane, _, solver_job) in solver_jobs.iter().filter(|(_, simulation, _)| simulation.is_running()) {
        if let Some(slot) = simulated.get_mut(pane.index) {
            *slot = solver_job.solver.as_ref().map(|solver| solver.position_buffer().clone());
        }
    }
    let is_resized = std::mem::replace(&mut *last_size, size) != size;
    let changed = picture.is_changed() || is_resized || simulated.iter().any(Option::is_some);
    let in_motion = image.still_for < REST_SECONDS;
    if image.still_for == 0.0 && (changed || activity.moving) {
        // The last frame drew the canvas, so its length says what that costs.
        let edges: usize = picture
            .0
            .panes
            .iter()
            .filter_map(|pane| pane.morph.ends.iter().map(|end| end.edge_mark_count()).max())
            .sum();
        let correction = (FRAME_BUDGET / time.delta_secs().max(1e-4)).clamp(0.6, 1.05);
        image.affordable = (image.affordable * correction).max(FEWEST_EDGES / edges.max(1) as f32).min(1.0);
    }
    image.still_for = if changed { 0.0 } else { image.still_for + time.delta_secs().max(1e-4) };
    let edge_share = if in_motion || activity.moving { image.affordable } else { 1.0 };
    let urgency = if changed || in_motion || activity.moving { Urgency::Moving } else { Urgency::Resting };
    let can_refine = image.renderer.as_mut().is_some_and(|renderer| renderer.can_refine(urgency));
    let is_due = match &mut image.failure {
        None => changed || can_refine || edge_share == 1.0 && image.drawn < 1.0,
        Some(failure) => {
            failure.seconds_since += time.delta_secs().max(1e-4);
            failure.is_worth_retrying |= changed;
            failure.is_worth_retrying && failure.seconds_since >= RETRY_SECONDS
        }
    };
    if is_due {
        let viewport = Viewport { edge_share, urgency, ..Viewport::whole(size, canvas.pixels_per_point) };
        let earlier = image.failure.take().map(|failure| failure.notice().to_string());
        // A first failure is always tried again, since a layout may have made room by then.
        let failure = |fault| Failure { fault, seconds_since: 0.0, is_worth_retrying: earlier.is_none() };
        image.failure = image.draw(&device.0, &picture.0, viewport, &simulated).err().map(failure);
        notices.errors.retain(|notice| Some(notice) != earlier.as_ref());
        image.failure.iter().for_each(|failure| notices.report(&failure.notice()));
    }
    let is_rough = image.drawn < 1.0 || image.renderer.as_ref().is_some_and(Renderer::is_rough);
    activity.working |= image.failure.as_ref().map_or(is_rough, |failure| failure.is_worth_retrying);
}

fn publish(
    image: Extract<Res<CanvasImage>>,
    sampler: Res<DefaultImageSampler>,
    mut images: ResMut<RenderAssets<GpuImage>>,
) {
    let Some(texture) = &image.texture else { return };
    if images.get(CanvasImage::ID).is_some_and(|published| *published.texture == **texture) {
        return;
    }
    // Bevy's shaders expect to sample linear light.
    let (format, usage) = (FORMAT.add_srgb_suffix(), wgpu::TextureUsages::TEXTURE_BINDING);
    let view =
        texture.create_view(&wgpu::TextureViewDescriptor { format: Some(format), usage: Some(usage), ..default() });
    let texture_descriptor = wgpu::TextureDescriptor {
        label: None,
        size: texture.size(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
    };
    let (texture, texture_view) = (wgpu::Texture::clone(texture).into(), TextureView::from(view));
    let published = GpuImage {
        texture,
        texture_view,
        sampler: (**sampler).clone(),
        texture_descriptor,
        texture_view_descriptor: None,
        had_data: true,
    };
    images.insert(CanvasImage::ID, published);
}
