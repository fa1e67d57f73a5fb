//! How often compute pipelines are compiled.

use super::*;
use crate::force::transfer::{ShaderSampler, UserShader};
use crate::gpu::pipelines::MOST_USER_FUNCTIONS;
use crate::scene::Source;
use crate::world::tests::obey;

fn with_nothing_compiled() -> Gpu {
    Gpu { pipelines: Arc::default(), ..hardware() }
}

#[test]
fn a_changing_graph_compiles_nothing_twice() {
    let gpu = with_nothing_compiled();
    let mut app = window(&gpu, Backend::Gpu, 39);
    come_to_rest(&mut app);
    let [first, later @ ..] = [40, 41, 42].map(|nodes| {
        obey(&mut app, Command::edit(0, Edit::Data(vec![Source::new(format!("sample:scale-free-{nodes}"))])));
        gpu.pipelines.compiled.load(Relaxed)
    });
    assert_eq!(later, [first; 2]);
    settle(&app, &command(&gpu, Backend::Gpu).0, None);
    assert!(first >= 10, "{first}");
    assert_eq!(gpu.pipelines.compiled.load(Relaxed), first);
}

#[test]
fn only_the_user_functions_that_were_used_last_are_kept() {
    let gpu = with_nothing_compiled();
    let compiles = |number: usize| {
        let shader = UserShader::parse(&format!("fn affinity(a: f32, b: f32) -> f32 {{ return {number}.0 * a; }}"));
        let before = gpu.pipelines.compiled.load(Relaxed);
        assert_eq!(gpu.sample(&shader.unwrap(), &[[2.0; 4]]).unwrap()[0][0], 2.0 * number as f32);
        gpu.pipelines.compiled.load(Relaxed) > before
    };
    assert!((0..MOST_USER_FUNCTIONS).all(compiles));
    assert_eq!([0, MOST_USER_FUNCTIONS, 0, 2, 1].map(compiles), [false, true, false, false, true]);
}
