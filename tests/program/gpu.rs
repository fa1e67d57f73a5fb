//! The commands on a GPU that poses as hardware, and has little memory.

use crate::support::Program;

/// The exit status, and the warnings and errors.
fn run(program: &Program, kind: &str, mebibytes: &str, arguments: &str) -> (Option<i32>, String) {
    let mut command = program.command(arguments);
    let output = command.env("KINEGRAPH_GPU_KIND", kind).env("KINEGRAPH_GPU_MEMORY", mebibytes).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    (output.status.code(), said.split_inclusive('\n').filter(|line| !line.starts_with("note: ")).collect())
}

#[test]
fn auto_takes_hardware_from_20_000_nodes_and_falls_back_to_the_cpu_s_layout() {
    let program = Program::new();
    let layout = |nodes: usize, flags: &str| format!("layout sample:scale-free-{nodes} {flags}");
    let quiet = (Some(0), String::new());
    assert_eq!(run(&program, "hardware", "0", &layout(19_999, "-o small.csv")), quiet);
    assert_eq!(run(&program, "software", "0", &layout(20_000, "-o cpu.csv")), quiet);
    let (status, warning) = run(&program, "hardware", "1", &layout(20_000, "-o fallen.csv"));
    assert!(status == Some(0) && warning.starts_with("warning: the GPU ran out of memory"), "{warning}");
    assert!(program.read("fallen.csv") == program.read("cpu.csv"));
}

#[test]
fn a_gpu_that_was_asked_for_and_is_full_ends_a_command_with_status_1_and_no_file() {
    let program = Program::new();
    for (mebibytes, command) in [
        ("0", "layout sample:florentine -o out.csv"),
        ("1", "render sample:florentine -o out.png"),
        ("40", "record sample:florentine --to radial --size 3840x2160 -o out.gif"),
    ] {
        let (status, error) = run(&program, "hardware", mebibytes, &format!("{command} --backend gpu"));
        assert!(status == Some(1) && error.starts_with("error: ") && error.lines().count() == 1, "{error}");
        assert!(error.contains("the GPU ran out of memory"), "{error}");
        assert!(!program.path(command.rsplit(' ').next().unwrap()).exists());
    }
}

#[test]
fn auto_draws_in_software_what_the_hardware_cannot_hold() {
    let program = Program::new();
    let (status, warning) = run(&program, "hardware", "1", "render sample:florentine -o out.png");
    assert!(status == Some(0) && warning.starts_with("warning: ") && warning.contains("software driver"), "{warning}");
    assert!(program.path("out.png").exists());
}
