//! Compiles kernels when first used, and turns a list of calls into one submission.

use std::collections::HashMap;

use wgpu::util::DeviceExt;

use super::layouts::Job;

const COMMON: &str = include_str!("../../../shaders/force_common.wgsl");
const WORKGROUP: usize = 64;

/// The most threads in one dispatch, so that none runs long enough to trip a driver's watchdog.
pub(super) const WIDEST: usize = 1 << 17;

/// A shader file, with the constants that it expects from the host.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Shader {
    name: &'static str,
    constants: String,
}

impl Shader {
    pub const PLACE: Self = Self::plain("place");
    pub const TREE: Self = Self::plain("tree");
    pub const SPRINGS: Self = Self::plain("springs");
    pub const BODY_MOTION: Self = Self::plain("body_motion");
    pub const MOTION: Self = Self::plain("motion");

    const fn plain(name: &'static str) -> Self {
        Self { name, constants: String::new() }
    }

    pub fn repel(quads: usize, inverse_square: bool, core: bool) -> Self {
        let constants =
            format!("const QUADS = {quads}u; const INVERSE_SQUARE = {inverse_square}; const CORE = {core};");
        Self { name: "repel", constants }
    }

    pub fn similarity(quads: usize) -> Self {
        Self { name: "similarity", constants: format!("const QUADS = {quads}u;") }
    }

    fn source(&self) -> String {
        let own = match self.name {
            "place" => include_str!("../../../shaders/force_place.wgsl"),
            "tree" => include_str!("../../../shaders/force_tree.wgsl"),
            "springs" => include_str!("../../../shaders/force_springs.wgsl"),
            "body_motion" => include_str!("../../../shaders/force_body_motion.wgsl"),
            "repel" => include_str!("../../../shaders/force_repel.wgsl"),
            "similarity" => include_str!("../../../shaders/force_similarity.wgsl"),
            _ => include_str!("../../../shaders/force_motion.wgsl"),
        };
        format!("{COMMON}{own}{}", self.constants)
    }
}

/// One dispatch, with the buffers that its kernel uses, by binding.
struct Call {
    shader: Shader,
    entry: &'static str,
    job: Job,
    buffers: Vec<(u32, wgpu::Buffer)>,
}

/// Calls in the order they run.
#[derive(Default)]
pub(super) struct Batch(Vec<Call>);

impl Batch {
    /// Runs `entry` on `threads` threads.
    pub fn run(&mut self, kernel: (&Shader, &'static str), threads: usize, job: Job, buffers: &[(u32, &wgpu::Buffer)]) {
        self.run_narrow(kernel, [threads, WIDEST], job, buffers);
    }

    /// Runs `entry` on `threads` threads, at most `widest` in a dispatch.
    pub fn run_narrow(
        &mut self,
        (shader, entry): (&Shader, &'static str),
        [threads, widest]: [usize; 2],
        job: Job,
        buffers: &[(u32, &wgpu::Buffer)],
    ) {
        for first in (0..threads).step_by(widest) {
            let job = Job { first: first as u32, end: threads.min(first + widest) as u32, ..job };
            let buffers = buffers.iter().map(|(binding, buffer)| (*binding, (*buffer).clone())).collect();
            self.0.push(Call { shader: shader.clone(), entry, job, buffers });
        }
    }
}

pub(super) struct Kernels {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    modules: HashMap<Shader, wgpu::ShaderModule>,
    pipelines: HashMap<(Shader, &'static str), (wgpu::ComputePipeline, wgpu::BindGroupLayout)>,
}

impl Kernels {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), modules: HashMap::new(), pipelines: HashMap::new() }
    }

    fn pipeline(&mut self, shader: &Shader, entry: &'static str) -> (wgpu::ComputePipeline, wgpu::BindGroupLayout) {
        let compile = || {
            let module = self.modules.entry(shader.clone()).or_insert_with(|| {
                let source = wgpu::ShaderSource::Wgsl(shader.source().into());
                self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(shader.name), source })
            });
            let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry),
                layout: None,
                module,
                entry_point: Some(entry),
                compilation_options: Default::default(),
                cache: None,
            });
            let layout = pipeline.get_bind_group_layout(0);
            (pipeline, layout)
        };
        self.pipelines.entry((shader.clone(), entry)).or_insert_with(compile).clone()
    }

    /// Hands the calls to the device without waiting.
    pub fn submit(&mut self, Batch(calls): Batch) {
        if calls.is_empty() {
            return;
        }
        let alignment = self.device.limits().min_uniform_buffer_offset_alignment as usize;
        let stride = size_of::<Job>().next_multiple_of(alignment);
        let mut contents = vec![0; calls.len() * stride];
        for (slot, call) in contents.chunks_mut(stride).zip(&calls) {
            slot[..size_of::<Job>()].copy_from_slice(bytemuck::bytes_of(&call.job));
        }
        let (label, usage) = (Some("force jobs"), wgpu::BufferUsages::UNIFORM);
        let jobs =
            self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label, contents: &contents, usage });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        for (index, call) in calls.iter().enumerate() {
            let (pipeline, layout) = self.pipeline(&call.shader, call.entry);
            let (offset, size) = ((index * stride) as u64, wgpu::BufferSize::new(size_of::<Job>() as u64));
            let job = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &jobs, offset, size });
            let others = call.buffers.iter().map(|(binding, buffer)| (*binding, buffer.as_entire_binding()));
            let entries: Vec<_> = others
                .chain([(0, job)])
                .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
                .collect();
            let descriptor = wgpu::BindGroupDescriptor { label: Some(call.entry), layout: &layout, entries: &entries };
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &self.device.create_bind_group(&descriptor), &[]);
            pass.dispatch_workgroups((call.job.end - call.job.first).div_ceil(WORKGROUP as u32), 1, 1);
        }
        drop(pass);
        self.queue.submit([encoder.finish()]);
    }
}
