//! Reading and writing data files.

mod atomic;

pub use atomic::{Pending, write_atomically};
