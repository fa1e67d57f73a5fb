//! Composes the force shaders, and turns a list of calls into one submission.

use super::layouts::Job;
use crate::Result;
use crate::force::plan::Falloff;
use crate::gpu::Gpu;
use crate::gpu::memory::Buffer;

const COMMON: &str = include_str!("../../../shaders/force_common.wgsl");
const WORKGROUP: usize = 64;
/// A move this long is dropped, like one that is no number. The squares of two shorter ones still add up.
const WILD: f32 = 1e19;

/// The most threads in one dispatch, so that none runs long enough to trip a driver's watchdog.
pub(super) const WIDEST: usize = 1 << 17;

/// A shader file, with the constants that it expects from the host.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::gpu) struct Shader {
    pub name: &'static str,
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

    pub fn repel(quads: usize, falloff: Falloff, core: bool) -> Self {
        let constants = format!("const QUADS = {quads}u; const FALLOFF = {}u; const CORE = {core};", falloff as u32);
        Self { name: "repel", constants }
    }

    pub fn similarity(quads: usize) -> Self {
        Self { name: "similarity", constants: format!("const QUADS = {quads}u;") }
    }

    /// A shader with a test's own kernel after it.
    #[cfg(test)]
    pub fn with_code(code: &str) -> Self {
        Self { constants: code.to_owned(), ..Self::MOTION }
    }

    pub fn source(&self) -> String {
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
    buffers: Vec<(u32, Buffer)>,
}

/// Calls in the order they run.
#[derive(Default)]
pub(super) struct Batch(Vec<Call>);

impl Batch {
    /// Runs `entry` on `threads` threads.
    pub fn run(&mut self, kernel: (&Shader, &'static str), threads: usize, job: Job, buffers: &[(u32, &Buffer)]) {
        self.run_narrow(kernel, [threads, WIDEST], job, buffers);
    }

    /// Runs `entry` on `threads` threads, at most `widest` in a dispatch.
    pub fn run_narrow(
        &mut self,
        (shader, entry): (&Shader, &'static str),
        [threads, widest]: [usize; 2],
        job: Job,
        buffers: &[(u32, &Buffer)],
    ) {
        for first in (0..threads).step_by(widest) {
            let end = threads.min(first + widest) as u32;
            let job = Job { first: first as u32, end, wild_bits: WILD.to_bits(), ..job };
            let buffers = buffers.iter().map(|(binding, buffer)| (*binding, (*buffer).clone())).collect();
            self.0.push(Call { shader: shader.clone(), entry, job, buffers });
        }
    }

    /// Hands the calls to the device without waiting, which leaves none.
    pub fn submit(&mut self, gpu: &Gpu) -> Result<()> {
        let calls = std::mem::take(&mut self.0);
        if calls.is_empty() { Ok(()) } else { gpu.attempt(|| Self::encode(gpu, &calls)) }
    }

    fn encode(gpu: &Gpu, calls: &[Call]) -> Result<()> {
        let alignment = gpu.device.limits().min_uniform_buffer_offset_alignment as usize;
        let stride = size_of::<Job>().next_multiple_of(alignment);
        let mut contents = vec![0; calls.len() * stride];
        for (slot, call) in contents.chunks_mut(stride).zip(calls) {
            slot[..size_of::<Job>()].copy_from_slice(bytemuck::bytes_of(&call.job));
        }
        let jobs = gpu.filled_buffer("a step of the layout", &contents, wgpu::BufferUsages::UNIFORM)?;
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_compute_pass(&Default::default());
        for (index, call) in calls.iter().enumerate() {
            let (pipeline, layout) = gpu.kernel(&call.shader, call.entry)?;
            let (offset, size) = ((index * stride) as u64, wgpu::BufferSize::new(size_of::<Job>() as u64));
            let job = wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &jobs, offset, size });
            let others = call.buffers.iter().map(|(binding, buffer)| (*binding, buffer.as_entire_binding()));
            let entries: Vec<_> = others
                .chain([(0, job)])
                .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
                .collect();
            let descriptor = wgpu::BindGroupDescriptor { label: Some(call.entry), layout: &layout, entries: &entries };
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &gpu.device.create_bind_group(&descriptor), &[]);
            pass.dispatch_workgroups((call.job.end - call.job.first).div_ceil(WORKGROUP as u32), 1, 1);
        }
        drop(pass);
        gpu.queue.submit([encoder.finish()]);
        Ok(())
    }
}
