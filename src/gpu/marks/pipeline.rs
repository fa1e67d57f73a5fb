//! The render pipeline, in one variant for each fragment shader.

use std::sync::OnceLock;

use super::pieces::Shading;
use crate::gpu::Gpu;

/// The format drawn into. Colours are blended as they are stored, in sRGB, as SVG and PDF viewers do.
pub(crate) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

/// The format that crowds are summed in. Half floats would stop adding at 2,048 marks.
pub(super) const SUM_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba32Float;

pub(in crate::gpu) const SOURCE: &str = include_str!("../../../shaders/marks.wgsl");

pub(super) struct Pipeline {
    /// The pane's uniform, anchors, live positions, atlas, sampler and raised nodes.
    pub pane_layout: wgpu::BindGroupLayout,
    /// A chunk's pieces and points.
    pub chunk_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    shader: wgpu::ShaderModule,
    variants: [OnceLock<wgpu::RenderPipeline>; 5],
}

impl Pipeline {
    pub fn new(gpu: &Gpu, source: &str) -> Self {
        let buffer = |ty| wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let storage = buffer(wgpu::BufferBindingType::Storage { read_only: true });
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let group = |types: &[wgpu::BindingType]| group_layout(gpu, types);
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let pane_layout =
            group(&[buffer(wgpu::BufferBindingType::Uniform), storage, storage, texture, sampler, storage]);
        let chunk_layout = group(&[storage, storage]);
        let layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some("marks"),
            bind_group_layouts: &[Some(&pane_layout), Some(&chunk_layout)],
            immediate_size: 0,
        });
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let shader = gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some("marks"), source });
        Self { pane_layout, chunk_layout, layout, shader, variants: Default::default() }
    }

    /// The variant for `shading`, compiled on first use.
    pub fn variant(&self, gpu: &Gpu, shading: Shading) -> &wgpu::RenderPipeline {
        let entries = match shading {
            Shading::Line => ["mark_vertex", "line_fragment"],
            Shading::Bar => ["mark_vertex", "bar_fragment"],
            Shading::Any => ["mark_vertex", "any_fragment"],
            Shading::Glyph => ["glyph_vertex", "glyph_fragment"],
            Shading::Summed => ["summed_vertex", "summed_fragment"],
        };
        let one = wgpu::BlendFactor::One;
        let adding = wgpu::BlendComponent { src_factor: one, dst_factor: one, operation: wgpu::BlendOperation::Add };
        let (format, blend) = match shading {
            Shading::Summed => (SUM_FORMAT, wgpu::BlendState { color: adding, alpha: adding }),
            _ => (FORMAT, wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        };
        self.variants[shading as usize]
            .get_or_init(|| render_pipeline(gpu, &self.layout, &self.shader, entries, format, blend))
    }
}

pub(super) fn group_layout(gpu: &Gpu, types: &[wgpu::BindingType]) -> wgpu::BindGroupLayout {
    let visibility = wgpu::ShaderStages::VERTEX_FRAGMENT;
    let entries =
        (0..).zip(types).map(|(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None });
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: None,
        entries: &entries.collect::<Vec<_>>(),
    })
}

pub(super) fn bind_group<const N: usize>(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    resources: [wgpu::BindingResource; N],
) -> wgpu::BindGroup {
    let entries: Vec<_> =
        (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries })
}

pub(super) fn render_pipeline(
    gpu: &Gpu,
    layout: &wgpu::PipelineLayout,
    module: &wgpu::ShaderModule,
    [vertex, fragment]: [&str; 2],
    format: wgpu::TextureFormat,
    blend: wgpu::BlendState,
) -> wgpu::RenderPipeline {
    let compilation_options = wgpu::PipelineCompilationOptions::default;
    let targets = &[Some(wgpu::ColorTargetState { format, blend: Some(blend), write_mask: wgpu::ColorWrites::ALL })];
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(fragment),
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some(vertex),
            compilation_options: compilation_options(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(fragment),
            compilation_options: compilation_options(),
            targets,
        }),
        primitive: wgpu::PrimitiveState::default(),
        depth_stencil: None,
        multisample: wgpu::MultisampleState::default(),
        multiview_mask: None,
        cache: None,
    })
}
