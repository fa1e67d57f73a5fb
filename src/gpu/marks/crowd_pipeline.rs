//! The pipelines that lay a crowd on the picture.

use std::sync::OnceLock;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::pipeline::{FORMAT, render_pipeline};
use crate::Result;
use crate::gpu::Gpu;
use crate::view::{Rect, ToneCurve};

pub(in crate::gpu) const CROWD_SOURCE: &str = include_str!("../../../shaders/crowd.wgsl");

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct LayerUniform {
    area: [Vec2; 2],
    knee: f32,
    roll_off: f32,
    ceiling: f32,
    kept: f32,
}

/// What a crowd is laid on the picture from.
pub(super) enum CrowdSource<'a> {
    /// Its sums, pixel for pixel.
    Sums(&'a wgpu::TextureView, ToneCurve),
    /// An image of it, stretched over these pixels of the target.
    Image(&'a wgpu::TextureView, Rect),
}

#[derive(Default)]
pub(super) struct CrowdPipeline {
    /// For sums and for an image, each made on first use.
    variants: [OnceLock<(wgpu::RenderPipeline, wgpu::Sampler)>; 2],
}

impl CrowdPipeline {
    /// Draws a crowd, at the share of its opacity that is `kept`, in a pass whose target has this `size`.
    pub fn draw(
        &self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass,
        source: CrowdSource,
        kept: f32,
        size: Vec2,
    ) -> Result<()> {
        let (view, area, curve, is_image) = match source {
            CrowdSource::Sums(view, curve) => (view, [Vec2::ZERO, Vec2::ONE], curve, false),
            CrowdSource::Image(view, area) => {
                (view, [area.min / size, area.max / size], ToneCurve { knee: 0.0, roll_off: 0.0, ceiling: 1.0 }, true)
            }
        };
        let (pipeline, sampler) = self.variants[usize::from(is_image)].get_or_init(|| variant(gpu, is_image));
        let uniform = LayerUniform { area, knee: curve.knee, roll_off: curve.roll_off, ceiling: curve.ceiling, kept };
        let uniform = gpu.filled_buffer("the marks", bytemuck::bytes_of(&uniform), wgpu::BufferUsages::UNIFORM)?;
        let resources = [
            uniform.as_entire_binding(),
            wgpu::BindingResource::TextureView(view),
            wgpu::BindingResource::Sampler(sampler),
        ];
        pass.set_pipeline(pipeline);
        pass.set_bind_group(0, &super::pipeline::bind_group(gpu, &pipeline.get_bind_group_layout(0), resources), &[]);
        pass.draw_indexed(0..6, 0, 0..1);
        Ok(())
    }
}

fn variant(gpu: &Gpu, is_image: bool) -> (wgpu::RenderPipeline, wgpu::Sampler) {
    let uniform = wgpu::BindingType::Buffer {
        ty: wgpu::BufferBindingType::Uniform,
        has_dynamic_offset: false,
        min_binding_size: None,
    };
    let texture = wgpu::BindingType::Texture {
        sample_type: wgpu::TextureSampleType::Float { filterable: is_image },
        view_dimension: wgpu::TextureViewDimension::D2,
        multisampled: false,
    };
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
    let group = super::pipeline::group_layout(gpu, &[uniform, texture, sampler]);
    let layout =
        wgpu::PipelineLayoutDescriptor { label: Some("crowd"), bind_group_layouts: &[Some(&group)], immediate_size: 0 };
    let source = wgpu::ShaderSource::Wgsl(CROWD_SOURCE.into());
    let shader = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("crowd"), source });
    let entries = ["layer_vertex", if is_image { "image_fragment" } else { "sum_fragment" }];
    let blend = wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING;
    let linear = wgpu::FilterMode::Linear;
    (
        render_pipeline(gpu, &gpu.device.create_pipeline_layout(&layout), &shader, entries, FORMAT, blend),
        gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: linear,
            min_filter: linear,
            ..Default::default()
        }),
    )
}
