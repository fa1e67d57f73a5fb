//! The compute pipelines of one device. A live graph starts a solver for each change, and none compiles twice.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::Gpu;
use super::force::Shader;
use crate::Result;

/// A layout uses about 20, and a few more for each change in its number of channels.
const MOST_KERNELS: usize = 128;
/// Each edit of a user's function is new code.
pub(super) const MOST_USER_FUNCTIONS: usize = 16;

/// A pipeline with the layout of its one bind group.
pub(super) type Kernel = (wgpu::ComputePipeline, wgpu::BindGroupLayout);

#[derive(Debug, Default)]
pub(super) struct Pipelines {
    modules: Recent<Shader, wgpu::ShaderModule, MOST_KERNELS>,
    kernels: Recent<(Shader, &'static str), Kernel, MOST_KERNELS>,
    user_functions: Recent<String, Kernel, MOST_USER_FUNCTIONS>,
    /// How many pipelines have been compiled.
    pub compiled: AtomicUsize,
}

impl Gpu {
    /// One entry point of a force shader.
    pub(super) fn kernel(&self, shader: &Shader, entry: &'static str) -> Result<Kernel> {
        self.pipelines.kernels.get((shader.clone(), entry), || {
            let module = self.pipelines.modules.get(shader.clone(), || self.module(shader.name, &shader.source()))?;
            self.pipeline(&module, Some(entry))
        })
    }

    /// The only entry point of `source`.
    pub(super) fn user_kernel(&self, source: &str) -> Result<Kernel> {
        let compile = || self.pipeline(&self.module("user transfer function", source)?, None);
        self.pipelines.user_functions.get(source.to_owned(), compile)
    }

    fn module(&self, name: &str, source: &str) -> Result<wgpu::ShaderModule> {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        self.attempt(|| {
            Ok(self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(name), source }))
        })
    }

    fn pipeline(&self, module: &wgpu::ShaderModule, entry_point: Option<&str>) -> Result<Kernel> {
        self.pipelines.compiled.fetch_add(1, Relaxed);
        self.attempt(|| {
            let pipeline = self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: entry_point,
                layout: None,
                module,
                entry_point,
                compilation_options: Default::default(),
                cache: None,
            });
            let layout = pipeline.get_bind_group_layout(0);
            Ok((pipeline, layout))
        })
    }
}

/// The `MOST` values that were asked for last, the latest first.
#[derive(Debug)]
struct Recent<K, V, const MOST: usize>(Mutex<VecDeque<(K, V)>>);

impl<K, V, const MOST: usize> Default for Recent<K, V, MOST> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V: Clone, const MOST: usize> Recent<K, V, MOST> {
    /// A failure is not kept. `make` runs with no lock held, so that it holds up no other thread.
    fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = lock().iter().find(|entry| entry.0 == key).map(|entry| entry.1.clone());
        let value = known.map_or_else(make, Ok)?;
        let mut entries = lock();
        entries.retain(|entry| entry.0 != key);
        entries.push_front((key, value.clone()));
        entries.truncate(MOST);
        Ok(value)
    }
}
