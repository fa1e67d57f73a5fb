//! Draws the canvas into an image, only when its picture has changed, and shows that image to Bevy's renderer.

use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::TextureView;
use bevy::render::renderer::{RenderAdapter, RenderDevice, RenderInstance, RenderQueue};
use bevy::render::texture::{DefaultImageSampler, GpuImage};
use bevy::render::{Extract, RenderApp};

use super::force::GpuSolver;
use super::simulate::Device;
use super::{FORMAT, Gpu, Renderer, Viewport};
use crate::world::{Activity, Canvas, CanvasPicture, Pane, Simulation, SolverJob};

/// While moving, edges are thinned out until a frame takes no more than this many seconds.
const FRAME_BUDGET: f32 = 1.0 / 20.0;
/// Thinning stops at this many edges; fewer would no longer look like the graph.
const FEWEST_EDGES: f32 = 5_000.0;
/// The seconds of stillness after which all edges are drawn again.
const REST_SECONDS: f32 = 0.15;

/// The canvas as an image that Bevy and egui can show.
#[derive(Resource)]
pub(crate) struct CanvasImage {
    renderer: Renderer,
    texture: Option<wgpu::Texture>,
    /// The share of the edges that fits the frame budget, and the share in the texture now.
    affordable: f32,
    drawn: f32,
    /// Seconds since the picture last changed.
    still_for: f32,
}

impl CanvasImage {
    /// The image's id. It exists only in the render world.
    pub const ID: AssetId<Image> =
        AssetId::Uuid { uuid: bevy::asset::uuid::Uuid::from_u128(0x6b1f0c0e_5a52_4d7b_9c1e_3f7a2b8d4e60) };

    /// The image's size in pixels, once there is one.
    pub fn size(&self) -> Option<UVec2> {
        self.texture.as_ref().map(|texture| UVec2::new(texture.width(), texture.height()))
    }
}

pub(super) fn connect(app: &mut App) {
    if !app.world().contains_resource::<Device>() {
        let render_world = app.sub_app(RenderApp).world();
        let gpu = Gpu {
            instance: wgpu::Instance::clone(render_world.resource::<RenderInstance>()),
            adapter: wgpu::Adapter::clone(render_world.resource::<RenderAdapter>()),
            device: render_world.resource::<RenderDevice>().wgpu_device().clone(),
            queue: wgpu::Queue::clone(render_world.resource::<RenderQueue>()),
        };
        app.insert_resource(Device(gpu));
    }
    let renderer = Renderer::new(&app.world().resource::<Device>().0);
    app.insert_resource(CanvasImage { renderer, texture: None, affordable: 1.0, drawn: 1.0, still_for: f32::INFINITY });
    if let Some(render_app) = app.get_sub_app_mut(RenderApp) {
        render_app.add_systems(ExtractSchedule, publish);
    }
}

pub(super) fn draw(
    (device, canvas, picture, time): (Res<Device>, Res<Canvas>, Res<CanvasPicture>, Res<Time<Real>>),
    solver_jobs: Query<(&Pane, &Simulation, &SolverJob<GpuSolver>)>,
    mut image: ResMut<CanvasImage>,
    mut activity: ResMut<Activity>,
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
    let changed = picture.is_changed() || image.size() != Some(size) || simulated.iter().any(Option::is_some);
    let in_motion = image.still_for < REST_SECONDS;
    if image.still_for == 0.0 && (changed || activity.moving) {
        // The last frame drew the canvas, so its length says what that costs.
        let edges: usize =
            picture.0.panes.iter().map(|pane| pane.morph.ends[0].edges.len().max(pane.morph.ends[1].edges.len())).sum();
        let correction = (FRAME_BUDGET / time.delta_secs().max(1e-4)).clamp(0.6, 1.05);
        image.affordable = (image.affordable * correction).max(FEWEST_EDGES / edges.max(1) as f32).min(1.0);
    }
    image.still_for = if changed { 0.0 } else { image.still_for + time.delta_secs().max(1e-4) };
    let edge_share = if in_motion || activity.moving { image.affordable } else { 1.0 };
    if changed || edge_share == 1.0 && image.drawn < 1.0 {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
        let kept = image.texture.clone().filter(|_| image.size() == Some(size));
        let texture = kept.unwrap_or_else(|| device.0.texture("canvas", size, usage));
        let viewport = Viewport { edge_share, ..Viewport::whole(size, canvas.pixels_per_point) };
        image.renderer.draw(&picture.0, &texture.create_view(&default()), viewport, &simulated);
        (image.texture, image.drawn) = (Some(texture), edge_share);
    }
    activity.working |= image.drawn < 1.0;
}

fn publish(
    image: Extract<Res<CanvasImage>>,
    sampler: Res<DefaultImageSampler>,
    mut images: ResMut<RenderAssets<GpuImage>>,
) {
    let Some(texture) = &image.texture else { return };
    if images.get(CanvasImage::ID).is_some_and(|published| *published.texture == *texture) {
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
    let (texture, texture_view) = (texture.clone().into(), TextureView::from(view));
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
