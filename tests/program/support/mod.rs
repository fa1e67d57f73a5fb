mod program;
mod window;

pub use program::{Image, Program, centre_of};
pub use window::Window;
