//! Runs the user's WGSL transfer function, once for each pair of knots.

use std::sync::Arc;

use bevy::prelude::{Res, ResMut};

use super::force::Readback;
use super::{Backends, Device, Gpu};
use crate::Result;
use crate::force::transfer::{ShaderSampler, UserShader};
use crate::world::{Backend, Document};

/// Lets the window's scene use the device for WGSL, unless the CPU was chosen.
pub(super) fn set_sampler(device: Res<Device>, backend: Res<Backend>, mut document: ResMut<Document>) {
    let is_allowed = *backend != Backend::Cpu;
    if document.views.sampler.is_some() != is_allowed {
        document.views.sampler = is_allowed.then(|| Arc::new(device.0.clone()) as _);
    }
}

impl ShaderSampler for Backends {
    fn sample(&self, shader: &UserShader, pairs: &[[f32; 4]]) -> Result<Vec<[f32; 4]>> {
        self.gpu().map_err(|error| error.within("a WGSL transfer function needs the GPU"))?.sample(shader, pairs)
    }
}

impl ShaderSampler for Gpu {
    fn sample(&self, shader: &UserShader, pairs: &[[f32; 4]]) -> Result<Vec<[f32; 4]>> {
        UserShader::with_deep_stack(|| {
            let run = |gpu: &Self| gpu.attempt(|| gpu.dispatch(shader, pairs)?.finish(gpu, pairs.len()));
            let instead = "the WGSL function runs on the CPU instead, in a software driver";
            let results = run(self).or_else(|fault| run(&self.software_after(fault, instead)?));
            results.map_err(|fault| fault.within("cannot run the WGSL function"))
        })
    }
}

impl Gpu {
    fn dispatch(&self, shader: &UserShader, pairs: &[[f32; 4]]) -> Result<Readback> {
        let (device, label) = (&self.device, Some("user transfer function"));
        let (pipeline, layout) = self.user_kernel(shader.kernel())?;
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        let buffer = self.filled_buffer("the function's values", bytemuck::cast_slice(pairs), usage)?;
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label,
            layout: &layout,
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }],
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        {
            let mut pass = encoder.begin_compute_pass(&Default::default());
            pass.set_pipeline(&pipeline);
            pass.set_bind_group(0, &bindings, &[]);
            pass.dispatch_workgroups(pairs.len().div_ceil(UserShader::WORKGROUP) as u32, 1, 1);
        }
        self.queue.submit([encoder.finish()]);
        Readback::start(self, &buffer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::force::transfer::{Design, Function, Pairs, PerTerm, Range, Term, Transfer};
    use crate::graph::{Column, GraphBuilder};

    #[test]
    fn wgsl_gives_the_factors_that_its_formula_does() -> Result<()> {
        let source = "fn repulsion(a: f32, b: f32) -> f32 {
                var product = b;
                for (var i = 0; i < 2; i++) { product *= a; }
                return product;
            }
            fn rest_length(a: f32, b: f32) -> f32 { return 7.0 * a; }";
        let mut builder = GraphBuilder::new("test", false);
        (0..=100).for_each(|node| _ = builder.node(&node.to_string()));
        builder.node_column(Column::numbers("score", (0..=100).map(f64::from).collect()));
        let ranges = PerTerm::from_fn(|_| Some(Range { low: 1.0, high: 3.0 }));
        let transfer = Transfer {
            symmetric: false,
            ranges,
            ..Transfer::new("score", Function::Shader(UserShader::parse(source)?))
        };
        let design = Design { pairs: Pairs::Transfer(transfer.into()), ..Design::default() };
        let compiled = design.compile(&builder.build(), Some(Gpu::shared()))?.1.unwrap();
        for (a, b) in [(0.0, 1.0), (0.3, 0.9), (0.9, 0.3), (1.0, 1.0)] {
            assert!((compiled.factor(Term::Repulsion, a, b) - (1.0 + 2.0 * a * a * b)).abs() < 2e-3);
        }
        assert_eq!((compiled.factor(Term::Length, 1.0, 0.0), compiled.drives(Term::Stiffness)), (3.0, false));
        Ok(())
    }
}
