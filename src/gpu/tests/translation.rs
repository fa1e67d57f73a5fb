//! Every shader in the languages of Metal, DirectX and Vulkan, as wgpu would hand it to their drivers.

use naga::back::{hlsl, msl, spv};
use naga::proc::{BoundsCheckPolicies, BoundsCheckPolicy};
use naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::force::plan::Falloff;
use crate::force::transfer::UserShader;
use crate::gpu::force::Shader;
use crate::gpu::marks;

/// 256 channels, or attributes.
const MOST_QUADS: usize = 64;

fn force_shaders() -> Vec<Shader> {
    let mut shaders = vec![Shader::PLACE, Shader::TREE, Shader::SPRINGS, Shader::BODY_MOTION, Shader::MOTION];
    for quads in 0..=MOST_QUADS {
        for falloff in [Falloff::Inverse, Falloff::InverseSquare, Falloff::Crowded] {
            shaders.extend([false, true].map(|core| Shader::repel(quads, falloff, core)));
        }
        shaders.extend((quads > 0).then(|| Shader::similarity(quads)));
    }
    shaders
}

/// Translates each entry point by itself, with no optional capability, and gives the texts for Metal.
fn translate(name: &str, source: &str) -> Vec<String> {
    let module =
        naga::front::wgsl::parse_str(source).unwrap_or_else(|error| panic!("{}", error.emit_to_string(source)));
    let capabilities = Capabilities::empty();
    let info = Validator::new(ValidationFlags::all(), capabilities).validate(&module).expect(name);
    let restrict = BoundsCheckPolicy::Restrict;
    let bounds_check_policies = BoundsCheckPolicies { index: restrict, buffer: restrict, ..Default::default() };
    let translate_entry = |entry: &naga::EntryPoint| {
        let (place, entry_point) = (format!("{name}, {}", entry.name), Some((entry.stage, entry.name.clone())));

        let options = msl::Options { lang_version: (2, 0), bounds_check_policies, ..Default::default() };
        let pipeline = msl::PipelineOptions { entry_point: entry_point.clone(), ..Default::default() };
        let (metal, written) = msl::write_string(&module, &info, &options, &pipeline).expect(&place);
        assert!(matches!(&written.entry_point_names[..], [Ok(name)] if metal.contains(name)), "{place}");

        for shader_model in [hlsl::ShaderModel::V5_1, hlsl::ShaderModel::V6_0] {
            let (options, mut text) = (hlsl::Options { shader_model, ..Default::default() }, String::new());
            let pipeline = hlsl::PipelineOptions { entry_point: entry_point.clone() };
            let written = hlsl::Writer::new(&mut text, &options, &pipeline).write(&module, &info, None).expect(&place);
            assert!(matches!(&written.entry_point_names[..], [Ok(name)] if text.contains(name)), "{place}");
        }

        let options = spv::Options { bounds_check_policies, ..Default::default() };
        let pipeline = spv::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone() };
        assert_eq!(spv::write_vec(&module, &info, &options, Some(&pipeline)).expect(&place)[0], 0x0723_0203);
        metal
    };
    assert!(!module.entry_points.is_empty(), "{name}");
    module.entry_points.iter().map(translate_entry).collect()
}

#[test]
fn every_variant_of_the_force_shaders_translates() {
    force_shaders().iter().for_each(|shader| _ = translate(&format!("{shader:?}"), &shader.source()));
}

#[test]
fn the_mark_shaders_translate() {
    assert_eq!(translate("marks", marks::SOURCE).len(), 8);
    assert_eq!(translate("crowd", marks::CROWD_SOURCE).len(), 3);
}

#[test]
fn user_functions_translate_even_with_names_that_other_languages_reserve() {
    let awkward = "const device = 2.0;
        fn kernel(float3: vec3f) -> f32 { return length(float3); }
        fn affinity(a: f32, b: f32) -> f32 { return kernel(vec3f(a, b, device)) % 1.0; }
        fn repulsion(a: f32, b: f32) -> f32 {
            var cbuffer = array(a, b, 1.0);
            for (var i = 0; i < 2; i++) { cbuffer[i + 1] *= cbuffer[i]; }
            return cbuffer[2];
        }
        fn stiffness(a: f32, b: f32) -> f32 { return smoothstep(0.0, 1.0, a / b); }
        fn rest_length(a: f32, b: f32) -> f32 { return select(a, b, a > b); }";
    for source in [UserShader::EXAMPLE, awkward] {
        translate("a user's function", UserShader::parse(source).unwrap().kernel());
    }
}

#[test]
fn no_shader_file_is_left_out() {
    let mut sources: Vec<String> = force_shaders().iter().map(Shader::source).collect();
    sources.extend([marks::SOURCE, marks::CROWD_SOURCE].map(str::to_owned));
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/shaders")).unwrap() {
        let path = file.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        assert!(sources.iter().any(|source| source.contains(&text)), "{}", path.display());
    }
}

/// wgpu-hal's `metal/device.rs` leaves `MTLCompileOptions` at their default, which is fast math.
#[test]
fn metal_is_given_no_test_for_nan_that_fast_math_could_fold() {
    let metal = translate("motion", &Shader::MOTION.source()).concat();
    let limit = metal.split(" limit(").nth(1).and_then(|rest| rest.split("\n}").next()).unwrap();
    let (before, after) = limit.split_once("job.wild_bits").unwrap();
    assert!(before.contains("as_type<metal::uint2>(wish)") && !before.contains("length("), "{limit}");
    assert!(!after.contains("wish"), "{limit}");
}
