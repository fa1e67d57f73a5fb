//! The `kinegraph` program.

fn main() -> std::process::ExitCode {
    // Mesa's device-select layer looks for a Wayland session, and without this folder prints an error that is none.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet that could read the environment meanwhile.
        #[expect(unsafe_code)]
        unsafe {
            std::env::set_var("NODEVICE_SELECT", "1");
        }
    }
    kinegraph::cli::run(kinegraph::view::Views::default())
}
