mod program;
mod window;

pub use program::{Image, Program, centre_of, in_project};
pub use window::Window;
