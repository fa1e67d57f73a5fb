//! Transfer functions that the user writes in WGSL.
//!
//! The code is checked here, with no device. A [`ShaderSampler`] then runs it once for each pair of knots.

mod cost;
#[cfg(test)]
mod tests;

use std::error::Error as _;

use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Module, Scalar, SourceLocation, Span, TypeInner};

use super::PerTerm;
use super::function::Sampled;
use super::surface::{Knots, Surface};
use crate::graph::scaling::ScaledColumn;
use crate::{Error, Result};

/// What the user may define: an affinity, then G, Ks and L. (`length` is built into WGSL.)
const FUNCTIONS: [&str; 4] = ["affinity", "repulsion", "stiffness", "rest_length"];
const MOST_BYTES: usize = 16_384;
const MOST_TYPE_BYTES: u32 = 16_384;
const STACK_BYTES: usize = 256 << 20;
const KNOTS: usize = 33;

/// Runs a [`UserShader`] on a device.
pub trait ShaderSampler: Send + Sync {
    /// Runs [`UserShader::kernel`] on `pairs`, and gives what it leaves in their place.
    fn sample(&self, shader: &UserShader, pairs: &[[f32; 4]]) -> Result<Vec<[f32; 4]>>;
}

/// WGSL that is valid, reaches no resource, and is sure to end soon.
#[derive(Clone, Debug, PartialEq)]
pub struct UserShader {
    kernel: String,
    defines: [bool; 4],
}

impl UserShader {
    /// Invocations in each of the kernel's workgroups.
    pub(crate) const WORKGROUP: usize = 64;
    /// Code to start from.
    pub(crate) const EXAMPLE: &str = "\
// a and b are scaled to [0, 1].
// 1 is together, 0 is apart.
fn affinity(a: f32, b: f32) -> f32 {
    return exp(-6.0 * abs(a - b));
}
";

    /// Checks `source`. An error names the line, the column and the cause.
    pub fn parse(source: &str) -> Result<Self> {
        if source.len() > MOST_BYTES {
            return Err(Error::usage(format!("a WGSL function may have at most {MOST_BYTES} bytes")));
        }
        Self::with_deep_stack(|| check(source))
    }

    /// Does `work` on a stack that is deep enough to compile, which recurses once for each operator in a row.
    pub fn with_deep_stack<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work)?;
            worker.join().unwrap_or_else(|_| Err(Error::usage("the WGSL compiler failed on this code")))
        })
    }

    /// A compute shader whose one storage buffer holds `(a, b, 0, 0)` for each pair before, and the affinity, G, Ks
    /// and L after.
    pub fn kernel(&self) -> &str {
        &self.kernel
    }

    /// The affinity and each term's intensity, where the code defines them.
    pub(super) fn sample(&self, axis: &ScaledColumn, sampler: Option<&dyn ShaderSampler>) -> Result<Sampled> {
        let needs_gpu = || Error::usage("a WGSL transfer function needs the GPU back end: use --backend gpu or auto");
        let knots = Knots::even(axis, KNOTS);
        let pair = |(a, b): (usize, usize)| [knots.positions[a] as f32, knots.positions[b] as f32, 0.0, 0.0];
        let results = sampler.ok_or_else(needs_gpu)?.sample(self, &knots.pairs().map(pair).collect::<Vec<_>>())?;
        let surface = |slot: usize| {
            self.defines[slot].then(|| Surface(results.iter().map(|result| result[slot].clamp(0.0, 1.0)).collect()))
        };
        Ok(Sampled { knots, affinity: surface(0), intensities: PerTerm::from_fn(|term| surface(term as usize + 1)) })
    }
}

fn check(source: &str) -> Result<UserShader> {
    let module = compile(source)?;
    let refuse = |span: Span, cause: &str| Err(error_at(cause, Some(span.location(source))));
    if let Some((variable, _)) = module.global_variables.iter().next() {
        return refuse(module.global_variables.get_span(variable), "use `const`: global variables are not allowed");
    }
    if !module.entry_points.is_empty() || !module.overrides.is_empty() {
        return Err(Error::usage("write plain functions: entry points and overrides are not allowed"));
    }
    if let Some((large, _)) = module.types.iter().find(|(_, ty)| ty.inner.size(module.to_ctx()) > MOST_TYPE_BYTES) {
        return refuse(module.types.get_span(large), &format!("a type may take at most {MOST_TYPE_BYTES} bytes"));
    }
    let mut defines = [false; 4];
    for (handle, function) in module.functions.iter() {
        let Some(slot) = FUNCTIONS.iter().position(|name| function.name.as_deref() == Some(name)) else { continue };
        let types =
            function.arguments.iter().map(|argument| argument.ty).chain(function.result.iter().map(|result| result.ty));
        let floats = types.filter(|&ty| module.types[ty].inner == TypeInner::Scalar(Scalar::F32)).count();
        if function.arguments.len() != 2 || floats != 3 {
            let cause = format!("expected `fn {}(a: f32, b: f32) -> f32`", FUNCTIONS[slot]);
            return refuse(module.functions.get_span(handle), &cause);
        }
        defines[slot] = true;
    }
    if defines == [false; 4] {
        return Err(Error::usage(
            "define `affinity`, `repulsion`, `stiffness` or `rest_length`, as `fn(a: f32, b: f32) -> f32`",
        ));
    }
    if let Err((span, cause)) = cost::check(&module) {
        return refuse(span, cause);
    }
    let kernel = kernel(source, defines);
    // Checking the whole again proves that the user's names have not changed what the rest means.
    let whole = compile(&kernel).ok().filter(|whole| whole.entry_points.len() == 1);
    whole.ok_or_else(|| Error::usage("the code redefines a built-in name, or one that starts with `kinegraph_`"))?;
    Ok(UserShader { kernel, defines })
}

fn kernel(source: &str, defines: [bool; 4]) -> String {
    let call =
        |(name, defined)| if defined { format!("{name}(kinegraph_pair.x, kinegraph_pair.y)") } else { "0.0".into() };
    let calls = FUNCTIONS.into_iter().zip(defines).map(call).collect::<Vec<_>>().join(", ");
    format!(
        "{source}
@group(0) @binding(0) var<storage, read_write> kinegraph_pairs: array<vec4<f32>>;
@compute @workgroup_size({})
fn kinegraph_sample(@builtin(global_invocation_id) kinegraph_id: vec3<u32>) {{
    if kinegraph_id.x < arrayLength(&kinegraph_pairs) {{
        let kinegraph_pair = kinegraph_pairs[kinegraph_id.x];
        kinegraph_pairs[kinegraph_id.x] = vec4<f32>({calls});
    }}
}}",
        UserShader::WORKGROUP
    )
}

fn compile(source: &str) -> Result<Module> {
    let module =
        naga::front::wgsl::parse_str(source).map_err(|error| error_at(error.message(), error.location(source)))?;
    Validator::new(ValidationFlags::all(), Capabilities::empty()).validate(&module).map_err(|error| {
        // The innermost cause and the last span are the most exact.
        let causes = std::iter::successors(error.as_inner().source(), |&cause| cause.source());
        let cause = causes.last().map_or_else(|| error.as_inner().to_string(), ToString::to_string);
        error_at(&cause, error.spans().last().map(|(span, _)| span.location(source)))
    })?;
    Ok(module)
}

fn error_at(cause: &str, location: Option<SourceLocation>) -> Error {
    match location {
        Some(at) => Error::usage(cause).at_line(at.line_number as usize).at_column(at.line_position as usize),
        None => Error::usage(cause),
    }
}
